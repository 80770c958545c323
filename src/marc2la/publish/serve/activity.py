"""The history of changes, by IIIF Change Discovery 1.0. A full page never changes again."""

from starlette.requests import Request
from starlette.responses import Response

from marc2la.basics.node import Node
from marc2la.publish.serve.paging import PAGE_SIZE, Paging
from marc2la.publish.serve.site import Site, json_response, page_number
from marc2la.publish.store.catalogue import Activity

_DISCOVERY = "http://iiif.io/api/discovery/1/context.json"
_CONTEXT = {"@context": ["https://linked.art/ns/v1/record-types.json", _DISCOVERY]}


def activity(site: Site, request: Request) -> Response:
    number = page_number(request.path_params.get("page", "1"))
    paging = Paging(f"{site.root(request)}activity/collection", site.catalogue.activity_count(), number)
    if "page" not in request.path_params:
        return json_response(request, _CONTEXT | paging.collection(), _DISCOVERY)
    changes = site.catalogue.activities(paging.start, min(PAGE_SIZE, paging.total - paging.start))
    page = paging.page({"id": paging.address, "type": "OrderedCollection"}, [_item(site.base, one) for one in changes])
    return json_response(request, _CONTEXT | page, _DISCOVERY)


def _item(base: str, change: Activity) -> Node:
    item: Node = {"type": change.type, "object": {"id": base + change.path, "type": change.class_}}
    if change.target:
        item["target"] = {"id": base + change.target, "type": change.target_class}
    return item | {"endTime": change.finished}
