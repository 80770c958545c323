"""What a register leaves to the librarian: the doubtful pairs, the conflicts, and the IRIs that moved."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import combinations, groupby
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from marc2la.basics.database import among
from marc2la.basics.tables import spreadsheet_safe
from marc2la.basics.workers import batched
from marc2la.identity.authorities.index import key_hash
from marc2la.identity.identify.candidates.candidate import Candidate, review_kind
from marc2la.identity.identify.clustering.assignments import Grounds
from marc2la.identity.identify.decisions import COLUMNS, heading_key
from marc2la.identity.identify.register import Register
from marc2la.identity.identify.register.reader import Reader, is_entity
from marc2la.identity.identify.review.likeness import likeness, likeness_key

_LARGEST_GROUP = 25  # among more namesakes than this, a likeness says nothing
_MOST_MENTIONS_OF_A_GROUP = 1000
_MENTIONS_IN_A_TASK, _GROUPS_IN_A_TASK = 5000, 500


class Conflict(NamedTuple):
    origin: int | None
    reason: str


class _Pair(NamedTuple):
    kind: str
    heading: str
    other: str
    evidence: str
    uses: int


@dataclass
class _Findings:
    pairs: list[_Pair] = field(default_factory=list)
    likeness_keys: list[tuple[str, int]] = field(default_factory=list)
    conflicts: list[Conflict] = field(default_factory=list)


class Review:
    def __init__(self, register: Register) -> None:
        self._tables, self._reader = register.tables, register.reader()
        self._sql = register.tables.sql
        self._sql(f"CREATE TEMP TABLE doubt ({', '.join(_Pair._fields)})")
        self._sql("CREATE TEMP TABLE alike (key TEXT, mention INTEGER)")

    def conflicts(self) -> Iterator[Conflict]:
        """Going through all mentions, this also gathers the doubtful pairs."""
        tables, insert = self._tables, f"INSERT INTO doubt VALUES {among(_Pair._fields)}"
        (last,) = self._sql("SELECT coalesce(max(id), 0) FROM mention").fetchone()
        task = partial(_read_mentions, with_likenesses=self._reader.settings.switches["decisions"])
        for findings in tables.run(task, range(0, last + 1, _MENTIONS_IN_A_TASK)):
            tables.many(insert, findings.pairs)
            tables.many("INSERT INTO alike VALUES (?, ?)", findings.likeness_keys)
            yield from findings.conflicts
        query = "SELECT group_concat(mention) FROM alike GROUP BY key HAVING count(*) BETWEEN 2 AND ?"
        groups = (list(map(int, row_ids.split(","))) for (row_ids,) in self._sql(query, (_MOST_MENTIONS_OF_A_GROUP,)))
        for pairs in tables.run(_compare_groups, batched(groups, _GROUPS_IN_A_TASK)):
            tables.many(insert, pairs)

    def write(self, path: Path) -> int:
        """Returns the number of rows. A pair that is in doubt from both ends is one row."""
        self._sql("CREATE INDEX temp.doubt_pair ON doubt (kind, heading, other)")
        query = (
            "SELECT kind, heading, '', other, min(evidence), sum(uses) FROM doubt AS one WHERE heading < other OR NOT"
            " EXISTS (SELECT 1 FROM doubt WHERE (kind, heading, other) = (one.kind, one.other, one.heading))"
            " GROUP BY kind, heading, other"
            " ORDER BY 6 DESC, kind, heading, other"
        )
        count = 0
        with path.open("w", encoding="utf-8-sig", newline="") as file:  # Excel needs the byte-order mark
            table = csv.writer(file)
            table.writerow([*COLUMNS, "evidence", "uses"])
            for *cells, uses in self._sql(query):
                table.writerow([*map(spreadsheet_safe, cells), uses])
                count += 1
        return count

    def redirects(self) -> Iterator[tuple[str, list[str]]]:
        has_a_document = f"EXISTS (SELECT 1 FROM mention WHERE {is_entity('path')})"
        query = f"SELECT path, target FROM redirect WHERE NOT {has_a_document} ORDER BY 1, 2"
        for path, rows in groupby(self._sql(query), itemgetter(0)):
            yield path, [target for _, target in rows]

    def has_heading(self, key: str) -> bool:
        """Whether a decision's heading is in the catalogue."""
        rows = self._sql("SELECT row FROM clue JOIN mention ON id = mention WHERE key = ?", (key_hash(key),))
        return any(self._reader.candidate_in(packed).heading_key == key for (packed,) in rows)


def _read_mentions(reader: Reader, start: int, *, with_likenesses: bool) -> _Findings:
    findings = _Findings()
    query = (
        "SELECT id, uses, grounds, origin, row FROM mention WHERE id >= ? AND id < ?"
        " AND (grounds IS NOT NULL OR substr(entity, 1, 4) NOT IN ('conc', 'grou', 'even'))"
    )
    for row_id, uses, grounds_json, origin, packed in reader.sql(query, (start, start + _MENTIONS_IN_A_TASK)):
        if not (candidate := reader.row_in(packed).candidate):
            continue
        grounds = Grounds.decode(grounds_json)
        for other, reason in grounds.doubts:
            findings.pairs += _unless_decided(candidate, other, reason, uses)
        if with_likenesses and (key := likeness_key(candidate)):
            findings.likeness_keys.append((key, row_id))
        findings.conflicts += [Conflict(origin, f"'{candidate.heading}': {fault}") for fault in grounds.faults]
    return findings


def _compare_groups(reader: Reader, groups: list[list[int]]) -> list[_Pair]:
    return [pair for row_ids in groups for pair in _compare(reader, row_ids)]


def _compare(reader: Reader, row_ids: list[int]) -> Iterator[_Pair]:
    """Each entity by its most used heading."""
    query = f"SELECT coalesce(entity, hex(digest)), uses, row FROM mention WHERE id IN {among(row_ids)}"
    entities: dict[str, tuple[bytes, int]] = {}
    for entity, uses, packed in reader.sql(f"{query} ORDER BY uses DESC, digest", row_ids):
        first, total = entities.get(entity, (packed, 0))
        entities[entity] = first, total + uses
    if not 1 < len(entities) <= _LARGEST_GROUP:
        return
    alike = [(reader.candidate_in(packed), uses) for packed, uses in entities.values()]
    alike.sort(key=lambda pair: (len(pair[0].heading), pair[0].heading))
    for (short, short_uses), (long, long_uses) in combinations(alike, 2):
        if evidence := likeness(short, long):
            yield from _unless_decided(short, long.heading, evidence, short_uses + long_uses)


def _unless_decided(candidate: Candidate, other: str, evidence: str, uses: int) -> list[_Pair]:
    kind = review_kind(candidate.kind)
    decided = {side for decision in candidate.decisions for side in (decision.heading, decision.other)}
    if other in decided or heading_key(kind, other) in {*decided, candidate.heading_key}:
        return []
    return [_Pair(kind, candidate.heading, other, evidence, uses)]
