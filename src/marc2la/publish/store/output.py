"""An output folder as a load reads it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import msgspec

from marc2la.basics.compressed import decompressed
from marc2la.basics.errors import Marc2LaError
from marc2la.publish.write.output_folder import CATALOGUE
from marc2la.publish.write.parts import DOCUMENTS, RECORDS, files_of
from marc2la.publish.write.record_rows import Row, decode_row


class Run:
    def __init__(self, path: Path, summary: dict[str, Any]) -> None:
        self.path, self.summary = path, summary
        self.base: str = summary["base"]
        self.source: str = summary.get("source", "")
        self.catalogue = path / CATALOGUE
        self.is_decided = True  # whether a new store may take over its catalogue as it is
        self.has_settings = True  # whether those of its catalogue are its profile's, and should replace a store's
        self.notes: list[str] = []

    def files(self, name: str) -> list[Path]:
        return files_of(self.path, self.summary["files"], name)

    def check_sizes(self, *names: str) -> None:
        """A copy that was cut short is refused before anything is loaded."""
        for path in (path for name in names for path in self.files(name)):
            if path.stat().st_size < self.summary.get("bytes", {}).get(path.name, 0):
                raise self.damaged(path.name)

    def lines(self, name: str, count: int | None = None) -> Iterator[bytes]:
        """`count` is how many there must be."""
        seen = 0
        for path in self.files(name):
            with path.open("rb", buffering=2**18) as file:
                try:
                    for line in decompressed(file):
                        seen += 1
                        yield line
                except OSError as error:
                    raise Marc2LaError(f"{path}: {error.strerror or error}; convert again") from None
        if count not in (None, seen):
            raise self.damaged(name)

    def record_lines(self) -> Iterator[bytes]:
        return self.lines(RECORDS, self.summary["ledger_lines"])

    def document_lines(self) -> Iterator[bytes]:
        return self.lines(DOCUMENTS, self.summary["documents"])

    def rows(self) -> Iterator[Row]:
        with self.reading(RECORDS):
            yield from map(decode_row, self.record_lines())

    @contextmanager
    def reading(self, name: str) -> Iterator[None]:
        try:
            yield
        except (ValueError, msgspec.DecodeError):
            raise self.damaged(name) from None

    def damaged(self, name: str) -> Marc2LaError:
        return Marc2LaError(f"{self.path / name}: damaged or cut short, or lines are missing; convert again")
