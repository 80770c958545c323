"""A first load, which takes over a conversion's catalogue and documents and decides nothing again.

The workers pack the rows, and this process appends them to a copy of the catalogue. That copy is no store until it is
whole, so it needs no journal, and a load that is killed leaves nothing to mend.
"""

import sqlite3
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import islice

import msgspec
import orjson

from marc2la.basics.database import Staged, connect_unchanging
from marc2la.basics.packing import MANY_SAMPLES, Packer
from marc2la.basics.workers import Workers
from marc2la.identity.identify import Finisher, Reader, Register
from marc2la.publish.store import links, records, shared_triples
from marc2la.publish.store.changes import Changes
from marc2la.publish.store.documents import DOCUMENTS_PER_BUCKET, EXAMPLES, columns_of
from marc2la.publish.store.holdings import HoldingsChanges
from marc2la.publish.store.output import Run
from marc2la.publish.store.records import Records, holdings_numbers, mention_keys
from marc2la.publish.write.engines import document_json
from marc2la.publish.write.parts import DOCUMENTS, RECORDS
from marc2la.publish.write.record_rows import Bib, LoneHoldings, decode_row

FIRST_LOAD = 1

_BYTES_IN_A_TASK = 2**21
_DOCUMENTS_SAMPLED = 30_000  # for the dictionaries; a large run's first entities come after many records

_Lines = tuple[int, list[bytes]]  # with the place of the first, from 1


class _Typed(msgspec.Struct):
    type: str


_decode_class = msgspec.json.Decoder(_Typed).decode


@dataclass
class _PackedRecords:
    """Each row names its record by its place among these."""

    records: list[tuple[str, str, bool, int, bytes]] = field(default_factory=list)
    owned: list[tuple[str, int]] = field(default_factory=list)
    mention_uses: list[tuple[bytes, int]] = field(default_factory=list)
    held: list[tuple[str, int]] = field(default_factory=list)
    moved: list[tuple[str, str]] = field(default_factory=list)
    deleted: list[Bib] = field(default_factory=list)
    lone_holdings: list[LoneHoldings] = field(default_factory=list)


@dataclass
class _PackedDocuments:
    documents: list[tuple[str, str, bytes | None, bytes]] = field(default_factory=list)
    link_rows: list[links.Row] = field(default_factory=list)
    shared_lines: Counter[str] = field(default_factory=Counter)


def _pack_records(packer: Packer, lines: _Lines) -> _PackedRecords:
    packed = _PackedRecords()
    for line in lines[1]:
        row = decode_row(line)
        if isinstance(row, LoneHoldings):
            packed.lone_holdings.append(row)
        elif isinstance(row, Bib):
            place = len(packed.records)
            packed.records.append((*records.columns_of(row), packer.pack(line, "record")))
            packed.owned += [(path, place) for path in row.documents]
            packed.mention_uses += [(key, place) for key in mention_keys(row)]
            packed.held += [(key, place) for key in holdings_numbers(row)]
            packed.moved += row.moved.items()
            packed.deleted += [row] if row.version.is_bare_deletion else []
    return packed


def _pack_documents(packer: Packer, base: str, with_triples: bool, lines: _Lines) -> _PackedDocuments:
    packed, shared = _PackedDocuments(), shared_triples.SharedLines(base)
    for row_id, line in enumerate(lines[1], lines[0]):
        document = orjson.loads(line)
        packed.documents.append((document["id"].removeprefix(base), *columns_of(line.rstrip(), document, packer)))
        packed.link_rows += links.rows_of(row_id, document, base)
        if with_triples:
            packed.shared_lines.update(shared.of(document))
    return packed


class FirstLoad:
    def __init__(self, ledger: sqlite3.Connection, run: Run, workers: Workers, *, has_graph: bool) -> None:
        """The ledger is a copy of the run's catalogue."""
        self._ledger, self._sql, self._many = ledger, ledger.execute, ledger.executemany
        self._run, self._workers, self._has_graph = run, workers, has_graph
        self._register = Register(ledger)
        self._packer = self._register.tables.packer
        self._changes = Changes()
        self._holdings = HoldingsChanges(
            Records(self._register, run.source), self._register, self._changes, heeds_dates=True
        )
        self._sql("CREATE TEMP TABLE owned (path TEXT, owner INTEGER)")

    def apply(self) -> Changes:
        query = "SELECT name, sql FROM sqlite_master WHERE type = 'index' AND tbl_name IN ('record', 'document')"
        indexes = self._sql(query).fetchall()
        for name, _ in indexes:
            self._sql(f"DROP INDEX {name}")
        with self._run.reading(RECORDS):
            self._add_records()
        with self._run.reading(DOCUMENTS):
            self._add_documents()
        for _, statement in indexes:
            self._sql(statement)
        self._holdings.apply(is_full=False)
        return self._changes

    def _add_records(self) -> None:
        self._packer.train("record", list(islice(self._run.record_lines(), MANY_SAMPLES)))
        mention_uses, held = (Staged(self._ledger, table) for table in ("mention_use", "held"))
        task, first = partial(_pack_records, Packer(self._packer.dictionaries)), 1
        for packed in self._workers.run(task, _in_batches(self._run.record_lines())):
            self._many("INSERT INTO record VALUES (NULL, ?, ?, ?, ?, ?)", packed.records)
            self._many(f"INSERT INTO owned VALUES (?, {first} + ?)", packed.owned)
            self._many("INSERT OR IGNORE INTO redirect VALUES (?, ?, false)", packed.moved)
            mention_uses.add((key, first + place) for key, place in packed.mention_uses)
            held.add((key, first + place) for key, place in packed.held)
            first += len(packed.records)
            for bib in packed.deleted:
                self._changes.not_in_store(bib)
            for lone in packed.lone_holdings:
                self._holdings.came_alone(lone)
        mention_uses.move_in()
        held.move_in()
        self._sql("REPLACE INTO record_count SELECT source, sum(is_live) FROM record GROUP BY source")

    def _add_documents(self) -> None:
        """The records' own documents come in the order of the records, with entities between them."""
        self._train_on_documents()
        link_rows, classes = Staged(self._ledger, "link"), Counter[str]()
        shared = shared_triples.SharedTriples(self._ledger, self._packer)
        owned = self._sql("SELECT path, owner FROM owned ORDER BY rowid")
        next_path, next_owner = next(owned, (None, None))
        task = partial(_pack_documents, Packer(self._packer.dictionaries), self._run.base, self._has_graph)
        for packed in self._workers.run(task, _in_batches(self._document_lines())):
            rows = []
            for row in packed.documents:
                rows.append((*row, next_owner if row[0] == next_path else None))
                if row[0] == next_path:
                    next_path, next_owner = next(owned, (None, None))
            self._many("INSERT INTO document (path, class, filing, json, owner) VALUES (?, ?, ?, ?, ?)", rows)
            classes.update([class_ for _, class_, _, _ in packed.documents])
            link_rows.add(packed.link_rows)
            shared.use(packed.shared_lines)
        if next_path:
            raise self._run.damaged(DOCUMENTS)
        link_rows.move_in()
        links.mark_current(self._ledger)
        if self._has_graph:
            shared.finish(FIRST_LOAD)
            shared_triples.mark_derived(self._ledger)
        self._many("INSERT INTO class_count VALUES (?, ?)", classes.items())
        if classes:
            self._announce(classes.total())

    def _train_on_documents(self) -> None:
        samples: dict[str, list[bytes]] = {}
        for line in islice(self._document_lines(), _DOCUMENTS_SAMPLED):
            own = samples.setdefault(_decode_class(line).type, [])
            own += [line] if len(own) < MANY_SAMPLES else []
        for class_, lines in samples.items():
            self._packer.train(class_, lines)

    def _document_lines(self) -> Iterator[bytes]:
        if self._run.files(DOCUMENTS) and not self._run.summary.get("has_own_frames"):
            yield from self._run.document_lines()
            return
        with closing(connect_unchanging(self._run.catalogue)) as catalogue:
            finisher = Finisher(Reader(catalogue))
            for row in self._run.rows():
                if isinstance(row, Bib) and row.draft:
                    yield from map(document_json, finisher.documents(row.draft).documents)
            for (path,) in catalogue.execute("SELECT DISTINCT entity FROM mention WHERE entity IS NOT NULL ORDER BY 1"):
                yield from (document_json(entity.document) for entity in [finisher.entity(path)] if entity)

    def _announce(self, count: int) -> None:
        """Tells the feed, remote stores and the user that every document is new."""
        for row_id in {1, count}:
            self._sql("INSERT INTO activity VALUES (?1, 'Create', ?1, ?2, NULL)", (row_id, FIRST_LOAD))
        buckets = [(f"documents-{bucket}", FIRST_LOAD) for bucket in range(count // DOCUMENTS_PER_BUCKET + 1)]
        self._many("INSERT INTO bucket VALUES (?, ?)", buckets)
        first = (orjson.loads(json) for (json,) in self._sql(f"SELECT unpacked(json) FROM document LIMIT {EXAMPLES}"))
        self._changes.documents["Create"] = count
        self._changes.examples["Create"] = [f"{document['id']} {document['_label']}" for document in first]


def _in_batches(lines: Iterator[bytes]) -> Iterator[_Lines]:
    first, batch, size = 1, [], 0
    for line in lines:
        batch.append(line)
        size += len(line)
        if size >= _BYTES_IN_A_TASK:
            yield first, batch
            first, batch, size = first + len(batch), [], 0
    if batch:
        yield first, batch
