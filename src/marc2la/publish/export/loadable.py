"""The catalogue.sqlite of an export, which lets `load` take the folder as it takes a conversion's."""

from contextlib import closing
from pathlib import Path

from marc2la.publish.store import Store

_FILLED_BY_A_LOAD = (
    *("record", "mention_use", "held", "document", "class_count", "shared_triple", "link", "stale"),
    *("load", "activity", "pending", "bucket", "sent"),
)


def write_catalogue(snapshot: Store, path: Path) -> None:
    """What is left of a ledger without its records and documents. This uses up the snapshot."""
    with closing(snapshot.ledger(writable=True)) as ledger:
        for table in _FILLED_BY_A_LOAD:
            ledger.execute(f"DELETE FROM {table}")
        ledger.execute("DELETE FROM derived WHERE name IN ('link', 'shared triples', 'index')")
        ledger.execute("VACUUM INTO ?", (str(path),))
