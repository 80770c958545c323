"""The answer for a path that has no document: where it went, that it is gone, or that it never was."""

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response

from marc2la.publish.serve.pages.summaries import summaries
from marc2la.publish.serve.site import Site

_HEADERS = {"Cache-Control": "no-cache", "Vary": "Accept"}  # a later load may undo a merge


def elsewhere(site: Site, request: Request, path: str, ending: str, as_page: bool) -> Response:
    """`ending` is what followed the path: a suffix, or a list's name."""
    successors = site.catalogue.successors(path)
    if not successors:
        if successors is None and site.catalogue.document(path) is None:
            raise HTTPException(404, "There is no such document.")
        raise HTTPException(410, "This document has been deleted.")
    addresses = [f"{site.root(request)}{one.path}{ending}" for one in successors]
    if len(successors) == 1:
        return Response(None, 301, _HEADERS | {"Location": addresses[0]})
    if as_page:
        choices = [one._replace(link=one.link + ending) for one in summaries(site, successors)]
        response = site.page("choices.html", 300, choices=choices)
    else:
        listed = [
            {"id": site.base + one.path, "type": one.class_, "_label": one.label, "href": address}
            for one, address in zip(successors, addresses, strict=True)
        ]
        response = JSONResponse({"id": site.base + path, "choices": listed}, 300)
    response.headers.update(_HEADERS | {"Link": ", ".join(f'<{one}>; rel="alternate"' for one in addresses[:20])})
    return response
