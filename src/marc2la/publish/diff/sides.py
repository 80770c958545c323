"""One side of a comparison: the documents of an output folder or a store, and the record that each belongs to."""

import sqlite3
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from typing import NamedTuple

import msgspec

from marc2la.basics.errors import Marc2LaError
from marc2la.publish.store import Store
from marc2la.publish.store.load import LoadOptions, load
from marc2la.publish.store.output import Run
from marc2la.publish.store.snapshot import snapshot
from marc2la.publish.store.upgrade import is_of_present_format, opened_run
from marc2la.publish.write.output_folder import SUMMARY, read_summary
from marc2la.publish.write.parts import DOCUMENTS
from marc2la.publish.write.record_rows import Bib


class Side(NamedTuple):
    base: str
    size: int  # in documents
    documents: Callable[[], Iterable[tuple[str, bytes]]]  # each path with its JSON
    owners: Callable[[], Iterable[tuple[str, str]]]  # the path of each record's own documents, with its number


class _Identified(msgspec.Struct):
    id: str


_decode_id = msgspec.json.Decoder(_Identified).decode


def check_side(path: Path) -> None:
    if not Store.exists(path) and not (path / SUMMARY).is_file():
        why = "neither a store nor a finished output folder" if path.exists() else "there is no such folder"
        raise Marc2LaError(f"{path}: {why}")


def opened_side(path: Path, stack: ExitStack) -> Side:
    if Store.exists(path):
        return _of_store(Store(path), stack)
    given, run = Run(path, read_summary(path)), stack.enter_context(opened_run(path))
    if given.files(DOCUMENTS) and not given.summary.get("has_own_frames"):
        return Side(run.base, run.summary["documents"], partial(_documents_of, given), partial(_owners_in, run))
    store = _scratch(stack)  # a load can make the documents that the folder lacks
    load(path, LoadOptions(store=store, no_graph=True, jobs=1, confirm=lambda _: True))
    return _of_store(Store(store), stack)


def _scratch(stack: ExitStack) -> Path:
    return Path(stack.enter_context(tempfile.TemporaryDirectory())) / "store"


def _of_store(store: Store, stack: ExitStack) -> Side:
    ledger = stack.enter_context(closing(store.ledger()))
    if not is_of_present_format(ledger):
        ledger = stack.enter_context(closing(snapshot(store, _scratch(stack)).ledger()))
    ledger.execute("BEGIN")  # so that a load meanwhile is not seen
    (count,) = ledger.execute("SELECT coalesce(sum(documents), 0) FROM class_count").fetchone()
    documents = "SELECT path, unpacked(json) FROM document WHERE json IS NOT NULL"
    owners = "SELECT path, number FROM document JOIN record ON record.id = owner WHERE json IS NOT NULL"
    return Side(store.base, count, partial(_rows, ledger, documents), partial(_rows, ledger, owners))


def _rows(ledger: sqlite3.Connection, query: str) -> sqlite3.Cursor:
    return ledger.execute(query)


def _documents_of(run: Run) -> Iterator[tuple[str, bytes]]:
    with run.reading(DOCUMENTS):
        for line in run.document_lines():
            yield _decode_id(line).id.removeprefix(run.base), line.rstrip()


def _owners_in(run: Run) -> Iterator[tuple[str, str]]:
    return ((path, row.number) for row in run.rows() if isinstance(row, Bib) for path in row.documents)
