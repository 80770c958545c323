"""What MARC 21 allows, from the tables marc-fields and marc-codes. A tag that has no row is never checked."""

import re
from typing import NamedTuple

from marc2la.basics.errors import Marc2LaError
from marc2la.basics.profile import Profile
from marc2la.basics.profile.vocabulary import Layout
from marc2la.basics.tables import Row

_FIELD_COLUMNS = ("tag", "repeatable", "indicator1", "indicator2", "once", "many", "source", "holds")
_FIELDS = Layout(dict.fromkeys(_FIELD_COLUMNS, ()), ("tag", "repeatable"))
_CODES = Layout(dict.fromkeys(("position", "name", "codes"), ()), ("position", "codes"))
_POSITION = re.compile(r"(leader|008)/([0-3]\d)")
_SOURCE = re.compile(r"[12]=.")
_HOLDS = re.compile(r"\w=(?:isbn|issn|life|relator|date|address)")


class Definition(NamedTuple):
    is_repeatable: bool
    indicators: tuple[str, str]  # the values of each, with # for a blank; empty if any will do
    once: str  # subfield codes
    many: str
    source: list[str]  # such as 2=7: the indicators that promise a $2
    holds: dict[str, str]  # by subfield code, the kind of value


class CodedPosition(NamedTuple):
    tag: str
    place: int
    name: str
    codes: str


def definitions(profile: Profile) -> dict[str, Definition]:
    rows = profile.vocabulary.table("marc-fields", _FIELDS)
    # A spreadsheet drops a tag's leading zero.
    by_tag = {tag.zfill(3): row for tag, row in rows.items()}
    return {tag: _definition(tag, row) for tag, row in by_tag.items() if row["repeatable"]}


def _definition(tag: str, row: Row) -> Definition:
    repeatable, source, holds = row["repeatable"].casefold(), row["source"].split(), row["holds"].split()
    for column, is_sound, example in (
        ("repeatable", repeatable in ("yes", "no"), "yes or no"),
        ("source", all(map(_SOURCE.fullmatch, source)), "like 2=7"),
        ("holds", all(map(_HOLDS.fullmatch, holds)), "like a=isbn, with isbn, issn, life, relator, date or address"),
    ):
        if not is_sound:
            raise Marc2LaError(f"the table marc-fields, tag {tag}: {column} is '{row[column]}', not {example}")
    indicators = row["indicator1"], row["indicator2"]
    return Definition(repeatable == "yes", indicators, row["once"], row["many"], source, {h[0]: h[2:] for h in holds})


def coded_positions(profile: Profile) -> list[CodedPosition]:
    positions = []
    for written, row in profile.vocabulary.table("marc-codes", _CODES).items():
        if not (match := _POSITION.fullmatch(written)):
            raise Marc2LaError(f"the table marc-codes: the position '{written}' is not like leader/07 or 008/06")
        if row["codes"]:
            codes = row["codes"] + (" " if "#" in row["codes"] else "")
            positions.append(CodedPosition(match[1], int(match[2]), row["name"], codes))
    return positions
