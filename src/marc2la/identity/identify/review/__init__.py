"""What a register leaves to the librarian: the doubtful pairs, the conflicts, and the IRIs that moved."""

import csv
from collections.abc import Callable, Iterator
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
from marc2la.identity.identify.candidates.candidate import Candidate, Doubt, review_kind
from marc2la.identity.identify.clustering.assignments import Grounds
from marc2la.identity.identify.decisions import COLUMNS, EVIDENCE_COLUMNS, Decision, heading_key
from marc2la.identity.identify.register import Register
from marc2la.identity.identify.register.reader import Reader, is_entity
from marc2la.identity.identify.review.examples import Example, first_example
from marc2la.identity.identify.review.likeness import forenames_conflict, likeness, likeness_key

_LARGEST_GROUP = 25  # among more namesakes than this, a likeness says nothing
_MOST_MENTIONS_OF_A_GROUP = 1000
_MENTIONS_IN_A_TASK, _GROUPS_IN_A_TASK = 5000, 500
AT_ODDS = "with other decisions it would join what a number or a decision keeps apart"


class Conflict(NamedTuple):
    origin: int | None
    reason: str


class _Pair(NamedTuple):
    kind: str
    heading: str
    other: str
    evidence: str
    uses: int
    other_label: str
    digest: str  # of a mention of each side
    other_digest: str


@dataclass
class _Findings:
    pairs: list[_Pair] = field(default_factory=list)
    likeness_keys: list[tuple[str, int]] = field(default_factory=list)
    conflicts: list[Conflict] = field(default_factory=list)
    unapplied: list[Decision] = field(default_factory=list)


class Review:
    def __init__(self, register: Register, example: Callable[[Reader, bytes], Example] = first_example) -> None:
        """`example` finds a record that uses the mention with a digest."""
        self.unapplied: set[Decision] = set()
        self._example = example
        self._tables, self._reader = register.tables, register.reader()
        self._sql = register.tables.sql
        self._sql(f"CREATE TEMP TABLE doubt ({', '.join(_Pair._fields)})")
        self._sql("CREATE TEMP TABLE alike (key TEXT, mention INTEGER)")

    def conflicts(self) -> Iterator[Conflict]:
        """Going through all mentions, this also gathers the doubtful pairs and the unapplied decisions."""
        tables, insert = self._tables, f"INSERT INTO doubt VALUES {among(_Pair._fields)}"
        (last,) = self._sql("SELECT coalesce(max(id), 0) FROM mention").fetchone()
        task = partial(_read_mentions, with_likenesses=self._reader.settings.switches["decisions"])
        for findings in tables.run(task, range(0, last + 1, _MENTIONS_IN_A_TASK)):
            tables.many(insert, findings.pairs)
            tables.many("INSERT INTO alike VALUES (?, ?)", findings.likeness_keys)
            self.unapplied.update(findings.unapplied)
            yield from findings.conflicts
        query = "SELECT group_concat(mention) FROM alike GROUP BY key HAVING count(*) BETWEEN 2 AND ?"
        groups = (list(map(int, row_ids.split(","))) for (row_ids,) in self._sql(query, (_MOST_MENTIONS_OF_A_GROUP,)))
        for pairs in tables.run(_compare_groups, batched(groups, _GROUPS_IN_A_TASK)):
            tables.many(insert, pairs)

    def write(self, path: Path) -> int:
        """Returns the number of rows. A pair that is in doubt from both ends is one row."""
        self._sql("CREATE INDEX temp.doubt_pair ON doubt (kind, heading, other)")
        query = (
            "SELECT kind, heading, other, min(evidence), sum(uses), max(other_label), min(digest), max(other_digest)"
            " FROM doubt AS one WHERE heading < other OR NOT"
            " EXISTS (SELECT 1 FROM doubt WHERE (kind, heading, other) = (one.kind, one.other, one.heading))"
            " GROUP BY kind, heading, other"
            " ORDER BY 5 DESC, kind, heading, other"
        )
        count = 0
        with path.open("w", encoding="utf-8-sig", newline="") as file:  # Excel needs the byte-order mark
            table = csv.writer(file)
            table.writerow([*COLUMNS, *EVIDENCE_COLUMNS])
            for kind, heading, other, evidence, uses, label, *digests in self._sql(query):
                ours, theirs = (self._example(self._reader, bytes.fromhex(one)) for one in digests)
                cells = kind, heading, "", other, evidence, str(uses), label, *ours, *theirs
                table.writerow(map(spreadsheet_safe, cells))
                count += 1
        return count

    def redirects(self) -> Iterator[tuple[str, list[str]]]:
        has_a_document = f"EXISTS (SELECT 1 FROM mention WHERE {is_entity('path')})"
        query = f"SELECT path, target FROM redirect WHERE NOT {has_a_document} ORDER BY 1, 2"
        for path, rows in groupby(self._sql(query), itemgetter(0)):
            yield path, [target for _, target in rows]

    def has_heading(self, key: str) -> bool:
        """Whether a decision's heading is in the catalogue. Editions meet only in a store, so there is no telling."""
        if key.startswith("edition "):
            return True
        rows = self._sql("SELECT row FROM clue JOIN mention ON id = mention WHERE key = ?", (key_hash(key),))
        return any(self._reader.candidate_in(packed).heading_key == key for (packed,) in rows)


def _read_mentions(reader: Reader, start: int, *, with_likenesses: bool) -> _Findings:
    findings = _Findings()
    query = (
        "SELECT id, digest, uses, grounds, origin, row FROM mention WHERE id >= ? AND id < ?"
        " AND (grounds IS NOT NULL OR substr(entity, 1, 4) NOT IN ('conc', 'even'))"
    )
    for row_id, digest, uses, grounds_json, origin, packed in reader.sql(query, (start, start + _MENTIONS_IN_A_TASK)):
        if not (candidate := reader.row_in(packed).candidate):
            continue
        grounds = Grounds.decode(grounds_json)
        for doubt in grounds.doubts:
            findings.pairs += _worth_asking(candidate, digest.hex(), doubt, uses)
        for one in grounds.unapplied:
            evidence, kind = f"your decision was not applied: {AT_ODDS}", review_kind(candidate.kind)
            other = one.other_text or one.other
            findings.pairs.append(_Pair(kind, candidate.heading, other, evidence, uses, "", digest.hex(), ""))
        findings.unapplied += grounds.unapplied
        if with_likenesses and (key := likeness_key(candidate)):
            findings.likeness_keys.append((key, row_id))
        findings.conflicts += [Conflict(origin, f"'{candidate.heading}': {fault}") for fault in grounds.faults]
    return findings


def _compare_groups(reader: Reader, groups: list[list[int]]) -> list[_Pair]:
    return [pair for row_ids in groups for pair in _compare(reader, row_ids)]


def _compare(reader: Reader, row_ids: list[int]) -> Iterator[_Pair]:
    """Each entity by its most used heading."""
    query = f"SELECT coalesce(entity, hex(digest)), digest, uses, row FROM mention WHERE id IN {among(row_ids)}"
    entities: dict[str, tuple[bytes, bytes, int]] = {}
    for entity, digest, uses, packed in reader.sql(f"{query} ORDER BY uses DESC, digest", row_ids):
        first, first_digest, total = entities.get(entity, (packed, digest, 0))
        entities[entity] = first, first_digest, total + uses
    if not 1 < len(entities) <= _LARGEST_GROUP:
        return
    alike = [(reader.candidate_in(packed), digest.hex(), uses) for packed, digest, uses in entities.values()]
    alike.sort(key=lambda pair: (len(pair[0].heading), pair[0].heading))
    for (short, short_digest, short_uses), (long, long_digest, long_uses) in combinations(alike, 2):
        if evidence := likeness(short, long):
            doubt = Doubt(long.heading, evidence, "", long_digest)
            yield from _worth_asking(short, short_digest, doubt, short_uses + long_uses)


def _worth_asking(candidate: Candidate, digest: str, doubt: Doubt, uses: int) -> list[_Pair]:
    kind, other = review_kind(candidate.kind), doubt.other
    if kind == "person" and not doubt.label and forenames_conflict(candidate.heading, other):
        return []
    decided = {side for decision in candidate.decisions for side in (decision.heading, decision.other)}
    if other in decided or heading_key(kind, other) in {*decided, candidate.heading_key}:
        return []
    return [_Pair(kind, candidate.heading, other, doubt.reason, uses, doubt.label, digest, doubt.digest)]
