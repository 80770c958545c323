"""The authorities and decisions in a register, and which of them each claim has asked for."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence

from marc2la.identity.authorities import Authority, Index
from marc2la.identity.authorities.authority import MOST_NEAR, NEAR
from marc2la.identity.authorities.index import key_hash
from marc2la.identity.identify.decisions import Decision

_FIND = "SELECT json FROM authority_key JOIN authority ON id = authority WHERE key = ? AND is_copy <= ? LIMIT ?"


def watch_hash(key: str) -> int:
    """Of four bytes, since a collision only has a claim made again."""
    return key_hash(key) >> 32


class Sources:
    def __init__(self, database: sqlite3.Connection, *, is_kept: bool) -> None:
        self.asked: set[str] = set()  # the keys that the claim in hand depends on
        self.indexes: Sequence[Index] = ()
        self.uses_copies = False
        self._sql = database.execute
        self._many = database.executemany
        self._is_kept = is_kept
        self._has_authorities = bool(self._sql("SELECT 1 FROM authority LIMIT 1").fetchone())
        self._has_decisions = bool(self._sql("SELECT 1 FROM decision LIMIT 1").fetchone())

    @property
    def is_worth_asking(self) -> bool:
        """A register that is kept must know what each heading would find, should it come one day."""
        return self._is_kept or self._has_authorities or bool(self.indexes)

    def authorities(self, key: str) -> list[Authority]:
        self.asked.add(key)
        found = [one for index in self.indexes for one in index.lookup(key)]
        for one in () if self._is_kept else found:
            self._sql("INSERT OR IGNORE INTO authority VALUES (NULL, ?, 1, ?)", (one.key, one.to_json()))
        if self._has_authorities:
            rows = self._sql(_FIND, (key_hash(key), self.uses_copies, MOST_NEAR + 1 if key[:1] == NEAR else -1))
            found += [Authority.from_json(json) for (json,) in rows]
        return found

    def decisions(self, handle: str) -> list[Decision]:
        """Those that name a heading, on either side."""
        self.asked.add(handle)
        if not self._has_decisions:
            return []
        query = "SELECT * FROM decision WHERE heading = ?1 UNION SELECT * FROM decision WHERE other = ?1 ORDER BY 1, 3"
        return [Decision(*row) for row in self._sql(query, (handle,))]

    def put_authority(self, authority: Authority, *, is_copy: bool = False, force: bool = False) -> bool:
        """Whether it now stands. Of two versions the later does, in whatever order they come."""
        json = authority.to_json()
        row = self._sql("SELECT id, json FROM authority WHERE name = ? AND is_copy = ?", (authority.key, is_copy))
        if stored := row.fetchone():
            earlier = Authority.from_json(stored[1])
            if stored[1] == json:
                return True
            if not force and _age(authority, self._is_kept) < _age(earlier, self._is_kept):
                return False
            self._remove(stored[0], earlier, is_copy)
        number = self._sql("INSERT INTO authority VALUES (NULL, ?, ?, ?)", (authority.key, is_copy, json)).lastrowid
        keys = list(map(key_hash, authority.lookup_keys()))
        self._many("INSERT OR IGNORE INTO authority_key VALUES (?, ?)", [(key, number) for key in keys])
        self._changed(keys, is_copy)
        self._has_authorities = True
        return True

    def remove_authorities_but(self, table: str) -> None:
        """`table` holds the names of those that stay."""
        self._sql(f"CREATE TEMP TABLE gone AS SELECT id, is_copy, json FROM authority WHERE name NOT IN {table}")
        for number, is_copy, json in self._sql("SELECT * FROM gone"):
            self._remove(number, Authority.from_json(json), is_copy)

    def all_authorities(self) -> Iterator[tuple[bool, bytes]]:
        yield from self._sql("SELECT is_copy, json FROM authority ORDER BY name, is_copy")

    def replace_decisions(self, decisions: Iterable[Decision]) -> int:
        """Returns how many of the earlier ones are withdrawn."""
        self._sql("CREATE TEMP TABLE earlier AS SELECT * FROM decision")
        self._sql("DELETE FROM decision")
        self._many("REPLACE INTO decision VALUES (?, ?, ?, ?, ?)", decisions)
        for one, other in (("decision", "earlier"), ("earlier", "decision")):
            for row in self._sql(f"SELECT * FROM {one} EXCEPT SELECT * FROM {other}").fetchall():
                self._changed([key_hash(row[0]), key_hash(row[2])], False)
        self._has_decisions = True
        query = "SELECT count(*) FROM (SELECT heading, other FROM earlier EXCEPT SELECT heading, other FROM decision)"
        withdrawn: int = self._sql(query).fetchone()[0]
        return withdrawn

    def all_decisions(self) -> list[Decision]:
        return [Decision(*row) for row in self._sql("SELECT * FROM decision")]

    def _remove(self, number: int, authority: Authority, is_copy: bool) -> None:
        keys = list(map(key_hash, authority.lookup_keys()))
        self._many("DELETE FROM authority_key WHERE key = ? AND authority = ?", [(key, number) for key in keys])
        self._sql("DELETE FROM authority WHERE id = ?", (number,))
        self._changed(keys, is_copy)

    def _changed(self, keys: list[int], is_copy: bool) -> None:
        if self._is_kept and is_copy <= self.uses_copies:
            self._many("INSERT OR IGNORE INTO unclaimed SELECT mention FROM watch WHERE key = ? >> 32", zip(keys))


def _age(authority: Authority, is_kept: bool) -> tuple[str, bool, bytes]:
    """With one 005 or none, a later load wins in a store. Within a run the order of the input must not matter."""
    return (
        (authority.version, False, b"") if is_kept else (authority.version, authority.is_deleted, authority.to_json())
    )
