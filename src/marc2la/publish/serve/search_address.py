"""A search as its address holds it: the words, the chosen facets, the order."""

import re
from collections.abc import Iterable
from typing import NamedTuple, Self
from urllib.parse import urlencode

from marc2la.basics.dates import period_of
from marc2la.publish.search.description import year_of
from marc2la.publish.search.filing import LETTERS
from marc2la.publish.search.layout import DOCUMENT_FILTERS, TEXT_FACETS
from marc2la.publish.search.question import Question
from marc2la.publish.search.results import SORTS
from marc2la.publish.serve.site import Site

KINDS = {
    "record": "Records",
    "person": "People",
    "group": "Organizations",
    "subject": "Subjects",
    "place": "Places",
    "event": "Periods and events",
    "work": "Works",
    "series": "Series",
    "collection": "Collections",
    "class": "Class numbers",
    "entity": "Names and subjects",
}
FILTERS = (*TEXT_FACETS, *DOCUMENT_FILTERS)

_PARAMETERS = ("q", "kind", "letter", *FILTERS, "from", "to", "sort")
_CHOICES = {"sort": tuple(SORTS), "kind": tuple(KINDS), "letter": LETTERS}
_LONGEST_TEXT, _MOST_PARAMETERS = 1000, 30
_YEAR = re.compile(r"(-?[0-9]{1,6})\s*(B\.? ?C\.?(?: ?E\.?)?)?", re.IGNORECASE)

Years = tuple[int | None, int | None]


class BadSearch(Exception):
    pass


class SearchAddress(NamedTuple):
    prefix: str
    pairs: tuple[tuple[str, str], ...] = ()
    fault: str = ""  # why a condition that was asked for is not among the pairs

    @classmethod
    def of(cls, site: Site, parameters: Iterable[tuple[str, str]]) -> Self:
        given = dict.fromkeys((name, value.strip()) for name, value in parameters if name in _PARAMETERS)
        asked = [(name, value) for name, value in given if value]
        if any(len(value) > _LONGEST_TEXT for _, value in asked):
            raise BadSearch(f"A search may have at most {_LONGEST_TEXT:,} characters.")
        if len(asked) > _MOST_PARAMETERS:
            raise BadSearch(f"A search may have at most {_MOST_PARAMETERS} conditions.")
        faults = {pair: fault for pair in asked if (fault := _fault_of(*pair))}
        pairs = (
            (name, _present_path(site, value) if name in DOCUMENT_FILTERS else value)
            for name, value in asked
            if (name, value) not in faults
        )
        return cls(site.prefix, tuple(dict.fromkeys(pairs)), " ".join(faults.values()))

    def get(self, name: str) -> str:
        return next((value for key, value in self.pairs if key == name), "")

    @property
    def kind(self) -> str:
        return self.get("kind") or "record"

    @property
    def sort(self) -> str:
        return self.get("sort") or ("relevance" if self.get("q") else "newest" if self.kind == "record" else "title")

    @property
    def filters(self) -> list[tuple[str, str]]:
        return [pair for pair in self.pairs if pair[0] in FILTERS]

    @property
    def years(self) -> Years:
        """A period that stands alone, such as 1950s, is the whole range."""
        start, end = (_years(self.get(name)) or (None, None) for name in ("from", "to"))
        if (None, None) in (start, end) and (alone := end if start == (None, None) else start)[0] != alone[1]:
            return alone
        first, last = start[0], end[1]
        return (end[0], start[1]) if first is not None and last is not None and first > last else (first, last)

    def question(self, site: Site) -> Question:
        filters = (
            (name, _numbers(site, value) if name in DOCUMENT_FILTERS else (value,)) for name, value in self.filters
        )
        return Question(self.get("q"), tuple(filters), self.years, self.kind, self.get("letter"))

    def adding(self, name: str, value: str) -> Self:
        return self if (name, value) in self.pairs else self._replace(pairs=(*self.pairs, (name, value)))

    def dropping(self, name: str, value: str) -> Self:
        return self._replace(pairs=tuple(pair for pair in self.pairs if pair != (name, value)))

    def without(self, *names: str) -> Self:
        return self._replace(pairs=tuple(pair for pair in self.pairs if pair[0] not in names))

    def only(self, *names: str) -> Self:
        return self._replace(pairs=tuple(pair for pair in self.pairs if pair[0] in names))

    def setting(self, name: str, value: object) -> Self:
        return self.without(name) if value in (None, "") else self.without(name).adding(name, str(value))

    def __str__(self) -> str:
        ordered = sorted(self.pairs, key=lambda pair: _PARAMETERS.index(pair[0])) or [("q", "")]
        return f"{self.prefix}search?{urlencode(ordered, safe='/')}"


def _fault_of(name: str, value: str) -> str:
    if name in _CHOICES and value not in _CHOICES[name]:
        return f"“{name}” must be one of {', '.join(_CHOICES[name])}."
    if name in ("from", "to") and not _years(value):
        return (
            f"“{value}” cannot be read as a date. A year must be a number, such as 1950, 1950s, 1950-1960 or 384 BCE."
        )
    return ""


def _years(text: str) -> Years | None:
    if match := _YEAR.fullmatch(text):
        year = -abs(int(match[1])) if match[2] else int(match[1])
        return year, year
    span = period_of(re.sub("['’]", "", text)) if text else None
    return (year_of(span.begin), year_of(span.end)) if span else None


def _present_path(site: Site, path: str) -> str:
    """A bookmark may name a document that has since been merged into another."""
    present = site.catalogue.standing_for(path)
    return present[0].path if len(present) == 1 else path


def _numbers(site: Site, path: str) -> tuple[int, ...]:
    """A document that was split stands for all that it became. One that is gone has no number, and finds nothing."""
    return tuple(site.catalogue.number_of(one.path) or 0 for one in site.catalogue.standing_for(path))
