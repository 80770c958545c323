"""Applying one run to the ledger. The caller commits it or rolls it back, so a load is whole or absent."""

import sqlite3
from datetime import UTC, datetime, timedelta
from itertools import groupby
from typing import Any

import orjson

from marc2la.basics.node import CONTEXT_IRI, Node
from marc2la.basics.packing import Packer, Unpacker
from marc2la.identity.identify import Draft, Register, Resolver
from marc2la.identity.identify.packing import Compressed
from marc2la.identity.identify.record_links import Listing
from marc2la.publish.store.changes import Changes
from marc2la.publish.store.documents import Documents
from marc2la.publish.store.evidence import Evidence
from marc2la.publish.store.folder import Store
from marc2la.publish.store.holdings import LoneHoldings
from marc2la.publish.store.kept_drafts import DOCUMENTS_IN_A_BASIS
from marc2la.publish.store.output import Run
from marc2la.publish.store.records import Records, Stored
from marc2la.publish.write.output_folder import PROBLEMS
from marc2la.publish.write.parts import AUTHORITIES, DOCUMENTS, MENTIONS, RECORDS
from marc2la.run.ledger_lines import split_line

_SCRATCH = (
    "seen (id INTEGER PRIMARY KEY)",
    "failed (number TEXT PRIMARY KEY)",
    "undrafted (path TEXT PRIMARY KEY, owner INTEGER) WITHOUT ROWID",
)


class Update:
    """With `force`, or in a full load, the run is right whatever its 005s say."""

    def __init__(self, store: Store, ledger: sqlite3.Connection, run: Run, *, is_full: bool, force: bool) -> None:
        self._sql = ledger.execute
        self._ledger, self._run, self._base = ledger, run, store.base
        self._is_full, self._force = is_full, force
        self._tomorrow = (datetime.now(UTC) + timedelta(days=2)).strftime("%Y%m%d")
        self.load: int = self._sql("SELECT coalesce(max(id), 0) + 1 FROM load").fetchone()[0]
        packer = Packer(ledger)
        self._documents = Documents(ledger, packer, store.base, self.load, store.has_graph)
        before = self._sql("SELECT coalesce(sum(documents), 0) FROM class_count").fetchone()[0]
        self._changes = Changes(self._documents.changes, self._documents.examples, before)
        self._evidence = Evidence(ledger, run, is_full=is_full)
        self._packing = Compressed(packer, Unpacker(ledger))
        self._register = Register(ledger, self._evidence.settings, is_kept=True, packing=self._packing)
        self._records = Records(ledger, self._register, store.base, packer)
        self._holdings = LoneHoldings(ledger, self._records, self._register, store.base, self._changes.note)
        for table in _SCRATCH:
            self._sql(f"CREATE TEMP TABLE {table}")

    def apply(self) -> Changes:
        run = self._run
        run.check_sizes(RECORDS, MENTIONS, AUTHORITIES, DOCUMENTS)
        self._evidence.update(self._register, self._changes.note, force=self._force)
        with run.reading(MENTIONS):
            self._register.add((name, json, 0, None) for name, json in run.mentions())
        self._take_records()
        if self._is_full:
            self._drop_missing_records()
        else:
            self._holdings.settle()
        self._records.settle_uses()
        self._register.settle()
        if not run.has_drafts:
            self._take_finished_documents()
        self._make_documents(Resolver(self._ledger, self._base, self._packing))
        self._documents.finish()
        return self._changes

    def _take_records(self) -> None:
        listed = 0
        for text in self._run.lines(RECORDS):
            listed += 1
            with self._run.reading(RECORDS):
                line, draft = split_line(text)
            if line.get("failed"):
                self._sql("INSERT OR IGNORE INTO failed VALUES (?)", (line["number"],))
            elif "holdings_key" in line:
                self._holdings.came_alone(line)
            else:
                self._take_record(line, draft)
        if listed != self._run.summary["ledger_lines"]:
            raise self._run.damaged(RECORDS)

    def _take_record(self, line: dict[str, Any], draft: bytes) -> None:
        new, note = self._as_stored(line, draft), self._changes.note
        versions = self._records.numbered(new.number)
        old = next((one for one in versions if one.source == new.source), None)
        if not new.documents and not new.source and not (old and old.documents):
            live = [one for one in versions if one.documents]  # a deletion need not give the 003
            if len(live) > 1:
                note(f"record {new.number} was not deleted: several have that 001; write it as (003)001")
                return
            old = live[0] if live else old
        if old and not self._is_full and not self._force and (refusal := self._refusal(old, new)):
            note(f"record {new.number} was not loaded: {refusal}")
            return
        if not new.documents and not versions and line["deleted"]:
            note(f"record {new.number} is deleted, but was not in the store")
        if old and not new.documents and not new.version:
            new = new._replace(version=old.version)
        listing = Listing(*line["listing"]) if line.get("listing") else None
        moved = {self._path(before): self._path(after) for before, after in line.get("moved", {}).items()}
        record = self._records.replace(old, new, listing, moved)
        self._holdings.came_with(record, old, new)
        self._sql("INSERT OR IGNORE INTO seen VALUES (?)", (record,))
        for before, after in moved.items():
            self._documents.redirect(before, [after])
        if new.draft is None:
            self._ledger.executemany("REPLACE INTO undrafted VALUES (?, ?)", [(p, record) for p in new.documents])

    def _as_stored(self, line: dict[str, Any], draft: bytes) -> Stored:
        with self._run.reading(MENTIONS):
            mentions = list(
                map(self._records.mention_number, line["mentions" if self._run.has_drafts else "fragments"])
            )
        paths = list(map(self._path, line["documents"]))
        carriers = {key: list(map(self._path, iris)) for key, iris in line.get("carriers", {}).items() if paths}
        key = line["number"], line["source"], line["version"]
        own_number = line.get("own_number", "") if paths else ""
        return Stored(None, *key, line["holdings"], paths, mentions, own_number, carriers, (paths and draft) or None)

    def _path(self, iri: str) -> str:
        return iri.removeprefix(self._base)

    def _refusal(self, old: Stored, new: Stored) -> str:
        if old.own_number and new.own_number and old.own_number != new.own_number:
            return "another book has this 001; add it to sharedNumbers in the profile, and load in full"
        pairs = [(new.version, old.version), *((own, old.holdings.get(key, "")) for key, own in new.holdings.items())]
        # A date in the future is a slip, and must not lock the record.
        if any(version and version < known < self._tomorrow for version, known in pairs):
            return "the store has a later version (005) of it or its holdings; --force loads it anyway"
        return ""

    def _drop_missing_records(self) -> None:
        self._sql(
            "CREATE TEMP TABLE missing AS SELECT id FROM record"
            " WHERE documents != ? AND number NOT IN failed AND id NOT IN seen",
            (b"[]",),
        )
        for (record,) in self._sql("SELECT id FROM missing"):
            self._changes.missing_records += 1
            old = self._records.with_id(record)
            self._records.replace(old, old.emptied(), None, {})

    def _take_finished_documents(self) -> None:
        """From an output folder of format 1."""
        taken = 0
        with self._run.reading(DOCUMENTS):
            for json in self._run.lines(DOCUMENTS):
                document = orjson.loads(json)
                if row := self._sql(
                    "SELECT owner FROM undrafted WHERE path = ?", (self._path(document["id"]),)
                ).fetchone():
                    self._documents.put(json, document, row[0])
                    taken += 1
        if taken < self._sql("SELECT count(*) FROM undrafted").fetchone()[0]:
            raise self._run.damaged(DOCUMENTS)
        with self._run.reading(PROBLEMS):
            for problem in map(orjson.loads, self._run.lines(PROBLEMS)):
                if problem["cause"] == "no-bib" or (problem["cause"] == "deleted-holdings" and not taken):
                    self._changes.note(f"holdings {problem['id']} changed nothing ({problem['reason']})")

    def _make_documents(self, resolver: Resolver) -> None:
        """Of each record and entity that has changed, or that refers to a mention whose entity has."""
        self._sql(
            "INSERT OR IGNORE INTO stale_record SELECT record FROM stale_mention CROSS JOIN mention_use ON mention = id"
        )
        self._sql(
            "INSERT OR IGNORE INTO stale_entity SELECT entity FROM stale_mention CROSS JOIN refers"
            " ON target = stale_mention.id CROSS JOIN mention ON mention.id = source WHERE entity IS NOT NULL"
        )
        for (record,) in self._sql("SELECT id FROM stale_record"):
            if draft := self._records.draft(record):
                self._make_own_documents(record, draft, resolver)
        for (path,) in self._sql("SELECT path FROM stale_entity"):
            if entity := resolver.entity(path):
                self._put(entity.document, None)
            if self._changes.documents_before:
                self._documents.redirect(path, [])
            if not entity:
                self._documents.remove(path, None, self._register.successors(path))
        for path, rows in groupby(self._sql("SELECT * FROM leads"), lambda row: row[0]):
            self._documents.redirect(path, [target for _, target in rows])
        for path, owner, successor in self._sql("SELECT * FROM dropped ORDER BY rowid"):
            self._documents.remove(path, owner, [successor] if successor else [])

    def _make_own_documents(self, record: int, draft: Draft, resolver: Resolver) -> None:
        basis: dict[int, bytes] = {}
        for document in resolver.documents(draft).documents:
            number, json = self._put(document, record)
            if number in basis or len(basis) < DOCUMENTS_IN_A_BASIS:
                basis[number] = json
        self._records.drafts.pack_against(record, draft.json, basis)

    def _put(self, document: Node, owner: int | None) -> tuple[int, bytes]:
        json = orjson.dumps({"@context": CONTEXT_IRI} | document)
        return self._documents.put(json, document, owner), json
