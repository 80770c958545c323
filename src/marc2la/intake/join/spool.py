"""Rows on disk, written by many tasks and read back by partition, grouped by key.

Each task writes one file. It begins with the offset of every partition's newest block, and each compressed block points
to the one before, so reading a partition costs only its own rows. Files appear by renaming, so a task may be run again.
"""

import os
import pickle
import sqlite3
import struct
import uuid
from collections.abc import Iterator
from contextlib import closing
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple, Self
from zlib import crc32

import zstandard

_OFFSET = struct.Struct("<q")
_BLOCK_HEADER = struct.Struct("<qq")  # the offset of the block before, and this one's length
_BUFFER_BYTES = 2 * 2**20
_SORT_IN_MEMORY_BYTES = 4 * 2**20

_Row = tuple[str, bytes]


def temporary_name(path: Path) -> Path:
    return path.with_name(f"{uuid.uuid4().hex}.tmp")


class Spool(NamedTuple):
    folder: Path
    partitions: int

    def writer(self, task: str) -> "SpoolWriter":
        return SpoolWriter(self.folder / f"{task}.rows", self.partitions)

    def is_empty(self) -> bool:
        return not any(self.folder.glob("*.rows"))

    def groups(self, partition: int) -> Iterator[tuple[str, list[Any]]]:
        """Keys in order, each with its values in no particular order."""
        for key, rows in groupby(self._sorted(partition), itemgetter(0)):
            yield key, [pickle.loads(row[1]) for row in rows]

    def _sorted(self, partition: int) -> Iterator[_Row]:
        blocks = self._blocks(partition)
        rows: list[_Row] = []
        size = 0
        for block in blocks:
            rows += pickle.loads(block)
            size += len(block)
            if size > _SORT_IN_MEMORY_BYTES:
                yield from self._sorted_on_disk(rows, blocks)
                return
        rows.sort(key=itemgetter(0))
        yield from rows

    def _sorted_on_disk(self, rows: list[_Row], blocks: Iterator[bytes]) -> Iterator[_Row]:
        path = temporary_name(self.folder / "sort")
        with closing(sqlite3.connect(path)) as database:
            database.executescript(
                "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;"
                "CREATE TABLE row (key TEXT, value BLOB); CREATE INDEX by_key ON row (key)"
            )
            database.executemany("INSERT INTO row VALUES (?, ?)", rows)
            rows.clear()
            database.executemany("INSERT INTO row VALUES (?, ?)", (r for block in blocks for r in pickle.loads(block)))
            yield from database.execute("SELECT key, value FROM row ORDER BY key")
        path.unlink()

    def _blocks(self, partition: int) -> Iterator[bytes]:
        unpack = zstandard.ZstdDecompressor().decompress
        for name in os.listdir(self.folder) if self.folder.is_dir() else []:  # noqa: PTH208 (a third of glob's time)
            if name.endswith(".rows"):
                with open(f"{self.folder}/{name}", "rb", buffering=0) as file:  # noqa: PTH123
                    file.seek(partition * _OFFSET.size)
                    (offset,) = _OFFSET.unpack(file.read(_OFFSET.size))
                    while offset:
                        file.seek(offset)
                        offset, length = _BLOCK_HEADER.unpack(file.read(_BLOCK_HEADER.size))
                        yield unpack(file.read(length))


class SpoolWriter:
    def __init__(self, path: Path, partitions: int) -> None:
        self._path = path
        self._temporary = temporary_name(path)
        self._rows: list[list[_Row]] = [[] for _ in range(partitions)]
        self._newest = [0] * partitions
        self._buffered = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: object, *_: object) -> None:
        if error is None and (self._buffered or any(self._newest)):
            self._flush()
            self._temporary.replace(self._path)

    def add(self, key: str, value: Any, partition: int | None = None) -> None:
        """With no partition given, the key's hash chooses it."""
        data = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        self._rows[crc32(key.encode()) % len(self._rows) if partition is None else partition].append((key, data))
        self._buffered += len(data) + 200  # with Python's own overhead
        if self._buffered > _BUFFER_BYTES:
            self._flush()

    def _flush(self) -> None:
        self._path.parent.mkdir(exist_ok=True)
        pack = zstandard.ZstdCompressor(1).compress
        with self._temporary.open("r+b" if any(self._newest) else "wb") as file:
            offset = file.seek(max(file.seek(0, os.SEEK_END), len(self._newest) * _OFFSET.size))
            for partition, rows in enumerate(self._rows):
                if rows:
                    block = pack(pickle.dumps(rows, pickle.HIGHEST_PROTOCOL))
                    written = file.write(_BLOCK_HEADER.pack(self._newest[partition], len(block)) + block)
                    self._newest[partition], offset = offset, offset + written
                    rows.clear()
            file.seek(0)
            file.write(b"".join(map(_OFFSET.pack, self._newest)))
        self._buffered = 0
