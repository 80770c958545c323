"""The entities of an output folder that have no equivalent, and how many records use each."""

import re
import sqlite3
from collections import Counter
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

import orjson

from marc2la.basics.compressed import decompressed
from marc2la.basics.errors import Marc2LaError
from marc2la.basics.node import Node, is_classified
from marc2la.basics.profile.vocabulary import builtin_term

KIND_OF_CLASS = {"Person": "person", "Group": "group", "Place": "place", "Type": "concept"}

_DOCUMENTS = re.compile(r"documents(?:-\d+)?\.jsonl(?:\.gz|\.zst)?")
_CONTENT = ("LinguisticObject", "VisualItem", "Set")
_ENTITY = re.compile(rb'"id": ?"([^"]+/(?:person|group|place|concept)/[^"/]+)"')
_SYSTEM_NUMBER = builtin_term("system_number")
_COUNTED_AT_ONCE = 100_000
_MOST_USED = """
CREATE TABLE unlinked AS SELECT kind, heading, sum(coalesce(count, 0)) AS uses, min(example)
FROM entities LEFT JOIN uses USING (iri) GROUP BY kind, heading ORDER BY uses DESC, kind, heading LIMIT ?
"""


class Entity(NamedTuple):
    kind: str
    heading: str
    uses: int
    record: str  # the number and title of one that uses it
    title: str


class Unlinked:
    def __init__(self, folder: Path, scratch: sqlite3.Connection, kinds: Collection[str], limit: int | None) -> None:
        self._scratch = scratch
        scratch.execute("CREATE TABLE entities (iri TEXT, kind TEXT, heading TEXT)")
        scratch.execute("CREATE TABLE uses (iri TEXT PRIMARY KEY, count INTEGER, example TEXT) WITHOUT ROWID")
        uses = Counter[bytes]()
        self._examples: dict[bytes, str] = {}
        for line, document in _documents(folder):
            kind = KIND_OF_CLASS.get(document["type"])
            if document["type"] in _CONTENT:
                named, example = set(_ENTITY.findall(line)), _example(document)
                uses.update(named)
                self._examples |= {iri: example for iri in named if example and iri not in self._examples}
                if len(uses) > _COUNTED_AT_ONCE:
                    self._count(uses)
            elif kind and (kind in kinds or not kinds) and document.get("_label") and not document.get("equivalent"):
                scratch.execute("INSERT INTO entities VALUES (?, ?, ?)", (document["id"], kind, document["_label"]))
        self._count(uses)
        scratch.execute(_MOST_USED, (limit or -1,))
        self.count: int = scratch.execute("SELECT count(*) FROM unlinked").fetchone()[0]

    def batches(self, size: int) -> Iterator[list[Entity]]:
        rows = self._scratch.execute("SELECT * FROM unlinked ORDER BY rowid")
        while batch := rows.fetchmany(size):
            yield [
                Entity(kind, heading, uses, *(example or "\t").split("\t", 1)) for kind, heading, uses, example in batch
            ]

    def _count(self, uses: Counter[bytes]) -> None:
        self._scratch.executemany(
            "INSERT INTO uses VALUES (?, ?, ?) ON CONFLICT DO UPDATE"
            " SET count = count + excluded.count, example = coalesce(example, excluded.example)",
            [(iri.decode(), count, self._examples.get(iri)) for iri, count in uses.items()],
        )
        uses.clear()
        self._examples.clear()


def _example(document: Node) -> str:
    """Nothing for a work, which has no record number."""
    numbers = (one for one in document.get("identified_by", ()) if is_classified(one, _SYSTEM_NUMBER))
    return next((f"{one.get('content', '')}\t{document.get('_label', '')}" for one in numbers), "")


def _documents(folder: Path) -> Iterator[tuple[bytes, Node]]:
    parts = sorted(path for path in folder.glob("documents*") if _DOCUMENTS.fullmatch(path.name))
    if not parts:
        raise Marc2LaError(f"{folder}: has no documents.jsonl; name the folder that convert wrote")
    for path in parts:
        with path.open("rb") as file:
            for number, line in enumerate(decompressed(file), 1):
                try:
                    document = orjson.loads(line)
                except ValueError:
                    document = None
                if not isinstance(document, dict) or "id" not in document or not isinstance(document.get("type"), str):
                    raise Marc2LaError(f"{path}, line {number}: not a Linked Art document")
                yield line, document
