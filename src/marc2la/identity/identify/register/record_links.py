"""Finding the record that a linking entry names, by its numbers."""

import sqlite3
from typing import NamedTuple

import msgspec
import orjson

from marc2la.basics.packing import Unpacker
from marc2la.basics.text import match_key
from marc2la.identity.authorities.names import are_unrelated
from marc2la.identity.identify.register.rows import decode_row
from marc2la.map.record_numbers import IN_SOURCE, Number, issuer_of

_STANDARDS = ("isbn", "issn")
_MOST_READ = 3  # of the records that have a number: a record's own, and enough others to be ambiguous
# The numbers that mean the same in every library.
SHARED_ISSUERS = ("ocolc", "dlc", *_STANDARDS)


class Target(msgspec.Struct, array_like=True, gc=False):
    """A record as links see it."""

    path: str
    class_: str
    label: str
    level: str
    work: str  # the digest of the mention of its own work, if any


class Listing(msgspec.Struct, omit_defaults=True, gc=False):
    """What a record can be found by, and what its linking entries look for."""

    target: Target
    numbers: list[Number]  # the first is its 001, if `has_001`
    has_001: bool = True
    wants: list[str] = []  # the values of the numbers in its linking entries
    parts: list[list[Number]] = []  # for each entry that names one of its parts
    # These tell one edition from another, and no document says them:
    form: str = ""  # of item, unless it is ordinary print
    part: str = ""  # 245 $n and $p


class Found(NamedTuple):
    records: list[Target]
    ambiguous: list[Number]


decode_target = msgspec.json.Decoder(Target).decode


class RecordLinks:
    def __init__(self, database: sqlite3.Connection, unpack: Unpacker) -> None:
        self._sql = database.execute
        self._unpack = unpack
        self._has_parts = bool(self._sql("SELECT 1 FROM wanted WHERE part != '' LIMIT 1").fetchall())

    def find(self, numbers: list[Number], own_path: str = "") -> Found:
        """Control numbers first. An ISBN or ISSN is tried only if they find nothing, since formats may share one."""
        found: dict[str, Target] = {}
        ambiguous = []
        for number in numbers:
            if found and issuer_of(number) in _STANDARDS:
                break
            holders = self._holders([number[0]], number, own_path) or self._holders(elsewhere(number), number, own_path)
            if len(holders) == 1:
                found[holders[0].path] = holders[0]
            elif holders:
                ambiguous.append([issuer_of(number), number[1]])
        return Found(list(found.values()), [] if found else ambiguous)

    def wholes_of(self, part: Listing) -> list[Target]:
        """The records that name this one as a part of theirs."""
        wholes: dict[str, Target] = {}
        query = "SELECT row, part FROM wanted JOIN target USING (record) WHERE value = ? AND part != ''"
        for value in {value for _, value in part.numbers} if self._has_parts else ():
            for packed, numbers in self._sql(query, (value,)).fetchall():
                whole = decode_target(self._unpack(packed))
                if part.target in self.find(orjson.loads(numbers), whole.path).records:
                    wholes[whole.path] = whole
        return [wholes[path] for path in sorted(wholes)]

    def _holders(self, issuers: list[str], number: Number, own_path: str) -> list[Target]:
        _, value, *entry = number
        query = "SELECT row FROM record_number JOIN target USING (record) WHERE value = ? AND source = ? LIMIT ?"
        rows = [packed for issuer in issuers for (packed,) in self._sql(query, (value, issuer, _MOST_READ))]
        holders = [one for packed in rows if (one := decode_target(self._unpack(packed))).path != own_path]
        if entry and len(rows) < _MOST_READ:
            return [one for one in holders if not self._is_another_book(one, *entry)]
        return holders

    def _is_another_book(self, record: Target, creator: str, title: str) -> bool:
        """Publishers reuse ISBNs. The record's creator is that of its work."""
        ours, theirs = (_long_words(text) for text in (title, record.label))
        if not record.work or 2 * len(ours & theirs) >= min(len(ours), len(theirs)):
            return False
        (packed,) = self._sql("SELECT row FROM mention WHERE digest = ?", (bytes.fromhex(record.work),)).fetchone()
        mention, clues, _ = decode_row(self._unpack(packed)).mentioned
        return "creator" in clues and are_unrelated(creator, mention.parts[:1], is_person=True)


def elsewhere(number: Number) -> list[str]:
    """The issuers under which other sources' records file it. A library's own numbers mean nothing there."""
    issuer = issuer_of(number)
    return [issuer, issuer + IN_SOURCE] if issuer in SHARED_ISSUERS else []


def _long_words(title: str) -> set[str]:
    words = match_key(title).split()
    return {word for word in words if len(word) > 3} or set(words)
