"""The classes and properties of Linked Art, as its official JSON-LD context defines them."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import orjson

from marc2la.basics.errors import Marc2LaError


class Property(NamedTuple):
    term: str
    iri: str
    coercion: str  # "@id", "@vocab", a datatype's IRI, or nothing
    is_set: bool


@cache
def official_context() -> dict[str, Any]:
    """Read from cromulent's data without importing it, which takes longer than a small conversion."""
    spec = find_spec("cromulent")
    if spec is None or spec.origin is None:
        raise Marc2LaError("the package cromulent, which holds the Linked Art context, is not installed")
    document: dict[str, Any] = orjson.loads((Path(spec.origin).parent / "data" / "linked-art.json").read_bytes())
    return document


@cache
def prefixes() -> dict[str, str]:
    return {k: v for k, v in official_context()["@context"].items() if isinstance(v, str) and v.startswith("http")}


@cache
def classes() -> dict[str, str]:
    return {term: _expand(value["@id"]) for term, value in _definitions().items() if term[0].isupper()}


@cache
def properties(class_: str) -> dict[str, Property]:
    """`part`, `part_of` and `member_of` mean something else in each class."""
    if not class_:
        return {term: _property(term, value) for term, value in _definitions().items() if not term[0].isupper()}
    scoped = _definitions()[class_].get("@context", {})
    return properties("") | {term: _property(term, value) for term, value in scoped.items()}


@cache
def _definitions() -> dict[str, Any]:
    return {term: value for term, value in official_context()["@context"].items() if isinstance(value, dict)}


def _property(term: str, value: dict[str, str]) -> Property:
    return Property(term, _expand(value["@id"]), _expand(value.get("@type", "")), value.get("@container") == "@set")


def _expand(name: str) -> str:
    prefix, _, local = name.partition(":")
    return prefixes()[prefix] + local if prefix in prefixes() else name
