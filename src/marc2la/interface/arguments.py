"""Checking what a program passes to the public functions. Any type that one does not take is a Marc2LaError."""

import os
from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any

from marc2la.basics.errors import Marc2LaError


def path(given: object, name: str) -> str:
    if not isinstance(given, str | os.PathLike):
        raise wrong_type(name, "a path", given)
    return os.fspath(given)


def optional_path(given: object, name: str) -> str | None:
    return None if given is None else path(given, name)


def several(given: object) -> Iterable[Any]:
    """A text, a graph or a record can be iterated, but is one thing."""
    is_one = isinstance(given, str | bytes | Mapping) or is_graph(given) or is_record(given)
    return given if isinstance(given, Iterable) and not is_one else [given]


def paths(given: object, name: str) -> list[str]:
    return [path(one, name) for one in several(given)]


def paths_or_records(given: object) -> list[Any]:
    """Paths, or else one stream of records, which is not read here."""
    remaining = iter(several(given))
    for first in remaining:
        if is_record(first) or (first is None and given is not None):
            return [chain([first], remaining)]
        if not isinstance(first, str | os.PathLike):
            raise wrong_type("inputs", "paths or pymarc records", first)
        return paths(chain([first], remaining), "each of the inputs")
    return []


def profile(given: object) -> str | Mapping[str, Any]:
    if isinstance(given, Mapping):
        return dict(given)
    if not isinstance(given, str | os.PathLike):
        raise wrong_type("profile", "a name, a path or a dict", given)
    return os.fspath(given)


def is_graph(given: object) -> bool:
    return hasattr(given, "predicate_objects")


def is_record(given: object) -> bool:
    return hasattr(given, "as_marc") and hasattr(given, "leader")


def wrong_type(name: str, wanted: str, given: object) -> Marc2LaError:
    return Marc2LaError(f"{name} must be {wanted}, not {type(given).__name__}")
