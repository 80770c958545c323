"""A client for versions 0.1 and 0.2 of the W3C Reconciliation Service API."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple
from urllib.parse import quote

import httpx
import orjson

from marc2la.basics.errors import Marc2LaError
from marc2la.basics.identifiers import Identifiers
from marc2la.basics.iri import web_address
from marc2la.basics.retries import PASSING_STATUSES, PassingFailure, Patience, with_retries
from marc2la.basics.text import clean

_PATIENCE = Patience((0.5, 1, 2, 4, 8))
_BAD_QUERY = (400, 413, 414, 422)
_MOST_REFUSED_IN_A_ROW = 20
_BATCH, _LARGEST_BATCH = 10, 50
_CANDIDATES = 3
# The ends of the ids and the names by which services offer each kind as a type.
_TYPES = {
    "person": ("person", "personalname", "differentiatedperson", "human", "q5", "ulan"),
    "group": ("corporatename", "corporatebody", "organization", "organisation", "ulan"),
    "place": ("geographic", "geographicname", "placeorgeographicname", "place", "location", "tgn"),
    "concept": ("topic", "subjectheading", "concept", "aat"),
}


class Candidate(NamedTuple):
    iri: str
    evidence: str
    label: str = ""  # which an older cache lacks


Answers = dict[str, list[Candidate]]  # by query


class Service:
    def __init__(self, address: str, identifiers: Identifiers, warn: Callable[[str], None]) -> None:
        try:
            self._url = httpx.URL(address)
        except (httpx.InvalidURL, ValueError):
            self._url = httpx.URL()
        if self._url.scheme not in ("http", "https") or not self._url.host:
            raise Marc2LaError("the service must be an http or https address, such as http://localhost:8000/reconcile")
        self._shown = str(self._url.copy_with(query=None, userinfo=b""))  # they may hold a key
        self._identifiers = identifiers
        self._warn = warn
        self._refused = 0
        self._client = httpx.Client(timeout=httpx.Timeout(120, connect=10), headers={"User-Agent": "marc2la"})
        manifest = self._request("GET") or {}
        if "name" not in manifest or not {"identifierSpace", "view", "versions"} & manifest.keys():
            raise Marc2LaError(f"{self._shown}: gives no manifest; is this the address of a reconciliation service?")
        versions = _listed(manifest.get("versions")) or ["0.1"]
        if "0.1" not in versions and "0.2" not in versions:
            raise Marc2LaError(f"{self._shown}: does not offer version 0.1 or 0.2 of the Reconciliation Service API")
        self._manifest = manifest
        self._types = [type_ for type_ in _listed(manifest.get("defaultTypes")) if isinstance(type_, dict)]
        self.name = _text(manifest["name"]) or self._url.host
        size = manifest.get("batchSize")
        self.batch_size = min(size, _LARGEST_BATCH) if isinstance(size, int) and size > 0 else _BATCH

    def close(self) -> None:
        self._client.close()

    def query(self, kind: str, heading: str) -> str:
        """As JSON. It has a type only where the service offers one for the kind."""
        query = {"query": heading.replace(" -- ", "--"), "limit": _CANDIDATES}
        for type_ in self._types:
            words = re.split("[/#:]", str(type_.get("id")))[-1], str(type_.get("name")).replace(" ", "")
            if "id" in type_ and any(word.lower() in _TYPES[kind] for word in words):
                query.setdefault("type", type_["id"])
        return orjson.dumps(query).decode()

    def ask(self, queries: list[str]) -> Answers:
        """A query that the service refuses or passes over is a warning, and has no answer."""
        if not queries:
            return {}
        batch = "{" + ",".join(f'"q{at}":{query}' for at, query in enumerate(queries)) + "}"
        results = self._request("POST", {"queries": batch})
        if results is None and len(queries) > 1:
            return self.ask(queries[: len(queries) // 2]) | self.ask(queries[len(queries) // 2 :])
        answers = {}
        for at, query in enumerate(queries):
            result = (results or {}).get(f"q{at}")
            if isinstance(result, dict) and isinstance(result.get("result"), list):
                found = [self._candidate(one) for one in result["result"] if isinstance(one, dict)]
                answers[query] = [candidate for candidate in found if candidate][:_CANDIDATES]
                self._refused = 0
                continue
            self._warn(f"{self._shown}: no answer for {orjson.loads(query)['query']}")
            self._refused += 1
            if self._refused == _MOST_REFUSED_IN_A_ROW:
                raise Marc2LaError(f"{self._shown}: has answered none of the last {self._refused} queries")
        return answers

    def _candidate(self, found: dict[str, Any]) -> Candidate | None:
        if not (iri := self._iri(_text(found.get("id")))):
            return None
        name, description, score = _text(found.get("name")), _text(found.get("description")), found.get("score")
        details = [f"{name} ({description})" if description else name]
        details += [f"score {score:.4g}"] if isinstance(score, int | float) else []
        details += ["a match, by the service's account"] if found.get("match") is True else []
        return Candidate(iri, "; ".join(filter(None, details)), name)

    def _iri(self, number: str) -> str | None:
        """The id itself if it is an address; else the one that a known file, the view or the id's space gives."""
        if not number or number.startswith(("http://", "https://")):
            return self._identifiers.spelled(number)
        number, view, space = quote(number), self._manifest.get("view"), _text(self._manifest.get("identifierSpace"))
        template = _text(view.get("url")) if isinstance(view, dict) else ""
        addresses = [template.replace("{{id}}", number)] if "{{id}}" in template else []
        addresses.append(space + number if space.endswith(("/", "#", "=")) else f"{space}/{number}")
        spelled = [iri for address in addresses if web_address(address) and (iri := self._identifiers.spelled(address))]
        return next((iri for iri in spelled if self._identifiers.thesaurus_of(iri)), spelled[0] if spelled else None)

    def _request(self, method: str, form: dict[str, str] | None = None) -> dict[str, Any] | None:
        """None if the service finds fault with what was asked."""
        attempt = partial(self._request_once, method, form)
        return with_retries(attempt, _PATIENCE, self._shown, "run it again to go on from here")

    def _request_once(self, method: str, form: dict[str, str] | None) -> dict[str, Any] | None:
        try:
            response = self._client.request(method, self._url, data=form, headers={"Accept": "application/json"})
        except httpx.HTTPError as error:
            cause = f"no answer ({type(error).__name__})"
            if isinstance(error, httpx.ConnectError) and not form:
                raise Marc2LaError(f"{self._shown}: {cause}") from None
            raise PassingFailure(cause) from None
        answer = _json_object(response.content)
        if response.is_success:
            if answer is None and form:
                raise PassingFailure("the answer is not a JSON object")
            return answer
        # Wikidata's service answers 403, with an error of its own, to a batch in which any query fails.
        is_failed_batch = form and response.status_code == 403 and (answer or {}).get("status") == "error"
        if response.status_code in _BAD_QUERY or is_failed_batch:
            return None
        if response.has_redirect_location:
            raise Marc2LaError(f"{self._shown}: has moved to {response.headers['location']}; name that address")
        cause = f"{response.status_code} {httpx.codes.get_reason_phrase(response.status_code)}"
        if response.status_code in PASSING_STATUSES:
            raise PassingFailure(cause, response.headers.get("retry-after", ""))
        raise Marc2LaError(f"{self._shown}: {cause}")


def _json_object(content: bytes) -> dict[str, Any] | None:
    try:
        value = orjson.loads(content)
    except orjson.JSONDecodeError:
        return None
    return value if isinstance(value, dict) else None


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def _text(value: Any) -> str:
    return clean(str(value))[:300] if isinstance(value, str | int) else ""
