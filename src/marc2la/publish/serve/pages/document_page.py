"""The page of any document."""

from typing import Any

from starlette.responses import Response

from marc2la.basics.node import Node
from marc2la.publish.search import description
from marc2la.publish.search.description import kind_of
from marc2la.publish.serve.pages import wording
from marc2la.publish.serve.pages.entity_page import entity_values
from marc2la.publish.serve.pages.facts import relationships
from marc2la.publish.serve.pages.record_page import record_values
from marc2la.publish.serve.pages.related import MOST_RELATED, RELATING, stated_by_others
from marc2la.publish.serve.site import Site
from marc2la.publish.store.relations import RELATIONS


def document_page(site: Site, path: str, document: Node) -> Response:
    kind, present = kind_of(document), site.catalogue.relations_to(path)
    lists = {key: site.catalogue.count_links(path, key) for key in present if not RELATIONS[key].includes}
    values: dict[str, Any] = {
        "document": document,
        "path": path,
        "kind": kind,
        "names": description.primary_names(document),
        "authorities": [wording.authority(other["id"]) for other in document.get("equivalent", ()) if "id" in other],
    }
    related = [*relationships(site, document)]
    if kind in ("record", "work", "series", "carrier"):
        related += stated_by_others(site, path, document)
        lists = {key: total for key, total in lists.items() if key not in RELATING or total > MOST_RELATED}
    if kind in ("record", "carrier"):
        return site.page("record.html", **values, **record_values(site, path, document, related, lists))
    return site.page("entity.html", **values, **entity_values(site, path, document, related, lists))
