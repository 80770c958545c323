"""A remote store, by the SPARQL 1.1 Graph Store Protocol.

The protocol can replace a graph but not remove a triple, and a POST that is repeated adds its blank nodes again. So
the data goes as many small named graphs, each by PUT, which may be repeated without harm.
"""

import os
import sqlite3
from collections.abc import Generator
from functools import partial
from itertools import count
from urllib.parse import urlsplit

import httpx
import orjson
import pyoxigraph as ox

from marc2la.basics.errors import Marc2LaError
from marc2la.basics.retries import PASSING_STATUSES, PassingFailure, Patience, with_retries
from marc2la.linked_art.graph import TripleWriter
from marc2la.publish.store.documents import DOCUMENTS_PER_BUCKET
from marc2la.publish.store.shared_triples import SHARED_PER_BUCKET

_PATIENCE = Patience((0.5, 1, 2, 4))
_CREDENTIALS = "MARC2LA_USER and MARC2LA_PASSWORD, or MARC2LA_TOKEN"
_HEADERS = {
    "GET": {"Accept": "application/n-triples, text/turtle;q=0.9"},
    "PUT": {"Content-Type": "application/n-triples"},
    "DELETE": {},  # Virtuoso refuses one that asks for RDF
}
_NEVER_SENT = "none"
_ADVICE = (
    "give the address of the server's Graph Store Protocol service,"
    " such as /store in Oxigraph, /NAME/data in Fuseki or /sparql-graph-crud-auth in Virtuoso"
)


class Remote:
    def __init__(self, address: str, base: str) -> None:
        if "@" in address.partition("?")[0]:
            raise Marc2LaError(f"take the user and password out of the endpoint's address, and set {_CREDENTIALS}")
        try:
            parts, self._url = urlsplit(address), httpx.URL(address).copy_remove_param("default")
        except (ValueError, httpx.InvalidURL):
            parts = urlsplit("")
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise Marc2LaError("the endpoint must be an http or https address, such as http://localhost:7878/store")
        self.address = address
        self._shown = parts._replace(query="").geturl()  # a query string may hold a key
        self._base = base
        self._client = _client()

    def was_sent_to(self, ledger: sqlite3.Connection) -> bool:
        return ledger.execute("SELECT 1 FROM sent WHERE endpoint = ?", (self._shown,)).fetchone() is not None

    def has_lost_data(self, ledger: sqlite3.Connection) -> bool:
        query = "SELECT name FROM bucket JOIN sent ON bucket = name AND load = changed WHERE endpoint = ?"
        probe = next((name for (name,) in ledger.execute(query, (self._shown,)) if self._content(ledger, name)), None)
        return probe is not None and not self._exists(probe)

    def check(self, ledger: sqlite3.Connection, *, may_replace: bool) -> None:
        """Before anything changes: does the server answer, and does it hold what this ledger thinks it does?"""
        if self._exists(_NEVER_SENT):
            raise self._no_graph_store("it gives triples for a graph that cannot be there")
        if self.has_lost_data(ledger):
            ledger.execute("UPDATE sent SET load = 0 WHERE endpoint = ?", (self._shown,))
        elif not self.was_sent_to(ledger):
            if self._exists("documents-0") and not may_replace:
                raise Marc2LaError(
                    f"{self._shown} was loaded from another ledger; give its --store, or replace it all with --full"
                )
            found = [name for kind in ("documents", "terms") for name in self._run_of(kind)]
            ledger.executemany("INSERT INTO sent VALUES (?, ?, 0)", [(self._shown, name) for name in found])

    def send(self, ledger: sqlite3.Connection) -> None:
        ledger.execute("INSERT OR IGNORE INTO sent SELECT ?, name, 0 FROM bucket", (self._shown,))
        query = (
            "SELECT bucket, coalesce(changed, -1) AS latest FROM sent LEFT JOIN bucket ON name = bucket"
            " WHERE endpoint = ? AND load != latest ORDER BY bucket"
        )
        is_proven = False
        for name, latest in ledger.execute(query, (self._shown,)).fetchall():
            content = self._content(ledger, name)
            self._request("PUT" if content else "DELETE", name, content)
            if content and not is_proven and not (is_proven := self._exists(name)):
                raise self._no_graph_store("it did not keep the graph that it was sent")
            ledger.execute("UPDATE sent SET load = ? WHERE endpoint = ? AND bucket = ?", (latest, self._shown, name))

    def _content(self, ledger: sqlite3.Connection, bucket: str) -> bytes:
        kind, _, number = bucket.partition("-")
        size = DOCUMENTS_PER_BUCKET if kind == "documents" else SHARED_PER_BUCKET
        span = int(number) * size, (int(number) + 1) * size - 1
        if kind == "terms":
            lines = [
                line
                for (line,) in ledger.execute(
                    "SELECT CAST(unpacked(line) AS TEXT) FROM shared_triple WHERE id BETWEEN ? AND ? AND uses", span
                )
            ]
        else:
            writer = TripleWriter(self._base)
            rows = ledger.execute(
                "SELECT unpacked(json) FROM document WHERE id BETWEEN ? AND ? AND json IS NOT NULL", span
            )
            lines = [line for (json,) in rows for line in writer.lines(orjson.loads(json))]
        return "".join(lines).encode()

    def _run_of(self, kind: str) -> list[str]:
        """The graphs of an earlier ledger. Some may have been emptied, so the search goes on past a gap."""
        found: list[str] = []
        misses = 0
        for number in count():
            is_there = self._exists(f"{kind}-{number}")
            found += [f"{kind}-{number}"] if is_there else []
            misses = 0 if is_there else misses + 1
            if misses > (50 if found else 0):
                break
        return found

    def _exists(self, bucket: str) -> bool:
        """By its content, since some servers answer for a graph that they lack with an empty one."""
        response = self._request("GET", bucket)
        if not response.is_success or not response.content.strip():
            return False
        media_type = response.headers.get("content-type", "").partition(";")[0].strip().lower()
        syntax = ox.RdfFormat.from_media_type(media_type) or ox.RdfFormat.TURTLE
        try:
            return any(True for _ in ox.parse(response.content, syntax, base_iri=self._base, lenient=True))
        except SyntaxError:
            raise self._no_graph_store("it answers with a page, not with RDF") from None

    def _no_graph_store(self, sign: str) -> Marc2LaError:
        return Marc2LaError(f"{self._shown} is not a Graph Store: {sign}; {_ADVICE}")

    def _request(self, method: str, bucket: str, content: bytes = b"") -> httpx.Response:
        url = self._url.copy_merge_params({"graph": f"{self._base}graph/{bucket}"})
        attempt = partial(self._request_once, method, url, content)
        return with_retries(attempt, _PATIENCE, self._shown, "run the same load again to finish")

    def _request_once(self, method: str, url: httpx.URL, content: bytes) -> httpx.Response:
        try:
            response = self._client.request(method, url, content=content or None, headers=_HEADERS[method])
        except httpx.HTTPError as error:
            raise PassingFailure(f"no answer ({type(error).__name__})") from None
        if response.is_success or (response.status_code == 404 and method != "PUT"):
            return response
        cause = f"{response.status_code} {httpx.codes.get_reason_phrase(response.status_code)}"
        if response.status_code in PASSING_STATUSES:
            raise PassingFailure(cause, response.headers.get("retry-after", ""))
        if response.status_code in (401, 403):
            raise Marc2LaError(f"{self._shown}: {cause}; set {_CREDENTIALS}")
        raise Marc2LaError(f"{self._shown}: {cause}; {_advice(response, method)}")


def _advice(response: httpx.Response, method: str) -> str:
    if response.is_redirect:
        return f"it points to {response.headers.get('location', '').partition('?')[0][:200]}; if that is right, give it"
    if method == "PUT" and response.status_code in (400, 413, 422):
        return "the server refused the data; its log may say why"
    return f"this is not a Graph Store that can be written to; {_ADVICE}"


class _Password(httpx.Auth):
    """Digest or Basic, as the server asks. One that asks for Digest is never sent the password itself."""

    def __init__(self, user: str, password: str) -> None:
        self._basic, self._digest = httpx.BasicAuth(user, password), httpx.DigestAuth(user, password)
        self._chosen: httpx.Auth | None = None

    def auth_flow(self, request: httpx.Request) -> Generator[httpx.Request, httpx.Response, None]:
        if not self._chosen:
            response = yield request
            if response.status_code not in (401, 403):
                return
            offers = response.headers.get_list("www-authenticate")
            self._chosen = self._digest if any(one.lower().startswith("digest ") for one in offers) else self._basic
        try:
            yield from self._chosen.auth_flow(request)
        except (NotImplementedError, KeyError):
            raise Marc2LaError(
                f"{request.url.host} asks for a kind of Digest authentication that is not supported"
            ) from None


def _client() -> httpx.Client:
    user, token = os.environ.get("MARC2LA_USER"), os.environ.get("MARC2LA_TOKEN", "").strip()
    if not token.isascii() or not token.isprintable():
        raise Marc2LaError("MARC2LA_TOKEN holds characters that a header cannot")
    return httpx.Client(
        auth=_Password(user, os.environ.get("MARC2LA_PASSWORD", "")) if user else None,
        headers={"Authorization": f"Bearer {token}"} if token else {},
        timeout=httpx.Timeout(120, connect=10),
    )
