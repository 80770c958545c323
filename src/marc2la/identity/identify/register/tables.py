"""The register's tables and queues, as the steps that change it share them."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import TypeVar

from marc2la.basics.database import connect_unchanging
from marc2la.basics.packing import TrainingPacker
from marc2la.basics.workers import Workers, batched
from marc2la.identity.identify.register.reader import Reader
from marc2la.identity.identify.register.rows import NewMention

_Batch = TypeVar("_Batch")
_Result = TypeVar("_Result")

MENTIONS_IN_A_TASK = 1500

_TEMPORARY_TABLES = (
    # What is still to be done in the register:
    "unprepared (is_work INTEGER, id INTEGER, PRIMARY KEY (is_work, id)) WITHOUT ROWID",
    "maybe_unused (id INTEGER PRIMARY KEY)",
    "touched (key INTEGER, is_identifier INTEGER)",
    "changed_value (value TEXT PRIMARY KEY) WITHOUT ROWID",
    "changed_part (part TEXT PRIMARY KEY) WITHOUT ROWID",
    "listed (record INTEGER PRIMARY KEY)",
    # What must then be published again:
    "stale_entity (path TEXT PRIMARY KEY) WITHOUT ROWID",
    "stale_mention (id INTEGER PRIMARY KEY)",
    "stale_record (id INTEGER PRIMARY KEY)",
    "new_redirect (path TEXT, target TEXT, PRIMARY KEY (path, target)) WITHOUT ROWID",
    "successor (path TEXT, mention INTEGER, key INTEGER, UNIQUE (path, mention, key))",
)


class Tables:
    def __init__(self, database: sqlite3.Connection, workers: Workers | None) -> None:
        self.database = database
        self.sql = database.execute
        self.many = database.executemany
        self.packer = TrainingPacker(database)
        self._workers = workers
        for table in _TEMPORARY_TABLES:
            self.sql(f"CREATE TEMP TABLE IF NOT EXISTS {table}")

    def add(self, mentions: Iterable[NewMention]) -> None:
        """One that is there already stays as it is."""
        (last,) = self.sql("SELECT coalesce(max(id), 0) FROM mention").fetchone()
        columns = "digest, is_work, uses, entity, origin, row"
        self.many(f"INSERT OR IGNORE INTO mention ({columns}) VALUES (?, ?, ?, ?, ?, ?)", mentions)
        self.enqueue("unprepared", "id > ?", last)
        self.sql("INSERT OR IGNORE INTO maybe_unused SELECT id FROM mention WHERE id > ? AND NOT uses", (last,))

    def enqueue(self, queue: str, condition: str, *values: object) -> None:
        """The mentions that meet the condition join `unprepared` or `undecided`."""
        self.sql(f"INSERT OR IGNORE INTO {queue} SELECT is_work, id FROM mention WHERE {condition}", values)

    def queued(self, queue: str, *, with_works: bool) -> Iterator[list[int]]:
        rows = self.sql(f"SELECT id FROM {queue} WHERE is_work <= ?", (with_works,))
        return batched((row_id for (row_id,) in rows), MENTIONS_IN_A_TASK)

    def update_from(self, table: str, columns: str, condition: str = "true") -> None:
        """Mentions take these columns from their rows in a temporary table."""
        values, chosen = (
            f"SELECT {columns} FROM {table} WHERE id = mention.id",
            f"SELECT id FROM {table} WHERE {condition}",
        )
        self.sql(f"UPDATE mention SET ({columns}) = ({values}) WHERE id IN ({chosen})")

    def clear(self, *tables: str) -> None:
        for table in tables:
            self.sql(f"DELETE FROM {table}")

    def run(self, task: Callable[[Reader, _Batch], _Result], batches: Iterable[_Batch]) -> Iterator[_Result]:
        """Until all the results are taken, only temporary tables may be written, since workers read the file."""
        remaining = iter(batches)
        first = list(islice(remaining, 2))
        if self._workers is None or len(first) < 2:
            return map(partial(task, Reader(self.database)), chain(first, remaining))
        return self._workers.run(partial(_on_file, self.save(), task), chain(first, remaining))

    def save(self) -> Path:
        """Lets other processes read all that has been written so far."""
        self.sql("COMMIT")
        self.sql("BEGIN")
        return Path(self.sql("SELECT file FROM pragma_database_list WHERE name = 'main'").fetchall()[0][0])


def _on_file(path: Path, task: Callable[[Reader, _Batch], _Result], batch: _Batch) -> _Result:
    database = connect_unchanging(path)
    try:
        return task(Reader(database), batch)
    finally:
        database.close()
