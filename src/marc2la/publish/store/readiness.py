"""What must be done to a store before it is changed or served."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager

from marc2la.basics.errors import Marc2LaError, disk_errors
from marc2la.basics.workers import start_workers
from marc2la.publish.store import links
from marc2la.publish.store.folder import Busy, Store
from marc2la.publish.store.indexing import catch_up_index, is_index_current
from marc2la.publish.store.upgrade import is_of_present_format, upgrade_store


@contextmanager
def changing(store: Store) -> Iterator[sqlite3.Connection]:
    """The right to change the store, and its ledger, brought to the present format."""
    with store.loading():
        upgrade_store(store)
        with closing(store.ledger(writable=True)) as ledger:
            if not links.are_current(ledger):
                links.derive_again(ledger, store.base)
            yield ledger


def make_ready(store: Store, warn: Callable[[str], None] = lambda _: None) -> None:
    """Migrate an earlier format, and finish the index if a killed load left it behind."""
    with disk_errors(store.path):
        with closing(store.ledger()) as ledger:
            is_readable = is_of_present_format(ledger) and links.are_current(ledger)
            if is_readable and (is_index_current(store, ledger) or not store.is_writable()):
                return
        if not store.is_writable():
            raise Marc2LaError(
                f"{store.path}: the store is from an earlier release and is read-only, so it cannot be brought"
                " up to date; serve it, or a copy, once from where it can be written"
            )
        warn(f"Bringing {store.path} up to date first; a large store takes a while")
        try:
            with start_workers(store.jobs_for_all_documents()) as workers, changing(store) as ledger:
                catch_up_index(store, ledger, workers)
        except Busy:  # the load that is running will do it
            if not is_readable:
                raise
