"""The lists of what names a document. Each has its pages at the document's path, such as person/…/records.about/1.

Those of vocab/relations.csv follow single links, as the Linked Art API defines them. A reader wants more: the records
about England include those about "Poets -- England", and a person's records are not mixed with their works. Such lists
are questions to the search index, so they agree with its counts.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import orjson

from marc2la.basics.node import Node
from marc2la.publish.search.description import kind_of
from marc2la.publish.search.filing import shelf_order
from marc2la.publish.search.question import Question
from marc2la.publish.search.results import Results, total_of
from marc2la.publish.serve.site import Site
from marc2la.publish.store.catalogue import Brief
from marc2la.publish.store.relations import CARRYING, RELATIONS


class Listing(NamedTuple):
    key: str
    heading: str
    total: int
    members: Callable[[int, int], list[Brief]]  # from where, and how many

    @property
    def is_of_names(self) -> bool:
        """Rather than of records or copies, which need more room each."""
        return self.key.partition(".")[0] in ("type", "place", "person", "group", "agent", "event", "works", "series")


class _Asked(NamedTuple):
    heading: str
    kind: str  # of its members
    field: str  # in which they have the document
    on_pages_of: tuple[str, ...]
    replaces: tuple[str, ...]  # relations


_AGENTS = ("person", "group")
_ENTITIES = (*_AGENTS, "place", "subject", "event", "work", "series", "collection")
_CREATING = ("work.createdBy", "set.createdBy", "object.producedBy", "object.createdBy")
_ASKED = {
    "records.editions": _Asked("Editions", "record", "within", ("work",), ("work.partOf",)),
    "works.parts": _Asked("Parts", "work", "within", ("work",), ()),
    "records.by": _Asked("Records by", "record", "by", _AGENTS, _CREATING),
    "records.about": _Asked("Records about", "record", "about", _ENTITIES, ("work.about", "set.about")),
    "records.related": _Asked("Records associated with", "record", "related", _AGENTS, ("work.related", "set.related")),
    "works.by": _Asked("Works by", "work", "by", _AGENTS, ()),
    "series.by": _Asked("Series by", "series", "by", _AGENTS, ()),
}
_HEADINGS_OF_PARTS = {"record": "Contents", "series": "In this series"}


def is_list(key: str) -> bool:
    return key in RELATIONS or key in _ASKED


def lists_of(site: Site, path: str, document: Node) -> list[Listing]:
    """Those for its page, which are not empty."""
    asked = {key: one for key, one in _ASKED.items() if kind_of(document) in one.on_pages_of}
    replaced = {relation for one in asked.values() for relation in one.replaces}
    stored = [key for key in site.catalogue.relations_to(path) if not RELATIONS[key].includes and key not in replaced]
    return [listing for key in (*asked, *stored) if (listing := listing_of(site, path, document, key)).total]


def listing_of(site: Site, path: str, document: Node, key: str) -> Listing:
    if asked := _ASKED.get(key):
        question = naming(site, path, asked.field)._replace(kind=asked.kind)
        return Listing(key, asked.heading, total_of(site.index.searcher(), question), partial(_found, site, question))
    heading = RELATIONS[key].heading
    if key == "work.partOf":
        heading = _HEADINGS_OF_PARTS.get(kind_of(document), heading)
    members = partial(_copies, site) if key in CARRYING else site.catalogue.linking
    return Listing(key, heading, site.catalogue.count_links(path, key), partial(members, path, key))


def naming(site: Site, path: str, field: str = "with") -> Question:
    """The records that have this document in a field of the index."""
    return Question(filters=((field, (site.catalogue.number_of(path) or 0,)),))


def copies_in_order(site: Site, path: str, *relations: str) -> list[Node]:
    return sorted(map(orjson.loads, site.catalogue.documents_linking(path, relations)), key=shelf_order)


def _copies(site: Site, path: str, relation: str, start: int, size: int) -> list[Brief]:
    copies = copies_in_order(site, path, relation)[start : start + size]
    return [Brief(site.path_of(copy) or "", copy["type"], copy["_label"]) for copy in copies]


def _found(site: Site, question: Question, start: int, size: int) -> list[Brief]:
    results = Results(site.index.searcher(), question, "newest" if question.kind == "record" else "title")
    return list(site.catalogue.numbered(results.ranked(start, size)).values())
