"""Pages and JSON as HTTP responses."""

import re
from typing import Any
from urllib.parse import urlsplit

import orjson
from starlette.datastructures import Headers
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response

from marc2la.basics.iri import digest
from marc2la.publish.serve.negotiation import negotiate
from marc2la.publish.serve.site import Site

HTML, JSON_LD = "text/html", "application/ld+json"

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; base-uri 'none'"
_GZIP = re.compile(r"gzip(?!\s*;\s*q=0(?:\.0*)?\s*(?:,|$))")


def root_of(site: Site, request: Request) -> str:
    """Where lists and feeds say they are: under the base, unless the request came straight to another host."""
    host = request.headers.get("host", "")
    is_proxied = "x-forwarded-for" in request.headers or "forwarded" in request.headers
    if not host or host == urlsplit(site.base).netloc or is_proxied:
        return site.base
    return f"{request.scope['scheme']}://{host}{site.prefix}"


def wants_page(request: Request) -> bool:
    return negotiate(request.headers.get("accept", ""), (JSON_LD, "application/json", HTML)) == HTML


def takes_gzip(headers: Headers) -> bool:
    return _GZIP.search(headers.get("accept-encoding", "")) is not None


def page_response(site: Site, page: str, status: int = 200) -> Response:
    policy = _POLICY + ("; img-src https: http:" if site.shows_images else "")
    return HTMLResponse(page.encode(errors="replace"), status, {"Content-Security-Policy": policy, "Vary": "Accept"})


def json_response(request: Request, value: Any, profile: str) -> Response:
    return cacheable(request, Response(orjson.dumps(value), media_type=f'{JSON_LD};profile="{profile}"'))


def cacheable(request: Request, response: Response) -> Response:
    tag = f'"{digest(bytes(response.body))}{"-gzip" * takes_gzip(request.headers)}"'
    headers = {"ETag": tag, "Vary": "Accept", "Cache-Control": "no-cache"}
    known = request.headers.get("if-none-match", "")
    if tag in known or known == "*":
        return Response(status_code=304, headers=headers)
    response.headers.update(headers)
    return response
