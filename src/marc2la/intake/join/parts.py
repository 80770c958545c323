"""A bib that an export has split into several records, which differ only in their holdings and item fields."""

from collections import Counter
from collections.abc import Hashable
from itertools import chain

from marc2la.basics.record import DataField, Origin, Problem, Record
from marc2la.intake.join.entries import Entry

# The holdings fields of MARC 21, each with the subfields that hold an item's number. An 856 is about the bib.
_HOLDINGS_CODES = {str(tag): "ap" if tag >= 876 else "" for tag in range(841, 879) if tag != 856}


def with_its_parts(winner: Entry, replaced: list[Entry], problems: list[Problem]) -> tuple[Entry, list[Origin]]:
    """The whole record, and its further parts. Those of `replaced` that are no part of it are reported as skipped."""
    versions = [*sorted(replaced, key=lambda entry: entry.origin.order), winner]
    codes = _HOLDINGS_CODES | dict(winner.item_codes)
    description = _description(winner.record, codes)
    parts: list[Entry] = []
    files: dict[Hashable, str] = {}  # where each holdings field was met
    for entry in reversed(versions):
        held = _held(entry.record, codes)
        if entry is winner or (
            not winner.record.is_holdings
            and _description(entry.record, codes) == description
            and not held.keys() <= files.keys()
            # An item that another file has too shows that this is an earlier export, and not a part of that one.
            and all(files.get(key, entry.origin.file) == entry.origin.file for key in held if key[0])
        ):
            parts.append(entry)
            files |= dict.fromkeys(held, entry.origin.file)
        else:
            problems.append(entry.origin.problem("skipped", "duplicate", f"duplicate: replaced by {winner.origin}"))
    if len(parts) == 1:
        return winner, []
    fields = [field for field in winner.record.fields if field[0] not in codes] + _united(parts[::-1], codes)
    return winner._replace(record=winner.record._replace(fields=fields)), [part.origin for part in parts[1:]]


def _description(record: Record, codes: dict[str, str]) -> object:
    fields = [field for field in record.fields if field[0] not in codes]
    return record.leader[5:8], record.controls, fields, record.hidden


def _held(record: Record, codes: dict[str, str]) -> dict[tuple[str, str, int], DataField]:
    """Holdings fields by what makes two the same: an item's number, or else all that they say."""
    held = {}
    times: Counter[tuple[str, str]] = Counter()
    for field in record.fields:
        tag, _, subfields = field
        if tag in codes:
            number = next((value for wanted in codes[tag] for code, value in subfields if code == wanted), "")
            key = number, tag if number else repr(field)
            times[key] += 1
            held[*key, times[key]] = field
    return held


def _united(parts: list[Entry], codes: dict[str, str]) -> list[DataField]:
    """Each field once, as the last part has it, and still after the 852 that it followed."""
    placed: dict[Hashable, tuple[Hashable, DataField]] = {}
    for part in parts:
        location: Hashable = None
        for key, field in _held(part.record, codes).items():
            location = key if field[0] == "852" else location
            placed[key] = location, field
    by_location: dict[Hashable, list[DataField]] = {None: []}
    for own, (location, field) in placed.items():
        fields = by_location.setdefault(location, [])
        fields.insert(0 if own == location else len(fields), field)
    return list(chain.from_iterable(by_location.values()))
