"""The register: mentions on disk, decided again only where something that they depend on has changed.

A conversion fills a new one and settles it once. A store keeps one, and settles it after each load. The result depends
only on what is in it, so the two agree.
"""

import sqlite3
from collections.abc import Iterable

from marc2la.identity.identify.packing import PLAIN, Packing
from marc2la.identity.identify.record_links import RecordLinks
from marc2la.identity.identify.register.claiming import Claiming
from marc2la.identity.identify.register.deciding import Deciding
from marc2la.identity.identify.register.tables import Tables
from marc2la.identity.identify.settings import Settings
from marc2la.identity.identify.sources import Sources
from marc2la.identity.identify.verdicts import Verdict


class Register:
    def __init__(
        self,
        database: sqlite3.Connection,
        settings: Settings,
        *,
        is_kept: bool = False,
        packing: Packing = PLAIN,
    ) -> None:
        """One that `is_kept` records what depends on what."""
        self._tables = Tables(database, is_kept, packing)
        self.add, self.number_of = self._tables.add, self._tables.number_of
        self.sources = Sources(database, is_kept=is_kept)
        self.links = RecordLinks(database, is_kept=is_kept, packing=packing)
        self._claiming = Claiming(self._tables, settings, self.sources, self.links)
        self._deciding = Deciding(self._tables)

    def use(self, changes: Iterable[tuple[int, int]]) -> None:
        """Each a mention's number, and how many more records make it."""
        sql = self._tables.sql
        for number, change in changes:
            update = "UPDATE mention SET uses = uses + ? WHERE id = ? RETURNING uses, verdict"
            uses, verdict = sql(update, (change, number)).fetchone()
            if not uses:
                sql("INSERT OR IGNORE INTO maybe_unused VALUES (?)", (number,))
            if verdict and Verdict.from_json(verdict).is_counted:
                sql("INSERT OR IGNORE INTO undecided VALUES (?)", (number,))

    def reconsider_all(self) -> None:
        self._tables.sql("INSERT OR IGNORE INTO unclaimed SELECT id FROM mention")

    def settle(self) -> None:
        """Works come last, since a work is known by the entity that its creator is."""
        self._claiming.remove_unused()
        for queue in ("unclaimed", "unclaimed_work"):
            for numbers in self._tables.drained(queue):
                self._claiming.claim(numbers, takes_works=queue == "unclaimed_work")
            self._claiming.remove_unused()
            self._deciding.follow_keys()
            self._deciding.decide(takes_works=queue == "unclaimed_work")

    def successors(self, path: str) -> list[str]:
        """What has become of an entity that is no more."""
        for query in (
            "SELECT target FROM leads WHERE path = ?",
            "SELECT entity FROM successor JOIN mention ON id = mention WHERE path = ? AND entity IS NOT NULL",
            "SELECT entity FROM successor JOIN clue USING (key) JOIN mention ON id = clue.mention"
            " WHERE path = ?1 AND substr(entity, 1, 4) = substr(?1, 1, 4) LIMIT 1000",
        ):
            if found := sorted({target for (target,) in self._tables.sql(query, (path,))}):
                return found
        return []

    def reached_from(self, json: bytes, numbers: list[int]) -> set[int]:
        """Those of these mentions that a draft refers to, directly or through others of them."""
        query, waiting = "SELECT lower(hex(digest)), entity, json, claim FROM mention WHERE id = ?", {}
        for number in numbers:
            name, path, *packed = self._tables.sql(query, (number,)).fetchone()
            own, claim = self._tables.unpack(*packed)
            waiting[number] = (path if path and not claim else name).encode(), own
        while found := [number for number, (name, _) in waiting.items() if name in json]:
            json = b"".join([waiting.pop(number)[1] for number in found])
        return set(numbers) - waiting.keys()
