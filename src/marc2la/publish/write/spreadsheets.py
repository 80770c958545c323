"""Lines of CSV that a spreadsheet and DuckDB both read rightly."""

from collections.abc import Iterable

from marc2la.basics.tables import spreadsheet_safe

Cell = str | int | list[str] | None

BETWEEN_VALUES = " | "

_LONGEST_CELL = 32_000  # Excel breaks the row at 32,767 characters


def heading_line(names: Iterable[str]) -> bytes:
    return f"{','.join(names)}\r\n".encode("utf-8-sig")  # without the mark, Excel misreads UTF-8


def csv_line(cells: Iterable[Cell]) -> bytes:
    return f"{','.join(map(_written, cells))}\r\n".encode()


def _written(cell: Cell) -> str:
    """All text is in quotation marks, by which a spreadsheet can tell it from a number."""
    if isinstance(cell, int):
        return str(cell)
    text = BETWEEN_VALUES.join(filter(None, dict.fromkeys(cell))) if isinstance(cell, list) else cell
    if not text:
        return ""
    text = f"{text[:_LONGEST_CELL]}…" if len(text) > _LONGEST_CELL else text
    return '"' + spreadsheet_safe(text).replace('"', '""') + '"'
