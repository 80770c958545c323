"""A rule function says beside its definition what it needs of a rule, and which options it takes."""

from collections.abc import Callable
from typing import Any, NamedTuple

from marc2la.basics.profile import Rule
from marc2la.map.conversion import Conversion

Function = Callable[[Rule, Conversion], None]


class Declared(NamedTuple):
    needs: tuple[str, ...] = ("fields",)  # any of: fields, headings (which are fields) and term
    always: bool = False  # it has work to do even in a record that lacks its fields
    target: str = ""  # content or carrier, if the rule's own `target` has no say
    reads: str = ""  # a fieldSpec, if there are only some fields that it can read, whatever the rule names
    options: dict[str, type] = {}  # noqa: RUF012


FUNCTIONS: dict[str, tuple[Function, Declared]] = {}


def rule_function(*needs: str, **declared: Any) -> Callable[[Function], Function]:
    return lambda function: FUNCTIONS.setdefault(function.__name__, (function, Declared(needs, **declared)))[0]
