"""Reading the ledger: documents, who links to them, search by name, and the history of changes."""

import sqlite3
import threading
from typing import NamedTuple

from marc2la.store.folder import Store
from marc2la.store.index import search_expression

_SEARCH_CANDIDATES = 2000  # ranking more would make a common word slow


class Brief(NamedTuple):
    path: str
    class_: str
    label: str


class Activity(NamedTuple):
    type: str
    path: str
    class_: str
    finished: str


class Catalogue:
    def __init__(self, store: Store) -> None:
        self.store = store
        self._own = threading.local()

    def _sql(self, query: str, *values: object) -> sqlite3.Cursor:
        if not hasattr(self._own, "ledger"):
            self._own.ledger = self.store.ledger()
        cursor: sqlite3.Cursor = self._own.ledger.execute(query, values)
        return cursor

    def document(self, path: str) -> bytes | None:
        """Empty for one that was deleted, and None for one that never was."""
        rows = self._sql("SELECT coalesce(json, X'') FROM document WHERE path = ?", path).fetchall()
        return rows[0][0] if rows else None

    def counts(self) -> list[tuple[str, int]]:
        return self._sql("SELECT class, documents FROM class_count WHERE documents ORDER BY documents DESC").fetchall()

    def relations_to(self, path: str) -> list[str]:
        """By hopping along the index, since a language may have millions of links."""
        found = [""]
        query = "SELECT relation FROM link WHERE target = ? AND relation > ? ORDER BY relation LIMIT 1"
        while rows := self._sql(query, path, found[-1]).fetchall():
            found.append(rows[0][0])
        return found[1:]

    def count_links(self, path: str, relation: str) -> int:
        count: int = self._sql(
            "SELECT count(*) FROM link WHERE target = ? AND relation = ?", path, relation
        ).fetchall()[0][0]
        return count

    def linking(self, path: str, relation: str, start: int, size: int) -> list[Brief]:
        query = (
            "SELECT path, class, label FROM document WHERE id IN"
            " (SELECT source FROM link WHERE target = ? AND relation = ? ORDER BY source LIMIT ? OFFSET ?) ORDER BY id"
        )
        return [Brief(*row) for row in self._sql(query, path, relation, size, start)]

    def search(self, text: str, start: int, size: int) -> list[Brief]:
        """The shortest names first, since they are the nearest to what was typed."""
        query = (
            "SELECT path, class, label FROM document WHERE id IN (SELECT rowid FROM name WHERE name MATCH ? LIMIT ?)"
            " ORDER BY length(label), label, path LIMIT ? OFFSET ?"
        )
        expression = search_expression(text)
        return (
            [Brief(*row) for row in self._sql(query, expression, _SEARCH_CANDIDATES, size, start)] if expression else []
        )

    def activity_count(self) -> int:
        count: int = self._sql("SELECT coalesce(max(id), 0) FROM activity").fetchall()[0][0]
        return count

    def activities(self, start: int, size: int) -> list[Activity]:
        query = (
            "SELECT type, path, class, finished FROM activity JOIN document ON document.id = document"
            " JOIN load ON load.id = load WHERE activity.id > ? ORDER BY activity.id LIMIT ?"
        )
        return [Activity(*row) for row in self._sql(query, start, size)]
