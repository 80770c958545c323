"""How many links a store has to each authority file."""

import sqlite3
from collections import Counter

import orjson

from marc2la.identity.identify.register.sources import store_setting, stored_setting
from marc2la.publish.write.void import LINK_COUNTS, linked_files


def link_counts(ledger: sqlite3.Connection) -> Counter[str]:
    """Each load keeps them. They are counted afresh only in a store that has had none since it was migrated."""
    if (kept := stored_setting(ledger, LINK_COUNTS, dict[str, int])) is not None:
        return Counter(kept)
    documents = ledger.execute("SELECT unpacked(json) FROM document WHERE json IS NOT NULL")
    return Counter(file for (json,) in documents for file in linked_files(orjson.loads(json)))


def keep_link_counts(ledger: sqlite3.Connection, counts: Counter[str]) -> None:
    store_setting(ledger, LINK_COUNTS, dict(sorted((+counts).items())))
