"""How a library system writes its items, and the signs by which its export is known."""

import re
from typing import Any, NamedTuple

from marc2la.basics.node import as_list
from marc2la.basics.profile.conditions import Condition, Conditions
from marc2la.basics.record import Subfields
from marc2la.basics.text import clean


def regex(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text, re.IGNORECASE)
    except re.error as error:
        raise ValueError(f"'{text}' is not a regular expression: {error}") from None


class Marks:
    """By subfield, a regular expression for the whole of its value. A subfield that is not there is empty."""

    def __init__(self, written: dict[str, str] | None) -> None:
        self._patterns = {code: regex(text) for code, text in (written or {}).items()}

    def any_in(self, subfields: Subfields) -> bool:
        return any(self._holds(code, subfields) for code in self._patterns)

    def all_in(self, subfields: Subfields) -> bool:
        return all(self._holds(code, subfields) for code in self._patterns)

    def _holds(self, wanted: str, subfields: Subfields) -> bool:
        values = [clean(value) for code, value in subfields if code == wanted]
        return any(map(self._patterns[wanted].fullmatch, values or [""]))


class ItemLayout(NamedTuple):
    """mapping/schema.json describes each part. Texts are subfield codes."""

    indicators: str
    number: str
    barcode: str  # empty if barcodes may be published
    holdings: str
    location: str
    takes_last_location: bool
    location_name: str
    division: str
    sublocation: str
    sublocation_name: str
    call_numbers: list[str]
    no_call_number: Marks
    enumeration: str
    withdrawn: Marks
    status: str
    statuses: dict[str, Marks]
    is_online: bool
    stands_beside_holdings: bool


def item_layouts(by_tag: dict[str | None, dict[str, Any] | None]) -> dict[str, ItemLayout]:
    if None in by_tag:
        raise ValueError("the item field needs a tag")
    return {tag: _layout(written) for tag, written in by_tag.items() if tag and written}


def _layout(written: dict[str, Any]) -> ItemLayout:
    return ItemLayout(
        indicators=re.sub("[_#]", " ", written.get("indicators") or ""),
        number=written.get("number", ""),
        barcode="" if written.get("publishBarcodes") else written.get("barcode", ""),
        holdings=written.get("holdings", ""),
        location=written.get("location", ""),
        takes_last_location=written.get("lastLocation", False),
        location_name=written.get("locationName", ""),
        division=written.get("division", ""),
        sublocation=written.get("sublocation", ""),
        sublocation_name=written.get("sublocationName", ""),
        call_numbers=as_list(written.get("callNumber")),
        no_call_number=Marks(written.get("noCallNumber")),
        enumeration=written.get("enumeration", ""),
        withdrawn=Marks(written.get("withdrawn")),
        status=written.get("status", ""),
        statuses={words: Marks(marks) for words, marks in written.get("statuses", {}).items()},
        is_online=written.get("online", False),
        stands_beside_holdings=written.get("besideHoldings", False),
    )


class System(NamedTuple):
    profile: str
    name: str
    items: dict[str, list[Marks]]  # by tag, the ways to know one of its item fields
    hidden: Condition
    signs: Condition
    hidden_item: Marks


def system(profile: str, written: dict[str, Any], conditions: Conditions) -> System:
    items = {tag: list(map(Marks, as_list(ways))) for tag, ways in written.get("items", {}).items()}
    hidden, signs = (conditions.compile(written.get(key) or []) for key in ("hidden", "signs"))
    return System(profile, written["name"], items, hidden, signs, Marks(written.get("hiddenItem")))
