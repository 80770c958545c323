"""What a search engine is told: every page but those of single copies, by the sitemaps protocol."""

from collections.abc import Iterable
from xml.sax.saxutils import escape

from marc2la.publish.search.description import CARRIERS
from marc2la.publish.serve.paging import Paging
from marc2la.publish.serve.site import Site

_PER_FILE = 50_000  # the protocol's limit


def robots(site: Site, root: str) -> str:
    rules = "".join(f"Disallow: {site.prefix}{path}\n" for path in ("search", "sparql") if site.is_served)
    return f"User-agent: *\n{rules}Sitemap: {root}sitemap.xml\n"


def file_count(site: Site) -> int:
    return _files(site, 1).last


def sitemap_index(site: Site, root: str) -> str:
    files = (f"{root}sitemap-{number}.xml" for number in range(1, file_count(site) + 1))
    return _xml("sitemapindex", "sitemap", files)


def sitemap(site: Site, root: str, number: int) -> str:
    start = _files(site, number).start
    paths = site.catalogue.paths_between(start + 1, start + _PER_FILE, CARRIERS)
    return _xml(
        "urlset", "url", [root + path + site.page_ending for path in paths] or [root]
    )  # a file may not be empty


def _files(site: Site, number: int) -> Paging:
    return Paging("", site.catalogue.last_number(), number, _PER_FILE)


def _xml(whole: str, part: str, addresses: Iterable[str]) -> str:
    body = "".join(f"<{part}><loc>{escape(address)}</loc></{part}>\n" for address in addresses)
    head = f'<?xml version="1.0" encoding="UTF-8"?>\n<{whole} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n'
    return f"{head}{body}</{whole}>\n"
