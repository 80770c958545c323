"""The query for what a reader has typed."""

import re
from itertools import combinations, pairwise
from typing import NamedTuple

from tantivy import Occur, Query, Searcher

from marc2la.basics.data_folders import VOCAB
from marc2la.basics.text import clean
from marc2la.publish.search.entry import surname_hash, title_hash
from marc2la.publish.search.layout import SCHEMA, WEIGHTS
from marc2la.publish.search.numbers import number_forms, without_copy
from marc2la.publish.search.terms import all_of, any_term, best_of, frequency, phrase, term
from marc2la.publish.search.word_forms import other_forms
from marc2la.publish.search.words import has_ideographs, indexed, spaced_words

_STOP_WORDS = frozenset((VOCAB / "stop-words.csv").read_text(encoding="utf-8").split()[1:])
_PIECE = re.compile(r'["“”„«»]([^"“”„«»]*)["“”«»]|([^\s"“”„«»]+)')
_BEGINNINGS = range(3, 60)  # their lengths
_SHORTEST_NUMBER = 6  # a shorter one is more often a year or a volume
_LONGEST_SHELFMARK = 12  # words, with its location
_LONGEST_RUN = 24  # ideographs that are tried as several words
_OTHER_FORM = 0.6  # what a plural or a completion counts for
_SURNAME, _EXACT_TITLE, _NUMBER = 10.0, 15.0, 100.0
_EXACT_NAME = 500.0  # so much that among things with that very name, their use decides


class Clause(NamedTuple):
    words: str  # several are a phrase
    is_exact: bool = False
    is_beginning: bool = False
    written: str = ""  # all between the spaces around it, which may be a number


def clauses_of(text: str) -> list[Clause]:
    """Anything is a valid search: a quotation mark without its fellow is passed over, like other punctuation."""
    clauses = []
    for quoted, piece in _PIECE.findall(clean(text)):
        if quoted and (words := indexed(quoted)):
            clauses.append(Clause(words, is_exact=True))
        clauses += [Clause(word, written=piece) for word in spaced_words(piece)]
        if piece.endswith("*") and clauses:
            clauses[-1] = clauses[-1]._replace(is_beginning=True)
    return list(dict.fromkeys([one for one in clauses if one.is_exact or one.words not in _STOP_WORDS] or clauses))


def text_query(searcher: Searcher, text: str, *, is_of_names: bool) -> Query:
    """Every word must be somewhere, unless it is in a number. The very title, or the first author, counts extra."""
    clauses, whole = clauses_of(text), indexed(clean(text))
    if not clauses:
        return Query.empty_query()
    last = clauses[-1]
    if not last.is_exact and last.words.isalpha() and not frequency(searcher, last.words):
        clauses[-1] = last._replace(is_beginning=True)
    parts = [(Occur.Must, _clause_query(searcher, clause)) for clause in clauses]
    exact = _EXACT_NAME if is_of_names else _EXACT_TITLE
    parts.append((Occur.Should, Query.const_score_query(term("exact", title_hash(whole)), exact)))
    for surname in (surname_hash(clause.words) for clause in clauses):
        if searcher.doc_freq("exact", surname):
            parts.append((Occur.Should, Query.const_score_query(term("exact", surname), _SURNAME)))
    if " " in whole:
        parts.append((Occur.Should, Query.boost_query(phrase("title", whole), WEIGHTS["title"] / 2)))
    as_a_number = _number_queries(searcher, text, _NUMBER if len(whole) >= _SHORTEST_NUMBER else 1)
    return best_of([Query.boolean_query(parts), *as_a_number, *_shelfmark_queries(searcher, text)])


def _clause_query(searcher: Searcher, clause: Clause) -> Query:
    ways = [_in_any_field(searcher, clause.words)]
    for field, weight in WEIGHTS.items():  # at a fixed score, since a rare form must not outscore the word itself
        if forms := _other_form_queries(searcher, field, clause):
            ways.append(Query.const_score_query(best_of(forms), weight * _OTHER_FORM))
    if not clause.is_exact and has_ideographs(clause.words) and 3 < len(clause.words.split()) <= _LONGEST_RUN:
        ways.append(Query.const_score_query(_as_several_words(searcher, clause.words.split()), _OTHER_FORM))
    if len(clause.written) >= _SHORTEST_NUMBER and any(map(str.isdigit, clause.written)):
        ways += _number_queries(searcher, clause.written, _EXACT_TITLE)
    return best_of(ways)


def _in_any_field(searcher: Searcher, words: str) -> Query:
    fields = [field for field in WEIGHTS if searcher.doc_freq(field, words.partition(" ")[0])]
    return best_of([Query.boost_query(phrase(field, words), WEIGHTS[field]) for field in fields])


def _other_form_queries(searcher: Searcher, field: str, clause: Clause) -> list[Query]:
    word = clause.words
    if clause.is_exact or len(word) not in _BEGINNINGS or " " in word:
        return []
    forms = other_forms(word) if field != "names" and word.isalpha() else []  # Adams is not Adam
    queries = [term(field, form) for form in forms if searcher.doc_freq(field, form)]
    if clause.is_beginning:
        queries.append(Query.regex_query(SCHEMA, field, word.replace("+", r"\+") + ".*"))
    return queries


def _as_several_words(searcher: Searcher, characters: list[str]) -> Query:
    """Nothing shows where the words end, so each character must be somewhere beside one of its neighbours."""
    pairs = [_in_any_field(searcher, " ".join(pair)) for pair in pairwise(characters)]
    return all_of(best_of(pairs[max(place - 1, 0) : place + 1]) for place in range(len(characters)))


def _number_queries(searcher: Searcher, text: str, score: float) -> list[Query]:
    forms = [form for form in number_forms(clean(text)) if searcher.doc_freq("numbers", form)]
    return [Query.const_score_query(any_term("numbers", forms), score)] if forms else []


def _shelfmark_queries(searcher: Searcher, text: str) -> list[Query]:
    """A call number amid other words, which may name its location: "Main Library PR4034 .P7 c.2"."""
    words = indexed(without_copy(clean(text))).split()
    if len(words) > _LONGEST_SHELFMARK:
        return []
    queries = []
    for start, end in combinations(range(len(words) + 1), 2):
        number = "".join(words[start:end])
        if len(number) >= _SHORTEST_NUMBER and not number.isalpha() and searcher.doc_freq("numbers", number):
            others = words[:start] + words[end:]
            places = (best_of([term("location", word), _in_any_field(searcher, word)]) for word in others)
            queries.append(all_of([term("numbers", number), *places]))
    return [Query.const_score_query(best_of(queries), _EXACT_TITLE)] if queries else []
