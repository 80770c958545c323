"""Finding the documents that differ. Only a hash of each is kept, on disk, and those that differ are read again."""

import sqlite3
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from pathlib import Path

import orjson
import zstandard

from marc2la.basics.database import connect_scratch
from marc2la.basics.errors import disk_errors
from marc2la.basics.iri import digest
from marc2la.basics.progress import with_progress
from marc2la.publish.diff.sides import Side, check_side, opened_side
from marc2la.publish.differences import Change, changes_between

_TABLES = (
    "CREATE TABLE old (path TEXT PRIMARY KEY, hash TEXT) WITHOUT ROWID",
    "CREATE TABLE differing (path TEXT PRIMARY KEY, record TEXT, old BLOB, new BLOB)",
)
# Numbers that are all digits come in their natural order, and entities last.
_IN_ORDER = "SELECT record, old, new FROM differing ORDER BY record IS NULL, CAST(record AS INTEGER), record, path"


def changes(old: Path, new: Path, *, progress: bool = False) -> Iterator[Change]:
    """In the order of the record numbers. If the bases differ, the old documents are read as if they had the new."""
    check_side(old)
    check_side(new)
    return _changes(old, new, progress)


def _changes(old: Path, new: Path, progress: bool) -> Iterator[Change]:
    with disk_errors(f"{old} and {new}"), ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        scratch = stack.enter_context(closing(connect_scratch(folder / "diff.sqlite")))
        with ExitStack() as sides:
            _Comparison(scratch, opened_side(old, sides), opened_side(new, sides), progress).fill()
        for record, *versions in scratch.execute(_IN_ORDER):
            before, after = (packed and orjson.loads(zstandard.decompress(packed)) for packed in versions)
            yield from changes_between(before, after, record or "")


class _Comparison:
    def __init__(self, scratch: sqlite3.Connection, old: Side, new: Side, progress: bool) -> None:
        self._sql, self._many = scratch.execute, scratch.executemany
        self._old, self._new, self._progress = old, new, progress
        self._pack = zstandard.ZstdCompressor(1).compress

    def fill(self) -> None:
        for statement in _TABLES:
            self._sql(statement)
        hashes = ((path, digest(json)) for path, json in self._documents(self._old, "Reading the old"))
        self._many("REPLACE INTO old VALUES (?, ?)", hashes)
        for path, json in self._documents(self._new, "Comparing"):
            if not self._sql("DELETE FROM old WHERE (path, hash) = (?, ?)", (path, digest(json))).rowcount:
                self._sql("REPLACE INTO differing (path, new) VALUES (?, ?)", (path, self._pack(json)))
        if self._sql("SELECT 1 FROM old LIMIT 1").fetchall():
            self._add_old_versions()
            self._add_numbers(self._old)
        if self._sql("SELECT 1 FROM differing LIMIT 1").fetchall():
            self._add_numbers(self._new)

    def _add_old_versions(self) -> None:
        upsert = "INSERT INTO differing (path, old) VALUES (?, ?) ON CONFLICT DO UPDATE SET old = excluded.old"
        for path, json in self._documents(self._old, "Collecting changes"):
            if self._sql("SELECT 1 FROM old WHERE path = ?", (path,)).fetchall():
                self._sql(upsert, (path, self._pack(json)))

    def _add_numbers(self, side: Side) -> None:
        self._many("UPDATE differing SET record = ?2 WHERE path = ?1", side.owners())

    def _documents(self, side: Side, title: str) -> Iterable[tuple[str, bytes]]:
        own, wanted = (f'"id":"{one.base}'.encode() for one in (side, self._new))
        documents = side.documents()
        if own != wanted:
            documents = ((path, json.replace(own, wanted)) for path, json in documents)
        return with_progress(documents, title, side.size, shown=self._progress)
