"""The matches of one question: in order, gathered by work, and counted by facet."""

import math
from collections.abc import Iterable
from functools import cached_property, lru_cache
from itertools import groupby
from typing import Any

from tantivy import FieldType, Order, Query, Searcher

from marc2la.publish.search.layout import SCHEMA
from marc2la.publish.search.question import Question, query_of
from marc2la.publish.search.terms import all_of, count, term

SORTS = {
    "relevance": (None, Order.Desc),
    "newest": ("recency", Order.Desc),
    "oldest": ("year", Order.Asc),
    "title": ("filing", Order.Asc),
}

# Editions are gathered among this many of the first matches, and the rest follow one by one. Sorting by text is dearer.
_GATHERED, _GATHERED_BY_TITLE = 2000, 200
_USE = 0.25  # what a tenfold use adds to the score of a name
_YEARS = 20_000
_VALUES_PER_SEGMENT = 5000

Counts = dict[str, list[tuple[Any, int]]]


class Results:
    """Documents are given by their numbers in the ledger."""

    def __init__(self, searcher: Searcher, question: Question, sort: str = "relevance") -> None:
        self._searcher = searcher
        self._question = question
        self._query = query_of(searcher, question)
        self._sort = sort
        self._gathered = _GATHERED_BY_TITLE if sort == "title" else _GATHERED
        self._is_one_work = any(field == "work" for field, _ in question.filters)

    @property
    def total(self) -> int:
        return self._head[0]

    def ranked(self, start: int, size: int) -> list[int]:
        head = [number for number, _ in self._head[1]]
        return head[start : start + size] + self._tail(start - len(head), size)

    @property
    def group_count(self) -> int:
        return len(self._groups) + self.total - len(self._head[1])

    def grouped(self, start: int, size: int) -> list[tuple[list[int], int | None]]:
        """Each group's matches, with the work that they are editions of."""
        rest = self._tail(start - len(self._groups), size)
        return self._groups[start : start + size] + [([number], None) for number in rest]

    def editions(self, work: int) -> int:
        """Among all the matches, of which a group has only the first."""
        return count(self._searcher, all_of([self._query, term("work", work)]))

    def counts(self, fields: Iterable[str], size: int) -> Counts:
        """The most frequent values of each field, and all those of `year`."""
        return _counts(self._searcher, self._question, tuple(fields), size)

    @cached_property
    def _head(self) -> tuple[int, list[tuple[int, int | None]]]:
        found = self._search(self._query, *SORTS[self._sort], self._gathered)
        hits = found.hits
        addresses = [address for _, address in hits]
        columns = (self._searcher.fast_field_values(field, addresses) for field in ("recency", "id", "work"))
        keys = (round(key, 3) if type(key) is float else key for key, _ in hits)
        rows: Iterable[Any] = zip(keys, *columns, strict=True)
        if self._sort == "relevance" and self._question.kind != "record":
            rows = sorted(((score * self._weight(row[1]), *row) for score, *row in rows), reverse=True)
        ties = (sorted(tied, key=lambda row: -row[1]) for _, tied in groupby(rows, lambda row: row[0]))
        return found.count, [(number, work) for tied in ties for _, _, number, work in tied]

    def _weight(self, number: int) -> float:
        """Of two names that match alike, the one that more records use comes first."""
        return 1 + _USE * math.log10(1 + self._searcher.doc_freq("with", number))

    @cached_property
    def _groups(self) -> list[tuple[list[int], int | None]]:
        groups: dict[int, tuple[list[int], int | None]] = {}
        for number, work in self._head[1]:
            groups.setdefault(number if self._is_one_work else work or number, ([], work))[0].append(number)
        return list(groups.values())

    def _tail(self, start: int, size: int) -> list[int]:
        """`start` counts from the end of the head, and may be before it."""
        offset, size = self._gathered + max(start, 0), size + min(start, 0)
        if size <= 0 or offset >= self.total:
            return []
        query, offset = self._from_initial_at(offset) if self._sort == "title" else (self._query, offset)
        addresses = [address for _, address in self._search(query, *SORTS[self._sort], size, offset).hits]
        return [int(number or 0) for number in self._searcher.fast_field_values("id", addresses)]

    def _from_initial_at(self, offset: int) -> tuple[Query, int]:
        """The engine reads the text of every match that it skips, so most are skipped by a number instead."""
        [(initial, _)] = self._search(self._query, "initial", Order.Asc, 1, offset).hits
        rest = self._query.and_must_match(Query.range_query(SCHEMA, "initial", FieldType.Integer, initial))
        return rest, offset - (self.total - self._search(rest, "initial", Order.Asc, 1).count)

    def _search(self, query: Query, field: str | None, order: Order, size: int, offset: int = 0) -> Any:
        return self._searcher.search(query, size, order_by_field=field, offset=offset, order=order)


def total_of(searcher: Searcher, question: Question) -> int:
    return count(searcher, query_of(searcher, question))


@lru_cache(maxsize=64)  # they stay the same while a reader sorts and turns the pages
def _counts(searcher: Searcher, question: Question, fields: tuple[str, ...], size: int) -> Counts:
    sizes = {field: _YEARS if field == "year" else size for field in fields}
    asked = {
        field: {"terms": {"field": field, "size": most, "segment_size": max(most, _VALUES_PER_SEGMENT)}}
        for field, most in sizes.items()
    }
    found = searcher.aggregate(query_of(searcher, question), asked)
    return {field: [(one["key"], one["doc_count"]) for one in found[field]["buckets"]] for field in fields}
