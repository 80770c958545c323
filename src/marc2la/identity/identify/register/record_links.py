"""Finding the record that a linking entry names, by its numbers."""

import sqlite3
from typing import NamedTuple

import msgspec
import orjson

from marc2la.basics.packing import Unpacker
from marc2la.map.record_numbers import Number

_STANDARDS = ("isbn", "issn")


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
        for source, value in numbers:
            if found and source in _STANDARDS:
                break
            holders = [one for one in self._holders(source, value) if one.path != own_path]
            if len(holders) == 1:
                found[holders[0].path] = holders[0]
            elif holders:
                ambiguous.append([source, value])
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

    def _holders(self, source: str, value: str) -> list[Target]:
        query = "SELECT row FROM record_number JOIN target USING (record) WHERE value = ? AND source = ? LIMIT 3"
        return [decode_target(self._unpack(packed)) for (packed,) in self._sql(query, (value, source))]
