"""Real Linked Art of museums, with bibs that name the same artists, from the folder that MARC2LA_TEST_DATA names."""

import csv
import os
from pathlib import Path

import pytest
from support import convert_files

from marc2la.basics.text import clean

if not os.environ.get("MARC2LA_TEST_DATA"):
    pytest.skip("MARC2LA_TEST_DATA is not set", allow_module_level=True)

MUSEUM = Path(os.environ["MARC2LA_TEST_DATA"]).resolve() / "museum"


def test_the_artists_gain_the_museums_address_and_none_a_wrong_one(tmp_path):
    rows = list(csv.DictReader((MUSEUM / "SAME-ARTISTS.tsv").read_text("utf-8").splitlines(), delimiter="\t"))
    surnames = {row["person"]: clean(row["heading"]).partition(",")[0] for row in rows}
    museums = sorted(MUSEUM.glob("*.jsonl.gz"))
    output = convert_files(MUSEUM / "same-artists.xml.gz", tmp_path / "out", authorities=museums)
    people = [one for one in output.documents if one["type"] == "Person"]
    gained = {(link["id"], one["_label"].partition(",")[0]) for one in people for link in one.get("equivalent", ())}
    assert {pair for pair in gained if "/fast/" not in pair[0]} == set(surnames.items())  # one bib has a $0
