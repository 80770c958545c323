"""A suggestion for a search that finds nothing: the same with a letter changed, if that finds something."""

import re
import string
import unicodedata
from collections.abc import Iterator

from tantivy import Searcher

from marc2la.publish.search.question import Question, clauses_of, frequency, query_of
from marc2la.publish.search.words import indexed

_FIELDS = ("title", "names", "subjects", "other_titles", "variants")
_LENGTHS = range(3, 25)
_WORDS_TRIED, _SPELLINGS_TRIED = 3, 4
_WRITTEN_WORD = re.compile(r"[^\s\"“”,.;:/()\[\]?!-]+")


def suggestion(searcher: Searcher, question: Question) -> str | None:
    """Words that are nowhere in the catalogue are all mended. If there are none, one of the rarest is."""
    words = [word for clause in clauses_of(question.text) for word in clause.words.split()]
    counts = {word: frequency(searcher, word) for word in words if word.isalpha() and len(word) in _LENGTHS}
    suspects = sorted(counts, key=counts.__getitem__)[:_WORDS_TRIED]
    unknown = [word for word in suspects if not counts[word]]
    text = question.text
    for word in unknown[:-1]:
        text = _replaced(text, word, next(iter(_spellings(searcher, word)), word))
    for word in unknown[-1:] or suspects:
        texts = [_replaced(text, word, spelling) for spelling in _spellings(searcher, word)]
        found = {one: _matches(searcher, question._replace(text=one)) for one in texts}
        if any(found.values()):
            return max(found, key=found.__getitem__)
    return None


def _matches(searcher: Searcher, question: Question) -> int:
    count: int = searcher.search(query_of(searcher, question), 1).count  # type: ignore[attr-defined]
    return count


def _spellings(searcher: Searcher, word: str) -> list[str]:
    counts = {one: count for one in sorted(set(_slips(word)) - {word}) if (count := frequency(searcher, one, _FIELDS))}
    return sorted(counts, key=lambda one: -counts[one])[:_SPELLINGS_TRIED]


def _slips(word: str) -> Iterator[str]:
    letters = _alphabet(max(word))
    for place in range(len(word) + 1):
        head, tail = word[:place], word[place:]
        yield head + tail[1:]
        yield head + tail[1:2] + tail[:1] + tail[2:]
        for letter in letters:
            yield head + letter + tail
            yield head + letter + tail[1:]


def _alphabet(letter: str) -> str:
    """Unicode keeps the letters of a script together."""
    if letter.isascii():
        return string.ascii_lowercase
    block = (chr(ord(letter) & ~127 | low) for low in range(128))
    return "".join(
        one for one in block if unicodedata.category(one) in ("Ll", "Lo", "Mn", "Mc") and indexed(one) == one
    )


def _replaced(text: str, word: str, spelling: str) -> str:
    return _WRITTEN_WORD.sub(lambda written: spelling if indexed(written[0]) == word else written[0], text)
