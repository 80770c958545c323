"""The ledger's table of what links to what."""

import sqlite3
from hashlib import blake2b

import orjson

from marc2la.basics.node import Node
from marc2la.publish.search.filing import filing_key, filing_name, initial_of
from marc2la.publish.store.relations import NUMBERS, VERSION, links_of

_AT_ONCE = 100_000

Row = tuple[int, int, int, int]


def target_key(path: str) -> int:
    """A hash, since a link may be loaded before its target."""
    return int.from_bytes(blake2b(path.encode(), digest_size=8).digest(), signed=True)


def rows_of(source: int, document: Node | None, base: str) -> set[Row]:
    if not document or not (links := links_of(document, base)):
        return set()
    initial = initial_of(filing_key(filing_name(document)))
    return {(target_key(path), NUMBERS[relation], initial, source) for path, relation in links}


class Links:
    """New rows wait, to go in sorted, which is several times as fast."""

    def __init__(self, ledger: sqlite3.Connection, base: str) -> None:
        self._ledger = ledger
        self._base = base
        self._waiting: dict[int, set[Row]] = {}
        self._count = 0

    def replace(self, number: int, old: Node | None, new: Node | None) -> None:
        if number in self._waiting:
            self.flush()
        before, after = rows_of(number, old, self._base), rows_of(number, new, self._base)
        if before:
            delete = "DELETE FROM link WHERE (target, relation, initial, source) = (?, ?, ?, ?)"
            self._ledger.executemany(delete, before - after)
        if added := after - before:
            self._waiting[number] = added
            self._count += len(added)
        if self._count >= _AT_ONCE:
            self.flush()

    def flush(self) -> None:
        rows = sorted(row for rows in self._waiting.values() for row in rows)
        self._ledger.executemany("INSERT INTO link VALUES (?, ?, ?, ?)", rows)
        self._waiting.clear()
        self._count = 0


def are_current(ledger: sqlite3.Connection) -> bool:
    return ledger.execute("SELECT version FROM derived WHERE name = 'link'").fetchall() == [(VERSION,)]


def mark_current(ledger: sqlite3.Connection) -> None:
    ledger.execute("REPLACE INTO derived VALUES ('link', ?)", (VERSION,))


def derive_again(ledger: sqlite3.Connection, base: str) -> None:
    """In one transaction."""
    ledger.execute("BEGIN IMMEDIATE")
    ledger.execute("DELETE FROM link")
    links = Links(ledger, base)
    for number, json in ledger.execute("SELECT id, unpacked(json) FROM document WHERE json IS NOT NULL"):
        links.replace(number, None, orjson.loads(json))
    links.flush()
    mark_current(ledger)
    ledger.execute("COMMIT")
