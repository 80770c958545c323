"""The later tasks: map each partition's units, merge each partition's entities, and write shared triples once."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import NamedTuple

from marc2la.errors import Marc2LaError
from marc2la.iri import digest
from marc2la.join import Holdings, Unit, gather
from marc2la.map import FieldAccounts, Mapped, merge_fragments
from marc2la.record import Origin, Problem
from marc2la.run.engines import ENGINES
from marc2la.run.intake import report
from marc2la.run.job import Counts, Job
from marc2la.run.ledger_lines import failed_line, record_line
from marc2la.validate import Violation
from marc2la.write import PartWriter, Rendered
from marc2la.write.parts import FRAGMENTS, RECORDS, TRIPLES

_REMEMBERED_FRAGMENTS = 5000
_DOCUMENTS_PER_FLUSH = 2000


class _Verdict(NamedTuple):
    """What one bib made of a holdings record. A bound-with one is converted if any of its bibs converts it."""

    problems: list[Problem]
    parts: int


class _Output:
    """All that one task writes."""

    def __init__(self, job: Job, task: str, stack: ExitStack) -> None:
        tools = job.tools()
        self.counts = Counts()
        self.engine = ENGINES[job.engine](tools.profile.base, tools.validator)
        self.parts = stack.enter_context(PartWriter(job.work, task, job.formats))
        self.problems, self._violations, self._shared = (
            stack.enter_context(job.spool(name).writer(task)) for name in ("problems", "violations", "shared")
        )
        self._written = 0

    def add(self, rendered: Rendered, violations: list[Violation], origin: Origin) -> None:
        self.parts.add_document(rendered)
        self.counts.document_types[rendered.document["type"]] += 1
        self.counts.totals["triples"] += rendered.triple_count
        for violation in violations:
            self._violations.add(violation.focus, violation._replace(source=str(origin)))
        self._written += 1
        if self._written % _DOCUMENTS_PER_FLUSH == 0:
            self.flush()

    def settle(self, verdict: _Verdict) -> None:
        self.counts.totals["converted"] += 0 if verdict.problems else verdict.parts
        report(self.problems, verdict.problems)

    def flush(self) -> None:
        for line in self.engine.take_shared():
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

    def convert(self, unit: Unit) -> None:
        output = self._output
        output.counts.totals["ledger_lines"] += 1
        try:
            mapped = self._mapper.map(unit)
            rendered = [output.engine.render(document) for document in mapped.documents]
        except (Marc2LaError, MemoryError):
            raise
        except Exception as error:  # one bad record, or a fault in a user's function, never stops a run
            self._fail(unit, f"the record could not be mapped: {type(error).__name__}: {error}")
            return
        for document, violations in rendered:
            output.add(document, violations, unit.bib.origin)
        known = self._digests.get
        digests = [known(data) or self._send(iri, data, unit.bib.origin) for data, (iri, _) in mapped.fragments.items()]
        output.parts.write(RECORDS, record_line(unit, [document["id"] for document in mapped.documents], digests))
        self._count(unit, mapped)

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
        for _, rows in job.spool("bibs").groups(partition):
            found, orphans = gather(rows, problems)
            report(output.problems, problems)
            for unit in found:
                units.convert(unit)
            for holdings in orphans:
                units.judge(holdings, holdings.orphaned())
        output.counts.subfields = units.accounts.drain()
    return output.counts


def merge_partition(job: Job, partition: int) -> Counts:
    with _output(job, f"merge-{partition:05}") as output:
        for _, rows in job.spool("entities").groups(partition):
            fragments = sorted({fragment for _, fragment in rows})
            output.parts.write(FRAGMENTS, b"\n".join(fragments) + b"\n")
            document = merge_fragments(fragments)
            output.add(*output.engine.render(document), Origin(*min(rows)[0]))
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
