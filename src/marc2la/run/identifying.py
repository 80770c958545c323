"""The one task that sees all mentions: it fills a register, settles it, and writes what follows from that."""

import heapq
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

import orjson

from marc2la.basics.record import Origin, Problem
from marc2la.identity.authorities import Authority
from marc2la.identity.identify import Register, Settings
from marc2la.identity.identify.decisions import Decision
from marc2la.identity.identify.record_links import Listing
from marc2la.identity.identify.register.tables import NewMention
from marc2la.identity.identify.review import Review
from marc2la.intake.join.spool import temporary_name
from marc2la.publish.write import PartWriter
from marc2la.publish.write.output_folder import IDENTITY, REDIRECTS, REVIEW
from marc2la.publish.write.parts import AUTHORITIES, MENTIONS
from marc2la.run.evidence import Evidence
from marc2la.run.intake import report
from marc2la.run.job import Counts, Job
from marc2la.run.mapping import task_name
from marc2la.run.row_files import rows_of

Note = Callable[[Problem], None]

_LINE = orjson.OPT_APPEND_NEWLINE


def scratch_database(path: Path | str) -> sqlite3.Connection:
    database = sqlite3.connect(path, isolation_level=None)
    database.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -12000; BEGIN")
    return database


def identify_all(job: Job, evidence: Evidence) -> Counts:
    profile, counts = job.tools().profile, Counts()
    settings, path = Settings.of(profile), temporary_name(job.register)
    with (
        closing(scratch_database(path)) as database,
        PartWriter(job.work, "identify", job.layout) as parts,
        job.spool("problems").writer("identify") as problems,
    ):

        def note(problem: Problem) -> None:
            report(problems, [problem])

        packing = job.packing(database)
        register = Register(database, settings, packing=packing)
        decisions = evidence.put_into(register, profile, note)
        _add_authority_records(job, register, counts, note)
        register.add(_mentions(job, parts))
        _add_listings(job, register)
        register.settle()
        for is_copy, json in register.sources.all_authorities():
            parts.write(AUTHORITIES, b"[%d,%s]\n" % (is_copy, json))
            counts.totals["authorities"] += not is_copy
        _review(job, Review(database, packing), decisions, counts, note)
        travelling = {
            "settings": settings._asdict(),
            "indexes": [[str(index.path.absolute()), index.fingerprint] for index in register.sources.indexes],
            "decisions": list(map(tuple, register.sources.all_decisions())) if evidence.decisions else None,
        }
        (job.work / "ready" / IDENTITY).write_bytes(orjson.dumps(travelling, option=_LINE))
        counts.totals["decisions"] = len(decisions)
        database.execute("COMMIT")
    path.replace(job.register)
    return counts


def _add_authority_records(job: Job, register: Register, counts: Counts, note: Note) -> None:
    """Those among the inputs, which are accounted for like any record."""
    for partition in range(job.partitions):
        for _, rows in job.spool("authorities").groups(partition):
            versions = sorted(
                (one.version, one.is_deleted, json, Origin(*at))
                for at, json in rows
                if (one := Authority.from_json(json))
            )
            *losers, (_, is_deleted, json, origin) = versions
            register.sources.put_authority(Authority.from_json(json))
            for *_, loser in losers:
                note(loser.problem("skipped", "duplicate", f"duplicate: replaced by {origin}"))
            if is_deleted:
                note(origin.problem("skipped", "deleted", "deleted authority record"))
            counts.totals["deletions" if is_deleted else "converted"] += 1


def _mentions(job: Job, parts: PartWriter) -> Iterator[NewMention]:
    for partition in range(job.partitions):
        for name, rows in job.spool("mentions").groups(partition):
            origin, _, json = min(rows)
            parts.write(MENTIONS, json + b"\n")
            yield name, json, sum([row[1] for row in rows]), orjson.dumps(origin)


def _add_listings(job: Job, register: Register) -> None:
    paths = (job.work / f"{task_name(partition)}.listings" for partition in range(job.partitions))
    for number, (_, listing) in enumerate(row for path in paths for row in rows_of(path)):
        if listing:
            register.links.put(number, Listing(*listing))


def _review(job: Job, review: Review, decisions: list[tuple[Origin, Decision]], counts: Counts, note: Note) -> None:
    profile, ready = job.tools().profile, job.work / "ready"
    for where, reason in review.conflicts(with_likenesses=profile.identity["decisions"]):
        note(Origin(*orjson.loads(where or b"[]")).problem("warning", "identifier", reason))
        counts.totals["conflicts"] += 1
    counts.totals["doubts"] = review.write(ready / REVIEW)
    counts.totals["idle_decisions"] = sum(not all(map(review.has_heading, one.handles)) for _, one in decisions)
    unused = [origin for origin, one in decisions if not review.has_heading(one.heading)]
    for origin in unused if len(unused) < len(decisions) / 2 else ():  # a night's records have few of the headings
        note(origin.problem("warning", "decision", "the row was not used: its heading is in none of these records"))
    entities = ((profile.base + path, [profile.base + to for to in targets]) for path, targets in review.redirects())
    with (ready / REDIRECTS).open("wb") as file:
        for old, targets in heapq.merge(entities, job.spool("moved").groups(0)):
            file.write(orjson.dumps({"from": old, "to": sorted(set(targets))}, option=_LINE))
            counts.totals["redirects"] += 1
