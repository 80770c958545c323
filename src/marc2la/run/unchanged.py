"""Knowing a record that a store already has as it is, so that a whole export costs little more than its changes."""

import marshal
import secrets
import sqlite3
from functools import cache
from hashlib import blake2b
from pathlib import Path
from typing import Any

from marc2la.basics import data_folders
from marc2la.basics.profile import Profile
from marc2la.intake.join import Entry, Unit
from marc2la.intake.join.versions import Version
from marc2la.map.plugins import REGISTERED
from marc2la.publish.store.records import stored_bibs

_PACKAGE = Path(__file__).parent.parent


def rules_digest(profile: Profile) -> str:
    """Of all that a record's draft depends on, besides the record: the profile, its tables and plugins, and marc2la."""
    layers = profile.layers
    written = repr([entry.values for entry in (layers.settings, *layers.rules.values(), *layers.supertypes.values())])
    digest = blake2b(_program_digest() + (profile.base + written).encode(errors="replace"), digest_size=16)
    for path in (*(path for _, path in layers.tables), *layers.plugins):
        digest.update(blake2b(path.read_bytes()).digest())
    plugins = set(map(str, layers.plugins))
    for name, function in REGISTERED.items():
        if repr(name) in written and getattr(getattr(function, "__code__", None), "co_filename", "") not in plugins:
            digest.update(secrets.token_bytes())  # a calling program's own function may have changed in any way
    return digest.hexdigest()


@cache
def _program_digest() -> bytes:
    """By its files, since a checkout's version number does not change with them."""
    digest = blake2b()
    for path in sorted([*_PACKAGE.rglob("*.py"), *data_folders.VOCAB.glob("*.csv")]):
        digest.update(path.read_bytes())
    return digest.digest()


def fingerprint(unit: Unit, rules: str) -> int:
    """0 for a unit whose outcome depends on more than itself."""
    if unit.earlier or any(len(holdings.bibs) > 1 for holdings in unit.holdings):
        return 0
    holdings: Any = [([_plain(part) for part in one.parts], list(map(tuple, one.items))) for one in unit.holdings]
    data = marshal.dumps((rules, _plain(unit.bib), holdings), 2)  # later versions depend on which objects are shared
    return int.from_bytes(blake2b(data, digest_size=8).digest(), signed=True)


def _plain(entry: Entry) -> Any:
    record = entry.record
    return entry.scope, record.leader[5:12], record.leader[17:], record.controls, record.fields, record.hidden


class StoredRecords:
    """The records of one source in the store that a run is for."""

    def __init__(self, ledger: sqlite3.Connection, source: str) -> None:
        self._ledger, self._source = ledger, source

    def versions(self, number: str) -> list[Version]:
        stored = stored_bibs(self._ledger, self._source, number)
        return [version for one in stored for version in (one.version, *one.earlier)]

    def has(self, number: str, fingerprint: int) -> bool:
        """Where there are two records with the 001, the load must see the new one, to mend any twins."""
        query = (
            "SELECT fingerprint FROM record WHERE ltrim(number, '0') = ltrim(?1, '0') AND number = ?1 AND source = ?2"
        )
        return self._ledger.execute(query, (number, self._source)).fetchall() == [(fingerprint,)]
