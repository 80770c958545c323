"""What a reader asks, and the query that it comes to."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tantivy import FieldType, Occur, Query, Searcher

from marc2la.basics.data_folders import VOCAB
from marc2la.basics.text import clean
from marc2la.publish.search.entry import surname_hash, title_hash
from marc2la.publish.search.layout import SCHEMA, WEIGHTS
from marc2la.publish.search.numbers import number_forms
from marc2la.publish.search.words import indexed, spaced_words

_STOP_WORDS = frozenset((VOCAB / "stop-words.csv").read_text(encoding="utf-8").split()[1:])
_PIECE = re.compile(r'["“”„«»]([^"“”„«»]*)["“”«»]|([^\s"“”„«»]+)')
_SHORTEST_BEGINNING, _COMPLETIONS = 3, 30
_LONGEST_PHRASE = 24  # words; more would tell no more, and each costs a pass
_SHORTEST_NUMBER = 6  # a shorter one is more often a year or a volume
_OTHER_FIELDS, _OTHER_FORM = 0.2, 0.6  # what a second field, and a plural or a completion, count for
_SURNAME, _EXACT_TITLE, _NUMBER = 10.0, 15.0, 100.0


class Question(NamedTuple):
    text: str = ""
    filters: tuple[tuple[str, int | str], ...] = ()  # each a field and its value
    years: tuple[int | None, int | None] = (None, None)
    kind: str = "record"


class Clause(NamedTuple):
    words: str  # several are a phrase
    is_exact: bool = False
    is_beginning: bool = False
    written: str = ""  # all between the spaces around it, which may be a number


def clauses_of(text: str) -> list[Clause]:
    """Anything is a valid search: a quotation mark without its fellow is passed over, like other punctuation."""
    clauses = []
    for phrase, piece in _PIECE.findall(clean(text)):
        if phrase and (words := indexed(phrase)):
            clauses.append(Clause(words, is_exact=True))
        clauses += [Clause(word, written=piece) for word in spaced_words(piece)]
        if piece.endswith("*") and clauses:
            clauses[-1] = clauses[-1]._replace(is_beginning=True)
    return list(dict.fromkeys([one for one in clauses if one.is_exact or one.words not in _STOP_WORDS] or clauses))


def frequency(searcher: Searcher, word: str, fields: Iterable[str] = WEIGHTS) -> int:
    return sum(searcher.doc_freq(field, word) for field in fields)


def query_of(searcher: Searcher, question: Question) -> Query:
    filters = [_term(*pair) for pair in (("kind", question.kind), *question.filters)]
    if question.years != (None, None):
        filters.append(Query.range_query(SCHEMA, "year", FieldType.Integer, *question.years))
    parts = [(Occur.Must, Query.const_score_query(one, 0)) for one in filters]
    if question.text.strip():
        parts.append((Occur.Must, _text_query(searcher, question.text)))
    return Query.boolean_query(parts)


def _text_query(searcher: Searcher, text: str) -> Query:
    """Every word must be somewhere, unless the whole is a number. The very title, or the first author, counts extra."""
    clauses, whole = clauses_of(text), indexed(clean(text))
    if not clauses:
        return Query.empty_query()
    last = clauses[-1]
    if not last.is_exact and last.words.isalpha() and not frequency(searcher, last.words):
        clauses[-1] = last._replace(is_beginning=True)
    parts = [(Occur.Must, _clause_query(searcher, clause)) for clause in clauses]
    parts.append((Occur.Should, Query.const_score_query(_term("exact", title_hash(whole)), _EXACT_TITLE)))
    for surname in (surname_hash(clause.words) for clause in clauses):
        if searcher.doc_freq("exact", surname):
            parts.append((Occur.Should, Query.const_score_query(_term("exact", surname), _SURNAME)))
    if " " in whole:
        parts.append((Occur.Should, Query.boost_query(_words("title", whole), WEIGHTS["title"] / 2)))
    return _best(
        [Query.boolean_query(parts), *_number_queries(searcher, text, _NUMBER if len(whole) >= _SHORTEST_NUMBER else 1)]
    )


def _clause_query(searcher: Searcher, clause: Clause) -> Query:
    ways = []
    for field, weight in WEIGHTS.items():
        if " " in clause.words or searcher.doc_freq(field, clause.words):
            ways.append(Query.boost_query(_words(field, clause.words), weight))
        others = _other_forms(searcher, field, clause)
        if others:  # a rare form must not outscore the word itself
            score = weight * _OTHER_FORM
            ways.append(Query.const_score_query(_best([_term(field, word) for word in others]), score))
    if len(clause.written) >= _SHORTEST_NUMBER and any(map(str.isdigit, clause.written)):
        ways += _number_queries(searcher, clause.written, _EXACT_TITLE)
    return _best(ways)


def _other_forms(searcher: Searcher, field: str, clause: Clause) -> list[str]:
    word = clause.words
    if clause.is_exact or len(word) < _SHORTEST_BEGINNING or " " in word:
        return []
    if clause.is_beginning:
        return [term for term, _ in searcher.terms_with_prefix(field, word, limit=_COMPLETIONS)]
    if field in ("names", "variants", "notes") or not word.isalpha():
        return []
    endings = (("ies", "y"), ("y", "ies"), ("s", ""), ("", "s"))
    forms = (word.removesuffix(old) + new for old, new in endings if word.endswith(old))
    return [form for form in forms if len(form) > _SHORTEST_BEGINNING and searcher.doc_freq(field, form)]


def _number_queries(searcher: Searcher, text: str, score: float) -> list[Query]:
    forms = [form for form in number_forms(clean(text)) if searcher.doc_freq("numbers", form)]
    return [Query.const_score_query(_best([_term("numbers", form) for form in forms]), score)] if forms else []


def _term(field: str, value: int | str) -> Query:
    return Query.term_query(SCHEMA, field, value, "freq" if field in WEIGHTS else "basic")


def _words(field: str, words: str) -> Query:
    return (
        Query.phrase_query(SCHEMA, field, [*words.split()[:_LONGEST_PHRASE]]) if " " in words else _term(field, words)
    )


def _best(ways: Sequence[Query]) -> Query:
    if len(ways) < 2:
        return ways[0] if ways else Query.empty_query()
    return Query.disjunction_max_query(ways, _OTHER_FIELDS)
