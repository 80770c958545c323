"""Asking an OAI-PMH repository, with patience."""

import hashlib
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from urllib.parse import quote, unquote

import httpx

from marc2la.basics.errors import Marc2LaError
from marc2la.basics.retries import PASSING_STATUSES, PassingFailure, Patience, with_retries
from marc2la.intake.harvest.responses import Response

CARRY_ON = "the same command will carry on from here"

_PATIENCE = Patience((1, 2, 4, 15, 60), longest_wait=3600, most_tries=31)
_AT_FIRST = _PATIENCE._replace(pauses=(1,))  # a mistake in the address should not take minutes to show
_ARGUMENTS = ("verb", "metadataPrefix", "set", "from", "until", "resumptionToken", "identifier")
_MOST_REDIRECTS = 5
_LARGEST_RESPONSE = 256 * 2**20
_SHORTEST_KEY = 12


class OaiError(Marc2LaError):
    def __init__(self, repository: str, code: str, text: str) -> None:
        super().__init__(f"{repository} answers {code}: {text}".rstrip(": "))
        self.code = code
        self.text = text


class Repository:
    def __init__(self, address: str, tell: Callable[[str], None]) -> None:
        try:
            url = httpx.URL(address)
        except httpx.InvalidURL:
            url = httpx.URL()
        if url.scheme not in ("http", "https") or not url.host:
            raise Marc2LaError("the repository must be an http or https address, such as https://example.org/oai")
        self.given = url.params  # the address may have been copied from a browser, with a request in it
        self._url = url.copy_with(params=[pair for pair in url.params.multi_items() if pair[0] not in _ARGUMENTS])
        # A key may be in any other part of the address: FOLIO takes it in the path.
        self.name = f"{url.scheme}://{url.netloc.decode()}"
        place = str(url.copy_with(query=None, userinfo=b"", fragment=None)).partition("//")[2].rstrip("/")
        self.digest = hashlib.sha256(place.encode()).hexdigest()
        self.is_koha = url.path.endswith("/oai.pl")
        self._tell = tell
        self._has_answered = False
        self._client = httpx.Client(
            timeout=httpx.Timeout(600, connect=30), headers={"User-Agent": f"marc2la/{version('marc2la')}"}
        )

    def close(self) -> None:
        self._client.close()

    def ask(self, verb: str, arguments: dict[str, str] | None = None) -> Response:
        url = self._url.copy_merge_params({"verb": verb} | (arguments or {}))
        patience = _PATIENCE if self._has_answered else _AT_FIRST
        response = with_retries(partial(self._fetch, url), patience, self.name, CARRY_ON, self._tell)
        self._has_answered = True
        if code := response.attribute("error", "code"):
            raise OaiError(self.name, code[:40], self._without_keys(response.text("error"))[:300])
        return response

    def _fetch(self, url: httpx.URL, redirects: int = 0) -> Response:
        try:
            with self._client.stream("GET", url) as answer:
                if answer.next_request:
                    return self._fetch(self._redirect(answer.next_request.url, redirects), redirects + 1)
                response = Response(self._body(answer))
        except httpx.HTTPError as error:
            raise PassingFailure(self._without_keys(str(error)) or type(error).__name__) from None
        status = f"HTTP {answer.status_code} {answer.reason_phrase}"
        # FOLIO gives the protocol's errors a status of 400 or more.
        if answer.status_code in PASSING_STATUSES and response.attribute("error", "code") != "badResumptionToken":
            raise PassingFailure(status, answer.headers.get("Retry-After", ""))
        if response.is_oai and not response.is_whole:
            raise PassingFailure("the answer is cut short")
        if response.is_oai and (answer.is_success or response.attribute("error", "code")):
            return response
        reason = "the answer is not OAI-PMH" if answer.is_success else status
        if answer.is_success and self._has_answered:
            raise PassingFailure(reason)
        raise Marc2LaError(f"{self.name}: {reason}; check the repository's address, and any key that it needs")

    def _redirect(self, target: httpx.URL, redirects: int) -> httpx.URL:
        if target.host != self._url.host or redirects >= _MOST_REDIRECTS:
            shown = self._without_keys(str(target.copy_with(query=None, userinfo=b"")))
            raise Marc2LaError(f"{self.name} redirects to {shown}; if that is the repository, give that address")
        return target

    def _body(self, answer: httpx.Response) -> bytes:
        body = bytearray()
        for block in answer.iter_bytes():
            body += block
            if len(body) > _LARGEST_RESPONSE:
                raise Marc2LaError(f"{self.name}: one answer is past the limit of {_LARGEST_RESPONSE >> 20} MB")
        return bytes(body)

    def _without_keys(self, text: str) -> str:
        """For a server's own words, which may repeat the address."""
        segments = self._url.raw_path.decode().partition("?")[0].split("/")
        for part in (*map(unquote, segments), *self._url.params.values(), self._url.password):
            if len(part) >= _SHORTEST_KEY:
                text = text.replace(part, "...").replace(quote(part, safe=""), "...")
        return text
