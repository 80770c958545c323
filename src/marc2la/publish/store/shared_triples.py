"""Triples about IRIs that have no document. Each comes with the first document to make it, and goes with the last."""

import sqlite3
import zlib
from collections import Counter
from collections.abc import Callable

import orjson

from marc2la.basics.node import Node
from marc2la.basics.packing import Packer
from marc2la.linked_art.graph import TripleWriter

_REMEMBERED = 20_000


def line_hash(line: bytes) -> int:
    """An index of these is a fifth the size of one of the lines."""
    return zlib.crc32(line) - 2**31


class SharedTriples:
    def __init__(
        self, ledger: sqlite3.Connection, packer: Packer, base: str, came_or_went: Callable[[int], None]
    ) -> None:
        self._sql = ledger.execute
        self._packer = packer
        self._base = base
        self._came_or_went = came_or_went
        self._writer = TripleWriter(base)
        self._rows_of_term: dict[bytes, list[int]] = {}
        self._uses: Counter[int] = Counter()

    def replace(self, old: Node | None, new: Node | None) -> None:
        if old:
            self._uses.subtract(self._rows(old, set()))
        if new:
            self._uses.update(self._rows(new, set()))
        if len(self._rows_of_term) > _REMEMBERED:
            self.settle()

    def settle(self) -> None:
        for number, change in sorted(self._uses.items()):
            if change:
                (before,) = self._sql("SELECT uses FROM shared_triple WHERE id = ?", (number,)).fetchone()
                self._sql("UPDATE shared_triple SET uses = ? WHERE id = ?", (before + change, number))
                if not before or not before + change:
                    self._came_or_went(number)
        self._uses.clear()
        self._rows_of_term.clear()

    def _rows(self, node: Node, found: set[int]) -> set[int]:
        for value in node.values():
            if type(value) is str:
                continue
            for child in value if type(value) is list else (value,):
                if type(child) is not dict:
                    continue
                if "id" not in child:
                    self._rows(child, found)
                elif not child["id"].startswith(self._base):
                    key = orjson.dumps(child)
                    found.update(self._rows_of_term.get(key) or self._look_up(key, child))
        return found

    def _look_up(self, key: bytes, term: Node) -> list[int]:
        self._writer.lines({"id": self._base, "type": "Type", "classified_as": [term]})
        rows = self._rows_of_term[key] = [self._row(line.encode()) for line in sorted(self._writer.take_shared())]
        return rows

    def _row(self, line: bytes) -> int:
        hashed = line_hash(line)
        query = "SELECT id FROM shared_triple WHERE hash = ? AND unpacked(line) = ?"
        if row := self._sql(query, (hashed, line)).fetchone():
            return int(row[0])
        insert = "INSERT INTO shared_triple VALUES (NULL, ?, 0, ?)"
        return self._sql(insert, (self._packer.pack(line, "triple"), hashed)).lastrowid or 0
