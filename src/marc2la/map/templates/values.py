"""The values in a template that are more than text: numbers, addresses and dates."""

import re
from collections.abc import Callable

from marc2la.basics import dates
from marc2la.basics.iri import AAT, web_address
from marc2la.basics.node import Node
from marc2la.basics.profile import Profile
from marc2la.map.templates.placeholders import Placeholders
from marc2la.map.templates.scope import Placeholder, Scope, Text, joined, percent_encoded

NUMBER_KEYS = frozenset(("value", "lower_value_limit", "upper_value_limit", "number_of_parts"))

# A comma before three digits may mark thousands or decimals, so 1,200 is no number.
_NUMBER = re.compile(r"([+-]?\d*)(?:\.(\d*)|,(\d\d?))?", re.ASCII)
_MOST_DIGITS = 15  # that JSON is sure to keep


def number_in(text: str) -> float | None:
    """A whole number is an int, since JSON-LD reads 30.0 as the integer 30."""
    if not _NUMBER.fullmatch(text) or not 0 < sum(map(str.isdigit, text)) <= _MOST_DIGITS:
        return None
    value = float(text.replace(",", "."))
    return int(value) if value.is_integer() else value


def number(text: str | Text) -> float | Callable[[Scope], float | None]:
    if isinstance(text, str):
        if (constant := number_in(text)) is None:
            raise ValueError(f"'{text}' is not a number")
        return constant

    def filled(scope: Scope) -> float | None:
        found = number_in(written := text(scope))
        if found is None and written:
            scope.warn("not-a-number", f"'{written[:80]}' is not a number, and was left out")
        return found

    return filled


def address(written: str, placeholders: Placeholders, profile: Profile) -> str | Text:
    """A placeholder that starts it is an address itself. Any other is percent-encoded."""
    pieces = placeholders.pieces(written)
    constants = [piece for piece in pieces if isinstance(piece, str)]
    if len(constants) == len(pieces):
        if not (constant := _outside("".join(constants), profile.base)):
            raise ValueError(f"'{written}' is not an outside http, https or ftp address")
        return constant
    first = pieces[0] if isinstance(pieces[0], str) else _start_of_address(pieces[0], placeholders)
    text = joined([first, *(p if isinstance(p, str) else percent_encoded(placeholders.one(p)) for p in pieces[1:])])

    def filled(scope: Scope) -> str:
        found = _outside(given := text(scope), profile.base)
        if given and not found:
            scope.warn("link", f"'{given[:80]}' is not an outside http, https or ftp address, and was left out")
        return found

    return filled


def _start_of_address(placeholder: Placeholder, placeholders: Placeholders) -> Text:
    """Subfields are neither joined nor trimmed here: that would make another address."""
    text = placeholders.one(placeholder)
    if not placeholder.is_subfields:
        return text

    def first(scope: Scope) -> str:
        values = scope.values(placeholder.name)
        if len(set(values)) > 1:
            scope.warn(
                "link", f"only the first ${placeholder.name} was taken as an address, for the rule has no 'each'"
            )
        return values[0] if values else ""

    return first


def _outside(text: str, base: str) -> str:
    found = web_address(AAT + text[4:] if text.startswith("aat:") else text)
    return found if found and not found.startswith(base) else ""


def timespan(text: str | Text, profile: Profile) -> Callable[[Scope], Node | None]:
    if isinstance(text, str) and not dates.worded(text).main:
        raise ValueError(f"'{text}' is not a date that can be read")

    def filled(scope: Scope) -> Node | None:
        span = dates.worded(text if isinstance(text, str) else text(scope)).main
        return dates.timespan_node(span, profile.terms["display_title"]) if span else None

    return filled
