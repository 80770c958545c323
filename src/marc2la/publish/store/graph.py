"""Bringing the graph up to date with the ledger. Each step is idempotent, so a killed load can be rerun."""

import shutil
import sqlite3
from collections.abc import Iterator
from pathlib import Path

import orjson
import pyoxigraph as ox

from marc2la.basics.workers import Workers
from marc2la.linked_art.graph import TripleWriter
from marc2la.publish.store.folder import Store
from marc2la.publish.store.graph_building import BLANK_MARK, build, parsed

_BATCH = 1000  # documents
_BULK_FROM = 20_000  # triples; fewer go in faster by a transaction
_REBUILD_SHARE = 0.2  # of the documents; to change more takes longer than to start again
_WAIT_FOR_QUERIES = 120


def catch_up(store: Store, ledger: sqlite3.Connection, workers: Workers) -> None:
    for leftover in store.path.glob("graph.[no]*"):
        shutil.rmtree(leftover, ignore_errors=True)
    if not store.has_graph or is_up_to_date(store, ledger):
        return
    (waiting,) = ledger.execute("SELECT count(document) FROM pending").fetchone()
    (documents,) = ledger.execute("SELECT coalesce(max(id), 0) FROM document").fetchone()
    if is_made(store) and waiting <= max(_BATCH, _REBUILD_SHARE * documents):
        _work_off(store, ledger)
    else:
        build(store, ledger, store.path / "graph.new", workers)
        _swap_in(store.path / "graph.new", store, ledger)


def is_made(store: Store) -> bool:
    return (store.graph_path / "CURRENT").exists()


def is_up_to_date(store: Store, ledger: sqlite3.Connection) -> bool:
    return not ledger.execute(f"SELECT 1 FROM {'pending' if is_made(store) else 'document'} LIMIT 1").fetchone()


def _swap_in(new: Path, store: Store, ledger: sqlite3.Connection) -> None:
    old = store.path / "graph.old"
    with store.graph_lock(writing=True, wait=_WAIT_FOR_QUERIES):
        if store.graph_path.exists():
            store.graph_path.rename(old)
        new.rename(store.graph_path)
        ledger.execute("DELETE FROM pending")
    shutil.rmtree(old, ignore_errors=True)


def _work_off(store: Store, ledger: sqlite3.Connection) -> None:
    query = (
        "SELECT pending.id, path, unpacked(json), CAST(unpacked(line) AS TEXT), uses"
        " FROM pending LEFT JOIN document ON document.id = document"
        " LEFT JOIN shared_triple ON shared_triple.id = pending.shared ORDER BY pending.id LIMIT ?"
    )
    with store.graph_lock(writing=True, wait=_WAIT_FOR_QUERIES):
        graph = ox.Store(store.graph_path)
        try:
            while rows := ledger.execute(query, (_BATCH,)).fetchall():
                _apply(graph, rows, store.base)
                graph.flush()
                ledger.execute("DELETE FROM pending WHERE id <= ?", (rows[-1][0],))
        finally:
            del graph  # before anyone else may open it


def _apply(graph: ox.Store, rows: list[tuple[int, str | None, bytes | None, str | None, int]], base: str) -> None:
    writer = TripleWriter(base, BLANK_MARK)
    added: list[ox.Quad] = []
    for _, path, json, line, uses in rows:
        if line:
            old, new = ([], [line]) if uses else (list(parsed(line)), [])
        else:
            old = list(_description(graph, ox.NamedNode(f"{base}{path}")))
            new = writer.lines(orjson.loads(json)) if json else []
        wanted = set(parsed("".join(new)))
        for quad in old:
            if quad not in wanted:
                graph.remove(quad)
        added += wanted.difference(old)
    (graph.bulk_extend if len(added) >= _BULK_FROM else graph.extend)(added)


def _description(graph: ox.Store, subject: ox.NamedNode | ox.BlankNode) -> Iterator[ox.Quad]:
    """A blank node's triples come before the one that leads to it, so a removal that is killed strands none."""
    for quad in graph.quads_for_pattern(subject, None, None, ox.DefaultGraph()):
        if isinstance(quad.object, ox.BlankNode):
            yield from _description(graph, quad.object)
        yield quad
