"""Asking an OAI-PMH repository, with patience."""

from collections.abc import Callable
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from time import sleep

import httpx

from marc2la.basics.errors import Marc2LaError
from marc2la.intake.harvest.responses import Response

PAUSES = (1, 2, 4, 15, 60)  # seconds, before each further try

_ARGUMENTS = ("verb", "metadataPrefix", "set", "from", "until", "resumptionToken", "identifier")
_PASSING = (408, 429, 500, 502, 503, 504)
_MOST_WAITS = 30
_LONGEST_WAIT = 3600
_MOST_REDIRECTS = 5
_LARGEST_RESPONSE = 256 * 2**20


class OaiError(Marc2LaError):
    def __init__(self, message: str, code: str) -> None:
        super().__init__(message)
        self.code = code


class _Passing(Exception):
    """A failure that may not happen again, with the seconds that the server asks us to wait, if it does."""

    def __init__(self, reason: str, wait: float | None = None) -> None:
        super().__init__(reason)
        self.wait = wait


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
        self.name = str(url.copy_with(query=None, userinfo=b"", fragment=None))  # those may hold a key
        self._tell = tell
        self._has_answered = False
        self._client = httpx.Client(
            timeout=httpx.Timeout(600, connect=30), headers={"User-Agent": f"marc2la/{version('marc2la')}"}
        )

    def close(self) -> None:
        self._client.close()

    def ask(self, verb: str, arguments: dict[str, str] | None = None) -> Response:
        url = self._url.copy_merge_params({"verb": verb} | (arguments or {}))
        # A mistake in the address should not take minutes to show.
        pauses, waits = iter(PAUSES if self._has_answered else PAUSES[:1]), 0
        while True:
            try:
                response = self._fetch(url)
                break
            except _Passing as failure:
                waits += 1
                pause = next(pauses, None) if failure.wait is None else failure.wait
                if pause is None or pause > _LONGEST_WAIT or waits > _MOST_WAITS:
                    raise Marc2LaError(f"{self.name}: {failure}; the same command will carry on from here") from None
                self._tell(f"{self.name}: {failure}; trying again in {pause:.0f} s")
                sleep(pause)
        self._has_answered = True
        if code := response.attribute("error", "code"):
            raise OaiError(f"{self.name} answers {code[:40]}: {response.text('error')[:300]}".rstrip(": "), code)
        return response

    def _fetch(self, url: httpx.URL, redirects: int = 0) -> Response:
        try:
            with self._client.stream("GET", url) as answer:
                if answer.next_request:
                    return self._fetch(self._redirect(answer.next_request.url, redirects), redirects + 1)
                response = Response(self._body(answer))
        except httpx.HTTPError as error:
            raise _Passing(str(error) or type(error).__name__) from None
        status = f"HTTP {answer.status_code} {answer.reason_phrase}"
        # FOLIO gives the protocol's errors a status of 400 or more.
        if answer.status_code in _PASSING and response.attribute("error", "code") != "badResumptionToken":
            raise _Passing(status, _retry_after(answer.headers.get("Retry-After", "")))
        if response.is_oai and not response.is_whole:
            raise _Passing("the answer is cut short")
        if response.is_oai and (answer.is_success or response.attribute("error", "code")):
            return response
        reason = "the answer is not OAI-PMH" if answer.is_success else status
        if answer.is_success and self._has_answered:
            raise _Passing(reason)
        raise Marc2LaError(f"{self.name}: {reason}; check the repository's address, and any key that it needs")

    def _redirect(self, target: httpx.URL, redirects: int) -> httpx.URL:
        if target.host != self._url.host or redirects >= _MOST_REDIRECTS:
            shown = target.copy_with(query=None, userinfo=b"")
            raise Marc2LaError(f"{self.name} redirects to {shown}; if that is the repository, give that address")
        return target

    def _body(self, answer: httpx.Response) -> bytes:
        body = bytearray()
        for block in answer.iter_bytes():
            body += block
            if len(body) > _LARGEST_RESPONSE:
                raise Marc2LaError(f"{self.name}: one answer is past the limit of {_LARGEST_RESPONSE >> 20} MB")
        return bytes(body)


def _retry_after(value: str) -> float | None:
    if value.strip().isdecimal():
        return int(value)
    try:
        return max((parsedate_to_datetime(value) - datetime.now(UTC)).total_seconds(), 1)
    except (ValueError, TypeError):
        return None
