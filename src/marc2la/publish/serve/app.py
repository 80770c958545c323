"""The routes, and the server that runs them."""

import socket
from collections.abc import Callable
from functools import partial

import uvicorn
from starlette.applications import Starlette
from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.middleware.gzip import GZipMiddleware
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from marc2la.basics.errors import Marc2LaError
from marc2la.publish.serve.activity import activity
from marc2la.publish.serve.linked_art_api import document, reverse_list
from marc2la.publish.serve.pages.home import about_the_data, home
from marc2la.publish.serve.searching import search
from marc2la.publish.serve.site import DEFAULT_NAME, Site, takes_gzip, wants_page
from marc2la.publish.serve.sitemap import robots, sitemap, sitemap_index
from marc2la.publish.serve.sparql import Limits, Sparql
from marc2la.publish.store import Store
from marc2la.publish.store.readiness import make_ready

_ON_EVERY_RESPONSE = [
    (b"access-control-allow-origin", b"*"),
    (b"access-control-expose-headers", b"ETag, Link"),
    (b"x-content-type-options", b"nosniff"),
]


def application(store: Store, limits: Limits, name: str = DEFAULT_NAME) -> ASGIApp:
    make_ready(store)
    site = Site(store, name)
    sparql = Sparql(site, limits).respond
    answers = {
        "": home,
        "search": search,
        "data": about_the_data,
        "activity/collection": activity,
        "activity/collection/{page}": activity,
        "robots.txt": robots,
        "sitemap.xml": sitemap_index,
        "sitemap-{page}.xml": sitemap,
    }
    routes = []
    for root in dict.fromkeys((site.route_prefix, "/")):
        routes += [Route(root + path, partial(answer, site)) for path, answer in answers.items()]
        routes += [Route(f"{root}sparql", sparql, methods=["GET", "POST"])]
    at = f"{site.route_prefix}{{kind}}/{{name}}"
    routes += [Route(at, partial(document, site))]
    routes += [Route(f"{at}/{{relation}}{page}", partial(reverse_list, site)) for page in ("", "/{page}")]
    return _open_to_all(
        _compressed(Starlette(routes=routes, exception_handlers={HTTPException: partial(_error, site)}))
    )


async def _error(site: Site, request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    if wants_page(request):
        return site.page("error.html", error.status_code, message=error.detail)
    return JSONResponse({"error": error.detail}, error.status_code, error.headers)


def _compressed(plain: ASGIApp) -> ASGIApp:
    """Starlette's middleware alone would take gzip;q=0 for a yes."""
    compressing = GZipMiddleware(plain, minimum_size=100, compresslevel=4)

    async def outer(scope: Scope, receive: Receive, send: Send) -> None:
        headers = Headers(scope=scope)
        is_refused = "gzip" in headers.get("accept-encoding", "") and not takes_gzip(headers)
        await (plain if is_refused else compressing)(scope, receive, send)

    return outer


def _open_to_all(inner: ASGIApp) -> ASGIApp:
    """Linked Art wants CORS on every response; Starlette's middleware gives it only to a request with an Origin."""

    async def outer(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *_ON_EVERY_RESPONSE]
            await send(message)

        app = inner
        if scope.get("method") == "OPTIONS":
            methods = "GET, HEAD, OPTIONS" + (", POST" if scope["path"].endswith("/sparql") else "")
            allowed = "Accept, Content-Type, If-None-Match, *"
            app = Response(
                None,
                200,
                {"Allow": methods, "Access-Control-Allow-Methods": methods, "Access-Control-Allow-Headers": allowed},
            )
        await app(scope, receive, send_with_headers)

    return outer


def serve(app: ASGIApp, host: str, port: int, announce: Callable[[str], None]) -> None:
    is_v6 = ":" in host
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if is_v6 else socket.AF_INET)
    except OSError as error:
        raise Marc2LaError(f"cannot listen on {host}, port {port}: {error.strerror}") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    announce(f"http://{f'[{host}]' if is_v6 else host}:{listener.getsockname()[1]}/")
    config = uvicorn.Config(
        app, log_level="warning", access_log=False, lifespan="off", ws="none", timeout_graceful_shutdown=2
    )
    uvicorn.Server(config).run([listener])
