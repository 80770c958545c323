"""Parsers, for what a regular expression cannot read plainly. A rule names one under `parse`.

A parser stands beside the other rule functions, and says which placeholders it gives:

    @parser("height", "unit")
    def size(conversion: Conversion, field: Field, codes: str) -> Iterator[dict[str, str]]:
        yield {"height": "24.5", "unit": "cm"}

The rule runs once for each dict. A name that a dict lacks has no value.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from marc2la.map.conversion import Conversion
from marc2la.map.fields import Field

Parse = Callable[[Conversion, Field, str], Iterable[dict[str, str]]]


class Parser(NamedTuple):
    parse: Parse
    names: tuple[str, ...]


PARSERS: dict[str, Parser] = {}


def parser(*names: str) -> Callable[[Parse], Parse]:
    return lambda parse: PARSERS.setdefault(parse.__name__, Parser(parse, names)).parse
