"""The catalogue.sqlite of an export, which lets `load` take the folder as it takes a conversion's."""

import sqlite3
from contextlib import closing
from pathlib import Path

from marc2la.basics.profile import Profile
from marc2la.identity.identify import Evidence, Register, Settings
from marc2la.identity.identify.register.sources import stored_setting
from marc2la.publish.store import Store

_FILLED_BY_A_LOAD = (
    *("record", "record_count", "mention_use", "held", "document", "class_count", "shared_triple", "link", "stale"),
    *("load", "activity", "pending", "bucket", "sent"),
)


def give_settings(ledger: sqlite3.Connection, base: str) -> None:
    """The default ones, to the snapshot of a store on which identity has never been decided."""
    if not stored_setting(ledger, "settings", Settings):
        ledger.execute("BEGIN")
        Evidence(Settings.of(Profile(base=base))).apply(Register(ledger))
        ledger.execute("COMMIT")


def write_catalogue(snapshot: Store, path: Path) -> None:
    """What is left of a ledger without its records and documents. This uses up the snapshot."""
    with closing(snapshot.ledger(writable=True)) as ledger:
        for table in _FILLED_BY_A_LOAD:
            ledger.execute(f"DELETE FROM {table}")
        ledger.execute("DELETE FROM derived WHERE name IN ('link', 'shared triples', 'index')")
        ledger.execute("DELETE FROM setting WHERE name = 'remembered'")  # it has paths on the library's machine
        ledger.execute("VACUUM INTO ?", (str(path),))
