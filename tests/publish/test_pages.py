"""What the pages and the API say of documents, and of those that have moved."""

import json
import re

import pytest
from lxml import etree
from shelves import (
    BASE,
    Shelves,
    copy_of,
    made_by,
    named,
    note,
    number,
    online,
    path,
    ref,
    related,
    span,
    term,
    text,
    thing,
)

GREECE = thing("Place", "greece", "Greece", defined_by="POLYGON((19 42, 29 42, 29 35, 19 35, 19 42))")
THRACE = thing("Place", "thrace", "Chalcidice", part_of=[GREECE])
STAGIRA = thing("Place", "stagira", "Stagira", part_of=[THRACE], defined_by="POINT(23.79 40.59)")
ARISTOTLE = thing(
    "Person",
    "aristotle",
    "Aristotle",
    named("Aristoteles"),
    born={"type": "Birth", "timespan": span(-383), "took_place_at": [ref(STAGIRA)]},
    died={"type": "Death", "timespan": span(-321)},
    referred_to_by=[note("A pupil of Plato.", "biography_statement")],
    equivalent=[
        {"id": "http://id.loc.gov/authorities/names/n79004182", "type": "Person"},
        {"id": "https://museum.example.org/Person/2117", "type": "Person"},
    ],
)
ARTS = thing("Type", "arts", "Arts")
POETRY = thing("Type", "poetry", "Poetry", broader=[ARTS])
LIBRARY = thing("Group", "library", "Main Library")
CURATING = {"type": "Activity", "classified_as": [term("curating")], "carried_out_by": [ref(LIBRARY)]}
MAIN = thing("Set", "main", "Main Library", used_for=[CURATING])
WORK = thing("LinguisticObject", "work", "Poetics", created_by=made_by(ARISTOTLE))
GREEK = text("greek", "Peri poiētikēs", by=ARISTOTLE, year=-334, part_of=[WORK], about=[POETRY])
POETICS = text(
    "poetics",
    "Poetics </script>",
    number("0192100262", "isbn"),
    by=ARISTOTLE,
    year=1920,
    part_of=[WORK],
    about=[POETRY],
)
OLD = text("old", "Harbour notes")
FILM = text("film", "Harbour news on film")
NEW = text("new", "Harbour news", attributed_by=related("Continues", OLD) + related("Online version:", FILM))
ARTICLE = text("article", "On tides", part_of=[NEW], attributed_by=related("Parody of (work)", OLD))
BUST = thing(
    "VisualItem",
    "bust",
    "A bust",
    classified_as=[term("information_artifact")],
    represents=[ARISTOTLE],
    about=[ARISTOTLE],
)
LIFE = text("life", "A life", about=[ARISTOTLE])
DIGITAL = online(POETICS, "https://example.org/poetics") | {"member_of": [ref(MAIN)]}
EVERYTHING = [
    GREECE,
    THRACE,
    STAGIRA,
    ARISTOTLE,
    ARTS,
    POETRY,
    LIBRARY,
    MAIN,
    WORK,
    GREEK,
    POETICS,
    OLD,
    FILM,
    NEW,
    ARTICLE,
]
EVERYTHING += [BUST, LIFE, DIGITAL, copy_of(POETICS, "PN1040", MAIN, "-copy")]


@pytest.fixture(scope="module")
def shelves(tmp_path_factory):
    return Shelves(tmp_path_factory.mktemp("pages") / "store", EVERYTHING)


@pytest.mark.parametrize(
    ("document", "said"),
    [
        (POETICS, "Aristotle How to get it Open online https://example.org/poetics Main Library PN1040"),
        (POETICS, "ISBN 0192100262"),
        (POETICS, "Editions of this work (2) Poetics </script> · this one"),
        (WORK, "Editions (2)"),
        (NEW, "Continues Harbour notes"),
        (OLD, "Continued by Harbour news"),
        (NEW, "Also available as Harbour news on film"),
        (FILM, "Also available as Harbour news"),
        (ARTICLE, "In Harbour news"),
        (NEW, "Contents (1) On tides"),
        (ARTICLE, "Parody of (work) Harbour notes"),
        (OLD, "Related to On tides"),
        (ARISTOTLE, "Person · 384 BCE – 322 BCE Aristotle A pupil of Plato. Born 384 BCE Place of birth Stagira"),
        (ARISTOTLE, "Other names Aristoteles"),
        (ARISTOTLE, "Library of Congress · n79004182 museum.example.org · 2117"),
        (ARISTOTLE, "Records over time 1 500 BCE dated 500–1 BCE"),
        (ARISTOTLE, "Often found with Subject Poetry 2"),
        (POETRY, "Broader subjects Arts"),
        (ARTS, "Narrower subjects (1) Poetry"),
        (STAGIRA, "Greece › Chalcidice › Stagira"),
        (STAGIRA, "Stagira 40.59° N, 23.79° E"),
        (THRACE, "Greece 38.50° N, 24.00° E"),
    ],
    ids=lambda value: value["_label"] if type(value) is dict else "",
)
def test_what_a_page_says(shelves, document, said):
    assert said in shelves.read(path(document))


@pytest.mark.parametrize(
    ("document", "name", "members"),
    [
        (POETICS, "la:objectCarriesWork", "poetics-copy"),
        (POETICS, "local:digitalCarriesWork", "poetics"),
        (LIBRARY, "la:objectCuratedByAgent", "poetics-copy"),
        (MAIN, "la:entityMemberOfSet", "poetics poetics-copy"),
        (ARISTOTLE, "la:workAboutOrRepresentsAgent", "bust life"),
        (STAGIRA, "la:agentBornOrFormedAtPlace", "aristotle"),
        (ARTS, "la:conceptBroaderConcept", "poetry"),
    ],
)
def test_the_lists_of_the_api(shelves, document, name, members):
    page = shelves.json(shelves.json(path(document))["_links"][name]["href"])
    assert (shelves.keys(page["id"]), page["partOf"]["totalItems"]) == (members.split(), len(members.split()))


def test_no_link_leads_to_an_empty_list_or_a_missing_page(shelves):
    links = set()
    for document in EVERYTHING:
        lists = [
            one["href"]
            for name, one in shelves.json(path(document))["_links"].items()
            if re.search(":(?!.*Version)", name)
        ]
        assert all(map(shelves.keys, lists))
        links |= set(re.findall('href="(/[^"?]*)"', shelves.get(path(document)).text))
    assert {shelves.get(link, "text/html, */*;q=0.1").status_code for link in links} == {200}
    assert "/sparql" not in links  # this store has no graph


def test_a_long_list_is_sorted_as_a_whole(tmp_path):
    titles = {
        n: text(
            n, f"{'The ' * (n % 2)}Annual report, v.{n}", named(f"Annual report, v.{n}", "sorting_name"), about=[ARTS]
        )
        for n in range(230)
    }
    shelves = Shelves(tmp_path / "store", [ARTS, text("z", "Ægir", about=[ARTS]), *reversed(titles.values())])
    listed = [key for page in (1, 2, 3) for key in shelves.keys(f"concept/arts/work.about/{page}")]
    assert listed == ["z", *map(str, range(230))]


def test_what_search_engines_are_told(shelves):
    (block,) = re.findall('<script type="application/ld\\+json">(.*?)</script>', shelves.get(path(POETICS)).text)
    data = json.loads(block)
    assert (data["@type"], data["name"], data["author"]["name"]) == ("Book", "Poetics </script>", "Aristotle")
    assert (data["datePublished"], data["isbn"]) == ("1920", "0192100262")
    index = shelves.get("robots.txt").text.split()[-1]
    (sitemap,) = etree.fromstring(shelves.get(index).content).iterfind(".//{*}loc")
    listed = {one.text for one in etree.fromstring(shelves.get(sitemap.text).content).iterfind(".//{*}loc")}
    assert listed == {one["id"] for one in EVERYTHING if not one["type"].endswith(("MadeObject", "DigitalObject"))}


@pytest.mark.parametrize(("asked", "given"), [("br, gzip;q=0.5", "gzip"), ("gzip;q=0", None), ("identity", None)])
@pytest.mark.parametrize("address", ["activity/collection", "activity/collection/1"])
def test_the_feed_is_compressed_when_asked(shelves, address, asked, given):
    response = shelves.get(address, "*/*", {"Accept-Encoding": asked})
    assert (response.headers.get("content-encoding"), response.json()["id"]) == (given, BASE + address)


def test_the_feed_serves_a_harvester_that_takes_a_move_for_an_update(tmp_path):
    people = [thing("Person", n, f"Person {n}") for n in range(98)]
    shelves = Shelves(tmp_path / "store", people)
    assert shelves.json("activity/collection")["totalItems"] == 98
    shelves.load(remove=[(one, [people[0]]) for one in people[1:5]])
    shelves.load([people[1]], [(people[5], [people[6], people[7]])])
    collection = shelves.json("activity/collection")
    pages = [shelves.json(f"activity/collection/{number}") for number in (1, 2)]
    items = [item for page in pages for item in page["orderedItems"]]
    assert [item["type"] for item in items[98:]] == [*["Move", "Delete"] * 4, "Create", *["Move", "Delete"] * 2]
    assert (collection["totalItems"], collection["last"]["id"]) == (len(items), pages[1]["id"])
    assert [page["startIndex"] for page in pages] == [0, len(pages[0]["orderedItems"])] == [0, 102]
    latest = {item["object"]["id"]: item["type"] for item in items}
    kept = {iri for iri, change in latest.items() if change != "Delete"}
    assert kept == {one["id"] for one in people if shelves.get(path(one)).status_code == 200}


def test_a_page_that_is_gone_says_what_it_was(tmp_path):
    shelves = Shelves(tmp_path / "store", [ARISTOTLE])
    shelves.load(remove=[(ARISTOTLE, [])])
    response = shelves.get(path(ARISTOTLE))
    assert (response.status_code, f"The person at {ARISTOTLE['id']} has been deleted" in response.text) == (410, True)


def test_moves_are_followed_to_live_documents(tmp_path):
    a, b, c, d, never = (thing("Person", key, f"Person {key}") for key in ("a", "b", "c", "d", "never"))
    shelves = Shelves(tmp_path / "store", [a, b, c, d])

    def answer(document, ending=""):
        response = shelves.get(path(document) + ending, "*/*")
        return response.status_code, response.headers.get("location", "").removeprefix(BASE)

    assert answer(never) == (404, "")
    assert shelves.load(remove=[(a, [b])], redirect=[(never, [a]), (c, [d])]) == {"Move": 1}
    assert [answer(a), answer(never, ".ttl"), answer(c)] == [(301, "person/b"), (301, "person/b.ttl"), (200, "")]
    assert answer(a, "/work.about/3") == (301, "person/b/work.about/1")
    assert shelves.load(remove=[(b, [c, d])]) == {"Move": 1}
    assert [choice["id"] for choice in shelves.json(path(a))["choices"]] == [c["id"], d["id"]]
    assert (answer(a)[0], "Person c" in shelves.get(path(a)).text) == (300, True)
    moves = [
        (one["object"]["id"], one["target"]["id"])
        for one in shelves.json("activity/collection/1")["orderedItems"]
        if one["type"] == "Move"
    ]
    assert moves == [(a["id"], b["id"]), (b["id"], c["id"]), (b["id"], d["id"])]
    shelves.load(remove=[(c, []), (d, [a])])
    assert [answer(one)[0] for one in (a, b, c, d, never)] == [410] * 5
    shelves.load([a], redirect=[(never, [])])
    assert [answer(a), answer(b), answer(never)] == [(200, ""), (301, "person/a"), (404, "")]
    assert shelves.load(remove=[(a, [])]) == {"Delete": 1}
