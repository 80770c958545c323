"""A store of format 1 or 2, migrated in place and in one transaction. No document changes, and none is renumbered."""

import sqlite3
from contextlib import closing
from typing import Any

import msgspec
import orjson
import zstandard

from marc2la.basics.database import FORMAT_VERSION, make_tables
from marc2la.basics.mention import Mentioned
from marc2la.basics.packing import FEW_SAMPLES, MANY_SAMPLES, TrainingPacker
from marc2la.identity.identify import Register
from marc2la.identity.identify.candidates.candidate import Candidate
from marc2la.identity.identify.clustering.assignments import Grounds
from marc2la.identity.identify.keys import text_path
from marc2la.identity.identify.register.preparing import KIND_OF_ROW
from marc2la.identity.identify.register.rows import MentionRow, encode_row, new_mention
from marc2la.publish.store import shared_triples
from marc2la.publish.store.documents import columns_of
from marc2la.publish.store.folder import Store, compact
from marc2la.publish.store.paths import is_path
from marc2la.publish.store.records import Records
from marc2la.publish.store.upgrade.rows import (
    add_draft,
    draft_of_documents,
    draft_of_format_2,
    old_bib,
    old_holdings,
    pinned_mention,
)
from marc2la.publish.write.record_rows import Bib

_RENAMED = {"numbers": "identifiers", "sure": "vouched", "joins": "same_works"}  # the fields of a candidate
_SET_ASIDE = ("record", "mention", "decision")  # tables that keep their names and change their columns
_REBUILT = ("watch", "record_number", "wanted", "mention_use", "held")
_GONE = ("old_record", "old_mention", "old_decision", "draft", "listing", "fragment")


def is_of_present_format(ledger: sqlite3.Connection) -> bool:
    return ledger.execute("PRAGMA user_version").fetchall() == [(FORMAT_VERSION,)]


def upgrade_store(store: Store) -> None:
    """Under the store's loading lock."""
    with closing(store.ledger(writable=True)) as ledger:
        if is_of_present_format(ledger):
            return
        store.mark_as_present()  # first, so that an earlier release keeps out
        ledger.execute("BEGIN IMMEDIATE")
        _Migration(ledger, store.base).run()
        ledger.execute("COMMIT")
        compact(ledger)


class _Migration:
    def __init__(self, ledger: sqlite3.Connection, base: str) -> None:
        self._ledger, self._sql, self._base = ledger, ledger.execute, base
        self._tables = {name for (name,) in self._sql("SELECT name FROM sqlite_master WHERE type = 'table'")}
        self._dictionaries: dict[int, bytes] = {0: b""}
        self._decompressors: dict[int, zstandard.ZstdDecompressor] = {}

    def run(self) -> None:
        is_format_1 = bool(self._sql("SELECT 1 FROM pragma_table_info('document') WHERE name = 'shared'").fetchall())
        self._set_tables_aside(is_format_1)
        make_tables(self._ledger)
        register = Register(self._ledger)
        if is_format_1:
            self._pack_documents(register.tables.packer)
        if "mention" in self._tables:
            self._convert_mentions(register.tables.packer)
            self._sql("INSERT INTO decision SELECT *, '' FROM old_decision")
            self._sql("INSERT OR IGNORE INTO authority_source SELECT name, '' FROM authority")
        fragments = self._sql("SELECT digest, json, uses FROM fragment")
        register.tables.add(
            new_mention(register.tables.packer, digest, pinned_mention(json, self._base), uses)
            for digest, json, uses in fragments
        )
        self._convert_records(register)
        shared_triples.mark_derived(self._ledger)
        for table in _GONE:
            self._sql(f"DROP TABLE IF EXISTS {table}")

    def _set_tables_aside(self, is_format_1: bool) -> None:
        statements = [f"ALTER TABLE {table} RENAME TO old_{table}" for table in _SET_ASIDE if table in self._tables]
        statements += [f"DROP TABLE IF EXISTS {table}" for table in _REBUILT]
        statements += ["DROP INDEX IF EXISTS mention_of", "DROP INDEX IF EXISTS decision_about"]
        if "dictionary" in self._tables:
            rows = self._sql("SELECT id, content FROM dictionary")
            self._dictionaries |= {number: zstandard.decompress(content) for number, content in rows}
            statements += [
                f"ALTER TABLE dictionary ADD COLUMN samples INTEGER NOT NULL DEFAULT {FEW_SAMPLES}",
                f"UPDATE dictionary SET samples = {MANY_SAMPLES}"
                " WHERE id NOT IN (SELECT min(id) FROM dictionary GROUP BY kind)",
            ]
        if is_format_1:
            statements += [
                "ALTER TABLE document RENAME TO plain_document",
                "ALTER TABLE shared_triple RENAME TO plain_triple",
                "ALTER TABLE activity ADD COLUMN target TEXT",
                "ALTER TABLE pending DROP COLUMN earlier",
                "DROP TABLE link",
                "DROP TABLE name",
            ]
        for statement in statements:
            self._sql(statement)

    def _pack_documents(self, packer: TrainingPacker) -> None:
        insert = "INSERT INTO document (class, filing, json, id, path, owner) VALUES (?, ?, ?, ?, ?, ?)"
        for row_id, path, class_, owner, json in self._sql("SELECT id, path, class, owner, json FROM plain_document"):
            columns = columns_of(json, orjson.loads(json), packer) if json else (class_, None, None)
            self._sql(insert, (*columns, row_id, path, owner))
        for row_id, line, uses in self._sql("SELECT id, CAST(line AS BLOB), uses FROM plain_triple"):
            row = row_id, packer.pack(line, "triple"), uses, shared_triples.line_hash(line)
            self._sql("INSERT INTO shared_triple VALUES (?, ?, ?, ?)", row)
        self._sql("DROP TABLE plain_document")
        self._sql("DROP TABLE plain_triple")

    def _convert_mentions(self, packer: TrainingPacker) -> None:
        """A row held the mention, and after a line break its candidate, with the byte 1 for its path by text."""
        targets = "SELECT lower(hex(digest)) FROM refers JOIN old_mention ON id = target WHERE source = ? ORDER BY 1"
        query = "SELECT id, digest, uses, entity, label, verdict, json FROM old_mention"
        for row_id, digest, uses, entity, label, verdict, packed in self._sql(query):
            json, _, claim = self._unpacked(packed).partition(b"\n")
            row = MentionRow(msgspec.Raw(json), [target for (target,) in self._sql(targets, (row_id,))])
            if claim:
                fields = orjson.loads(claim.replace(b"\1", text_path(Mentioned.from_json(json).mention).encode()))
                fields.pop("asked", None)
                renamed = {_RENAMED.get(name, name): value for name, value in fields.items()}
                row.candidate = msgspec.convert(renamed, Candidate, strict=False)
            is_work = bool(row.candidate and row.candidate.is_work)
            columns = row_id, digest, is_work, uses, entity, label, Grounds.decode(verdict).encode()
            insert = "INSERT INTO mention VALUES (?, ?, ?, ?, ?, ?, ?, NULL, ?)"
            self._sql(insert, (*columns, packer.pack(encode_row(row), KIND_OF_ROW[is_work])))
        self._sql("DROP INDEX refers_from")

    def _convert_records(self, register: Register) -> None:
        records = Records(register, "")
        query = "SELECT id, number, source, version, holdings, documents, fragments FROM old_record"
        for row_id, number, source, version, holdings, documents, mentions in self._sql(query):
            bib = old_bib(number, source, version, "", is_deleted=False)
            bib.documents, carriers = orjson.loads(documents), {}
            if bib.documents:
                bib.mentions = list(map(self._digest_of, orjson.loads(self._unpacked(mentions))))
                carriers = self._add_draft(row_id, bib)
            bib.holdings = old_holdings(orjson.loads(holdings), carriers)
            records.add(bib, row_id)
        self._sql("DELETE FROM use_change")  # the mentions have kept their counts
        records.finish()
        register.listings.follow_changes()

    def _digest_of(self, mention: int | str) -> str:
        """Format 1 named a fragment by its digest, and format 2 a mention by its row."""
        query = "SELECT lower(hex(digest)) FROM mention WHERE id = ?"
        return mention if isinstance(mention, str) else str(self._sql(query, (mention,)).fetchone()[0])

    def _add_draft(self, record: int, bib: Bib) -> dict[str, list[str]]:
        """Returns each holdings record's carriers. Format 2 packed a draft against some documents, its `basis`."""
        query = "SELECT own_number, carriers, basis, json FROM draft WHERE record = ?"
        if not (rows := self._sql(query, (record,)).fetchall() if "draft" in self._tables else []):
            at_path = f"SELECT unpacked(json) FROM document WHERE {is_path()} AND json IS NOT NULL AND owner = ?2"
            own = {path: json for path in bib.documents for (json,) in self._sql(at_path, (path, record))}
            bib.documents = list(own)
            add_draft(bib, draft_of_documents(list(own.values())))
            return {}
        [(bib.version.own_number, carriers, basis, packed)] = rows
        with_id = "SELECT unpacked(json) FROM document WHERE id = ?"
        documents = b"".join(self._sql(with_id, (one,)).fetchone()[0] for one in orjson.loads(basis or b"[]"))
        listing: list[Any] | None = None
        for (json,) in self._sql("SELECT json FROM listing WHERE id = ?", (record,)):
            listing = orjson.loads(self._unpacked(json))
        add_draft(bib, draft_of_format_2(orjson.loads(self._unpacked(packed, documents)), listing))
        return dict(orjson.loads(carriers))

    def _unpacked(self, packed: bytes, basis: bytes = b"") -> bytes:
        """Format 1 kept its lists as plain JSON, whose first byte is higher than any dictionary's number."""
        if packed.startswith(b"["):
            return packed
        number = packed[0]
        if number not in self._decompressors:
            self._decompressors[number] = _decompressor(self._dictionaries[number])
        decompressor = _decompressor(self._dictionaries[number] + basis) if basis else self._decompressors[number]
        return decompressor.decompress(packed[1:])


def _decompressor(dictionary: bytes) -> zstandard.ZstdDecompressor:
    content = zstandard.ZstdCompressionDict(dictionary)
    return zstandard.ZstdDecompressor(content, format=zstandard.FORMAT_ZSTD1_MAGICLESS)
