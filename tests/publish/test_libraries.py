"""Several sources in one store: what is one edition, what is each library's own, and what a reader sees."""

import csv
import json
import random
from contextlib import closing

import pytest
from support import authority, record, run

import marc2la
from marc2la.identity.identify.clustering import editions
from marc2la.publish.search.question import Question
from marc2la.publish.search.results import total_of
from marc2la.publish.serve.pages.document_page import document_page
from marc2la.publish.serve.pages.search_page import search_page
from marc2la.publish.serve.search_address import SearchAddress
from marc2la.publish.serve.site import Site
from marc2la.publish.store import Store
from marc2la.publish.store.load import LoadOptions, load
from marc2la.publish.store.review import write_review

ISBN, OCLC = "020 __$a0-306-40615-2", "035 __$a(OCoLC)ocm0042"
TIDES = {
    "008": "008 900101s{year}____nyu___________000_0_eng_d",
    "100": "100 1_$aReed, Tom.",
    "245": "245 14$aThe tides :$ba history.",
    "260": "260 __$aNew York :$bMacmillan,$c{year}.",
    "300": "300 __$axii, 200 p. ;$c24 cm.",
}


def tides(number, *changes, year=1990, leader="nam"):
    """A change replaces the field with its tag, and a bare tag removes it."""
    fields = TIDES | {change[:3]: change for change in changes}
    return record(number, *(one.format(year=year) for one in fields.values() if one[3:]), leader=leader)


class Consortium:
    def __init__(self, folder):
        folder.mkdir()
        self.folder, self.path = folder, folder / "store"

    def night(self, source, *records, decisions=None):
        export, profile, table = (self.folder / name for name in ("export.mrk", "profile.yaml", "decided.csv"))
        export.write_text("".join(records))
        profile.write_text(f"source: {source}\ninstitution: {source.title()} Library\n" if source else "version: 1\n")
        table.write_text("\n".join(["kind,heading,decision,other", *(decisions or ())]))
        options = {"decisions": table} if decisions is not None else {}
        marc2la.convert(
            [export] if records else [], self.folder / "out", profile=profile, validate=False, jobs=1, **options
        )
        load(self.folder / "out", LoadOptions(store=self.path, no_graph=True, jobs=1, confirm=lambda _: True))
        return self

    def documents(self):
        with closing(Store(self.path).ledger()) as ledger:
            rows = ledger.execute("SELECT unpacked(json) FROM document WHERE json IS NOT NULL")
            return {one["id"]: one for (text,) in rows for one in [json.loads(text)]}

    def labels(self, class_):
        return sorted(one["_label"] for one in self.documents().values() if one["type"] == class_)

    def records(self):
        """By their numbers."""
        texts = (one for one in self.documents().values() if one["type"] == "LinguisticObject")
        return {
            name["content"]: one for one in texts for name in one["identified_by"] if "System-Assigned" in str(name)
        }

    def equivalents(self):
        records = self.records()
        numbers = {one["id"]: number for number, one in records.items()}
        return {
            (number, numbers[other["id"]]) for number, one in records.items() for other in one.get("equivalent", ())
        }

    def review(self):
        write_review(Store(self.path), self.folder / "review.csv")
        rows = csv.reader((self.folder / "review.csv").read_text("utf-8-sig").splitlines())
        return [row for row in rows if row[0] == "edition"]


@pytest.fixture
def libraries(tmp_path):
    return Consortium(tmp_path / "libraries")


def both_ways(*pairs):
    return {one for pair in pairs for one in (pair, pair[::-1])}


# What the first library's record has, what the second's has, and whether they are one edition.
PAIRS = {
    "alike": ([], [], True),
    "no subtitle": ([], ["245 10$aTides."], True),
    "extent alone": ([], ["260 __$aLondon :$bDent,$c{year}."], True),
    "publisher alone": ([], ["300 __$ap. cm.", "260 __$bThe Macmillan Co.,$c{year}"], True),
    "second": (["250 __$a2nd ed."], ["250 __$aSecond edition, revised"], True),
    "a number alone": ([OCLC], [OCLC, "260", "300", "100"], True),
    "neither": ([], ["260 __$bDent,$c{year}.", "300"], False),
    "extent": ([], ["300 __$a95 p."], False),
    "creator": ([], ["100 1_$aLang, Eva."], False),
    "edition": ([OCLC, "250 __$a2nd ed."], [OCLC, "250 __$a3rd ed."], False),
    "year": ([OCLC], [OCLC, "008", "260 __$bMacmillan,$c1850."], False),
    "language": ([OCLC], [OCLC, TIDES["008"].replace("eng", "fre")], False),
    "microform": ([OCLC], [OCLC, "008 900101s{year}____nyu_____b_____000_0_eng_d"], False),
    "online": ([], ["300 __$a1 online resource (xii, 200 p.)"], False),
    "part": ([OCLC, "245 10$aTides.$nPart 1"], [OCLC, "245 10$aTides.$nPart 2"], False),
    "part and whole": (["245 10$aTides."], ["245 10$aTides.$pEbb"], False),
    "one word": (["245 10$aA soil survey of Adams County"], ["245 10$aA soil survey of Brown County"], False),
    "reused number": ([OCLC], [OCLC, "245 10$aTax law."], False),
}


def test_what_is_one_edition(libraries):
    for side, source in enumerate(("a", "b")):
        records = (
            tides(f"{source} {name}", *(one.replace("0042", str(year)) for one in case[side]), year=year)
            for year, (name, case) in enumerate(PAIRS.items(), 1951)
        )
        libraries.night(source, *records)
    assert libraries.equivalents() == both_ways(
        *((f"a {name}", f"b {name}") for name, case in PAIRS.items() if case[2])
    )


def test_editions_follow_changes_and_decisions_beside_a_store_with_no_source(libraries):
    libraries.night("", tides("a1", ISBN), tides("a2", ISBN))
    before = libraries.documents()
    assert libraries.equivalents() == set()
    assert libraries.night("b", tides("b1")).equivalents() == both_ways(("a1", "b1"), ("a2", "b1"))
    assert before.keys() <= libraries.documents().keys()
    libraries.night("", tides("a2", leader="dam")).night("b", tides("b1", ISBN, year=1991))
    assert libraries.equivalents() == set()
    [(kind, heading, _, other, evidence, *rest)] = libraries.review()
    assert ({heading, other}, evidence) == ({"record a1", "b record b1"}, "one ISBN, but another year")
    assert {"a1", "b1 (b)", "The tides : a history"} < set(rest)
    assert libraries.night("b", decisions=[f"{kind},{heading},same,{other}"]).equivalents() == both_ways(("a1", "b1"))
    assert libraries.review() == []
    libraries.night("b", tides("b1", ISBN), decisions=[f"{kind},{heading},different,{other}"])
    assert (libraries.equivalents(), libraries.review()) == (set(), [])


def test_a_crowd_of_annual_reports_is_not_compared_in_pairs(libraries, monkeypatch):
    compared, compare = [], editions.compare
    monkeypatch.setattr(editions, "compare", lambda *pair: compared.append(pair) or compare(*pair))
    for source in "ab":
        bodies = [[f"110 2_$aBoard {n}."] for n in range(40)] + [[]] * 40
        libraries.night(
            source, *(tides(f"{source}{n}", "100", "245 10$aAnnual report.", *body) for n, body in enumerate(bodies))
        )
    assert libraries.equivalents() == both_ways(*((f"a{n}", f"b{n}") for n in range(40)))
    assert len(compared) == 40


def test_local_numbers_and_locations_are_each_sources_own(libraries):
    for source, name in (("a", "Reed, Tom"), ("b", "Lang, Eva")):
        local = record("7", f"100 1_$a{name},$d1900-", leader="nz ")
        fields = f"100 1_$a{name}$07", f"700 1_$aWriter, Ann$0(OSt){ord(source)}", "852 __$bmain", "035 __$a(OCoLC)5"
        host = record("1", f"245 00$aHost of {source}", *fields)
        parts = (record(f"{source}{n}", "245 00$aPart", f"773 0_$tHost$w{w}") for n, w in enumerate(("1", "(OCoLC)5")))
        libraries.night(source, local, host, *parts)
    libraries.night("c", record("c0", "245 00$aPart", "773 0_$tHost$w1"), authority("n1", "100 1_$aOther, Otto"))
    assert libraries.labels("Person") == ["Lang, Eva, 1900-", "Reed, Tom, 1900-", "Writer, Ann"]
    assert libraries.labels("Set") == ["A Library", "B Library", "C Library", "main", "main"]
    hosts = {number: [one["_label"] for one in part.get("part_of", ())] for number, part in libraries.records().items()}
    assert hosts == {"1": [], "c0": []} | {f"{source}{n}": [f"Host of {source}"] for source in "ab" for n in (0, 1)}


def test_the_site_shows_an_edition_once_with_each_librarys_copies(libraries):
    libraries.night("harbour", tides("a1", "852 __$bmain$hGC301"))
    libraries.night("hill", tides("b1", "852 __$bmain$h551.47", "856 40$uhttps://example.org/tides"))
    site = Site(Store(libraries.path))
    assert [total_of(site.index.searcher(), Question(text)) for text in ("tides", "GC301", "551.47")] == [1, 1, 1]
    results = search_page(site, SearchAddress(site.prefix).setting("q", "tides"))
    assert all(f">{name}<" in results for name in ("Hill Library", "Hill Library · main", "Harbour Library · main"))
    for one in libraries.records().values():
        page = document_page(site, site.path_of(one), one).partition("How to get it")[2]
        places = [page.index(text) for text in (">Harbour Library<", "GC301", ">Hill Library<", "551.47")]
        assert places == sorted(places) and "example.org/tides · Hill Library" in page
    libraries.night("hill", tides("b1", "852 __$bmain$h551.47", year=1991))
    assert [total_of(site.index.searcher(), Question(text)) for text in ("tides", "GC301", "551.47")] == [2, 1, 1]


CHANGES = [
    *(ISBN, OCLC, "250 __$a2nd ed.", "250 __$a3rd ed.", "300", "245 10$aTides.", "260 __$bDent,$c{year}"),
    *("100 1_$aReed, T.$07", "700 1_$aReed, Tom$0(DLC)n1", "700 12$aReed, Tom.$tEbb$0(DLC)n1", "852 __$bmain"),
    *("650 _0$aArt$zHistory", "650 _0$aArt$xHistory", "776 08$tTides$w(OCoLC)42", "774 0_$tPart$w1"),
    *("774 0_$aLang, Eva$tTax law$z0306406152", "830 _0$aPapers$x2222-2227", "830 _0$aPapers$x3333-3335"),
]


@pytest.mark.parametrize("seed", range(2))
def test_any_order_of_nights_ends_the_same(tmp_path, seed):
    chance = random.Random(seed)

    def version(number):
        leader = chance.choice(["nam"] * 5 + ["dam"])
        return tides(number, *chance.sample(CHANGES, 4), year=chance.choice([1990] * 4 + [1991]), leader=leader)

    sources = ("", "b", "c")
    nights = [(source, {n: version(n) for n in chance.sample("1234", 3)}) for source in sources * 2]
    chance.shuffle(nights)
    nightly, fresh, last = Consortium(tmp_path / "nightly"), Consortium(tmp_path / "fresh"), {}
    for source, records in nights:
        nightly.night(source, *records.values())
        last[source] = last.get(source, {}) | records
    for source in reversed(last):
        fresh.night(source, *last[source].values())
    assert nightly.documents() == fresh.documents() and nightly.review() == fresh.review()
    assert any("equivalent" in one for one in fresh.documents().values() if one["type"] == "LinguisticObject")
    counts = [total_of(Site(Store(one.path)).index.searcher(), Question()) for one in (nightly, fresh)]
    assert counts[0] == counts[1]


def test_the_commands(libraries, write):
    run("init", write("export.mrk", tides(1)), "--out", libraries.folder / "own", "--source", "2024")
    assert 'source: "2024"' in (libraries.folder / "own" / "profile.yaml").read_text()
    libraries.night("a", tides(1, ISBN)).night("b", tides(1, ISBN, year=1991))
    assert "1 doubtful pair" in run("review", libraries.path, cwd=libraries.folder).stderr
    assert "exists already" in run("review", libraries.path, cwd=libraries.folder, status=2).stderr
