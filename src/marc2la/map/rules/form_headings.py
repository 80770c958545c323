"""Headings in 650 that say what a thing is, not what it is about: Symphonies on a score, or Large type books."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from marc2la.basics.profile import Profile
from marc2la.basics.profile.vocabulary import Layout
from marc2la.basics.text import match_key
from marc2la.map.conversion import Conversion
from marc2la.map.cues import Cue
from marc2la.map.fields import Field

_FORM_HEADINGS = Layout({"words": (), "used": ()}, ("words",))
_MUSIC, _TEXT, _MANUSCRIPT = "cdj", "at", "t"  # leader/06
_FORMS_BY_TYPE = {
    **dict.fromkeys(_MUSIC, Cue.FORM_OF_MUSIC),
    **dict.fromkeys("ef", Cue.FORM_OF_MAP),
    "g": Cue.FORM_OF_FILM,
    "k": Cue.FORM_OF_PICTURE,
}
_AFTER_THE_NOUN = re.compile(r",| \(| ?/| ?--")  # Love stories, English
_LITERARY = tuple("1dfjp")  # 008/33
_SUBDIVISIONS = frozenset("vxyz")
_LCSH, _RVM = "0", "6"
_MOST_COMPARED = 50  # headings, so that a huge record takes no longer for each


class FormWords(NamedTuple):
    alone: frozenset[str]
    at_the_end: tuple[str, ...]
    after_music: frozenset[str]
    of_literature: frozenset[str]
    of_manuscripts: frozenset[str]


@lru_cache(maxsize=8)
def form_words(profile: Profile) -> FormWords:
    rows = profile.vocabulary.table("form-headings", _FORM_HEADINGS) if profile.patterns["formsApart"] else {}
    alone, endings, music, literature, manuscripts = (
        frozenset(match_key(words) for words, row in rows.items() if row["used"] == used)
        for used in ("alone", "at the end", "after music", "of literature", "of manuscripts")
    )
    return FormWords(alone, tuple(f" {ending}" for ending in endings), music, literature, manuscripts)


def is_form(conversion: Conversion, field: Field) -> bool:
    words, record = form_words(conversion.profile), conversion.bib.record
    cue = _FORMS_BY_TYPE.get(record.leader[6]) if conversion.patterns["formsApart"] else None
    is_named_as_form = cue and conversion.mentions.cues.ends(cue, field.peek("a"))
    if is_named_as_form and not any(map(_is_subdivided, _with_same_head(conversion, field))):
        return True
    if record.leader[6] in _MUSIC and words.after_music:
        # LCSH subdivides a topic of music by "Songs and music" or the like. FAST does not, so it follows LCSH.
        if field.indicators[1] == _RVM:  # which translates the record's LCSH
            lcsh = [f for f in conversion.bib.by_tag["650"][:_MOST_COMPARED] if f.indicators[1] == _LCSH]
            return bool(lcsh) and all(_is_only_form(f, words) for f in lcsh)
        return _is_only_form(field, words) and any(
            f.indicators[1] == _LCSH and _is_only_form(f, words) for f in _with_same_head(conversion, field)
        )
    if record.leader[6] == _MANUSCRIPT and match_key(field.peek("a").partition(",")[0]) in words.of_manuscripts:
        return not field.peek("x") and not field.peek("v") and "502" not in conversion.bib.by_tag  # a thesis is on them
    if _is_subdivided(field):
        return False
    head = match_key(field.peek("a"))
    if head in words.alone or head.endswith(words.at_the_end):
        # A study of electronic books is classed with books and libraries.
        numbers = (f.peek("a") for tag in ("050", "090") for f in conversion.bib.by_tag.get(tag, ()))
        is_one = not any(number.startswith("Z") for number in numbers)
    else:
        is_one = not words.of_literature.isdisjoint(head.split()) and _is_literature(conversion)
        is_one = is_one or _is_plainly_no_study(conversion, field)
    return is_one and not any(map(_is_subdivided, _with_same_head(conversion, field)))


def may_be_form(conversion: Conversion, field: Field) -> bool:
    """Whether a topic is worded as a form, and nothing shows that the thing is a study of that form."""
    cues, bib = conversion.mentions.cues, conversion.bib
    if not conversion.patterns["formsApart"] or not _is_worded_as_form(conversion, field.peek("a")):
        return False
    if any(cues.is_all_of(Cue.CRITICISM, genre.peek("a")) for genre in bib.by_tag.get("655", [])[:_MOST_COMPARED]):
        return False
    aspects = (text for other in _with_same_head(conversion, field) for code, text in other.subfields if code in "vx")
    return all(cues.is_in(Cue.AFTER_A_FORM, text) or cues.ends(Cue.ENDS_A_FORM, text) for text in aspects)


def _is_worded_as_form(conversion: Conversion, heading: str) -> bool:
    cues, noun = conversion.mentions.cues, _AFTER_THE_NOUN.split(heading, maxsplit=1)[0]
    own = _FORMS_BY_TYPE.get(conversion.bib.record.leader[6])
    is_form = cues.ends(Cue.ENDS_A_FORM, noun) or cues.begins(Cue.BEGINS_A_FORM, noun) or (own and cues.ends(own, noun))
    return bool(is_form) and not cues.is_in(Cue.TOPIC_IN_A_FORM, heading)


def only_subject_areas(conversion: Conversion) -> set[str] | None:
    """The keys of the subjects' places, if a form has a place: then 043 may say where a thing is kept or is from."""
    bib = conversion.bib
    if bib.record.leader[6] not in _MUSIC + _MANUSCRIPT:
        return None
    placed = [field for field in bib.by_tag.get("650", [])[:_MOST_COMPARED] if field.peek("z")]
    subjects = [field for field in placed if not is_form(conversion, field)]
    if len(subjects) == len(placed):
        return None
    names = [field.peek("z") for field in subjects] + [field.peek("a") for field in bib.by_tag.get("651", ())]
    return {match_key(part) for name in names for part in (name, name.partition("(")[2])}  # Cairo (Egypt)


def _with_same_head(conversion: Conversion, field: Field) -> Iterator[Field]:
    head = match_key(field.peek("a"))
    return (f for f in (field, *conversion.bib.by_tag[field.tag][:_MOST_COMPARED]) if match_key(f.peek("a")) == head)


def _is_subdivided(field: Field) -> bool:
    return not _SUBDIVISIONS.isdisjoint(dict(field.subfields))


def _is_only_form(field: Field, words: FormWords) -> bool:
    return all(match_key(text) in words.after_music for code, text in field.subfields if code in "vx")


def _is_plainly_no_study(conversion: Conversion, field: Field) -> bool:
    """A study of Children's poetry would have a subdivision in LCSH, or beside FAST a genre that says so."""
    leader, cues, heading = conversion.bib.record.leader, conversion.mentions.cues, field.peek("a")
    if " " not in heading or leader[6] not in _TEXT or leader[7] in "bis" or not conversion.patterns["formsApart"]:
        return False
    if not cues.ends(Cue.FORM_OF_TEXT, heading.partition(",")[0].partition(" (")[0]):
        return False
    genres = [genre.peek("a") for genre in conversion.bib.by_tag.get("655", ())]
    is_told_apart = field.indicators[1] == _LCSH or (field.source_code == "fast" and bool(genres))
    return is_told_apart and not any(cues.is_all_of(Cue.CRITICISM, genre) for genre in genres)


def _is_literature(conversion: Conversion) -> bool:
    record = conversion.bib.record
    is_book = record.leader[6] in _TEXT and record.leader[7] not in "bis"
    return is_book and any(tag == "008" and text[33:34] in _LITERARY for tag, text in record.controls)
