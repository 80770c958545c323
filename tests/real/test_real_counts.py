"""Every count on every kind of page, on 2,459 real records from the folder that MARC2LA_TEST_DATA names."""

import os
from pathlib import Path
from urllib.parse import urlencode

import pymarc
import pytest
from counts import Reader
from support import run

from marc2la.publish.search.results import SORTS
from marc2la.publish.store import Store

if not os.environ.get("MARC2LA_TEST_DATA"):
    pytest.skip("MARC2LA_TEST_DATA is not set", allow_module_level=True)

CORPUS = Path(os.environ["MARC2LA_TEST_DATA"]).resolve() / "corpus"
FILES = [
    CORPUS / f"{name}.mrc" for name in ("uva/first-2000", "uva/mixed-formats", "many-libraries/pride-and-prejudice")
]
OPENED = 20  # every count is followed, and one list in so many is read to its end


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    folder = tmp_path_factory.mktemp("counts")
    run("convert", *FILES, "--profile", "symphony", "--out", folder / "out", "--jobs", 1, "--no-validate")
    run("load", folder / "out", "--store", folder / "store", "--no-graph")
    return Reader(Store(folder / "store"))


def test_the_home_page_and_the_lists_of_names(catalogue):
    for address in ("/", "/search?kind=subject&letter=E", "/search?kind=entity&q=england", "/search?kind=work&q=pride"):
        catalogue.check_counts(address, OPENED)
    assert catalogue.followed > 100


@pytest.mark.parametrize("sort", SORTS)
def test_a_search_under_each_sort(catalogue, sort):
    catalogue.check_counts(f"/search?q=austen&sort={sort}", OPENED)
    catalogue.check_whole(f"/search?q=austen&sort={sort}")


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("person", "austen jane"),
        ("group", "oxford university press"),
        ("place", "england"),
        ("subject", "courtship"),
        ("event", "19th century"),
        ("work", "pride and prejudice"),
        ("series", "world classics"),
        ("collection", "music"),
        ("class", "pr4034"),
        ("record", "annotated pride and prejudice"),
        ("record", "treasury of early music"),
    ],
)
def test_each_kind_of_page(catalogue, kind, words):
    before = catalogue.followed
    catalogue.check_counts("/" + catalogue.members(f"/search?kind={kind}&q={words}")[0], OPENED)
    assert catalogue.followed > before


def test_a_persons_records_are_all_that_name_them(catalogue):
    """By the MARC itself, for each person whom some record names with a title."""
    checked = 0
    records = pymarc.MARCReader(FILES[0].read_bytes() + FILES[1].read_bytes(), hide_utf8_warnings=True)
    for record in {record["001"].data: record for record in records}.values():
        names = {
            " ".join(one.get_subfields(*"abcqd"))
            for one in record.get_fields("600", "700")
            if "t" in one and "d" in one
        }
        own = set(catalogue.members(f"/search?q={record['001'].data}")) if names else ()
        for name in names if own else ():  # a record whose copies are all withdrawn is not published
            people = catalogue.members(f"/search?{urlencode({'kind': 'person', 'q': name})}")
            assert people, name
            person = people[0]
            assert own & set(catalogue.members(f"/search?with={person}")), (record["001"].data, name)
            checked += 1
    assert checked > 50
