"""The lists of what links to a document, as vocab/relations.csv declares them."""

import csv
from typing import NamedTuple

from marc2la.basics.data_folders import VOCAB
from marc2la.basics.iri import digest
from marc2la.basics.node import Node, is_classified
from marc2la.basics.profile.vocabulary import builtin_term
from marc2la.publish.search.description import follow

_KINDS = {
    "Person": "Agent",
    "Group": "Agent",
    "Place": "Place",
    "Type": "Concept",
    "Language": "Concept",
    "LinguisticObject": "Work",
    "VisualItem": "Work",
    "Set": "Set",
    "Period": "Activity",
    "Event": "Activity",
    "Activity": "Activity",
}


class Relation(NamedTuple):
    sources: list[str]  # the classes of the documents that link
    routes: list[str]  # properties joined by dots; key[term] follows only nodes so classified, key[!term] the others
    includes: list[str]  # in place of routes, other relations; a/b is what links by a to whatever links by b
    heading: str
    name: str  # in the API, if it has one; {} stands for the kind of thing that is linked to


class _Route(NamedTuple):
    relation: str
    first: str
    term: str
    wants_term: bool
    rest: list[str]


def _route(relation: str, text: str) -> _Route:
    start, *rest = text.split(".")
    first, _, term = start.rstrip("]").partition("[")
    return _Route(relation, first, term and builtin_term(term.lstrip("!")), not term.startswith("!"), rest)


_ROWS = [*csv.reader((VOCAB / "relations.csv").read_text(encoding="utf-8").splitlines())][1:]

RELATIONS = {
    key: Relation(sources.split(), routes.split(), includes.split(), heading, name)
    for key, sources, routes, includes, heading, name in _ROWS
}
NUMBERS = {key: number for number, key in enumerate(key for key, one in RELATIONS.items() if one.routes)}
VERSION = digest(repr([(key, *RELATIONS[key][:2]) for key in NUMBERS]).encode())
CARRYING = ("digital.carries", "digital.shows", "object.carries", "object.shows")

_ROUTES_FROM = {
    class_: [_route(key, text) for key, one in RELATIONS.items() if class_ in one.sources for text in one.routes]
    for class_ in {class_ for one in RELATIONS.values() for class_ in one.sources}
}


def api_name(relation: str, class_: str) -> str:
    return RELATIONS[relation].name.format(_KINDS.get(class_, "Object"))


def links_of(document: Node, base: str) -> set[tuple[str, str]]:
    """Each target's path, with its relation."""
    links = set()
    for relation, first, term, wants_term, rest in _ROUTES_FROM.get(document["type"], ()):
        if first not in document:
            continue
        for start in follow(document, first):
            if not term or is_classified(start, term) == wants_term:
                for node in follow(start, *rest) if rest else (start,):
                    if (iri := node.get("id", "")).startswith(base):
                        links.add((iri[len(base) :], relation))
    return links
