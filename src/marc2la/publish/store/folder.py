"""A store on disk: store.json, ledger.sqlite, index/ and graph/."""

import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Self

import orjson

from marc2la.basics.database import FORMAT_VERSION, connect, new_catalogue
from marc2la.basics.errors import Marc2LaError
from marc2la.basics.locks import FileLock

WORKERS_FROM = 5000  # documents; fewer are done before workers would be of use
HARVESTS, REPORTS, WORK = "harvests", "reports", ".tonight"  # the folders of `update`

_MARKER = "store.json"
_LEDGER = "ledger.sqlite"
_LEAST_CACHE, _MOST_CACHE = 2**16, 2**20  # kilobytes


class Busy(Marc2LaError):
    """Another process has the store for the moment."""


class Store:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.graph_path = path / "graph"
        self.index_path = path / "index"
        try:
            marker = orjson.loads((path / _MARKER).read_bytes())
            self._version: int = marker["format"]
            if self._version > FORMAT_VERSION:
                raise Marc2LaError(
                    f"{path}: the store has format {self._version}, which needs a newer release of marc2la"
                )
            self.base: str = marker["base"]
            self.has_graph: bool = marker["graph"]
        except (OSError, ValueError, KeyError, TypeError):
            raise Marc2LaError(
                f"{path}: not a marc2la store; make one with: marc2la update INPUT --store {path}"
            ) from None

    @staticmethod
    def exists(path: Path) -> bool:
        return (path / _MARKER).exists()

    @classmethod
    def create(cls, path: Path, base: str, *, has_graph: bool = True) -> Self:
        """An empty one, unless there is one."""
        if not cls.exists(path):
            with cls.making(path, base, has_graph=has_graph) as file, closing(new_catalogue(file)) as ledger:
                ledger.execute("COMMIT")
        return cls(path)

    @classmethod
    @contextmanager
    def making(cls, path: Path, base: str, *, has_graph: bool) -> Iterator[Path]:
        """Gives the path at which to write the ledger. The marker comes last, so until then the folder is no store."""
        _make_folder(path)
        refusal = f"{path}: another load is making this store"
        with _locked(path / "load.lock", True, 0, refusal):
            if cls.exists(path):
                raise Busy(refusal)
            _remove_ledger(path)
            try:
                yield path / _LEDGER
            except BaseException:
                _remove_ledger(path)
                raise
            with closing(connect(path / _LEDGER)) as ledger:
                ledger.execute("PRAGMA journal_mode = WAL")
            _mark(path, base, has_graph)

    @staticmethod
    @contextmanager
    def updating(path: Path) -> Iterator[None]:
        """The right to harvest and convert in the store's folder. There need be no store in it yet."""
        is_new = not path.exists()
        if not Store.exists(path):
            _make_folder(path)
        try:
            with _locked(path / "update.lock", True, 0, f"{path}: another update is running"):
                yield
        finally:
            if is_new and all(entry.suffix == ".lock" for entry in path.iterdir()):
                shutil.rmtree(path)

    def mark_as_present(self) -> None:
        _mark(self.path, self.base, self.has_graph)
        self._version = FORMAT_VERSION

    def jobs_for_all_documents(self) -> int | None:
        """One for a small store, and else as many as there are cores."""
        with closing(self.ledger()) as ledger:
            return None if ledger.execute("SELECT 1 FROM document WHERE id >= ?", (WORKERS_FROM,)).fetchone() else 1

    def is_of_earlier_format(self) -> bool:
        return self._version < FORMAT_VERSION

    def copy_ledger(self, path: Path) -> "Store":
        """A store in that empty folder, with no index or graph."""
        with closing(self.ledger()) as ledger, closing(sqlite3.connect(path / _LEDGER)) as copy:
            ledger.backup(copy)
        shutil.copyfile(self.path / _MARKER, path / _MARKER)
        return Store(path)

    def remove(self) -> None:
        (self.path / _MARKER).unlink()
        shutil.rmtree(self.path)

    def ledger(self, *, writable: bool = False) -> sqlite3.Connection:
        """Readers see the last finished load, even while the next one is being written."""
        if writable:
            connection = connect(self.path / _LEDGER, "mode=rw")
            connection.executescript("PRAGMA journal_size_limit = 16777216; PRAGMA secure_delete = FAST")
            size_cache(connection, 0)
            return connection
        # SQLite cannot open a ledger beside which it may make no file, unless it is told that nothing will change.
        is_frozen = not self.is_writable() and not (self.path / f"{_LEDGER}-wal").exists()
        return connect(self.path / _LEDGER, "immutable=1" if is_frozen else "mode=ro")

    def is_writable(self) -> bool:
        return os.access(self.path, os.W_OK) and os.access(self.path / _LEDGER, os.W_OK)

    @contextmanager
    def loading(self) -> Iterator[None]:
        with _locked(self.path / "load.lock", True, 0, f"{self.path}: another load is running"):
            yield

    @contextmanager
    def graph_lock(self, *, writing: bool, wait: float) -> Iterator[None]:
        """Oxigraph must not be read while another process writes to it."""
        why = (
            "a query is still running; load again to finish"
            if writing
            else "a load is updating the graph; try again soon"
        )
        with _locked(self.path / "graph.lock", writing, wait, why):
            yield


def size_cache(ledger: sqlite3.Connection, records: int) -> None:
    """For loading that many. The indexes that are written at random take about a kilobyte for each."""
    kilobytes = min(max(records, _LEAST_CACHE), _MOST_CACHE)
    ledger.executescript(f"PRAGMA cache_size = -{kilobytes}; PRAGMA temp.cache_size = -{kilobytes // 4}")


def compact(ledger: sqlite3.Connection) -> None:
    with suppress(sqlite3.OperationalError):  # with no room for this, later loads use the free space
        ledger.executescript("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)")


def _make_folder(path: Path) -> None:
    if path.is_file():
        raise Marc2LaError(f"{path}: a store is a folder, and this is a file")
    path.mkdir(parents=True, exist_ok=True)
    ours = _LEDGER, _MARKER, "load.lock", "update.lock", "."
    is_updated = (path / "update.lock").exists()
    for name in (entry.name for entry in path.iterdir()):
        if not name.startswith(ours) and not (is_updated and name in (HARVESTS, REPORTS)):
            raise Marc2LaError(f"{path}: the folder is neither empty nor a marc2la store")


def _remove_ledger(path: Path) -> None:
    for leftover in path.glob(f"{_LEDGER}*"):
        leftover.unlink()


def _mark(path: Path, base: str, has_graph: bool) -> None:
    draft = path / f"{_MARKER}.new"
    draft.write_bytes(orjson.dumps({"format": FORMAT_VERSION, "base": base, "graph": has_graph}) + b"\n")
    draft.replace(path / _MARKER)


@contextmanager
def _locked(path: Path, exclusive: bool, wait: float, refusal: str) -> Iterator[None]:
    lock = FileLock(path)
    if not lock.acquire(exclusive=exclusive, wait=wait):
        raise Busy(refusal)
    try:
        yield
    finally:
        lock.release()
