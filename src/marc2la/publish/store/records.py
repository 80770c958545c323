"""The records in the ledger: each with its draft, the mentions that it makes and the documents that it owns."""

import sqlite3
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import orjson

from marc2la.basics.mention import REFERENCE
from marc2la.basics.packing import Packer, Unpacker
from marc2la.identity.identify import Draft, Register
from marc2la.identity.identify.record_links import Listing
from marc2la.publish.store.kept_drafts import KeptDrafts
from marc2la.publish.store.output import pinned_mention

_REMEMBERED_NUMBERS = 50_000
_STORED = (
    "SELECT id, number, source, version, holdings, documents, fragments, own_number, carriers"
    " FROM record LEFT JOIN draft ON record = id"
)


class Stored(NamedTuple):
    """A record that is gone stays with no documents, so that an older version cannot return."""

    id: int | None
    number: str
    source: str
    version: str
    holdings: dict[str, str]  # the version of each part
    documents: list[str]  # paths, the content first
    mentions: list[int]
    own_number: str
    carriers: dict[str, list[str]]
    draft: bytes | None

    def emptied(self) -> "Stored":
        return self._replace(holdings={}, documents=[], mentions=[], carriers={}, draft=None)


class Records:
    def __init__(self, ledger: sqlite3.Connection, register: Register, base: str, packer: Packer) -> None:
        self._sql = ledger.execute
        self._many = ledger.executemany
        self._register = register
        self._packer, self._unpacked = packer, Unpacker(ledger)
        self.drafts = KeptDrafts(ledger, packer, self._unpacked)
        self._numbers: dict[str, int | None] = {}
        self._sql("CREATE TEMP TABLE dropped (path TEXT, owner INTEGER, successor TEXT)")
        # A list of mentions, with 1 or -1. They wait, since in a large ledger it is far quicker to take them in order.
        self._sql("CREATE TEMP TABLE use_change (mentions TEXT, change INTEGER)")
        self._sql("CREATE TEMP TABLE reference_change (mentions TEXT, change INTEGER, record INTEGER)")
        if not self._sql("SELECT 1 FROM sqlite_master WHERE name = 'held'").fetchone():
            self._migrate(base)

    def _migrate(self, base: str) -> None:
        """From a new store or one of format 1, whose entities stay as they are."""
        for statement in Path(__file__).with_name("drafts.sql").read_text().split(";\n"):
            self._sql(statement)
        fragments = self._sql("SELECT digest, json, uses FROM fragment")
        self._register.add((name, pinned_mention(json, base), uses, None) for name, json, uses in fragments)
        self._sql("DELETE FROM fragment")
        self._sql("DELETE FROM unclaimed")

    def numbered(self, number: str) -> list[Stored]:
        return list(self._select("number = ?", number))

    def holding(self, key: str) -> list[Stored]:
        return list(self._select("id IN (SELECT record FROM held WHERE holdings = ?)", key))

    def with_id(self, number: int) -> Stored:
        return next(self._select("id = ?", number))

    def mention_number(self, name: str) -> int:
        """Raises ValueError for a mention that is not in the register."""
        if name not in self._numbers:
            if len(self._numbers) > _REMEMBERED_NUMBERS:
                self._numbers.clear()
            self._numbers[name] = self._register.number_of(name)
        if (number := self._numbers[name]) is None:
            raise ValueError(name)
        return number

    def draft(self, record: int) -> Draft | None:
        json = self.drafts.read(record)
        return Draft(json, self._register.links.listing(record)) if json else None

    def replace(self, old: Stored | None, new: Stored, listing: Listing | None, moved: dict[str, str]) -> int:
        mentions = self._packer.pack(orjson.dumps(new.mentions), "numbers")
        values = new.version, orjson.dumps(new.holdings), orjson.dumps(new.documents), mentions
        if old is None:
            insert = "INSERT INTO record VALUES (NULL, ?, ?, ?, ?, ?, ?)"
            record = self._sql(insert, (new.number, new.source, *values)).lastrowid or 0
            old = new.emptied()
        else:
            record = old.id or 0
            if old[3:7] != new[3:7]:
                update = "UPDATE record SET (version, holdings, documents, fragments) = (?, ?, ?, ?) WHERE id = ?"
                self._sql(update, (*values, record))
        if old[7:] != new[7:]:
            self._replace_draft(record, old, new)
        if (keys := {*new.holdings, *new.carriers} if new.documents else set()) or old.holdings:
            self._many(
                "DELETE FROM held WHERE (holdings, record) = (?, ?)",
                [(k, record) for k in {*old.holdings, *old.carriers}],
            )
            self._many("INSERT INTO held VALUES (?, ?)", [(key, record) for key in keys])
        self._register.links.put(record, listing)
        self._many("INSERT INTO dropped VALUES (?, ?, ?)", [(p, record, to) for p, to in _successors(old, new, moved)])
        if old.mentions != new.mentions:
            self._many("INSERT INTO use_change VALUES (?, ?)", [(str(old.mentions), -1), (str(new.mentions), 1)])
        return record

    def settle_uses(self) -> None:
        """Once, after the last record."""
        sums = "SELECT value, sum(change) AS net FROM use_change, json_each(mentions) GROUP BY 1 HAVING net"
        self._register.use(self._sql(sums))
        pairs = "SELECT value, record FROM reference_change, json_each(mentions) GROUP BY 1, 2 HAVING sum(change)"
        self._sql(f"INSERT INTO mention_use {pairs} > 0")
        if self._sql("SELECT 1 FROM reference_change WHERE change < 0").fetchone():
            self._many("DELETE FROM mention_use WHERE (mention, record) = (?, ?)", self._sql(f"{pairs} < 0"))

    def _replace_draft(self, record: int, old: Stored, new: Stored) -> None:
        before, after = (set(REFERENCE.findall(one.draft or b"")) for one in (old, new))
        for names, change in ((before - after, -1), (after - before, 1)):
            if numbers := [self.mention_number(name.decode()) for name in names]:
                self._sql("INSERT INTO reference_change VALUES (?, ?, ?)", (str(numbers), change, record))
        self.drafts.write(record, new.draft, new.own_number, orjson.dumps(new.carriers))
        self._sql("INSERT OR IGNORE INTO stale_record VALUES (?)", (record,))

    def _select(self, condition: str, *values: Any) -> Iterator[Stored]:
        for *key, holdings, documents, mentions, own_number, carriers in self._sql(
            f"{_STORED} WHERE {condition}", values
        ).fetchall():
            listed = orjson.loads(self._unpacked(mentions) or b"")
            # Format 1 listed fragments by their digests.
            numbers = [self.mention_number(one) if type(one) is str else one for one in listed]
            rest = own_number or "", orjson.loads(carriers or b"{}"), self.drafts.read(key[0])
            yield Stored(
                key[0], key[1], key[2], key[3], orjson.loads(holdings), orjson.loads(documents), numbers, *rest
            )


def _successors(old: Stored, new: Stored, moved: dict[str, str]) -> Iterator[tuple[str, str | None]]:
    """Each document that a record no longer has, with the one that it has become by changing its class."""
    kept, had = set(new.documents), set(old.documents)
    gone = [path for path in old.documents[1:] if path not in kept and path not in moved]
    come = [path for path in new.documents[1:] if path not in had]
    is_reclassed = len(gone) == len(come) and all(a[:3] != b[:3] for a, b in zip(gone, come, strict=True))
    successors = moved | (dict(zip(gone, come, strict=True)) if is_reclassed else {})
    if new.documents and old.documents:
        successors[old.documents[0]] = new.documents[0]
        if len(new.documents) == 1:  # a Set, which has its carriers inside it
            successors |= dict.fromkeys(gone if new.documents[0].startswith("set/") else (), new.documents[0])
    return ((path, successors.get(path)) for path in old.documents if path not in kept)
