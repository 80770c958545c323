"""Building a whole graph from the ledger: the workers write the triples, and Oxigraph's bulk loader takes them."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from itertools import chain, islice
from pathlib import Path

import orjson
import pyoxigraph as ox

from marc2la.basics.workers import Workers
from marc2la.linked_art.graph import TripleWriter
from marc2la.publish.store.folder import Store

# Oxigraph keeps a blank node whose label is all hexadecimal as a number, which saves a third of the disk.
BLANK_MARK = "f"

_ROWS = 1000
_TRIPLES_AT_ONCE = 500_000  # left to itself, the bulk loader holds a million for each core


def build(store: Store, ledger: sqlite3.Connection, folder: Path, workers: Workers) -> None:
    (last,) = ledger.execute("SELECT coalesce(max(id), 0) FROM document").fetchone()
    own = workers.run(partial(_triples_of_documents, store), range(1, last + 1, _ROWS))
    quads = chain.from_iterable(map(parsed, chain(own, _shared_triples(ledger))))
    graph = ox.Store(folder)
    try:
        for first in quads:
            graph.bulk_extend(chain([first], islice(quads, _TRIPLES_AT_ONCE)))
        graph.flush()
    finally:
        del graph  # which closes it


def parsed(triples: str | bytes) -> Iterator[ox.Quad]:
    """Apart from the store, whose own loading would give blank nodes random labels."""
    return ox.parse(triples, ox.RdfFormat.N_TRIPLES, lenient=True)


def _triples_of_documents(store: Store, first: int) -> bytes:
    writer = TripleWriter(store.base, BLANK_MARK)
    query = "SELECT unpacked(json) FROM document WHERE id >= ? AND id < ? AND json IS NOT NULL"
    with closing(store.ledger()) as ledger:
        rows = ledger.execute(query, (first, first + _ROWS))
        return "".join(["".join(writer.lines(orjson.loads(json))) for (json,) in rows]).encode()


def _shared_triples(ledger: sqlite3.Connection) -> Iterator[bytes]:
    shared = ledger.execute("SELECT unpacked(line) FROM shared_triple WHERE uses")
    while rows := shared.fetchmany(_ROWS):
        yield b"".join([line for (line,) in rows])
