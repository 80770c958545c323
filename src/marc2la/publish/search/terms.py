"""Queries for single values and phrases, and how often a word occurs."""

from collections.abc import Iterable, Sequence

from tantivy import Occur, Query, Searcher

from marc2la.publish.search.layout import SCHEMA, WEIGHTS

_LONGEST_PHRASE = 24  # words; more would tell no more, and each costs a pass
_OTHER_WAYS = 0.2  # what a second way of matching counts for


def term(field: str, value: int | str) -> Query:
    return Query.term_query(SCHEMA, field, value, "freq" if field in WEIGHTS else "basic")


def any_term(field: str, values: Sequence[int | str]) -> Query:
    return term(field, values[0]) if len(values) == 1 else Query.term_set_query(SCHEMA, field, list(values))


def phrase(field: str, words: str) -> Query:
    return Query.phrase_query(SCHEMA, field, [*words.split()[:_LONGEST_PHRASE]]) if " " in words else term(field, words)


def best_of(ways: Sequence[Query]) -> Query:
    if len(ways) < 2:
        return ways[0] if ways else Query.empty_query()
    return Query.disjunction_max_query(ways, _OTHER_WAYS)


def all_of(queries: Iterable[Query]) -> Query:
    return Query.boolean_query([(Occur.Must, query) for query in queries])


def count(searcher: Searcher, query: Query) -> int:
    found: int = searcher.search(query, 1).count  # type: ignore[attr-defined]
    return found


def frequency(searcher: Searcher, word: str) -> int:
    """The engine's own figure, doc_freq, includes entries that have been deleted, so it can only rule a word out."""
    fields = [field for field in WEIGHTS if searcher.doc_freq(field, word)]
    return count(searcher, best_of([term(field, word) for field in fields])) if fields else 0
