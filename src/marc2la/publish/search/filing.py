"""Alphabetical order."""

import re
import string

from marc2la.basics.node import Node, is_classified
from marc2la.basics.text import match_key
from marc2la.publish.search.description import CARRIERS, SORTING, call_numbers, primary_names

LETTERS = ("0-9", *string.ascii_uppercase, "Other")

_NUMBER = re.compile("0*([0-9]{1,9})")
_DIGITS_OR_LETTERS = re.compile(r"\d+|[^\W\d_]+")


def filing_name(document: Node) -> str:
    """Without its initial article, where the record says which that is."""
    for name in document.get("identified_by", ()):
        if is_classified(name, SORTING):
            return str(name["content"])
    return primary_names(document)[0] if document["type"] in CARRIERS else str(document["_label"])


def filing_key(name: str) -> str:
    """Each number is led by its length, so that v.2 comes before v.10."""
    return _NUMBER.sub(lambda number: f"{len(number[1])}{number[1]}", match_key(name))


def shelf_order(carrier: Node) -> tuple[list[str], list[str], str, str]:
    """By location, then by call number however it is spaced, then by the volume that its label names."""
    locations = [filing_key(location.get("_label", "")) for location in carrier.get("member_of", ())[:1]]
    numbers = [filing_key(" ".join(_DIGITS_OR_LETTERS.findall(number))) for number in call_numbers(carrier)]
    return locations, numbers, filing_key(carrier.get("_label", "")), carrier.get("id", "")


def initial_of(key: str) -> int:
    """The start of a filing key, as a number of six bytes that sorts as it does."""
    return int.from_bytes(key.encode()[:6].ljust(6, b"\0")) - 2**47


def initials_under(letter: str) -> tuple[int, int | None]:
    """The first and the last. The other scripts all file after z."""
    if letter == LETTERS[-1]:
        return initial_of("{"), None
    first, after = ("", "a") if letter == LETTERS[0] else (letter.lower(), chr(ord(letter.lower()) + 1))
    return initial_of(first), initial_of(after) - 1
