"""Finding the record that a linking entry names, by its numbers."""

import sqlite3
from collections.abc import Iterator
from typing import NamedTuple

import orjson

from marc2la.identity.identify.packing import PLAIN, Packing
from marc2la.identity.identify.sources import watch_hash
from marc2la.map.record_numbers import Number

_STANDARDS = ("isbn", "issn")
_OF_ONE_NUMBER = 4  # with more holders than this, a number finds nothing before or after any change


class Listing(NamedTuple):
    """A record as the target of links."""

    path: str
    class_: str
    label: str
    level: str
    work: str  # the digest of the mention of its own work, if any
    numbers: list[Number]  # the first is its 001, if `has_001`
    has_001: bool
    wants: list[str]  # the values of the numbers in its linking entries
    parts: list[list[Number]]  # for each entry that names one of its parts


class Found(NamedTuple):
    records: list[Listing]
    ambiguous: list[Number]


def watch_key(number: Number) -> str:
    return f"#{number[1]}"


class RecordLinks:
    def __init__(self, database: sqlite3.Connection, *, is_kept: bool, packing: Packing = PLAIN) -> None:
        self._packing = packing
        self._sql = database.execute
        self._many = database.executemany
        self._is_kept = is_kept
        self._has_parts = bool(self._sql("SELECT 1 FROM wanted WHERE is_part = 1 LIMIT 1").fetchone())

    def put(self, record: int, listing: Listing | None) -> None:
        earlier = self.listing(record) if self._is_kept else None
        if earlier == listing:
            return
        if earlier:
            self._changed(earlier)
            self._sql("DELETE FROM listing WHERE id = ?", (record,))
            self._many("DELETE FROM record_number WHERE (value, source, listing) = (?, ?, ?)", _had(earlier, record))
            self._many("DELETE FROM wanted WHERE (is_part, value, listing) = (?, ?, ?)", self._wanted(earlier, record))
        if listing:
            self._sql(
                "INSERT INTO listing VALUES (?, ?)",
                (record, self._packing.pack(orjson.dumps(tuple(listing)), "listing")),
            )
            self._many("INSERT OR IGNORE INTO record_number VALUES (?, ?, ?)", _had(listing, record))
            if listing.wants:
                self._many("INSERT OR IGNORE INTO wanted VALUES (?, ?, ?)", self._wanted(listing, record))
            self._has_parts |= bool(listing.parts)
            self._changed(listing)

    def listing(self, record: int) -> Listing | None:
        row = self._sql("SELECT json FROM listing WHERE id = ?", (record,)).fetchone()
        return self._read(row[0]) if row else None

    def find(self, numbers: list[Number], own_path: str = "") -> Found:
        """Control numbers first. An ISBN or ISSN is tried only if they find nothing, since formats may share one."""
        found: dict[str, Listing] = {}
        ambiguous = []
        for number in numbers:
            if found and number[0] in _STANDARDS:
                break
            holders = [one for one in self._holders(number) if one.path != own_path]
            if len(holders) == 1:
                found[holders[0].path] = holders[0]
            elif holders:
                ambiguous.append(number)
        return Found(list(found.values()), [] if found else ambiguous)

    def wholes_of(self, part: Listing) -> list[Listing]:
        """The records that name this one as a part of theirs."""
        wholes: dict[str, Listing] = {}
        for value in {value for _, value in part.numbers} if self._has_parts else ():
            query = "SELECT json FROM wanted JOIN listing ON id = listing WHERE is_part = 1 AND value = ?"
            for whole in [self._read(json) for (json,) in self._sql(query, (value,))]:
                entries = (numbers for numbers in whole.parts if any(value == number[1] for number in numbers))
                if any(part in self.find(numbers, whole.path).records for numbers in entries):
                    wholes[whole.path] = whole
        return sorted(wholes.values())

    def _read(self, packed: bytes) -> Listing:
        return Listing(*orjson.loads(self._packing.unpack(packed)))

    def _holders(self, number: Number) -> list[Listing]:
        query = "SELECT json FROM record_number JOIN listing ON id = listing WHERE value = ? AND source = ? LIMIT 3"
        return [self._read(json) for (json,) in self._sql(query, (number[1], number[0]))]

    def _wanted(self, listing: Listing, record: int) -> Iterator[tuple[bool, str, int]]:
        yield from ((True, value, record) for numbers in listing.parts for _, value in numbers)
        yield from ((False, value, record) for value in listing.wants if self._is_kept)

    def _changed(self, listing: Listing) -> None:
        """Marks what must be made again: whatever names this record, shares a number with it, or is its part."""
        if not self._is_kept:
            return
        values = [(value,) for value in {value for _, value in listing.numbers}]
        stale = "INSERT OR IGNORE INTO stale_record SELECT listing FROM"
        self._many(f"{stale} wanted WHERE is_part = 0 AND value = ?", values)
        keys = [(watch_hash(watch_key(number)),) for number in listing.numbers]
        self._many("INSERT OR IGNORE INTO unclaimed SELECT mention FROM watch WHERE key = ?", keys)
        wholes = [listing]
        for value in values if self._has_parts else ():
            query = "SELECT json FROM wanted JOIN listing ON id = listing WHERE is_part = 1 AND value = ?"
            for whole in [self._read(json) for (json,) in self._sql(query, value)]:
                wholes.append(whole._replace(parts=[n for n in whole.parts if any(value[0] == one[1] for one in n)]))
        parts = [(value, source) for whole in wholes for numbers in whole.parts for source, value in numbers]
        self._many(f"{stale} record_number WHERE value = ? AND source = ? LIMIT {_OF_ONE_NUMBER}", parts)


def _had(listing: Listing, record: int) -> list[tuple[str, str, int]]:
    """Its 001 is also filed with no source, as a link within one catalogue may write it."""
    bare = [(listing.numbers[0][1], "", record)] if listing.has_001 else []
    return [(value, source, record) for source, value in listing.numbers] + bare
