"""xsd:dateTime as XML Schema 1.1 has it. Python's own reader takes other forms too, and only the years 1 to 9999."""

import re
from datetime import date
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from marc2la.linked_art.graph.context import XSD

DATE_TIME = XSD + "dateTime"

_LEXICAL = re.compile(
    r"(?P<year>-?(?:[1-9]\d{3,}|0\d{3}))-(?P<month>\d\d)-(?P<day>\d\d)"
    r"T(?P<time>(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?|24:00:00(?:\.0+)?)"
    r"(?P<zone>Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?",
    re.ASCII,
)
_DAYS_IN_400_YEARS = 146_097
_WIDEST_ZONE = 14 * 3600


class Moment(NamedTuple):
    seconds: int | Fraction
    has_zone: bool


@lru_cache(maxsize=2048)
def moment(text: str) -> Moment | None:
    if not (parts := _LEXICAL.fullmatch(text)):
        return None
    time, zone = parts["time"], parts["zone"]
    try:
        cycles, year = divmod(int(parts["year"]), 400)  # after which the calendar repeats
        days = date(2000 + year, int(parts["month"]), int(parts["day"])).toordinal() + cycles * _DAYS_IN_400_YEARS
        seconds = Fraction(time[6:]) if "." in time else int(time[6:])
    except ValueError:
        return None
    offset = 0 if zone in (None, "Z") else int(zone[:3]) * 60 + int(zone[0] + zone[4:])
    return Moment((days * 1440 + int(time[:2]) * 60 + int(time[3:5]) - offset) * 60 + seconds, zone is not None)


def order(first: str, second: str) -> int | None:
    """-1, 0 or 1. None if either is ill-formed, or if the answer depends on a time zone that one of them lacks."""
    one, other = moment(first), moment(second)
    if not one or not other:
        return None
    gap: int | Fraction = one.seconds - other.seconds
    return None if one.has_zone != other.has_zone and -_WIDEST_ZONE <= gap <= _WIDEST_ZONE else (gap > 0) - (gap < 0)
