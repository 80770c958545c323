import itertools
import json
import sqlite3
from contextlib import closing

import pyoxigraph
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import book, canonical, holdings, many_books, run, triples_of

from marc2la.store.load import load

FIELDS = [
    "100 1_$aReed, Tom.",
    "700 1_$aREED, TOM.$0(DLC)n1",
    "700 12$aReed, Tom,$ecomposer.$tEbb.",
    "650 _0$aTides$zChile$zArica.",
    "655 _7$aTides.",
    "651 _0$aChile$0(DLC)n2",
    "856 40$uhttps://example.org/same",
    "500 __$aA note.",
]
descriptions = st.tuples(
    st.sampled_from(["nam", "nkm", "npc"]), st.sets(st.sampled_from(FIELDS), max_size=4), st.sets(st.integers(1, 3))
)
nights = st.lists(
    st.tuples(st.dictionaries(st.integers(1, 4), st.none() | descriptions, min_size=1), st.booleans()),
    min_size=2,
    max_size=4,
)
stores = itertools.count()


def export(number, night, description):
    stamp = f"005 2026010{night}"
    if description is None:
        return book(number, stamp, leader="dam")
    leader, fields, items = description
    own = (
        holdings(f"h{number}", number, "852 __$bmain", *(f"876 __$a{number}-{item}" for item in sorted(items)))
        if items
        else ""
    )
    return book(number, stamp, *sorted(fields), leader=leader) + own


def apply(out, store, full=False):
    return load(out.path, store, None, is_full=full, dry_run=False, confirm=lambda _: True)


def ask(store, query):
    with closing(sqlite3.connect(store / "ledger.sqlite")) as ledger:
        return sorted(ledger.execute(query))


def documents(store):
    return {
        one["id"]: one
        for one in (json.loads(text) for (text,) in ask(store, "SELECT json FROM document WHERE json NOT NULL"))
    }


def titles(store):
    return sorted(one["_label"] for one in documents(store).values() if one["type"] == "LinguisticObject")


@settings(max_examples=30)
@given(nights)
def test_after_any_changes_the_store_is_as_a_fresh_load_would_be(convert, tmp_path, nights):
    store, fresh_store, catalogue = tmp_path / f"store{next(stores)}", tmp_path / f"store{next(stores)}", {}
    bound = lambda numbers: holdings("v", 1, "014 __$a2", "852 __$bmain$hB1") if {1, 2} & numbers else ""  # noqa: E731
    for night, (changes, is_full) in enumerate(nights, 1):
        sent = {number: export(number, night, description) for number, description in changes.items()}
        catalogue |= sent
        if is_full:
            sent = {number: text for number, text in catalogue.items() if "00000dam" not in text} or sent
        apply(convert(*sent.values(), bound(sent.keys())), store, is_full)
    fresh = convert(*catalogue.values(), bound(catalogue.keys()))
    apply(fresh, fresh_store)
    assert documents(store) == fresh.by_id
    assert canonical(pyoxigraph.Store.read_only(str(store / "graph"))) == canonical(triples_of(fresh.triples))
    for query in (
        "SELECT target, relation, path FROM link JOIN document ON id = source",
        "SELECT words, path FROM name JOIN document ON id = name.rowid",
        "SELECT * FROM class_count WHERE documents",
        "SELECT * FROM fragment",
    ):
        assert ask(store, query) == ask(fresh_store, query)


@pytest.fixture
def store(convert, tmp_path):
    records = (
        book(n, "003 HL", "005 20260105") + holdings(f"h{n}", n, "005 20260105", "852 __$bmain") for n in (1, 2, 3)
    )
    apply(convert(*records), tmp_path / "store")
    return tmp_path / "store"


def test_a_list_of_deletions_alone_is_a_success(store, write, tmp_path):
    run("convert", "--deleted", write("gone.txt", "1\r\n\r\n(HL)2\r\n9\r\n"), "--out", tmp_path / "gone")
    assert "record 9 is deleted, but was not in the store" in run("load", tmp_path / "gone", "--store", store).stderr
    assert titles(store) == ["Book 3"]


def test_an_older_version_changes_nothing(store, convert):
    apply(convert(book(2, "003 HL", "005 20260107", leader="dam")), store)
    before = documents(store)
    older = [
        book(1, "003 HL", "005 20260104", "500 __$aOld"),
        book(2, "003 HL", "005 20260106"),
        book(3, "003 HL", "005 20260105") + holdings("h3", 3, "005 20260101", "852 __$bold"),
    ]
    assert apply(convert(*older), store).note_count == 3
    assert documents(store) == before


def test_holdings_without_their_bib_change_nothing(store, convert):
    before = documents(store)
    for leader in ("nx ", "dx "):
        done = run("load", convert(holdings("h1", 1, "852 __$bstore", leader=leader)).path, "--store", store)
        assert "holdings h1 changed nothing" in done.stderr
        assert "export" in done.stderr
    assert documents(store) == before


def test_a_carrier_that_moves_to_another_bib_survives_the_first(store, convert):
    apply(convert(book(2, "003 HL"), holdings("h1", 2, "852 __$bmain")), store)
    apply(convert(book(1, "003 HL", leader="dam")), store)
    assert sorted(one["_label"] for one in documents(store).values() if one["type"] == "HumanMadeObject") == [
        "Book 2",
        "Book 3",
    ]


def test_a_full_load_asks_before_it_removes_much(store, convert):
    before, out = documents(store), convert(book(1, "003 HL") + holdings("h1", 1, "852 __$bmain"))
    assert (
        "would remove 4 of the store's 8 documents"
        in run("load", out.path, "--store", store, "--full", status=2, input="").stderr
    )
    shown = run("load", out.path, "--store", store, "--full", "--dry-run").stdout
    assert "deleted: 4" in shown
    assert "Book 3" in shown
    assert documents(store) == before
    run("load", out.path, "--store", store, "--full", "--yes")
    assert titles(store) == ["Book 1"]


def test_a_full_load_removes_a_little_unasked_and_keeps_what_failed(convert, tmp_path):
    store = tmp_path / "store"
    apply(convert(many_books(30)), store)
    failed = convert('{"leader": "", "fields": [{"001": "29"}, {"245": ', '\n{"leader": "", "fields": [{"001": "x"}]}')
    both = tmp_path / "both"
    (tmp_path / "most.mrk").write_text(many_books(28))
    run("convert", tmp_path / "most.mrk", failed.problems[0]["file"], "--out", both, status=1)
    assert "1 record(s) of the store are missing" in run("load", both, "--store", store, "--full").stdout
    assert ("Book 29" in titles(store), "Book 30" in titles(store)) == (True, False)


def test_a_dry_run_makes_no_store(convert, tmp_path):
    assert "created: 2" in run("load", convert(book(1)).path, "--store", tmp_path / "new", "--dry-run").stdout
    assert not (tmp_path / "new").exists()
