"""Putting records into the tables that links are found by, and queueing what that outdates."""

import msgspec
import orjson

from marc2la.basics.database import Staged
from marc2la.identity.identify.register.record_links import SHARED_ISSUERS, Listing, decode_target, elsewhere
from marc2la.identity.identify.register.tables import Tables
from marc2la.map.record_numbers import IN_SOURCE, issuer_of

_MOST_HOLDERS = 4  # with more than this, a number finds nothing before or after any change


class Listings:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._numbers, self._wanted = (Staged(tables.database, name) for name in ("record_number", "wanted"))

    def replace(self, record: int, old: Listing | None, new: Listing | None) -> None:
        sql, many = self._tables.sql, self._tables.many
        if old == new:
            return
        if old:
            sql("DELETE FROM target WHERE record = ?", (record,))
            many("DELETE FROM record_number WHERE (value, source, record) = (?, ?, ?)", _numbers_of(old, record))
            many("DELETE FROM wanted WHERE (value, record, part) = (?, ?, ?)", _wanted_by(old, record))
            many("INSERT OR IGNORE INTO changed_value VALUES (?)", [(value,) for _, value in old.numbers])
            many("INSERT OR IGNORE INTO changed_part VALUES (?)", [(_as_text(part),) for part in old.parts])
            if sql("SELECT 1 FROM listed WHERE record = ?", (record,)).fetchall():  # earlier in this same load
                for table in ("new_record_number", "new_wanted"):
                    sql(f"DELETE FROM {table} WHERE record = ?", (record,))
        if new:
            sql("INSERT OR IGNORE INTO listed VALUES (?)", (record,))
            packed = self._tables.packer.pack(msgspec.json.encode(new.target), "target")
            sql("INSERT INTO target VALUES (?, ?)", (record, packed))
            self._numbers.add(_numbers_of(new, record))
            if new.wants:
                self._wanted.add(_wanted_by(new, record))

    def follow_changes(self) -> None:
        """Queues each record that names one that changed or is a part of it, and the works of the former."""
        sql = self._tables.sql
        sql("INSERT OR IGNORE INTO changed_value SELECT value FROM new_record_number ORDER BY 1")
        sql("INSERT OR IGNORE INTO changed_part SELECT part FROM new_wanted WHERE part != ''")
        self._numbers.move_in()
        self._wanted.move_in()
        naming = "FROM changed_value CROSS JOIN wanted USING (value)"
        sql(f"INSERT OR IGNORE INTO stale_record SELECT record {naming}")
        sql(f"INSERT OR IGNORE INTO changed_part SELECT part {naming} WHERE part != ''")
        for (json,) in sql(f"SELECT unpacked(row) FROM target WHERE record IN (SELECT record {naming})"):
            self._tables.enqueue("unprepared", "digest = ?", bytes.fromhex(decode_target(json).work))
        holders = f"SELECT record FROM record_number WHERE source = ? AND value = ? LIMIT {_MOST_HOLDERS}"
        for (part,) in sql("SELECT part FROM changed_part"):
            numbers = [(issuer, one[1]) for one in orjson.loads(part) for issuer in (one[0], *elsewhere(one))]
            self._tables.many(f"INSERT OR IGNORE INTO stale_record {holders}", numbers)
        self._tables.clear("changed_value", "changed_part", "listed", "new_record_number", "new_wanted")


def _numbers_of(listing: Listing, record: int) -> list[tuple[str, str, int]]:
    """Its 001 is also filed with no issuer, as a link within one catalogue may write it."""
    rows = [(value, issuer, record) for issuer, value in listing.numbers]
    if listing.has_001:
        first = listing.numbers[0]
        rows.append((first[1], first[0].removeprefix(issuer_of(first)), record))
    if rows and IN_SOURCE in rows[0][1]:
        shared = (number for number in listing.numbers if issuer_of(number) in SHARED_ISSUERS)
        rows += [(number[1], issuer_of(number) + IN_SOURCE, record) for number in shared]
    return rows


def _wanted_by(listing: Listing, record: int) -> list[tuple[str, int, str]]:
    parts = [(number[1], record, _as_text(part)) for part in listing.parts for number in part]
    return [(value, record, "") for value in listing.wants] + parts


def _as_text(numbers: list[list[str]]) -> str:
    return orjson.dumps(numbers).decode()
