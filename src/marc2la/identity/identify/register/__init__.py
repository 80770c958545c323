"""The register: mentions on disk, decided again only where something that they depend on has changed.

A conversion adds all its mentions to an empty one, and a later load adds a night's to the store's. The result depends
only on what the register holds, so the two agree.
"""

import sqlite3
from collections.abc import Iterable

from marc2la.basics.workers import Workers
from marc2la.identity.identify.clustering.assignments import Grounds
from marc2la.identity.identify.register.deciding import decide_all
from marc2la.identity.identify.register.listings import Listings
from marc2la.identity.identify.register.preparing import Preparing
from marc2la.identity.identify.register.reader import Reader
from marc2la.identity.identify.register.removing import remove_unused
from marc2la.identity.identify.register.tables import Tables

# Raise it when candidates are made or clustered otherwise: each store then decides all its mentions at its next load.
RULES_VERSION = "2"


class Register:
    def __init__(self, database: sqlite3.Connection, workers: Workers | None = None) -> None:
        """With workers, it commits as it goes, since they read its file. Without, the transaction is the caller's."""
        self.tables = Tables(database, workers)
        self.listings = Listings(self.tables)
        self._preparing = Preparing(self.tables)

    def reader(self) -> Reader:
        return Reader(self.tables.database)

    def has(self, digest: bytes) -> bool:
        return bool(self.tables.sql("SELECT 1 FROM mention WHERE digest = ?", (digest,)).fetchall())

    def use(self, changes: Iterable[tuple[bytes, int]]) -> None:
        """Each a mention's digest, and how many more records make it. Raises KeyError for one that is not here."""
        sql = self.tables.sql
        for digest, change in changes:
            update = "UPDATE mention SET uses = uses + ? WHERE digest = ? RETURNING id, uses, grounds"
            if not (rows := sql(update, (change, digest)).fetchall()):
                raise KeyError(digest.hex())
            [(row_id, uses, grounds)] = rows
            if not uses:
                sql("INSERT OR IGNORE INTO maybe_unused VALUES (?)", (row_id,))
            if Grounds.decode(grounds).is_counted:
                self.tables.enqueue("undecided", "id = ?", row_id)

    def assign_entities(self) -> None:
        """Works come last, since a work is known by the entity that its creator is."""
        self.listings.follow_changes()
        remove_unused(self.tables)
        for with_works in (False, True):
            self._preparing.prepare_all(with_works=with_works)
            remove_unused(self.tables)
            decide_all(self.tables, with_works=with_works)

    def renew_if_outdated(self) -> None:
        """Queues all the mentions that an earlier release decided by other rules."""
        sql = self.tables.sql
        if sql("SELECT version FROM derived WHERE name = 'candidates'").fetchall() != [(RULES_VERSION,)]:
            self.tables.enqueue("unprepared", "true")
            self.tables.enqueue("undecided", "id IN (SELECT mention FROM clue)")
            sql("REPLACE INTO derived VALUES ('candidates', ?)", (RULES_VERSION,))

    def successors(self, path: str) -> list[str]:
        """What has become of an entity that is no more."""
        for query in (
            "SELECT target FROM new_redirect WHERE path = ?",
            "SELECT entity FROM successor JOIN mention ON id = mention WHERE path = ? AND entity IS NOT NULL",
            "SELECT entity FROM successor JOIN clue USING (key) JOIN mention ON id = clue.mention"
            " WHERE path = ?1 AND substr(entity, 1, 4) = substr(?1, 1, 4) LIMIT 1000",
        ):
            if found := sorted({target for (target,) in self.tables.sql(query, (path,))}):
                return found
        return []
