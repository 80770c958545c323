"""Inputs that are not records: the item table and the list of deleted records."""

import re
from collections.abc import Iterator

from marc2la.basics.errors import Marc2LaError
from marc2la.basics.record import Item, ItemRow, Origin, Problem, Record
from marc2la.basics.tables import read_table
from marc2la.basics.text import clean
from marc2la.basics.textfiles import read_text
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
    """A deleted record for each line, which is a 001 or, as in 035, (003)001."""
    text = read_text(listing.path, listing.name)
    for position, line in enumerate(re.split(r"\r\n?|\n", text), 1):
        number = clean(line).strip('",; ')
        if len(number) > 100 or "\x1e" in line:
            raise Marc2LaError(f"{listing.name}, line {position}: not a record number; the list has one 001 a line")
        if number and not number.startswith("#"):
            match = _WITH_SOURCE.fullmatch(number)
            controls = [("001", match[2]), ("003", match[1])] if match else [("001", number)]
            origin = Origin(listing.first_order + position, listing.name, position, controls[0][1])
            yield origin, Record("00000dam a2200000 a 4500", controls, [])
