"""The records in the ledger: each with its draft, the mentions that it makes and the documents that it owns."""

import sqlite3
from collections.abc import Iterator

from marc2la.basics.database import Staged
from marc2la.identity.identify import Register
from marc2la.publish.write.record_rows import Bib, decode_bib, line_of

MENTION_KEY_BYTES = 4  # of a digest; a collision only has a record's documents made again

_WITH_ANY_ZEROS = "ltrim(number, '0') = ltrim(?1, '0') AND source = ?2"


class Stored:
    def __init__(self, row_id: int, bib: Bib) -> None:
        self.row_id, self.bib = row_id, bib
        self.version, self.earlier = bib.version, bib.earlier


def stored_bibs(ledger: sqlite3.Connection, source: str, number: str) -> list[Stored]:
    return _select(ledger, f"{_WITH_ANY_ZEROS} AND number = ?1", number, source)


def _select(ledger: sqlite3.Connection, condition: str, *values: object) -> list[Stored]:
    rows = ledger.execute(f"SELECT id, unpacked(row) FROM record WHERE {condition}", values)
    return [Stored(row_id, decode_bib(json)) for row_id, json in rows]


def columns_of(bib: Bib) -> tuple[str, str, bool, int]:
    return bib.source, bib.number, bool(bib.draft), bib.fingerprint


def mention_keys(bib: Bib) -> set[bytes]:
    return {bytes.fromhex(digest)[:MENTION_KEY_BYTES] for digest in bib.draft.references} if bib.draft else set()


def holdings_numbers(bib: Bib) -> set[str]:
    return {held.number for held in bib.holdings}


class Records:
    """Those of one source. The records that this run has brought, or left as they are, are noted in `seen`."""

    def __init__(self, register: Register, source: str) -> None:
        self.source = source
        self._register, self._packer, self._ledger = register, register.tables.packer, register.tables.database
        self._sql, self._many = register.tables.sql, register.tables.many
        self._mention_uses = Staged(self._ledger, "mention_use")
        self._live = 0  # how many more there are
        self._sql("CREATE TEMP TABLE dropped (path TEXT, owner INTEGER, successor TEXT)")
        self._sql("CREATE INDEX temp.dropped_by_owner ON dropped (owner, path)")
        self._sql("CREATE TEMP TABLE use_change (digest BLOB, change INTEGER)")
        self._sql("CREATE TEMP TABLE moved (path TEXT PRIMARY KEY, target TEXT)")
        self._sql("CREATE TEMP TABLE seen (id INTEGER PRIMARY KEY)")

    def count(self) -> int:
        rows = self._sql("SELECT records FROM record_count WHERE source = ?", (self.source,)).fetchall()
        return rows[0][0] if rows else 0

    def numbered(self, number: str) -> list[Stored]:
        return stored_bibs(self._ledger, self.source, number)

    def numbered_with_any_zeros(self, number: str) -> list[Stored]:
        return _select(self._ledger, _WITH_ANY_ZEROS, number, self.source)

    def holding(self, number: str) -> list[Stored]:
        condition = "id IN (SELECT record FROM held WHERE held.number = ?) AND source = ?"
        return _select(self._ledger, condition, number, self.source)

    def with_id(self, row_id: int) -> Stored:
        return _select(self._ledger, "id = ?", row_id)[0]

    def keep(self, records: list[Stored]) -> None:
        self._many("INSERT OR IGNORE INTO seen VALUES (?)", [(stored.row_id,) for stored in records])

    def keep_numbered(self, number: str, fingerprint: int | None = None) -> bool:
        """Returns whether there is such a record."""
        condition = f"{_WITH_ANY_ZEROS} AND number = ?1 AND fingerprint = coalesce(?3, fingerprint)"
        values = number, self.source, fingerprint
        return self._sql(f"REPLACE INTO seen SELECT id FROM record WHERE {condition}", values).rowcount > 0

    def put(self, bib: Bib, replaced: list[Stored]) -> int:
        """It takes the row of one that it replaces. Any others were its twins, whose IRIs now lead to its own."""
        self._many("REPLACE INTO moved VALUES (?, ?)", bib.moved.items())
        if not replaced:
            return self.add(bib)
        kept, *twins = sorted(replaced, key=lambda stored: stored.version.scope != bib.version.scope)
        for twin in twins:
            self._follow_up(twin.row_id, twin.bib, Bib(bib.number, bib.version), successor=bib)
            self._sql("DELETE FROM record WHERE id = ?", (twin.row_id,))
        self.replace(kept, bib)
        self.keep([kept])
        return kept.row_id

    def add(self, bib: Bib, row_id: int | None = None) -> int:
        row = row_id, *columns_of(bib), self._packer.pack(line_of(bib), "record")
        row_id = self._sql("INSERT INTO record VALUES (?, ?, ?, ?, ?, ?)", row).lastrowid or 0
        self._follow_up(row_id, Bib(bib.number, bib.version), bib, successor=bib)
        self.keep([Stored(row_id, bib)])
        return row_id

    def replace(self, stored: Stored, bib: Bib) -> None:
        if (line := line_of(bib)) != line_of(stored.bib):
            row = *columns_of(bib), self._packer.pack(line, "record"), stored.row_id
            self._sql(
                "UPDATE record SET (source, number, is_live, fingerprint, row) = (?, ?, ?, ?, ?) WHERE id = ?", row
            )
            self._follow_up(stored.row_id, stored.bib, bib, successor=bib)

    def finish(self) -> None:
        """Once, after the last record. In a large ledger it is far quicker to take these in order."""
        self._sql("REPLACE INTO record_count VALUES (?, ?)", (self.source, self.count() + self._live))
        self._mention_uses.move_in()
        self._register.use(self._sql("SELECT digest, sum(change) AS net FROM use_change GROUP BY 1 HAVING net"))

    def _follow_up(self, row_id: int, old: Bib, new: Bib, successor: Bib) -> None:
        many = self._many
        self._live += bool(new.draft) - bool(old.draft)
        before, after = mention_keys(old), mention_keys(new)
        many("DELETE FROM mention_use WHERE (mention, record) = (?, ?)", [(key, row_id) for key in before - after])
        self._mention_uses.add((key, row_id) for key in after - before)
        many("DELETE FROM held WHERE (number, record) = (?, ?)", [(key, row_id) for key in holdings_numbers(old)])
        many("INSERT INTO held VALUES (?, ?)", [(key, row_id) for key in holdings_numbers(new)])
        for gone, kept, change in ((old.mentions, new.mentions, -1), (new.mentions, old.mentions, 1)):
            many("INSERT INTO use_change VALUES (?, ?)", [(bytes.fromhex(one), change) for one in {*gone} - {*kept}])
        # A record may go and come again in one load.
        many("DELETE FROM dropped WHERE owner = ? AND path = ?", [(row_id, path) for path in new.documents])
        many("INSERT INTO dropped VALUES (?, ?, ?)", [(path, row_id, to) for path, to in _successors(old, successor)])
        listings = (bib.draft.listing if bib.draft else None for bib in (old, new))
        self._register.listings.replace(row_id, *listings)
        if old.draft != new.draft:
            self._sql("INSERT OR IGNORE INTO stale_record VALUES (?)", (row_id,))


def _successors(old: Bib, new: Bib) -> Iterator[tuple[str, str | None]]:
    """Each document that a record no longer has, with the one that it has become by changing its class or its 003."""
    kept, had = set(new.documents), set(old.documents)
    gone = [path for path in old.documents[1:] if path not in kept and path not in new.moved]
    come = [path for path in new.documents[1:] if path not in had]
    is_reclassed = len(gone) == len(come) and all(_kind(a) != _kind(b) for a, b in zip(gone, come, strict=True))
    is_rekeyed = len(gone) == len(come) and _has_new_keys(old, new)
    successors = new.moved | (dict(zip(gone, come, strict=True)) if is_reclassed or is_rekeyed else {})
    if new.documents and old.documents:
        successors[old.documents[0]] = new.documents[0]
        if _kind(new.documents[0]) == "set":  # which has its carriers inside it
            successors |= dict.fromkeys(gone, new.documents[0])
    return ((path, successors.get(path)) for path in old.documents if path not in kept)


def _has_new_keys(old: Bib, new: Bib) -> bool:
    if [held.number for held in old.holdings] != [held.number for held in new.holdings]:
        return False
    return old.version.scope != new.version.scope or any(
        a.key != b.key for a, b in zip(old.holdings, new.holdings, strict=True)
    )


def _kind(path: str) -> str:
    return path.partition("/")[0]
