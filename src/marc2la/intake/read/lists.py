"""Inputs that are not records: the item table and the list of deleted records."""

import csv
import re
from collections.abc import Iterator

from marc2la.basics.data_folders import VOCAB
from marc2la.basics.errors import Marc2LaError
from marc2la.basics.record import Item, ItemRow, Origin, Problem, Record
from marc2la.basics.tables import fold_header, leading_rows, one_column, read_table
from marc2la.intake.read.formats import Input

_ITEM_COLUMNS = {
    "item_id": ("item", "item number", "item no", "itemnumber"),
    "mfhd_id": ("mfhd", "holdings id", "holding id", "holdings number", "holdings"),
    "enum": ("item_enum", "enumeration"),
    "chron": ("item_chron", "chronology"),
    "barcode": ("item_barcode",),
}
_SPREADSHEET_INTEGER = re.compile(r"\d+[.,]0+|\d{1,3}(?:[, \u00a0\u202f]\d{3})+|\d{1,3}(?:\.\d{3})+")
_ROUNDED = re.compile(r"\d[.,]?\d*E\+\d+", re.IGNORECASE)
_LONGEST_NUMBER = 100
_ADVICE = "give one 001 a line, or head their column 'record number'"
_WITH_SOURCE = re.compile(r"\(([^()]+)\) ?(.+)")


def item_rows(table: Input) -> Iterator[ItemRow | Problem]:
    """Positions are the table's row numbers."""
    notes: list[str] = []
    line = 0
    for line, row in read_table(table.path, _ITEM_COLUMNS, ("item_id", "mfhd_id"), notes.append):
        number, holdings = _whole_number(row["item_id"]), _whole_number(row["mfhd_id"])
        origin = Origin(table.first_order + line, table.name, line, number or None)
        if not holdings or not number:
            yield origin.problem("warning", "item-row", f"the row has no {'item_id' if holdings else 'mfhd_id'}")
        elif _ROUNDED.fullmatch(number) or _ROUNDED.fullmatch(holdings):
            yield origin.problem(
                "warning", "item-row", "a spreadsheet has rounded the row's numbers; save them as text"
            )
        else:
            volume = ", ".join(filter(None, (row["enum"], row["chron"])))
            yield ItemRow(origin, holdings, Item(number, volume, row["barcode"]))
    whole = Origin(table.first_order, table.name, None)
    yield from (whole.problem("warning", "encoding", note) for note in notes)
    if not line:
        yield whole.problem("warning", "item-row", "the table has no rows")


def _whole_number(cell: str) -> str:
    if not _SPREADSHEET_INTEGER.fullmatch(cell):
        return cell
    return re.sub(r"\D", "", re.sub(r"[.,]0{1,2}$", "", cell))


def deleted_records(listing: Input) -> Iterator[tuple[Origin, Record]]:
    """A deleted record for each row. Its number is a 001 or, as in 035, (003)001."""
    reading, column, header = _column_of_numbers(listing)
    is_in_table = not header
    for position, cell in one_column(listing.path, reading, column):
        number = cell.strip('",; ')
        if header and fold_header(number) == header:
            is_in_table = True
        elif len(number) > _LONGEST_NUMBER or _ROUNDED.fullmatch(number):
            why = "a spreadsheet has rounded it; save the column as text" if _ROUNDED.fullmatch(number) else _ADVICE
            if is_in_table and not number.startswith("#"):
                raise Marc2LaError(f"{listing.name}, line {position}: not a record number; {why}")
        elif is_in_table and number and not number.startswith("#"):
            match = _WITH_SOURCE.fullmatch(number)
            controls = [("001", match[2]), ("003", match[1])] if match else [("001", number)]
            origin = Origin(listing.first_order + position, listing.name, position, controls[0][1])
            yield origin, Record("00000dam a2200000 a 4500", controls, [])


def _column_of_numbers(listing: Input) -> tuple[int, int, str]:
    """Which way to read the table, which column, and its header if it has one."""
    readings = [[row for row in rows if not row[0].startswith("#")] for rows in leading_rows(listing.path)]
    if any("\x1e" in cell for rows in readings[:1] for row in rows for cell in row):
        raise Marc2LaError(f"{listing.name}: these are MARC records, which belong among the inputs; {_ADVICE}")
    for headers in _number_headers():
        for reading, rows in enumerate(readings):
            for row in rows:
                # 001 is also a record's number, and so is a header only where it comes first.
                found = [at for at, cell in enumerate(row) if fold_header(cell) in headers]
                found = [at for at in found if not row[at].strip().isdigit() or (row is rows[0] and len(row) > 1)]
                if len(found) > 1:
                    raise Marc2LaError(f"{listing.name}: several columns could hold the records' numbers; {_ADVICE}")
                if found:
                    return reading, found[0], fold_header(row[found[0]])
    used = [{at for row in rows for at, cell in enumerate(row) if cell.strip()} for rows in readings]
    if any(len(columns) > 1 for columns in used):
        raise Marc2LaError(f"{listing.name}: it is unclear which column holds the records' numbers; {_ADVICE}")
    reading = max(range(len(used)), key=lambda reading: max(used[reading], default=-1))
    return reading, max(used[reading], default=0), ""


def _number_headers() -> list[set[str]]:
    """The surest first."""
    by_rank: dict[str, set[str]] = {}
    for row in csv.DictReader((VOCAB / "deletion-headers.csv").read_text(encoding="utf-8").splitlines()):
        by_rank.setdefault(row["rank"], set()).add(fold_header(row["header"]))
    return [by_rank[rank] for rank in sorted(by_rank)]
