"""Triples about IRIs that have no document. Each comes with the first document to make it, and goes with the last."""

import sqlite3
import zlib
from collections import Counter
from collections.abc import Iterable, Mapping

import orjson

from marc2la.basics.node import Node
from marc2la.basics.packing import Packer, TrainingPacker
from marc2la.linked_art.graph import TripleWriter

SHARED_PER_BUCKET = 5000

_REMEMBERED = 20_000


def line_hash(line: bytes) -> int:
    """An index of these is a fifth the size of one of the lines."""
    return zlib.crc32(line) - 2**31


class SharedLines:
    """Finds a document's shared triples without writing its others."""

    def __init__(self, base: str) -> None:
        self._base, self._writer = base, TripleWriter(base)
        self._lines_of_term: dict[bytes, set[str]] = {}

    def of(self, document: Node) -> set[str]:
        if len(self._lines_of_term) > _REMEMBERED:
            self._lines_of_term.clear()
        return self._gather(document, set())

    def _gather(self, node: Node, found: set[str]) -> set[str]:
        for value in node.values():
            if type(value) is str:
                continue
            for child in value if type(value) is list else (value,):
                if type(child) is not dict:
                    continue
                if "id" not in child:
                    self._gather(child, found)
                elif not child["id"].startswith(self._base):
                    key = orjson.dumps(child)
                    found |= self._lines_of_term.get(key) or self._describe(key, child)
        return found

    def _describe(self, key: bytes, term: Node) -> set[str]:
        self._writer.lines({"id": self._base, "type": "Type", "classified_as": [term]})
        lines = self._lines_of_term[key] = self._writer.take_shared()
        return lines


class SharedTriples:
    def __init__(self, ledger: sqlite3.Connection, packer: Packer) -> None:
        self._sql, self._packer = ledger.execute, packer
        self._uses: Counter[str] = Counter()
        self._sql("CREATE TEMP TABLE IF NOT EXISTS came_or_went (id INTEGER PRIMARY KEY)")

    def use(self, lines: Iterable[str] | Mapping[str, int]) -> None:
        self._uses.update(lines)
        if len(self._uses) > _REMEMBERED:
            self._write()

    def give_up(self, lines: Iterable[str]) -> None:
        self._uses.subtract(lines)

    def finish(self, load: int, *, tell_graph: bool = False) -> None:
        self._write()
        buckets = f"SELECT DISTINCT 'terms-' || (id / {SHARED_PER_BUCKET}), ? FROM came_or_went"
        self._sql(f"REPLACE INTO bucket {buckets}", (load,))
        if tell_graph:
            self._sql("INSERT INTO pending (shared) SELECT id FROM came_or_went")
        self._sql("DELETE FROM came_or_went")

    def _write(self) -> None:
        for line, change in sorted(self._uses.items()):
            if change:
                row_id, before = self._row(line.encode())
                self._sql("UPDATE shared_triple SET uses = ? WHERE id = ?", (before + change, row_id))
                if not before or not before + change:
                    self._sql("INSERT OR IGNORE INTO came_or_went VALUES (?)", (row_id,))
        self._uses.clear()

    def _row(self, line: bytes) -> tuple[int, int]:
        hashed = line_hash(line)
        query = "SELECT id, uses FROM shared_triple WHERE hash = ? AND unpacked(line) = ?"
        if row := self._sql(query, (hashed, line)).fetchone():
            return row[0], row[1]
        insert = "INSERT INTO shared_triple VALUES (NULL, ?, 0, ?)"
        return self._sql(insert, (self._packer.pack(line, "triple"), hashed)).lastrowid or 0, 0


def are_derived(ledger: sqlite3.Connection) -> bool:
    return bool(ledger.execute("SELECT 1 FROM derived WHERE name = 'shared triples'").fetchall())


def mark_derived(ledger: sqlite3.Connection) -> None:
    ledger.execute("REPLACE INTO derived VALUES ('shared triples', '1')")


def derive(ledger: sqlite3.Connection, base: str) -> None:
    """For a store that has had no graph or remote store so far. It is one transaction."""
    if are_derived(ledger):
        return
    ledger.execute("BEGIN IMMEDIATE")
    lines, triples = SharedLines(base), SharedTriples(ledger, TrainingPacker(ledger))
    for (json,) in ledger.execute("SELECT unpacked(json) FROM document WHERE json IS NOT NULL"):
        triples.use(lines.of(orjson.loads(json)))
    triples.finish(ledger.execute("SELECT coalesce(max(id), 0) FROM load").fetchone()[0])
    mark_derived(ledger)
    ledger.execute("COMMIT")
