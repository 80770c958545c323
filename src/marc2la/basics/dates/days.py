"""Dates in words that name a month or a day: 5 March 2019, Mar. 5-7, 2019, 2019 March, 25.12.2019."""

import re
from functools import cache
from typing import NamedTuple

from marc2la.basics import data_folders
from marc2la.basics.dates.encodings import encoded
from marc2la.basics.dates.spans import LATEST_YEAR, Span, between, days_of
from marc2la.basics.tables import read_table

_ENCODED = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:.*)?|\d{6}(?:\d\d|--)(?:\d{4}\S*)?", re.ASCII)
_YEAR_AND_MONTH = re.compile(r"\d\d([0-7]\d)-(0[1-9]|1[0-2])", re.ASCII)
_IN_FIGURES = re.compile(r"(\d\d?)([./-]) ?(\d\d?)\2 ?(\d{4})|(\d{4})[./](\d\d?)[./](\d\d?)", re.ASCII)
_TO = re.compile(r" ?[-–] ?| to ")
_WORD = re.compile(r"(\d+)(?:(?:st|nd|rd|th|d|er|º)\b)?|([^\W\d]+)")
_HAS_A_WORD = re.compile(r"[^\W\d]{3}")
_FILLER = 0  # the month of a word such as "of"


class _Parts(NamedTuple):
    year: int = 0
    month: int = 0
    day: int = 0


def day_or_month(text: str) -> Span | None:
    """None unless the whole text is such a date, or a range of them."""
    text = text.rstrip(" .")
    # 1906-07 is two years, but 1994-06 can only be a month.
    if _ENCODED.fullmatch(text) or ((found := _YEAR_AND_MONTH.fullmatch(text)) and found[2] < found[1]):
        span = encoded(text[:8] if text[:6].isdigit() else text)  # without the time of day that 033 may have
        return span and span._replace(text=text)
    sides: list[_Parts | None] = []
    if found := _IN_FIGURES.fullmatch(text):
        sides = [_of_figures(found)]
    elif _HAS_A_WORD.search(text):
        sides = list(map(_of_words, _TO.split(text)))
    known = [side for side in sides if side]
    return _span(known[0], known[-1], text) if len(known) == len(sides) in (1, 2) else None


def _of_figures(found: re.Match[str]) -> _Parts | None:
    """Periods put the day first. With other marks 3/5/2019 may be March or May, and is left to be read as a year."""
    if found[5]:
        return _Parts(int(found[5]), int(found[6]), int(found[7]))
    first, second, year = int(found[1]), int(found[3]), int(found[4])
    if second > 12:
        return _Parts(year, first, second)
    return _Parts(year, second, first) if found[2] == "." or first > 12 or first == second else None


def _of_words(text: str) -> _Parts | None:
    parts: dict[str, int] = {}
    for digits, word in _WORD.findall(text.casefold()):
        if word and word not in _months():
            return None
        name, number = ("month", _months()[word]) if word else ("year" if len(digits) == 4 else "day", int(digits[:9]))
        if name in parts and number != _FILLER:
            return None
        if number != _FILLER:
            parts[name] = number
    return _Parts(**parts) if parts else None


def _span(first: _Parts, last: _Parts, text: str) -> Span | None:
    """Each end takes from the other what it leaves unsaid, as in March 5-7, 2019."""
    ends = []
    for own, other in ((first, last), (last, first)):
        year, month = own.year or other.year, own.month or (other.month if own.day and other.day else 0)
        is_a_year = 0 < year <= LATEST_YEAR
        ends.append(days_of(year, month, own.day) if is_a_year and (month or not own.day) else None)
    return between(ends[0][0], ends[1][1], text) if ends[0] and ends[1] and (first.month or last.month) else None


@cache
def _months() -> dict[str, int]:
    rows = read_table(data_folders.VOCAB / "months.csv", {"month": (), "words": ()}, ("month", "words"), print)
    return {word.casefold(): int(row["month"]) for _, row in rows for word in row["words"].split()}
