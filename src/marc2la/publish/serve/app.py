"""The table of routes, and the server that runs them."""

import socket
from collections.abc import Callable
from functools import partial
from urllib.parse import unquote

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
from marc2la.publish.serve import routes
from marc2la.publish.serve.responses import page_response, takes_gzip, wants_page
from marc2la.publish.serve.search_address import BadSearch
from marc2la.publish.serve.site import DEFAULT_NAME, NoSuchPage, Site
from marc2la.publish.serve.sparql import Limits, Sparql
from marc2la.publish.store import Store
from marc2la.publish.store.readiness import make_ready

_ON_EVERY_RESPONSE = [
    (b"access-control-allow-origin", b"*"),
    (b"access-control-expose-headers", b"ETag, Link"),
    (b"x-content-type-options", b"nosniff"),
]


def application(store: Store, limits: Limits, name: str = DEFAULT_NAME, *, shows_images: bool = False) -> ASGIApp:
    make_ready(store)
    site = Site(store, name, shows_images=shows_images)
    sparql = Sparql(site, limits).respond
    answers = {
        "": routes.home,
        "search": routes.search,
        "data": routes.about_the_data,
        "activity/collection": routes.feed,
        "activity/collection/{page}": routes.feed,
        "void.ttl": routes.void,
        ".well-known/void": routes.void,
        "robots.txt": routes.robots,
        "sitemap.xml": routes.sitemaps,
        "sitemap-{page}.xml": routes.sitemaps,
    }
    prefix, table = unquote(site.prefix), []
    for root in dict.fromkeys((prefix, "/")):
        table += [Route(root + path, partial(answer, site)) for path, answer in answers.items()]
        table += [Route(f"{root}sparql", sparql, methods=["GET", "POST"])]
    at = f"{prefix}{{kind}}/{{name}}"
    table += [Route(at, partial(routes.document, site))]
    table += [Route(f"{at}/{{relation}}{page}", partial(routes.reverse_list, site)) for page in ("", "/{page}")]
    handlers = {error: partial(_error, site) for error in (HTTPException, NoSuchPage, BadSearch)}
    return _open_to_all(_compressed(Starlette(routes=table, exception_handlers=handlers)))


async def _error(site: Site, request: Request, error: Exception) -> Response:
    if not isinstance(error, HTTPException):
        error = HTTPException(404 if isinstance(error, NoSuchPage) else 400, str(error))
    if wants_page(request):
        return page_response(site, site.render("error.html", message=error.detail), error.status_code)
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
