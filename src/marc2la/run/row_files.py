"""Rows that one task writes, compressed, and a later one reads in the same order."""

import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import zstandard

from marc2la.basics.compressed import decompressed
from marc2la.intake.join.spool import temporary_name


@contextmanager
def writing_rows(path: Path) -> Iterator[Callable[[Any], None]]:
    """The file appears by renaming, so a task may be run again."""
    temporary = temporary_name(path)
    with zstandard.ZstdCompressor(1).stream_writer(temporary.open("wb")) as file:
        yield lambda row: pickle.dump(row, file, pickle.HIGHEST_PROTOCOL)
    temporary.replace(path)


def rows_of(path: Path) -> Iterator[Any]:
    with path.open("rb") as packed:
        file = decompressed(packed)
        while file.peek(1):
            yield pickle.load(file)
