"""The rest of a record: its type, languages, extent, notes, identifiers, locations and control data."""

import re

from marc2la.read.mods.builder import Builder, groups
from marc2la.read.mods.element import Part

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
    "bibliography": "504",
    "biographical/historical": "545",
    "citation/reference": "510",
    "language": "546",
    "ownership": "561",
    "preferred citation": "524",
    "provenance": "561",
    "reproduction": "533",
    "restriction": "506",
    "thesis": "500",
    "version identification": "562",
}
_PRIVATE_NOTES = re.compile("admin|internal|private|staff|nonpublic", re.IGNORECASE)
_IDENTIFIER_TAGS = {"isbn": "020", "issn": "022", "lccn": "010", "oclc": "035"} | dict.fromkeys(
    ("issue number", "matrix number", "music plate", "music publisher", "videorecording identifier"), "028"
)


def add_description(mods: Part, record: Builder) -> None:
    _set_type(mods, record)
    for language in mods.all("language"):
        record.add("041", "  ", [("a", term.take()) for term in language.all("languageTerm")])
    for description in mods.all("physicalDescription"):
        for extent in description.all("extent"):
            record.add("300", "  ", _extent(f"{extent.take()} {extent['unit']}".strip()))
        for form in description.all("form"):
            if form.peek().casefold() in ("online resource", "remote", "online"):
                record.add("338", "  ", [("a", form.take()), ("b", "cr")])
        _add_notes(description.all("note"), record)
    _add_notes(mods.all("abstract", "tableOfContents", "note", "accessCondition"), record)
    for identifier in mods.all("identifier"):
        _add_identifier(identifier, record)
    for location in mods.all("location"):
        _add_location(location, record)
    for info in mods.all("recordInfo")[:1]:
        for number in info.all("recordIdentifier")[:1]:
            record.controls += [("001", number.take()), ("003", number["source"])]
        for date in info.texts("recordChangeDate")[-1:]:
            record.controls.append(("005", re.sub(r"\D", "", date)[:14].ljust(14, "0") + ".0"))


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
            if _PRIVATE_NOTES.search(kind) or group[0]["shareable"] == "no":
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


def _add_location(location: Part, record: Builder) -> None:
    place = next(iter(location.all("physicalLocation")), None)
    copies = [copy for holding in location.all("holdingSimple") for copy in holding.all("copyInformation")]
    shelves = [location] if location.all("shelfLocator") or not copies else []
    for shelf in shelves + copies:
        names = ([place.take()] if place else []) + shelf.texts("subLocation")
        for mark in shelf.texts("shelfLocator") or [""]:
            record.add("852", "  ", [*zip("bc", names, strict=False), ("h", mark)])
        for held in shelf.texts("enumerationAndChronology"):
            record.add("866", "  ", [("a", held)])
    for url in location.all("url"):
        is_the_thing = url["usage"].startswith("primary") or url["access"] == "raw object"
        subfields = [("u", url.take()), ("y", url["displayLabel"]), ("z", url["note"])]
        record.add("856", "40" if is_the_thing else "4 ", subfields)
