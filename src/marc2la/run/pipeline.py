"""The stages of a conversion, in order. No record passes through here: tasks hand files to each other."""

import logging
import math
import shutil
import uuid
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from operator import length_hint
from pathlib import Path
from typing import Any, TypeVar

from marc2la.basics.database import new_catalogue
from marc2la.basics.errors import Marc2LaError, disk_errors, require_known
from marc2la.basics.profile.layers import builtin_profiles
from marc2la.basics.progress import with_progress
from marc2la.basics.record import Origin, Problem
from marc2la.basics.workers import Workers, start_workers
from marc2la.identity.identify import Evidence, Register
from marc2la.intake.join.spool import SpoolWriter
from marc2la.intake.read import Input
from marc2la.intake.read.formats import rereadable
from marc2la.intake.read.spans import Span, Tally, spans
from marc2la.publish.store import Store
from marc2la.publish.write import FORMATS, Layout, OutputFolder, assemble
from marc2la.publish.write.engines import ENGINES
from marc2la.publish.write.output_folder import CATALOGUE, REVIEW
from marc2la.publish.write.parts import COMPRESSIONS, ONLY
from marc2la.publish.write.void import describe_conversion
from marc2la.run import finishing, identifying, intake, mapping, task_output
from marc2la.run.job import Counts, Job
from marc2la.run.summary import summarize
from marc2la.run.unchanged import rules_digest

_T = TypeVar("_T")
_MOST_SPANS, _LEAST_SPAN_BYTES = 500, 2 * 2**20


@dataclass(frozen=True)
class Options:
    inputs: Sequence[str | Iterable[Any]]  # names of files, or streams of pymarc records
    out: Path
    profile: str | Mapping[str, Any] = "default"
    base: str | None = None
    items: str | None = None
    deleted: str | None = None
    authorities: Sequence[str] = ()
    decisions: str | None = None
    compress: str | None = None
    only: str | None = None
    engine: str = "fast"
    validate: bool = True
    formats: Sequence[str] = ()
    jobs: int | None = None
    scheduler: str | None = None
    progress: bool = False
    store: Store | None = None  # these three are as in Job
    maps_all: bool = False
    may_be_empty: bool = False


def convert(options: Options) -> dict[str, Any]:
    """Returns what summary.json holds."""
    _check(options)
    layout = Layout(tuple(dict.fromkeys(options.formats)), options.only, options.compress)
    folder = OutputFolder(options.out, layout)
    profile = options.profile
    if options.scheduler and isinstance(profile, str) and profile not in builtin_profiles():
        profile = str(Path(profile).absolute())
    job = Job(folder.work, uuid.uuid4().hex, profile, options.base, options.engine, options.validate, layout)
    rules = rules_digest(job.tools().profile)  # a mistake in the profile is reported before anything else is done
    job = job._replace(rules=rules, store=options.store, maps_all=options.maps_all, may_be_empty=options.may_be_empty)
    with disk_errors(options.out), folder, start_workers(options.jobs, options.scheduler) as workers:
        with job.spool("problems").writer("run") as problems:
            counts = _Run(job, options, workers, problems).all_stages()
        assemble(job.work, layout, numbered=bool(options.scheduler))
        summary = summarize(
            job, counts, [one if isinstance(one, str) else "the records" for one in options.inputs], folder.ready
        )
        summary |= {"source": job.tools().profile.source} | {
            name: counts.totals[name] for name in ("listed", "unchanged")
        }
        describe_conversion(
            folder.ready / CATALOGUE, job.tools().profile, counts.document_types, counts.links, summary["triples"]
        )
        folder.publish(summary)
    for loss in workers.losses:
        logging.getLogger("marc2la").warning("warning: %s", loss)
    return summary


def _check(options: Options) -> None:
    if not (options.inputs or options.deleted or options.authorities or options.decisions or options.may_be_empty):
        raise Marc2LaError("nothing to convert: name at least one file of records")
    require_known("engine", [options.engine], ENGINES)
    require_known("format", options.formats, FORMATS)
    require_known("compression", [options.compress] if options.compress else [], COMPRESSIONS)
    require_known("output", [options.only] if options.only else [], ONLY)
    if options.jobs is not None and options.jobs < 1:
        raise Marc2LaError("jobs must be 1 or more")


class _Run:
    def __init__(self, job: Job, options: Options, workers: Workers, problems: SpoolWriter) -> None:
        self._job = job
        self._options = options
        self._workers = workers
        self._problems = problems
        self._counts = Counts()
        self._inputs = 0

    def all_stages(self) -> Counts:
        options = self._options
        inputs = [self._input(name) for name in options.inputs]
        lists = [[self._input(name)] if name else [] for name in (options.items, options.deleted)]
        evidence = self._evidence()
        chunks = self._chunks(inputs)
        self._counts.totals["read"] = sum(chunk.records for chunk in chunks)
        # The number of partitions decides the order of the output, so it depends on the input alone.
        self._job = self._job._replace(partitions=min(math.isqrt(self._counts.totals["read"]) // 14 * 2 + 2, 512))
        partitions = range(self._job.partitions)
        self._count("Reading items", intake.read_items, lists[0])
        self._count("Reading deletions", intake.read_deleted, lists[1])
        self._count("Parsing", intake.parse_chunk, chunks)
        for chunk in chunks:
            chunk.path.unlink(missing_ok=True)
        self._count(
            "Joining", intake.join_holdings, [] if self._job.spool("holdings").is_empty() else partitions, "holdings"
        )
        mapped = self._count("Mapping", mapping.map_partition, partitions, "bibs")
        with closing(new_catalogue(self._job.catalogue)) as catalogue:
            self._apply_and_finish(Register(catalogue, self._workers), evidence, [one.totals["bibs"] for one in mapped])
            catalogue.executescript("DELETE FROM origin")
            catalogue.execute("VACUUM INTO ?", (str(self._job.work / "ready" / CATALOGUE),))
        self._count("Writing", task_output.write_shared, partitions, "shared")
        self._count("Comparing", task_output.compare_documents, partitions, "comparisons")
        self._report_on_the_run()
        return self._counts

    def _apply_and_finish(self, register: Register, evidence: Evidence, bibs: list[int]) -> None:
        job = self._job
        self._counts += identifying.identify(job, register, self._workers, evidence, bibs, self._note)
        shutil.rmtree(job.spool("mentions").folder, ignore_errors=True)
        register.tables.save()
        for counts in self._stage("Finishing", finishing.finish_share, finishing.shares(job, register), job.partitions):
            self._counts += counts

    def _chunks(self, inputs: list[Input]) -> list[intake.Chunk]:
        """All workers cut up a large plain file. Any other input is read through by one."""
        sizes = [max(given.path.stat().st_size // _MOST_SPANS, _LEAST_SPAN_BYTES) for given in inputs]
        cut = [span for given, size in zip(inputs, sizes, strict=True) for span in spans(given, size)]
        tallied: dict[Input, list[tuple[Span, Tally]]] = {}
        for span, one in sorted(self._stage("Counting", intake.tally_span, cut)):
            tallied.setdefault(span.given, []).append((span, one))
        found = {given: own for given, pairs in tallied.items() if (own := intake.chunks_of_spans(self._job, pairs))}
        rest = self._stage("Reading", intake.split_input, [given for given in inputs if given not in found])
        return sorted((chunk for own in (*found.values(), *rest) for chunk in own), key=lambda chunk: chunk.path)

    def _evidence(self) -> Evidence:
        """A mistake in the decisions is reported before hours of mapping."""
        options = self._options
        authorities = [*map(self._input, options.authorities)]
        table = self._input(options.decisions) if options.decisions else None
        if table and table.path.resolve() == (options.out / REVIEW).resolve():
            raise Marc2LaError(
                f"{table.name}: this run would replace it, and your decisions with it; move it out of {options.out}"
            )
        return Evidence.from_files(self._job.tools().profile, authorities, table, self._note)

    def _note(self, problem: Problem) -> None:
        intake.report(self._problems, [problem])

    def _input(self, given: str | Iterable[Any]) -> Input:
        self._inputs += 1
        if isinstance(given, str):
            return rereadable(given, self._inputs, self._job.work)
        from marc2la.intake.read.pymarc_records import as_input

        return as_input(given, self._inputs, self._job.work)

    def _stage(
        self, title: str, task: Callable[[Job, Any], _T], arguments: Iterable[Any], count: int | None = None
    ) -> list[_T]:
        results = self._workers.run(partial(task, self._job), arguments)
        return list(with_progress(results, title, count or length_hint(arguments), shown=self._options.progress))

    def _count(
        self, title: str, task: Callable[[Job, Any], Counts], arguments: Sequence[Any], used_up: str = ""
    ) -> list[Counts]:
        results = self._stage(title, task, arguments)
        for counts in results:
            self._counts += counts
        if used_up:
            shutil.rmtree(self._job.spool(used_up).folder, ignore_errors=True)
        return results

    def _report_on_the_run(self) -> None:
        for file, reason in self._job.tools().profile.vocabulary.warnings:
            self._note(Origin(0, file, None).problem("warning", "encoding", reason))
        for reason in self._workers.losses:
            self._note(Origin(0, "(the run)", None).problem("warning", "worker", reason))
