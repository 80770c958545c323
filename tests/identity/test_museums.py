"""A museum's Linked Art as authorities."""

import json

import pytest
from authority_files import NAMES, PROFILE, authority, matched, read
from support import book

from marc2la import Marc2LaError
from marc2la.identity.authorities.building import build_index

MUSEUM, ULAN, VIAF = "https://museum.example/", "http://vocab.getty.edu/ulan/", "http://viaf.org/viaf/"


def document(number, name, born=None, died=None, same=(), class_="Person", at=MUSEUM):
    def year(year):
        span = {"begin_of_the_begin": f"{year}-01-01T00:00:00Z", "end_of_the_end": f"{year + 1}-01-01T00:00:00Z"}
        return {"timespan": span}

    life = {key: year(value) for key, value in (("born", born), ("died", died)) if value}
    return {
        "@context": "https://linked.art/ns/v1/linked-art.json",
        "id": f"{at}{number}",
        "type": class_,
        "identified_by": [{"type": "Name", "content": name}],
        "equivalent": [{"id": iri, "type": class_} for iri in same],
    } | life


def lines(documents):
    return "".join(json.dumps(one) + "\n" for one in documents)


ANN = document(1, "Ann de Vries", 1900, 1980, [ULAN + "500000001", VIAF + "Q1"])
VASE = document(2, "Vase", class_="HumanMadeObject")
DOCUMENTS = [
    ANN,
    document(3, "Tom Reed", 1950),
    document(4, "Tom Reed", 1850, 1920),
    document(5, "Joan Twin", 1900),
    document(6, "Joan Twin", 1900),
    document(7, "Sir Hugh Brush", 1720, 1790),
    document(8, "Tide Press", class_="Group", same=[NAMES + "n90000008"]),
    document(9, "etchings", class_="Type", same=["http://vocab.getty.edu/aat/300000009"]),
    {"id": MUSEUM + "10", "type": "Person", "_label": "Eli C. Stone, American, 1811–1881"},
    {"id": MUSEUM + "11", "type": "Person", "label": "Old Hand", "exact_match": [ULAN + "500000011"]},
]


@pytest.mark.parametrize(
    ("kind", "heading", "numbers", "linked", "candidates"),
    [
        ("person", "Vries, Ann de, 1900-1980", [], "1", ""),
        ("person", "De Vries, Ann, 1900-", [], "1", ""),
        ("person", "Vries, A. de (Ann de), 1900-1980", [], "1", ""),
        ("person", "Vries, Ann de, Dame, 1900-1980", [], "1", ""),
        ("person", "Brush, Hugh, Sir, 1720-1790", [], "7", ""),
        ("person", "Stone, Eli C., 1811-1881", [], "10", ""),
        ("person", "Reed, Tom, 1950-2020", [], "3", ""),
        ("person", "Vries, Ann de", [], "", "1"),
        ("person", "Vries, Ann de, -1980", [], "", "1"),
        ("person", "Vries, Ann de, 1900-1981", [], "", "1"),
        ("person", "Vries, Ann de, 1900-1950", [], "", ""),
        ("person", "Vries, Ann de, 1900-1980", [ULAN + "500000002"], "", "1"),
        ("person", "Reed, Tom", [], "", "3 4"),
        ("person", "Reed, Tom, 1950 May 3-", [], "", "3"),
        ("person", "Twin, Joan, 1900-", [], "", "5 6"),
        ("person", "Twin, Joan, 1900-", [MUSEUM + "6"], "6", ""),
        ("person", "Hand, O.", [ULAN + "500000011"], "11", ""),
        ("person", "Smith, Ann", [ULAN + "500000001"], "", "1"),
        ("group", "Tide Press (Whitby)", [NAMES + "n90000008"], "8", ""),
        ("group", "Tide Press", [], "", "8"),
        ("group", "Tom Reed", [], "", ""),
        ("concept", "Etchings (prints)", ["http://vocab.getty.edu/aat/300000009"], "9", ""),
    ],
)
def test_what_links_and_what_is_only_a_candidate(write, kind, heading, numbers, linked, candidates):
    found = matched(read(write("museum.jsonl", lines(DOCUMENTS)))[0], kind, heading, numbers=numbers)
    assert [one.key.removeprefix(MUSEUM) for one in found.authorities] == linked.split()
    assert [one.key.removeprefix(MUSEUM) for one, _ in found.candidates] == candidates.split()


@pytest.mark.parametrize(
    "text",
    [
        lines([ANN, VASE, VASE]),
        json.dumps([ANN, VASE, VASE]),
        json.dumps([ANN, VASE, VASE], indent=2),
        json.dumps([ANN, VASE, VASE], indent=0),
        json.dumps({"@graph": [ANN, VASE, VASE]}, indent=1),
        "[\n" + ",\n".join(map(json.dumps, [ANN, VASE, VASE])) + "\n]",
        None,
    ],
    ids=["lines", "list", "indented", "unindented", "graph", "list of lines", "folder"],
)
def test_every_layout_gives_the_people_and_counts_the_objects(write, text):
    files = [write(f"museum/{at}.json", json.dumps(one, indent=2)) for at, one in enumerate([ANN, VASE, VASE])]
    (ann,), (malformed, objects) = read(write("museum.json", text) if text else files[0].parent)
    assert (ann.identifiers, ann.born, ann.died) == ((MUSEUM + "1", ULAN + "500000001"), "1900", "1980")
    assert VIAF + "Q1" in malformed.reason
    assert (objects.cause, objects.reason.endswith(": 2 HumanMadeObject")) == ("not-an-authority", True)


def test_a_damaged_document_costs_only_itself(write):
    odd = [ANN | {"id": 5}, ANN | {"born": "1900"}, {"id": "x"}]
    text = '{"type": "Person", "_label": "Cut\n' + "[" * 500 + "{}" + "]" * 500 + "x\n" + lines([*odd, DOCUMENTS[1]])
    found, problems = read(write("museum.jsonl", text))
    assert [one.key for one in found] == [MUSEUM + "3"]
    assert {problem.origin.position for problem in problems} == {1, 2, 3, 4, 5}


def test_objects_alone_make_no_index(write, tmp_path):
    with pytest.raises(Marc2LaError, match="holds no authorities"):
        build_index([str(write("objects.jsonl", lines([VASE])))], tmp_path / "index", PROFILE, print)


def people(output):
    found = [one for one in output.documents if one["type"] == "Person"]
    return {one["_label"]: sorted(link["id"] for link in one.get("equivalent", ())) for one in found}


def test_a_person_gains_each_museums_address_and_keeps_the_librarys_name(convert, write, tmp_path):
    other = document(1, "Ann Vries", same=[NAMES + "n90000001"], at="https://gallery.example/")
    files = [
        write("names.mrk", authority("n90000001", "100 1_$aVries, Ann de,$d1900-1980")),
        write("museum.jsonl", lines([*DOCUMENTS, other])),
        write("objects.jsonl", lines([VASE])),
    ]
    build_index(list(map(str, files)), tmp_path / "index", PROFILE, print)
    bib = book("1", "100 1_$aVries, Ann de,$d1900-1980.", "700 1_$aReed, Tom.", "700 1_$aBrush, Hugh,$cSir,$d1720-")
    output = convert(bib, authorities=[tmp_path / "index"])
    assert people(output) == {
        "Vries, Ann de, 1900-1980": [NAMES + "n90000001", ULAN + "500000001", other["id"], MUSEUM + "1"],
        "Reed, Tom": [],
        "Brush, Hugh, Sir, 1720-": [MUSEUM + "7"],
    }
    assert "Sir Hugh" not in str(output.documents) and "1790" not in str(output.documents)
    assert MUSEUM + "3" in (output.path / "review.csv").read_text("utf-8")
    assert output.by_id == convert(bib, authorities=files).by_id


def test_a_museums_wrong_address_joins_no_two_people(convert, write):
    museum = [
        document(1, "Ann Vries", 1900, same=[VIAF + "7"]),
        document(2, "Tom Reed", 1950, same=[VIAF + "7", NAMES + "n90000003"]),
    ]
    files = [write("museum.jsonl", lines(museum)), write("names.mrk", authority("n90000003", "100 1_$aStone, Eli"))]
    bib = book("1", "100 1_$aVries, Ann,$d1900-", "700 1_$aReed, Tom,$d1950-", "700 1_$aStone, Eli.")
    assert people(convert(bib, authorities=files)) == {
        "Vries, Ann, 1900-": [MUSEUM + "1"],
        "Reed, Tom, 1950-": [MUSEUM + "2"],
        "Stone, Eli": [NAMES + "n90000003"],
    }


@pytest.mark.parametrize(
    ("begin", "end", "year"),
    [("1899-12-31T23:00:00Z", "1900-12-31T22:59:59Z", "1900"), ("1900-01-01 00:00:00", None, "1900"),
     ("1895-01-01T00:00:00Z", "1905-12-31T23:59:59Z", "")],
)  # fmt: skip
def test_a_year_of_birth_counts_only_if_it_is_one_year(write, begin, end, year):
    person = ANN | {"born": {"timespan": {"begin_of_the_begin": begin, "end_of_the_end": end}}}
    assert read(write("museum.json", json.dumps(person)))[0][0].born == year
