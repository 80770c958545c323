"""Dates of birth and death, from the ways that authority files write them to EDTF."""

import re
from collections.abc import Iterable

from marc2la.identity.authorities.names import years

_EDTF = re.compile(r"-?\d[\dX]{3}(?:-(?:0[1-9]|1[0-2])(?:-(?:0[1-9]|[12]\d|3[01]))?)?[?~%]?|\[[\d,.-]+\]")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)?")
_DAY_FIRST = re.compile(r"(?:(\d\d)|XX)\.(?:(\d\d)|XX)\.(\d{3,4})")


def edtf(text: str) -> str:
    """The date, or "" if it cannot be read."""
    if not text:
        return ""
    text = text.strip().partition("T")[0].replace(", ", ",")
    if compact := _COMPACT.fullmatch(text):
        text = "-".join(filter(None, compact.groups()))
    elif german := _DAY_FIRST.fullmatch(text):
        day, month, year = german.groups()
        text = "-".join(filter(None, (year.zfill(4), month, month and day)))
    elif len(text) == 3 and text.isdigit():
        text = text.zfill(4)
    return text if _EDTF.fullmatch(text) else ""


def span(text: str) -> tuple[str, str]:
    """The GND's 28.08.1749-22.03.1832."""
    first, dash, last = text.partition("-")
    return (edtf(first), edtf(last)) if dash else ("", "")


def life_dates(stated: Iterable[tuple[str, str]], life: str) -> tuple[str, str]:
    """The first that are stated, or else the years of the heading where it is sure of them."""
    born = died = ""
    for birth, death in stated:
        born, died = born or birth, died or death
    if life and "?" not in life and not (born and died):
        birth, death = years(life)
        born, died = born or (birth and birth.zfill(4)), died or (death and death.zfill(4))
    return born, died
