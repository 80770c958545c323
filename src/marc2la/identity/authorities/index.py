"""The index of authorities: its format on disk, and looking things up in it. building.py writes it."""

import sqlite3
import threading
from collections.abc import Iterator
from functools import lru_cache
from hashlib import blake2b
from pathlib import Path
from typing import Any, NamedTuple

import zstandard

from marc2la.basics.errors import Marc2LaError, disk_errors
from marc2la.identity.authorities.authority import MOST_NEAR, NEAR, Authority

# It covers the tables, Authority's JSON and its keys. Format 1 is the same, without `undisplayed` and Linked Art.
FORMAT = 2

_APPLICATION_ID = b"m2lA"  # at byte 68 of an SQLite file
SCHEMA = f"""
PRAGMA application_id = {int.from_bytes(_APPLICATION_ID)};
PRAGMA user_version = {FORMAT};
CREATE TABLE about (dictionary BLOB, authorities INTEGER, fingerprint TEXT);
CREATE TABLE sources (name TEXT, format TEXT, bytes INTEGER, authorities INTEGER, warnings INTEGER, added TEXT);
-- data is an Authority's JSON, packed by Zstandard with the dictionary; key and hash are made by key_hash.
CREATE TABLE authorities (id INTEGER PRIMARY KEY, key INTEGER, version TEXT, checksum INTEGER, data BLOB);
CREATE TABLE keys (hash INTEGER, authority INTEGER, PRIMARY KEY (hash, authority)) WITHOUT ROWID;
"""
_FIND = "SELECT data FROM keys JOIN authorities ON id = authority WHERE hash = ? LIMIT ?"


class SourceFile(NamedTuple):
    name: str
    format: str
    bytes: int
    authorities: int
    warnings: int
    added: str  # the day


def is_index(path: Path) -> bool:
    if not path.is_file():
        return False
    with disk_errors(path), path.open("rb") as file:
        head = file.read(72)
    return head.startswith(b"SQLite format 3\0") and head[68:] == _APPLICATION_ID


def key_hash(key: str) -> int:
    """Matching compares what it finds with what it asked for, so a collision does no harm."""
    return int.from_bytes(blake2b(key.encode(), digest_size=8).digest(), signed=True)


def packing_dictionary(content: bytes) -> zstandard.ZstdCompressionDict:
    return zstandard.ZstdCompressionDict(content, dict_type=zstandard.DICT_TYPE_RAWCONTENT)


class Index:
    """Read-only. A build replaces the whole file, so what is open never changes."""

    def __init__(self, path: Path) -> None:
        if not is_index(path):
            raise Marc2LaError(f"{path}: {'not an index of authorities' if path.exists() else 'no such file'}")
        self.path = path
        self._lock = threading.Lock()
        with disk_errors(path):
            address = f"{path.absolute().as_uri()}?mode=ro&immutable=1"
            self._database = sqlite3.connect(address, uri=True, check_same_thread=False)
        [(found,)] = self._rows("PRAGMA user_version")
        self.format: int = found
        if not 1 <= found <= FORMAT:
            raise Marc2LaError(f"{path}: the index has format {found}, and this marc2la reads {FORMAT}; upgrade it")
        self.dictionary: bytes
        self.count: int
        self.fingerprint: str  # the same for two indexes with the same authorities
        [(self.dictionary, self.count, self.fingerprint)] = self._rows("SELECT * FROM about")
        self._unpacker = zstandard.ZstdDecompressor(packing_dictionary(self.dictionary))
        self._unpacked = lru_cache(maxsize=64)(self._unpack)  # one match finds a record under several keys

    def __reduce__(self) -> tuple[type["Index"], tuple[Path]]:
        return Index, (self.path,)

    def __iter__(self) -> Iterator[Authority]:
        last = 0
        while rows := self._rows("SELECT id, data FROM authorities WHERE id > ? ORDER BY id LIMIT 1000", last):
            yield from (self._unpacked(data) for _, data in rows)
            last = rows[-1][0]

    def close(self) -> None:
        self._database.close()

    def sources(self) -> list[SourceFile]:
        return [SourceFile(*row) for row in self._rows("SELECT * FROM sources ORDER BY rowid")]

    def lookup(self, key: str) -> list[Authority]:
        rows = self._rows(_FIND, key_hash(key), MOST_NEAR + 1 if key[:1] == NEAR else -1)
        return [self._unpacked(data) for (data,) in rows] if rows else rows

    def _rows(self, query: str, *values: int) -> list[Any]:
        try:
            return self._database.execute(query, values).fetchall()
        except sqlite3.DatabaseError as error:
            raise self._damaged(error) from None

    def _unpack(self, data: bytes) -> Authority:
        try:
            with self._lock:
                return Authority.from_json(self._unpacker.decompress(data))
        except (zstandard.ZstdError, ValueError, TypeError) as error:
            raise self._damaged(error) from None

    def _damaged(self, error: Exception) -> Marc2LaError:
        return Marc2LaError(f"{self.path}: the index is damaged ({error}); copy it again, or remove it and build anew")
