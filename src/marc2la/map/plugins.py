"""A user's own Python functions. One name serves a rule's `text`, a rule's `function`, or a profile's `finish`."""

import runpy
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, TypeVar

from marc2la.basics.errors import Marc2LaError
from marc2la.basics.node import Node
from marc2la.basics.profile import Profile
from marc2la.basics.text import clean
from marc2la.map.fields import Field
from marc2la.map.rules.texts import TEXTS

_T = TypeVar("_T")
_BUILT_IN = frozenset(TEXTS)

REGISTERED: dict[str, Callable[[Any], Any]] = {}


def register(name: str, function: Callable[[Any], Any]) -> None:
    if not isinstance(name, str) or not callable(function):
        raise Marc2LaError("register_function takes a name and then a function")
    if name in _BUILT_IN:
        raise Marc2LaError(f"'{name}' is a built-in function; choose another name")
    REGISTERED[name] = function
    TEXTS[name] = partial(_texts, name)


def _texts(name: str, field: Field, codes: str) -> list[str]:
    return [clean(text) for text in _results(name, field, codes, str, "under 'text' it must return text")]


def nodes(name: str, field: Field, codes: str) -> list[Node]:
    return _results(name, field, codes, dict, "under 'function' it must return a dict like a rule's 'make'")


def _results(name: str, field: Field, codes: str, wanted: type[_T], demand: str) -> list[_T]:
    import pymarc

    subfields = [pymarc.Subfield(*pair) for pair in field.pairs(codes)]
    result = REGISTERED[name](pymarc.Field(field.tag, pymarc.Indicators(*field.indicators[:2]), subfields))
    if result is None or result is False:
        return []
    is_several = isinstance(result, Iterable) and not isinstance(result, str | bytes | Mapping)
    results = [one for one in (result if is_several else [result]) if one is not None]
    for one in results:
        if not isinstance(one, wanted):
            raise TypeError(f"the function {name} returned {type(one).__name__}, but {demand}, several, or None")
    return results


def load_plugins(profile: Profile) -> None:
    """Every worker reads the profile, so this is how a function reaches them all."""
    for path in profile.layers.plugins:
        try:
            runpy.run_path(str(path))
        except Exception as error:
            raise Marc2LaError(f"{path}: the plugin failed: {type(error).__name__}: {error}") from error
