"""Reading all of a store as it stands at one moment, whatever its format, without changing it or holding it up."""

from pathlib import Path

from marc2la.publish.store.folder import Store
from marc2la.publish.store.upgrade import upgrade_store


def snapshot(store: Store, folder: Path) -> Store:
    """A copy of the ledger in a new folder, in the present format, with no index or graph."""
    folder.mkdir()
    copy = store.copy_ledger(folder)
    upgrade_store(copy)
    return copy
