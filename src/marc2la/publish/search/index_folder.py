"""The index on disk."""

import os
import shutil
import tempfile
import threading
from collections.abc import Iterable
from pathlib import Path

import tantivy

from marc2la.publish.search.layout import FOR_SORTING, SCHEMA

_LIST_OF_SEGMENTS = "meta.json"
_WRITER_MEMORY = 100_000_000


def is_usable(folder: Path) -> bool:
    try:
        return tantivy.Index.is_compatible(str(folder))
    except (ValueError, OSError):
        return False


def start_afresh(folder: Path) -> None:
    (folder / _LIST_OF_SEGMENTS).unlink(missing_ok=True)
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    tantivy.Index(SCHEMA, str(folder))


def write(folder: Path, entries: Iterable[tuple[int, bytes | None]]) -> None:
    """Replace or remove the entries, as JSON, of these documents, all at once or not at all."""
    index = tantivy.Index.open(str(folder))
    index.config_reader("manual")
    whole = tantivy.TextAnalyzerBuilder(tantivy.Tokenizer.raw())
    index.register_fast_field_tokenizer(FOR_SORTING, whole.build())
    # Every text field is indexed, but this leaves it no terms.
    index.register_tokenizer(FOR_SORTING, tantivy.TextAnalyzerBuilder(tantivy.Tokenizer.regex("\0")).build())
    before = index.searcher()
    writer = index.writer(_WRITER_MEMORY, 1)
    written = set()
    for number, entry in entries:
        if number in written:  # each record of an edition brings the entries of them all
            continue
        written.add(number)
        if before.doc_freq("id", number):  # a deletion holds a kilobyte of memory until the commit
            writer.delete_documents_by_query(tantivy.Query.term_query(SCHEMA, "id", number))
        if entry:
            writer.add_json(entry.decode())
    writer.commit()
    writer.wait_merging_threads()


class IndexReader:
    """Follows the index as loads change it. Until there is one, it finds nothing."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._turn = threading.Lock()
        self._seen: tuple[int, int] | None = None
        self._searcher = tantivy.Index(SCHEMA).searcher()

    def searcher(self) -> tantivy.Searcher:
        with self._turn:
            try:
                status = (self._folder / _LIST_OF_SEGMENTS).stat()
                if self._seen != (version := (status.st_ino, status.st_mtime_ns)):
                    self._searcher, self._seen = self._opened(), version
            except (OSError, ValueError):
                pass  # a load is making it again
            return self._searcher

    @property
    def is_open(self) -> bool:
        return self._seen is not None

    def _opened(self) -> tantivy.Searcher:
        if os.access(self._folder, os.W_OK):
            return _searcher_of(self._folder)
        with tempfile.TemporaryDirectory() as stand_in:  # even to read, tantivy makes a lock file
            for file in self._folder.glob("[!.]*"):
                (Path(stand_in) / file.name).symlink_to(file.absolute())
            return _searcher_of(Path(stand_in))


def _searcher_of(folder: Path) -> tantivy.Searcher:
    index = tantivy.Index.open(str(folder))
    index.config_reader("manual")
    return index.searcher()
