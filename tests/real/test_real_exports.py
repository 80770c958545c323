"""Real exports of library systems, from the folder that MARC2LA_TEST_DATA names, each with the profile of `init`."""

import csv
import os
from pathlib import Path

import pytest
from support import convert_files

from marc2la.interface.survey.first_profile import write_profile

if not os.environ.get("MARC2LA_TEST_DATA"):
    pytest.skip("MARC2LA_TEST_DATA is not set", allow_module_level=True)

DATA = Path(os.environ["MARC2LA_TEST_DATA"]).resolve()
MANIFEST = list(csv.DictReader((DATA / "exports" / "MANIFEST.tsv").read_text("utf-8").splitlines(), delimiter="\t"))
SYSTEMS = {name: name for name in ("aleph", "alma", "folio", "sierra")} | {
    "hathi": "hathitrust",
    "split": "symphony",
    "unimarc-koha": "koha-unimarc",
}


@pytest.mark.parametrize("row", MANIFEST, ids=lambda row: row["file"])
def test_export(row, tmp_path, monkeypatch):
    export, profile = DATA / "exports" / row["file"], tmp_path / "profile.yaml"
    write_profile([str(export)], tmp_path, None, None)
    system = next((name for start, name in SYSTEMS.items() if row["file"].startswith(start)), "default")
    assert f"extends: {system}" in profile.read_text("utf-8").splitlines()
    out = convert_files(export, tmp_path / "out", profile=profile, jobs=1)
    records = out.summary["records"]
    holdings = row["file"] == "split-001.marc"
    assert (records["converted"] - holdings, records["failed"]) == (int(row["bibs to publish"]), 0)
    assert {problem["cause"] for problem in out.problems}.isdisjoint(("wrong-profile", "duplicate", "no-bib"))
    if out.documents:
        monkeypatch.syspath_prepend(DATA / "check")
        import audit

        assert list(audit.faults(out.path)) == []
