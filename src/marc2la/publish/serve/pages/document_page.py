"""The page of any document, of each list of what names it, and of one that has gone."""

from typing import Any

from marc2la.basics.node import Node
from marc2la.publish.search import description
from marc2la.publish.search.description import kind_of
from marc2la.publish.serve.lists import listing_of, lists_of
from marc2la.publish.serve.pages import wording
from marc2la.publish.serve.pages.entity_page import entity_values
from marc2la.publish.serve.pages.facts import relationships
from marc2la.publish.serve.pages.record_page import record_values
from marc2la.publish.serve.pages.related import MOST_RELATED, RELATING, stated_by_others
from marc2la.publish.serve.pages.summaries import group_of, summaries
from marc2la.publish.serve.paging import PAGE_SIZE, Paging
from marc2la.publish.serve.site import Site
from marc2la.publish.store.catalogue import Brief


def document_page(site: Site, path: str, document: Node) -> str:
    kind, lists = kind_of(document), lists_of(site, path, document)
    values: dict[str, Any] = {
        "document": document,
        "path": path,
        "kind": kind,
        "names": list(dict.fromkeys([*description.primary_names(document), *wording.parallel_names(document)])),
        "authorities": [wording.authority(site, other) for other in document.get("equivalent", ()) if "id" in other],
    }
    related = [*relationships(site, document)]
    if kind in ("record", "work", "series", "carrier"):
        related += stated_by_others(site, [document])
        lists = [one for one in lists if one.key not in RELATING or one.total > MOST_RELATED]
    if kind in ("record", "carrier"):
        values |= record_values(site, path, document, related, lists)
        others = {one.link for one in values["other_records"]}
        values["authorities"] = [one for one in values["authorities"] if one.link not in others]
        return site.render("record.html", **values)
    return site.render("entity.html", **values, **entity_values(site, path, document, related, lists))


def list_page(site: Site, path: str, document: Node, key: str, number: int) -> str:
    listing = listing_of(site, path, document, key)
    paging = Paging(f"{site.prefix}{path}/{key}", listing.total, number)
    group = group_of(site, path, listing, paging.start, PAGE_SIZE)
    return site.render("list.html", document=document, path=path, group=group, paging=paging)


def choices_page(site: Site, successors: list[Brief], ending: str = "") -> str:
    choices = [one._replace(link=one.link + ending) for one in summaries(site, successors)]
    return site.render("choices.html", choices=choices)


def gone_page(site: Site, path: str) -> str:
    kind = wording.label(f"path {path.partition('/')[0]}").lower()
    return site.render("gone.html", iri=site.base + path, kind=kind, label=site.catalogue.last_label(path))
