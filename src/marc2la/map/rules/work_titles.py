"""What a record's titles say of its work: whether they name one, and what else must agree for another to share it."""

import re
from collections.abc import Iterator

from marc2la.basics.text import drop_non_sort, has_non_sort, match_key
from marc2la.map.conversion import Conversion
from marc2la.map.cues import Cue
from marc2la.map.fields import Field

# By leader/06. A recording or a file of a text or a score is the same work; a film or a picture of it is not.
_MEDIA = {"e": "map", "f": "map", "g": "film", "k": "image", "o": "kit", "p": "papers", "r": "object"}
_ROMAN = re.compile(r"[ivx]+")
_REPORT_NUMBERS = ("027", "086", "088")
_COMPONENT_PARTS = "ab"  # leader/07
_ONE_OF_A_KIND = "kpr"  # pictures, papers and objects, whose titles describe them


def rest_that_must_agree(conversion: Conversion, field: Field, title: str, *, is_by_a_body: bool) -> list[str]:
    """Bodies reuse their titles, and so do the people who write their reports."""
    if is_by_a_body or _is_a_report(conversion):
        rest = " ".join([value for code, value in field.subfields if code in "bfgks"])
        return [match_key(rest) if rest else "", _year_of(conversion), *_number_in_series(conversion)]
    if conversion.bib.record.leader[7] in _COMPONENT_PARTS and (hosts := conversion.bib.by_tag.get("773")):
        # A column has the same title and author in every issue.
        return [match_key(" ".join(map(hosts[0].peek, "twg"))), _year_of(conversion)]
    subtitle = match_key(field.peek("b")) if field.peek("b") else ""
    is_telling = subtitle and (_names_a_piece(conversion, subtitle) or _names_its_topic(conversion, title))
    return [subtitle] if is_telling else []


def _names_a_piece(conversion: Conversion, key: str) -> bool:
    """Part two, the second annual report, 1961; but not the second edition."""
    cues, words = conversion.mentions.cues, key.split()
    numbers = [at for at, word in enumerate(words) if word in cues.keys[Cue.NUMBER] or _ROMAN.fullmatch(word)]
    is_numbered = any(not cues.keys[Cue.PIECE].isdisjoint(words[max(at - 1, 0) : at + 3]) for at in numbers)
    has_digits = any(map(str.isdecimal, key))
    return (is_numbered or has_digits or key.startswith("supplement")) and not cues.is_in(Cue.EDITION, key)


def _is_a_report(conversion: Conversion) -> bool:
    is_coded = conversion.bib.record.leader[6] in "at" and "t" in conversion.bib.fixed_field()[24:28]
    return is_coded or any(tag in conversion.bib.by_tag for tag in _REPORT_NUMBERS)


def _number_in_series(conversion: Conversion) -> list[str]:
    numbers = (field.peek("v") for tag in ("490", "440", "830") for field in conversion.bib.by_tag.get(tag, ()))
    digits = re.findall(r"[1-9]\d*", next(filter(None, numbers), ""))
    return ["-".join(digits)] if digits else []


def _names_its_topic(conversion: Conversion, title: str) -> bool:
    """One author may write several books called "Tides", which only their subtitles tell apart."""
    topics = (field.peek("a").partition(" (")[0] for field in conversion.bib.by_tag.get("650", ()))
    return any(topic and match_key(topic) == match_key(title) for topic in topics)


def without_article(conversion: Conversion, field: Field, codes: str, title: str) -> str:
    marked = " ".join([value for code, value in field.source[2] if code in codes])
    if has_non_sort(marked):
        return conversion.profile.trim(drop_non_sort(marked)) or title
    if (count := field.indicators[field.tag != "130"]) in "123456789":
        return conversion.without_nonfiling(title, int(count))
    is_english = field.tag == "245" and conversion.bib.fixed_field()[35:38] == "eng"
    first, _, rest = title.partition(" ")
    has_article = is_english and first.lower() in conversion.mentions.cues.keys[Cue.ARTICLE] and rest[:2].isalnum()
    return rest if has_article and first.istitle() and len(rest) > 1 else title.removeprefix("The ")


def is_collective(conversion: Conversion, field: Field, title: str = "") -> bool:
    """Sonatas is collective, and Sonatas, no. 2 is one work."""
    cues = conversion.mentions.cues
    title = title or field.peek("t") or field.peek("a") or " "
    parts = [*(text for code, text in field.subfields if code == "p"), *title.split(". ")[1:]]
    if cues.is_in(Cue.SELECTIONS, field.peek("k")) or any(cues.is_all_of(Cue.SELECTIONS, part) for part in parts):
        return True
    if field.tag == "240":  # under a name a qualifier is a date or a source; in 130 it makes the title unique
        title = title.partition(" (")[0]
    is_particular = any(map(field.peek, "npr")) or (field.tag == "240" and field.peek("d"))  # a treaty has its date
    return match_key(title) in conversion.mentions.generic_titles and not is_particular


def medium_of(conversion: Conversion) -> list[str]:
    medium = _MEDIA.get(conversion.bib.record.leader[6])
    entries = (field for tag in ("700", "730", "787") for field in conversion.bib.by_tag.get(tag, ()))
    if any(conversion.mentions.cues.is_in(Cue.ADAPTATION, field.peek("i")) for field in entries):
        return [f"{medium or 'text'} adaptation"]
    return [medium] if medium else []


def _year_of(conversion: Conversion) -> str:
    coded = conversion.bib.fixed_field()[7:11]
    dates = (field.peek("c") for field in conversion.bib.imprints())
    found = coded if coded.isdigit() else next((year for date in dates for year in re.findall(r"\d{4}", date)), "")
    return found or conversion.unit.key  # with no year, nothing agrees


def is_descriptive(conversion: Conversion, title: str, creator: str) -> bool:
    """Of a title proper that the cataloguer devised, or that is a collective one with a name: Poems of Ann Writer."""
    if conversion.bib.record.leader[6] in _ONE_OF_A_KIND or (title[0] == "[" and "]" not in title[:-1]):
        return True
    key, name = match_key(title), match_key(creator).split()
    if not name or name[0] not in key:
        return False
    of_the_name = {*name, f"{name[0]}s", *conversion.mentions.cues.keys[Cue.BEFORE_A_NAME]}
    rest = [word for word in key.split() if len(word) > 1 and word not in of_the_name]
    return " ".join(rest) in conversion.mentions.generic_titles


def contains(conversion: Conversion, title: str) -> bool:
    whole_works = (field for field in _analytical_entries(conversion) if not any(map(field.peek, "flnps")))
    return any(match_key(field.peek("t") or field.peek("a") or " ") == match_key(title) for field in whole_works)


def is_first_of_several(conversion: Conversion, field: Field) -> bool:
    """Older rules enter a disc of a few pieces under the first, and give the others analytical entries."""
    if conversion.bib.record.leader[6] != "j" or field.tag != "240":
        return False
    own = _piece(field, "a")
    return any(not _piece(entry, "t").startswith(own) for entry in _analytical_entries(conversion) if entry.peek("t"))


def _piece(field: Field, first: str) -> str:
    return match_key(" ".join([value for code, value in field.subfields if code in f"{first}mnpr"]) or " ")


def _analytical_entries(conversion: Conversion) -> Iterator[Field]:
    entries = (field for tag in ("700", "710", "730") for field in conversion.bib.by_tag.get(tag, ()))
    return (field for field in entries if field.indicators[1] == "2")
