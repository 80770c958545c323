"""Reading the ledger: documents, where they have moved, what links to them, and the history of changes."""

import sqlite3
import threading
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import orjson

from marc2la.publish.search.filing import filing_key, filing_name
from marc2la.publish.store.folder import Store
from marc2la.publish.store.link_counts import link_counts
from marc2la.publish.store.links import target_key
from marc2la.publish.store.paths import is_path
from marc2la.publish.store.relations import NUMBERS, RELATIONS
from marc2la.publish.write.void import Imprint, void_turtle

_RELATION_NAMES = list(NUMBERS)
_WAYS = 10_000
_BRIEF = "document.path, class, label_of(unpacked(document.json))"


class Brief(NamedTuple):
    path: str
    class_: str
    label: str


class Activity(NamedTuple):
    type: str
    path: str
    class_: str
    finished: str
    target: str | None
    target_class: str


class Catalogue:
    def __init__(self, store: Store) -> None:
        self.store = store
        self._own = threading.local()
        self._moves: tuple[int, list[int]] = (0, [])  # how far the history has been read, and its Moves
        self._links = lru_cache(1)(lambda _activities: link_counts(self._ledger))

    @property
    def _ledger(self) -> sqlite3.Connection:
        if not hasattr(self._own, "ledger"):
            self._own.ledger = self.store.ledger()
            self._own.ledger.create_function("filing_key", 1, filing_key)
            self._own.ledger.create_function("label_of", 1, lambda json: orjson.loads(json)["_label"])
            self._own.ledger.create_function("filing_of", 1, lambda json: filing_name(orjson.loads(json)))
        ledger: sqlite3.Connection = self._own.ledger
        return ledger

    def _sql(self, query: str, *values: object) -> sqlite3.Cursor:
        return self._ledger.execute(query, values)

    def close(self) -> None:
        """This thread's connection."""
        self._ledger.close()
        del self._own.ledger

    def _number(self, query: str, *values: object) -> int:
        number: int = self._sql(query, *values).fetchall()[0][0]
        return number

    def document(self, path: str) -> bytes | None:
        """Empty for one that was deleted, and None for one that never was."""
        rows = self._sql(f"SELECT coalesce(unpacked(json), X'') FROM document WHERE {is_path()}", path).fetchall()
        return rows[0][0] if rows else None

    def last_label(self, path: str) -> str:
        """Of a document that was deleted, unless that was done by a release that kept none."""
        query = f"SELECT CAST(unpacked(filing) AS TEXT) FROM document WHERE {is_path()} AND json IS NULL"
        return next((label for (label,) in self._sql(query, path).fetchall() if label), "")

    def successors(self, path: str) -> list[Brief] | None:
        """The live documents that a path with none leads to, by any number of moves; None if it has no redirect."""
        if not self._sql("SELECT 1 FROM redirect WHERE path = ? LIMIT 1", path).fetchall():
            return None
        query = f"""
            WITH RECURSIVE reached (path) AS (
                SELECT ? UNION SELECT target FROM reached JOIN redirect USING (path)
                WHERE NOT EXISTS (SELECT 1 FROM document WHERE {is_path("reached.path")} AND json IS NOT NULL)
            )
            SELECT {_BRIEF} FROM reached CROSS JOIN document ON {is_path("reached.path")}
            WHERE json IS NOT NULL ORDER BY 3, 1
        """
        return [Brief(*row) for row in self._sql(query, path)]

    def standing_for(self, path: str) -> list[Brief]:
        """The document at a path, or else those that it was merged or split into."""
        number = self.number_of(path)
        return list(self.numbered([number]).values()) if number else self.successors(path) or []

    def counts(self) -> list[tuple[str, int]]:
        return self._sql("SELECT class, documents FROM class_count WHERE documents ORDER BY documents DESC").fetchall()

    def void(self, triples: int | None = None) -> str:
        imprint, links = Imprint.kept_in(self._ledger), self._links(self.activity_count())
        return void_turtle(self.store.base, imprint, dict(self.counts()), links, triples)

    def former_paths(self) -> Iterator[str]:
        """In order, those that have no document, but had one or lead elsewhere."""
        query = f"""
            SELECT path FROM document WHERE json IS NULL UNION SELECT path FROM redirect
            WHERE NOT EXISTS (SELECT 1 FROM document WHERE {is_path("redirect.path")} AND json IS NOT NULL) ORDER BY 1
        """
        return (path for (path,) in self._sql(query))

    def numbered(self, numbers: Iterable[int]) -> dict[int, Brief]:
        """In the order given, those that are still there: the index may be a moment behind."""
        query = (
            f"SELECT document.id, {_BRIEF} FROM json_each(?) AS given"
            " CROSS JOIN document ON document.id = value WHERE document.json IS NOT NULL ORDER BY given.key"
        )
        return {number: Brief(*row) for number, *row in self._sql(query, orjson.dumps(list(numbers)).decode())}

    def number_of(self, path: str) -> int | None:
        rows = self._sql(f"SELECT id FROM document WHERE {is_path()} AND json IS NOT NULL", path).fetchall()
        return rows[0][0] if rows else None

    def last_number(self) -> int:
        return self._number("SELECT coalesce(max(id), 0) FROM document")

    def paths_between(self, first: int, last: int, but_not: tuple[str, str]) -> list[str]:
        query = "SELECT path FROM document WHERE id BETWEEN ? AND ? AND json IS NOT NULL AND class NOT IN (?, ?)"
        return [path for (path,) in self._sql(query, first, last, *but_not)]

    def is_index_behind(self) -> bool:
        return bool(self._sql("SELECT 1 FROM stale LIMIT 1").fetchall())

    def relations_to(self, path: str) -> list[str]:
        """Those whose lists are not empty, in the order of their table."""
        stored = self._stored_relations(target_key(path))
        return [
            key
            for key, relation in RELATIONS.items()
            if key in stored
            or any(
                one in stored or (one.partition("/")[2] in stored and self._lists(path, key))
                for one in relation.includes
            )
        ]

    def _stored_relations(self, target: int) -> set[str]:
        """By hopping along the index, since a language may have millions of links."""
        found = [-1]
        query = "SELECT relation FROM link WHERE target = ? AND relation > ? ORDER BY relation LIMIT 1"
        while rows := self._sql(query, target, found[-1]).fetchall():
            found.append(rows[0][0])
        return {_RELATION_NAMES[number] for number in found[1:]}

    def _lists(self, path: str, relation: str) -> list[tuple[int, int]]:
        """The targets and relations of the stored lists that make up this one, and are not empty."""
        lists = []
        for part in RELATIONS[relation].includes or [relation]:
            stored, _, by_way_of = part.partition("/")
            paths = [one.path for one in self.linking(path, by_way_of, 0, _WAYS)] if by_way_of else [path]
            lists += [(target_key(one), NUMBERS[stored]) for one in paths]
        query = "SELECT 1 FROM link WHERE target = ? AND relation = ? LIMIT 1"
        return [one for one in lists if self._sql(query, *one).fetchall()]

    def _members(self, path: str, relation: str) -> str:
        """A subquery, in which every value is a number."""
        lists = self._lists(path, relation) or [(0, -1)]
        targets, relations = (", ".join(map(str, set(column))) for column in zip(*lists, strict=True))
        distinct = "DISTINCT" if len(lists) > 1 else ""
        return (
            f"(SELECT {distinct} initial, source FROM link WHERE target IN ({targets}) AND relation IN ({relations}))"
        )

    def count_links(self, path: str, relation: str) -> int:
        return self._number(f"SELECT count(*) FROM {self._members(path, relation)}")

    def uses(self, path: str, most: int) -> int:
        return self._number(
            "SELECT count(*) FROM (SELECT 1 FROM link WHERE target = ? LIMIT ?)", target_key(path), most
        )

    def documents_linking(self, path: str, relations: Sequence[str]) -> list[bytes]:
        """In no order."""
        query = (
            "SELECT unpacked(json) FROM link CROSS JOIN document ON id = source"
            f" WHERE target = ? AND relation IN ({_numbers_of(relations)})"
        )
        return [json for (json,) in self._sql(query, target_key(path))]

    def linked_among(self, paths: Iterable[str], relations: Sequence[str]) -> set[str]:
        """Those to which something links in one of these ways."""
        by_key = {target_key(path): path for path in paths}
        query = (
            "SELECT DISTINCT target FROM json_each(?) CROSS JOIN link ON target = value"
            f" WHERE relation IN ({_numbers_of(relations)})"
        )
        return {by_key[key] for (key,) in self._sql(query, str(list(by_key)))}

    def linking(self, path: str, relation: str, start: int, size: int) -> list[Brief]:
        """Part of a list in filing order. Only the members whose initials are on this page need be sorted."""
        members = self._members(path, relation)
        query = f"SELECT initial FROM {members} ORDER BY initial LIMIT ? OFFSET ?"
        if not (initials := [initial for (initial,) in self._sql(query, size, start)]):
            return []
        passed = self._number(f"SELECT count(*) FROM {members} WHERE initial < ?", initials[0]) if start else 0
        query = (
            f"SELECT id FROM {members} CROSS JOIN document ON id = source WHERE initial BETWEEN ? AND ?"
            " ORDER BY filing_key(coalesce(CAST(unpacked(filing) AS TEXT), filing_of(unpacked(json)))), path"
            " LIMIT ? OFFSET ?"
        )
        rows = self._sql(query, initials[0], initials[-1], size, start - passed)
        return list(self.numbered(number for (number,) in rows).values())

    def activity_count(self) -> int:
        return self._number("SELECT coalesce(max(id), 0) FROM activity")

    def moves_among(self, first: int) -> int:
        """How many of the first so many activities are Moves. The history only grows, so it is read once."""
        read, moves = self._moves
        if read < first:
            last = self.activity_count()
            query = """
                SELECT id, coalesce((SELECT min(id) FROM activity AS later WHERE later.id > activity.id), id + 1)
                FROM activity WHERE id > ? AND id <= ? AND type = 'Move' ORDER BY id
            """
            runs = self._sql(query, read, last).fetchall()
            moves = moves + [number for start, end in runs for number in range(start, end)]
            self._moves = last, moves
        return bisect_right(moves, first)

    def activities(self, start: int, size: int) -> list[Activity]:
        query = f"""
            SELECT activity.type, document.path, document.class, finished, target,
                coalesce(successor.class, document.class)
            FROM json_each(?) CROSS JOIN activity ON activity.id = (SELECT max(id) FROM activity WHERE id <= value)
            CROSS JOIN document ON document.id = document + value - activity.id CROSS JOIN load ON load.id = load
            LEFT JOIN document AS successor ON {is_path("target", "successor")} ORDER BY value
        """
        numbers = range(start + 1, min(start + size, self.activity_count()) + 1)
        return [Activity(*row) for row in self._sql(query, str(list(numbers)))]


def _numbers_of(relations: Iterable[str]) -> str:
    return ", ".join(str(NUMBERS[relation]) for relation in relations)
