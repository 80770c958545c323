"""/sparql, by the SPARQL 1.1 Protocol and read-only."""

from typing import NamedTuple
from urllib.parse import parse_qs

import orjson
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from marc2la.publish.serve.query_pool import QueryPool
from marc2la.publish.serve.responses import page_response, wants_page
from marc2la.publish.serve.site import Site
from marc2la.publish.store.query import NO_GRAPH, example_query, shipped_queries
from marc2la.publish.store.query_errors import MARK

_LONGEST_QUERY = 100_000
_DOWNLOADS = ("csv", "json")


class Limits(NamedTuple):
    seconds: float = 10
    rows: int = 10_000


class Sparql:
    def __init__(self, site: Site, limits: Limits) -> None:
        self._site = site
        self._limits = limits
        self._examples = {name: example_query(name) for name in shipped_queries()}
        self._pool = QueryPool(limits.seconds)

    async def respond(self, request: Request) -> Response:
        store = self._site.catalogue.store
        if not store.has_graph:
            raise HTTPException(501, f"This store {NO_GRAPH}.")
        fields = await _fields(request)
        download = fields.get("download", [""])[0]
        is_page = not download and wants_page(request)
        if "update" in fields:
            raise HTTPException(403, "This endpoint is read-only.")
        if "query" not in fields and is_page:
            name = fields.get("example", [""])[0]
            return self._page(self._examples.get(name, ""))
        if len(fields.get("query", ())) != 1:
            raise HTTPException(400, "Give exactly one query.")
        if download and download not in _DOWNLOADS:
            raise HTTPException(400, f"A download is {' or '.join(_DOWNLOADS)}.")
        query = fields["query"][0]
        question = {
            "store": str(store.path),
            "query": query,
            "rows": self._limits.rows,
            "form": "page" if is_page else download,
            "accept": request.headers.get("accept", ""),
            "default_graph": fields.get("default-graph-uri", []),
            "named_graphs": fields.get("named-graph-uri", []),
        }
        status, media_type, body = await self._pool.ask(question)
        if is_page:
            return self._page(
                query, status, orjson.loads(body) if status == 200 else None, "" if status == 200 else body.decode()
            )
        headers = {"Vary": "Accept"} | ({"Retry-After": "10"} if status == 503 else {})
        if download and status == 200:
            headers["Content-Disposition"] = f'attachment; filename="results.{download}"'
        return Response(body, status, headers, media_type)

    def _page(self, query: str, status: int = 200, rows: list[list[str]] | None = None, error: str = "") -> Response:
        values = {"query": query, "rows": rows, "error": error, "mark": MARK, "examples": self._examples}
        return page_response(self._site, self._site.render("query.html", base=self._site.base, **values), status)


async def _fields(request: Request) -> dict[str, list[str]]:
    fields = parse_qs(request.scope["query_string"].decode(errors="replace"))
    if request.method != "POST":
        return fields
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > _LONGEST_QUERY:
            raise HTTPException(413, f"A query may have at most {_LONGEST_QUERY:,} bytes.")
    text = body.decode(errors="replace")
    match request.headers.get("content-type", "").partition(";")[0].strip().lower():
        case "application/x-www-form-urlencoded":
            return fields | parse_qs(text)
        case "application/sparql-query":
            return fields | {"query": [text]}
        case "application/sparql-update":
            return {"update": [text]}
    raise HTTPException(415, "Send application/sparql-query or application/x-www-form-urlencoded.")
