"""Items join their holdings record, and holdings their bib. Each step takes all the rows that share one number."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from marc2la.basics.record import Item, ItemRow, Origin, Problem
from marc2la.basics.text import clean
from marc2la.intake.join.entries import Entry
from marc2la.intake.join.latest import books_told_apart, latest
from marc2la.intake.join.versions import Version

# Each bib of a bound-with volume is mapped with the whole of its holdings record, so the product must have a limit.
_MOST_BOUND_BIBS = 1000
_MOST_BOUND_FIELDS = 20_000


class Holdings(NamedTuple):
    parts: list[Entry]
    items: list[Item]  # from the item table
    bibs: list[str]  # its 004, then any bibs that are bound with that one

    @property
    def key(self) -> str:
        return self.parts[0].key(self.parts[0].whole_number)

    @property
    def has_bibs_number(self) -> bool:
        """Symphony writes a holdings record after its bib, with the bib's 001 and no 004."""
        return not self.parts[0].record.control("004")

    def skipped(self, cause: str, reason: str) -> list[Problem]:
        return [part.origin.problem("skipped", cause, reason) for part in self.parts]

    def orphaned(self) -> list[Problem]:
        if self.has_bibs_number:
            return self.skipped(
                "no-bib", "holdings with no bib: the record has no 004, and no bib beside it has its 001"
            )
        reason = f"holdings with no bib: {self.bibs[0]} is not in the input; export the bib with all of its holdings"
        return self.skipped("no-bib", reason)


@dataclass
class Unit:
    bib: Entry
    holdings: list[Holdings] = field(default_factory=list)
    parts: list[Origin] = field(default_factory=list)  # further records that the bib was split into
    version: Version = field(default_factory=Version)
    earlier: list[Version] = field(default_factory=list)  # those that it replaced

    @property
    def key(self) -> str:
        return self.bib.key(self.bib.number)


def settle_holdings(
    rows: list[Entry | ItemRow], problems: list[Problem], deleted: list[Holdings] | None = None
) -> Iterator[Holdings]:
    """`deleted` gains each deleted holdings record; its `bibs` are empty if it has no 004."""
    by_scope: dict[str, list[Entry]] = {}
    by_number = _by_number(row for row in rows if isinstance(row, Entry))
    for entry in (one.entry for number in sorted(by_number) for one in latest(by_number[number], problems)):
        if entry.record.is_deleted:
            problems.append(
                entry.origin.problem("skipped", "deleted-holdings", "deleted holdings record (leader/05 d)")
            )
            if deleted is not None:
                deleted.append(Holdings([entry], [], _bibs_of([entry]) if entry.record.control("004") else []))
        else:
            by_scope.setdefault(entry.scope, []).append(entry)
    item_rows = sorted(row for row in rows if isinstance(row, ItemRow))
    items: dict[str, Item] = {}
    for row in item_rows:
        if len(by_scope) != 1:
            how_many = "more than one" if by_scope else "no"
            problems.append(row.origin.problem("warning", "item-row", f"the row matches {how_many} holdings record"))
        elif items.setdefault(row.item.number, row.item) is not row.item:
            problems.append(row.origin.problem("warning", "item-row", "an earlier row has the same item"))
    for parts in by_scope.values():
        parts.sort(key=lambda part: (len(part.number), part.number))
        bibs = _bibs_of(parts)
        if len(bibs) > 2:
            size = len(items) + sum(
                len(field[2]) for part in parts for field in part.record.fields if field[0] != "014"
            )
            most = min(max(_MOST_BOUND_FIELDS // (size + 1), 2), _MOST_BOUND_BIBS)
            if len(bibs) > most:
                reason = f"014 binds {len(bibs):,} bibs in this volume; only the first {most:,} were linked to it"
                problems.append(parts[0].origin.problem("warning", "bound-with", reason))
                del bibs[most:]
        yield Holdings(parts, list(items.values()), bibs)


def _bibs_of(parts: list[Entry]) -> list[str]:
    numbers = [parts[0].record.control("004") or parts[0].whole_number]
    for part in parts:
        own_codes = _own_codes(part)
        for tag, _, subfields in part.record.fields:
            values = {code: clean(value) for code, value in subfields} if tag == "014" else {}
            number, source = values.get("a", ""), values.get("b", "")
            is_outside = source and source.casefold() not in own_codes
            if (
                number.isascii()
                and number.isdigit()
                and not is_outside
                and number.lstrip("0") != numbers[0].lstrip("0")
            ):
                numbers.append(number)
    return list(dict.fromkeys(numbers))


def _own_codes(part: Entry) -> set[str]:
    """What the library calls itself in a holdings record: its 003, and 852 $a."""
    codes = [value for tag, _, subs in part.record.fields if tag == "852" for code, value in subs if code == "a"]
    return {clean(code).casefold() for code in (part.record.control("003"), *codes)}


def _by_number(entries: Iterable[Entry]) -> dict[str, list[Entry]]:
    by_number: dict[str, list[Entry]] = {}
    for entry in entries:
        by_number.setdefault(entry.number, []).append(entry)
    return by_number


def gather(
    rows: Iterable[Entry | Holdings], problems: list[Problem], known: Callable[[str], list[Version]] | None = None
) -> tuple[list[Unit], list[Holdings]]:
    """The units of the bibs that share a 001, leading zeros aside, and the holdings that belong to none of them.

    `known` gives the records with a 001 in the store that the run is for.
    """
    rows = list(rows)
    by_number = _by_number(row for row in rows if isinstance(row, Entry))
    if len(by_number) > 1:
        _restore_zeros(by_number)
    units: dict[str, list[Unit]] = {}
    for number, bibs in sorted(by_number.items()):
        if any(bib.own_number for bib in bibs):
            bibs = by_number[number] = books_told_apart(bibs, problems, known(number) if known else ())
        units[number] = [Unit(one.entry, [], one.parts, one.version, one.earlier) for one in latest(bibs, problems)]
    orphans = []
    for holdings in sorted((row for row in rows if isinstance(row, Holdings)), key=lambda holdings: holdings.key):
        number = next((number for number in holdings.bibs if number in units), "")
        if unit := _bib_of(holdings, units.get(number, []), by_number.get(number, [])):
            unit.holdings.append(holdings)
        else:
            orphans.append(holdings)
    return [unit for own in units.values() for unit in own], orphans


def _restore_zeros(by_number: dict[str, list[Entry]]) -> None:
    """A line in a list of deletions means the one record that has its number with other leading zeros."""
    numbers = [number for number, entries in by_number.items() if not all(entry.is_listed for entry in entries)]
    for listed in by_number.keys() - numbers if len(numbers) == 1 else ():
        by_number[numbers[0]] += [entry._replace(number=numbers[0]) for entry in by_number.pop(listed)]


def _bib_of(holdings: Holdings, units: list[Unit], versions: list[Entry]) -> Unit | None:
    if holdings.has_bibs_number:
        return _bib_before(holdings, units, versions)
    return _bib_named(holdings, [unit for unit in units if not unit.version.is_bare_deletion] or units)


def _bib_named(holdings: Holdings, units: list[Unit]) -> Unit | None:
    if len({unit.version.organization for unit in units}) == 1:
        return units[0]
    for organization in (holdings.parts[0].record.control("003"), ""):
        for unit in units:
            if any(version.organization == organization for version in (unit.version, *unit.earlier)):
                return unit
    return None


def _bib_before(holdings: Holdings, units: list[Unit], versions: list[Entry]) -> Unit | None:
    """Bibs and holdings are numbered apart, so an equal 001 is trusted only within one file."""
    origin = holdings.parts[0].origin
    beside = [bib for bib in versions if bib.origin.file == origin.file]
    if not beside:
        return None
    nearest = min(beside, key=lambda bib: (bib.origin.order > origin.order, abs(bib.origin.order - origin.order)))
    own = (unit for unit in units if nearest.scope in [version.scope for version in (unit.version, *unit.earlier)])
    return next(own, None)
