"""The rest of a record: its type, languages, extent, notes, identifiers and control data."""

import re

from marc2la.intake.read.mods.builder import Builder, groups, is_private
from marc2la.intake.read.mods.element import Part

_TYPES = {
    "text": "a",
    "cartographic": "e",
    "notated music": "c",
    "sound recording": "i",
    "sound recording-nonmusical": "i",
    "sound recording-musical": "j",
    "audio": "i",
    "still image": "k",
    "moving image": "g",
    "three dimensional object": "r",
    "artifact": "r",
    "software, multimedia": "m",
    "multimedia": "m",
    "dataset": "m",
    "mixed material": "p",
    "manuscript": "t",
}
_MANUSCRIPT_TYPES = {"a": "t", "c": "d", "e": "f"}
_NOTE_TAGS = {
    "acquisition": "541",
    "additional physical form": "530",
    "bibliography": "504",
    "biographical/historical": "545",
    "citation/reference": "510",
    "creation/production credits": "508",
    "date/sequential designation": "362",
    "exhibitions": "585",
    "funding": "536",
    "language": "546",
    "numbering": "515",
    "original location": "535",
    "original version": "534",
    "ownership": "561",
    "performers": "511",
    "preferred citation": "524",
    "provenance": "561",
    "reproduction": "533",
    "restriction": "506",
    "system details": "538",
    "thesis": "500",
    "venue": "518",
    "version identification": "562",
}
_LANGUAGE_CODES = {  # of 041, by objectPart
    "summary": "b",
    "abstract": "b",
    "summary or subtitle": "b",
    "libretto": "e",
    "table of contents": "f",
    "accompanying material": "g",
    "translation": "h",
    "original": "h",
    "subtitle": "j",
    "subtitles": "j",
    "subtitle or caption": "j",
    "captions": "p",
}
_FORM_TAGS = {"rdamedia": "337", "rdacarrier": "338"}
_IDENTIFIER_TAGS = {"isbn": "020", "issn": "022", "lccn": "010", "oclc": "035"} | dict.fromkeys(
    ("issue number", "matrix number", "music plate", "music publisher", "videorecording identifier"), "028"
)


def add_description(mods: Part, record: Builder) -> None:
    _set_type(mods, record)
    for language in mods.all("language"):
        _add_language(language, record)
    for description in mods.all("physicalDescription"):
        _add_physical_description(description, record)
    for audience in mods.texts("targetAudience"):
        record.add("521", "  ", [("a", audience)])
    _add_notes(mods.all("abstract", "tableOfContents", "note", "accessCondition"), record)
    for identifier in mods.all("identifier"):
        _add_identifier(identifier, record)
    for info in mods.all("recordInfo")[:1]:
        for number in info.all("recordIdentifier")[:1]:
            record.controls += [("001", number.take()), ("003", number["source"])]
        for date in info.texts("recordChangeDate")[-1:]:
            record.controls.append(("005", re.sub(r"\D", "", date)[:14].ljust(14, "0") + ".0"))


def _add_language(language: Part, record: Builder) -> None:
    """Beside a code, the words are its name. $2 keeps words and other lists' codes from being cut into MARC's."""
    terms = [term for term in language.all("languageTerm") if term.take()]
    code = _LANGUAGE_CODES.get(language["objectPart"].casefold(), "a")
    for term in [term for term in terms if term["type"] == "code"] or terms:
        is_marc = term["type"] == "code" and term["authority"] in ("", "iso639-2b")
        source = "" if is_marc else term["authority"] or "text"
        record.add("041", " 7" if source else "  ", [(code, term.peek()), ("2", source)])
    for script in language.texts("scriptTerm"):
        record.add("546", "  ", [("b", f"Script: {script}")])


def _add_physical_description(description: Part, record: Builder) -> None:
    for extent in description.all("extent"):
        record.add("300", "  ", _extent(f"{extent.take()} {extent['unit']}".strip()))
    for form in description.all("form"):
        if form.peek().casefold() in ("online resource", "remote", "online"):
            record.add("338", "  ", [("a", form.take()), ("b", "cr")])
        else:
            record.add(_FORM_TAGS.get(form["authority"], "340"), "  ", [("a", form.take())])
    record.add("347", "  ", [("b", text) for text in description.texts("internetMediaType")])
    for origin in description.texts("digitalOrigin"):
        record.add("500", "  ", [("a", f"Digital origin: {origin}")])
    _add_notes(description.all("note"), record)


def _set_type(mods: Part, record: Builder) -> None:
    known = [kind for kind in mods.all("typeOfResource") if kind.peek().casefold() in _TYPES]
    for kind in known[:1]:
        code = _TYPES[kind.take().casefold()]
        record.leader[6] = _MANUSCRIPT_TYPES.get(code, code) if kind["manuscript"] == "yes" else code
        if kind["collection"] == "yes":
            record.leader[7] = "c"
    record.controls += [("006", _TYPES[kind.take().casefold()]) for kind in known[1:]]


def _extent(text: str) -> list[tuple[str, str]]:
    match = re.fullmatch(r"(.+?(?: :| ;|$))(?:(?<= :)(.+?(?: ;|$)))?(.*)", text)
    return list(zip("abc", (part.strip() for part in match.groups("")), strict=True)) if match else []


def _add_notes(notes: list[Part], record: Builder) -> None:
    for name in dict.fromkeys(note.name for note in notes):
        for group in groups(note for note in notes if note.name == name):
            kind = group[0]["type"].casefold()
            if is_private(group[0]):
                continue
            if kind == "statement of responsibility":
                record.add_group("245", "00", group, lambda note: [("c", note.take())])
                continue
            access = "506" if "restriction" in kind else "540"
            tag = {"abstract": "520", "tableOfContents": "505", "accessCondition": access}.get(name)
            record.add_group(tag or _NOTE_TAGS.get(kind, "500"), "  ", group, _note_text)
            if kind == "thesis":
                record.set_fixed(24, "m")


def _note_text(note: Part) -> list[tuple[str, str]]:
    return [("a", note.take() or (note["href"] if note.name == "accessCondition" else ""))]


def _add_identifier(identifier: Part, record: Builder) -> None:
    kind = identifier["type"].casefold()
    if identifier["invalid"] == "yes" or not identifier.peek():
        return
    text = identifier.take()
    tag = "035" if text.startswith("(OCoLC)") else _IDENTIFIER_TAGS.get(kind, "024")
    if tag == "035" and not text.startswith("("):
        text = "(OCoLC)" + text
    record.add(tag, "7 " if tag == "024" else "  ", [("a", text), ("2", kind if tag == "024" else "")])
