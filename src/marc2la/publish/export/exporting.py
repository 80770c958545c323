"""The steps of an export, in order. All of them read one snapshot, so the store may be served or loaded meanwhile."""

import sqlite3
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import orjson

from marc2la.basics.errors import Marc2LaError, disk_errors, require_known
from marc2la.basics.progress import with_progress
from marc2la.basics.workers import Workers, start_workers
from marc2la.linked_art.validate import report_turtle
from marc2la.publish.export import static_site, tables
from marc2la.publish.export.data_files import Checking, DataFiles
from marc2la.publish.export.kept_folder import KeptFolder
from marc2la.publish.export.loadable import give_settings, write_catalogue
from marc2la.publish.export.source import shares_of
from marc2la.publish.serve.site import DEFAULT_NAME
from marc2la.publish.store import Store
from marc2la.publish.store.catalogue import Catalogue
from marc2la.publish.store.indexing import catch_up_index
from marc2la.publish.store.readiness import changing
from marc2la.publish.store.review import write_review
from marc2la.publish.store.snapshot import snapshot
from marc2la.publish.write import FORMATS, Layout, OutputFolder, assemble
from marc2la.publish.write.output_folder import CATALOGUE, PROBLEMS, REDIRECTS, REVIEW, SHACL_REPORT
from marc2la.publish.write.parts import COMPRESSIONS, ONLY
from marc2la.publish.write.void import VOID, Imprint

_T = TypeVar("_T")
_FOLDERS = {"site": static_site.OUR_FILES, "tables": ()}
_MOST_PARTITIONS = 256


@dataclass(frozen=True, kw_only=True)
class ExportOptions:
    formats: Sequence[str] = ()
    only: str | None = None
    compress: str | None = None
    validate: bool = True
    site_name: str = DEFAULT_NAME
    shows_images: bool = False
    jobs: int | None = None
    progress: bool = False


def export(path: Path, out: Path, options: ExportOptions) -> dict[str, Any]:
    """Returns what summary.json holds."""
    _check(path, out, options)
    store, formats = Store(path), list(dict.fromkeys(options.formats))
    layout = Layout(tuple(name for name in formats if name in FORMATS), options.only, options.compress)
    folder = OutputFolder(out, layout)
    with disk_errors(out), folder, start_workers(options.jobs) as workers:
        kept = {
            name: KeptFolder(out / name, folder.work / name, ours) for name, ours in _FOLDERS.items() if name in formats
        }
        with disk_errors(path):
            copy = snapshot(store, folder.work / "store")
        steps = _Export(copy, options, workers)
        summary = steps.write_data(folder, layout)
        if "tables" in kept:
            steps.write_tables(kept["tables"].draft)
        if "site" in kept:
            steps.write_site(kept["site"].draft)
        write_catalogue(copy, folder.ready / CATALOGUE)
        for one in kept.values():
            one.take_draft()
        folder.publish(summary)
    return summary


def _check(store: Path, out: Path, options: ExportOptions) -> None:
    require_known("format", options.formats, [*FORMATS, *_FOLDERS])
    require_known("compression", [options.compress] if options.compress else [], COMPRESSIONS)
    require_known("output", [options.only] if options.only else [], ONLY)
    if options.jobs is not None and options.jobs < 1:
        raise Marc2LaError("jobs must be 1 or more")
    if Store.exists(out) or out.resolve().is_relative_to(store.resolve()):
        raise Marc2LaError(f"{out}: an export cannot go into a store; choose another --out")


class _Export:
    def __init__(self, store: Store, options: ExportOptions, workers: Workers) -> None:
        self._store, self._options, self._workers = store, options, workers
        with changing(store) as ledger:
            give_settings(ledger, store.base)
            self._shares = shares_of(ledger)
            self._imprint = Imprint.kept_in(ledger)
            self._sources = [one for (one,) in ledger.execute("SELECT source FROM record_count ORDER BY 1")]
            self._records = _count_records(ledger)

    def write_data(self, folder: OutputFolder, layout: Layout) -> dict[str, Any]:
        base, ready = self._store.base, folder.ready
        checking = Checking.of(self._imprint, base, folder.work) if self._options.validate else None
        partitions = min(len(self._shares) // 20 + 1, _MOST_PARTITIONS)
        files, counts = DataFiles(self._store, folder.work, layout, partitions, checking), Counter[str]()
        for some in self._step("Writing documents", files.write_share, self._shares):
            counts.update(some)
        for some in self._step("Writing terms", files.write_shared, range(partitions)):
            counts.update(some)
        assemble(folder.work, layout, numbered=False)
        conforms = files.violations.is_empty() if checking else None
        with (ready / SHACL_REPORT).open("w", encoding="utf-8", newline="\n") as report:
            report.writelines(report_turtle(files.each_violation(counts), conforms))
        (ready / PROBLEMS).touch()
        with closing(Catalogue(self._store)) as catalogue:
            (ready / VOID).write_bytes(catalogue.void(counts["triples"]).encode())
            redirects, classes = _write_redirects(catalogue, ready / REDIRECTS), dict(catalogue.counts())
        return {
            "base": base,
            **self._origin(),
            "records": {"read": self._records, "converted": self._records, "skipped": 0, "failed": 0},
            **dict.fromkeys(("deletions", "listed", "unchanged", "warnings"), 0),
            **{name: counts[name] for name in ("documents", "ledger_lines", "triples")},
            "conforms": conforms,
            "violations": counts["violations"],
            "document_types": classes,
            "identity": {"doubts": write_review(self._store, ready / REVIEW), "redirects": redirects},
        }

    def write_tables(self, folder: Path) -> None:
        tables.write(folder, self._step("Writing tables", partial(tables.rows_of_share, self._store), self._shares))

    def write_site(self, folder: Path) -> None:
        with changing(self._store) as ledger:
            catch_up_index(self._store, ledger, self._workers)
        plan = static_site.Plan(self._store, folder, self._options.site_name, self._options.shows_images)
        for _ in self._step("Writing the site", plan.write, plan.tasks(self._shares)):
            pass

    def _origin(self) -> dict[str, Any]:
        if len(self._sources) > 1:
            return {"profile": None, "sources": self._sources}
        return {"profile": self._imprint.profile, "source": "".join(self._sources)}

    def _step(self, title: str, task: Callable[[Any], _T], arguments: Sequence[Any]) -> Iterable[_T]:
        return with_progress(self._workers.run(task, arguments), title, len(arguments), shown=self._options.progress)


def _count_records(ledger: sqlite3.Connection) -> int:
    """The bibs, their holdings and the authority records."""
    queries = (
        "SELECT count(*) FROM record WHERE is_live",
        "SELECT count(*) FROM (SELECT DISTINCT source, held.number FROM held JOIN record ON id = record WHERE is_live)",
        "SELECT count(*) FROM authority WHERE NOT is_copy",
    )
    return sum(ledger.execute(query).fetchone()[0] for query in queries)


def _write_redirects(catalogue: Catalogue, path: Path) -> int:
    """Each goes straight to where its moves end."""
    base, count = catalogue.store.base, 0
    with path.open("wb") as file:
        for old in catalogue.former_paths():
            if successors := catalogue.successors(old):
                line = {"from": base + old, "to": sorted(base + one.path for one in successors)}
                file.write(orjson.dumps(line, option=orjson.OPT_APPEND_NEWLINE))
                count += 1
    return count
