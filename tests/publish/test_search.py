import html
import random
import re
import shutil

import lxml.html
import pytest
from shelves import Shelves, copy_of, made_by, named, note, number, online, path, ref, term, text, thing

from marc2la.basics.workers import start_workers
from marc2la.publish.store import indexing
from marc2la.publish.store.readiness import changing

TWAIN = thing("Person", "twain", "Twain, Mark", named("Clemens, Samuel Langhorne"))
MULLER = thing("Person", "muller", "Müller, Jørgen")
RIVERS = thing("Type", "rivers", "Rivers", named("Waterways"))
OHIO = thing("Place", "ohio", "Ohio")
OHIO_RIVERS = thing(
    "Type", "both", "Rivers -- Ohio", created_by={"type": "Creation", "influenced_by": [ref(RIVERS), ref(OHIO)]}
)
ENGLISH, MAIN, RARE = thing("Language", "en", "English"), thing("Set", "main", "Main"), thing("Set", "rare", "Rare")
WORK = thing("LinguisticObject", "work", "Life on the Mississippi", created_by=made_by(TWAIN))
SERIES = thing("LinguisticObject", "series", "Pilot books", classified_as=[term("series_title")])
FIRST = text(
    "first",
    "Life on the Mississippi",
    number("0192100262 (pbk.)", "isbn"),
    by=TWAIN,
    year=1883,
    part_of=[WORK],
    about=[OHIO_RIVERS],
    language=[ENGLISH],
)
LATER = text(
    "later",
    "Leben auf dem Mississippi",
    number("978-0-306-40615-7", "isbn"),
    by=TWAIN,
    year=1990,
    part_of=[WORK, SERIES],
)
ESSAYS = text(
    "essays",
    "The pilot's essays",
    named("Pilot's essays", "sorting_name"),
    number("0378-5955", "issn"),
    number("(OCoLC)ocm00012345", "owner_assigned_number"),
    number("2001001114", "lccn"),
    number("VK140 .M8 2001", "lc_classification"),
    by=MULLER,
    year=2001,
    about=[RIVERS],
    part_of=[SERIES],
    referred_to_by=[note("Life in steamboats on the Mississippi.")],
)
LU_XUN = thing("Person", "lu", "Lu, Xun", named("魯迅"))
CANCELLED = {"identified_by": [named("Cancelled or Invalid ISBN")]}
SCRIPTS = [
    text("genji", "源氏物語"),
    text("arabic", "تأريخ المدينة"),
    text("russian", "Война и мир"),
    text("korean", "한국 문학사"),
    text("hamlet", "La tragédie d'Hamlet", year=-383),
    text("history", "中國文學史", by=LU_XUN),
    text("hebrew", "הספר הלבן"),
    text("penalty", "Penalty for churches", referred_to_by=[note("9781566199094 (ebook)") | CANCELLED]),
    text("plus", "C++ & me"),
]
CARRIERS = [
    copy_of(FIRST, "PS1314 .A1 1883", RARE),
    copy_of(LATER, "Folio PS13145 .G4", MAIN),
    online(ESSAYS, "https://example.org/e"),
]
EVERYTHING = [
    TWAIN,
    MULLER,
    LU_XUN,
    RIVERS,
    OHIO,
    OHIO_RIVERS,
    ENGLISH,
    MAIN,
    RARE,
    WORK,
    SERIES,
    FIRST,
    LATER,
    ESSAYS,
    *SCRIPTS,
    *CARRIERS,
]


@pytest.fixture(scope="module")
def shelves(tmp_path_factory):
    return Shelves(tmp_path_factory.mktemp("search") / "store", EVERYTHING)


@pytest.mark.parametrize(
    ("words", "found"),
    [
        ("twain life", "first later"),
        ("clemens leben", "later"),
        ("mississippi", "first later essays"),
        ('"life on the mississippi"', "first later"),
        ('"mississippi life"', ""),
        ("the life of steamboats", "essays"),
        ("waterways ohio", "first"),
        ("river", "essays first"),
        ("MULLER jorgen", "essays"),
        ("Mu\u0308ller", "essays"),
        ("steamb", "essays"),
        ("missi* leben", "later"),
        ("978-0-19-210026-9", "first"),
        ("ISBN 0 19 210026 2", "first"),
        ("0306406152", "later"),
        ("twain 0–306–40615–2", "later"),
        ("0306406153", ""),
        ("03785955", "essays"),
        ("12345", "essays"),
        ("2001-1114", "essays"),
        ("ps 1314.a1 1883", "first"),
        ("PS1314", "first"),
        ("物語", "genji"),
        ("語物", ""),
        ("تاريخ المدينه", "arabic"),
        ("التاريخ مدينة", "arabic"),
        ("بالمدينة", "arabic"),
        ("ספר לבן", "hebrew"),
        ("中国文学", "history"),
        ("源氏物语", "genji"),
        ("鲁迅文学史", "history"),
        ("鲁迅物语", ""),
        ("penalties", "penalty"),
        ("church penalties", "penalty"),
        ("1-56619-909-3", "penalty"),
        ("PS13145 .G4", "later"),
        ("folio ps13145", "later"),
        ("Rare PS1314 .A1 1883 c.2", "first"),
        ("PS1314 .A1 1883 [Rare]", "first"),
        ("Main PS1314 .A1 1883", ""),
        ("twain PS1314 .A1 copy 2", "first"),
        ("VK140.M8 2001", "essays"),
        ("rare", ""),
        ("c++*", "plus"),
        ("ВОЙНА", "russian"),
        ("문학", "korean"),
        ("hamlet tragedie", "hamlet"),
        ('"c++ and me"', "plus"),
        ("c", ""),
    ],
)
def test_what_a_search_finds(shelves, words, found):
    assert sorted(shelves.find(words)) == sorted(found.split())


def test_a_title_outranks_a_note(shelves):
    assert shelves.find("life on the mississippi") == ["first", "later", "essays"]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("twian Leben", "twain Leben"),
        ("misisippi", None),
        ("missisippi clemns", "mississippi clemens"),
        ("воина мор", "воина мир"),
    ],
)
def test_a_slip_of_one_letter(shelves, typed, meant):
    page, response = shelves.read("/search", q=typed), shelves.json("/search", q=typed)
    assert (f"Did you mean {meant} ?" if meant else "Nothing was found") in page
    assert response["orderedItems"] == []
    assert response["partOf"].get("summary") == (meant and {"en": [f"Did you mean: {meant}"]})


@pytest.mark.parametrize(
    ("sort", "order"),
    [("newest", "essays later first"), ("oldest", "first later essays"), ("title", "later first essays")],
)
def test_sorting(shelves, sort, order):
    assert shelves.find("mississippi", sort=sort) == order.split()


def test_editions_are_grouped_and_a_series_is_not(shelves):
    page = shelves.read("/search", q="life mississippi")
    assert "3 results" in page
    assert "Life on the Mississippi Twain, Mark Book · 1883 · English Rare PS1314 .A1 1883 All 2 editions" in page
    assert "Leben" not in page
    assert "Leben" in shelves.read("/search", q="life mississippi", work=path(WORK))
    assert "editions" not in shelves.read("/search", q="pilot books")


def test_entities_are_offered_too(shelves):
    assert "Twain, Mark Person" in shelves.read("/search", q="clemens")
    assert shelves.find("clemens", kind="person") == ["twain"]


def facet_links(page):
    found = re.findall(
        r'<li[^>]*><a href="([^"]*)">(.*?)</a>\s*<span class="soft">(\d+)', page.partition('id="facets"')[2]
    )
    return {html.unescape(link): (re.sub("<.*?>", "", label), int(count)) for link, label, count in found}


def test_each_facet_gives_its_count_and_can_be_undone(shelves):
    offered = facet_links(shelves.get("/search").text)
    expected = {
        ("Online", 1),
        ("Books", 2),
        ("English", 1),
        ("Rivers", 2),
        ("Twain, Mark", 2),
        ("Ohio", 1),
        ("Rare", 1),
    }
    assert expected | {("500–1 BCE", 1)} <= set(offered.values())
    for link, (_, count) in offered.items():
        page = shelves.get(link).text
        assert len(shelves.keys(link)) == count
        assert re.findall(r'<li><a href="([^"]*)"><span class="unseen">Remove', page) == ["/search?q="]
        for second, (_, narrower) in list(facet_links(page).items())[-2:]:
            assert len(shelves.keys(second)) == narrower


@pytest.mark.parametrize(
    ("years", "found"),
    [
        ({"from": "1990s"}, "later"),
        ({"to": "1880's"}, "first"),
        ({"from": "1883-1990"}, "later first"),
        ({"from": "1990s", "to": "2000-09"}, "essays later"),
        ({"from": "2001", "to": "1990"}, "essays later"),
        ({"from": "19th century"}, "first"),
        ({"from": "1990"}, "essays later"),
    ],
)
def test_periods_in_place_of_years(shelves, years, found):
    assert shelves.find(**years) == found.split()


def test_the_box_keeps_the_filters(shelves):
    for address in (f"/search?with={path(TWAIN)}&from=1900&q=life", path(MULLER), path(TWAIN)):
        forms = lxml.html.fromstring(shelves.get(address).text).xpath("//form[input[@type='search']]")
        found = shelves.keys("/search", **dict(forms[-1].form_values()) | {"q": "mississippi"})
        assert len(found) == {path(MULLER): 3, path(TWAIN): 2}.get(address, 1)  # one record needs no box of its own


def test_a_bookmark_follows_a_merge_and_a_split(tmp_path):
    merged, split = thing("Person", "merged", "Twain, M."), thing("Person", "split", "M.")
    shelves = Shelves(tmp_path / "store", [*EVERYTHING, merged, split])
    shelves.load(remove=[(merged, [TWAIN]), (split, [TWAIN, MULLER])])
    assert shelves.find(person=path(merged)) == shelves.find(**{"with": path(merged)}) == ["later", "first"]
    assert shelves.find(person=path(split)) == ["essays", "later", "first"]
    assert "Müller, Jørgen or Twain, Mark" in shelves.read("/search", person=path(split))


def test_names_rank_by_their_other_names_and_their_use(tmp_path):
    britain = thing("Place", "uk", "United Kingdom", named("Great Britain"))
    headings = [thing("Type", n, f"Great Britain -- Topic {n}") for n in range(30)]
    smiths = [thing("Person", n, f"Smith, Ann, 190{n}-") for n in range(5)]
    books = [text(n, "A book", by=smiths[3], about=[britain]) for n in range(3)]
    shelves = Shelves(tmp_path / "store", [britain, *headings, *smiths, *books])
    assert (shelves.find("great britain", kind="entity")[0], shelves.find("smith", kind="person")[0]) == ("uk", "3")
    assert "United Kingdom Place · 3 records" in shelves.read("/search", q="great britain", kind="entity")


def test_a_record_is_found_by_only_the_first_hundred_names_of_what_it_names(tmp_path):
    topic = thing("Type", "topic", "Tides", named("Ebb"), *(named(f"Name {n}") for n in range(100)), named("Flood"))
    shelves = Shelves(tmp_path / "store", [topic, text("book", "A book", about=[topic])])
    assert (shelves.find("ebb"), shelves.find("flood")) == (["book"], [])
    assert shelves.find("flood", kind="entity") == ["topic"]


def test_subjects_are_filed_from_a_to_z_without_class_numbers(tmp_path):
    labels = {"n": "19th-century art", "a": "Ærosols", "b": "Baking", "z": "Zoos", "o": "Ядро"}
    class_number = thing("Type", "class", "BF21", classified_as=[term("lc_classification")])
    shelves = Shelves(tmp_path / "store", [class_number, *(thing("Type", *pair) for pair in labels.items())])
    found = [shelves.find(kind="subject", letter=letter) for letter in ("0-9", "A", "B", "Z", "Other")]
    assert (found, shelves.find(kind="class")) == ([[key] for key in labels], ["class"])


def test_a_correction_suits_the_other_words(tmp_path):
    common = [text(f"{word}{n}", word) for word in ("Baton", "Eaton", "Salon", "Satin", "Saxon") for n in range(2)]
    shelves = Shelves(tmp_path / "store", [*common, text("it", "Seaton on bacterial growth")])
    for typed in ("Saton bacterial", "Saton bacteriel"):
        assert "Did you mean seaton bacterial" in shelves.read("/search", q=typed)


def test_a_deleted_word_changes_nothing(tmp_path):
    gone = text("gone", "Missi dominici")
    shelves = Shelves(tmp_path / "store", [gone, *EVERYTHING])
    assert shelves.find("missi") == ["gone"]
    shelves.load(remove=[(gone, [])])
    assert sorted(shelves.find("missi")) == ["essays", "first", "later"]
    assert "Did you mean" not in shelves.read("/search", q="dominico")


def test_years_before_the_common_era(shelves):
    assert shelves.find(sort="oldest")[0] == "hamlet"
    assert shelves.find(**{"from": "384 BC", "to": "-384"}) == ["hamlet"]
    assert shelves.find(**{"from": "383 BCE", "to": "1800"}) == []
    assert "384 BCE" in shelves.read("/search", q="hamlet")


@pytest.mark.parametrize(
    "words",
    ["\0", '" OR *', '"', "*", "a:b AND (", "\\", "\udcff".encode(errors="replace").decode(), "x" * 1000, "語" * 900],
)
def test_any_text_is_a_search(shelves, words):
    assert "0 results" in shelves.read("/search", q=words)


@pytest.mark.parametrize(
    ("query", "status", "message"),
    [
        ("q=" + "a+" * 600, 400, "at most 1,000 characters"),
        ("&".join(f"format={n}" for n in range(40)), 400, "at most 30 conditions"),
        ("from=soon", 400, "must be a number"),
        ("q=steamboats&from=soon", 400, "1 result for"),
        ("sort=size", 400, "must be one of relevance"),
        ("page=9", 404, "no such page"),
        ("page=-1", 404, "no such page"),
        ("person=nobody&q=%ff", 200, "remove a filter"),
    ],
)
def test_a_malformed_search_gets_a_clear_answer(shelves, query, status, message):
    response = shelves.get(f"/search?{query}")
    assert (response.status_code, message in response.text) == (status, True)


def test_every_match_is_ranked_however_many(tmp_path):
    shelves = Shelves(
        tmp_path / "store", [WORK, *(text(n, f"Report {n}", part_of=[WORK] * (n < 30)) for n in range(2130))]
    )
    found, address = [], "/search?q=report&sort=title"
    while address:
        page = shelves.json(address)
        found += [int(item["id"].rpartition("/")[2]) for item in page["orderedItems"]]
        address = page.get("next", {}).get("id")
    assert (found, page["partOf"]["totalItems"]) == (list(range(2130)), 2130)
    pages = [shelves.read("/search", q="report", sort="title", page=n) for n in (1, 99, 106)]
    assert [[int(n) for n in re.findall(r"Report (\d+)", page)] for page in pages] == [
        [0, *range(30, 49)],
        list(range(1989, 2009)),
        [2129],
    ]


def answers(shelves):
    searches = ["", "clemens", "josh", "waterways", "streams", "PS1314", "QA1", "mississippi", "pilot"]
    return [
        (shelves.read("/search", q=words, sort="title"), shelves.find(words, kind="entity", sort="title"))
        for words in searches
    ]


def test_after_any_updates_the_index_is_that_of_a_fresh_load(tmp_path):
    others = [
        thing("Person", "twain", "Twain, Mark", named("Josh")),
        thing("Type", "rivers", "Rivers", named("Streams")),
        WORK | {"classified_as": [term("series_title")]},
        copy_of(FIRST, "QA1", MAIN),
        copy_of(FIRST, "PS1314 .A1 1883", RARE) | {"carries": [ref(ESSAYS)]},
        text("later", "Pilot days", by=MULLER),
    ]
    chance, now = random.Random(1), {one["id"]: one for one in EVERYTHING}
    shelves = Shelves(tmp_path / "store", EVERYTHING)
    for step in range(12):
        put = [others[step]] if step < len(others) else chance.sample(others + EVERYTHING, 5)
        gone = [] if step < len(others) else chance.sample([*CARRIERS, *SCRIPTS], 2)
        shelves.load([text("undone", "Pilot error")], end="ROLLBACK")
        shelves.load(put, [(one, []) for one in gone])
        now = {
            iri: one
            for iri, one in (now | {one["id"]: one for one in put}).items()
            if iri not in [g["id"] for g in gone]
        }
        if step < len(others) or step % 3 == 2:
            assert answers(shelves) == answers(Shelves(tmp_path / f"fresh{step}", list(now.values())[::-1]))


def test_an_index_made_by_several_workers_is_the_same(tmp_path, monkeypatch, shelves):
    monkeypatch.setattr(indexing, "_PER_TASK", 3)
    monkeypatch.setattr(indexing, "_BATCH", 16)
    own = Shelves(tmp_path / "store")
    own.load(EVERYTHING, index=False)
    with start_workers(2) as workers, changing(own.store) as ledger:
        monkeypatch.setattr(indexing, "entry_of", None)  # which only the workers then have
        indexing.catch_up_index(own.store, ledger, workers)
    assert answers(own) == answers(shelves)


def test_an_index_that_is_behind_or_lost_says_so_and_catches_up(tmp_path):
    shelves = Shelves(tmp_path / "store", [text("old", "Tide tables")])
    shelves.load([text("new", "Tide charts")], [(text("old", ""), [])], index=False)
    assert "being brought up to date" in shelves.read("/search", q="tide")
    assert shelves.find("tide") == []
    shutil.rmtree(shelves.store.index_path)
    shelves.load()
    assert "being brought up to date" not in shelves.read("/search", q="tide")
    assert shelves.find("tide") == ["new"]
