"""The ways to narrow a search, each value with its count, and the ways that it has been narrowed."""

from collections.abc import Sequence
from typing import NamedTuple

from marc2la.publish.search.layout import DOCUMENT_FILTERS
from marc2la.publish.search.results import Results
from marc2la.publish.serve.pages.chart import Bar, bars
from marc2la.publish.serve.pages.wording import Text, label, years_text
from marc2la.publish.serve.search_address import SearchAddress
from marc2la.publish.serve.site import Site

_FACETS = ("online", "format", "year", "subject", "person", "place", "language", "library", "published")
_VALUES = 25


class Value(NamedTuple):
    label: str
    records: int
    link: str  # to the search with it, or without it if it is chosen
    page: str | None
    is_chosen: bool


class Facet(NamedTuple):
    name: str
    heading: str
    values: list[Value]
    bars: list[Bar]


def facets_of(site: Site, results: Results, address: SearchAddress, names: Sequence[str] = _FACETS) -> list[Facet]:
    facets = []
    for name, counts in results.counts(names, 2 * _VALUES).items():
        if name == "year":
            facets.append(Facet(name, label("facet year"), [], bars(counts, address)))
            continue
        if name in DOCUMENT_FILTERS:
            briefs = site.catalogue.numbered(number for number, _ in counts)
            named = [(briefs[key].label, briefs[key].path, count) for key, count in counts if key in briefs]
        else:
            named = [(_value_label(name, key), key, count) for key, count in counts]
        named.sort(key=lambda one: (-one[2], one[:2]))
        values = [_value(address, name, *one) for one in named[:_VALUES]]
        facets.append(Facet(name, label(f"facet {name}"), values, []))
    return [facet for facet in facets if facet.values or facet.bars]


def chosen(site: Site, address: SearchAddress) -> list[Text]:
    """Each with its facet's name as its detail, and a link that undoes it."""
    choices = []
    for name, value in address.filters:
        document = site.read(value) if name in DOCUMENT_FILTERS else None
        text = document["_label"] if document else _value_label(name, value)
        choices.append(Text(text, str(address.dropping(name, value)), label(f"facet {name}")))
    if address.years != (None, None):
        choices.append(Text(years_text(*address.years), str(address.without("from", "to")), label("facet year")))
    return choices


def _value(address: SearchAddress, name: str, text: str, value: str, count: int) -> Value:
    is_chosen = (name, value) in address.pairs
    link = address.dropping(name, value) if is_chosen else address.adding(name, value)
    return Value(text, count, str(link), address.prefix + value if name in DOCUMENT_FILTERS else None, is_chosen)


def _value_label(name: str, value: str) -> str:
    return label(f"online {value}") if name == "online" else value
