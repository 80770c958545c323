"""What every route needs: the catalogue, its index, the templates, and how to answer."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import orjson
from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response

from marc2la.basics.iri import digest
from marc2la.basics.node import Node
from marc2la.publish.report.page import environment
from marc2la.publish.search.index_folder import IndexReader
from marc2la.publish.serve.negotiation import negotiate
from marc2la.publish.store import Store
from marc2la.publish.store.catalogue import Catalogue

HTML, JSON_LD = "text/html", "application/ld+json"
DEFAULT_NAME = "Catalogue"

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; base-uri 'none'"
_GZIP = re.compile(r"gzip(?!\s*;\s*q=0(?:\.0*)?\s*(?:,|$))")


class Site:
    def __init__(self, store: Store, name: str = DEFAULT_NAME) -> None:
        self.base = store.base
        self.prefix = urlsplit(store.base).path  # documents are at the path of their IRI
        self.route_prefix = unquote(self.prefix)
        self.catalogue = Catalogue(store)
        self.index = IndexReader(store.index_path)
        here = Path(__file__).parent
        self.examples = {file.stem: file.read_text(encoding="utf-8") for file in sorted(here.glob("examples/*.rq"))}
        self._templates = environment(here / "templates")
        self._templates.globals |= {
            "prefix": self.prefix,
            "site_name": name,
            "has_graph": store.has_graph,
            "example_queries": self.examples,
        }

    def path_of(self, node: Node) -> str | None:
        """Of a reference to a document of this catalogue."""
        iri: str = node.get("id", "")
        return iri[len(self.base) :] if iri.startswith(self.base) else None

    def read(self, path: str | None) -> Node | None:
        json = self.catalogue.document(path) if path else None
        return orjson.loads(json) if json else None

    def read_linking(self, path: str, relations: Iterable[str], most: int) -> list[Node]:
        """The first documents of these lists."""
        members = [one for relation in relations for one in self.catalogue.linking(path, relation, 0, most)]
        return [document for member in members[:most] if (document := self.read(member.path))]

    def root(self, request: Request) -> str:
        """Where lists and feeds say they are: under the base, unless the request came straight to another host."""
        host = request.headers.get("host", "")
        if (
            not host
            or host == urlsplit(self.base).netloc
            or "x-forwarded-for" in request.headers
            or "forwarded" in request.headers
        ):
            return self.base
        return f"{request.scope['scheme']}://{host}{self.prefix}"

    def page(self, name: str, status: int = 200, **values: Any) -> Response:
        text = self._templates.get_template(name).render({"search": "", **values})
        return HTMLResponse(
            text.encode(errors="replace"), status, {"Content-Security-Policy": _POLICY, "Vary": "Accept"}
        )


def wants_page(request: Request) -> bool:
    return negotiate(request.headers.get("accept", ""), (JSON_LD, "application/json", HTML)) == HTML


def takes_gzip(headers: Headers) -> bool:
    return _GZIP.search(headers.get("accept-encoding", "")) is not None


def cacheable(request: Request, response: Response) -> Response:
    tag = f'"{digest(bytes(response.body))}{"-gzip" * takes_gzip(request.headers)}"'
    headers = {"ETag": tag, "Vary": "Accept", "Cache-Control": "no-cache"}
    known = request.headers.get("if-none-match", "")
    if tag in known or known == "*":
        return Response(status_code=304, headers=headers)
    response.headers.update(headers)
    return response


def json_response(request: Request, value: Any, profile: str) -> Response:
    return cacheable(request, Response(orjson.dumps(value), media_type=f'{JSON_LD};profile="{profile}"'))


def page_number(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text)):
        raise HTTPException(404, "There is no such page.")
    return int(text)
