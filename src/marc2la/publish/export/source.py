"""The snapshot of a store that an export's tasks read, each its own share."""

import sqlite3
from collections.abc import Iterator
from typing import NamedTuple

import orjson

from marc2la.basics.node import Node
from marc2la.basics.workers import batched
from marc2la.publish.store.paths import is_path
from marc2la.publish.write.record_rows import Bib, decode_bib

_RECORDS_IN_A_SHARE, _ENTITIES_IN_A_SHARE = 500, 2000
_MOST_SHARES = 2000  # of each kind
_OWN = f"SELECT unpacked(json) FROM document WHERE {is_path()} AND owner = ?2 AND json IS NOT NULL"


class Share(NamedTuple):
    """A run of rows: of records, or else of documents, among which only the entities count."""

    name: str
    is_of_records: bool
    first: int
    last: int


class Unit(NamedTuple):
    """A record with its own documents, or one entity."""

    bib: Bib | None
    documents: list[Node]


def shares_of(ledger: sqlite3.Connection) -> list[Share]:
    """The records come first."""
    shares: list[Share] = []
    for is_of_records, least, query in (
        (True, _RECORDS_IN_A_SHARE, "SELECT id FROM record"),
        (False, _ENTITIES_IN_A_SHARE, "SELECT id FROM document WHERE owner IS NULL AND json IS NOT NULL"),
    ):
        (count,) = ledger.execute(f"SELECT count(*) FROM ({query})").fetchone()
        for row_ids in batched(
            (one for (one,) in ledger.execute(f"{query} ORDER BY id")), max(least, count // _MOST_SHARES)
        ):
            shares.append(Share(f"own-{len(shares):05}", is_of_records, row_ids[0], row_ids[-1]))
    return shares


def units_in(ledger: sqlite3.Connection, share: Share) -> Iterator[Unit]:
    ends = share.first, share.last
    if share.is_of_records:
        for record, row in ledger.execute("SELECT id, unpacked(row) FROM record WHERE id BETWEEN ? AND ?", ends):
            bib = decode_bib(row)
            yield Unit(bib, [_node(json) for path in bib.documents for (json,) in ledger.execute(_OWN, (path, record))])
    else:
        query = "SELECT unpacked(json) FROM document WHERE id BETWEEN ? AND ? AND owner IS NULL AND json IS NOT NULL"
        yield from (Unit(None, [_node(json)]) for (json,) in ledger.execute(query, ends))


def _node(json: bytes) -> Node:
    document: Node = orjson.loads(json)
    document.pop("@context", None)
    return document
