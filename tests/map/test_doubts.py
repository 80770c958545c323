"""Where a record leaves room for doubt, its words are published and nothing is claimed."""

import httpx
import pytest
from one_bib import mapped
from support import book, contents, convert_files, labels, nodes_of, run, serving

from marc2la.basics.mention import Mentioned


def content(*fields, **options):
    return mapped(book(1, *fields, **options)).documents[0]


def named(class_, *fields):
    found = map(Mentioned.from_json, mapped(book(1, *fields)).fragments)
    return sorted({one.fragment["_label"] for one in found if one.mention.class_ == class_})


@pytest.mark.parametrize(
    ("leader", "fields", "words"),
    [
        ("nam", ["650 _0$aLegends$zUkraine."], "Legends -- Ukraine"),
        ("nam", ["650 _0$aScottish poetry$xWomen authors."], "Scottish poetry -- Women authors"),
        ("nam", ["650 _6$aPoésie française."], "Poésie française"),
        ("nam", ["650 _7$aFICTION / Sea Stories.$2bisacsh"], "FICTION / Sea Stories"),
        ("ngm", ["650 _0$aFeature films$zChina."], "Feature films -- China"),
        ("nam", ["653 __$akelp$atextbook"], "kelp; textbook"),
        ("nam", ["650 _0$aHorror films."], None),
        ("nam", ["650 _0$aTides in literature."], None),
        ("nam", ["650 _0$aPoetry therapy."], None),
        ("nam", ["650 _0$aRomans$zEngland."], None),
        ("nam", ["650 _7$aLegends.$2fast", "650 _0$aLegends$xHistory and criticism."], None),
        ("nam", ["650 _7$aLegends.$2fast", "655 _7$aLiterary criticism.$2lcgft"], None),
        ("nam", ["653 _0$akelp"], None),
    ],
)
def test_what_may_be_a_form_is_no_subject(leader, fields, words):
    text = content(*fields, leader=leader)
    assert contents(text, key="referred_to_by") == ([words] if words else [])
    assert ("about" in text) == (words is None)


@pytest.mark.parametrize(("credit", "is_maker"), [("508 __$aDrawings, Tom Reed.", True), ("500 __$aA note.", False)])
def test_a_subject_with_no_role_made_nothing_unless_credited(credit, is_maker):
    text = content(credit, "600 10$aReed, Tom.", "700 1_$aReed, Tom.")
    assert ("created_by" in text, "attributed_by" in text) == (is_maker, not is_maker)


@pytest.mark.parametrize(
    ("fields", "groups"),
    [
        (["260 __$bIohn Reed,$c1610.", "700 1_$aReed, John."], []),
        (["260 __$bIohn Reed,$c1710.", "700 1_$aReed, John,$d1550-1620."], ["Iohn Reed"]),
        (["260 __$bMarsh & Reed,$c1610.", "700 1_$aReed, John."], ["Marsh & Reed"]),
        (["710 2_$aNord-Dunmere.$bMinisterium."], ["Nord-Dunmere. Ministerium"]),
        (["710 2_$aNATO.$bPress Office."], ["NATO", "NATO. Press Office"]),
    ],
)
def test_what_may_be_a_person_or_a_place_is_no_group(fields, groups):
    assert named("Group", *fields) == groups


def test_a_place_after_its_publisher_is_of_the_same_activity():
    (activity,) = content("260 __$bAire Press$c1983$aLeeds")["used_for"]
    assert (labels(activity["took_place_at"]), labels(activity["carried_out_by"])) == (["Leeds"], ["Aire Press"])


def test_a_thesis_with_only_a_date_is_not_published():
    text = content("260 __$c1983.", "502 __$aThesis (Ph. D.)")
    assert ("used_for" in text, contents(text["created_by"]["timespan"])) == (False, ["1983"])


def test_a_doi_and_a_thumbnail_are_published_once():
    documents = mapped(book(1, "024 7_$a10.5555/1$2doi", "856 42$3Cover$uhttps://example.org/1.jpg")).documents
    assert contents(documents[0]).count("10.5555/1") == 1
    assert [one.get("id") for text in documents for one in nodes_of(text, "DigitalObject")].count(
        "https://example.org/1.jpg"
    ) == 1


def test_an_entity_that_a_correction_removes_is_gone(tmp_path):
    """The first conversion lacks the cue, as an earlier version did."""
    (tmp_path / "in.mrk").write_text(book(1, "650 _0$aLegends."))
    (tmp_path / "cues.csv").write_text("words,cue\nlegends,\n")
    (tmp_path / "before.yaml").write_text("tables: {cues: cues.csv}")
    before = convert_files(tmp_path / "in.mrk", tmp_path / "before", profile=tmp_path / "before.yaml", jobs=1)
    (subject,) = before.all("LinguisticObject")[0]["about"]
    convert_files(tmp_path / "in.mrk", tmp_path / "after", jobs=1)
    for out in ("before", "after"):
        run("load", tmp_path / out, "--store", tmp_path / "store")
    with serving(tmp_path / "store") as address:
        assert httpx.get(address.rstrip("/") + httpx.URL(subject["id"]).path).status_code == 410
