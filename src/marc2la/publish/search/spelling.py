"""A suggestion for a search that finds nothing: the same with a letter changed, if that finds something."""

import re
import string
import unicodedata
from collections.abc import Iterator

from tantivy import Searcher

from marc2la.publish.search.question import Question
from marc2la.publish.search.results import total_of
from marc2la.publish.search.terms import frequency
from marc2la.publish.search.text_query import clauses_of
from marc2la.publish.search.words import indexed

_LENGTHS = range(3, 25)
_WORDS_TRIED = 3
_WRITTEN_WORD = re.compile(r"[^\s\"“”,.;:/()\[\]?!-]+")


def suggestion(searcher: Searcher, question: Question) -> str | None:
    """Words that are nowhere in the catalogue are all mended. If there are none, one of the rarest is."""
    words = [word for clause in clauses_of(question.text) for word in clause.words.split()]
    counts = {word: frequency(searcher, word) for word in words if word.isalpha() and len(word) in _LENGTHS}
    suspects = sorted(counts, key=counts.__getitem__)[:_WORDS_TRIED]
    unknown = [word for word in suspects if not counts[word]]
    spellings = {word: _spellings(searcher, word) for word in unknown or suspects}
    if not unknown:
        return next(filter(None, (_mended(searcher, question, *one, []) for one in spellings.items())), None)
    unknown.sort(key=lambda word: len(spellings[word]))  # the least doubtful helps to choose among the others
    for place, word in enumerate(unknown):
        if not (text := _mended(searcher, question, word, spellings[word], unknown[place + 1 :])):
            return None
        question = question._replace(text=text)
    return question.text


def _mended(searcher: Searcher, question: Question, word: str, spellings: list[str], unread: list[str]) -> str | None:
    """With the spelling that finds most together with the other words, but for those that are still to be mended."""
    found = {}
    for spelling in spellings:
        text = tried = _replaced(question.text, word, spelling)
        for other in unread:
            tried = _replaced(tried, other, "")
        found[text] = total_of(searcher, question._replace(text=tried))
    return max(found, key=found.__getitem__) if any(found.values()) else None


def _spellings(searcher: Searcher, word: str) -> list[str]:
    return [spelling for spelling in sorted(set(_slips(word)) - {word}) if frequency(searcher, spelling)]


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
