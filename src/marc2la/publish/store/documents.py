"""Putting one document into the ledger or taking it out, with everything that follows from that."""

import sqlite3
from collections import Counter
from collections.abc import Iterable, Sequence

import orjson

from marc2la.basics.node import Node
from marc2la.basics.packing import Packer
from marc2la.publish.differences import Differences, changes_between
from marc2la.publish.search.filing import filing_name
from marc2la.publish.store.feed import Feed
from marc2la.publish.store.indexing import Outdated
from marc2la.publish.store.link_counts import keep_link_counts, link_counts
from marc2la.publish.store.links import Links
from marc2la.publish.store.paths import is_path
from marc2la.publish.store.shared_triples import SharedLines, SharedTriples, are_derived
from marc2la.publish.write.void import linked_files

DOCUMENTS_PER_BUCKET = 200
EXAMPLES = 10

_SHORT = 2500  # bytes of a document
_AT_PATH = f"SELECT id, unpacked(json), owner FROM document WHERE {is_path()}"


def columns_of(json: bytes, document: Node, packer: Packer) -> tuple[str, bytes | None, bytes]:
    """A document's class, filing and json."""
    class_ = document["type"]
    filing = packer.pack(filing_name(document).encode(), "filing") if len(json) > _SHORT else None
    return class_, filing, packer.pack(json, class_)


class Documents:
    def __init__(self, ledger: sqlite3.Connection, packer: Packer, base: str, load: int, has_graph: bool) -> None:
        self.changes: Counter[str] = Counter()
        self.examples: dict[str, list[str]] = {}
        self.differences = Differences()  # of the documents that were updated
        self._ledger = ledger
        self._sql = ledger.execute
        self._many = ledger.executemany
        self._base = base
        self._load = load
        self._has_graph = has_graph
        self._packer = packer
        self._feed = Feed(ledger, load)
        self._links = Links(ledger, base)
        self._outdated = Outdated(ledger, base)
        self._shared = SharedTriples(ledger, packer)
        self._shared_lines = SharedLines(base) if has_graph or are_derived(ledger) else None
        self._classes: Counter[str] = Counter()
        self._link_counts = link_counts(ledger)
        self._buckets: set[int] = set()

    def put(self, json: bytes, document: Node, owner: int | None) -> None:
        path = document["id"].removeprefix(self._base)
        row = self._sql(_AT_PATH, (path,)).fetchone()
        if row is None:
            insert = "INSERT INTO document (class, filing, json, owner, path) VALUES (?, ?, ?, ?, ?)"
            row_id = self._sql(insert, (*columns_of(json, document, self._packer), owner, path)).lastrowid or 0
            earlier = None
        else:
            row_id, earlier, earlier_owner = int(row[0]), row[1], row[2]
            is_same = earlier == json
            if is_same and earlier_owner == owner:
                return
            if is_same:
                self._sql("UPDATE document SET owner = ? WHERE id = ?", (owner, row_id))
                return
            self._sql(
                "UPDATE document SET (class, filing, json, owner) = (?, ?, ?, ?) WHERE id = ?",
                (*columns_of(json, document, self._packer), owner, row_id),
            )
            self._sql("DELETE FROM redirect WHERE path = ? AND is_move", (path,))
        old = orjson.loads(earlier) if earlier else None
        self._follow_up(row_id, path, old, document)
        for change in changes_between(old, document, self._number_of(owner)) if old else ():
            self.differences.add(change)
        self._note("Update" if earlier else "Create", row_id, f"{document['id']} {document['_label']}")

    def remove(self, path: str, owner: int | None, successors: Iterable[str] = ()) -> None:
        """`successors` are paths. A carrier that has since moved to another record is left alone."""
        if not (row := self._sql(f"{_AT_PATH} AND owner IS ?2 AND json IS NOT NULL", (path, owner)).fetchone()):
            return
        row_id, earlier = row[0], orjson.loads(row[1])
        label = self._packer.pack(earlier["_label"].encode(), "filing")
        self._sql("UPDATE document SET json = NULL, filing = ? WHERE id = ?", (label, row_id))
        self._follow_up(row_id, path, earlier, None)
        if moves := set(successors) - {path}:
            self._lead(path, moves, is_move=True)
        targets = [target for (target,) in self._sql("SELECT target FROM redirect WHERE path = ? ORDER BY 1", (path,))]
        self._note("Move" if targets else "Delete", row_id, f"{self._base}{path} {earlier['_label']}", targets)

    def redirect(self, path: str, targets: Iterable[str]) -> None:
        """The paths that one leads to whenever it has no document. With none, it leads nowhere."""
        self._lead(path, set(targets) - {path}, is_move=False)

    def finish(self) -> None:
        self._feed.flush()
        self._links.flush()
        self._outdated.finish()
        self._shared.finish(self._load, tell_graph=self._has_graph)
        upsert = (
            "INSERT INTO class_count VALUES (?, ?) ON CONFLICT DO UPDATE SET documents = documents + excluded.documents"
        )
        self._many(upsert, self._classes.items())
        self._classes.clear()
        keep_link_counts(self._ledger, self._link_counts)
        names = [f"documents-{one}" for one in self._buckets]
        self._many("REPLACE INTO bucket VALUES (?, ?)", [(name, self._load) for name in names])

    def _number_of(self, owner: int | None) -> str:
        return "".join(number for (number,) in self._sql("SELECT number FROM record WHERE id = ?", (owner,)))

    def _lead(self, path: str, targets: set[str], *, is_move: bool) -> None:
        self._sql("DELETE FROM redirect WHERE path = ?", (path,))
        self._many("INSERT INTO redirect VALUES (?, ?, ?)", [(path, target, is_move) for target in targets])

    def _follow_up(self, row_id: int, path: str, old: Node | None, new: Node | None) -> None:
        self._links.replace(row_id, old, new)
        self._outdated.replace(row_id, path, old, new)
        if self._shared_lines:
            self._shared.give_up(self._shared_lines.of(old) if old else ())
            self._shared.use(self._shared_lines.of(new) if new else ())
        if old:
            self._classes[old["type"]] -= 1
            self._link_counts.subtract(linked_files(old))
        if new:
            self._classes[new["type"]] += 1
            self._link_counts.update(linked_files(new))
        if self._has_graph:
            self._sql("INSERT INTO pending (document) VALUES (?)", (row_id,))
        self._buckets.add(row_id // DOCUMENTS_PER_BUCKET)

    def _note(self, change: str, row_id: int, example: str, targets: Sequence[str] = ()) -> None:
        self.changes[change] += 1
        if self.changes[change] <= EXAMPLES:
            self.examples.setdefault(change, []).append(example)
        for target in [*targets] or [""]:
            self._feed.add(change, row_id, target or None)
