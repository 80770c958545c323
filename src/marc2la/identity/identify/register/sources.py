"""The authorities and decisions in a register, and the indexes that it names."""

import sqlite3
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, TypeVar

import msgspec

from marc2la.identity.authorities import Authority, Index, is_index
from marc2la.identity.authorities.authority import MOST_NEAR, NEAR
from marc2la.identity.authorities.index import key_hash
from marc2la.identity.identify.decisions import Decision

_T = TypeVar("_T")

DECISIONS = "SELECT heading, is_same, other, is_identifier, other_text FROM decision"

_FIND = "SELECT json FROM authority_key JOIN authority ON id = authority WHERE key = ? AND is_copy <= ? LIMIT ?"
_REMEMBERED_LOOKUPS = 256


class NamedIndex(NamedTuple):
    path: str
    fingerprint: str


class AuthorityRow(NamedTuple):
    name: str
    json: bytes
    keys: list[str]

    @classmethod
    def of(cls, authority: Authority) -> "AuthorityRow":
        return cls(authority.key, authority.to_json(), authority.lookup_keys())

    def insert(self, database: sqlite3.Connection, *, is_copy: bool) -> None:
        """One that is there already stays."""
        added = database.execute(
            "INSERT OR IGNORE INTO authority VALUES (NULL, ?, ?, ?)", (self.name, is_copy, self.json)
        )
        if added.rowcount:
            keys = [(key_hash(key), added.lastrowid) for key in self.keys]
            database.executemany("INSERT OR IGNORE INTO authority_key VALUES (?, ?)", keys)


def stored_setting(database: sqlite3.Connection, name: str, type_: type[_T]) -> _T | None:
    rows = database.execute("SELECT json FROM setting WHERE name = ?", (name,)).fetchall()
    return msgspec.json.decode(rows[0][0], type=type_) if rows else None


def store_setting(database: sqlite3.Connection, name: str, value: object) -> None:
    database.execute("REPLACE INTO setting VALUES (?, ?)", (name, msgspec.json.encode(value)))


class Sources:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._sql = database.execute
        self.named_indexes = stored_setting(database, "indexes", list[NamedIndex]) or []
        self._indexes = [Index(Path(one.path)) for one in self.named_indexes if is_index(Path(one.path))]
        self.uses_copies = len(self._indexes) < len(self.named_indexes)
        self.found_in_indexes: dict[str, Authority] = {}
        any_authority = "SELECT 1 FROM authority WHERE is_copy <= ? LIMIT 1"
        self._has_authorities = bool(self._sql(any_authority, (self.uses_copies,)).fetchall())
        self._has_decisions = bool(self._sql("SELECT 1 FROM decision LIMIT 1").fetchall())
        self._remembered = lru_cache(_REMEMBERED_LOOKUPS)(self._look_up)

    def authorities(self, key: str) -> tuple[Authority, ...]:
        return self._remembered(key) if self._has_authorities or self._indexes else ()

    def _look_up(self, key: str) -> tuple[Authority, ...]:
        found = [one for index in self._indexes for one in index.lookup(key)]
        for one in found:
            self.found_in_indexes.setdefault(one.key, one)
        if self._has_authorities:
            rows = self._sql(_FIND, (key_hash(key), self.uses_copies, MOST_NEAR + 1 if key[:1] == NEAR else -1))
            found += [Authority.from_json(json) for (json,) in rows]
        return tuple(found)

    def decisions(self, heading_key: str) -> list[Decision]:
        """Those that name a heading, on either side."""
        if not self._has_decisions:
            return []
        query = f"{DECISIONS} WHERE heading = ?1 UNION {DECISIONS} WHERE other = ?1 ORDER BY 1, 3, 2"
        return msgspec.convert(self._sql(query, (heading_key,)).fetchall(), list[Decision], strict=False)

    def all_authorities(self) -> Iterator[tuple[Authority, bool]]:
        """Each with whether it is a copy from an index."""
        for json, is_copy in self._sql("SELECT json, is_copy FROM authority ORDER BY name, is_copy"):
            yield Authority.from_json(json), bool(is_copy)

    def all_decisions(self) -> list[Decision]:
        return msgspec.convert(self._sql(DECISIONS).fetchall(), list[Decision], strict=False)
