import itertools
import json
import os

import pyoxigraph
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from stores import apply, ask, documents, titles
from support import authority, book, canonical, holdings, json_lines, many_books, record, run, triples_of

import marc2la
from marc2la.publish.store.load import LoadOptions, load

FIELDS = [
    "100 1_$aReed, Tom.",
    "100 1_$aReed, T.$0(DLC)n1",
    "700 1_$aREED, TOM.$0(DLC)n1",
    "700 1_$aReed, Tom.$0(DLC)n2",
    "700 1_$aLang, Eva.$0(DLC)n1",
    "700 1_$aScribe, Annie.",
    "700 12$aReed, Tom,$ecomposer.$tEbb.",
    "240 10$aEbb.$lFrench",
    "650 _0$aTides$zChile$zArica.",
    "650 _0$aSea-weed.",
    "655 _7$aTides.",
    "651 _0$aChile$0(DLC)n2",
    "651 _0$aCambridge (Mass.)",
    "260 __$aCambridge :$bAire Films,",
    "008 260101s1990____enk",
    "710 2_$aAire Films (Firm)",
    "020 __$a0-306-40615-2",
    "776 08$tElsewhere$w1",
    "774 0_$tPart$z9780306406157",
    "773 0_$tHost$w2",
    "856 40$uhttps://example.org/same",
]
AUTHORITIES = {
    "n1": [
        ["100 1_$aReed, Thomas,$d1901-", "400 1_$wnne$aReed, Tom", "370 __$aCambridge (England)"],
        ["100 1_$aReed, Tom", "400 1_$wnne$aScribe, Annie"],
    ],
    "n3": [["100 1_$aWriter, Ann", "400 1_$wnne$aScribe, Annie"], ["100 1_$aReed, Tom", "010 __$an3$zn2"]],
    "sh1": [["150 __$aAlgae", "450 __$aSea-weed", "550 __$wg$aPlants"], ["150 __$aAlgae"]],
    "sh2": [["150 __$aPlants", "550 __$wg$aAlgae"], ["150 __$aPlants", "550 __$wg$aTides"]],
}
DECISIONS = [
    'person,"Scribe, Annie",same,"Reed, Tom"',
    'person,"Reed, T.",different,"Reed, Tom"',
    'person,"Reed, Tom",same,http://id.loc.gov/authorities/names/n2',
    "place,Cambridge,same,Cambridge (Mass.)",
    "group,Aire Films,different,Aire Films (Firm)",
]
descriptions = st.tuples(
    st.sampled_from(["nam", "nam", "nkm", "npc"]),
    st.sampled_from(["Ebb", "Flood"]),
    st.sets(st.sampled_from(FIELDS), max_size=7),
    st.sets(st.integers(1, 2)),
)
nights = st.lists(
    st.tuples(
        st.dictionaries(st.integers(1, 4), st.none() | descriptions | descriptions, min_size=1),
        st.dictionaries(st.sampled_from(sorted(AUTHORITIES)), st.sampled_from([None, 0, 1]), max_size=3),
        st.none() | st.sets(st.sampled_from(DECISIONS), max_size=3),
        st.sampled_from([False, False, False, True]),
    ),
    min_size=2,
    max_size=4,
)
stores = itertools.count()


def export(number, night, description):
    stamp = f"005 2026010{night}"
    if description is None:
        return book(number, stamp, leader="dam")
    leader, title, fields, items = description
    own = (
        holdings(f"h{number}", number, "852 __$bmain", *(f"876 __$a{number}-{item}" for item in sorted(items)))
        if items
        else ""
    )
    return record(number, stamp, f"245 10$a{title}.", *sorted(fields), leader=leader) + own


def authority_export(number, night, version):
    fields = AUTHORITIES[number][version or 0]
    return authority(number, f"005 2026010{night}", *fields, leader="dz " if version is None else "nz ")


@settings(max_examples=int(os.environ.get("MARC2LA_TEST_NIGHTS", 10)), phases=[Phase.generate])
@given(nights)
def test_after_any_changes_the_store_is_as_a_fresh_load_would_be(convert, write, tmp_path, nights):
    store, fresh_store, catalogue, served = (
        tmp_path / f"store{next(stores)}",
        tmp_path / f"store{next(stores)}",
        {},
        set(),
    )
    bound = lambda numbers: holdings("v", 1, "014 __$a2", "852 __$bmain$hB1") if {1, 2} & numbers else ""  # noqa: E731
    table = lambda rows: write(f"{next(stores)}.csv", "\n".join(["kind,heading,decision,other", *sorted(rows)]))  # noqa: E731
    decided = set()
    for night, (changes, authorities, decisions, is_full) in enumerate(nights, 1):
        sent = {number: export(number, night, description) for number, description in changes.items()}
        sent |= {number: authority_export(number, night, version) for number, version in authorities.items()}
        catalogue |= sent
        decided = decided if decisions is None else decisions
        if is_full:
            sent = {number: text for number, text in catalogue.items() if "00000dam" not in text} or sent
        given = table(decided) if is_full or decisions is not None else None
        apply(convert(*sent.values(), bound(sent.keys()), decisions=given, validate=False), store, is_full)
        served |= documents(store).keys()
    fresh = convert(*catalogue.values(), bound(catalogue.keys()), decisions=table(decided))
    apply(fresh, fresh_store, no_graph=True)
    assert fresh.summary["conforms"]
    assert documents(store) == documents(fresh_store) == fresh.by_id
    graph = pyoxigraph.Store.read_only(str(store / "graph")) if served else []
    assert canonical(graph) == canonical(triples_of(fresh.triples))
    assert served <= {fresh.summary["base"] + path for (path,) in ask(store, "SELECT path FROM document")}
    redirects = {(line["from"], to) for line in json_lines(fresh.path / "redirects.jsonl") for to in line["to"]}
    base = fresh.summary["base"]
    assert redirects <= {(base + path, base + to) for path, to in ask(store, "SELECT path, target FROM redirect")}
    for query in (
        "SELECT * FROM class_count WHERE documents",
        "SELECT digest, uses, entity, grounds FROM mention",
        "SELECT key, digest FROM clue JOIN mention ON id = mention",
        "SELECT key, digest FROM watch JOIN mention ON id = mention",
        *(f"SELECT count(*) FROM {name}" for name in ("clue", "watch", "refers", "mention_use", "link", "wanted")),
    ):
        assert ask(store, query) == ask(fresh_store, query), query


def test_a_load_makes_again_only_what_its_change_touches(convert, tmp_path):
    store = tmp_path / "store"
    apply(convert(many_books(60), book("x", "100 1_$aScribe, Annie.")), store, no_graph=True)
    changes = apply(convert(authority("n3", "100 1_$aWriter, Ann", "400 1_$wnne$aScribe, Annie")), store)
    assert changes.documents == {"Update": 2}


def test_a_serial_too_long_to_be_read_at_once_keeps_every_copy(convert, tmp_path):
    bib = book(1, "700 1_$aReed, Tom,$eprinter.$0(DLC)n1", "700 1_$aReed, T.,$eprinter.$0(DLC)n1", "500 __$aA,\tB")
    long = holdings(2, 1, "852 __$bmain", *(f"876 __$ai{n}" for n in range(1100)))
    before, after = convert(bib, long, holdings(3, 1, "852 __$bannex"), validate=False), convert(bib, long)
    copies = after.all("HumanMadeObject")
    assert len(copies) == 1100 and after.summary["conforms"]
    assert len({json.dumps(copy["produced_by"]) for copy in copies}) == 1
    assert len(json_lines(after.path / "records.jsonl")[0]["draft"]["documents"]) == 1101
    apply(before, tmp_path / "store", no_graph=True)
    apply(convert(holdings(3, 1, leader="dx ")), tmp_path / "store")
    assert documents(tmp_path / "store") == after.by_id


def test_merged_and_parted_entities_lead_to_their_successors(convert, tmp_path):
    store, reed = tmp_path / "store", "100 1_$aReed, Tom.$0(DLC)n{}".format
    first = convert(book(1, reed(1)), book(2, "100 1_$aReed, T."))
    apply(first, store, no_graph=True)
    apply(convert(book(3, reed(2)), book(2, "100 1_$aReed, T.$0(DLC)n1")), store)
    people = {one["id"][-27:] for one in documents(store).values() if one["type"] == "Person"}
    old = first.one("Person", "Reed, Tom")["id"][-27:]
    assert len(people) == 2
    assert {to for (to,) in ask(store, f"SELECT target FROM redirect WHERE path = '{old}'")} == people


def test_a_record_that_changes_its_class_leads_to_itself(convert, tmp_path):
    before, after = convert(book(1)), convert(book(1, "008 " + "_" * 29 + "o", leader="nkm"))
    apply(before, tmp_path / "store", no_graph=True)
    assert apply(after, tmp_path / "store").documents["Move"] == 2
    assert sorted(to[:6] for (to,) in ask(tmp_path / "store", "SELECT target FROM redirect")) == ["digita", "visual"]


def test_a_store_uses_an_index_and_does_without_a_lost_one(convert, write, tmp_path):
    index, store = tmp_path / "names.index", tmp_path / "store"
    marc2la.index_authorities(
        write("a.mrk", authority("n3", "100 1_$aWriter, Ann", "400 1_$wnne$aScribe, Annie")), index
    )
    apply(convert(book(1, "100 1_$aScribe, Annie.")), store, no_graph=True)
    apply(convert(book(2, "100 1_$aWriter, Ann."), authorities=index), store)
    people = lambda: [one["_label"] for one in documents(store).values() if one["type"] == "Person"]  # noqa: E731
    assert people() == ["Writer, Ann"]
    night = convert(book(3, "700 1_$aScribe, Annie,$eeditor."), authorities=index)
    index.unlink()
    assert "is not here" in apply(night, store).notes[0]
    assert people() == ["Writer, Ann"]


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


def test_a_005_in_the_future_locks_nothing_and_force_or_a_full_load_overrides(store, convert):
    def note(stamp, text, **options):
        return apply(convert(book(1, "003 HL", f"005 {stamp}", f"500 __$a{text}")), store, **options)

    has = lambda text: text in json.dumps(documents(store))  # noqa: E731
    note("22020105", "Slip")
    note("20260106", "Mended")
    assert has("Mended")
    assert "--force" in note("20260101", "Forced").notes[0]
    note("20260101", "Forced", force=True)
    assert has("Forced")
    note("20250101", "Truth", full=True)
    assert has("Truth")


def test_changed_holdings_alone_name_the_bibs_to_export(store, convert):
    before = documents(store)
    (note,) = apply(convert(holdings("h1", 2, "852 __$bstore")), store).notes
    assert "export bib 2, 1," in note
    assert documents(store) == before


@pytest.mark.parametrize("way", ["deleted", "moved"])
def test_holdings_that_leave_a_bib_take_their_copy_with_them(convert, tmp_path, way):
    kept, leaving = holdings("h1", 1, "852 __$bmain"), "852 __$bstore$hS1"
    apply(convert(book(1), kept, holdings("h2", 1, leaving)), tmp_path / "store", no_graph=True)
    night = holdings("h2", 1, leader="dx ") if way == "deleted" else book(2) + holdings("h2", 2, leaving)
    out = convert(night)
    assert out.summary["deletions"] == (way == "deleted")
    assert apply(out, tmp_path / "store").notes == []
    assert documents(tmp_path / "store") == convert(book(1), kept, night).by_id


def test_the_last_holdings_of_a_bib_go_with_a_warning(store, convert):
    (note,) = apply(convert(holdings("h1", 1, leader="dx ")), store).notes
    assert "export bib 1 " in note
    assert sum(one["type"] == "HumanMadeObject" for one in documents(store).values()) == 2


def test_a_bib_that_comes_without_one_of_its_holdings_is_a_warning(convert, tmp_path):
    first, second = (holdings(f"h{n}", 1, "852 __$bmain") for n in (1, 2))
    for night, notes in (([first], 1), ([first, holdings("h2", 1, leader="dx ")], 0)):
        apply(convert(book(1), first, second), tmp_path / "store", no_graph=True)
        changes = apply(convert(book(1), *night), tmp_path / "store")
        assert ["holdings h2" in note for note in changes.notes] == [True] * notes


def test_another_book_with_the_same_001_does_not_replace_the_first(convert, tmp_path):
    apply(convert(book(1, "999 __$c10"), profile="koha"), tmp_path / "store", no_graph=True)
    other = convert(record(1, "245 10$aOther.", "999 __$c11"), profile="koha")
    assert "sharedNumbers" in apply(other, tmp_path / "store").notes[0]
    assert titles(tmp_path / "store") == ["Book 1"]


@pytest.mark.parametrize(
    "options", [{"compress": "zstd"}, {"compress": "gzip", "only": "triples"}, {"only": "documents"}]
)
def test_compressed_and_partial_output_loads_the_same(convert, write, tmp_path, options):
    marc2la.convert(write("in.mrk", many_books(5)), tmp_path / "small", **options)
    names = {path.name.split(".")[0] for path in (tmp_path / "small").iterdir()}
    assert ("graph" in names, "documents" in names) == (
        options.get("only") != "documents",
        options.get("only") != "triples",
    )
    load(tmp_path / "small", LoadOptions(store=tmp_path / "store", no_graph=True))
    assert documents(tmp_path / "store") == convert(many_books(5)).by_id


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
