"""MARC 21 authority records: the Library of Congress's, the GND, FAST, and a library's own."""

import re

from marc2la.basics.errors import RecordError
from marc2la.basics.identifiers import Identifiers, could_name, file_of, is_local
from marc2la.basics.record import DataField, Record
from marc2la.basics.text import clean
from marc2la.identity.authorities.authority import Authority, Parts, Related, Trim, text_key
from marc2la.identity.authorities.models.life import edtf, life_dates, span
from marc2la.identity.authorities.models.marc_headings import (
    HEADINGS,
    first,
    has_relation,
    heading,
    is_broader,
    is_displayed,
    links_in,
    related,
)
from marc2la.map.rules.places import degrees

_THESAURI = {"a": "lcsh", "b": "lcshac", "c": "mesh", "d": "nal", "k": "cash", "r": "aat", "s": "sears", "v": "rvm"}
_EARLIER = re.compile("a|..[aeo]").match  # in $w: an earlier heading, or an earlier form of it
_NOTES = {"678": "ab", "680": "ia"}
# FAST has "o" for an obsolete heading.
_DELETED = "dsxo"
# In 008/09: references and node labels are not headings.
_NOT_ESTABLISHED = ("b", "c", "e", "g")


def from_marc(record: Record, identifiers: Identifiers, trim: Trim) -> Authority:
    if not record.is_authority:
        raise RecordError("not an authority record: leader/06 is not z")
    by_tag: dict[str, list[DataField]] = {}
    for field in record.fields:
        by_tag.setdefault(field[0], []).append(field)
    fixed = next((value for tag, value in record.controls if tag == "008"), "")
    key, numbers, replaces = _numbers(record, by_tag, identifiers)
    main = next((field for field in record.fields if field[0][0] == "1" and field[0][1:] in HEADINGS), None)
    kind, term, parts, creator_kind = heading(main, trim) if main else ("", "", (), "")
    version = record.control("005")
    if record.leader[5] in _DELETED or fixed[9:10] in _NOT_ESTABLISHED:
        if not key and not parts:
            raise RecordError("the deleted authority record has no number")
        links = [n for f in record.fields if f[0][0] == "7" or f[0] == "682" for n in links_in(f[2], identifiers)]
        successors = [n for n in links if n not in numbers and numbers and file_of(n) == file_of(numbers[0])]
        gone = Authority(key or text_key(parts), kind, parts, tuple(numbers), version=version, is_deleted=True)
        return gone._replace(replaced_by=tuple(dict.fromkeys(successors)))
    if not main or not parts:
        raise RecordError("the authority record has no heading in a 1XX")
    thesaurus = _thesaurus(fixed, by_tag, numbers, identifiers)
    variants, earlier, undisplayed = _variants(record, kind, parts, trim)
    numbers += _equivalents(record, main, kind, parts, numbers, identifiers, trim)
    authority = Authority(
        key or f"{thesaurus}:{kind}{text_key(parts)}",
        kind,
        parts,
        tuple(dict.fromkeys(numbers[:1] + [number for number in numbers[1:] if could_name(number, kind)])),
        thesaurus,
        version,
        variants,
        term=term,
        creator_kind=creator_kind,
        earlier=earlier,
        undisplayed=undisplayed,
        replaces=tuple(dict.fromkeys(number for number in replaces if number not in numbers)),
        notes=_notes(by_tag),
        is_undifferentiated=fixed[32:33] == "b" and main[0] == "100",
        is_by_number_only=main[0][1] == "8",
    )
    if kind == "person":
        return _with_life(authority, main, by_tag, identifiers, trim)
    if kind == "place":
        return authority._replace(within=_within(parts, by_tag, identifiers, trim), wkt=_shape(by_tag))
    if kind == "concept":
        broader = [related(f, identifiers, trim) for f in record.fields if f[0][0] == "5" and is_broader(f)]
        return authority._replace(broader=tuple(found for found in broader if found and found.kind == kind))
    return authority


def _numbers(
    record: Record, by_tag: dict[str, list[DataField]], identifiers: Identifiers
) -> tuple[str, list[str], list[str]]:
    """The record's key, its numbers with its own first, and those that it cancels."""
    spelled = identifiers.spelled
    source, number = record.control("003"), record.control("001")
    own = spelled(f"({source}){number}" if source else number)
    if own and source and is_local(own) and not is_local(bare := spelled(number) or own):
        own = bare  # a national number under the library's own 003
    found: dict[str, list[str | None]] = {"a": [], "z": []}
    for tag, prefix in (("010", "(DLC)"), ("035", "")):
        for _, _, subfields in by_tag.get(tag, ()):
            for code, value in subfields:
                if code in found and (tag == "010" or value.startswith("(")):
                    found[code].append(spelled(prefix + value))
    numbers = sorted(filter(None, [own, *found["a"]]), key=is_local)
    key = own if own and (source or not numbers or is_local(numbers[0])) else numbers[0] if numbers else ""
    outside: list[str] = []
    for _, _, subfields in by_tag.get("024", ()):
        scheme, written = first(subfields, "2"), first(subfields, "a")
        coded = spelled(f"({scheme}){written}" if scheme else written)
        outside += [coded] if coded and not is_local(coded) else links_in(subfields, identifiers)[:1]
    if number and not key:
        key = identifiers.own(f"({source}){number}")
    return key, numbers + [n for n in outside if not is_local(n)], [n for n in found["z"] if n]


def _thesaurus(fixed: str, by_tag: dict[str, list[DataField]], numbers: list[str], identifiers: Identifiers) -> str:
    file = identifiers.thesaurus_of(numbers[0]) if numbers else ""
    named = next((code for _, _, subfields in by_tag.get("040", ()) if (code := first(subfields, "f"))), "")
    return file or _THESAURI.get(fixed[11:12]) or named.casefold().partition("/")[0]


def _variants(
    record: Record, kind: str, parts: Parts, trim: Trim
) -> tuple[tuple[Parts, ...], tuple[int, ...], tuple[int, ...]]:
    """With the places of those that were once the heading, and of those that are not displayed.

    A person's "see" from a company, say, is a pointer and no name of that person.
    """
    displayed: set[Parts] = set()
    was_heading: dict[Parts, bool] = {}
    for field in record.fields:
        tag = field[0]
        if tag == "880":
            tag = first(field[2], "6")[:3]
            field = ("4" + tag[1:], *field[1:]) if tag[:1] in ("1", "4") else field
        if field[0][0] == "4" and tag[1:] in HEADINGS:
            other_kind, _, variant, _ = heading(field, trim)
            if (
                variant
                and variant != parts
                and (other_kind == kind or {kind, other_kind}.isdisjoint(("person", "work")))
            ):
                was_heading[variant] = was_heading.get(variant) or bool(_EARLIER(first(field[2], "w")))
                displayed.update([variant] if is_displayed(field) else ())
    return (
        tuple(was_heading),
        tuple(at for at, earlier in enumerate(was_heading.values()) if earlier),
        tuple(at for at, variant in enumerate(was_heading) if variant not in displayed),
    )


def _equivalents(
    record: Record, main: DataField, kind: str, parts: Parts, own: list[str], identifiers: Identifiers, trim: Trim
) -> list[str]:
    """A 7XX may be only the nearest heading of another file, so it must say that it is the same, or read so."""
    found = []
    for field in record.fields:
        if field[0][0] == "7" and field[0][1:] == main[0][1:] and (links := links_in(field[2], identifiers)):
            other_kind, _, other, _ = heading(field, trim)
            relations = " ".join([value for code, value in field[2] if code == "4"])
            if relations:
                is_same = "=EQ" in relations or "exact" in relations or relations == "EQ"
            else:
                is_same = kind in ("person", "place") or text_key(other) == text_key(parts)
            if is_same and other_kind == kind:
                found += [link for link in links if not is_local(link)]
    files = [file_of(number) for number in dict.fromkeys(own + found)]
    return [number for number in found if not file_of(number) or files.count(file_of(number)) == 1]


def _notes(by_tag: dict[str, list[DataField]]) -> tuple[str, ...]:
    notes = [
        clean(" ".join([value for code, value in subfields if code in codes]))
        for tag, codes in _NOTES.items()
        for _, _, subfields in by_tag.get(tag, ())
    ]
    return tuple(filter(None, notes))


def _with_life(
    authority: Authority, main: DataField, by_tag: dict[str, list[DataField]], identifiers: Identifiers, trim: Trim
) -> Authority:
    life = trim(first(main[2], "d"))
    coded = [pair for _, _, subfields in by_tag.get("046", ()) for pair in subfields]
    stated = [(edtf(first(coded, "f")), edtf(first(coded, "g")))]
    for relation in ("datx", "datl"):
        stated += [span(first(f[2], "a")) for f in by_tag.get("548", ()) if has_relation(f, relation)]
    born, died = life_dates(stated, life)
    places: list[Related | None] = []
    for code, relation in (("a", "ortg"), ("b", "orts")):
        found = [related(f, identifiers, trim) for f in by_tag.get("551", ()) if has_relation(f, relation)]
        for _, _, subfields in by_tag.get("370", ()):
            if name := trim(first(subfields, code)):
                is_alone = sum(found_code in "abcefg" for found_code, _ in subfields) == 1
                found.append(Related("place", (name,), tuple(links_in(subfields, identifiers)) if is_alone else ()))
        places.append(found[0] if found else None)
    return authority._replace(life=life, born=born, died=died, birth_place=places[0], death_place=places[1])


def _within(parts: Parts, by_tag: dict[str, list[DataField]], identifiers: Identifiers, trim: Trim) -> Related | None:
    """Its parts run from the largest place to the smallest, as in a subdivision."""
    for path in (parts, *(heading(field, trim)[2] for field in by_tag.get("781", ()))):
        if path[1:]:
            return Related("place", path[:-1])
    broader = [related(field, identifiers, trim) for field in by_tag.get("551", ()) if is_broader(field)]
    places = [found for found in broader if found and found.kind == "place"]
    return places[0] if len(places) == 1 else None


def _shape(by_tag: dict[str, list[DataField]]) -> str:
    for _, _, subfields in by_tag.get("034", ()):
        d, e, f, g = (first(subfields, code) for code in "defg")
        west, east, north, south = degrees(d or e, 180), degrees(e or d, 180), degrees(f or g, 90), degrees(g or f, 90)
        if None in (west, east, north, south) or first(subfields, "z"):  # $z names another planet
            continue
        if west == east and north == south:
            return f"POINT({west} {north})"
        return f"POLYGON(({west} {north}, {east} {north}, {east} {south}, {west} {south}, {west} {north}))"
    return ""
