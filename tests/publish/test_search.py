import html
import random
import re
import shutil

import pytest
from shelves import Shelves, copy_of, made_by, named, note, number, online, path, ref, term, text, thing

from marc2la.publish.store import indexing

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
    by=MULLER,
    year=2001,
    about=[RIVERS],
    part_of=[SERIES],
    referred_to_by=[note("Life in steamboats on the Mississippi.")],
)
SCRIPTS = [
    text("genji", "源氏物語"),
    text("arabic", "تأريخ المدينة"),
    text("russian", "Война и мир"),
    text("korean", "한국 문학사"),
    text("hamlet", "La tragédie d'Hamlet", year=-383),
    text("plus", "C++ & me"),
]
CARRIERS = [
    copy_of(FIRST, "PS1314 .A1 1883", RARE),
    copy_of(LATER, "PS13145 .G4", MAIN),
    online(ESSAYS, "https://example.org/e"),
]
EVERYTHING = [
    TWAIN,
    MULLER,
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
    for name, value in {"_WORKERS_FROM": 0, "_PER_TASK": 3, "_BATCH": 16, "usable_cores": lambda: 2}.items():
        monkeypatch.setattr(indexing, name, value)
    monkeypatch.setattr(indexing, "entry_of", None)  # which only the workers then have
    assert answers(Shelves(tmp_path / "store", EVERYTHING)) == answers(shelves)


def test_an_index_that_is_behind_or_lost_says_so_and_catches_up(tmp_path):
    shelves = Shelves(tmp_path / "store", [text("old", "Tide tables")])
    shelves.load([text("new", "Tide charts")], [(text("old", ""), [])], index=False)
    assert "being brought up to date" in shelves.read("/search", q="tide")
    assert shelves.find("tide") == []
    shutil.rmtree(shelves.store.index_path)
    shelves.load()
    assert "being brought up to date" not in shelves.read("/search", q="tide")
    assert shelves.find("tide") == ["new"]
