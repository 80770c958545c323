"""Reading dates, as 008 codes them and as 26X $c spells them."""

import re
from functools import lru_cache
from typing import NamedTuple

from marc2la.basics.dates.days import day_or_month
from marc2la.basics.dates.encodings import encoded
from marc2la.basics.dates.spans import LATEST_YEAR, Span, between, days_of, years
from marc2la.basics.dates.words import period_of

FIRST_PRINTED_YEAR = 1450

_TYPES_OF_DATE = "bcdeikmnpqrstu |#^-_?"
_MONTH_AND_DAY = re.compile(r"(?:0[1-9]|1[0-2])(?:[0-2]\d|3[01])")
_ERA_OR_CENTURY = re.compile(r"\bB\.? ?C\b|v\. ?Chr|av\. ?J|\bcent(?:\.|ury|uries)|siècle|siglo|\bJh|Jahrh|\d0'?s\b")
_OTHER_CALENDAR = re.compile(r"\d[\d/-]{0,9} ?(?:A\.? ?H|H|h|B\.? ?E|[Ss]h|هـ)\b")
_LIMIT = re.compile(r"(not )?(before|after) |(-) ?(?=\d{4})", re.IGNORECASE)
_ROUGHLY = re.compile(r"^(?:(?:ca?\.|circa|about|approximately|early|mid|late)[ -]+)+", re.IGNORECASE)
_CODED_YEAR = re.compile(r"[0-9][0-9u?x#|\- ]{3}", re.IGNORECASE)
_UNKNOWN_DIGIT = re.compile(r"\D")
_YEAR = r"(?<!\d)(?:1\d{3}|20\d\d|(?:1\d|20)\d[-?xu_]|(?:1\d|20)[-?xu_]{2})(?!\d)"
_COPYRIGHT = re.compile(r"(?:[©℗]|\b[cp]|\(c\)|\bcop\.|\bcopyright)[ \[]*(\d{4})(?!\d)", re.IGNORECASE)
_CORRECTED = re.compile(
    rf"(?<![\d\[-])\d{{2,4}}(?:-\d{{2,4}})?[^\d\[\],-]*(?:\[(?:i\. ?e\.,? *)?|i\. ?e\.,? *)(?={_YEAR})"
)
_RANGE = re.compile(
    rf"({_YEAR})\??(?: ?(?:-|–|/|and|or|to) ?c?({_YEAR}|\d\d(?!\d))|( ?-)(?! ?\d))?", re.IGNORECASE | re.ASCII
)


class Dates(NamedTuple):
    main: Span | None = None
    copyright: Span | None = None
    original: Span | None = None  # of a reissue, or of a film released later


def _bounds(text: str) -> tuple[int, int] | None:
    """The first and the last year that 19uu can be."""
    if not _CODED_YEAR.fullmatch(text):
        return None
    first, last = (int(_UNKNOWN_DIGIT.sub(digit, text)) for digit in "09")
    return (max(first, 1), last) if last and first <= LATEST_YEAR else None


@lru_cache(maxsize=2048)
def coded(text: str) -> Dates:
    """From 008/06-14."""
    kind, second_text = text[:1], text[5:9].ljust(4)
    first, second = _bounds(text[1:5].ljust(4)), _bounds(second_text)
    if kind == "b":
        return Dates()
    if kind == "e" and first:
        return Dates(_day_or_month(first, second_text) or years(*first))
    if kind == "t":
        return Dates(first and years(*first), second and years(*second))
    if kind in ("r", "p"):
        return Dates(first and years(*first), original=second and years(second[0], second[1] if first else None))
    if first and second:
        return Dates(years(first[0], second[1]) if first[0] <= second[1] else years(second[0], first[1]))
    is_open = second_text == "9999" or kind == "c" or (second_text == "uuuu" and kind in tuple("dikmu"))
    if first and is_open:
        return Dates(years(first[0], None))
    known = first or second
    return Dates(known and years(*known))


def fault_of(text: str) -> str:
    """Why 008/06-14 cannot be right, if it cannot."""
    kind, first, second = text[:1], text[1:5], text[5:9]
    if not any(map(str.isdigit, text)) or kind == "b" or first in ("0000", "9999"):
        return ""
    if kind.lower() not in _TYPES_OF_DATE or re.fullmatch(r" +\d+", first):
        return "the dates are out of position"
    if first.isdecimal() and int(first) > LATEST_YEAR:
        return "the first date is not a year of this calendar"
    if kind == "e" or not (first.isdecimal() and second.isdecimal()) or second in ("0000", "9999"):
        return ""
    if int(first) >= FIRST_PRINTED_YEAR and _MONTH_AND_DAY.fullmatch(second):
        return "a month and a day stand where a year belongs"
    return "the original is later than the reissue" if kind in "rp" and second > first else ""


def _day_or_month(bounds: tuple[int, int], text: str) -> Span | None:
    year = bounds[0]
    month, day = (int(part) if part.isascii() and part.isdigit() else 0 for part in (text[:2], text[2:]))
    if year != bounds[1] or not 1 <= month <= 12:
        return None
    if day and (days := days_of(year, month, day)):
        return between(*days, f"{year:04}-{month:02}-{day:02}")
    days = days_of(year, month)
    return days and between(*days, f"{year:04}-{month:02}")


def transcribed(text: str) -> Dates:
    """A year in brackets or after "i.e." corrects the one before it. A copyright year stands in for a missing date."""
    text = _CORRECTED.sub("[", text)
    claim = _COPYRIGHT.search(text)
    year = int(claim[1]) if claim and 0 < int(claim[1]) <= LATEST_YEAR else None
    bare = re.sub(r"[\[\]<>]", "", text)
    main = _first_span(_COPYRIGHT.sub(" ", bare)) if claim and not re.search(r"\d ?- ?[c©]?\d|\d-\W*$", bare) else None
    return Dates(main or _first_span(bare), years(year, year) if year else None)


def worded(text: str) -> Dates:
    """As `transcribed`, but heeding months, days, and the words that change what a year means."""
    bare = re.sub(r"[\[\]<>?]", "", text).strip(" ,;:")
    if span := day_or_month(bare):
        return Dates(span)
    if _ERA_OR_CENTURY.search(bare):
        span = period_of(_ROUGHLY.sub("", bare))
        if span or not re.search(r"\d{4}(?!'?s)", bare) or re.search(r"B\.? ?C|Chr|J\.", bare):
            return Dates(span)
    if "/" in bare and (span := encoded(bare)):
        return Dates(span)
    if _OTHER_CALENDAR.search(bare):
        return transcribed(_OTHER_CALENDAR.sub("", text))
    found = transcribed(text)
    if found.main and (limit := _LIMIT.match(bare)):
        is_latest = bool(limit[3]) or (limit[2].lower() == "before") != bool(limit[1])
        begin, end = (None, found.main.end) if is_latest else (found.main.begin, None)
        return found._replace(main=Span(begin, end, bare.rstrip(".")) if begin or end else None)
    return found


def _first_span(text: str) -> Span | None:
    match = _RANGE.search(text)
    first = match and _bounds(match[1].replace("_", "u"))
    if not match or not first:
        return None
    if match[3]:
        return years(first[0], None)
    if match[2] and len(match[2]) == 2:
        last = first[0] // 100 * 100 + int(match[2])
        is_month = int(match[2]) <= 12 and last < first[0] and first[0] % 100 < 80
        return years(first[0], first[1] if is_month else last + 100 * (last < first[0]))
    second = _bounds((match[2] or "").replace("_", "u"))
    return years(first[0], (second or first)[1])
