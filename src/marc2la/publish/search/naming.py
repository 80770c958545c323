"""The records that name something, themselves or by way of a work.

A record with `600 $aAusten, Jane.$tEmma` links to the work Emma, and only the work links to Austen. A disc with
`700 12 $t` does not even link to its song: the song is part of the disc. Both are joined when the question is asked, so
that no record's entry depends on the works of its authors.
"""

from functools import lru_cache
from typing import NamedTuple

from tantivy import Query, Searcher

from marc2la.publish.search.terms import all_of, any_term, best_of, term

_MOST_WORKS = 60_000  # the engine counts no more than 65,000 values at once


class _Works(NamedTuple):
    numbers: list[int]
    containers: list[int]  # what they are part of


def records_naming(searcher: Searcher, role: str, number: int) -> Query:
    """`role` is one of layout.ROLES."""
    works = _works_of(searcher, number)
    ways = [term(role, number)]
    if works.numbers:
        ways.append(any_term("within" if role == "by" else role, works.numbers))
    if works.containers and role in ("with", "by"):
        ways.append(any_term("id", works.containers))
    if role == "with" and (wholes := _values(searcher, all_of([term("kind", "work"), term("id", number)]), "within")):
        ways.append(any_term("id", wholes))
    return best_of(ways)


@lru_cache(maxsize=64)  # a page asks for each role
def _works_of(searcher: Searcher, agent: int) -> _Works:
    works = all_of([term("kind", "entity"), term("by", agent)])
    numbers = _values(searcher, works, "id")
    return _Works(numbers, _values(searcher, works, "within") if numbers else [])


def _values(searcher: Searcher, query: Query, field: str) -> list[int]:
    asked = {field: {"terms": {"field": field, "size": _MOST_WORKS, "segment_size": _MOST_WORKS}}}
    return [int(bucket["key"]) for bucket in searcher.aggregate(query, asked)[field]["buckets"]]
