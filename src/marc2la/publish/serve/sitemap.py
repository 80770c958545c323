"""What a search engine is told: every page but those of single copies, by the sitemaps protocol."""

from collections.abc import Iterable
from xml.sax.saxutils import escape

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from marc2la.publish.search.description import CARRIERS
from marc2la.publish.serve.paging import Paging
from marc2la.publish.serve.site import Site, cacheable, page_number

_PER_FILE = 50_000  # the protocol's limit


def robots(site: Site, request: Request) -> Response:
    rules = "".join(f"Disallow: {site.prefix}{path}\n" for path in ("search", "sparql"))
    return PlainTextResponse(f"User-agent: *\n{rules}Sitemap: {site.root(request)}sitemap.xml\n")


def sitemap_index(site: Site, request: Request) -> Response:
    files = (f"{site.root(request)}sitemap-{number}.xml" for number in range(1, _files(site, 1).last + 1))
    return _xml(request, "sitemapindex", "sitemap", files)


def sitemap(site: Site, request: Request) -> Response:
    start = _files(site, page_number(request.path_params["page"])).start
    paths, root = site.catalogue.paths_between(start + 1, start + _PER_FILE, CARRIERS), site.root(request)
    return _xml(request, "urlset", "url", (root + path for path in paths or [""]))  # a file may not be empty


def _files(site: Site, number: int) -> Paging:
    return Paging("", site.catalogue.last_number(), number, _PER_FILE)


def _xml(request: Request, whole: str, part: str, addresses: Iterable[str]) -> Response:
    body = "".join(f"<{part}><loc>{escape(address)}</loc></{part}>\n" for address in addresses)
    head = f'<?xml version="1.0" encoding="UTF-8"?>\n<{whole} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n'
    return cacheable(request, Response(f"{head}{body}</{whole}>\n", media_type="application/xml"))
