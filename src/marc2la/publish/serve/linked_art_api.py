"""A document at the path of its IRI, and the paged lists of what links to it."""

from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from marc2la.basics.node import CONTEXT_IRI, Node
from marc2la.linked_art.graph import document_triples
from marc2la.publish.serve.moves import elsewhere
from marc2la.publish.serve.negotiation import negotiate
from marc2la.publish.serve.pages.document_page import document_page
from marc2la.publish.serve.pages.summaries import group_of
from marc2la.publish.serve.paging import PAGE_SIZE, SEARCH_CONTEXT, Paging
from marc2la.publish.serve.site import HTML, JSON_LD, Site, cacheable, json_response, page_number, wants_page
from marc2la.publish.store.relations import RELATIONS, api_name
from marc2la.publish.write.parts import turtle

_TURTLE, _TRIPLES = "text/turtle", "application/n-triples"
_OFFERED = (JSON_LD, "application/json", _TURTLE, _TRIPLES, HTML)
_BY_SUFFIX = {"json": JSON_LD, "ttl": _TURTLE, "nt": _TRIPLES, "html": HTML}
_CURIE = {"name": "la", "href": "https://linked.art/api/rels/1/{rel}", "templated": True}
_VERSIONS = {
    "la:modelVersion": {"href": "https://linked.art/model/1.0/", "name": "v1.0.0"},
    "la:apiVersion": {"href": "https://linked.art/api/1.0/", "name": "v1.0.0"},
}


async def document(site: Site, request: Request) -> Response:
    name, dot, suffix = request.path_params["name"].partition(".")
    if dot and suffix not in _BY_SUFFIX:
        raise HTTPException(404, "There is no such document.")
    path = f"{request.path_params['kind']}/{name}"
    media_type = _BY_SUFFIX.get(suffix) or negotiate(request.headers.get("accept", ""), _OFFERED)
    if not (found := site.read(path)):
        return elsewhere(site, request, path, dot + suffix, media_type == HTML)
    if media_type is None:
        raise HTTPException(406, f"Ask for one of {', '.join(_OFFERED)}.")
    if media_type == HTML:
        response = await run_in_threadpool(document_page, site, path, found)
        response.headers["Link"] = f'<{found["id"]}>; rel="describedby"; type="{JSON_LD};profile=\'{CONTEXT_IRI}\'"'
        return cacheable(request, response)
    if media_type in (_TURTLE, _TRIPLES):
        triples = document_triples([found]).encode()
        return cacheable(
            request,
            Response(turtle(triples.splitlines(True)) if media_type == _TURTLE else triples, media_type=media_type),
        )
    return json_response(request, found | {"_links": _links(site, site.root(request), path, found)}, CONTEXT_IRI)


def _links(site: Site, root: str, path: str, found: Node) -> Node:
    alternates = [
        {"href": f"{root}{path}.{suffix}", "type": kind} for suffix, kind in _BY_SUFFIX.items() if kind != JSON_LD
    ]
    curies = [_CURIE, {"name": "local", "href": f"{root}data#{{rel}}", "templated": True}]
    links: Node = {"self": {"href": found["id"]}, "curies": curies, **_VERSIONS, "alternate": alternates}
    links["collection"] = {"href": f"{root}activity/collection"}
    for relation in site.catalogue.relations_to(path):
        if name := api_name(relation, found["type"]):
            links[name] = {"href": f"{root}{path}/{relation}/1"}
    return links


def reverse_list(site: Site, request: Request) -> Response:
    given = request.path_params
    path, relation = f"{given['kind']}/{given['name']}", given["relation"]
    number = page_number(given.get("page", "1"))
    if relation not in RELATIONS:
        raise HTTPException(404, "There is no such page.")
    if not (found := site.read(path)):
        return elsewhere(site, request, path, f"/{relation}" + "/1" * ("page" in given), wants_page(request))
    total = site.catalogue.count_links(path, relation)
    paging = Paging(f"{site.root(request)}{path}/{relation}", total, number)
    members = site.catalogue.linking(path, relation, paging.start, PAGE_SIZE)
    if wants_page(request):
        group = group_of(site, found, relation, members, total)
        return cacheable(request, site.page("list.html", document=found, path=path, group=group, paging=paging))
    if "page" not in given:
        return json_response(request, {"@context": SEARCH_CONTEXT} | paging.collection(), SEARCH_CONTEXT)
    return json_response(request, paging.search_page(site.base, members), SEARCH_CONTEXT)
