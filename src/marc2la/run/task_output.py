"""All that one task writes: documents, triples, violations and problems."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import NamedTuple

from marc2la.basics.node import Node
from marc2la.basics.record import Origin, Problem
from marc2la.intake.join.spool import SpoolWriter
from marc2la.publish.write import PartWriter
from marc2la.publish.write.engines import ENGINES, framed
from marc2la.run.intake import report
from marc2la.run.job import Counts, Job

DOCUMENTS_AT_ONCE = 64
_DOCUMENTS_PER_FLUSH = 2000


Sourced = tuple[Node, Callable[[], Origin]]  # a document, and a way to find its record should it have a fault


class HoldingsOutcome(NamedTuple):
    """What one bib made of a holdings record. A bound-with one is converted if any of its bibs converts it."""

    problems: list[Problem]
    parts: int


def count_holdings(outcome: HoldingsOutcome, counts: Counts, problems: SpoolWriter) -> None:
    counts.totals["converted"] += 0 if outcome.problems else outcome.parts
    report(problems, outcome.problems)


class TaskOutput:
    def __init__(self, job: Job, task: str, stack: ExitStack) -> None:
        tools = job.tools()
        self.counts = Counts()
        self._engine = ENGINES[job.engine](tools.profile.base, tools.validator)
        self._frames = tools.frames
        self.parts = stack.enter_context(PartWriter(job.work, task, job.layout))
        self.problems, self._violations, self._shared, self._comparisons = (
            stack.enter_context(job.spool(name).writer(task))
            for name in ("problems", "violations", "shared", "comparisons")
        )
        self._checks, self._partitions = tools.checks, job.partitions
        self._unflushed = 0

    def add(self, batch: Sequence[Sourced]) -> None:
        documents = [document for document, _ in batch]
        results = self._engine.render(documents)
        written = [rendered for rendered, _ in results]
        self.parts.add_documents([framed(one, self._frames) for one in written] if self._frames else written)
        self.counts.document_types.update([document["type"] for document in documents])
        self.counts.totals["triples"] += sum([rendered.triple_count for rendered, _ in results])
        for (_, violations), (_, origin) in zip(results, batch, strict=True):
            for violation in violations:
                self._violations.add(violation.focus, violation._replace(source=str(origin())))
        self._checks.check_documents(batch, self.problems, self._comparisons, self._partitions)
        self._unflushed += len(documents)
        if self._unflushed > _DOCUMENTS_PER_FLUSH:
            self.flush()

    def flush(self) -> None:
        self._unflushed = 0
        for line in self._engine.take_shared():
            self._shared.add(line, None)


@contextmanager
def task_output(job: Job, task: str) -> Iterator[TaskOutput]:
    with ExitStack() as stack:
        output = TaskOutput(job, task, stack)
        yield output
        output.flush()


def write_shared(job: Job, partition: int) -> Counts:
    counts = Counts()
    with PartWriter(job.work, f"shared-{partition:05}", job.layout) as parts:
        for line, _ in job.spool("shared").groups(partition):
            parts.add_triples(line.encode())
            counts.totals["triples"] += 1
    return counts


def compare_documents(job: Job, partition: int) -> Counts:
    """Finds the mistakes that take two documents to see."""
    with job.spool("problems").writer(f"compared-{partition:05}") as problems:
        job.tools().checks.answer_questions(job.spool("comparisons"), partition, problems)
    return Counts()
