"""The drafts in the ledger. Each is nearly its record's documents over again, and so is packed against them."""

import sqlite3

import orjson

from marc2la.basics.packing import Packer, Unpacker

DOCUMENTS_IN_A_BASIS = 20


class KeptDrafts:
    def __init__(self, ledger: sqlite3.Connection, packer: Packer, unpacker: Unpacker) -> None:
        self._sql = ledger.execute
        self._pack, self._unpacked = packer.pack, unpacker

    def read(self, record: int) -> bytes | None:
        if not (row := self._sql("SELECT json, basis FROM draft WHERE record = ?", (record,)).fetchone()):
            return None
        query = "SELECT unpacked(json) FROM document WHERE id = ?"
        basis = [self._sql(query, (number,)).fetchone()[0] for number in orjson.loads(row[1] or b"[]")]
        return self._unpacked(row[0], b"".join(basis))

    def write(self, record: int, draft: bytes | None, own_number: str, carriers: bytes) -> None:
        if draft is None:
            self._sql("DELETE FROM draft WHERE record = ?", (record,))
        else:
            row = record, own_number, carriers, self._pack(draft, "draft")
            self._sql("REPLACE INTO draft VALUES (?, ?, ?, NULL, ?)", row)

    def pack_against(self, record: int, draft: bytes, basis: dict[int, bytes]) -> None:
        """The JSON, by number, of some documents that the record owns."""
        packed = self._pack(draft, "draft", b"".join(basis.values()))
        update = "UPDATE draft SET (basis, json) = (?, ?) WHERE record = ?"
        self._sql(update, (orjson.dumps(list(basis)) if basis else None, packed, record))

    def release(self, owner: int | None) -> None:
        """Before one of a record's documents changes, or passes to another."""
        if owner and self._sql("SELECT 1 FROM draft WHERE record = ? AND basis IS NOT NULL", (owner,)).fetchone():
            self.pack_against(owner, self.read(owner) or b"", {})
