"""Finding the mentions that keys connect, and deciding each such group."""

from collections.abc import Iterator
from typing import Any

from marc2la.identity.authorities.index import key_hash
from marc2la.identity.identify.claims import Claim
from marc2la.identity.identify.clusters import Member
from marc2la.identity.identify.register.tables import Tables, among
from marc2la.identity.identify.verdicts import Outcome, decide

MOST_HEADINGS_OF_A_NUMBER = 30

_MEMBER = "SELECT id, digest, uses, entity, label, verdict, json, claim FROM mention"


class Deciding:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._crowded = {key for (key,) in tables.sql("SELECT key FROM crowded")}

    def follow_keys(self) -> None:
        """Whatever has lost a neighbour is decided again, and so is all that has a number whose standing changed."""
        for key, is_number in self._tables.sql("SELECT key, is_number FROM touched"):
            was_crowded, is_crowded = key in self._crowded, bool(is_number) and self._is_crowded(key)
            if is_crowded != was_crowded:
                self._crowded ^= {key}
                self._tables.sql(
                    "INSERT INTO crowded VALUES (?)" if is_crowded else "DELETE FROM crowded WHERE key = ?", (key,)
                )
            if self._tables.is_kept and not (is_crowded and was_crowded):
                self._tables.sql("INSERT OR IGNORE INTO undecided SELECT mention FROM clue WHERE key = ?", (key,))
        self._tables.sql("DELETE FROM touched")

    def _is_crowded(self, key: int) -> bool:
        count = "SELECT count(*) FROM (SELECT 1 FROM clue WHERE key = ? LIMIT ?)"
        if self._tables.sql(count, (key, MOST_HEADINGS_OF_A_NUMBER + 1)).fetchone()[0] <= MOST_HEADINGS_OF_A_NUMBER:
            return False
        names = set()
        for row in self._tables.sql("SELECT json, claim FROM clue JOIN mention ON id = mention WHERE key = ?", (key,)):
            claim = self._tables.claim_in(*row)
            names.add(claim.name or claim.text)
            if len(names) > MOST_HEADINGS_OF_A_NUMBER:
                return True
        return False

    def decide(self, *, takes_works: bool) -> None:
        """A work that is met before its claim has been renewed is decided again with the works."""
        for numbers in self._tables.drained("undecided"):
            done: set[int] = set()
            rows = self._tables.sql(f"{_MEMBER} WHERE id IN {among(numbers)}", numbers).fetchall()
            updates: list[tuple[Any, ...]] = []
            for row in rows:
                if row[0] in done:
                    continue
                claim = self._tables.claim_in(*row[6:])
                if claim.class_ == "LinguisticObject" and not takes_works:
                    self._tables.sql("INSERT OR IGNORE INTO waiting_work VALUES (?)", (row[0],))
                    continue
                neighbours = self._neighbours(row, claim)
                done.update(one[0] for one, _ in neighbours)
                updates += self._outcomes(neighbours)
            self._tables.many("UPDATE mention SET (entity, label, verdict) = (?, ?, ?) WHERE id = ?", updates)
            self._tables.many("DELETE FROM undecided WHERE id = ?", [(number,) for number in done.difference(numbers)])
        self._tables.sql("INSERT INTO undecided SELECT id FROM waiting_work")
        self._tables.sql("DELETE FROM waiting_work")

    def _neighbours(self, row: tuple[Any, ...], claim: Claim) -> list[tuple[tuple[Any, ...], Claim]]:
        """All the mentions that keys lead to from this one."""
        found, seen, keys = [(row, claim)], {row[0]}, set[str]()
        for _, known in found:
            for key in known.all_keys() - keys:
                keys.add(key)
                if (hashed := key_hash(key)) in self._crowded:
                    continue
                others = [
                    n for (n,) in self._tables.sql("SELECT mention FROM clue WHERE key = ?", (hashed,)) if n not in seen
                ]
                seen.update(others)
                for other in others:
                    row = self._tables.sql(f"{_MEMBER} WHERE id = ?", (other,)).fetchone()
                    found.append((row, self._tables.claim_in(*row[6:])))
        return found

    def _outcomes(self, neighbours: list[tuple[tuple[Any, ...], Claim]]) -> Iterator[tuple[Any, ...]]:
        members = [Member(row[1].hex(), claim, row[2]) for row, claim in neighbours]
        outcomes, leads = decide(members, lambda key: key_hash(key) in self._crowded)
        moved = [(path, target) for path, targets in leads.items() if path not in targets for target in targets]
        if moved:
            self._tables.many("INSERT OR IGNORE INTO leads VALUES (?, ?)", moved)
        for (row, _), outcome in zip(neighbours, outcomes, strict=True):
            earlier = Outcome(*row[3:6])
            if outcome != earlier:
                yield (*outcome, row[0])
                if self._tables.is_kept:
                    self._note_change(row[0], earlier, outcome)

    def _note_change(self, number: int, earlier: Outcome, outcome: Outcome) -> None:
        paths = [(path,) for path in {earlier.entity, outcome.entity} if path]
        self._tables.many("INSERT OR IGNORE INTO stale_entity VALUES (?)", paths)
        if earlier[:2] != outcome[:2]:
            self._tables.sql("INSERT OR IGNORE INTO stale_mention VALUES (?)", (number,))
        if earlier.entity and earlier.entity != outcome.entity:
            self._tables.sql("INSERT INTO successor VALUES (?, ?, NULL)", (earlier.entity, number))
            self._tables.sql(
                "INSERT OR IGNORE INTO unclaimed_work SELECT source FROM refers WHERE target = ?", (number,)
            )
