"""Real authority files and cataloguers' own numbers, from the folder that MARC2LA_TEST_DATA names."""

import csv
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from authority_files import read
from support import ROOT

if not os.environ.get("MARC2LA_TEST_DATA"):
    pytest.skip("MARC2LA_TEST_DATA is not set", allow_module_level=True)

DATA = Path(os.environ["MARC2LA_TEST_DATA"]).resolve()
MANIFEST = csv.DictReader((DATA / "authorities/MANIFEST.tsv").read_text("utf-8").splitlines(), delimiter="\t")
# Koha has two with no heading. Two items of Wikidata have no number, place or birth.
UNUSABLE = {"koha.mrc": (2, 2), "wikidata.json.gz": (2, 0)}


@pytest.mark.parametrize(
    ("name", "count"), [(row["file"], int(row["records"])) for row in MANIFEST if "bibs" not in row["file"]]
)
def test_every_sample_is_read(name, count):
    found, problems = read(DATA / "authorities" / name)
    assert (count - len(found), len(problems)) == UNUSABLE.get(name, (0, 0))


def test_precision_and_recall():
    files = [path for path in (DATA / "corpus/gpo").glob("*.mrc") if "marc8" not in path.name]
    printed = subprocess.check_output([sys.executable, ROOT / "benchmarks/authority_accuracy.py", *files], text=True)
    precision, recall = re.search(r"distinct: precision ([\d.]+)%.*recall ([\d.]+)%", printed).groups()
    assert float(precision) >= 99.5 and float(recall) >= 97
