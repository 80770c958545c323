"""The fields of a MARC 21 authority record that hold a heading: 1XX, 4XX, 5XX and 7XX."""

import re

from marc2la.basics.identifiers import Identifiers, is_local
from marc2la.basics.record import DataField, Subfields
from marc2la.basics.text import clean
from marc2la.identity.authorities.authority import Parts, Related, Trim
from marc2la.map.rules.headings import KINDS

# By the last two digits of a tag: the kind, the term, and the subfields of the name.
HEADINGS = {
    "00": ("person", "", KINDS["person"].codes),
    "10": ("group", "organization", KINDS["organization"].codes),
    "11": ("group", "meeting", KINDS["meeting"].codes),
    "30": ("work", "", KINDS["title"].codes),
    "47": ("event", "", KINDS["event"].codes),
    "48": ("period", "", "a"),
    "50": ("concept", "", KINDS["topic"].codes),
    "51": ("place", "", KINDS["place"].codes),
    "55": ("concept", "genre", "ab"),
    "62": ("concept", "", "a"),
    "80": ("concept", "", ""),
    "81": ("place", "", ""),
    "82": ("period", "", ""),
    "85": ("concept", "genre", ""),
}
_TITLE_CODES = KINDS["title"].codes.replace("a", "")
_NOT_DISPLAYED = re.compile("...[abcd] *").fullmatch


def first(subfields: Subfields, code: str) -> str:
    for found, value in subfields:
        if found == code:
            return clean(value)
    return ""


def heading(field: DataField, trim: Trim) -> tuple[str, str, Parts, str]:
    """The kind, term, parts and kind of creator."""
    tag, indicators, subfields = field
    kind, term, codes = HEADINGS[tag[1:]]
    if kind == "person" and indicators[0] == "3":
        kind, term = "group", "family"
    name: list[str] = []
    title: list[str] = []
    subdivisions: list[str] = []
    only_places = True
    for code, value in subfields:
        if code in "vxyz":
            if text := trim(clean(value)):
                subdivisions.append(text)
                only_places = only_places and code == "z"
        elif title or (code == "t" and kind in ("person", "group")):
            if code in _TITLE_CODES:
                title.append(value)
        elif code in codes:
            name.append(value)
    head = [text for texts in (name, title) if texts and (text := trim(clean(" ".join(texts))))]
    if not subdivisions:
        return ("work", "", tuple(head), kind) if title and head[1:] else (kind, term, tuple(head), "")
    if not codes or (kind == "place" and only_places):
        return kind, term, (*head, *subdivisions), ""
    if head[1:]:
        head = [(" " if head[0].endswith(("-", ".")) else ". ").join(head)]
    return "concept", term if term == "genre" else "", (*head, *subdivisions), ""


def links_in(subfields: Subfields, identifiers: Identifiers) -> list[str]:
    found = [identifiers.spelled(value) for code, value in subfields if code in "01"]
    return sorted(dict.fromkeys(filter(None, found)), key=is_local)


def related(field: DataField, identifiers: Identifiers, trim: Trim) -> Related | None:
    if field[0][1:] not in HEADINGS:
        return None
    kind, _, parts, _ = heading(field, trim)
    return Related(kind, parts, tuple(links_in(field[2], identifiers))) if parts else None


def has_relation(field: DataField, *codes: str) -> bool:
    """The GND says in $4 how a 5XX is related."""
    return any(code == "4" and value in codes for code, value in field[2])


def is_displayed(field: DataField) -> bool:
    """By position 3 of a reference's $w, in which blanks count."""
    return not any(code == "w" and _NOT_DISPLAYED(value) for code, value in field[2])


def is_broader(field: DataField) -> bool:
    is_above = first(field[2], "w")[:1] == "g" or has_relation(field, "obal", "obge", "obin", "obpa", "adue")
    return is_above and is_displayed(field)
