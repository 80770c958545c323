"""The records in the ledger: each with its draft, the mentions that it makes and the documents that it owns."""

from collections.abc import Iterator
from typing import NamedTuple

from marc2la.basics.database import Staged
from marc2la.identity.identify import Register
from marc2la.publish.write.record_rows import Bib, decode_bib, line_of

MENTION_KEY_BYTES = 4  # of a digest; a collision only has a record's documents made again


class Stored(NamedTuple):
    row_id: int
    bib: Bib


def mention_keys(bib: Bib) -> set[bytes]:
    return {bytes.fromhex(digest)[:MENTION_KEY_BYTES] for digest in bib.draft.references} if bib.draft else set()


def holdings_keys(bib: Bib) -> set[str]:
    return {*bib.holdings, *bib.carriers} if bib.draft else set()


class Records:
    def __init__(self, register: Register) -> None:
        self._register, self._packer = register, register.tables.packer
        self._sql, self._many = register.tables.sql, register.tables.many
        self._mention_uses = Staged(register.tables.database, "mention_use")
        self._sql("CREATE TEMP TABLE dropped (path TEXT, owner INTEGER, successor TEXT)")
        self._sql("CREATE TEMP TABLE use_change (digest BLOB, change INTEGER)")

    def numbered(self, number: str) -> list[Stored]:
        return self._select("number = ?", number)

    def holding(self, key: str) -> list[Stored]:
        return self._select("id IN (SELECT record FROM held WHERE holdings = ?)", key)

    def with_id(self, row_id: int) -> Stored:
        return self._select("id = ?", row_id)[0]

    def add(self, bib: Bib, row_id: int | None = None) -> int:
        row = row_id, bib.number, bool(bib.draft), self._packer.pack(line_of(bib), "record")
        row_id = self._sql("INSERT INTO record VALUES (?, ?, ?, ?)", row).lastrowid or 0
        self._follow_up(row_id, bib.unpublished(), bib)
        return row_id

    def replace(self, stored: Stored, bib: Bib) -> None:
        if (line := line_of(bib)) != line_of(stored.bib):
            row = bib.number, bool(bib.draft), self._packer.pack(line, "record"), stored.row_id
            self._sql("UPDATE record SET (number, is_live, row) = (?, ?, ?) WHERE id = ?", row)
            self._follow_up(stored.row_id, stored.bib, bib)

    def finish(self) -> None:
        """Once, after the last record. In a large ledger it is far quicker to take these in order."""
        self._mention_uses.move_in()
        self._register.use(self._sql("SELECT digest, sum(change) AS net FROM use_change GROUP BY 1 HAVING net"))

    def _follow_up(self, row_id: int, old: Bib, new: Bib) -> None:
        many = self._many
        before, after = mention_keys(old), mention_keys(new)
        many("DELETE FROM mention_use WHERE (mention, record) = (?, ?)", [(key, row_id) for key in before - after])
        self._mention_uses.add((key, row_id) for key in after - before)
        many("DELETE FROM held WHERE (holdings, record) = (?, ?)", [(key, row_id) for key in holdings_keys(old)])
        many("INSERT INTO held VALUES (?, ?)", [(key, row_id) for key in holdings_keys(new)])
        for gone, kept, change in ((old.mentions, new.mentions, -1), (new.mentions, old.mentions, 1)):
            many("INSERT INTO use_change VALUES (?, ?)", [(bytes.fromhex(one), change) for one in {*gone} - {*kept}])
        many("INSERT INTO dropped VALUES (?, ?, ?)", [(path, row_id, to) for path, to in _successors(old, new)])
        listings = (bib.draft.listing if bib.draft else None for bib in (old, new))
        self._register.listings.replace(row_id, *listings)
        if old.draft != new.draft:
            self._sql("INSERT OR IGNORE INTO stale_record VALUES (?)", (row_id,))

    def _select(self, condition: str, value: object) -> list[Stored]:
        rows = self._sql(f"SELECT id, unpacked(row) FROM record WHERE {condition} ORDER BY id", (value,))
        return [Stored(row_id, decode_bib(json)) for row_id, json in rows]


def _successors(old: Bib, new: Bib) -> Iterator[tuple[str, str | None]]:
    """Each document that a record no longer has, with the one that it has become by changing its class."""
    kept, had = set(new.documents), set(old.documents)
    gone = [path for path in old.documents[1:] if path not in kept and path not in new.moved]
    come = [path for path in new.documents[1:] if path not in had]
    is_reclassed = len(gone) == len(come) and all(_kind(a) != _kind(b) for a, b in zip(gone, come, strict=True))
    successors = new.moved | (dict(zip(gone, come, strict=True)) if is_reclassed else {})
    if new.documents and old.documents:
        successors[old.documents[0]] = new.documents[0]
        if _kind(new.documents[0]) == "set":  # which has its carriers inside it
            successors |= dict.fromkeys(gone, new.documents[0])
    return ((path, successors.get(path)) for path in old.documents if path not in kept)


def _kind(path: str) -> str:
    return path.partition("/")[0]
