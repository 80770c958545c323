"""A rule claims only what the record plainly supports: names, numbers, imprints, dates and kinds."""

import pytest
from one_bib import mapped
from support import book, contents, labels, run

from marc2la import Marc2LaError
from marc2la.basics.mention import Mention, Mentioned
from marc2la.basics.profile import Profile
from marc2la.identity.identify import text_iri
from marc2la.map import Mapper
from marc2la.map.rules.imprint_names import reader_of

PROFILE = Profile()
LCSH = "http://id.loc.gov/authorities/subjects/sh85000001"
NAF = "http://id.loc.gov/authorities/names/n85000001"


def content(*fields, **options):
    return mapped(book(1, *fields, **options)).documents[0]


def mentions(*fields, **options):
    return [Mentioned.from_json(json) for json in mapped(book(1, *fields, **options)).fragments]


def named(class_, *fields):
    return sorted({one.fragment["_label"] for one in mentions(*fields) if one.mention.class_ == class_})


def makers(document):
    return [part["carried_out_by"][0]["_label"] for part in document.get("created_by", {}).get("part", ())]


def years(activity):
    return contents(activity["timespan"]) if "timespan" in activity else []


def iri(class_, text):
    return text_iri(PROFILE.base, Mention(class_, "heading", (text,)))


@pytest.mark.parametrize(
    ("fields", "owner"),
    [
        ([f"650 _0$aTides$vMaps.$0{LCSH}"], None),
        ([f"650 _0$aTides$xHistory.$0{LCSH}"], None),
        ([f"650 _0$aTides$xExhibitions.$0{LCSH}"], None),
        ([f"650 _0$aTides$xTables.$0{LCSH}"], "Tides -- Tables"),
        (["650 _7$aTides$zDunmere.$2fast$0(OCoLC)fst01234567"], "Tides -- Dunmere"),
        (["655 _7$aAufsatzsammlung$y1999$0(DE-588)4143413-4$2gnd-content"], "Aufsatzsammlung"),
        (["100 1_$aNovák, Jan$7jk01000001"], "Novák, Jan"),
        (["700 1_$aNovák, Jan$7(dpeaa)DE-101"], None),
        (["600 14$aMarsh, Ada.$tEbb.$0(FIN11)000000001"], None),
        (["600 14$aMarsh, Ada.$tEbb.$0https://isni.org/isni/0000000000000001"], "Marsh, Ada"),
        ([f"100 1_$aMarsh, Ada.$0{NAF}", f"600 10$aMarsh, Ada.$tEbb.$0{NAF}"], "Marsh, Ada"),
        ([f"600 10$aMarsh, Ada.$tEbb.$0{NAF}"], "Ebb"),
    ],
)
def test_whose_a_number_is(fields, owner):
    numbered = {one.fragment["_label"] for one in mentions(*fields) if one.clues.get("numbers")}
    assert numbered == {owner} - {None}


@pytest.mark.parametrize("is_whole", [True, False])
def test_init_finds_out_whether_numbers_are_for_whole_strings(tmp_path, is_whole):
    fields = [f"650 _0$aTides$y{1900 + at}.$0(DLC)sh{85000001 + at * is_whole}" for at in range(12)]
    (export := tmp_path / "export.mrk").write_text(book(1, *fields), "utf-8")
    run("init", export, "--out", tmp_path)
    done = mapped(book(1, fields[0]), profile=str(tmp_path / "profile.yaml"))
    assert any(LCSH.encode() in json for json in done.fragments) == is_whole


@pytest.mark.parametrize(
    ("field", "made", "relationship", "former"),
    [
        ("100 1_$aReed, Tom$jVerified", True, None, "Reed, Tom Verified"),
        ("100 1_$aReed, Tom. [from old catalog]", True, None, "Reed, Tom. [from old catalog]"),
        ("100 1_$aReed, Tom$jMisattributed$4cmp", False, "Misattributed", "Reed, Tom Misattributed"),
        ("100 1_$aReed, Tom,$jFollower of.", False, "Follower of", None),
        ("700 1_$aReed, Tom,$etr. [and] ed.", True, None, None),
        ("700 1_$aReed, Tom$BGND-1", True, None, None),
        ("700 1_$AReed, Tom", True, None, None),
        ("720 __$aReed, Tom$4aut", True, None, None),
    ],
)
def test_a_name_is_only_the_name(field, made, relationship, former):
    done = mapped(book(1, field, "240 10$aEbb."))
    text = done.documents[0]
    assert makers(text) == ["Reed, Tom"] * made and named("Person", field) == ["Reed, Tom"]
    assert labels(text.get("attributed_by", ())) == [relationship] * bool(relationship)
    assert made or not any(b"created_by" in json for json in done.fragments)
    people = {old: new for old, new in done.moved.items() if "/person/" in old}
    assert people == ({iri("Person", former): iri("Person", "Reed, Tom")} if former else {})


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        (["700 0_$bMAIN$c1"], []),
        (["710 2_$aTideLink (Online service)"], []),
        (["720 __$aHarbour Players$4prf"], []),
        (["100 1_$aReed, Tom.", "700 1_$aReed, Tom."], ["Reed, Tom"]),
        (["700 1_$aReed, Tom.", "700 1_$aReed, Tom,$eeditor."], ["Reed, Tom"]),
        (["260 __$aLeeds :$bAire Video", "710 2_$aAire Video (Firm)"], []),
        (["260 __$aLeeds :$bHarbour Trust", "710 2_$aHarbour Trust."], ["Harbour Trust"]),
    ],
)
def test_who_made_it(fields, expected):
    assert makers(content(*fields)) == expected


@pytest.mark.parametrize(
    ("field", "class_"),
    [
        ("611 27$aTide War (1801-1803)$2fast", "Event"),
        ("611 27$aConference on the Tide War$2fast", "Group"),
        ("611 20$aTide Days$d(1990)", "Group"),
    ],
)
def test_a_war_is_no_meeting(field, class_):
    done = mapped(book(1, field))
    (subject,) = done.documents[0]["about"]
    assert subject["type"] == class_ and (iri("Group", subject["_label"]) in done.moved) == (class_ == "Event")


@pytest.mark.parametrize(
    ("code", "text", "names"),
    [
        ("b", "sold only by the author", []),
        ("b", "Prepared for the Weir Institute by Cairn Films", []),
        ("b", "Satz: Aire Werkstatt", []),
        ("b", "Aire Books [forhandler]", []),
        ("b", "Druck: Aire Werkstatt", ["Aire Werkstatt"]),
        ("b", "Aire Press on behalf of the Harbour Trust", ["Aire Press", "Harbour Trust"]),
        ("b", "de Vries en Zonen", ["de Vries en Zonen"]),
        ("b", "A.B.C./Distributed Book Publishers", ["A.B.C./Distributed Book Publishers"]),
        ("b", "Published by Aire University for the Harbour Trust", ["Aire University", "Harbour Trust"]),
        ("b", "Society for the Study of Tides", ["Society for the Study of Tides"]),
        ("b", "Ebb Editions, an imprint of the Harbour Trust", ["Ebb Editions"]),
        ("b", "A.H. 822 (1419)", []),
        ("b", "Tide Society and the Leeds School of Music", ["Tide Society", "Leeds School of Music"]),
        ("b", "Council on the Arts and the Humanities", ["Council on the Arts and the Humanities"]),
        ("a", "[France or Flanders", []),
        ("a", "A Cologne [that is, Leiden]", ["Leiden"]),
        ("a", "pain. Virossa", []),
        ("a", "Leeds, The Aire Company", ["Leeds"]),
        ("a", "Denver, CO", ["Denver, CO"]),
        ("a", "Leeds etc.", ["Leeds"]),
    ],
)
def test_a_phrase_is_no_name(code, text, names):
    assert [party.name for party in reader_of(PROFILE).parties(code, text) if party.name] == names


@pytest.mark.parametrize(
    ("fields", "groups"),
    [
        (["260 __$aDenver :$bU.S. Govt. Print. Off."], ["United States. Government Printing Office"]),
        (["260 __$aWashington, D.C. :$bG.P.O."], ["United States. Government Printing Office"]),
        (["260 __$aWellington, N.Z. :$bGovt. Print. Off."], ["Govt. Print. Off. (Wellington, N.Z.)"]),
        (
            [
                "260 __$bOffice of Weirs, U.S. Dept. of Tides",
                "110 1_$aUnited States.$bDepartment of Tides.$bOffice of Weirs.",
            ],
            None,
        ),
        (["260 __$bTide Society", "710 2_$aTide Society (Leeds, England)"], None),
        (["260 __$bTide Society Press", "710 2_$aTide Society."], ["Tide Society", "Tide Society Press"]),
    ],
)
def test_a_publisher_is_its_heading(fields, groups):
    assert named("Group", *fields) == (groups or named("Group", fields[1]))
    written = fields[0].partition("$b")[2]
    assert (written,) in [one.mention.parts for one in mentions(*fields)]  # which its former IRI is made from


def test_008_goes_to_the_imprint_that_has_its_year():
    imprints = "264 _1$a[Paris] :$bFilms du Gué,$c1961.", "264 _2$aDunmere :$bAire Video,$c2015."
    published, distributed = content("008 260101s2015____nyu", *imprints)["used_for"]
    assert (years(published), labels(published["took_place_at"])) == (["1961"], ["Paris"])
    assert (years(distributed), labels(distributed["took_place_at"])) == (["2015"], ["Dunmere", "New York (State)"])


@pytest.mark.parametrize(
    ("coded", "stated", "year"),
    [
        ("s1990", "1985.", "1985"),
        ("s1990", "c1989.", "1990"),
        ("s1990", "1410.", "1990"),
        ("s1990", "[after 1990]", "after 1990"),
    ],
)
def test_008_does_not_overrule_the_imprint(coded, stated, year):
    assert years(content(f"008 260101{coded}", f"260 __$aLeeds,$c{stated}")["used_for"][0]) == [year]


def test_an_archive_was_made_over_its_dates():
    papers = mapped("=LDR  00000npc a2200000 a 4500\n=001  1\n=245  00$aPapers,$f1901-1950.\n\n").documents[0]
    assert years(papers["created_by"]) == ["1901-1950"] and "used_for" not in papers


def test_a_manuscript_was_not_made_where_it_is_kept():
    assert named("Place", "008 260101s1600____pau", "260 __$a[Italy]") != ["Italy"]
    kept = mentions("008 260101s1600____pau", "260 __$a[Italy]", leader="ntm")
    assert [one.fragment["_label"] for one in kept if one.mention.class_ == "Place"] == ["Italy"]


@pytest.mark.parametrize("rest", ["enka_b_001_0_fre_d", "xx_000_0afre", "fr_104_vlfre_d"])
def test_an_008_that_has_lost_its_blanks(rest):
    done = mapped(book(1, f"008 260101s1990_{rest}"))
    assert labels(done.documents[0]["language"]) == ["French"]
    assert "collapsed-008" in [problem.cause for problem in done.problems]


@pytest.mark.parametrize(
    ("leader", "fields", "class_", "absent"),
    [
        ("ntd", ["300 __$a1 letter"], "LinguisticObject", "Collection"),
        ("npd", ["300 __$a1 letter"], "LinguisticObject", "Collection"),
        ("ndd", ["300 __$a5 scores"], "LinguisticObject", "Collection"),
        ("ntd", ["300 __$a3 folders"], "Set", "Books"),
        ("nmm", ["006 a", "336 __$acomputer dataset"], "LinguisticObject", "Books"),
        ("nmm", ["533 __$aElectronic reproduction."], "LinguisticObject", "Software"),
        ("nmm", ["502 __$aThesis."], "LinguisticObject", "Software"),
        ("nem", ["007 ru"], "LinguisticObject", "Datasets"),
        ("nem", ["650 _0$aWorld maps."], "LinguisticObject", "about"),
        ("ngm", ["650 _0$aEthnographic films."], "LinguisticObject", "about"),
        ("njm", ["650 _0$aString quartets.", "650 _6$aQuatuors à cordes."], "LinguisticObject", "about"),
        ("ntm", ["008 260101s1400____pau"], "LinguisticObject", "Pennsylvania"),
        ("nam", ["650 _0$aSea poetry."], "LinguisticObject", "about"),
        ("nam", ["008 260101s1900____enk", "260 __$aNew York,$bAire;$aLondon,$bOuse"], "LinguisticObject", "'England'"),
        ("ngm", ["041 1_$ager$beng"], "LinguisticObject", "summary"),
        ("nam", ["856 40$uhttps://example.org/1"], "LinguisticObject", "In the Library"),
        ("nam", ["050 _4$aQA76 ebook", "082 04$a551.46 eb"], "LinguisticObject", " eb"),
    ],
)
def test_what_a_thing_is_not(leader, fields, class_, absent):
    documents = mapped(book(1, *fields, leader=leader)).documents
    assert documents[0]["type"] == class_ and absent not in str(documents)


@pytest.mark.parametrize("title", ["$aWorks.$pSelections", "$aTeokset", "$aRunot.$kValikoima", "$aPoems. Selections"])
def test_a_collective_title_joins_nothing(title):
    (work,) = (one for one in mentions("100 1_$aReed, Tom.", f"240 10{title}") if one.mention.kind == "work")
    assert work.clues["is_unmatched"]


def test_a_library_adds_its_own_cues_and_is_told_of_a_wrong_one(tmp_path):
    for name, cue in (("right", "platform"), ("wrong", "platfrom")):
        (tmp_path / f"{name}.csv").write_text(f"words,cue\nTideLink,{cue}\n")
        (tmp_path / f"{name}.yaml").write_text(f"extends: default\ntables: {{cues: {name}.csv}}\n")
    assert makers(mapped(book(1, "710 2_$aTideLink."), profile=str(tmp_path / "right.yaml")).documents[0]) == []
    with pytest.raises(Marc2LaError, match=r"'platfrom'.*platform"):
        Mapper(Profile(str(tmp_path / "wrong.yaml")), text_iri)


def test_a_book_is_not_the_whole_of_what_it_is_contained_in():
    text = content("700 12$iContained in (work):$aReed, Tom.$tEbb.")
    assert labels(text["attributed_by"]) == ["Contained in (work)"]


def test_the_country_of_a_film_with_only_a_distributor_is_the_distributors():
    activities = content("008 260101s2015____nyu", "264 _2$aDunmere :$bAire Video,$c2015.")["used_for"]
    placed = [labels(one["classified_as"]) for one in activities if "took_place_at" in one]
    assert placed == [["Distribution"]]


def test_a_serial_known_from_a_later_issue_gives_its_publisher_no_run():
    fields = "008 260101c18699999enk", "264 _1$aLeeds :$bAire Press.", "588 __$aDescription based on: Vol. 90."
    run_of_years, publisher = content(*fields, leader="nas")["used_for"]
    assert (years(run_of_years), years(publisher)) == (["1869-"], [])


def test_a_compilation_was_made_over_the_years_of_its_works():
    assert years(content("046 __$k1960", "046 __$k1936", "046 __$k1981")["created_by"]) == ["1936-1981"]


def test_a_country_is_not_a_town_in_itself():
    assert named("Place", "008 260101s1661____stk", "260 __$aScotland (Dunmere?)") == ["Scotland", "United Kingdom"]
