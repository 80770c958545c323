"""The fast readers, held to pymarc."""

import formats
import pytest
from formats import iso2709, iso_bytes, marcxml, simple, titles, unimarc
from hypothesis import given, settings

from marc2la.basics.record import Origin
from marc2la.intake.read import Raw, parse
from marc2la.intake.read.reference import read_with_pymarc

NOWHERE = Origin(0, "", None)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(formats.records)
def test_both_read_the_same(record):
    for raw in (Raw("iso2709", iso2709(record)), Raw("marcxml", marcxml(record), "utf-8")):
        assert read_with_pymarc(raw) == parse(NOWHERE, raw).record


@pytest.mark.parametrize(
    ("raw", "title"),
    [
        (Raw("iso2709", iso_bytes(b"Caf\xe2e")), "Café"),
        (Raw("iso2709", iso2709(unimarc("200 1_$aÉté"))), "Été"),
        (Raw("marcxml", marcxml(simple(1, "A")).replace(b"<", b"<m:").replace(b"<m:/", b"</m:"), "utf-8"), "A"),
    ],
)
def test_marc8_unimarc_and_a_prefix_declared_elsewhere(raw, title):
    assert titles([read_with_pymarc(raw), parse(NOWHERE, raw).record]) == [title, title]


def test_pymarc_reads_a_clean_record_and_leaves_a_damaged_one():
    clean, damaged = Raw("iso2709", iso_bytes(b"Caf\xe2e")), Raw("iso2709", iso_bytes("Café".encode()))
    assert parse(NOWHERE, clean, with_pymarc=True).record == read_with_pymarc(clean)
    assert parse(NOWHERE, damaged, with_pymarc=True) == parse(NOWHERE, damaged)
    assert parse(NOWHERE, damaged).problems[0].cause == "encoding"
