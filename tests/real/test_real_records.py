"""Real records, cases and outside checks, from the folder that MARC2LA_TEST_DATA names."""

import csv
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import unicodedata
from pathlib import Path

import pymarc
import pytest
from formats import read
from support import COMMAND, convert_files, needs, run

from marc2la import validate_graph
from marc2la.basics.text import match_key

if not os.environ.get("MARC2LA_TEST_DATA"):
    pytest.skip("MARC2LA_TEST_DATA is not set", allow_module_level=True)

DATA = Path(os.environ["MARC2LA_TEST_DATA"]).resolve()
CORPUS = DATA / "corpus"
MANIFEST = list(csv.DictReader((CORPUS / "MANIFEST.tsv").read_text("utf-8").splitlines(), delimiter="\t"))
PROFILES = {"uva": "symphony", "ils/koha": "koha"}


def check(script, *arguments):
    environment = os.environ | {"MARC2LA": shlex.join(COMMAND)}
    done = subprocess.run(
        [sys.executable, DATA / "check" / script, *arguments], capture_output=True, text=True, env=environment
    )
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("case", sorted(path.name for path in (DATA / "cases").iterdir()))
def test_case(case):
    check("cases.py", DATA / "cases" / case)


@pytest.mark.parametrize("row", MANIFEST, ids=lambda row: row["file"])
def test_file(row, tmp_path):
    profile = next((name for start, name in PROFILES.items() if row["file"].startswith(start)), "default")
    out = convert_files(CORPUS / row["file"], tmp_path / "out", profile=profile)
    assert (out.summary["records"]["read"], out.summary["records"]["failed"]) == (int(row["records"]), 0)
    if row["same records as"]:
        assert out.documents == convert_files(CORPUS / row["same records as"], tmp_path / "same").documents
    elif out.documents:
        check("audit.py", out.path)
    if row["file"] in ("gpo/covid.mrc", "uva/first-2000.mrc"):
        assert_that_values_reach_the_records_own_documents(row["file"], out)


def test_the_yale_profile(write, tmp_path):
    profile = write("p.yaml", "extends: yale\nholdings: {required: false}")
    out = convert_files(
        [CORPUS / "lc-dataset", CORPUS / "yale", CORPUS / "uva" / "mixed-formats.mrc"],
        tmp_path / "out",
        profile=profile,
    )
    assert out.summary["records"]["failed"] == 0
    check("audit.py", "--no-schema", out.path)


def test_the_official_examples_conform_in_both_engines():
    examples = DATA / "linked-art" / "examples.jsonl"
    assert validate_graph(examples).violations == []
    run("validate", examples, "--engine", "reference")


def test_arabic_in_mods_gives_parallel_names(tmp_path):
    out = convert_files(CORPUS / "mods", tmp_path / "out")
    is_arabic = lambda name: bool(re.search("[\u0621-\u064a]", name["content"])) and "language" in name  # noqa: E731
    assert all(
        is_arabic(one["identified_by"][1])
        for one in out.documents
        if "Object" in one["type"] and "Linguistic" not in one["type"]
    )
    assert sum(any(map(is_arabic, person["identified_by"])) for person in out.all("Person")) >= 10


MAPPED = {
    **{
        "010": "a",
        "020": "a",
        "022": "a",
        "028": "ab",
        "240": "adfklmnoprs",
        "245": "abcfghknps",
        "246": "abfghinp",
        "250": "ab",
    },
    **{
        "255": "abc",
        "260": "abcefg",
        "264": "abc",
        "300": "acef",
        "351": "ab",
        "440": "anpv",
        "490": "av",
        "505": "agrt",
    },
    **{"510": "abc", "533": "abcdefn", "545": "ab", "546": "ab", "555": "abc", "752": "abcd", "856": "u"},
    **dict.fromkeys(("500", "504", "516", "520", "524", "651", "655", "751"), "a"),
    **dict.fromkeys(("100", "110", "111", "130", "700", "710", "711", "730", "800", "810", "830"), "abcdlnpqt"),
    **dict.fromkeys(("600", "610", "611", "630", "650"), "abcdnpqtvxyz"),
}


def assert_that_values_reach_the_records_own_documents(name, out):
    """Read by pymarc and searched for as text, so that nothing rests on our own accounts."""
    holders, found, total = {}, 0, 0
    for one in out.documents:
        for whole in (*one.get("part_of", ()), *one.get("member_of", ())) if one["type"] == "LinguisticObject" else ():
            holders.setdefault(whole["id"], []).append(one["id"])
    own = {
        line["number"]: [out.summary["base"] + path for path in line.get("documents", ())]
        for line in map(json.loads, (out.path / "records.jsonl").read_bytes().splitlines())
    }
    for record in pymarc.MARCReader((CORPUS / name).read_bytes(), hide_utf8_warnings=True):
        if not (iris := own[record["001"].data.strip()]):
            continue  # the library has withdrawn it
        near = iris + holders.get(iris[0], []) + [one["id"] for one in out.by_id[iris[0]].get("part_of", ())]
        text = match_key(" ".join(json.dumps(out.by_id[iri], ensure_ascii=False).replace('\\"', " ") for iri in near))
        values = [value for field in record.get_fields(*MAPPED) for value in field.get_subfields(*MAPPED[field.tag])]
        found += sum(match_key(value) in text for value in values)
        total += len(values)
    print(name, found, total)
    assert found >= 0.99 * total > 10_000


@pytest.mark.parametrize("name", ["gpo/nbs-building.marc8.mrc", "oddities/marcmaker.mrc", "uva/first-2000.mrc"])
def test_marc8_against_yaz(name, write):
    needs(shutil.which("yaz-marcdump"), "yaz-marcdump")
    theirs = subprocess.check_output(
        ["yaz-marcdump", "-f", "marc-8", "-t", "utf-8", "-l", "9=97", "-o", "marc", CORPUS / name]
    )

    def values(path):
        """yaz writes a ligature as one mark, and we as its two halves."""
        texts = (value for record in read(path)[0] for _, _, subfields in record.fields for _, value in subfields)
        return [re.sub("[\ufe20-\ufe23\u0360\u0361]", "", unicodedata.normalize("NFC", text)) for text in texts]

    pairs = list(zip(values(CORPUS / name), values(write("utf8.mrc", theirs)), strict=True))
    assert [pair for pair in pairs if pair[0] != pair[1] and "\ufffd" not in pair[0]] == []


def a_third_of(name):
    """By number, so that a record that changes is in both months or in neither."""
    records = [data + b"\x1d" for data in (CORPUS / "gpo" / name).read_bytes().split(b"\x1d")[:-1]]
    return b"".join(data for data in records if pymarc.Record(data)["001"].data.strip()[-1] in "147")


def test_a_month_of_changes(write, tmp_path):
    months = [write(name, a_third_of(name)) for name in ("monthly-new-2026-02.mrc", "monthly-changed-2026-03.mrc")]
    for month in months:
        run("load", convert_files(month, tmp_path / month.stem).path, "--store", tmp_path / "store")
    both = convert_files(months, tmp_path / "both")
    assert (
        "created: 0; updated: 0; deleted: 0" in run("load", both.path, "--store", tmp_path / "store", "--full").stdout
    )
    assert (
        str(both.summary["triples"]) in run("query", tmp_path / "store", "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }").stdout
    )


@pytest.mark.parametrize(
    "name", ["gpo/legal-serials.mrc", "gpo/databases.mrc", "lc-dataset/dnb.xml", "lc-dataset/nlm.xml"]
)
def test_every_linking_entry_is_a_relationship_or_a_statement(name, tmp_path):
    out = convert_files(CORPUS / name, tmp_path / "out")
    lines = map(json.loads, (out.path / "records.jsonl").read_bytes().splitlines())
    contents = {one["number"]: out.by_id[out.summary["base"] + one["documents"][0]] for one in lines if "draft" in one}
    path = str(CORPUS / name)
    records = pymarc.parse_xml_to_array(path) if name.endswith("xml") else pymarc.MARCReader(Path(path).read_bytes())
    seen = 0
    for record in records:
        content = contents[record["001"].data.strip()]
        notes = [match_key(one["content"]) for one in content.get("referred_to_by", ())]
        links = sum(len(content.get(key, ())) for key in ("attributed_by", "part_of", "member_of"))
        entries = {
            match_key(field.get("t") or field.get("a") or "") for field in record.fields if "760" <= field.tag < "789"
        }
        assert sum(not any(entry in note for note in notes) for entry in entries) <= links, record["001"]
        seen += len(entries)
    assert seen > 20
