"""N-Triples or N-Quads too large for memory, as resources that are read from a temporary file when they are looked at.

The lines are kept in parts. One of our own documents, with its blank nodes, is one part, and so is any other subject.
"""

import re
import sqlite3
import weakref
from collections.abc import Iterator
from hashlib import blake2b
from itertools import groupby
from typing import Any

import orjson
import pyoxigraph
import zstandard

from marc2la.linked_art.graph.context import RDF_TYPE
from marc2la.linked_art.graph.resources import LANGUAGE_STRING, STRING, Literal, Resource, Resources, Statement

_TRIPLES_IN_MEMORY = 100_000
_QUADS = pyoxigraph.RdfFormat.N_QUADS
# The digits that a document's IRI shares with its blank nodes, or else the whole subject.
_PART = re.compile(rb"<[^>]*/[0-9a-f]{4}([0-9a-f]{16})>|_:b([0-9a-f]{16})x|(\S+)").match
_LINK_BETWEEN_PARTS = re.compile(rb"^(\S+) \S+ (<[^>]*>|_:(?!b[0-9a-f]{16}x)\S+)", re.MULTILINE)
_TYPE = re.compile(rb" <%s> <([^>]*)>" % re.escape(RDF_TYPE).encode())
_LINE = re.compile(r'(\S+) <([^>]*)> (?:(".*")(?:\^\^<([^>]*)>|@(\S+))?|(<<.*>>|\S+)).*\n')
_SCHEMA = """
    PRAGMA journal_mode = OFF;
    CREATE TABLE run (part BLOB, digest BLOB, lines BLOB, UNIQUE (part, digest));
    CREATE TABLE link (target BLOB PRIMARY KEY, source BLOB) WITHOUT ROWID;
"""


def _part_of(line: bytes) -> bytes:
    found = _PART(line)
    return found[found.lastindex or 0] if found else b""


def _statements(text: str) -> Iterator[Statement]:
    """Of lines as Oxigraph writes them, whose strings are also JSON's. Its own terms are slower to read."""
    for subject, predicate, string, datatype, language, label in _LINE.findall(text):
        datatype = LANGUAGE_STRING if language else datatype or STRING
        yield subject, predicate, label or Literal(orjson.loads(string), datatype, language)


class _Unread(Resource):
    """Python calls __getattr__ only while a slot is empty."""

    __slots__ = ("graph",)

    def __init__(self, label: str, graph: "ResourcesOnDisk") -> None:
        self.label, self.graph = label, graph
        self.iri = label[1:-1] if label[0] == "<" else None

    def __getattr__(self, name: str) -> Any:
        if name == "classes":
            self.classes = self.graph.classes_of(tuple(self.properties.get(RDF_TYPE, ())))
            return self.classes
        if name != "properties":
            raise AttributeError(name)
        self.properties = {}
        self.graph.read(_part_of(self.label.encode()))
        return self.properties


class ResourcesOnDisk(Resources):
    def __init__(self) -> None:
        super().__init__(())
        self.types: set[str] = set()
        self.lines_taken = 0
        self._file = sqlite3.connect("", check_same_thread=False)  # SQLite removes it, however the process ends
        self._file.executescript(_SCHEMA)
        weakref.finalize(self, self._file.close)
        self._pack, self._unpack = zstandard.ZstdCompressor(1).compress, zstandard.ZstdDecompressor().decompress
        self._parts: dict[bytes, list[Resource]] = {}
        self._triples = 0

    def take(self, lines: bytes) -> bool:
        """False, and nothing is taken, if these are not whole lines of N-Triples or N-Quads."""
        try:
            text = pyoxigraph.serialize(pyoxigraph.parse(lines, _QUADS), format=_QUADS) or b""
        except SyntaxError:
            return False
        self.lines_taken += lines.count(b"\n")
        runs = ((part, b"".join(run)) for part, run in groupby(text.splitlines(True), _part_of))
        rows = [(part, blake2b(run, digest_size=10).digest(), self._pack(run)) for part, run in runs]
        self._file.executemany("INSERT OR IGNORE INTO run VALUES (?, ?, ?)", rows)
        links = {target: source for source, target in _LINK_BETWEEN_PARTS.findall(text)}
        self._file.executemany("INSERT OR IGNORE INTO link VALUES (?, ?)", links.items())
        self.types.update(map(bytes.decode, set(_TYPE.findall(text))))
        return True

    def text(self) -> bytes:
        return b"".join(self._unpack(lines) for (lines,) in self._file.execute("SELECT lines FROM run ORDER BY rowid"))

    def in_memory(self) -> Resources:
        return Resources(pyoxigraph.parse(self.text(), _QUADS, lenient=True))

    def parts(self) -> Iterator[list[Resource]]:
        for part, _ in self._file.execute("SELECT part, min(rowid) FROM run GROUP BY part ORDER BY 2"):
            if self._triples > _TRIPLES_IN_MEMORY:
                self.by_label, self._parts, self._classes, self._triples = {}, {}, {}, 0
            yield self.read(part)

    def read(self, part: bytes) -> list[Resource]:
        if part not in self._parts:
            self._parts[part] = []
            rows = self._file.execute("SELECT lines FROM run WHERE part = ? ORDER BY rowid", (part,))
            text = b"".join(self._unpack(lines) for (lines,) in rows)
            self._triples += text.count(b"\n")
            self._parts[part] = self._describe(_statements(text.decode()))
        return self._parts[part]

    def referrer(self, resource: Resource) -> Resource | None:
        row = self._file.execute("SELECT source FROM link WHERE target = ?", (resource.label.encode(),)).fetchone()
        return self._resource(row[0].decode()) if row else None

    def _resource(self, label: str) -> Resource:
        return self.by_label.get(label) or self.by_label.setdefault(label, _Unread(label, self))
