"""The tasks that follow identity: the records' own documents, and the entities."""

import math
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager

import orjson

from marc2la.basics.compressed import decompressed
from marc2la.basics.identifiers import is_local
from marc2la.basics.iri import PATH_OF_CLASS
from marc2la.basics.node import Node
from marc2la.basics.record import Origin
from marc2la.identity.identify import Draft, Resolver
from marc2la.identity.identify.drafts import Entity
from marc2la.identity.identify.record_links import Listing
from marc2la.publish.write.parts import RECORDS, part_path
from marc2la.run.intake import batched, report
from marc2la.run.job import Counts, Job
from marc2la.run.ledger_lines import draft_in
from marc2la.run.mapping import task_name
from marc2la.run.row_files import rows_of
from marc2la.run.task_output import DOCUMENTS_AT_ONCE, TaskOutput, settle, task_output

LARGEST_MERGES = 15

_NO_RECORD = Origin(0, "(an entity)", None)


@contextmanager
def _resolver(job: Job) -> Iterator[Resolver]:
    with closing(sqlite3.connect(f"{job.register.as_uri()}?mode=ro&immutable=1", uri=True)) as database:
        yield Resolver(database, job.tools().profile.base, job.packing(database))


def finish_partition(job: Job, partition: int) -> Counts:
    with task_output(job, f"own-{partition:05}") as output, _resolver(job) as resolver:
        for batch in batched(_own_documents(job, partition, resolver, output), DOCUMENTS_AT_ONCE):
            output.add(batch)
        for batch in batched(_entities(job, partition, resolver, output.counts), DOCUMENTS_AT_ONCE):
            output.add(batch)
        for _, verdicts in job.spool("verdicts").groups(partition):
            verdict = min(verdicts, key=lambda v: [(p.cause == "no-bib", p.reason) for p in v.problems])
            settle(verdict, output.counts, output.problems)
    return output.counts


def _own_documents(job: Job, partition: int, resolver: Resolver, output: TaskOutput) -> Iterator[tuple[Node, Origin]]:
    path = part_path(job.work, RECORDS, task_name(partition))
    if not path.exists():
        return
    with path.open("rb") as file:
        beside = rows_of(job.work / f"{task_name(partition)}.listings")
        for line, (where, listing) in zip(decompressed(file), beside, strict=True):
            if where:
                origin = Origin(*where)
                documents, remarks = resolver.documents(Draft(draft_in(line), listing and Listing(*listing)))
                report(output.problems, [origin.problem("warning", *remark) for remark in dict.fromkeys(remarks)])
                yield from ((document, origin) for document in documents)


def _entities(job: Job, partition: int, resolver: Resolver, counts: Counts) -> Iterator[tuple[Node, Origin]]:
    """A partition has one stretch of the digests of each kind."""
    start, stop = (math.ceil(0x10000 * number / job.partitions) for number in (partition, partition + 1))
    for kind in dict.fromkeys(PATH_OF_CLASS.values()):
        for entity in resolver.entities(f"{kind}/{start:04x}", f"{kind}/{stop:04x}" if stop < 0x10000 else f"{kind}/g"):
            _count(entity, counts)
            yield entity.document, Origin(*orjson.loads(entity.origin)) if entity.origin else _NO_RECORD


def _count(entity: Entity, counts: Counts) -> None:
    document = entity.document
    if not entity.is_decided:
        return
    facts = {"entities", *(evidence for verdict in entity.verdicts for evidence in verdict.evidence)}
    if any(not is_local(number) for verdict in entity.verdicts for number in verdict.numbers):
        facts.add("linked")
    if entity.headings > 1:
        facts.add("merged")
        counts.merges[document["type"], document["_label"]] = entity.headings
        if len(counts.merges) > 10 * LARGEST_MERGES:
            largest = sorted(counts.merges.items(), key=lambda pair: (-pair[1], pair[0]))[:LARGEST_MERGES]
            counts.merges.clear()
            counts.merges.update(dict(largest))
    counts.identity.update([(document["type"], fact) for fact in facts])
