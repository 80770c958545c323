"""The ways to narrow a search, each value with its count, and the ways that it has been narrowed."""

from collections.abc import Sequence
from typing import NamedTuple

from marc2la.publish.search.layout import DOCUMENT_FILTERS
from marc2la.publish.search.results import Results
from marc2la.publish.serve.pages.chart import Bar, bars
from marc2la.publish.serve.pages.libraries import library_of, with_library
from marc2la.publish.serve.pages.wording import author_of, label, licence_label, years_text
from marc2la.publish.serve.search_address import SearchAddress
from marc2la.publish.serve.site import Site
from marc2la.publish.store.catalogue import Brief

_FACETS = ("online", "format", "subject", "person", "place", "language", "library", "rights", "published", "year")
_VALUES = 25


class Value(NamedTuple):
    label: str
    records: int
    link: str  # to the search with it, or without it if it is chosen
    value: str
    is_chosen: bool


class Choice(NamedTuple):
    facet: str
    label: str
    undoing: str  # a link
    page: str | None = None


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
            named = [(_label_of(site, briefs[key]), briefs[key].path, count) for key, count in counts if key in briefs]
        else:
            named = [(_value_label(name, key), key, count) for key, count in counts]
        named.sort(key=lambda one: (-one[2], one[:2]))
        values = [_value(address, name, *one) for one in named[:_VALUES]]
        facets.append(Facet(name, label(f"facet {name}"), values, []))
    return [facet for facet in facets if facet.values or facet.bars]


def chosen(site: Site, address: SearchAddress) -> list[Choice]:
    choices = []
    for name, value in address.filters:
        facet, undoing = label(f"facet {name}"), str(address.dropping(name, value))
        if name not in DOCUMENT_FILTERS:
            choices.append(Choice(facet, _value_label(name, value), undoing))
        elif briefs := site.catalogue.standing_for(value):
            text = " or ".join(_label_of(site, brief) for brief in briefs)
            choices.append(Choice(facet, text, undoing, site.prefix + value))
        else:
            choices.append(
                Choice(facet, f"{site.catalogue.last_label(value) or value} (not in the catalogue)", undoing)
            )
    if address.years != (None, None):
        choices.append(Choice(label("facet year"), years_text(*address.years), str(address.without("from", "to"))))
    return choices


def _label_of(site: Site, brief: Brief) -> str:
    if brief.class_ == "Set":
        return with_library(brief.label, library_of(site, site.read(brief.path)))
    author = author_of(site.read(brief.path)) if brief.class_ == "LinguisticObject" else ""
    return f"{brief.label} · {author}" if author else brief.label


def _value(address: SearchAddress, name: str, text: str, value: str, count: int) -> Value:
    is_chosen = (name, value) in address.pairs
    link = address.dropping(name, value) if is_chosen else address.adding(name, value)
    return Value(text, count, str(link), value, is_chosen)


def _value_label(name: str, value: str) -> str:
    return label(f"online {value}") if name == "online" else licence_label(value) if name == "rights" else value
