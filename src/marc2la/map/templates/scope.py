"""What one run of a rule has to fill its placeholders with, and the texts that hold placeholders."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple
from urllib.parse import quote

from marc2la.map.conversion import Conversion
from marc2la.map.fields import Field

TEXT = "text"  # the placeholder for all that the fieldSpec names

_PLACEHOLDER = re.compile(r"\$(?:(\$)|\(([^()]+)\)|([a-z0-9]+))?")


class Scope:
    """One run on one script's version of a field. That of a control field has only its text."""

    __slots__ = ("codes", "conversion", "field", "is_parallel", "names", "parallels", "subfields", "whole")

    def __init__(self, conversion: Conversion, field: Field | None, codes: str, names: dict[str, str]) -> None:
        self.conversion = conversion
        self.field = field
        self.whole = field  # of a paired 880, the field that it belongs to
        self.codes = codes  # those that the fieldSpec names
        self.names = names  # groups, cells and the like
        self.subfields = field.subfields if field else []  # under `each`, less the others of its kind
        self.is_parallel = field is not None and field.is_880
        self.parallels: Sequence[Scope] = ()  # the same run on the field's 880s

    def values(self, codes: str) -> list[str]:
        return [value for code, value in self.subfields if code in codes]

    def warn(self, cause: str, reason: str) -> None:
        self.conversion.warn(cause, f"{self.field.tag}: {reason}" if self.field else reason)


Text = Callable[[Scope], str]  # empty where there is no value


class Placeholder(NamedTuple):
    name: str  # or the codes of subfields
    is_subfields: bool


def pieces_of(written: str) -> list[str | Placeholder]:
    """`Gift of $a` is "Gift of " and the placeholder for $a."""
    pieces: list[str | Placeholder] = []
    end = 0
    for found in _PLACEHOLDER.finditer(written):
        dollar, name, codes = found.groups()
        if not found.lastindex:
            raise ValueError(f"'{written}': write a subfield as $a, a name as $(name) and a dollar sign as $$")
        pieces += written[end : found.start()], dollar or Placeholder(name or codes, bool(codes))
        end = found.end()
    return [piece for piece in (*pieces, written[end:]) if piece]


def escaped(text: str) -> str:
    return text.replace("$", "$$")


def joined(parts: Sequence[str | Text]) -> Text:
    """A text with a placeholder that has no value has none itself."""
    if len(parts) == 1 and not isinstance(parts[0], str):
        return parts[0]

    def text(scope: Scope) -> str:
        values = [part if isinstance(part, str) else part(scope) for part in parts]
        return "".join(values) if all(values) else ""

    return text


def percent_encoded(text: Text) -> Text:
    return lambda scope: quote(text(scope), "")
