"""What a reader asks, and the query that it comes to."""

from typing import NamedTuple

from tantivy import FieldType, Occur, Query, Searcher

from marc2la.publish.search.filing import initials_under
from marc2la.publish.search.layout import ROLES, SCHEMA
from marc2la.publish.search.naming import records_naming
from marc2la.publish.search.terms import best_of, term
from marc2la.publish.search.text_query import text_query

Filter = tuple[str, tuple[int | str, ...]]  # a field, and values of which it must have one


class Question(NamedTuple):
    text: str = ""
    filters: tuple[Filter, ...] = ()
    years: tuple[int | None, int | None] = (None, None)
    kind: str = "record"
    letter: str = ""  # one of filing.LETTERS


def query_of(searcher: Searcher, question: Question) -> Query:
    filters = [term("kind", question.kind)]
    for field, values in question.filters:
        if field in ROLES and question.kind == "record":
            filters.append(best_of([records_naming(searcher, field, int(value)) for value in values]))
        else:
            filters.append(best_of([term(field, value) for value in values]))
    if question.years != (None, None):
        filters.append(Query.range_query(SCHEMA, "year", FieldType.Integer, *question.years))
    if question.letter:
        filters.append(Query.range_query(SCHEMA, "initial", FieldType.Integer, *initials_under(question.letter)))
    parts = [(Occur.Must, Query.const_score_query(one, 0)) for one in filters]
    if question.text.strip():
        parts.append((Occur.Must, text_query(searcher, question.text, is_of_names=question.kind != "record")))
    return Query.boolean_query(parts)
