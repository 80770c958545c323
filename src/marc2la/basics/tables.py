"""Tables as spreadsheets save them: CSV, TSV or xlsx, in the usual encodings, with titles above the header."""

import codecs
import csv
import datetime
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

from marc2la.basics.errors import Marc2LaError, require_extra
from marc2la.basics.text import clean
from marc2la.basics.textfiles import utf8_evidence, wide_encoding

Row = dict[str, str]
Columns = Mapping[str, Sequence[str]]  # our name for each column, and the other headers it may have
Warn = Callable[[str], None]
_Lines = Iterator[tuple[int, list[str]]]

_HEADER_ROWS = 50
_XLSX_EXPANSION = 200


def read_table(path: Path, columns: Columns, required: Sequence[str], warn: Warn) -> Iterator[tuple[int, Row]]:
    """Each row that is not empty, with its line number. A column that is not there gives empty text."""
    names = {fold_header(header): name for name, headers in columns.items() for header in (name, *headers)}
    try:
        readings = _readings(path, warn)
        lines, header = _find_header(path, readings, names, required)
        places: dict[str, int] = {}
        for name, headers in columns.items():
            for known in map(fold_header, (name, *headers)):
                if known in header:
                    places.setdefault(name, header.index(known))
        for number, cells in lines:
            if any(cell.strip() for cell in cells[len(header) :]):
                raise Marc2LaError(
                    f"{path}, row {number}: more cells than the header has; is a quotation mark missing?"
                )
            row = dict.fromkeys(columns, "") | {n: _cell(cells[at]) for n, at in places.items() if at < len(cells)}
            if any(row.values()) and not all(names.get(fold_header(row[name])) == name for name in places):
                yield number, row
    except OSError as error:
        raise Marc2LaError(f"{path}: {error.strerror}") from None
    except UnicodeError:
        raise Marc2LaError(f"{path}: the table is not in UTF-8, UTF-16 or Windows-1252; save it as UTF-8") from None
    except csv.Error as error:
        raise Marc2LaError(f"{path}: not a readable table: {error}") from None


def leading_rows(path: Path) -> list[list[list[str]]]:
    """The first rows that are not empty, for each way to read the file: each sheet, or each delimiter."""
    try:
        return [[cells for _, cells in _leading(lines) if any(cells)] for lines in _readings(path, lambda _: None)]
    except OSError as error:
        raise Marc2LaError(f"{path}: {error.strerror}") from None


def one_column(path: Path, reading: int, column: int) -> Iterator[tuple[int, str]]:
    """Of a table that is read in one of the ways of `leading_rows`. Each cell comes with its line number."""
    try:
        for number, cells in _readings(path, lambda _: None)[reading]:
            yield from ((number, _cell(cell)) for cell in cells[column : column + 1])
    except (csv.Error, UnicodeError) as error:
        raise Marc2LaError(f"{path}: not a readable table: {error}") from None


def first_header(path: Path, others: Sequence[str]) -> str:
    """The header of the first column, in a table of which only some other columns are known."""
    wanted = set(map(fold_header, others))
    try:
        rows = [
            (wanted <= set(map(fold_header, cells)), -number, len(cells), next(filter(fold_header, cells)))
            for lines in _readings(path, lambda _: None)
            for number, cells in _leading(lines)
            if any(map(fold_header, cells))
        ]
    except OSError as error:
        raise Marc2LaError(f"{path}: {error.strerror}") from None
    if not rows:
        raise Marc2LaError(f"{path}: the table is empty")
    return max(rows)[-1]


def _leading(lines: _Lines) -> _Lines:
    """A wrong delimiter may make nonsense of the quotation marks. `read_table` reports any real fault."""
    with suppress(csv.Error, UnicodeError):
        yield from islice(lines, _HEADER_ROWS)


def spreadsheet_safe(cell: str) -> str:
    """A cell that a spreadsheet will not run as a formula. Reading the table takes the apostrophe off again."""
    is_formula = cell.startswith(("=", "+", "-", "@", "\t", "\r")) and not re.fullmatch(r"[+-][\d.]+", cell)
    return "'" + cell if is_formula else cell


def _cell(text: str) -> str:
    text = clean(text)
    return text[1:] if text.startswith(("'=", "'+", "'-", "'@")) else text


def fold_header(header: str) -> str:
    return re.sub(r"[\W_]", "", header.casefold())


def _find_header(
    path: Path, readings: list[_Lines], names: Mapping[str, str], required: Sequence[str]
) -> tuple[_Lines, list[str]]:
    best: set[str] = set()
    for lines in readings:
        for _, cells in islice(lines, _HEADER_ROWS):
            header = [fold_header(cell) for cell in cells]
            found = {names[cell] for cell in header if cell in names}
            if found.issuperset(required):
                return lines, header
            best = max(best, found, key=len)
    missing = " or ".join(f"'{name}'" for name in required if name not in best)
    raise Marc2LaError(f"{path}: the table has no column {missing}")


def _readings(path: Path, warn: Warn) -> list[_Lines]:
    """The ways to read the file as rows: each sheet, or each delimiter."""
    with path.open("rb") as file:
        head = file.read(8)
    if head.startswith(b"PK\x03\x04"):
        return _sheets(path)
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        raise Marc2LaError(f"{path}: an Excel 97 workbook; save it as xlsx or CSV")
    encoding = _encoding(path, head, warn)
    return [_delimited(path, encoding, delimiter) for delimiter in ",;\t|"]


def _encoding(path: Path, head: bytes, warn: Warn) -> str:
    if wide := wide_encoding(head):
        return wide
    try:
        with path.open(encoding="utf-8") as file:
            while file.read(1 << 20):
                pass
    except UnicodeDecodeError:
        return _damaged_encoding(path, head, warn)
    return "utf-8-sig"


def _damaged_encoding(path: Path, head: bytes, warn: Warn) -> str:
    evidence, first = 0, 0
    with path.open(encoding="utf-8", errors="replace") as file:
        for number, line in enumerate(file, 1):
            evidence += utf8_evidence(line)
            first = first or (number if "\ufffd" in line else 0)
    if evidence < 0 and not head.startswith(codecs.BOM_UTF8):
        warn("the table is not UTF-8, and was read as Windows-1252")
        return "cp1252"
    warn(f"bytes that are not UTF-8 were replaced by U+FFFD, first in row {first}")
    return "utf-8-sig"


def _delimited(path: Path, encoding: str, delimiter: str) -> _Lines:
    with path.open(encoding=encoding, errors="replace" if encoding == "utf-8-sig" else "strict", newline="") as file:
        reader = csv.reader(file, delimiter=delimiter, skipinitialspace=True)
        number = 0
        for cells in reader:
            if reader.line_num - number > 20:
                raise csv.Error(f"the quotation mark in row {number + 1} is not closed")
            yield number + 1, cells
            number = reader.line_num


def _sheets(path: Path) -> list[_Lines]:
    require_extra("xlsx", f"{path}: reading a workbook", "openpyxl", "defusedxml")
    import openpyxl

    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > _XLSX_EXPANSION * path.stat().st_size + 2**24:
                raise ValueError(f"it expands more than {_XLSX_EXPANSION} times")
        workbook = openpyxl.load_workbook(path.open("rb"), read_only=True, data_only=True)
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise Marc2LaError(f"{path}: not a readable xlsx workbook: {error}") from None
    return [_sheet_rows(path, sheet) for sheet in workbook.worksheets]


def _sheet_rows(path: Path, sheet: Any) -> _Lines:
    try:
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            yield number, [_shown(value) for value in values]
    except Exception as error:
        raise Marc2LaError(f"{path}: not a readable xlsx workbook: {error}") from None


def _shown(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return "" if value is None else str(value)
