"""A load: a run becomes a new ledger or one transaction on the old, and the index, graph and remote store catch up."""

import os
import shutil
import sqlite3
import tempfile
from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from marc2la.basics.database import connect_scratch
from marc2la.basics.errors import Marc2LaError, disk_errors, require_extra
from marc2la.basics.iri import digest
from marc2la.basics.profile.layers import builtin_profiles
from marc2la.basics.workers import Workers, start_workers
from marc2la.publish.store import refusals, shared_triples
from marc2la.publish.store.changes import Changes
from marc2la.publish.store.first_load import FIRST_LOAD, FirstLoad
from marc2la.publish.store.folder import WORKERS_FROM, Store, compact, size_cache
from marc2la.publish.store.graph import catch_up
from marc2la.publish.store.indexing import catch_up_index
from marc2la.publish.store.output import Run
from marc2la.publish.store.readiness import changing
from marc2la.publish.store.remembered import Remembered, remember, remembered_in
from marc2la.publish.store.update import Update
from marc2la.publish.store.upgrade import opened_run

if TYPE_CHECKING:
    from marc2la.publish.store.remote import Remote

_TIME = "%Y-%m-%dT%H:%M:%SZ"


@dataclass(frozen=True, kw_only=True)
class LoadOptions:
    store: Path | None = None
    endpoint: str | None = None
    is_full: bool = False
    dry_run: bool = False
    force: bool = False
    no_graph: bool = False
    jobs: int | None = None
    confirm: Callable[[str], bool] = lambda _: False  # is given the reason to refuse the run, and may overrule it
    is_nightly: bool = False
    remembered: Remembered | None = None


class Refused(Marc2LaError):
    """The run is sound, but would expose or lose records."""


def load(folder: Path, options: LoadOptions) -> Changes:
    with disk_errors(options.store or folder), ExitStack() as stack:
        run = stack.enter_context(opened_run(folder))
        workers = stack.enter_context(start_workers(options.jobs if run.summary["documents"] >= WORKERS_FROM else 1))
        changes = _Load(run, options, workers, Path(stack.enter_context(tempfile.TemporaryDirectory()))).apply()
    for note in run.notes:
        changes.note(note)
    return changes


class _Load:
    def __init__(self, run: Run, options: LoadOptions, workers: Workers, scratch: Path) -> None:
        self._run, self._options, self._workers, self._scratch = run, options, workers, scratch
        remote = _remote(options.endpoint, run.base) if options.endpoint else None
        self._path = options.store or _state_folder() / digest(remote.address.encode() if remote else b"")
        self._remote = None if options.dry_run else remote
        self._warnings = []
        if run.summary["conforms"] is False:
            self._warnings.append("the run does not conform to the shapes; its shacl-report.ttl says where")

    def apply(self) -> Changes:
        options, path = self._options, self._path
        if self._remote and not options.store and Store.exists(path):
            _forget_if_emptied(Store(path), self._remote)
        self._refuse_for(refusals.exposure(self._run))
        changes = None
        if Store.exists(path):
            store = self._existing_store()
        else:
            path, has_graph = self._scratch if options.dry_run else path, bool(options.store) and not options.no_graph
            if self._run.is_decided:
                changes = self._first_load(path, has_graph)
            store = Store.create(path, self._run.base, has_graph=has_graph)
        with changing(store) as ledger:
            changes = changes or self._later_load(store, ledger)
            if not options.dry_run:
                self._publish(store, ledger)
        changes.notes[:0] = self._warnings
        changes.note_count += len(self._warnings)
        return changes

    def _existing_store(self) -> Store:
        store, run = Store(self._path), self._run
        if store.base != run.base:
            raise Marc2LaError(
                f"the run has the base {run.base}, but the store's is {store.base}; convert with that --base"
            )
        if "sources" in run.summary:
            raise Marc2LaError(
                f"{run.path}: an export of several sources can only make a new store; name a new --store"
            )
        if self._options.no_graph and store.has_graph:
            raise Marc2LaError(f"{store.path} has a graph; --no-graph is for making a new store")
        return store.copy_ledger(self._scratch) if self._options.dry_run and store.is_of_earlier_format() else store

    def _first_load(self, path: Path, has_graph: bool) -> Changes:
        with Store.making(path, self._run.base, has_graph=has_graph) as file:
            shutil.copyfile(self._run.catalogue, file)
            with closing(connect_scratch(file)) as ledger:
                self._check_remote(ledger)
                changes = FirstLoad(ledger, self._run, self._workers, has_graph=has_graph).apply()
                if not self._run.summary["records"]["converted"]:
                    self._refuse_for(refusals.list_of_nothing(self._run, changes))
                self._remember(ledger)
                _record_load(ledger, FIRST_LOAD, changes)
                ledger.execute("COMMIT")
        return changes

    def _later_load(self, store: Store, ledger: sqlite3.Connection) -> Changes:
        options = self._options
        self._check_remote(ledger)
        if not options.dry_run:
            catch_up(store, ledger, self._workers)  # after a load that was killed
        size_cache(ledger, self._run.summary["ledger_lines"])
        ledger.execute("BEGIN IMMEDIATE")
        update = Update(store, ledger, self._run, is_full=options.is_full, force=options.force)
        changes = update.apply()
        if options.is_nightly:
            self._refuse_for(refusals.loss_of_records(changes) or refusals.empty_catalogue(self._run, changes))
        elif options.is_full:
            self._refuse_for(refusals.loss_of_documents(changes) or refusals.loss_of_records(changes))
        if not options.is_full:
            self._refuse_for(refusals.list_of_nothing(self._run, changes))
        self._remember(ledger)
        _record_load(ledger, update.load, changes)
        ledger.execute("ROLLBACK" if options.dry_run else "COMMIT")
        size_cache(ledger, 0)
        if not options.dry_run and changes.documents["Create"] > changes.documents_before:
            compact(ledger)
        return changes

    def _refuse_for(self, reason: str) -> None:
        if not reason:
            return
        if self._options.dry_run:
            self._warnings.append(f"without --yes, this would be refused: {reason}")
        elif not self._options.confirm(reason):
            raise Refused(f"nothing was loaded: {reason}; add --yes if that is meant, or --dry-run to see more")

    def _remember(self, ledger: sqlite3.Connection) -> None:
        """An output folder names its profile, which is enough only if that is a built-in one."""
        source, profile = self._run.source, self._run.summary.get("profile")
        if self._options.remembered:
            remember(ledger, source, self._options.remembered)
        elif profile in builtin_profiles() and source not in remembered_in(ledger):
            remember(ledger, source, Remembered(profile))

    def _check_remote(self, ledger: sqlite3.Connection) -> None:
        if self._remote:
            self._remote.check(ledger, may_replace=self._options.is_full)

    def _publish(self, store: Store, ledger: sqlite3.Connection) -> None:
        """The graph comes first, since queries wait while it is behind."""
        catch_up(store, ledger, self._workers)
        if self._options.store:
            catch_up_index(store, ledger, self._workers)
        if self._remote:
            shared_triples.derive(ledger, store.base)
            self._remote.send(ledger)


def _remote(endpoint: str, base: str) -> "Remote":
    require_extra("remote", "--endpoint", "httpx")
    from marc2la.publish.store.remote import Remote

    return Remote(endpoint, base)


def _record_load(ledger: sqlite3.Connection, load: int, changes: Changes) -> None:
    """Its time is rounded up, and after the last load's, or a harvester that called a moment ago would pass it over."""
    if changes.documents:
        last = ledger.execute("SELECT finished FROM load ORDER BY id DESC LIMIT 1").fetchone()
        finished = max([datetime.now(UTC), *map(datetime.fromisoformat, last or ())]) + timedelta(seconds=1)
        ledger.execute("INSERT INTO load VALUES (?, ?)", (load, finished.strftime(_TIME)))


def _state_folder() -> Path:
    """Where the ledger of a remote store is kept when no --store is given."""
    root = os.environ.get("XDG_STATE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".local" / "state"
    return Path(root) / "marc2la" / "endpoints"


def _forget_if_emptied(store: Store, remote: "Remote") -> None:
    """A ledger that only mirrors a remote store starts afresh when that store does."""
    with changing(store) as ledger:
        is_stale = remote.has_lost_data(ledger) or not remote.was_sent_to(ledger)
    if is_stale:
        store.remove()
