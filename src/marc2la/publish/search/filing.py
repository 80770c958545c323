"""Alphabetical order."""

import re

from marc2la.basics.node import Node, is_classified
from marc2la.basics.text import match_key
from marc2la.publish.search.description import CARRIERS, SORTING, primary_names

_NUMBER = re.compile("0*([0-9]{1,9})")


def filing_name(document: Node) -> str:
    """Without its initial article, where the record says which that is."""
    names = document.get("identified_by", ())
    shown = primary_names(document)[0] if document["type"] in CARRIERS else document["_label"]
    name: str = next((name["content"] for name in names if is_classified(name, SORTING)), shown)
    return name


def filing_key(name: str) -> str:
    """Each number is led by its length, so that v.2 comes before v.10."""
    return _NUMBER.sub(lambda number: f"{len(number[1])}{number[1]}", match_key(name))


def initial_of(key: str) -> int:
    """The start of a filing key, as a number of six bytes that sorts as it does."""
    return int.from_bytes(key.encode()[:6].ljust(6, b"\0")) - 2**47
