"""The progress bars of a build."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from tqdm import tqdm

from marc2la.basics.text import printable

_STEPS_BETWEEN_SIGNS = 1_000_000  # of SQLite's


class ReadingBar:
    """By the bytes read from disk, since only they are known beforehand."""

    def __init__(self, name: str, size: int, is_shown: bool) -> None:
        layout = "{l_bar}{bar}| {elapsed}<{remaining}{postfix}"
        self._bar = tqdm(desc=printable(name), total=size, leave=False, bar_format=layout, disable=not is_shown)
        self._file: IO[bytes] | None = None
        self._before = self._size = 0

    def opened(self, file: IO[bytes]) -> None:
        self._file, self._before, self._size = file, self._before + self._size, file.seek(0, 2)
        file.seek(0)

    def show(self, authorities: int) -> None:
        done = self._before + (self._file.tell() if self._file and not self._file.closed else self._size)
        self._bar.set_postfix_str(f"{authorities:,} authorities", refresh=False)
        self._bar.miniters = 0  # RDF gives its authorities after its last byte
        self._bar.update(done - self._bar.n)

    def close(self) -> None:
        self._bar.close()


@contextmanager
def sorting_bar(database: sqlite3.Connection, is_shown: bool) -> Iterator[None]:
    """Its calls also let Ctrl-C in while SQLite works."""
    with tqdm(desc="Sorting", bar_format="{desc}: {elapsed}", leave=False, disable=not is_shown) as bar:
        database.set_progress_handler(lambda: bar.update() and 0, _STEPS_BETWEEN_SIGNS)
        try:
            yield
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_INTERRUPT:
                raise KeyboardInterrupt from None
            raise
