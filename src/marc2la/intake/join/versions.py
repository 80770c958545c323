"""Records with one key: versions of a record, parts of a record, or different books."""

from collections import Counter
from collections.abc import Hashable, Iterable
from itertools import chain

from marc2la.basics.record import DataField, Origin, Problem, Record
from marc2la.intake.join.entries import Entry

# The holdings fields of MARC 21, each with the subfields that hold an item's number. An 856 is about the bib.
_HOLDINGS_CODES = {str(tag): "ap" if tag >= 876 else "" for tag in range(841, 879) if tag != 856}


def latest(entries: Iterable[Entry], problems: list[Problem]) -> list[tuple[Entry, list[Origin]]]:
    """One record for each key, with the further parts that it came in: the later 005, or the later in the input."""
    by_key: dict[tuple[str, str], list[Entry]] = {}
    for entry in entries:
        by_key.setdefault((entry.source, entry.number), []).append(entry)
    return [
        _settled(versions, problems) if len(versions) > 1 else (versions[0], [])
        for _, versions in sorted(by_key.items())
    ]


def is_bare_deletion(record: Record) -> bool:
    return record.is_deleted and not record.fields and not record.control("005")


def books_told_apart(bibs: list[Entry], problems: list[Problem]) -> list[Entry]:
    """Of books that share a key, the one with the lowest number in the library system, the oldest, keeps it."""
    oldest: dict[str, str] = {}
    for bib in sorted(bibs, key=lambda bib: (len(bib.own_number), bib.own_number)):
        if bib.own_number:
            oldest.setdefault(bib.record.control("003"), bib.own_number)
    told_apart = []
    for bib in bibs:
        first = oldest.get(bib.record.control("003"))
        is_other = bib.own_number and bib.own_number != first
        if is_other:
            reason = f"records {first} and {bib.own_number} share the 001 {bib.number}, and were kept apart"
            problems.append(bib.origin.problem("warning", "shared-number", reason))
        told_apart.append(bib.told_apart_by(bib.own_number) if is_other else bib)
    return told_apart


def _settled(versions: list[Entry], problems: list[Problem]) -> tuple[Entry, list[Origin]]:
    # A line in a list of deletions has no 005, and is meant to win.
    versions.sort(key=lambda entry: (is_bare_deletion(entry.record), entry.version, entry.origin.order))
    winner = versions[-1]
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
