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


@parser()
def unanimous(conversion: Conversion, field: Field, codes: str) -> Iterable[dict[str, str]]:
    """One run, if all the record's fields of this tag say the same. Otherwise each is true of only a part."""
    fields = conversion.bib.by_tag.get(field.tag, ())
    if len(fields) < 2:
        return [{}]
    said = {tuple([pair for pair in other.subfields if pair[0] in codes]) for other in fields}
    return [{}] if len(said) == 1 else []
