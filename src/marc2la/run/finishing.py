"""The task that follows identity: one partition's records, and its share of the entities, as finished documents."""

import math
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from typing import NamedTuple

from marc2la.basics.compressed import decompressed
from marc2la.basics.database import connect_unchanging
from marc2la.basics.identifiers import is_local
from marc2la.basics.iri import PATH_OF_CLASS
from marc2la.basics.record import Origin
from marc2la.basics.workers import batched
from marc2la.identity.identify import Finisher, Reader, Register
from marc2la.identity.identify.finishing import Entity
from marc2la.publish.write.parts import RECORDS, part_path
from marc2la.publish.write.record_rows import Bib, decode_row
from marc2la.run.identifying import first_origin
from marc2la.run.intake import report
from marc2la.run.job import Counts, Job
from marc2la.run.mapping import listings_path, task_name
from marc2la.run.row_files import rows_of
from marc2la.run.task_output import DOCUMENTS_AT_ONCE, Sourced, TaskOutput, count_holdings, task_output

LARGEST_MERGES = 15

_KINDS = tuple(dict.fromkeys(PATH_OF_CLASS.values()))


class Share(NamedTuple):
    partition: int
    entities: list[str]  # their paths


def shares(job: Job, register: Register) -> Iterator[Share]:
    """A partition has one stretch of the digests of each kind of entity."""
    query = "SELECT path FROM stale_entity WHERE path >= ? AND path < ?"
    bounds = [f"{math.ceil(0x10000 * partition / job.partitions):04x}" for partition in range(job.partitions)] + ["g"]
    for partition in range(job.partitions):
        ranges = ((f"{kind}/{bounds[partition]}", f"{kind}/{bounds[partition + 1]}") for kind in _KINDS)
        yield Share(partition, [path for ends in ranges for (path,) in register.tables.sql(query, ends)])


def finish_share(job: Job, share: Share) -> Counts:
    with (
        task_output(job, f"own-{share.partition:05}") as output,
        closing(connect_unchanging(job.catalogue)) as catalogue,
    ):
        reader = Reader(catalogue)
        finisher = Finisher(reader)
        for batch in batched(_own_documents(job, share.partition, finisher, output), DOCUMENTS_AT_ONCE):
            output.add(batch)
        for batch in batched(_entities(share.entities, reader, finisher, output.counts), DOCUMENTS_AT_ONCE):
            output.add(batch)
        for _, outcomes in job.spool("bound").groups(share.partition):
            best = min(outcomes, key=lambda one: [(p.cause == "no-bib", p.reason) for p in one.problems])
            count_holdings(best, output.counts, output.problems)
    output.counts.links.update(output.parts.links)
    return output.counts


def _own_documents(job: Job, partition: int, finisher: Finisher, output: TaskOutput) -> Iterator[Sourced]:
    path = part_path(job.work, RECORDS, task_name(partition))
    if not path.exists():
        return
    with path.open("rb") as file:
        bibs = (row for row in map(decode_row, decompressed(file)) if isinstance(row, Bib))
        for bib, (where, _) in zip(bibs, rows_of(listings_path(job, partition)), strict=True):
            if bib.draft:
                origin = partial(Origin, *where)
                documents, remarks = finisher.documents(bib.draft)
                report(output.problems, [origin().problem("warning", *remark) for remark in dict.fromkeys(remarks)])
                yield from ((document, origin) for document in documents)


def _entities(paths: list[str], reader: Reader, finisher: Finisher, counts: Counts) -> Iterator[Sourced]:
    for entity in filter(None, map(finisher.entity, paths)):
        if entity.is_decided:
            _count(entity, counts)
        yield entity.document, partial(first_origin, reader.database, entity.origins)


def _count(entity: Entity, counts: Counts) -> None:
    document = entity.document
    facts = {"entities"}
    for grounds in entity.grounds:
        facts.update(grounds.evidence)
        if not all(map(is_local, grounds.identifiers)):
            facts.add("linked")
    if entity.headings > 1:
        facts.add("merged")
        counts.merges[document["type"], document["_label"]] = entity.headings
        if len(counts.merges) > 10 * LARGEST_MERGES:
            largest = sorted(counts.merges.items(), key=lambda pair: (-pair[1], pair[0]))[:LARGEST_MERGES]
            counts.merges.clear()
            counts.merges.update(dict(largest))
    for fact in facts:
        counts.identity[document["type"], fact] += 1
