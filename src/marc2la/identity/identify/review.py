"""What a settled register leaves to the librarian: the doubtful pairs, the conflicts, and the IRIs that moved."""

import csv
import sqlite3
from collections.abc import Iterator
from itertools import combinations, groupby
from pathlib import Path
from typing import NamedTuple

from marc2la.basics.tables import spreadsheet_safe
from marc2la.basics.text import match_key
from marc2la.identity.authorities.index import key_hash
from marc2la.identity.authorities.names import personal_name
from marc2la.identity.identify.claims import Claim, review_kind
from marc2la.identity.identify.decisions import COLUMNS, handle
from marc2la.identity.identify.packing import Packing
from marc2la.identity.identify.verdicts import Verdict

_LARGEST_GROUP = 25  # among more namesakes than this, a likeness says nothing


class Conflict(NamedTuple):
    origin: bytes | None
    reason: str


class _Alike(NamedTuple):
    entity: str
    uses: int
    claim: Claim


class Review:
    def __init__(self, database: sqlite3.Connection, packing: Packing) -> None:
        self._sql = database.execute
        self._unpack = packing.unpack_mention
        self._sql("CREATE TEMP TABLE doubt (kind, heading, other, evidence, uses)")
        self._sql("CREATE TEMP TABLE alike (key TEXT, mention INTEGER)")

    def conflicts(self, *, with_likenesses: bool) -> Iterator[Conflict]:
        """Going through all mentions, this also gathers the doubts."""
        query = "SELECT id, uses, verdict, origin, json, claim FROM mention"
        query += " WHERE verdict IS NOT NULL OR substr(entity, 1, 4) NOT IN ('conc', 'grou', 'even')"
        for number, uses, verdict_json, origin, *packed in self._sql(query):
            if not (claim_json := self._unpack(*packed)[1]):
                continue
            claim, verdict = Claim.from_json(claim_json), Verdict.from_json(verdict_json)
            for other, evidence in verdict.doubts:
                self._doubt(claim, other, evidence, uses)
            if with_likenesses and (key := _likeness_key(claim)):
                self._sql("INSERT INTO alike VALUES (?, ?)", (key, number))
            yield from (Conflict(origin, f"'{claim.heading}': {fault}") for fault in verdict.faults)
        self._compare_alike()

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
        query = "SELECT * FROM leads WHERE NOT EXISTS (SELECT 1 FROM mention WHERE entity = path) ORDER BY 1, 2"
        for path, rows in groupby(self._sql(query), lambda row: row[0]):
            yield path, [target for _, target in rows]

    def has_heading(self, wanted: str) -> bool:
        """Whether a decision's heading is in the catalogue."""
        query = "SELECT json, claim FROM clue JOIN mention ON id = mention WHERE key = ?"
        return any(self._claim(*packed).handle == wanted for packed in self._sql(query, (key_hash(wanted),)))

    def _claim(self, json: bytes, claim: bytes | None) -> Claim:
        return Claim.from_json(self._unpack(json, claim)[1])

    def _doubt(self, claim: Claim, other: str, evidence: str, uses: int) -> None:
        kind = review_kind(claim.kind)
        decided = {side for heading, _, other_side, *_ in claim.decisions for side in (heading, other_side)}
        if other not in decided and handle(kind, other) not in {*decided, claim.handle}:
            self._sql("INSERT INTO doubt VALUES (?, ?, ?, ?, ?)", (kind, claim.heading, other, evidence, uses))

    def _compare_alike(self) -> None:
        query = (
            "SELECT key, coalesce(entity, hex(digest)), uses, json, claim FROM alike JOIN mention ON id = mention"
            " WHERE key IN (SELECT key FROM alike GROUP BY key HAVING count(*) BETWEEN 2 AND 1000)"
            " ORDER BY key, uses DESC, digest"
        )
        for _, rows in groupby(self._sql(query), lambda row: row[0]):
            entities: dict[str, _Alike] = {}
            for _, entity, uses, *packed in rows:
                first = entities.get(entity) or _Alike(entity, 0, self._claim(*packed))
                entities[entity] = first._replace(uses=first.uses + uses)
            ordered = sorted(entities.values(), key=lambda one: (len(one.claim.heading), one.claim.heading))
            for short, long in combinations(ordered if len(ordered) <= _LARGEST_GROUP else (), 2):
                if evidence := _likeness(short.claim, long.claim):
                    self._doubt(short.claim, long.claim.heading, evidence, short.uses + long.uses)


def _likeness_key(claim: Claim) -> str:
    match claim.class_:
        case "Person":
            surname, _, given = claim.label.partition(", ")
            return f"person {match_key(surname)} {match_key(given)[:1] if given[:1].isalpha() else ''}"
        case "Place" if claim.name:
            return f"place {match_key(claim.label.partition(' (')[0])}"
        case "LinguisticObject" if claim.creator and claim.name:
            return f"work {claim.creator} {match_key(claim.label)[:12]}"
    return ""


def _likeness(short: Claim, long: Claim) -> str:
    if short.class_ == "Place":
        return "a bare name, and a place of that name" if "\t" not in short.name and "\t" in long.name else ""
    if short.class_ == "LinguisticObject":
        ours, theirs = match_key(short.label), match_key(long.label)
        if ours == theirs:  # a body's reports of different years are not in doubt
            return "one creator and title" if len(short.parts) < 4 and len(long.parts) < 4 else ""
        is_plain = len(short.parts) == len(long.parts) == 2
        return "one creator, and one title begins the other" if is_plain and theirs.startswith(f"{ours} ") else ""
    if short.numbers and long.numbers:
        return ""
    one, other = personal_name(short.label), personal_name(long.label)
    if any(a and b and a != b for a, b in ((one.born, other.born), (one.died, other.died))):
        return ""
    words = zip(one.name.split(), other.name.split(), strict=False)
    if not all(a == b or (min(len(a), len(b)) == 1 and a[0] == b[0]) for a, b in words):
        return ""
    return "one name, with fuller dates or forms" if one.name == other.name else "one name could be short for the other"
