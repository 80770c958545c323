"""Applying one run to the ledger. The caller commits it or rolls it back, so a load is whole or absent."""

import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta
from itertools import groupby
from operator import itemgetter

from msgspec.structs import replace

from marc2la.basics.database import connect_unchanging
from marc2la.identity.identify import Evidence, Finisher, Reader, Register, Settings
from marc2la.identity.identify.register.rows import new_mention
from marc2la.identity.identify.register.sources import stored_setting
from marc2la.publish.store.changes import Changes
from marc2la.publish.store.documents import Documents
from marc2la.publish.store.folder import Store
from marc2la.publish.store.holdings import HoldingsChanges
from marc2la.publish.store.output import Run
from marc2la.publish.store.records import MENTION_KEY_BYTES, Records
from marc2la.publish.write.engines import document_json
from marc2la.publish.write.output_folder import CATALOGUE
from marc2la.publish.write.record_rows import Bib, Failed


class Update:
    """With `force`, or in a full load, the run is right whatever its 005s say."""

    def __init__(self, store: Store, ledger: sqlite3.Connection, run: Run, *, is_full: bool, force: bool) -> None:
        self._sql = ledger.execute
        self._run, self._is_full, self._force = run, is_full, force
        self._tomorrow = (datetime.now(UTC) + timedelta(days=2)).strftime("%Y%m%d")
        self.load: int = self._sql("SELECT coalesce(max(id), 0) + 1 FROM load").fetchone()[0]
        self._register = Register(ledger)
        self._documents = Documents(ledger, self._register.tables.packer, store.base, self.load, store.has_graph)
        before = self._sql("SELECT coalesce(sum(documents), 0) FROM class_count").fetchone()[0]
        self._changes = Changes(self._documents.changes, self._documents.examples, before)
        self._records = Records(self._register)
        self._holdings = HoldingsChanges(self._records, self._register, store.base, self._changes.note)
        self._sql("CREATE TEMP TABLE seen (id INTEGER PRIMARY KEY)")
        self._sql("CREATE TEMP TABLE failed (number TEXT PRIMARY KEY)")

    def apply(self) -> Changes:
        with closing(connect_unchanging(self._run.catalogue)) as catalogue:
            self._take_evidence_and_mentions(Reader(catalogue))
        self._take_records()
        if self._is_full:
            self._drop_missing_records()
        else:
            self._holdings.apply()
        try:
            self._records.finish()
        except KeyError:
            raise self._run.damaged(CATALOGUE) from None
        self._register.assign_entities()
        self._make_documents(Finisher(self._register.reader()))
        self._documents.finish()
        return self._changes

    def _take_evidence_and_mentions(self, given: Reader) -> None:
        register = self._register
        evidence = Evidence.of_conversion(given)
        if not self._run.has_settings:
            evidence.settings = stored_setting(register.tables.database, "settings", Settings) or evidence.settings
        evidence.apply(register, self._changes.note, is_full=self._is_full, force=self._force)
        register.tables.add(
            new_mention(register.tables.packer, digest.hex(), bytes(given.row_in(packed).json))
            for digest, packed in given.used_mentions()
            if not register.has(digest)
        )

    def _take_records(self) -> None:
        for row in self._run.rows():
            if isinstance(row, Bib):
                self._take_record(row)
            elif isinstance(row, Failed):
                self._sql("INSERT OR IGNORE INTO failed VALUES (?)", (row.number,))
            else:
                self._holdings.came_alone(row)

    def _take_record(self, new: Bib) -> None:
        note, versions = self._changes.note, self._records.numbered(new.number)
        old = next((one for one in versions if one.bib.source == new.source), None)
        if not new.draft and not new.source and not (old and old.bib.draft):
            live = [one for one in versions if one.bib.draft]  # a deletion need not give the 003
            if len(live) > 1:
                note(f"record {new.number} was not deleted: several have that 001; write it as (003)001")
                return
            old = live[0] if live else old
        if old and not self._is_full and not self._force and (refusal := self._refusal(old.bib, new)):
            note(f"record {new.number} was not loaded: {refusal}")
            return
        if not versions and new.is_deleted:
            note(f"record {new.number} is deleted, but was not in the store")
        if old:
            version = new.version if new.draft else new.version or old.bib.version
            self._records.replace(old, replace(new, source=old.bib.source, version=version))
        record = old.row_id if old else self._records.add(new)
        self._holdings.came_with(record, old.bib if old else None, new)
        self._sql("INSERT OR IGNORE INTO seen VALUES (?)", (record,))
        for before, after in new.moved.items():
            self._documents.redirect(before, [after])

    def _refusal(self, old: Bib, new: Bib) -> str:
        if old.draft and new.draft and old.own_number and new.own_number and old.own_number != new.own_number:
            return "another book has this 001; add it to sharedNumbers in the profile, and load in full"
        pairs = [(new.version, old.version), *((own, old.holdings.get(key, "")) for key, own in new.holdings.items())]
        # A date in the future is a slip, and must not lock the record.
        if any(version and version < known < self._tomorrow for version, known in pairs):
            return "the store has a later version (005) of it or its holdings; --force loads it anyway"
        return ""

    def _drop_missing_records(self) -> None:
        query = "SELECT id FROM record WHERE is_live AND number NOT IN failed AND id NOT IN seen"
        self._sql(f"CREATE TEMP TABLE missing AS {query}")
        for (record,) in self._sql("SELECT id FROM missing"):
            self._changes.missing_records += 1
            old = self._records.with_id(record)
            self._records.replace(old, old.bib.unpublished())

    def _make_documents(self, finisher: Finisher) -> None:
        """Of each record and entity that has changed, or that refers to a mention whose entity has."""
        sql, documents = self._sql, self._documents
        sql(
            "INSERT OR IGNORE INTO stale_record SELECT record FROM stale_mention CROSS JOIN mention USING (id)"
            f" CROSS JOIN mention_use ON mention_use.mention = substr(digest, 1, {MENTION_KEY_BYTES})"
        )
        sql(
            "INSERT OR IGNORE INTO stale_entity SELECT entity FROM stale_mention CROSS JOIN refers"
            " ON target = stale_mention.id CROSS JOIN mention ON mention.id = source WHERE entity IS NOT NULL"
        )
        for (record,) in sql("SELECT id FROM stale_record"):
            draft = self._records.with_id(record).bib.draft
            for document in finisher.documents(draft).documents if draft else ():
                documents.put(document_json(document), document, record)
        for (path,) in sql("SELECT path FROM stale_entity"):
            if entity := finisher.entity(path):
                documents.put(document_json(entity.document), entity.document, None)
            documents.redirect(path, [])
            if not entity:
                documents.remove(path, None, self._register.successors(path))
        for path, rows in groupby(sql("SELECT path, target FROM new_redirect"), itemgetter(0)):
            documents.redirect(path, [target for _, target in rows])
        for path, owner, successor in sql("SELECT * FROM dropped ORDER BY rowid"):
            documents.remove(path, owner, [successor] if successor else [])
