"""The server's pages, with each link turned to a file of the static site. On a page in the folder person/:

    /text/1f…                          ../text/1f….html
    /person/9a…/records.by/2           ../person/9a…-records.by-2.html
    /search?kind=place                 ../browse/place.html
    /search?with=…&subject=concept/3c… ../concept/3c….html
    /search?from=1900&to=1949          no link; its words stay

The links are relative, so that the site can be tried anywhere before it is published at the base.
"""

import html
import re
from typing import NamedTuple
from urllib.parse import parse_qsl

from marc2la.publish.search.layout import DOCUMENT_FILTERS

JOINT = "-"  # a document is a file, so its lists cannot be in a folder of the same name

_LINK = re.compile(r'<a ([^>]*?)href="(/[^"]*)"([^>]*)>(.*?)</a>', re.DOTALL)  # a record's own < and " are escaped
_NOT_PAGES = ("activity/collection", "sitemap.xml", "void.ttl")


class Relinked(NamedTuple):
    page: str
    lists: set[tuple[str, str]]  # that it links to: the path of a document, and the name of its list


def relinked(page: str, prefix: str, name: str) -> Relinked:
    """`name` is the page's own, within the site."""
    lists = set()

    def turned(link: re.Match[str]) -> str:
        before, address, after, words = link.groups()
        address = html.unescape(address).removeprefix(prefix)
        if not (file := _file_for(address)) or (file == name and address.startswith("search?")):
            return f"<span {before}{after}>{words}</span>"
        if address.count("/") == 3 and not address.startswith("search?"):
            path, key, _ = address.rsplit("/", 2)
            lists.add((path, key))
        return f'<a {before}href="{"../" * name.count("/")}{html.escape(file)}"{after}>{words}</a>'

    return Relinked(_LINK.sub(turned, page), lists)


def _file_for(address: str) -> str | None:
    path, _, query = address.partition("?")
    if path == "search":
        return _instead_of_search(parse_qsl(query))
    if path in _NOT_PAGES or path.endswith(".json"):
        return path.removesuffix(".json")
    folder, slash, rest = (path or "index").partition("/")
    return f"{folder}{slash}{rest.replace('/', JOINT)}.html"


def _instead_of_search(conditions: list[tuple[str, str]]) -> str | None:
    """The page of the one thing that it asks for, or the A to Z of a kind."""
    if all(name == "kind" for name, _ in conditions):
        return f"browse/{dict(conditions).get('kind', 'record')}.html"
    narrowing = [one for one in conditions if one[0] != "with"] or conditions
    name, value = narrowing[0]
    return f"{value}.html" if len(narrowing) == 1 and name in DOCUMENT_FILTERS else None
