"""What identifies a record."""

import marshal
import re
from typing import Any, NamedTuple

from marc2la.basics.iri import digest
from marc2la.basics.profile import Profile
from marc2la.basics.profile.fieldspec import FieldSpec
from marc2la.basics.record import ModsDetail, Origin, Record
from marc2la.basics.text import clean

_PART = re.compile(r"(\d+)\.\d{1,3}")


class Entry(NamedTuple):
    """A record with its key, which is `source`, `scope` and `number`.

    The scope is its 003, followed by whatever else it takes to tell it from another record with the same 001.
    """

    origin: Origin
    record: Record
    scope: str
    number: str
    is_numbered: bool = True  # otherwise the number is a digest of the content
    own_number: str = ""  # the library system's, which tells apart two books with one 001
    item_codes: tuple[
        tuple[str, str], ...
    ] = ()  # the tags of its local holdings, each with the codes of an item's number

    source: str = ""  # the profile's
    is_listed: bool = False  # whether it stands for a line in a list of deletions

    def key(self, number: str) -> str:
        """IRIs are made from this, so it must never change."""
        return f"{self.source}\t{self.scope}\t{number}" if self.source else f"{self.scope}\t{number}"

    def told_apart_by(self, text: str) -> "Entry":
        return self._replace(scope=f"{self.record.control('003')} #{text}")

    def __reduce__(self) -> tuple[Any, ...]:
        """Every record goes to disk and back, and marshal does that in half of pickle's time."""
        record = self.record
        parts: Any = tuple(self.origin), record[:3], record.mods and tuple(record.mods), record[4:], self[2:]
        return _unpacked, (marshal.dumps(parts, 2),)

    @property
    def version(self) -> str:
        digits = re.sub(r"\D", "", self.record.control("005"))
        return digits and digits.ljust(15, "0")

    @property
    def whole_number(self) -> str:
        """Holdings 3065598.0 and 3065598.1 are parts of 3065598."""
        part = _PART.fullmatch(self.number) if self.record.is_holdings else None
        return part[1] if part else self.number


def _unpacked(data: bytes) -> Entry:
    origin, record, mods, rest, key = marshal.loads(data)
    return Entry(Origin(*origin), Record._make((*record, mods and ModsDetail(*mods), *rest)), *key)


def keyed(origin: Origin, record: Record, profile: Profile) -> Entry:
    number = record.control("001") or _first_value(record, profile.record_number)
    entry = Entry(
        origin, record, record.control("003"), number or _content_digest(record), bool(number), source=profile.source
    )
    if record.is_holdings:
        # With no 004, the 001 is the bib's, and so is shared by all of the bib's holdings.
        shelf = "" if record.control("004") or record.is_deleted else _shelf(record)
        return entry.told_apart_by(shelf) if shelf else entry
    own = _first_value(record, profile.own_number)
    entry = Entry(*entry[:5], own, profile.item_codes, profile.source)
    is_shared = own and own != number and any(pattern.fullmatch(number) for pattern in profile.shared_numbers)
    return entry.told_apart_by(own) if is_shared else entry


def without_zeros(number: str) -> str:
    """A spreadsheet drops them from a list of deletions, so records are gathered by this."""
    return number.lstrip("0")


def _first_value(record: Record, specs: list[FieldSpec]) -> str:
    for spec in specs:
        tags = spec.tags
        for tag, indicators, subfields in record.fields:
            if tag in tags and spec.accepts(indicators, subfields):
                for code, value in subfields:
                    if code in spec.codes and (text := clean(value)):
                        return text
    return ""


def _shelf(record: Record) -> str:
    subfields = (pair for tag, _, subfields in record.fields if tag == "852" for pair in subfields)
    return " ".join(clean(value) for code, value in subfields if code in "bchijt")


def _content_digest(record: Record) -> str:
    """The same in any format and encoding, and on any day of export."""
    parts = [record.leader[6:8], *(f"{tag} {clean(value)}" for tag, value in record.controls if tag != "005")]
    for tag, indicators, subfields in record.fields:
        parts += [tag + indicators, *(code + clean(value) for code, value in subfields)]
    return "#" + digest("\n".join(parts).encode())
