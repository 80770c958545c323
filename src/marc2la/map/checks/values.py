"""Checks of one subfield's value. Each says what is wrong with it, or gives None."""

import re
from collections.abc import Callable
from datetime import date
from typing import NamedTuple

from marc2la.basics.check_digits import is_right_isbn, is_right_modulo_11
from marc2la.basics.dates import FIRST_PRINTED_YEAR
from marc2la.basics.profile import Profile
from marc2la.map.fields import Fields

# A book may be catalogued, and even sold, in the year before the one that it bears.
LATEST_PUBLICATION = date.today().year + 1

_LONGEST_LIFE = 125
_NUMBER = re.compile(r"(?:IS[BS]N:? ?)?\[?(\d(?:[- ‐–]{0,2}\d){6,}(?:-?X| X\b)?)", re.ASCII | re.IGNORECASE)
_SEPARATOR = re.compile("[- ‐–]")
_LIFE = re.compile(r"\(?(\d{4})\?? ?[-–] ?(\d{4})\??[ .,;:)]*")
_PLAIN_YEAR = re.compile(r"\[?(?P<copyright>[c©p℗] ?)?(?P<year>\d{4})\]?[ .]*")
_ADDRESS = re.compile(
    r"(?:https?|ftps?)://(?:[\w.~%:-]+@)?(?:[\w-]+(?:\.[\w-]+)+\.?|\[[\da-f:]+\])(?::\d*)?(?:[/?#]\S*)?"
    r"|(?:urn|mailto|telnet|gopher|doi|hdl|info|ark|file|news|rtsp|mms|sftp):\S+",
    re.IGNORECASE,
)
# The present years of the Buddhist, Korean and Jewish calendars, and 9999 for "not yet ended".
_OTHER_CALENDARS = (range(2400, 2600), range(4200, 4400), range(5000, 5900), range(9999, 10000))
_VIKRAM_ERA = (56, 57)  # years ahead of ours


class ValueCheck(NamedTuple):
    name: str
    fault: Callable[[str, Fields, Profile], str | None]


def isbn(text: str, *_: object) -> str | None:
    digits = _digits(text)
    if len(digits) > 13:  # a volume's number or a price may follow after a space
        digits = _digits(text.partition(" ")[0]) or digits
    if len(digits) == 9:  # a Standard Book Number, from before 1970
        digits = f"0{digits}"
    if len(digits) not in (10, 13):
        return "is not an ISBN of 10 or 13 digits"
    return None if is_right_isbn(digits) else "has the wrong check digit; if the item prints it so, it belongs in $z"


def issn(text: str, *_: object) -> str | None:
    digits = _digits(text)
    if len(digits) > 8:
        digits = _digits(text.partition(" ")[0]) or digits
    if len(digits) != 8:
        return "is not an ISSN of 8 digits"
    return None if is_right_modulo_11(digits) else "has the wrong check digit for an ISSN"


def _digits(text: str) -> str:
    match = _NUMBER.match(text)
    return _SEPARATOR.sub("", match[1]) if match else ""


def life(text: str, *_: object) -> str | None:
    """Only two plain years are judged: B.C., another calendar or years of activity would say so in words."""
    if not (match := _LIFE.fullmatch(text)):
        return None
    age = int(match[2]) - int(match[1])
    if age < 0:
        return "has the death before the birth"
    return f"is a life of {age} years" if age > _LONGEST_LIFE else None


def address(text: str, *_: object) -> str | None:
    if _ADDRESS.fullmatch(text):
        return None
    return "is an address with a space in it" if _ADDRESS.fullmatch(text.replace(" ", "")) else "is not a whole address"


def relator(text: str, _: Fields, profile: Profile) -> str | None:
    code = text.rstrip(" .,").lower()
    is_unknown = len(code) == 3 and code not in profile.vocabulary.role_codes
    return "is not in the list of relator codes" if is_unknown else None


def future_date(text: str, record: Fields, _: Profile) -> str | None:
    year, _is_copyright = plain_year(text)
    if year <= LATEST_PUBLICATION or any(year in years for years in _OTHER_CALENDARS):
        return None
    coded = record.fixed_field()[7:11]
    return None if coded.isdecimal() and year - int(coded) in _VIKRAM_ERA else "is in the future"


def plain_year(text: str) -> tuple[int, bool]:
    """Of an imprint's date that is one year of printing and no more, else 0; and whether it is that of a copyright."""
    match = _PLAIN_YEAR.fullmatch(text)
    year = int(match["year"]) if match else 0
    return (year, bool(match["copyright"])) if match and year >= FIRST_PRINTED_YEAR else (0, False)


# By the kind of value, as the column `holds` of marc-fields names it.
VALUE_CHECKS = {
    "isbn": ValueCheck("isbn", isbn),
    "issn": ValueCheck("issn", issn),
    "life": ValueCheck("life-dates", life),
    "address": ValueCheck("link", address),
    "relator": ValueCheck("relator", relator),
    "date": ValueCheck("future-date", future_date),
}
