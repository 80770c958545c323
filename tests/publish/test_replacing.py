"""Which record replaces which: the same in one conversion as over any number of nights."""

import itertools
import os
import random
import re

import pytest
from stores import apply, ask, documents, titles
from support import book, holdings, json_lines, record

from marc2la import Marc2LaError

HIDDEN = "999 ff$t1"
stores = itertools.count()


def bib(number, title, organization="", day=None, *fields, own=None, leader="nam"):
    controls = [f"003 {organization}"] * bool(organization) + ([f"005 202601{day:02}"] if day else [])
    return record(number, *controls, f"245 00$a{title}", *fields, *[f"999 ff$i{own}"] * bool(own), leader=leader)


def held(number, bib_number, day, *fields, leader="nx "):
    return holdings(number, bib_number, f"005 202601{day:02}", f"852 __$bmain$h{number}", *fields, leader=leader)


@pytest.fixture
def nights(convert, tmp_path):
    """Loads each text as a night, under FOLIO's profile. Returns the store and the warnings."""

    def nights(*texts, profile="folio"):
        store = tmp_path / f"store{next(stores)}"
        runs = (convert(text, profile=profile, validate=False) for text in texts)
        return store, [note for run in runs for note in apply(run, store, no_graph=True).notes]

    return nights


def random_record(chance, day):
    """Mostly of this day, but at times from an older export, or with no 005."""
    day = chance.choice([day, day, day, max(day - 3, 1)])
    number, organization = chance.choice("112"), chance.choice(["", "", "AAA", "AAA", "BBB"])
    own_holdings = lambda one: held(  # noqa: E731
        one,
        number,
        day,
        *chance.choice([[], [], [], [HIDDEN], ["003 AAA"]]),
        leader=chance.choice(["nx "] * 5 + ["dx "]),
    )
    match chance.choice(["bib"] * 6 + ["holdings", "bare deletion"]):
        case "holdings":
            return own_holdings(chance.choice(["h1", "h2"]))
        case "bare deletion":
            return record(number, *[f"003 {organization}"] * bool(organization), leader="dam")
    fields = chance.choice([[], [], [], [HIDDEN], [f"035 __$a(OCoLC){number}"]])
    text = bib(
        number,
        chance.choice(["Ebb", "Ebb", "Flood"]),
        organization,
        chance.choice([day] * 5 + [None]),
        f"500 __$aSent on {day}",
        *fields,
        own=chance.choice([None] * 6 + [10, 11]),
        leader=chance.choice(["nam"] * 6 + ["dam"]),
    )
    return text + "".join(map(own_holdings, chance.choice([[], [], [], ["h1"], ["h1", "h2"]])))


def published(by_id, number):
    """A bib's own documents."""
    has_number = lambda one: any(name["content"] == number for name in one.get("identified_by", ()))  # noqa: E731
    contents = {iri for iri, one in by_id.items() if one["type"] == "LinguisticObject" and has_number(one)}
    return {
        iri: one for iri, one in by_id.items() if iri in contents or one.get("carries", [{}])[0].get("id") in contents
    }


@pytest.mark.parametrize("seed", range(int(os.environ.get("MARC2LA_TEST_NIGHTS", 12))))
def test_any_stream_cut_into_any_nights_ends_as_one_conversion_or_names_the_record(nights, convert, seed):
    chance = random.Random(seed)
    stream = [random_record(chance, day) for day in range(1, chance.randint(4, 9))]
    cuts = [0, *sorted(chance.sample(range(1, len(stream)), min(3, len(stream) - 1))), len(stream)]
    store, notes = nights(*("".join(stream[start:stop]) for start, stop in itertools.pairwise(cuts)))
    asking = " ".join(note for note in notes if "not in the store" not in note)
    whole = convert(*stream, profile="folio", validate=False).by_id
    for number in {"1", "2"} - set(re.findall(r"\b[12]\b", asking)):
        assert published(documents(store), number) == published(whole, number), (stream, cuts, notes)
    assert asking or documents(store) == whole


@pytest.mark.parametrize("way", [("", "AAA"), ("AAA", "")])
@pytest.mark.parametrize("shared", ["title", "035", "own number"])
def test_a_record_that_gains_or_loses_its_003_is_one_and_its_iri_leads_on(nights, convert, way, shared):
    more = {"035": ["035 __$a(OCoLC)ocm007"], "own number": ["999 ff$iabc"]}.get(shared, [])
    title = "Ebb." if shared == "title" else "Flood"
    first, second = bib(1, "Ebb", way[0], 1, *more), bib(1, title, way[1], 2, *more)
    (store, notes), whole = nights(first, second), convert(first, second, profile="folio")
    old, new = convert(first).one("LinguisticObject")["id"], whole.one("LinguisticObject")["id"]
    assert (documents(store), notes) == (whole.by_id, [])
    assert json_lines(whole.path / "redirects.jsonl") == [{"from": old, "to": [new]}]
    assert sorted(path[:4] for path, _ in ask(store, "SELECT path, target FROM redirect")) == ["obje", "text"]


@pytest.mark.parametrize(
    ("stream", "left"),
    [
        ([bib(1, "Ebb"), bib(1, "Ebb", "AAA", 2, HIDDEN)], []),
        ([bib(1, "Ebb", "", 1), bib(1, "Ebb", "AAA", 2) + bib(1, "Retitled", "AAA", 3)], ["Retitled"]),
        ([bib(1, "Ebb", "AAA"), bib(1, "Flood", "", 2, HIDDEN)], ["Ebb"]),
        ([bib(1, "Ebb", "AAA"), bib(1, "Ebb", "BBB")], ["Ebb", "Ebb"]),
        ([bib(1, "Ebb", "AAA") + bib(1, "Flood"), *[record(1, leader="dam")] * 2], ["Ebb"]),
        ([bib(1, "Ebb"), bib(1, "Ebb", "AAA"), record(1, leader="dam")], []),
        ([bib(1, "Ebb", own=10) + bib(1, "Flood", own=11), bib(1, "Flood", "", 2, HIDDEN, own=11)], ["Ebb"]),
        ([bib(1, "Ebb", "AAA", 1), record(1, leader="dam") + bib(1, "Ebb", "AAA", 2)], ["Ebb"]),
        ([bib(1, "Ebb", "", 5), bib(1, "Ebb", "", None, HIDDEN)], []),
        ([book(1) + held("h", 1, 1), held("h", 1, 2, HIDDEN)], []),
    ],
)
def test_what_a_deletion_or_suppression_removes(nights, convert, stream, left):
    store, _ = nights(*stream)
    assert titles(store) == convert(*stream, profile="folio").labels("LinguisticObject") == left


@pytest.mark.parametrize(
    "later",
    [
        [held("h2", 1, 2, HIDDEN)],
        [held("h2", 1, 2, "003 AAA", leader="dx ")],
        [bib(2, "Secret", "", 2, HIDDEN) + held("h2", 2, 2)],
        [held("h2", 1, 2, leader="dx "), book(1) + held("h1", 1, 1) + held("h2", 1, 1)],
        [book(2) + held("h2", 2, 2), book(1) + held("h1", 1, 1) + held("h2", 1, 1)],
    ],
    ids=["hidden alone", "deleted with a 003", "moved to a suppressed bib", "deleted, then older", "moved, then older"],
)
def test_holdings_that_leave_a_bib_stay_away(nights, convert, later):
    stream = [book(1) + held("h1", 1, 1) + held("h2", 1, 1), *later]
    store, notes = nights(*stream)
    assert (documents(store), notes) == (convert(*stream, profile="folio").by_id, [])
    assert titles(store, "HumanMadeObject").count("Book 1") == 1


def test_another_title_and_oclc_number_is_a_warning_that_names_source(nights, convert):
    stream = [bib(1, title, "", None, f"035 __$a(OCoLC){number}") for title, number in (("Ebb", 5), ("Flood", 6))]
    assert ["`source`" in note for note in nights(*stream)[1]] == [True]
    assert "`source`" in convert(*stream).problems[-1]["reason"]


def test_sources_with_the_same_numbers_never_collide(convert, tmp_path):
    store = tmp_path / "store"
    for source in ("", "a", "b"):
        text = record(1, f"245 00$aBook of {source}") + held("h", 1, 1) + record(2, f"245 00$aMore of {source}")
        apply(convert(text, profile={"source": source} if source else "default"), store, no_graph=True)
    apply(convert(record(1, leader="dam"), held("h", 1, 2, leader="dx "), profile={"source": "a"}), store)
    apply(convert(record(2, "245 00$aMore of b"), profile={"source": "b"}), store, full=True)
    assert titles(store) == titles(store, "HumanMadeObject") == ["Book of", "More of", "More of a", "More of b"]


@pytest.mark.parametrize(
    "table",
    [
        "\ufeffSystem Number ,OCLC\r\n9287,(OCoLC)2504284\r\n640915,\r\n",
        "Deleted in May\n\nTitle;Bib ID\nGone, at last;9287\n",
        "001\tdate\n000009287\t2026-01-01\n",
        "record number\n9287\n",
        '# from the night shift\n"09287",\n',
    ],
)
def test_a_list_of_deletions_is_a_table(convert, write, tmp_path, table):
    records, store = book("000009287") + book("000031423"), tmp_path / "store"
    apply(convert(records), store, no_graph=True)
    for _ in range(2):
        apply(convert(book("000031423"), deleted=write("gone.csv", table)), store, confirm=lambda _: False)
    assert titles(store) == convert(records, deleted=tmp_path / "gone.csv").labels("LinguisticObject")
    assert titles(store) == ["Book 000031423"]


def test_a_list_that_is_unclear_or_matches_nothing_says_so(convert, write, tmp_path):
    store = tmp_path / "store"
    apply(convert(book("07"), book("007")), store, no_graph=True)
    with pytest.raises(Marc2LaError, match="unclear which column"):
        convert(book(3), deleted=write("a.csv", "7,8\n9,10\n"))
    with pytest.raises(Marc2LaError, match="no number in the list of deletions matches"):
        apply(convert(book(3), deleted=write("b.csv", "8\n9\n")), store, confirm=lambda _: False)
    assert "several records" in apply(convert(book(3), deleted=write("c.csv", "7\n")), store).notes[0]
    assert titles(store) == ["Book 007", "Book 07", "Book 3"]
