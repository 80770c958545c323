"""Finding the groups of mentions that keys connect, and deciding each. Groups are independent, so workers share them.

A group is decided by the task that has its first undecided mention. Any other task that meets it passes on.
"""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from marc2la.basics.database import among
from marc2la.identity.authorities.index import key_hash
from marc2la.identity.identify.clustering.assignments import Assignment, Redirect, assign
from marc2la.identity.identify.clustering.clusters import Member
from marc2la.identity.identify.register.reader import Reader
from marc2la.identity.identify.register.tables import Tables

MOST_HEADINGS_OF_AN_IDENTIFIER = 30
_MOST_OF_ONE_SOURCE = 10  # records with one key of an edition

_MEMBERS = "SELECT id, digest, uses, entity, label, grounds, row FROM mention"
_HOLDERS = (
    "SELECT mention, EXISTS (SELECT 1 FROM undecided WHERE is_work = ?2 AND id = mention) FROM clue WHERE key = ?1"
)


@dataclass
class Decided:
    changed: list[tuple[int, str | None, str | None, bytes | None]] = field(default_factory=list)
    redirects: list[Redirect] = field(default_factory=list)


class _Stored(NamedTuple):
    row_id: int
    member: Member
    assignment: Assignment


class _Groups:
    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self.crowded = {key for (key,) in reader.sql("SELECT key FROM crowded")}
        self.met: set[int] = set()  # the mentions of groups that this task has decided or passed on

    def stored(self, row: tuple[Any, ...]) -> _Stored:
        row_id, digest, uses, entity, label, grounds, packed = row
        member = Member(digest.hex(), self._reader.candidate_in(packed), uses)
        return _Stored(row_id, member, Assignment(entity, label, grounds))

    def beginning_with(self, first: _Stored) -> list[_Stored] | None:
        """All the mentions that keys lead to from this one, or None if the group is another's to decide."""
        group, row_ids, keys = [first], {first.row_id}, set[str]()
        is_work = first.member.candidate.is_work
        try:
            for known in group:
                new_keys = known.member.candidate.all_keys() - keys
                keys |= new_keys
                for key in set(map(key_hash, new_keys)) - self.crowded:
                    others = []
                    for other, is_undecided in self._reader.sql(_HOLDERS, (key, is_work)):
                        if other in self.met or (is_undecided and other < first.row_id):
                            return None
                        if other not in row_ids:
                            others.append(other)
                    row_ids.update(others)
                    for other in others:
                        group.append(self.stored(self._reader.sql(f"{_MEMBERS} WHERE id = ?", (other,)).fetchone()))
            return group
        finally:
            self.met |= row_ids


def decide_batch(reader: Reader, row_ids: list[int]) -> Decided:
    groups, decided = _Groups(reader), Decided()
    for row in reader.sql(f"{_MEMBERS} WHERE id IN {among(row_ids)} ORDER BY id", row_ids).fetchall():
        if row[0] in groups.met or not (group := groups.beginning_with(groups.stored(row))):
            continue
        assignments, redirects = assign([one.member for one in group], lambda key: key_hash(key) in groups.crowded)
        decided.redirects += redirects
        pairs = zip(group, assignments, strict=True)
        decided.changed += [(one.row_id, *assignment) for one, assignment in pairs if assignment != one.assignment]
    return decided


def decide_all(tables: Tables, *, with_works: bool) -> None:
    sql = tables.sql
    _follow_keys(tables)
    sql("CREATE TEMP TABLE IF NOT EXISTS decided (id INTEGER PRIMARY KEY, entity TEXT, label TEXT, grounds BLOB)")
    for decided in tables.run(decide_batch, tables.queued("undecided", with_works=with_works)):
        tables.many("INSERT INTO decided VALUES (?, ?, ?, ?)", decided.changed)
        tables.many("INSERT OR IGNORE INTO new_redirect VALUES (?, ?)", decided.redirects)
    sql("DELETE FROM undecided WHERE is_work <= ?", (with_works,))
    both = "FROM decided AS new CROSS JOIN mention AS old USING (id)"
    moved = f"{both} WHERE old.entity IS NOT NULL AND old.entity IS NOT new.entity"
    sql("INSERT OR IGNORE INTO stale_entity SELECT entity FROM decided WHERE entity IS NOT NULL ORDER BY 1")
    sql(f"INSERT OR IGNORE INTO stale_entity SELECT old.entity {moved}")
    sql(f"INSERT INTO successor SELECT old.entity, id, NULL {moved}")
    tables.enqueue("unprepared", f"is_work AND id IN (SELECT source FROM refers WHERE target IN (SELECT id {moved}))")
    is_shown_otherwise = "(old.entity, old.label) IS NOT (new.entity, new.label)"
    sql(f"INSERT OR IGNORE INTO stale_mention SELECT id {both} WHERE {is_shown_otherwise}")
    sql("INSERT OR IGNORE INTO stale_record SELECT record FROM decided CROSS JOIN edition ON mention = decided.id")
    tables.update_from("decided", "entity, label, grounds")
    tables.clear("decided")


def _follow_keys(tables: Tables) -> None:
    """Whatever has lost a neighbour is decided again, and so is all that has an identifier whose standing changed."""
    sql, reader = tables.sql, Reader(tables.database)
    has_many = f"EXISTS (SELECT 1 FROM clue WHERE key = own.key LIMIT 1 OFFSET {MOST_HEADINGS_OF_AN_IDENTIFIER})"
    identifiers = "(SELECT DISTINCT key FROM touched WHERE is_identifier) AS own"
    before = {key for (key,) in sql("SELECT key FROM crowded WHERE key IN (SELECT key FROM touched)")}
    busy = sql(f"SELECT key FROM {identifiers} WHERE {has_many}").fetchall()
    after = {key for (key,) in busy if _is_crowded(reader, key)}
    tables.many("DELETE FROM crowded WHERE key = ?", zip(before - after))
    followed = "SELECT key FROM touched WHERE key NOT IN crowded"
    tables.enqueue("undecided", f"id IN (SELECT mention FROM clue WHERE key IN ({followed}))")
    watchers = "SELECT mention FROM watch WHERE key IN (SELECT key FROM touched WHERE is_identifier)"
    tables.enqueue("unprepared", f"is_work AND id IN ({watchers})")
    tables.many("INSERT INTO crowded VALUES (?)", zip(sorted(after - before)))
    tables.clear("touched")


def _is_crowded(reader: Reader, key: int) -> bool:
    """Many libraries may hold one edition, but one library does not have many records of it."""
    names, sources = set(), Counter[str]()
    for (packed,) in reader.sql("SELECT row FROM clue JOIN mention ON id = mention WHERE key = ?", (key,)):
        candidate = reader.candidate_in(packed)
        if candidate.edition:
            sources[candidate.edition.source] += 1
        else:
            names.add(candidate.text_key)
        if len(names) > MOST_HEADINGS_OF_AN_IDENTIFIER or max(sources.values(), default=0) > _MOST_OF_ONE_SOURCE:
            return True
    return False
