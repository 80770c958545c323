"""What mapping hands to the identity stage."""

from typing import Any, NamedTuple, TypedDict

import orjson

from marc2la.basics.node import Node

# In a draft, this and a mention's digest stand for the IRI of the entity that it will turn out to be.
UNDECIDED = "mention:"
# The kinds whose entity depends on other records. A language or a role has its IRI from the start.
OPEN_KINDS = ("heading", "work", "edition")
# Keys of a content record that wait for the rest of the catalogue. The identity stage takes them out again.
NUMBERS, LINKS, WORK = "_numbers", "_links", "_work"

_KEYS_OF_A_TERM = 3  # id, type and _label


class Mention(NamedTuple):
    """A thing as one record names it."""

    class_: str
    kind: str  # a heading, a role, a language: one of the recipes in identify/keys.py
    parts: tuple[str, ...]


class Clues(TypedDict, total=False):
    """What narrows a mention, besides its text."""

    numbers: list[str]  # identifiers, each in its one spelling
    thesaurus: str
    is_genre: bool
    name: list[str]  # what identifies it, where that is not its text
    heading: list[str]  # as an authority would write it, where that is not its text
    shown: str  # the record's own spelling, where that is not the label
    formerly: list[str]  # the parts of the Type that format 1 of the IRIs made of a place, or the Group of a person
    district: str  # a county or a city between a place and its jurisdiction
    issn: str  # of a series
    is_listed: bool  # a place of vocab/places.csv
    is_publisher: bool
    is_unmatched: bool  # not to be looked for in authorities
    creator: str  # of a work: the digest of that mention
    is_tentative: bool  # a work by title proper, which is made only if something else shares it
    level: str  # of a record's own work: monograph or serial
    edition: dict[str, Any]  # of a record: the fields of an Edition
    same_work: list[list[list[str]]]  # for each linking entry, the record numbers in it


class Mentioned(NamedTuple):
    """A mention with its clues, and what it says of its entity. This is how it is stored."""

    mention: Mention
    clues: Clues
    fragment: Node

    @classmethod
    def from_json(cls, json: bytes) -> "Mentioned":
        class_, kind, parts, clues, fragment = orjson.loads(json)
        return cls(Mention(class_, kind, tuple(parts)), clues, fragment)


def mention_json(mention: Mention, clues: Clues, fragment: Node) -> bytes:
    # orjson's own result is in a buffer several times its size
    return memoryview(orjson.dumps((*mention, clues, fragment))).tobytes()


def undecided_references(node: Node, found: list[Node]) -> list[Node]:
    """Adds to `found` each reference below this node that waits for its entity."""
    for value in node.values():
        if type(value) is str:
            continue
        for child in value if type(value) is list else (value,):
            if type(child) is not dict:
                continue
            if "id" not in child:
                undecided_references(child, found)
            elif child["id"].startswith(UNDECIDED):
                found.append(child)
            elif len(child) > _KEYS_OF_A_TERM:
                undecided_references(child, found)
    return found


def digest_in(reference: Node) -> str:
    digest: str = reference["id"][len(UNDECIDED) :]
    return digest
