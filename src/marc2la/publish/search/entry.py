"""A document as an entry of the index. A record's entry takes in its carriers, and the other names of what it names."""

import re
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from marc2la.basics.node import Node, is_classified
from marc2la.publish.search import description
from marc2la.publish.search.description import (
    AGENTS,
    CALL_NUMBER,
    PRIMARY,
    SERIES,
    SORTING,
    contents_of,
    follow,
    kind_of,
    names_of,
)
from marc2la.publish.search.filing import filing_key, filing_name, initial_of
from marc2la.publish.search.numbers import call_number_forms, number_forms
from marc2la.publish.search.words import all_indexed, indexed

Entry = dict[str, Any]

_FILING_LENGTH = 48
_MOST_NAMES_LENT = 100  # a work may gather thousands of titles, and each of its records would index them all
_EARLIEST_YEAR = -5000
_AFTER_THE_TITLE_PROPER = re.compile(r" [:;=/\[]")
_CLASS_NUMBER = re.compile(r"[A-Z]{0,3} ?[0-9][0-9.]+\b")
_AFTER_THE_NAME = re.compile(r",? \(|, (?=[^,]*[0-9])")  # a qualifier, or a person's dates
_NOTE_OF_A_NUMBER = ("ISBN", "ISSN")  # how the heading of a note ends that has a cancelled one


class Gist(NamedTuple):
    """All that one document's entry takes from another that it refers to."""

    kind: str
    names: list[str]
    components: list[Node]  # of a subdivided heading; or what a location is a member of
    has_creator: bool


class Neighbour(NamedTuple):
    number: int
    kind: str
    names: list[str]  # as they are indexed
    components: list[Node]
    has_creator: bool


def gist_of(document: Node) -> Gist:
    kind = kind_of(document)
    if kind in ("record", "carrier"):
        return Gist(kind, [], [], False)
    names = [document["_label"], *contents_of(names_of(document))[:_MOST_NAMES_LENT]]
    components = description.components(document) if kind == "subject" else []
    if kind == "collection":
        kind, components = "library" if description.is_library(document) else kind, document.get("member_of", [])
    return Gist(kind, names, components, bool(description.creators(document)))


def neighbour_of(number: int, document: Node) -> Neighbour:
    kind, names, components, has_creator = gist_of(document)
    return Neighbour(number, kind, all_indexed(names), components, has_creator)


def works_among(record: Node, wholes: list[Neighbour]) -> list[Neighbour]:
    """Of what a record is part of. Where no series is classed as one, as under `yale`, its statement must tell."""
    works = [whole for whole in wholes if whole.kind == "work"]
    if not works or any(whole.kind == "series" for whole in wholes):
        return works
    statements = all_indexed(contents_of(name for name in names_of(record) if is_classified(name, SERIES)))
    if not statements:
        return works
    title = indexed(filing_name(record)).split()[:2]
    return [
        work
        for work in works
        if (start := work.names[0].split()[:2]) == title
        or (work.has_creator and not any(" ".join(start[:1]) in statement for statement in statements))
    ]


def title_hash(words: str) -> int:
    return zlib.crc32(words.encode())


def surname_hash(word: str) -> int:
    return title_hash(f",{word}")


def entry_of(number: int, document: Node, carriers: list[Node], look_up: Callable[[str], Neighbour | None]) -> Entry:
    kind = kind_of(document)
    year = description.first_year(description.main_timespan(document)) if kind == "record" else None
    filing = filing_key(filing_name(document))[:_FILING_LENGTH]
    found = _Values(look_up)
    found.add_names(document, is_record=kind == "record")
    if kind == "record":
        found.add_record(document, carriers + document.get("members_exemplified_by", []))
        found.add_text("notes", [str(year)] if year else [])
    elif kind in ("work", "series"):
        found.add_references(description.creators(document), "names", "by")
        found.add_references(document.get("part_of", ()), None, "within")
    elif kind == "subject" and description.is_class_number(document):
        kind = "class"
    entry: Entry = {field: list(values) for field, values in found.values.items()}
    entry["id"] = number
    entry["kind"] = ["record"] if kind == "record" else ["entity", kind]
    entry["filing"], entry["initial"] = filing, initial_of(filing)
    # Newest first, and then in an order that does not depend on how the store was loaded.
    age = max(year or _EARLIEST_YEAR, _EARLIEST_YEAR) - _EARLIEST_YEAR
    entry["recency"] = age << 24 | zlib.crc32(document["id"].encode()) >> 8
    if year:
        entry["year"] = year
    return entry


def joined(entries: list[Entry]) -> Entry:
    """One entry for the records of one edition. It is the first's, and is found by whatever finds any of them."""
    whole = dict(entries[0])
    for entry in entries[1:]:
        for field, values in entry.items():
            if isinstance(values, list):
                whole[field] = list(dict.fromkeys([*whole.get(field, ()), *values]))
    if "yes" in whole.get("online", ()):
        whole["online"] = ["yes"]
    return whole


class _Values:
    def __init__(self, look_up: Callable[[str], Neighbour | None]) -> None:
        self.values: defaultdict[str, dict[Any, None]] = defaultdict(dict)
        self._look_up = look_up

    def add(self, field: str, values: Iterable[Any]) -> None:
        known = self.values[field]
        for value in values:
            known[value] = None

    def add_text(self, field: str, texts: Iterable[str]) -> None:
        self.add(field, all_indexed(texts))

    def add_names(self, document: Node, *, is_record: bool) -> None:
        titles, others = [], []
        for name in document.get("identified_by", ()):
            if name["type"] != "Name":
                continue
            if is_classified(name, PRIMARY):
                titles.append(name["content"])
            elif not is_classified(name, SORTING):
                others.append(name["content"])
        self.add_text("title", titles or [document["_label"]])
        if others:
            self.add_text("other_titles", others)
        wholes = {*titles, filing_name(document)} if is_record else {*titles, *others}
        ending = _AFTER_THE_TITLE_PROPER if is_record else _AFTER_THE_NAME
        hashes = []
        for whole in wholes:
            hashes.append(title_hash(indexed(whole)))
            if " -- " not in whole and (end := ending.search(whole)):
                hashes.append(title_hash(indexed(whole[: end.start()])))
        self.add("exact", sorted(hashes))
        if len(titles) + len(others) < len(document.get("identified_by", ())):
            self.add_numbers(document)

    def add_numbers(self, node: Node) -> None:
        for identifier in node.get("identified_by", ()):
            if identifier["type"] == "Identifier" and not is_classified(identifier, CALL_NUMBER):
                forms = call_number_forms if description.is_class_number(identifier) else number_forms
                self.add("numbers", forms(identifier.get("content", "")))
        for number in description.call_numbers(node):
            self.add("numbers", call_number_forms(number))

    def add_record(self, content: Node, carriers: list[Node]) -> None:
        creators = description.creators(content, carriers)
        self.add_references(creators, "names", "person", "by")
        for person in (one for one in creators[:1] if one.get("type") == "Person"):
            self.add("exact", map(surname_hash, indexed(person.get("_label", "").partition(",")[0]).split()))
        self.add_references(follow(content, "used_for", "carried_out_by"), "notes")
        self.add_references(content.get("language", ()), "notes", "language")
        for activity in description.publications(content):
            self.add_references(activity.get("took_place_at", ()), None, "published")
        self.add_references(
            follow(content, "used_for", "took_place_at") + follow(content, "created_by", "took_place_at")
        )
        for subject in content.get("about", []) + content.get("represents", []):
            self._add_subject(subject)
        for term in content.get("classified_as", ()):
            is_class_number = "classified_as" in term and _CLASS_NUMBER.match(term.get("_label", ""))
            if is_class_number:
                self.add("numbers", call_number_forms(term["_label"]))
            self.add_references([term], None if is_class_number else "subjects")
        wholes = self.add_references(content.get("part_of", ()), "other_titles", "within")
        wholes += self.add_references(content.get("member_of", ()), "other_titles")
        self.add("work", (work.number for work in works_among(content, wholes)))
        for carrier in carriers:
            self._add_carrier(carrier)
        for node in (content, *carriers):
            self._add_notes(node)
            self.add("rights", map(description.licence_key, description.licences(node)))
            for other in follow(node, "attributed_by", "assigned"):
                fields = ("names", "person") if other.get("type") in AGENTS else ("notes",)
                self.add_references([other], *fields, "related")
        self.add("format", description.formats(content, carriers))
        self.add("online", ["yes" if any(map(description.online_addresses, (content, *carriers))) else "no"])

    def _add_carrier(self, carrier: Node) -> None:
        self.add_numbers(carrier)
        for location in self.add_references(carrier.get("member_of", ()), None, "library"):
            self.add("location", location.names)
            for whole in location.components:
                if (library := self._look_up(whole.get("id", ""))) and library.kind == "library":
                    self.add_references([whole], None, "library")
                    self.add("location", library.names)
        self.add_references(follow(carrier, "carries", "language"), "notes", "language")
        if "changed_ownership_through" in carrier:
            self.add_references(follow(carrier, "changed_ownership_through", "transferred_title_from"), "notes")
        if "made_of" in carrier:
            self.add_references(carrier["made_of"])
            self.add_text("notes", (material.get("_label", "") for material in carrier["made_of"]))

    def _add_notes(self, node: Node) -> None:
        notes = node.get("referred_to_by", ())
        self.add_text("notes", contents_of(notes))
        for note in notes:
            if "identified_by" in note and note["identified_by"][0].get("content", "").endswith(_NOTE_OF_A_NUMBER):
                self.add("numbers", number_forms(note.get("content", "")))

    def add_references(
        self, references: Iterable[Node], text_field: str | None = None, *filters: str
    ) -> list[Neighbour]:
        found, values = [], self.values
        for reference in references:
            if neighbour := self._look_up(reference.get("id", "")):
                found.append(neighbour)
                for field in ("with", *filters):
                    values[field][neighbour.number] = None
                if text_field:
                    self._add_name(reference.get("_label", ""), neighbour, text_field)
        return found

    def _add_name(self, label: str, neighbour: Neighbour, field: str) -> None:
        """Variants are in a field of their own, where a hundred do not dilute the name that the record gives."""
        given = self.values[field]
        for text in all_indexed((label,)):
            given[text] = None
        for name in neighbour.names:
            if name not in given:
                self.values["notes" if field == "notes" else "variants"][name] = None

    def _add_subject(self, subject: Node) -> None:
        """A subdivided heading counts under its first part, and under its places."""
        for heading in self.add_references([subject], "subjects", "about"):
            components = heading.components if heading.kind == "subject" else []
            for position, reference in enumerate(components or [subject]):
                for part in self.add_references([reference], None, "about"):
                    for name in part.names if components else ():
                        if name not in heading.names[0]:
                            self.values["variants"][name] = None
                    if part.kind == "place" or not position:
                        self.values["place" if part.kind == "place" else "subject"][part.number] = None
