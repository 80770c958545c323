"""What a store remembers of how each source is converted, so that a later night needs only the input."""

import sqlite3
from typing import Any

import msgspec

from marc2la.identity.identify.register.sources import store_setting, stored_setting


class Remembered(msgspec.Struct, omit_defaults=True):
    """Paths are absolute."""

    profile: str | dict[str, Any]
    base: str | None = None
    authorities: list[str] = []
    decisions: str | None = None
    rules: str = ""  # the digest of the rules that the last whole export was converted by


def remembered_in(ledger: sqlite3.Connection) -> dict[str, Remembered]:
    return stored_setting(ledger, "remembered", dict[str, Remembered]) or {}


def remember(ledger: sqlite3.Connection, source: str, settings: Remembered) -> None:
    store_setting(ledger, "remembered", remembered_in(ledger) | {source: settings})
