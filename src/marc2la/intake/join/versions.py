"""Which record replaces which, among those with one 001. A conversion and a load both go by this one rule.

    001 7              245 Ebb     005 2026-01
    001 7  003 OCoLC   245 Ebb     005 2026-02     replaces the first: only one has a 003, and they share their title
    001 7  003 DLC     245 Flood   005 2026-03     is another record

A record remembers the versions that it replaced, so it makes no difference on which night each of them comes.
"""

import re
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta
from typing import Generic, NamedTuple, Protocol, TypeVar
from zlib import crc32

import msgspec
from msgspec.structs import replace

from marc2la.basics.text import match_key
from marc2la.intake.join.entries import Entry

_REMEMBERED_VERSIONS = 20
_SLACK = timedelta(days=2)  # a 005 later than this from now is a slip, and must not lock its record
_TITLE_CODES = "abfgknps"  # not the medium ($h), which an upgrade to RDA drops
_NUMBER = re.compile(r"(?:\(([^()]+)\))? *(oc[lmn]7?|on(?=\d))? *0*(.*)", re.DOTALL)
OCLC = "ocolc"


class Version(msgspec.Struct, omit_defaults=True, gc=False):
    """What the rule knows of a record. Its title and numbers are hashed, since it may be a suppressed one."""

    scope: str = ""  # as in its Entry
    organization: str = ""  # its 003
    own_number: str = ""
    time: str = ""  # its 005, or with none that of the version that it replaced
    is_dated: bool = False
    title: int = 0
    numbers: list[int] = []  # from 035; of holdings, their 004
    oclc_numbers: list[int] = []
    is_deleted: bool = False

    @classmethod
    def of(cls, entry: Entry) -> "Version":
        record, time = entry.record, plausible_time(entry.version)
        organization = record.control("003")
        version = cls(entry.scope, organization, entry.own_number, time, bool(time), is_deleted=record.is_deleted)
        if record.is_holdings:
            version.numbers = [_hash(bib)] if (bib := record.control("004")) else []
            return version
        title, numbers = "", []
        for tag, _, subfields in record.fields:
            if tag == "035":
                numbers += [_spelled(value) for code, value in subfields if code == "a" and value != entry.number]
            elif tag == "245" and not title:
                title = " ".join([value for code, value in subfields if code in _TITLE_CODES])
        if organization and (title or numbers):
            numbers.append(_spelled(f"({organization}){entry.number}"))
        return version.described(title, numbers)

    def described(self, title: str, numbers: Iterable[tuple[str, str]]) -> "Version":
        """Each number is its organization and its value."""
        hashes = {_hash(f"{source} {value}"): source for source, value in numbers if value}
        self.title, self.numbers = _hash(match_key(title)), list(hashes)
        self.oclc_numbers = [one for one, source in hashes.items() if source == OCLC]
        return self

    @property
    def is_bare_deletion(self) -> bool:
        """It has only its 001, and perhaps its 003, to say which record it means."""
        return self.is_deleted and not (self.title or self.numbers or self.own_number)

    def is_same_record(self, other: "Version") -> bool:
        has_own_numbers = bool(self.own_number and other.own_number)
        if has_own_numbers and self.own_number != other.own_number:
            return False
        if self.organization == other.organization:
            return has_own_numbers or self.scope == other.scope
        if self.organization and other.organization:
            return False
        return has_own_numbers or self.title == other.title != 0 or not set(self.numbers).isdisjoint(other.numbers)

    def is_older_than(self, other: "Version") -> bool:
        """With equal 005s, or none of its own, whichever comes later is the newer."""
        return self.is_dated and self.time < other.time

    def seems_another_book(self, other: "Version") -> bool:
        if not (self.title and other.title and self.oclc_numbers and other.oclc_numbers):
            return False
        return self.title != other.title and set(self.oclc_numbers).isdisjoint(other.oclc_numbers)


MIXED_LIBRARIES = "another title and OCLC number; if two libraries were mixed, give each profile its own `source`"


class History(Protocol):
    version: Version
    earlier: list[Version]


_Record = TypeVar("_Record", bound=History)


class Standing(NamedTuple, Generic[_Record]):
    """How a newcomer stands to the records that are known."""

    replaced: list[_Record]
    outdated_by: _Record | None


class Known(Generic[_Record]):
    """The records with one 001 that nothing has replaced, deleted and suppressed ones included."""

    def __init__(self, records: Iterable[_Record] = ()) -> None:
        self._by_own_number: dict[str, list[_Record]] = {}  # a vendor may give thousands of books one 001
        for record in records:
            self.add(record)

    def __iter__(self) -> Iterator[_Record]:
        return (record for records in self._by_own_number.values() for record in records)

    def add(self, record: _Record) -> None:
        self._by_own_number.setdefault(record.version.own_number, []).append(record)

    def remove(self, record: _Record) -> None:
        records = self._by_own_number[record.version.own_number]
        records[:] = [other for other in records if other is not record]

    def standing_of(self, new: History, *, heeds_dates: bool = True) -> Standing[_Record]:
        replaced, outdated_by = [], None
        own = new.version.own_number
        for old in [*self._by_own_number.get(own, ()), *self._by_own_number.get("", ())] if own else self:
            if heeds_dates and any(_outdates(version, new.version) for version in (old.version, *old.earlier)):
                outdated_by = old
            elif any(
                version.is_same_record(old.version) and not (heeds_dates and version.is_older_than(old.version))
                for version in (new.version, *new.earlier)
            ):
                replaced.append(old)
        return Standing(replaced, outdated_by)

    def meant_by(self, deletion: Version) -> list[_Record]:
        """By a bare deletion; with more than one it is unclear. One that is gone counts, so a repeat takes no other."""
        records = [record for record in self if not record.version.is_bare_deletion]
        wanted = deletion.organization
        if wanted:
            records = [one for one in records if any(v.organization == wanted for v in (one.version, *one.earlier))]
        else:
            records = [one for one in records if not one.version.organization] or records
        if len({record.version.organization for record in records}) > 1:
            return records
        return [record for record in records if not record.version.is_deleted] or records[:1]


def _outdates(known: Version, new: Version) -> bool:
    return new.is_older_than(known) and new.is_same_record(known)


def deletion_of(record: History, deletion: Version) -> Version:
    """A bare deletion, once it is known which record it means."""
    return replace(record.version, time=deletion.time, is_dated=deletion.is_dated, is_deleted=True)


def absorb(survivor: History, replaced: History) -> None:
    """The survivor remembers whatever another version could be recognised by."""
    if not survivor.version.is_dated:
        survivor.version.time = max(survivor.version.time, replaced.version.time)
    versions = sorted([*replaced.earlier, replaced.version, *survivor.earlier], key=lambda version: version.time)
    distinct = {_signs(version): version for version in versions}
    distinct.pop(_signs(survivor.version), None)
    survivor.earlier = list(distinct.values())[-_REMEMBERED_VERSIONS:]


def _signs(version: Version) -> object:
    return version.scope, version.own_number, version.title, *version.numbers


def plausible_time(time: str) -> str:
    return time if time < _TOO_LATE or time < _too_late() else ""


def _too_late() -> str:
    return (datetime.now(UTC) + _SLACK).strftime("%Y%m%d")


_TOO_LATE = _too_late()  # when the program started, which spares most records a look at the clock


def _spelled(text: str) -> tuple[str, str]:
    source, oclc_prefix, value = _NUMBER.match(text.casefold().strip()).groups()  # type: ignore[union-attr]
    return source or (OCLC if oclc_prefix else ""), value.replace(" ", "").strip(".")


def _hash(text: str) -> int:
    return crc32(text.encode(errors="replace"))
