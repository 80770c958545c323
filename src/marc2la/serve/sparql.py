"""/sparql, by the SPARQL 1.1 Protocol and read-only. Each query has a process of its own, which can be killed."""

import asyncio
import sys
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import parse_qs

import orjson
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from marc2la.serve.site import Site, wants_page
from marc2la.store.query import shipped_queries, shipped_query

_LONGEST_QUERY = 100_000
_AT_ONCE = 4
_WAITING = 32


class Limits(NamedTuple):
    seconds: float = 10
    rows: int = 10_000


class Sparql:
    def __init__(self, site: Site, limits: Limits) -> None:
        self._site = site
        self._limits = limits
        self._turns = asyncio.Semaphore(_AT_ONCE)
        self._present = 0

    async def respond(self, request: Request) -> Response:
        fields = await _fields(request)
        is_page = wants_page(request)
        if "update" in fields:
            raise HTTPException(403, "This endpoint is read-only.")
        if "query" not in fields and is_page:
            name = fields.get("example", [""])[0]
            return self._page(shipped_query(name) if name in shipped_queries() else "")
        if len(fields.get("query", ())) != 1:
            raise HTTPException(400, "Give exactly one query.")
        query = fields["query"][0]
        datasets: dict[str, object] = {
            name: fields[name] for name in ("default-graph-uri", "named-graph-uri") if name in fields
        }
        status, media_type, body = await self._run(
            {"query": query, "accept": None if is_page else request.headers.get("accept", ""), **datasets}
        )
        if is_page:
            return self._page(
                query, status, orjson.loads(body) if status == 200 else None, "" if status == 200 else body.decode()
            )
        headers = {"Vary": "Accept"} | ({"Retry-After": "10"} if status == 503 else {})
        return Response(body, status, headers, media_type)

    def _page(self, query: str, status: int = 200, rows: list[list[str]] | None = None, error: str = "") -> Response:
        return self._site.page(
            "query.html", status, query=query, rows=rows, error=error, base=self._site.base, examples=shipped_queries()
        )

    async def _run(self, question: dict[str, object]) -> tuple[int, str, bytes]:
        if self._present >= _AT_ONCE + _WAITING:
            return 503, "text/plain", b"Too many queries are waiting; try again soon."
        question |= {
            "store": str(self._site.catalogue.store.path),
            "rows": self._limits.rows,
            "seconds": self._limits.seconds,
        }
        self._present += 1
        try:
            async with self._turns:
                return await self._in_a_process(orjson.dumps(question))
        finally:
            self._present -= 1

    async def _in_a_process(self, question: bytes) -> tuple[int, str, bytes]:
        pipe = asyncio.subprocess.PIPE
        worker = await asyncio.create_subprocess_exec(
            sys.executable,
            "-P",
            "-m",
            "marc2la.serve.query_worker",
            stdin=pipe,
            stdout=pipe,
            stderr=asyncio.subprocess.DEVNULL,
        )
        try:
            output, _ = await asyncio.wait_for(worker.communicate(question), self._limits.seconds)
        except TimeoutError:
            return 503, "text/plain", f"The query passed the time limit of {self._limits.seconds:g} seconds.".encode()
        finally:
            with suppress(ProcessLookupError):
                worker.kill()
            await worker.wait()
        head, newline, body = output.partition(b"\n")
        if not newline:
            return 400, "text/plain", b"The query is too large to answer within the memory limit."
        status, media_type = head.decode().split(" ", 1)
        return int(status), media_type, body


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
