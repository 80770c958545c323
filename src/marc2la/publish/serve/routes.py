"""What each path answers: which page or JSON, and with what status. The pages themselves are made in pages/."""

from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, PlainTextResponse, Response

from marc2la.basics.node import CONTEXT_IRI
from marc2la.linked_art.graph import document_triples
from marc2la.publish.serve import activity, sitemap
from marc2la.publish.serve.linked_art_api import ALTERNATES, TRIPLES, TURTLE, list_json, search_json, with_links
from marc2la.publish.serve.lists import is_list
from marc2la.publish.serve.negotiation import negotiate
from marc2la.publish.serve.pages.document_page import choices_page, document_page, gone_page, list_page
from marc2la.publish.serve.pages.home import data_page, home_page
from marc2la.publish.serve.pages.search_page import search_page
from marc2la.publish.serve.paging import SEARCH_CONTEXT
from marc2la.publish.serve.responses import HTML, JSON_LD, cacheable, json_response, page_response, root_of, wants_page
from marc2la.publish.serve.search_address import BadSearch, SearchAddress
from marc2la.publish.serve.site import NoSuchPage, Site
from marc2la.publish.write.parts import turtle

_OFFERED = (JSON_LD, "application/json", TURTLE, TRIPLES, HTML)
_BY_SUFFIX = {"json": JSON_LD, **ALTERNATES}
_OF_A_MOVE = {"Cache-Control": "no-cache", "Vary": "Accept"}  # a later load may undo a merge


def home(site: Site, request: Request) -> Response:
    return cacheable(request, page_response(site, home_page(site)))


def about_the_data(site: Site, _: Request) -> Response:
    return page_response(site, data_page(site))


def search(site: Site, request: Request) -> Response:
    address = SearchAddress.of(site, request.query_params.multi_items())
    number = _page_number(request.query_params.get("page") or "1")
    if negotiate(request.headers.get("accept", ""), (HTML, JSON_LD, "application/json")) in (HTML, None):
        page = search_page(site, address, number)
        return page_response(site, page, 400) if address.fault else cacheable(request, page_response(site, page))
    if address.fault:
        raise BadSearch(address.fault)
    return json_response(request, search_json(site, root_of(site, request), address, number), SEARCH_CONTEXT)


async def document(site: Site, request: Request) -> Response:
    name, dot, suffix = request.path_params["name"].partition(".")
    if dot and suffix not in _BY_SUFFIX:
        raise NoSuchPage("There is no such document.")
    path = f"{request.path_params['kind']}/{name}"
    media_type = _BY_SUFFIX.get(suffix) or negotiate(request.headers.get("accept", ""), _OFFERED)
    if not (found := site.read(path)):
        return _elsewhere(site, request, path, dot + suffix, media_type == HTML)
    if media_type is None:
        raise HTTPException(406, f"Ask for one of {', '.join(_OFFERED)}.")
    if media_type == HTML:
        response = page_response(site, await run_in_threadpool(document_page, site, path, found))
        response.headers["Link"] = f'<{found["id"]}>; rel="describedby"; type="{JSON_LD};profile=\'{CONTEXT_IRI}\'"'
        return cacheable(request, response)
    if media_type in (TURTLE, TRIPLES):
        triples = document_triples([found]).encode()
        body = turtle(triples.splitlines(True)) if media_type == TURTLE else triples
        return cacheable(request, Response(body, media_type=media_type))
    return json_response(request, with_links(site, root_of(site, request), path, found), CONTEXT_IRI)


def reverse_list(site: Site, request: Request) -> Response:
    given = request.path_params
    path, key = f"{given['kind']}/{given['name']}", given["relation"]
    number = _page_number(given["page"]) if "page" in given else None
    if not is_list(key):
        raise NoSuchPage
    if not (found := site.read(path)):
        return _elsewhere(site, request, path, f"/{key}/1" if number else f"/{key}", wants_page(request))
    if wants_page(request):
        return cacheable(request, page_response(site, list_page(site, path, found, key, number or 1)))
    return json_response(request, list_json(site, root_of(site, request), path, found, key, number), SEARCH_CONTEXT)


def feed(site: Site, request: Request) -> Response:
    root, page = root_of(site, request), request.path_params.get("page")
    json = activity.feed_page(site, root, _page_number(page)) if page else activity.feed(site, root)
    return json_response(request, json, activity.DISCOVERY)


def void(site: Site, request: Request) -> Response:
    return cacheable(request, Response(site.catalogue.void(), media_type=TURTLE))


def robots(site: Site, request: Request) -> Response:
    return PlainTextResponse(sitemap.robots(site, root_of(site, request)))


def sitemaps(site: Site, request: Request) -> Response:
    root, page = root_of(site, request), request.path_params.get("page")
    xml = sitemap.sitemap(site, root, _page_number(page)) if page else sitemap.sitemap_index(site, root)
    return cacheable(request, Response(xml, media_type="application/xml"))


def _elsewhere(site: Site, request: Request, path: str, ending: str, as_page: bool) -> Response:
    """For a path that has no document: where it went, or that it is gone. `ending` is a suffix, or a list's name."""
    successors = site.catalogue.successors(path)
    if not successors:
        if successors is None and site.catalogue.document(path) is None:
            raise NoSuchPage("There is no such document.")
        if as_page:
            return page_response(site, gone_page(site, path), 410)
        raise HTTPException(410, "This document has been deleted.")
    addresses = [f"{root_of(site, request)}{one.path}{ending}" for one in successors]
    if len(successors) == 1:
        return Response(None, 301, _OF_A_MOVE | {"Location": addresses[0]})
    if as_page:
        response = page_response(site, choices_page(site, successors, ending), 300)
    else:
        listed = [
            {"id": site.base + one.path, "type": one.class_, "_label": one.label, "href": address}
            for one, address in zip(successors, addresses, strict=True)
        ]
        response = JSONResponse({"id": site.base + path, "choices": listed}, 300)
    response.headers.update(_OF_A_MOVE | {"Link": ", ".join(f'<{one}>; rel="alternate"' for one in addresses[:20])})
    return response


def _page_number(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text)):
        raise NoSuchPage
    return int(text)
