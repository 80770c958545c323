"""The register's tables and queues, as its steps share them."""

import sqlite3
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from marc2la.basics.mention import OPEN_KINDS, Mentioned
from marc2la.identity.identify.claims import Claim
from marc2la.identity.identify.keys import text_path
from marc2la.identity.identify.packing import Packing

NewMention = tuple[str, bytes, int, bytes | None]  # digest, JSON, uses and origin

_BATCH = 500
_OPEN = tuple(f'{kind}"'.encode() for kind in OPEN_KINDS)
_QUEUES = (
    "unclaimed (id INTEGER PRIMARY KEY)",
    "unclaimed_work (id INTEGER PRIMARY KEY)",
    "undecided (id INTEGER PRIMARY KEY)",
    "waiting_work (id INTEGER PRIMARY KEY)",
    "maybe_unused (id INTEGER PRIMARY KEY)",
    "touched (key INTEGER PRIMARY KEY, is_number INTEGER)",
    # What a store must follow up:
    "stale_entity (path TEXT PRIMARY KEY) WITHOUT ROWID",
    "stale_mention (id INTEGER PRIMARY KEY)",
    "stale_record (id INTEGER PRIMARY KEY)",
    "leads (path TEXT, target TEXT, PRIMARY KEY (path, target)) WITHOUT ROWID",
    "successor (path TEXT, mention INTEGER, key INTEGER, UNIQUE (path, mention, key))",
)


class Tables:
    def __init__(self, database: sqlite3.Connection, is_kept: bool, packing: Packing) -> None:
        self.sql = database.execute
        self.many = database.executemany
        self.is_kept, self.pack, self.unpack = is_kept, packing.pack_mention, packing.unpack_mention
        statements = Path(__file__).with_name("schema.sql").read_text().split(";\n")
        for statement in (*statements, *(f"CREATE TEMP TABLE {queue}" for queue in _QUEUES)):
            self.sql(statement)
        by_entity = "substr(entity, -8)" if is_kept else "entity"  # the one is smaller, and the other gives an order
        self.sql(f"CREATE INDEX IF NOT EXISTS mention_of ON mention ({by_entity}) WHERE entity IS NOT NULL")

    def add(self, mentions: Iterable[NewMention]) -> None:
        """One that is there already stays as it is."""
        (last,) = self.sql("SELECT coalesce(max(id), 0) FROM mention").fetchone()
        insert = "INSERT OR IGNORE INTO mention (digest, uses, entity, origin, json, claim) VALUES (?, ?, ?, ?, ?, ?)"
        remaining = (one for one in mentions if not last or self.number_of(one[0]) is None)
        while batch := list(islice(remaining, _BATCH)):
            rows = [
                (bytes.fromhex(name), uses, _fixed_path(json), at, *self.pack(json, None))
                for name, json, uses, at in batch
            ]
            self.many(insert, rows)
        new = "SELECT id FROM mention WHERE id > ?"
        self.sql(f"INSERT INTO unclaimed {new} AND (entity IS NULL OR ?)", (last, self.is_kept))
        if self.is_kept:
            self.sql(f"INSERT OR IGNORE INTO maybe_unused {new} AND NOT uses", (last,))

    def number_of(self, name: str) -> int | None:
        row = self.sql("SELECT id FROM mention WHERE digest = ?", (bytes.fromhex(name),)).fetchone()
        return int(row[0]) if row else None

    def claim_in(self, json: bytes, claim: bytes | None) -> Claim:
        return Claim.from_json(self.unpack(json, claim)[1])

    def drained(self, queue: str) -> Iterator[list[int]]:
        """In batches, until nothing more joins it."""
        while numbers := [number for (number,) in self.sql(f"SELECT id FROM {queue} LIMIT {_BATCH}")]:
            self.sql(f"DELETE FROM {queue} WHERE id <= ?", (numbers[-1],))
            yield numbers


def among(values: list[int]) -> str:
    return f"({','.join('?' * len(values))})"


def _fixed_path(json: bytes) -> str | None:
    is_open = json.startswith(_OPEN, json.index(b",") + 2)
    return None if is_open else text_path(Mentioned.from_json(json).mention)
