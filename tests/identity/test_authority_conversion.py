"""From authority files to a linked catalogue."""

import json

from authority_files import NAMES, PROFILE, WIKIDATA, authority
from support import book

from marc2la.identity.authorities.building import build_index


def links(output, class_):
    found = [document for document in output.documents if document["type"] == class_]
    return sorted((one["_label"], sorted(link["id"] for link in one.get("equivalent", ()))) for one in found)


def test_an_index_links_as_its_files_do(convert, write, tmp_path):
    def claim(value):
        return [{"mainsnak": {"datavalue": {"value": value}}}]

    claims = {"P244": claim("n90000002"), "P625": claim({"longitude": -73.5, "latitude": 42})}
    names = authority("n90000001", "100 1_$aWriter, Ann,$d1900-1980") + authority("n90000002", "151 __$aDunmere (N.Y.)")
    files = [write("names.mrk", names), write("wikidata.json", json.dumps({"id": "Q2", "claims": claims}))]
    build_index(list(map(str, files)), tmp_path / "index", PROFILE, print)
    bib = book("1", "100 1_$aWriter, Ann,$d1900-", "650 _0$aTides$zNew York (State)$zDunmere.")
    output = convert(bib, authorities=[tmp_path / "index"])
    assert output.by_id == convert(bib, authorities=files).by_id
    assert links(output, "Person") == [("Writer, Ann, 1900-1980", [NAMES + "n90000001"])]
    assert ("Dunmere (N.Y.)", [NAMES + "n90000002", WIKIDATA + "Q2"]) in links(output, "Place")
    assert [one["defined_by"] for one in output.documents if "defined_by" in one] == ["POINT(-73.5 42)"]


def test_a_topic_and_a_genre_of_fast_stay_apart(convert, write):
    fast = authority("fst1", "150 __$aMaps", source="OCoLC") + authority("fst2", "155 __$aMaps", source="OCoLC")
    bibs = book("1", "650 _7$aMaps.$2fast") + book("2", "655 _7$aMaps.$2fast")
    found = links(convert(bibs, authorities=[write("fast.mrk", fast)]), "Type")
    assert found == [("Maps", ["http://id.worldcat.org/fast/1"]), ("Maps", ["http://id.worldcat.org/fast/2"])]


def test_an_undifferentiated_number_is_no_equivalent(convert, write):
    several = write("names.mrk", authority("n90000001", "100 1_$aReed, Tom", name="b"))
    output = convert(book("1", "100 1_$aReed, Tom.$0(DLC)n90000001"), authorities=[several])
    assert links(output, "Person") == [("Reed, Tom", [])]


def test_an_accepted_candidate_becomes_a_link(convert, write):
    bib = book("1", "100 1_$aWriter, Ann.", "700 1_$aReed, Tom.")
    names = [write("names.mrk", authority("n90000001", "100 1_$aWriter, Ann,$d1900-1980"))]
    review = (convert(bib, authorities=names).path / "review.csv").read_text("utf-8-sig")
    from_a_service = f'person,"Reed, Tom",same,{WIKIDATA}Q7,,1\n'
    decisions = write("decisions.csv", review.replace('Ann",,', 'Ann",same,') + from_a_service)
    assert links(convert(bib, authorities=names, decisions=decisions), "Person") == [
        ("Reed, Tom", [WIKIDATA + "Q7"]),
        ("Writer, Ann, 1900-1980", [NAMES + "n90000001"]),
    ]


def test_a_reference_that_is_not_displayed_matches_and_is_not_published(convert, write, tmp_path):
    references = "400 1_$wnnea$aUsed, Ann", "400 1_$wnnna$aHidden, Ann", "400 1_$wnnen$aShown, Ann"
    names = authority("n90000001", "100 1_$aWriter, Ann", *references)
    topics = authority("sh90000002", "150 __$aTides", "550 __$wgnna$aHidden seas", "550 __$wg$aSeas")
    build_index([str(write("names.mrk", names + topics))], tmp_path / "index", PROFILE, print)
    output = convert(book("1", "100 1_$aUsed, Ann.", "650 _0$aTides."), authorities=[tmp_path / "index"])
    assert links(output, "Person") == [("Writer, Ann", [NAMES + "n90000001"])]
    assert "Seas" in output.labels("Type")
    assert "Shown, Ann" in str(output.documents) and "Hidden" not in str(output.documents)
