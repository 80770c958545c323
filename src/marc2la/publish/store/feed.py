"""Adding to the history of changes."""

import sqlite3

_Row = tuple[int, str, int, int, str | None]


class Feed:
    """Of the same change to one document after another, only the first is written, and the last of the load."""

    def __init__(self, ledger: sqlite3.Connection, load: int) -> None:
        self._sql = ledger.execute
        self._load = load
        self._count: int = self._sql("SELECT coalesce(max(id), 0) FROM activity").fetchone()[0]
        self._last: _Row | None = None

    def add(self, change: str, document: int, target: str | None) -> None:
        self._count += 1
        continues = self._last == (self._count - 1, change, document - 1, self._load, target)
        self._last = self._count, change, document, self._load, target
        if not continues:
            self.flush()

    def flush(self) -> None:
        if self._last:
            self._sql("INSERT OR IGNORE INTO activity VALUES (?, ?, ?, ?, ?)", self._last)
