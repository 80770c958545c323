"""Making a ledger of the present format, out of nothing or out of an earlier one, in one transaction."""

import sqlite3
from pathlib import Path

import orjson

from marc2la.basics.packing import Packer
from marc2la.publish.store import links
from marc2la.publish.store.documents import columns_of
from marc2la.publish.store.folder import FORMAT_VERSION, compact
from marc2la.publish.store.shared_triples import line_hash


def is_current(ledger: sqlite3.Connection) -> bool:
    return _has_present_tables(ledger) and links.are_current(ledger)


def migrate(ledger: sqlite3.Connection, base: str) -> None:
    if is_current(ledger):
        return
    ledger.execute("BEGIN IMMEDIATE")
    is_format_1 = bool(ledger.execute("SELECT 1 FROM pragma_table_info('document') WHERE name = 'shared'").fetchall())
    if is_format_1:
        _from_format_1(ledger)
    elif not _has_present_tables(ledger):
        _make_tables(ledger)
    links.derive_again(ledger, base)
    ledger.execute("COMMIT")
    if is_format_1:
        compact(ledger)


def _has_present_tables(ledger: sqlite3.Connection) -> bool:
    return ledger.execute("PRAGMA user_version").fetchall() == [(FORMAT_VERSION,)]


def _make_tables(ledger: sqlite3.Connection) -> None:
    """One statement at a time, since executescript would commit."""
    for statement in Path(__file__).with_name("schema.sql").read_text().split(";\n"):
        ledger.execute(statement)
    ledger.execute(f"PRAGMA user_version = {FORMAT_VERSION}")


def _from_format_1(ledger: sqlite3.Connection) -> None:
    """Documents keep their numbers, by which the feed and a remote store's graphs know them."""
    for statement in (
        "ALTER TABLE document RENAME TO plain",
        "ALTER TABLE shared_triple RENAME TO unhashed",
        "ALTER TABLE activity ADD COLUMN target TEXT",
        "ALTER TABLE pending DROP COLUMN earlier",
        "DROP TABLE link",
        "DROP TABLE name",
    ):
        ledger.execute(statement)
    _make_tables(ledger)
    packer = Packer(ledger)
    for number, path, class_, owner, json in ledger.execute("SELECT id, path, class, owner, json FROM plain"):
        columns = columns_of(json, orjson.loads(json), packer) if json else (class_, None, None)
        ledger.execute(
            "INSERT INTO document (class, filing, json, id, path, owner) VALUES (?, ?, ?, ?, ?, ?)",
            (*columns, number, path, owner),
        )
    ledger.execute("DROP TABLE plain")
    for number, line, uses in ledger.execute("SELECT id, CAST(line AS BLOB), uses FROM unhashed"):
        row = number, packer.pack(line, "triple"), uses, line_hash(line)
        ledger.execute("INSERT INTO shared_triple VALUES (?, ?, ?, ?)", row)
    ledger.execute("DROP TABLE unhashed")
