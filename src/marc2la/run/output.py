"""The later tasks: map each partition's units, merge each partition's entities, and write shared triples once."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any, NamedTuple

from marc2la.iri import digest
from marc2la.join import Holdings, Unit, gather
from marc2la.map import FieldAccounts, Mapped, merge_fragments
from marc2la.node import Node
from marc2la.record import Origin, Problem
from marc2la.run.engines import ENGINES
from marc2la.run.intake import batched, report
from marc2la.run.job import Counts, Job
from marc2la.run.ledger_lines import failed_line, record_line
from marc2la.write import PartWriter
from marc2la.write.parts import FRAGMENTS, RECORDS, TRIPLES

_REMEMBERED_FRAGMENTS = 5000
_DOCUMENTS_PER_FLUSH = 2000
# Doing each step for several records before the next step keeps its code in the processor's cache.
_RECORDS_AT_ONCE, _DOCUMENTS_AT_ONCE = 16, 64


class _Verdict(NamedTuple):
    """What one bib made of a holdings record. A bound-with one is converted if any of its bibs converts it."""

    problems: list[Problem]
    parts: int


class _Output:
    """All that one task writes."""

    def __init__(self, job: Job, task: str, stack: ExitStack) -> None:
        tools = job.tools()
        self.counts = Counts()
        self._engine = ENGINES[job.engine](tools.profile.base, tools.validator)
        self.parts = stack.enter_context(PartWriter(job.work, task, job.formats))
        self.problems, self._violations, self._shared = (
            stack.enter_context(job.spool(name).writer(task)) for name in ("problems", "violations", "shared")
        )
        self._unflushed = 0

    def add(self, batch: Sequence[tuple[Node, tuple[Any, ...]]]) -> None:
        """Each document with the Origin of its record."""
        documents = [document for document, _ in batch]
        results = self._engine.render(documents)
        self.parts.add_documents([rendered for rendered, _ in results])
        self.counts.document_types.update([document["type"] for document in documents])
        self.counts.totals["triples"] += sum([rendered.triple_count for rendered, _ in results])
        for (_, violations), (_, origin) in zip(results, batch, strict=True):
            for violation in violations:
                self._violations.add(violation.focus, violation._replace(source=str(Origin(*origin))))
        self._unflushed += len(documents)
        if self._unflushed > _DOCUMENTS_PER_FLUSH:
            self.flush()

    def settle(self, verdict: _Verdict) -> None:
        self.counts.totals["converted"] += 0 if verdict.problems else verdict.parts
        report(self.problems, verdict.problems)

    def flush(self) -> None:
        self._unflushed = 0
        for line in self._engine.take_shared():
            self._shared.add(line, None)


@contextmanager
def _output(job: Job, task: str) -> Iterator[_Output]:
    with ExitStack() as stack:
        output = _Output(job, task, stack)
        yield output
        output.flush()


class _Units:
    def __init__(self, job: Job, task: str, output: _Output, stack: ExitStack) -> None:
        self._mapper = job.tools().mapper
        self._output = output
        self._entities, self._verdicts = (
            stack.enter_context(job.spool(n).writer(task)) for n in ("entities", "verdicts")
        )
        self._digests: dict[bytes, str] = {}
        self.accounts = FieldAccounts(self._mapper.profile)

    def convert(self, units: list[Unit]) -> None:
        output = self._output
        output.counts.totals["ledger_lines"] += len(units)
        done = [(unit, mapped) for unit in units if (mapped := self._map(unit))]
        for batch in batched(
            ((d, unit.bib.origin) for unit, mapped in done for d in mapped.documents), _DOCUMENTS_AT_ONCE
        ):
            output.add(batch)
        known = self._digests.get
        for unit, mapped in done:
            digests = [
                known(data) or self._send(iri, data, unit.bib.origin) for data, (iri, _) in mapped.fragments.items()
            ]
            output.parts.write(RECORDS, record_line(unit, [document["id"] for document in mapped.documents], digests))
        for unit, mapped in done:
            self._count(unit, mapped)

    def _map(self, unit: Unit) -> Mapped | None:
        try:
            return self._mapper.map(unit)
        except MemoryError:
            raise
        except Exception as error:  # one bad record, or a fault in a user's function, never stops a run
            self._fail(unit, f"the record could not be mapped: {type(error).__name__}: {error}")
            return None

    def judge(self, holdings: Holdings, problems: list[Problem]) -> None:
        verdict = _Verdict(problems, len(holdings.parts))
        if len(holdings.bibs) > 1:
            self._verdicts.add(holdings.key, verdict)
        else:
            self._output.settle(verdict)

    def _send(self, iri: str, fragment: bytes, origin: Origin) -> str:
        if len(self._digests) > _REMEMBERED_FRAGMENTS:
            self._digests.clear()
        self._entities.add(iri, (tuple(origin), fragment))
        return self._digests.setdefault(fragment, digest(fragment))

    def _count(self, unit: Unit, mapped: Mapped) -> None:
        counts = self._output.counts
        counts.totals["converted"] += bool(mapped.documents)
        counts.totals["deletions"] += unit.bib.record.is_deleted
        counts.supertypes.update(mapped.supertypes)
        for fields in mapped.records:
            if not fields.record.is_holdings or fields.record.control("004") in ("", unit.bib.number):
                self.accounts.count(fields)
        report(self._output.problems, mapped.problems)
        for holdings, refusal in mapped.holdings:
            self.judge(holdings, holdings.skipped(*refusal) if refusal else [])

    def _fail(self, unit: Unit, reason: str) -> None:
        report(self._output.problems, [unit.bib.origin.problem("failed", "mapping", reason)])
        self._output.parts.write(RECORDS, failed_line(unit.bib.number))
        for holdings in unit.holdings:
            self.judge(holdings, holdings.skipped("bib-skipped", f"its bib, {unit.bib.number}, failed"))


def map_partition(job: Job, partition: int) -> Counts:
    task = f"map-{partition:05}"
    problems: list[Problem] = []
    with _output(job, task) as output, ExitStack() as stack:
        units = _Units(job, task, output, stack)
        for batch in batched(job.spool("bibs").groups(partition), _RECORDS_AT_ONCE):
            gathered = [gather(rows, problems) for _, rows in batch]
            report(output.problems, problems)
            units.convert([unit for found, _ in gathered for unit in found])
            for holdings in (holdings for _, orphans in gathered for holdings in orphans):
                units.judge(holdings, holdings.orphaned())
        output.counts.subfields = units.accounts.drain()
    return output.counts


def merge_partition(job: Job, partition: int) -> Counts:
    with _output(job, f"merge-{partition:05}") as output:
        for batch in batched((rows for _, rows in job.spool("entities").groups(partition)), _DOCUMENTS_AT_ONCE):
            fragments = [sorted({fragment for _, fragment in rows}) for rows in batch]
            output.parts.write(FRAGMENTS, b"".join([fragment + b"\n" for own in fragments for fragment in own]))
            origins = [min(rows)[0] for rows in batch]
            output.add(list(zip(map(merge_fragments, fragments), origins, strict=True)))
        for _, verdicts in job.spool("verdicts").groups(partition):
            output.settle(min(verdicts, key=lambda v: [(p.cause == "no-bib", p.reason) for p in v.problems]))
    return output.counts


def write_shared(job: Job, partition: int) -> Counts:
    counts = Counts()
    with PartWriter(job.work, f"shared-{partition:05}", job.formats) as parts:
        for line, _ in job.spool("shared").groups(partition):
            parts.write(TRIPLES, line.encode())
            counts.totals["triples"] += 1
    return counts
