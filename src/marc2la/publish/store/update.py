"""Applying one run to the ledger. The caller commits it or rolls it back, so a load is whole or absent."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from itertools import groupby
from operator import itemgetter

from msgspec.structs import replace

from marc2la.basics.database import connect_unchanging
from marc2la.basics.errors import Marc2LaError
from marc2la.identity.identify import Evidence, Finisher, Reader, Register, Settings
from marc2la.identity.identify.register.rows import new_mention
from marc2la.identity.identify.register.sources import stored_setting
from marc2la.publish.store.changes import Changes
from marc2la.publish.store.documents import Documents
from marc2la.publish.store.editions import follow_editions
from marc2la.publish.store.folder import Store
from marc2la.publish.store.holdings import HoldingsChanges
from marc2la.publish.store.output import Run
from marc2la.publish.store.records import MENTION_KEY_BYTES, Records
from marc2la.publish.store.replacing import Replacing
from marc2la.publish.write.engines import document_json
from marc2la.publish.write.output_folder import CATALOGUE
from marc2la.publish.write.record_rows import Bib, Failed, LoneHoldings
from marc2la.publish.write.void import take_imprint


class Update:
    """With `force`, or in a full load, the run is right whatever its 005s say."""

    def __init__(self, store: Store, ledger: sqlite3.Connection, run: Run, *, is_full: bool, force: bool) -> None:
        self._sql = ledger.execute
        self._run, self._is_full, self._force = run, is_full, force
        self.load: int = self._sql("SELECT coalesce(max(id), 0) + 1 FROM load").fetchone()[0]
        self._register = Register(ledger)
        self._documents = Documents(ledger, self._register.tables.packer, store.base, self.load, store.has_graph)
        before = self._sql("SELECT coalesce(sum(documents), 0) FROM class_count").fetchone()[0]
        self._changes = Changes(
            self._documents.changes, self._documents.examples, before, differences=self._documents.differences
        )
        self._records = Records(self._register, run.source)
        self._changes.records_before = self._records.count()
        heeds_dates = not is_full and not force
        self._holdings = HoldingsChanges(self._records, self._register, self._changes, heeds_dates=heeds_dates)
        self._replacing = Replacing(
            self._records, self._holdings, self._changes, heeds_dates=heeds_dates, is_full=is_full
        )

    def apply(self) -> Changes:
        with closing(connect_unchanging(self._run.catalogue)) as catalogue:
            self._take_evidence_and_mentions(Reader(catalogue))
            take_imprint(catalogue, self._register.tables.database)
        self._replacing.take(self._bibs())
        if self._is_full:
            self._drop_missing_records()
        self._holdings.apply(is_full=self._is_full)
        try:
            self._records.finish()
        except KeyError:
            raise self._run.damaged(CATALOGUE) from None
        follow_editions(self._register)
        self._register.assign_entities()
        self._make_documents(Finisher(self._register.reader()))
        self._documents.finish()
        return self._changes

    def _take_evidence_and_mentions(self, given: Reader) -> None:
        register = self._register
        evidence = Evidence.of_conversion(given, self._run.source)
        if not self._run.has_settings:
            evidence.settings = stored_setting(register.tables.database, "settings", Settings) or evidence.settings
        evidence.apply(register, self._changes.note, is_full=self._is_full, force=self._force)
        register.tables.add(
            new_mention(register.tables.packer, digest.hex(), bytes(given.row_in(packed).json))
            for digest, packed in given.used_mentions()
            if not register.has(digest)
        )

    def _bibs(self) -> Iterator[Bib]:
        """The run's other rows are dealt with on the way."""
        for row in self._run.rows():
            if isinstance(row, Bib):
                yield row
            elif isinstance(row, LoneHoldings):
                self._holdings.came_alone(row)
            elif isinstance(row, Failed):
                self._records.keep_numbered(row.number)
            elif not self._records.keep_numbered(row.number, row.fingerprint):
                raise Marc2LaError(f"record {row.number} changed in the store during this update; run it again")

    def _drop_missing_records(self) -> None:
        query = (
            "SELECT id FROM record WHERE source = ? AND id NOT IN seen AND (is_live OR id IN (SELECT record FROM held))"
        )
        self._sql(f"CREATE TEMP TABLE missing AS {query}", (self._run.source,))
        for (record,) in self._sql("SELECT id FROM missing"):
            old = self._records.with_id(record)
            self._changes.missing_records += bool(old.bib.draft)
            self._records.replace(old, replace(old.bib.unpublished(), is_hidden=True, holdings=[]))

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
        for path, target in sql("SELECT path, target FROM moved"):
            documents.redirect(path, [target])
        for (record,) in sql("SELECT id FROM stale_record CROSS JOIN record USING (id) WHERE is_live"):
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
