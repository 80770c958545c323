"""Telling UNIMARC from MARC 21, which look alike in every format."""

import re

from marc2la.basics.record import DataField

_GENERAL_DATA = re.compile(r"[\d -]{8}[a-z]")
_OF_A_BIB = re.compile(r"[\d -]{8}[a-z][\d u?X.#|-]{8}")
_OF_AN_AUTHORITY = re.compile(r"[\d -]{8}[a-z]{4}")

BIB, AUTHORITY = "a UNIMARC", "a UNIMARC authority"


def kind_of(leader: str, controls: list[tuple[str, str]], fields: list[DataField]) -> str | None:
    """Real files have bibs with any leader/06, so the coded data of 100 counts for more."""
    for field in fields:
        if field[0] == "245":
            return None
    tags = {tag for tag, *_ in (*controls, *fields)}
    coded = first_value(fields, "100")
    if _OF_AN_AUTHORITY.match(coded):
        return AUTHORITY
    if leader[6:7] == "z" or "004" in tags or ("008" in tags and not ("200" in tags and _OF_A_BIB.match(coded))):
        return None
    if _OF_A_BIB.match(coded):
        return BIB
    if leader[6:7] in ("x", "y") and tags & {"152", "200", "210", "215", "250"} and "995" not in tags:
        return AUTHORITY
    return BIB if "200" in tags or _GENERAL_DATA.match(coded) else None


def first_value(fields: list[DataField], tag: str, code: str = "a") -> str:
    return next((text for found, _, subs in fields if found == tag for own, text in subs if own == code), "")
