"""Building a whole graph from the ledger. Run as a program, it does so while the load makes the search index."""

import gc
import os
import sqlite3
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import closing
from itertools import chain, islice
from pathlib import Path

import orjson
import pyoxigraph as ox

from marc2la.basics.errors import Marc2LaError
from marc2la.linked_art.graph import TripleWriter
from marc2la.publish.store.folder import Store

# Oxigraph keeps a blank node whose label is all hexadecimal as a number, which saves a third of the disk.
BLANK_MARK = "f"

_ROWS = 500
_TRIPLES_AT_ONCE = 500_000  # left to itself, the bulk loader holds a million for each core


def build(store: Store, folder: Path) -> None:
    graph = ox.Store(folder)
    try:
        with closing(store.ledger()) as ledger:
            quads = chain.from_iterable(map(parsed, _all_lines(store.base, ledger)))
            for first in quads:
                graph.bulk_extend(chain([first], islice(quads, _TRIPLES_AT_ONCE)))
        graph.flush()
    finally:
        del graph  # which closes it


def build_beside(store: Store, folder: Path, other_work: Callable[[], None]) -> None:
    line = [sys.executable, "-P", "-m", __name__, str(store.path), str(folder)]
    with subprocess.Popen(line, stdin=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as builder:
        try:
            other_work()
            complaint = builder.stderr.read().strip() if builder.stderr else ""
            if builder.wait():
                why = complaint.rpartition("\n")[2] or "its process was killed, perhaps for lack of memory"
                raise Marc2LaError(f"{store.path}: the graph could not be built ({why}); load again to finish")
        finally:
            builder.kill()


def parsed(lines: list[str]) -> Iterator[ox.Quad]:
    """Apart from the store, whose own loading would give blank nodes random labels."""
    return ox.parse("".join(lines), ox.RdfFormat.N_TRIPLES, lenient=True)


def _all_lines(base: str, ledger: sqlite3.Connection) -> Iterator[list[str]]:
    writer = TripleWriter(base, BLANK_MARK)
    documents = ledger.execute("SELECT unpacked(json) FROM document WHERE json IS NOT NULL")
    while rows := documents.fetchmany(_ROWS):
        yield [line for (json,) in rows for line in writer.lines(orjson.loads(json))]
        writer.shared.clear()
    shared = ledger.execute("SELECT CAST(unpacked(line) AS TEXT) FROM shared_triple WHERE uses")
    while rows := shared.fetchmany(_ROWS):
        yield [line for (line,) in rows]


def _end_with_the_load() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    gc.disable()
    threading.Thread(target=_end_with_the_load, daemon=True).start()
    build(Store(Path(sys.argv[1])), Path(sys.argv[2]))
