import io

import openpyxl
import pytest
from support import CALL_NUMBER, book, contents, holdings

from marc2la import Marc2LaError

RECORDS = book(1) + holdings(70, 1, "852 00$bmain$hQ1")
PLAIN = "item_id,mfhd_id,enum,chron\n5,70,année 1,1901\n"


def workbook():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in (["Items"], [], ["CHRON", "MFHD_ID", "ITEM_ID", "ITEM_ENUM"], [1901, 70.0, 5, "année 1"]):
        book.active.append(row)
    book.save(buffer)
    return buffer.getvalue()


TABLES = {
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "utf-16 and tabs": PLAIN.replace(",", "\t").encode("utf-16"),
    "windows and semicolons": PLAIN.replace(",", ";").replace("\n", "\r\n").encode("cp1252"),
    "title and empty rows": f"Items of 2026,,,\n\n{PLAIN},,,\n".encode(),
    "other headers": "Chron,Item ID,ITEM_ENUM,Mfhd Id\n1901,5.0,année 1,70\n".encode(),
    "xlsx": workbook(),
}


@pytest.mark.parametrize("name", TABLES)
def test_item_tables_as_spreadsheets_save_them(convert, write, name):
    out = convert(RECORDS, items=write("items", TABLES[name]))
    assert out.labels("HumanMadeObject") == ["Book 1 [année 1, 1901]"]
    assert out.documents == convert(RECORDS, items=write("plain", PLAIN)).documents


def test_a_stray_byte_costs_one_character(convert, write):
    out = convert(RECORDS, items=write("items.csv", PLAIN.encode() + b"6,70,v\xff2,\n"))
    assert out.labels("HumanMadeObject") == ["Book 1 [année 1, 1901]", "Book 1 [v\ufffd2]"]
    assert [problem["reason"][-5:] for problem in out.problems] == ["row 3"]


def test_a_missing_column_is_named(convert, write):
    with pytest.raises(Marc2LaError, match=r"items.csv: the table has no column 'mfhd_id'"):
        convert(RECORDS, items=write("items.csv", "item_id,enum\n5,v.1\n"))


def test_rows_that_cannot_be_used_are_reported(convert, write):
    out = convert(RECORDS, items=write("items.csv", f"{PLAIN}6,71,,\n7,,,\n1.2E+13,70,,\n5,70,,\n"))
    assert [(problem["position"], problem["cause"]) for problem in out.problems] == [
        (row, "item-row") for row in (3, 4, 5, 6)
    ]


def test_a_location_table(convert, write):
    write("places.txt", "Location code;Location display name;Status\nMAIN;Bibliothèque;\n".encode("cp1252"))
    out = convert(RECORDS, profile=write("profile.yaml", "tables: {locations: places.txt}"))
    assert contents(out.one("HumanMadeObject"), CALL_NUMBER) == ["Q1 [Bibliothèque]"]
    assert out.outcomes() == [(None, "warning", "encoding")]
