"""A catalogue's SQLite database, which a conversion fills and a store keeps. schema.sql describes its tables."""

import sqlite3
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from marc2la.basics.packing import Unpacker

FORMAT_VERSION = 3

_CACHE_KILOBYTES = 32_000


def connect(path: Path | None, options: str = "mode=rwc") -> sqlite3.Connection:
    """In memory, if there is no path. Transactions are the caller's to begin."""
    address = f"{path.absolute().as_uri()}?{options}" if path else "file::memory:"
    database = sqlite3.connect(address, uri=True, timeout=30, isolation_level=None, check_same_thread=False)
    database.execute(f"PRAGMA cache_size = -{_CACHE_KILOBYTES}")
    unpack = Unpacker(database)
    database.create_function("unpacked", 1, lambda packed: packed and unpack(packed))
    return database


def connect_unchanging(path: Path) -> sqlite3.Connection:
    """For reading a file that nobody is writing. It takes no locks, and so works on a network's file system too."""
    return connect(path, "mode=ro&immutable=1")


def connect_scratch(path: Path | None) -> sqlite3.Connection:
    """For a file that is thrown away if the work is interrupted. A transaction is begun."""
    database = connect(path)
    for setting in ("page_size = 8192", "journal_mode = OFF", "temp.journal_mode = OFF", "secure_delete = OFF"):
        database.execute(f"PRAGMA {setting}")
    database.execute("BEGIN")
    return database


def new_catalogue(path: Path | None = None) -> sqlite3.Connection:
    database = connect_scratch(path)
    make_tables(database)
    return database


def make_tables(database: sqlite3.Connection) -> None:
    """Those that it lacks. One statement at a time, since executescript would commit."""
    for statement in Path(__file__).with_name("schema.sql").read_text(encoding="utf-8").split(";\n"):
        database.execute(statement)
    database.execute(f"PRAGMA user_version = {FORMAT_VERSION}")


def among(values: Sequence[object]) -> str:
    """The placeholders for `IN`."""
    return f"({','.join('?' * len(values))})"


class Staged:
    """New rows for a table. They wait in a temporary table, `new_` and its name, and go in all at once and in order.

    That is several times as fast as writing a large index at random, and lets workers read the file meanwhile.
    """

    def __init__(self, database: sqlite3.Connection, table: str) -> None:
        self._database, self._table = database, table
        columns = [name for (name,) in database.execute("SELECT name FROM pragma_table_info(?)", (table,))]
        self._columns = ", ".join(columns)
        self._insert = f"INSERT INTO new_{table} VALUES {among(columns)}"
        database.execute(f"CREATE TEMP TABLE IF NOT EXISTS new_{table} ({self._columns})")

    def add(self, rows: Iterable[Sequence[Any]]) -> None:
        self._database.executemany(self._insert, rows)

    def move_in(self) -> None:
        """They stay in the temporary table too, for whatever follows from them."""
        table = self._table
        self._database.execute(f"INSERT OR IGNORE INTO {table} SELECT * FROM new_{table} ORDER BY {self._columns}")
