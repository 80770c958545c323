"""A search as its address holds it: the words, the chosen facets, the order."""

import re
from typing import NamedTuple, Self
from urllib.parse import urlencode

from starlette.exceptions import HTTPException
from starlette.requests import Request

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
    "entity": "Names and subjects",
}
FILTERS = (*TEXT_FACETS, *DOCUMENT_FILTERS)

_PARAMETERS = ("q", "kind", *FILTERS, "from", "to", "sort")
_LONGEST_TEXT, _MOST_PARAMETERS = 1000, 30
_YEAR = re.compile(r"(-?[0-9]{1,6})\s*(B\.? ?C\.?(?: ?E\.?)?)?", re.IGNORECASE)


class SearchAddress(NamedTuple):
    prefix: str
    pairs: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, site: Site, request: Request) -> Self:
        given = [(name, value.strip()) for name, value in request.query_params.multi_items() if name in _PARAMETERS]
        address = cls(site.prefix, tuple(dict.fromkeys(pair for pair in given if pair[1])))
        if any(len(value) > _LONGEST_TEXT for _, value in address.pairs):
            raise HTTPException(400, f"A search may have at most {_LONGEST_TEXT:,} characters.")
        if len(address.pairs) > _MOST_PARAMETERS:
            raise HTTPException(400, f"A search may have at most {_MOST_PARAMETERS} conditions.")
        for name, choices in (("sort", SORTS), ("kind", KINDS)):
            if address.get(name) not in ("", *choices):
                raise HTTPException(400, f"“{name}” must be one of {', '.join(choices)}.")
        return address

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
    def years(self) -> tuple[int | None, int | None]:
        first, last = _year(self.get("from")), _year(self.get("to"))
        return (last, first) if first is not None and last is not None and first > last else (first, last)

    def question(self, site: Site) -> Question:
        """A document that is not there is number 0, which nothing has."""
        filters = (
            (name, site.catalogue.number_of(value) or 0 if name in DOCUMENT_FILTERS else value)
            for name, value in self.filters
        )
        return Question(self.get("q"), tuple(filters), self.years, self.kind)

    def adding(self, name: str, value: str) -> Self:
        return self._replace(pairs=(*self.pairs, (name, value)))

    def dropping(self, name: str, value: str) -> Self:
        return self._replace(pairs=tuple(pair for pair in self.pairs if pair != (name, value)))

    def without(self, *names: str) -> Self:
        return self._replace(pairs=tuple(pair for pair in self.pairs if pair[0] not in names))

    def setting(self, name: str, value: object) -> Self:
        return self.without(name) if value in (None, "") else self.without(name).adding(name, str(value))

    def __str__(self) -> str:
        ordered = sorted(self.pairs, key=lambda pair: _PARAMETERS.index(pair[0])) or [("q", "")]
        return f"{self.prefix}search?{urlencode(ordered, safe='/')}"


def _year(text: str) -> int | None:
    if not text:
        return None
    if not (match := _YEAR.fullmatch(text)):
        raise HTTPException(400, "A year must be a number, such as 1950, or 384 BCE.")
    return -abs(int(match[1])) if match[2] else int(match[1])
