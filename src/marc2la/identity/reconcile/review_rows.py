"""Adding rows to review.csv. Those that are there stay as they are, with whatever the librarian has written."""

import csv
import sqlite3
from pathlib import Path

import orjson

from marc2la.basics.errors import Marc2LaError
from marc2la.basics.tables import spreadsheet_safe
from marc2la.identity.identify.decisions import COLUMNS, EVIDENCE_COLUMNS
from marc2la.identity.reconcile.unlinked import Entity

_COLUMNS = [*COLUMNS, *EVIDENCE_COLUMNS]
_OLDEST_COLUMNS = _COLUMNS[:6]  # those of an earlier release's folder


class ReviewRows:
    def __init__(self, path: Path, scratch: sqlite3.Connection) -> None:
        self._path = path
        self._scratch = scratch
        self._header = _COLUMNS
        self._added = 0
        scratch.execute("CREATE TABLE review (pair BLOB, uses INTEGER, cells BLOB)")
        scratch.execute("CREATE INDEX by_pair ON review (pair)")
        if path.exists():
            self._read()

    def add(self, entity: Entity, other: str, evidence: str, label: str) -> None:
        values = entity.kind, entity.heading, "", other, evidence, str(entity.uses), label, entity.record, entity.title
        has_all_columns = self._header[: len(_COLUMNS)] == _COLUMNS
        cells = list(map(spreadsheet_safe, values if has_all_columns else values[: len(_OLDEST_COLUMNS)]))
        if not self._scratch.execute("SELECT 1 FROM review WHERE pair = ?", (_pair(cells),)).fetchone():
            self._keep(cells)
            self._added += 1

    def write(self) -> int:
        """Most used first. Gives the number of new rows."""
        partial = self._path.with_name(f".{self._path.name}.new")
        with partial.open("w", encoding="utf-8-sig", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(self._header)
            rows = self._scratch.execute("SELECT cells FROM review ORDER BY uses DESC, rowid")
            writer.writerows(orjson.loads(cells) for (cells,) in rows)
        partial.replace(self._path)
        return self._added

    def _read(self) -> None:
        try:
            with self._path.open(encoding="utf-8-sig", newline="") as file:
                rows = csv.reader(file)
                self._header = next(rows, _COLUMNS)
                if self._header[: len(_OLDEST_COLUMNS)] != _OLDEST_COLUMNS:
                    raise csv.Error
                for cells in filter(any, rows):
                    self._keep(cells)
        except (UnicodeError, csv.Error):
            raise Marc2LaError(
                f"{self._path}: is no longer as convert wrote it; move it out of the folder, and a new one is made"
            ) from None

    def _keep(self, cells: list[str]) -> None:
        cells = cells + [""] * (len(self._header) - len(cells))
        uses = int(cells[5]) if cells[5].isdecimal() and len(cells[5]) < 18 else 0
        self._scratch.execute("INSERT INTO review VALUES (?, ?, ?)", (_pair(cells), uses, orjson.dumps(cells)))


def _pair(cells: list[str]) -> bytes:
    return orjson.dumps((cells[0], cells[1], cells[3]))
