"""A load: one transaction on the ledger, after which the graph and any remote store catch up."""

import os
import sqlite3
import tempfile
from collections.abc import Callable
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from marc2la.basics.errors import Marc2LaError, disk_errors, require_extra
from marc2la.basics.iri import digest
from marc2la.publish.store.changes import Changes
from marc2la.publish.store.folder import Store, compact, size_cache
from marc2la.publish.store.graph import catch_up
from marc2la.publish.store.indexing import catch_up_index
from marc2la.publish.store.output import Run
from marc2la.publish.store.update import Update

if TYPE_CHECKING:
    from marc2la.publish.store.remote import Remote

LARGE_SHARE = 0.1

_TIME = "%Y-%m-%dT%H:%M:%SZ"


def load(
    folder: Path,
    path: Path | None,
    endpoint: str | None,
    *,
    is_full: bool,
    dry_run: bool,
    confirm: Callable[[Changes], bool],
    force: bool = False,
    no_graph: bool = False,
) -> Changes:
    """`confirm` is asked before a full load removes a large share of the documents."""
    run = Run(folder)
    remote = None
    if endpoint:
        require_extra("remote", "--endpoint", "httpx")
        from marc2la.publish.store.remote import Remote

        remote = Remote(endpoint, run.base)
    is_served = path is not None
    has_graph = is_served and not no_graph
    path = path or _state_folder() / digest(remote.address.encode() if remote else b"")
    with disk_errors(path), tempfile.TemporaryDirectory() as scratch:
        if remote and not is_served and not dry_run and Store.exists(path):
            _forget_if_emptied(Store(path), remote)
        store = (
            Store(path)
            if Store.exists(path)
            else Store.create(Path(scratch) if dry_run else path, run.base, has_graph=has_graph)
        )
        if store.base != run.base:
            raise Marc2LaError(
                f"{folder} has the base {run.base}, but the store's is {store.base}; convert with that --base"
            )
        if no_graph and store.has_graph:
            raise Marc2LaError(f"{path} has a graph; --no-graph is for making a new store")
        if dry_run and store.is_of_earlier_format():
            store = store.copy_ledger(Path(scratch))
        with store.loading(), closing(store.ledger(writable=True)) as ledger:
            if remote and not dry_run:
                remote.check(ledger, may_replace=is_full)
            if not dry_run:
                catch_up(store, ledger)  # after a load that was killed
            size_cache(ledger, run.summary["ledger_lines"])
            ledger.execute("BEGIN IMMEDIATE")
            changes = _update(
                Update(store, ledger, run, is_full=is_full, force=force), ledger, is_full, dry_run, confirm
            )
            size_cache(ledger, 0)
            if not dry_run:
                catch_up(store, ledger, lambda: catch_up_index(store, ledger) if is_served else None)
                if changes.documents["Create"] > changes.documents_before:
                    compact(ledger)
            if remote and not dry_run:
                remote.send(ledger)
    return changes


def _update(
    update: Update, ledger: sqlite3.Connection, is_full: bool, dry_run: bool, confirm: Callable[[Changes], bool]
) -> Changes:
    changes = update.apply()
    is_drastic = is_full and changes.documents["Delete"] > LARGE_SHARE * changes.documents_before
    if not dry_run and is_drastic and not confirm(changes):
        removal = f"{changes.documents['Delete']:,} of the store's {changes.documents_before:,} documents"
        raise Marc2LaError(f"nothing was loaded: --full would remove {removal}; add --yes if that is meant")
    if changes.documents:
        ledger.execute("INSERT INTO load VALUES (?, ?)", (update.load, _end_time(ledger)))
    ledger.execute("ROLLBACK" if dry_run else "COMMIT")
    return changes


def _end_time(ledger: sqlite3.Connection) -> str:
    """Rounded up, and after the last load's, or a harvester that called a moment ago would pass this one over."""
    last = ledger.execute("SELECT finished FROM load ORDER BY id DESC LIMIT 1").fetchone()
    moments = [datetime.now(UTC), *map(datetime.fromisoformat, last or ())]
    return (max(moments) + timedelta(seconds=1)).strftime(_TIME)


def _state_folder() -> Path:
    """Where the ledger of a remote store is kept when no --store is given."""
    root = os.environ.get("XDG_STATE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".local" / "state"
    return Path(root) / "marc2la" / "endpoints"


def _forget_if_emptied(store: Store, remote: "Remote") -> None:
    """A ledger that only mirrors a remote store starts afresh when that store does."""
    with store.loading(), closing(store.ledger()) as ledger:
        is_stale = remote.has_lost_data(ledger) or not remote.was_sent_to(ledger)
    if is_stale:
        store.remove()
