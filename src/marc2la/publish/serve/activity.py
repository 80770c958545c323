"""The history of changes, by IIIF Change Discovery 1.0. A full page never changes again.

Each Move is followed by a Delete of the old IRI. Harvesters read backwards and act on the latest activity of each IRI,
and one that takes a Move for an update, as LUX's does, would keep the successor's document under the old IRI too. The
ledger holds only the Move, and a page holds a hundred of the ledger's changes, so no page's number depends on this.
"""

from collections.abc import Iterator

from marc2la.basics.node import Node
from marc2la.publish.serve.paging import PAGE_SIZE, Paging
from marc2la.publish.serve.site import Site
from marc2la.publish.store.catalogue import Activity

DISCOVERY = "http://iiif.io/api/discovery/1/context.json"

_CONTEXT = {"@context": ["https://linked.art/ns/v1/record-types.json", DISCOVERY]}


def feed(site: Site, root: str) -> Node:
    paging = _paging(site, root, 1)
    return _CONTEXT | paging.collection() | {"totalItems": paging.total + site.catalogue.moves_among(paging.total)}


def feed_page(site: Site, root: str, number: int) -> Node:
    paging = _paging(site, root, number)
    changes = site.catalogue.activities(paging.start, min(PAGE_SIZE, paging.total - paging.start))
    items = [item for change in changes for item in _items(site.base, change)]
    page = paging.page({"id": paging.address, "type": "OrderedCollection"}, items)
    return _CONTEXT | page | {"startIndex": paging.start + site.catalogue.moves_among(paging.start)}


def _paging(site: Site, root: str, number: int) -> Paging:
    return Paging(f"{root}activity/collection", site.catalogue.activity_count(), number, joint=site.joint)


def _items(base: str, change: Activity) -> Iterator[Node]:
    changed = {"id": base + change.path, "type": change.class_}
    target = {"target": {"id": base + change.target, "type": change.target_class}} if change.target else {}
    yield {"type": change.type, "object": changed, **target, "endTime": change.finished}
    if change.type == "Move":
        yield {"type": "Delete", "object": changed, "endTime": change.finished}
