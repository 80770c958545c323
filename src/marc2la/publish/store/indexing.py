"""Keeping the search index in step with the ledger.

A load's transaction queues the documents whose entries it outdates. The queue is worked off afterwards, and each step
is idempotent, so it is safe to rerun a load that was killed.
"""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import lru_cache, partial
from itertools import chain

import orjson

from marc2la.basics.errors import Marc2LaError
from marc2la.basics.node import Node
from marc2la.basics.packing import Unpacker
from marc2la.basics.workers import Workers
from marc2la.publish.search import index_folder
from marc2la.publish.search.description import CARRIERS, carried, kind_of, records_of_edition
from marc2la.publish.search.entry import Entry, Neighbour, entry_of, gist_of, joined, neighbour_of
from marc2la.publish.search.layout import VERSION
from marc2la.publish.store.folder import Store
from marc2la.publish.store.links import target_key
from marc2la.publish.store.paths import is_path
from marc2la.publish.store.relations import CARRYING, NUMBERS

_BATCH = 250_000
_PER_TASK = 4000
_REMEMBERED_NEIGHBOURS = 50_000
_QUEUED = (
    "SELECT id, path, unpacked(json) FROM stale CROSS JOIN document ON id = document WHERE document BETWEEN ? AND ?"
)
_SUBDIVIDING = NUMBERS["type.influencedBy"]
_CARRYING = ", ".join(str(NUMBERS[relation]) for relation in CARRYING)
_CARRIERS_OF = (
    f"SELECT json FROM link JOIN document ON id = source WHERE target = ? AND relation IN ({_CARRYING}) ORDER BY path"
)
_AT_PATH = f"SELECT id, json FROM document WHERE {is_path()} AND json IS NOT NULL"


class Outdated:
    """The queue, as a load adds to it."""

    def __init__(self, ledger: sqlite3.Connection, base: str) -> None:
        self._sql = ledger.execute
        self._base = base
        self._sql("CREATE TEMP TABLE IF NOT EXISTS renamed (target INTEGER PRIMARY KEY)")

    def replace(self, number: int, path: str, old: Node | None, new: Node | None) -> None:
        versions = [one for one in (old, new) if one]
        if versions[0]["type"] not in CARRIERS:
            self._sql("INSERT OR IGNORE INTO stale VALUES (?)", (number,))
        for version in versions:
            self._add_contents_of(version)
        if not old or not new or gist_of(old) != gist_of(new):
            self._sql("INSERT OR IGNORE INTO renamed VALUES (?)", (target_key(path),))

    def finish(self) -> None:
        """What refers to a document that is new or renamed, itself or by way of a subdivided heading or a carrier."""
        referring = "FROM renamed CROSS JOIN link USING (target) JOIN document ON id = source"
        headings = self._sql(f"SELECT DISTINCT path {referring} WHERE relation = {_SUBDIVIDING}").fetchall()
        for (path,) in headings:
            self._sql("INSERT OR IGNORE INTO renamed VALUES (?)", (target_key(path),))
        self._sql(f"INSERT OR IGNORE INTO stale SELECT source {referring} WHERE class NOT IN {CARRIERS}")
        for (json,) in self._sql(f"SELECT unpacked(json) {referring} WHERE class IN {CARRIERS}"):
            self._add_contents_of(orjson.loads(json))
        self._sql("DELETE FROM renamed")

    def _add_contents_of(self, carrier: Node) -> None:
        for content in carried(carrier):
            path = content["id"].removeprefix(self._base)
            self._sql(f"INSERT OR IGNORE INTO stale SELECT id FROM document WHERE {is_path()}", (path,))


def is_index_current(store: Store, ledger: sqlite3.Connection) -> bool:
    return _is_usable(store, ledger) and not ledger.execute("SELECT 1 FROM stale LIMIT 1").fetchall()


def _is_usable(store: Store, ledger: sqlite3.Connection) -> bool:
    is_this_version = ledger.execute("SELECT 1 FROM derived WHERE name = 'index' AND version = ?", (VERSION,))
    return bool(is_this_version.fetchall()) and index_folder.is_usable(store.index_path)


def catch_up_index(store: Store, ledger: sqlite3.Connection, workers: Workers) -> None:
    """Under the store's loading lock, and outside any transaction."""
    try:
        if not _is_usable(store, ledger):
            ledger.execute(f"INSERT OR IGNORE INTO stale SELECT id FROM document WHERE class NOT IN {CARRIERS}")
            index_folder.start_afresh(store.index_path)
            ledger.execute("REPLACE INTO derived VALUES ('index', ?)", (VERSION,))
        while numbers := [n for (n,) in ledger.execute("SELECT document FROM stale ORDER BY 1 LIMIT ?", (_BATCH,))]:
            index_folder.write(store.index_path, _queued_entries(store, numbers, workers))
            ledger.execute("DELETE FROM stale WHERE document <= ?", numbers[-1:])
    except ValueError as error:  # which is how tantivy reports a full disk or a damaged file
        raise Marc2LaError(
            f"{store.index_path}: {error}; if there is room, delete that folder and load again"
        ) from None


def _queued_entries(store: Store, numbers: list[int], workers: Workers) -> Iterator[tuple[int, bytes | None]]:
    tasks = [(numbers[at], numbers[min(at + _PER_TASK, len(numbers)) - 1]) for at in range(0, len(numbers), _PER_TASK)]
    return chain.from_iterable(workers.run(partial(_entries_between, store), tasks))


def _entries_between(store: Store, numbers: tuple[int, int]) -> list[tuple[int, bytes | None]]:
    with closing(store.ledger()) as ledger:
        return list(Entries(ledger, store.base).queued(*numbers))


class Entries:
    def __init__(self, ledger: sqlite3.Connection, base: str) -> None:
        self._sql = ledger.execute
        self._unpack = Unpacker(ledger)
        self._base = base
        self._look_up = lru_cache(_REMEMBERED_NEIGHBOURS)(self._neighbour)

    def queued(self, first: int, last: int) -> Iterator[tuple[int, bytes | None]]:
        return self.of(self._sql(_QUEUED, (first, last)))

    def of(self, documents: Iterable[tuple[int, str, bytes | None]]) -> Iterator[tuple[int, bytes | None]]:
        """An edition that several libraries hold has one entry, under the first of its records."""
        for number, _, json in documents:
            if json is None:
                yield number, None
                continue
            document = orjson.loads(json)
            records = records_of_edition(document, self._read) if "equivalent" in document else [document]
            numbers = [number if one is document else self._row(one["id"])[0][0] for one in records]
            yield numbers[0], orjson.dumps(joined(list(map(self._entry, numbers, records))))
            yield from ((other, None) for other in numbers[1:])

    def _entry(self, number: int, document: Node) -> Entry:
        carriers = self._carriers(document["id"].removeprefix(self._base)) if kind_of(document) == "record" else []
        return entry_of(number, document, carriers, self._look_up)

    def _carriers(self, path: str) -> list[Node]:
        return [self._parsed(packed) for (packed,) in self._sql(_CARRIERS_OF, (target_key(path),))]

    def _parsed(self, packed: bytes) -> Node:
        document: Node = orjson.loads(self._unpack(packed))
        return document

    def _row(self, iri: str) -> list[tuple[int, bytes]]:
        return self._sql(_AT_PATH, (iri.removeprefix(self._base),)).fetchall()

    def _read(self, iri: str) -> Node | None:
        return next((self._parsed(packed) for _, packed in self._row(iri)), None)

    def _neighbour(self, iri: str) -> Neighbour | None:
        rows = self._row(iri)
        return neighbour_of(rows[0][0], self._parsed(rows[0][1])) if rows else None
