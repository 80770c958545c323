"""The first tasks: cut the input into chunks, parse them, and send each record to the partition of its number."""

from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from marc2la.basics.errors import RecordError
from marc2la.basics.record import Origin, Problem, Record
from marc2la.identity.authorities import from_marc
from marc2la.intake.join import Holdings, keyed, settle_holdings
from marc2la.intake.join.entries import without_zeros
from marc2la.intake.join.spool import SpoolWriter
from marc2la.intake.read import Input, Raw, parse, raw_records
from marc2la.intake.read.lists import deleted_records, item_rows
from marc2la.intake.read.spans import Span, Tally, placed, span_records, tally
from marc2la.publish.write import PartWriter
from marc2la.publish.write.parts import RECORDS
from marc2la.publish.write.record_rows import Failed, LoneHoldings, line_of
from marc2la.run.job import Counts, Job
from marc2la.run.row_files import rows_of, writing_rows


class Chunk(NamedTuple):
    """Unparsed records: in a file of their own, or in a span of the input."""

    path: Path
    records: int
    span: Span | None = None

    def rows(self) -> Iterator[tuple[Origin, Raw]]:
        if self.span:
            return span_records(self.span)
        return ((Origin(*where), Raw(*raw)) for where, raw in rows_of(self.path))


def report(writer: SpoolWriter, problems: list[Problem]) -> None:
    for problem in problems:
        writer.add(f"{problem.origin.order:020}", problem)
    problems.clear()


def tally_span(_: Job, span: Span) -> tuple[Span, Tally]:
    return span, tally(span)


def chunks_of_spans(job: Job, tallied: list[tuple[Span, Tally]]) -> list[Chunk] | None:
    """None if their input must be read in one pass."""
    found = placed([span for span, _ in tallied], [one for _, one in tallied]) if tallied else None
    if found is None:
        return None
    return [Chunk(job.work / f"chunk-{one.given.first_order:020}-{one.start:015}", one.records, one) for one in found]


def split_input(job: Job, given: Input) -> list[Chunk]:
    """Chunks start small, to keep every worker busy, and grow, to keep their number down."""
    rows = raw_records(given, leave_out=job.work.parent.parent.resolve(), may_be_empty=job.may_be_empty)
    chunks: list[Chunk] = []
    total = 0
    for first in rows:
        path = job.work / f"chunk-{given.first_order + total:020}"
        count = 0
        with writing_rows(path) as write:
            for origin, raw in chain([first], islice(rows, min(max(total // 16, 200), 20_000))):
                write((tuple(origin), tuple(raw)))
                count += raw.kind != "warning"
                total += 1
        chunks.append(Chunk(path, count))
    return chunks


def parse_chunk(job: Job, chunk: Chunk) -> Counts:
    task, profile = chunk.path.name, job.tools().profile
    counts = Counts()
    with (
        job.spool("bibs").writer(task) as bibs,
        job.spool("holdings").writer(task) as holdings,
        job.spool("problems").writer(task) as problem_writer,
        job.spool("authorities").writer(task) as authorities,
        PartWriter(job.work, task, job.layout) as parts,
    ):
        for where, raw in chunk.rows():
            origin, record, problems = parse(
                where, raw, authorities=profile.identity["authorities"], with_pymarc=job.engine == "reference"
            )
            if record and record.is_authority:
                _send_authority(job, origin, record, authorities, problems)
            elif record:
                entry = keyed(origin, record, profile)
                if record.is_holdings:
                    holdings.add(entry.whole_number, entry)
                else:
                    bibs.add(without_zeros(entry.number), entry)
            elif problems[0].outcome == "failed" and origin.number:
                parts.write(RECORDS, line_of(Failed(origin.number)))
                counts.totals["ledger_lines"] += 1
            report(problem_writer, problems)
    return counts


def _send_authority(job: Job, origin: Origin, record: Record, rows: SpoolWriter, problems: list[Problem]) -> None:
    tools = job.tools()
    try:
        authority = from_marc(record, tools.identifiers, tools.profile.trim)
        rows.add(authority.key, (tuple(origin), authority.to_json()))
    except RecordError as error:
        problems.append(origin.problem("failed", "bad-authority", str(error)))


def read_items(job: Job, table: Input) -> Counts:
    with job.spool("holdings").writer("items") as holdings, job.spool("problems").writer("items") as problem_writer:
        for row in item_rows(table):
            if isinstance(row, Problem):
                report(problem_writer, [row])
            else:
                holdings.add(row.holdings_number, row)
    return Counts()


def read_deleted(job: Job, listing: Input) -> Counts:
    counts = Counts()
    with job.spool("bibs").writer("deleted") as bibs:
        for origin, record in deleted_records(listing):
            entry = keyed(origin, record, job.tools().profile)
            bibs.add(without_zeros(entry.number), entry._replace(is_listed=True))
            counts.totals["read"] += 1
    return counts


def join_holdings(job: Job, partition: int) -> Counts:
    """Holdings, with their items, go on to the partition of each bib that they belong to."""
    task = f"holdings-{partition:05}"
    problems: list[Problem] = []
    deleted: list[Holdings] = []
    counts = Counts()
    with (
        job.spool("bibs").writer(task) as bibs,
        job.spool("problems").writer(task) as problem_writer,
        PartWriter(job.work, f"rest-{task}", job.layout) as parts,
    ):
        for _, rows in job.spool("holdings").groups(partition):
            for holdings in settle_holdings(rows, problems, deleted):
                for number in dict.fromkeys(map(without_zeros, holdings.bibs)):
                    bibs.add(number, holdings)
            for holdings in deleted:
                parts.write(RECORDS, line_of(LoneHoldings.of(holdings, is_hidden=False)))
                counts.totals.update(("ledger_lines", "deletions"))
            deleted.clear()
            report(problem_writer, problems)
    return counts
