"""Applying a run's mentions to an empty catalogue. The workers decide, and this process writes what they find."""

import heapq
import sqlite3
from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate, chain, islice

import orjson

from marc2la.basics.packing import MANY_SAMPLES, Packer
from marc2la.basics.record import Origin, Problem
from marc2la.basics.workers import Workers, batched
from marc2la.identity.authorities import Authority
from marc2la.identity.identify import Evidence, Register
from marc2la.identity.identify.register.rows import NewMention, new_mention, unprepared_row
from marc2la.identity.identify.register.tables import MENTIONS_IN_A_TASK
from marc2la.identity.identify.review import AT_ODDS, Review
from marc2la.publish.write.output_folder import REDIRECTS, REVIEW
from marc2la.run.job import Counts, Job
from marc2la.run.mapping import FirstUse, listings_path
from marc2la.run.row_files import rows_of

Note = Callable[[Problem], None]

_NO_RECORD = Origin(0, "(an entity)", None)
_ROWS_NAMED = 20


def identify(job: Job, register: Register, workers: Workers, evidence: Evidence, bibs: list[int], note: Note) -> Counts:
    """`bibs` is the number in each partition. Records are numbered from 1, in the order of records.jsonl."""
    counts, tables = Counts(), register.tables
    evidence.authorities = chain(evidence.authorities, _authority_records(job, counts, note))
    evidence.apply(register)
    sample = islice(_all_mentions(job), MANY_SAMPLES)
    tables.packer.train("mention", list(map(unprepared_row, sample)))
    collect = partial(collect_mentions, job, Packer(tables.packer.dictionaries), list(accumulate(bibs, initial=1)))
    for mentions in workers.run(collect, range(job.partitions)):
        tables.add(mentions)
    _add_records(job, register)
    register.assign_entities()
    tables.sql("INSERT INTO redirect SELECT path, target, false FROM new_redirect")
    counts.totals["authorities"] = tables.sql("SELECT count(*) FROM authority WHERE NOT is_copy").fetchone()[0]
    _review(job, register, evidence, counts, note)
    return counts


def collect_mentions(job: Job, packer: Packer, first_records: list[int], partition: int) -> list[NewMention]:
    return [
        new_mention(packer, *mention)
        for batch in batched(_counted_mentions(job, first_records, partition), MENTIONS_IN_A_TASK)
        for mention in batch
    ]


def _counted_mentions(job: Job, first_records: list[int], partition: int) -> Iterator[tuple[str, bytes, int, int]]:
    for digest, rows in job.spool("mentions").groups(partition):
        first, _, json = min(rows, key=lambda row: row[0][1:])  # whatever the order of the input
        record = FirstUse._make(first)
        yield digest, json, sum([count for _, count, _ in rows]), first_records[record.partition] + record.place


def first_origin(catalogue: sqlite3.Connection, records: list[int]) -> Origin:
    """Of these records, where the earliest stood in the input."""
    query = "SELECT place, file, position, number FROM json_each(?) CROSS JOIN origin ON record = value ORDER BY 1"
    rows = catalogue.execute(f"{query} LIMIT 1", (str(records),)).fetchall()
    return Origin(*rows[0]) if rows else _NO_RECORD


def _all_mentions(job: Job) -> Iterator[bytes]:
    for partition in range(job.partitions):
        for _, ((_, _, json), *_) in job.spool("mentions").groups(partition):
            yield json


def _authority_records(job: Job, counts: Counts, note: Note) -> Iterator[tuple[Authority, bool]]:
    """Those among the inputs, which are accounted for like any record."""
    for partition in range(job.partitions):
        for _, rows in job.spool("authorities").groups(partition):
            versions = sorted(
                (one.version, one.is_deleted, json, Origin(*at))
                for at, json in rows
                if (one := Authority.from_json(json))
            )
            *losers, (_, is_deleted, json, origin) = versions
            yield Authority.from_json(json), False
            for *_, loser in losers:
                note(loser.problem("skipped", "duplicate", f"duplicate: replaced by {origin}"))
            if is_deleted:
                note(origin.problem("skipped", "deleted", "deleted authority record"))
            counts.totals["deletions" if is_deleted else "converted"] += 1


def _add_records(job: Job, register: Register) -> None:
    rows = chain.from_iterable(rows_of(listings_path(job, partition)) for partition in range(job.partitions))
    for record, (origin, listing) in enumerate(rows, 1):
        order, file, position, number = origin
        row = record, order, file.encode(errors="backslashreplace").decode(), position, number
        register.tables.sql("INSERT INTO origin VALUES (?, ?, ?, ?, ?)", row)
        register.listings.replace(record, None, listing)


def _review(job: Job, register: Register, evidence: Evidence, counts: Counts, note: Note) -> None:
    base, ready, review = job.tools().profile.base, job.work / "ready", Review(register)
    for record, reason in review.conflicts():
        note(first_origin(register.tables.database, [record or 0]).problem("warning", "identifier", reason))
        counts.totals["conflicts"] += 1
    counts.totals["doubts"] = review.write(ready / REVIEW)
    decisions = evidence.decisions or []
    counts.totals["decisions"] = len(decisions)
    counts.totals["idle_decisions"] = sum(not all(map(review.has_heading, one.heading_keys)) for one in decisions)
    unused = [
        row for row, one in zip(evidence.decision_rows, decisions, strict=True) if not review.has_heading(one.heading)
    ]
    for row in unused if len(unused) < len(decisions) / 2 else ():  # a night's records have few of the headings
        note(row.problem("warning", "decision", "the row was not used: its heading is in none of these records"))
    at_odds = [row for row, one in zip(evidence.decision_rows, decisions, strict=True) if one in review.unapplied]
    rows = ", ".join(str(row.position) for row in at_odds[:_ROWS_NAMED])
    for row in at_odds:
        note(row.problem("warning", "decision", f"the row was not used: {AT_ODDS} (see rows {rows})"))
    entities = ((base + path, [base + target for target in targets]) for path, targets in review.redirects())
    with (ready / REDIRECTS).open("wb") as file:
        for old, targets in heapq.merge(entities, job.spool("moved").groups(0)):
            file.write(orjson.dumps({"from": old, "to": sorted(set(targets))}, option=orjson.OPT_APPEND_NEWLINE))
            counts.totals["redirects"] += 1
