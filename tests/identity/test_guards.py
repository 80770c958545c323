"""What keeps namesakes apart, what decisions may not do, and what review.csv offers."""

import csv
import json

import pytest
from support import authority, book, record

LC = "http://id.loc.gov/authorities/names/"
MUSEUM = "https://museum.example.org/person/1"


@pytest.fixture
def made(convert, write):
    """Each record is a field or a list of them."""

    def made(*records, decisions=(), **options):
        if decisions:
            options["decisions"] = write("decided.csv", "\n".join(["kind,heading,decision,other", *decisions]))
        books = [book(n, *([one] if isinstance(one, str) else one)) for n, one in enumerate(records, 1)]
        return convert(*books, validate=False, jobs=1, **options)

    return made


def links(document):
    return sorted(one["id"] for one in document.get("equivalent", ()))


def review(out):
    return list(csv.DictReader((out.path / "review.csv").read_text("utf-8-sig").splitlines()))


def in_characters(name, characters, more=""):
    return [f"100 1_$6880-01$a{name}{more}", f"880 1_$6100-01$a{characters}"]


def test_characters_tell_undated_namesakes_apart(made):
    out = made(
        *(in_characters("Lu, Wen.", one) for one in ("陸文.", "陆文", "盧溫.")),
        in_characters("Lu, Wen.", "陸, 文", "$0(DLC)n1"),
        *(in_characters("Sawada, Hiroshi.", one) for one in ("沢田広", "澤田廣")),
        *(in_characters("Li, Bai,", one, "$d701-762") for one in ("李白", "李太白")),
        *(in_characters("Popov, Petr.", one) for one in ("Попов, Петр", "Попов, Пётр Ильич")),
    )
    assert out.labels("Person") == ["Li, Bai, 701-762", "Lu, Wen", "Lu, Wen", "Popov, Petr", "Sawada, Hiroshi"]


def test_an_issn_parts_series_and_changes_no_other_iri(made):
    out = made(
        *(f"830 _0$aPapers of the fens,$x{issn} ;$v1" for issn in ("2222-2227", "ISSN 22222227", "3333-3335")),
        "830 _0$aCoastal studies,$x1234-5679",
        "440 _0$aCoastal studies",
    )
    assert out.labels("LinguisticObject")[5:] == ["Coastal studies", "Papers of the fens", "Papers of the fens"]
    assert made("830 _0$aCoastal studies").one("LinguisticObject", "Coastal studies")["id"] in out.by_id


@pytest.mark.parametrize(
    ("entry", "is_found"),
    [("$aOrrel, Tom.$tTax law", False), ("$aMarrow, Ida.$tDrachen", True), ("$aOrrel, Tom.$tKites", True)],
)
def test_a_reused_isbn_finds_no_other_book(convert, entry, is_found):
    kites = record(1, "020 __$a1882900006", "100 1_$aMarrow, Ida.", "245 10$aKites of the north")
    out = convert(kites, book(2, f"776 08{entry}$z1882900006"), validate=False)
    assert ("attributed_by" in out.one("LinguisticObject", "Book 2")) == is_found


def test_one_concept_in_two_languages(made):
    terms = ("vesimyllyt", "fin", 1), ("vattenkvarnar", "swe", 1), ("kissat", "fin", 2), ("verotus", "fin", 2)
    out = made(*(f"650 _7$a{term}$2yso/{code}$0http://www.yso.fi/onto/yso/p{n}" for term, code, n in terms))
    assert [(one["_label"], len(links(one))) for one in out.all("Type")] == [
        ("kissat", 0),
        ("vattenkvarnar", 1),
        ("verotus", 0),
    ]


@pytest.mark.parametrize(
    "names",
    [
        ["$dca. 1801-1870$0(DLC)n1", "$d1950-$0(DLC)n1"],
        ["$dd. 1870$0(DLC)n1", "$db. 1950$0(DLC)n1"],
        ["$d1801-1870$0(DLC)n1", "$0(DLC)n1$0(viaf)7", "$d1950-$0(viaf)7"],
    ],
)
def test_numbers_do_not_make_two_lives_one(made, names):
    out = made(*(f"100 1_$aSmith, John,{name}" for name in names))
    assert len(out.all("Person")) == 2 and out.problems


def test_an_authors_number_in_another_record_is_not_his_works(made):
    out = made("100 1_$aReed, Tom$0(DLC)n1", *(f"700 12$aReed, Tom.$t{one}$0(DLC)n1" for one in ("Ebb", "Flood")))
    assert [links(out.one("LinguisticObject", title)) for title in ("Ebb", "Flood")] == [[], []]


def test_most_records_say_what_the_parts_of_a_heading_are(made):
    def parts(*codes):
        heading = made(*(f"650 _0$aArt${code}History" for code in codes)).one("Type", "Art -- History")
        return [part["type"] for part in heading["created_by"]["influenced_by"]]

    assert (parts(*"zxx"), parts(*"zx"), parts(*"zzx")) == (["Type", "Type"], ["Type", "Type"], ["Type", "Place"])


PEOPLE = ["100 1_$aReed, T.", "100 1_$aReed, Tom$0(DLC)n1", "100 1_$aReed, Ted$0(DLC)n2", "100 1_$aReed, Tommy"]


@pytest.mark.parametrize(
    ("rows", "people", "unused"),
    [
        (["T.|same|Tom", "T.|same|Ted", "Tommy|same|Tom"], ["T.", "Ted", "Tom"], [2, 3]),
        (["T.|same|Tommy", "Tommy|same|Tom", "T.|different|Tom"], ["T.", "Ted", "Tom", "Tommy"], [2, 3]),
        ([f"T.|same|{LC}n1", f"T.|same|{LC}n2"], ["T.", "Ted", "Tom", "Tommy"], [2, 3]),
        (["Ted|same|Tom", "T.|same|Tom", "T.|same|Ted"], ["Tom", "Tommy"], []),
    ],
)
def test_decisions_at_odds_are_not_applied(made, rows, people, unused):
    cells = ([one if one.startswith("http") else f'"Reed, {one}"' for one in row.split("|")] for row in rows)
    decisions = [f"person,{a},{row.split('|')[1]},{b}" for row, (a, _, b) in zip(rows, cells, strict=True)]
    out = made(*PEOPLE, decisions=decisions)
    assert out.labels("Person") == [f"Reed, {name}" for name in people]
    assert [problem["position"] for problem in out.problems if problem["cause"] == "decision"] == unused
    assert sum("not applied" in row["evidence"] for row in review(out)) == len(unused)


@pytest.mark.parametrize(
    ("born", "more", "decision", "expected"),
    [
        (1900, "", f"different,{MUSEUM}", [f"{LC}n1"]),
        (1900, f"$1{MUSEUM}", f"different,{MUSEUM}", [f"{LC}n1"]),
        (1700, "", f"same,{MUSEUM}", [f"{LC}n1", MUSEUM]),
        (1700, "", "same,http://www.wikidata.org/entity/Q5", [f"{LC}n1", "http://www.wikidata.org/entity/Q5"]),
        (1700, "", f"same,{LC}n2", [f"{LC}n2"]),
    ],
)
def test_a_decision_about_a_museum_leaves_the_name_authority(made, write, born, more, decision, expected):
    birth = {"type": "Birth", "timespan": {"type": "TimeSpan", "begin_of_the_begin": f"{born}-01-01T00:00:00Z"}}
    person = {"@context": "https://linked.art/ns/v1/linked-art.json", "id": MUSEUM, "type": "Person", "born": birth}
    files = [
        write("museum.jsonl", json.dumps(person | {"_label": "Ann Writer"})),
        write("names.mrk", authority("n1", "100 1_$aWriter, Ann,$d1900-1980")),
    ]
    row = f'person,"Writer, Ann, 1900-1980",{decision}'
    out = made(f"100 1_$aWriter, Ann,$d1900-1980{more}", decisions=[row], authorities=files)
    assert links(out.one("Person")) == expected


def test_review_offers_likely_pairs_with_a_record_for_each_side(made, write):
    out = made(
        *(f"260 __$b{name}" for name in ("C. Scribner's Sons", "Scribner")),
        *(f"710 2_$a{name}" for name in ("Fen Trust", "Fen Trust (Ely)", "Mill Trust (Ely)", "Mill Trust (Hull)")),
        "710 2_$aFen Trust.$bLibrary",
        *("600 10$aReed, Tom.$tEbb", "630 07$aEbb (Reed, Tom)$2fast"),
        *("651 _0$aTarn River (N.Y. and N.J.)", "651 _7$aUnited States$zTarn River$2fast"),
        *(f"100 1_$a{name}" for name in ("Lang, E.$q(Eva)", "Lang, Emil", "Lang, Eva", "Writer, Ann")),
        authorities=write("names.mrk", authority("n1", "100 1_$aWriter, Ann,$d1900-1980")),
    )
    rows = {frozenset((row["heading"], row["other"])): row for row in review(out)}
    assert sorted(map(sorted, rows)) == [
        ["C. Scribner's Sons", "Scribner"],
        ["Ebb (Reed, Tom)", "Reed, Tom -- Ebb"],
        ["Fen Trust", "Fen Trust (Ely)"],
        ["Lang, E. (Eva)", "Lang, Eva"],
        ["Tarn River (N.Y. and N.J.)", "Tarn River (U.S.)"],
        ["Writer, Ann", f"{LC}n1"],
    ]
    evidence = [list(row.values())[6:] for row in rows.values()]
    assert ["", "2", "Book 2", "1", "Book 1"] in evidence and [
        "Writer, Ann, 1900-1980",
        "15",
        "Book 15",
        "",
        "",
    ] in evidence
