"""Claiming no more than the record does: countries, forms, copies of manuscripts, and runs of publishers."""

import pytest
from one_bib import mapped
from support import book, contents, holdings, labels

from marc2la.basics.mention import Mention
from marc2la.basics.profile import Profile
from marc2la.identity.identify import text_iri
from marc2la.map.rules.imprint_names import reader_of

PROFILE = Profile()


def coded(country="xx_", dates="s1984____", form="_", language="eng"):
    return f"008 260101{dates}{country:_<3}_____{form}___________{language}__"


def causes(done):
    return [problem.cause for problem in done.problems]


def places(activity):
    return labels(activity.get("took_place_at", ()))


@pytest.mark.parametrize(
    ("code", "place", "country"),
    [
        ("gb", "Ware, Hertfordshire", None),
        ("ca", "Ottawa", None),
        ("de", "Kassel", None),
        ("au", "Sydney", None),
        ("ch", "Zug, Switzerland", None),
        ("miu", "Chapel Hill, N.C.", None),
        ("nyu", "London", None),
        ("gb", "Tarawa", "Kiribati"),
        ("es", "San Salvador", "El Salvador"),
        ("au", "Krems", "Austria"),
        ("cs", "Praha", "Czechoslovakia"),
        ("ru", "Soviet Union", "Russia (Federation)"),
        ("us", "Ashland, Or.", "United States"),
    ],
)
def test_a_country_that_the_imprint_does_not_bear_out(code, place, country):
    done = mapped(book(1, coded(code), f"260 __$a{place} :$bAire Press"))
    assert places(done.documents[0]["used_for"][0]) == [place, *filter(None, [country])]
    assert causes(done) == ["coded-country"] * (not country)
    assert country or not any(name in str(done.fragments) for name in ("Kiribati", "Caribbean", "Austria", "Michigan"))


def test_the_code_tells_which_namesake_a_later_place_is():
    done = mapped(book(1, coded("enk"), "260 __$aLondon ;$aCambridge ;$aDunmere :$bAire Press"))
    assert "Cambridge (England)" in str(done.fragments) and "Dunmere (England)" not in str(done.fragments)


def test_no_one_of_a_run_of_publishers_has_the_whole_run():
    imprints = "260 __$aLeeds :$bAire Press", "260 3_$aPerth :$bTay Press"
    whole, first, last = mapped(book(1, coded("stk", "d199220uu"), *imprints, leader="nas")).documents[0]["used_for"]
    assert (places(whole), contents(whole["timespan"])) == (["Scotland"], ["1992-[20--]"])
    assert "carried_out_by" not in whole and "timespan" not in first and places(last) == ["Perth"]


@pytest.mark.parametrize(
    ("author", "year", "is_a_copy"),
    [("Ion.", 1250, True), ("Ion,$dd. 1400.", 1872, True), ("Ion,$d1500-1580.", 1572, False), ("Ion.", 1950, False)],
)
def test_a_manuscript_may_be_written_out_long_after_its_text(author, year, is_a_copy):
    text = mapped(book(1, coded("tu", f"s{year}____"), f"100 0_$a{author}", leader="ntm")).documents[0]
    dated = text["used_for"][0] if is_a_copy else text["created_by"]
    assert (places(dated), contents(dated["timespan"])) == (["Turkey"], [str(year)])
    assert ("timespan" in text["created_by"]) != is_a_copy


@pytest.mark.parametrize(
    ("leader", "fields", "is_form"),
    [
        ("njm", ["650 _0$aOperas$vExcerpts."], True),
        ("ncm", ["650 _7$aOperas.$2fast", "650 _0$aOperas$vScores."], True),
        ("njm", ["650 _7$aWhaling.$2fast", "650 _0$aWhaling$vSongs and music."], False),
        ("ncm", ["650 _0$aFlute$xMethods."], False),
        ("nam", ["650 _0$aOperas."], False),
        ("ntm", ["650 _0$aManuscripts, Arabic$zNew Jersey."], True),
        ("ntm", ["650 _0$aManuscripts, Arabic$vCatalogs."], False),
        ("nam", ["650 _0$aManuscripts, Arabic$zNew Jersey."], False),
        ("nam", ["650 _0$aLarge type books."], True),
        ("nam", ["650 _0$aReaders (Elementary)"], True),
        ("nam", ["650 _0$aPersian language materials."], True),
        ("nam", ["650 _0$aRefractory materials."], False),
        ("nim", ["650 _0$aCompact discs."], True),
        ("nam", ["650 _0$aLarge type books$vBibliography."], False),
        ("nam", ["650 _0$aElectronic books.", "050 _4$aZ1033.E43"], False),
    ],
)
def test_a_650_may_name_the_things_own_form(leader, fields, is_form):
    text = mapped(book(1, *fields, leader=leader)).documents[0]
    head = fields[0][8:].partition("$")[0].rstrip(".")
    assert ("about" not in text) == any(label.startswith(head) for label in labels(text["classified_as"])) == is_form


@pytest.mark.parametrize("subject", ["Egypt", "Cairo (Egypt)"])
def test_a_manuscript_is_not_about_where_it_is_kept(subject):
    fields = "043 __$an-us-nj$af-ua---", "650 _0$aManuscripts, Arabic$zNew Jersey.", f"651 _0$a{subject}$xHistory."
    text = mapped(book(1, *fields, leader="ntm")).documents[0]
    assert labels(text["about"]) == [f"{subject} -- History", "Egypt"]
    assert [labels(link["assigned"]) for link in text["attributed_by"]] == [["New Jersey"]]


@pytest.mark.parametrize(
    ("fields", "is_a_contributor"),
    [
        (["533 __$aMicrofilm.$bLeeds :$cAire University,$d1990."], False),
        (["533 __$aElectronic reproduction. Leeds : Aire University, 2015."], False),
        (["533 __$aMicrofilm.$bLeeds :$cAire University,$d1990.", "260 __$bAire University Library"], True),
        (["533 __$aMicrofilm.$bLeeds :$cOuse Films,$d1990."], True),
    ],
)
def test_a_body_that_only_reproduced_it_did_not_create_it(fields, is_a_contributor):
    text = mapped(book(1, *fields, "710 2_$aAire University.$bLibrary.")).documents[0]
    assert ("created_by" in text, "attributed_by" not in text) == (is_a_contributor, is_a_contributor)


def test_a_reprinted_serial_has_its_own_date_beside_an_unlinked_880():
    fields = coded(dates="d18771878"), "260 __$bAire Press,$c1967.", "880 __$6260-00$bאייר,$c1967."
    activity = mapped(book(1, *fields, leader="nas")).documents[0]["used_for"][0]
    assert contents(activity["timespan"]) == ["1967"]


def test_marks_of_provenance_are_the_only_copys():
    text, copy = mapped(book(1, "655 _7$aBookplates (Provenance)$2rbprov")).documents
    assert labels(copy["classified_as"]) == ["Books", "Bookplates (Provenance)"] and "Bookplates" not in str(text)


@pytest.mark.parametrize(
    ("code", "note", "count"), [("eng", "In Spanish.", 0), ("grc", "In Greek.", 1), ("eng", "Summary in Spanish.", 1)]
)
def test_a_language_that_the_note_gainsays(code, note, count):
    done = mapped(book(1, coded(language=code), f"546 __$a{note}"))
    assert len(done.documents[0].get("language", ())) == count == 1 - len(causes(done))


@pytest.mark.parametrize(
    ("codes", "named", "languages"),
    [
        ("1_$aeng$ager", "English.", ["English"]),
        ("1_$aengger", "English", ["English"]),
        ("1_$aengger", "English & German", ["English", "German"]),
        ("1_$aeng$ager$hger", "English", ["English", "German"]),
        ("0_$aeng$ager", "English", ["English", "German"]),
    ],
)
def test_an_originals_code_after_the_translations(codes, named, languages):
    done = mapped(book(1, coded(), f"041 {codes}", f"240 10$aAbendkranich.$l{named}"))
    assert labels(done.documents[0]["language"]) == languages
    assert causes(done) == ["two-languages"] * (len(languages) == 1)


@pytest.mark.parametrize(
    ("leader", "dates", "imprint", "years", "is_copyrighted"),
    [
        ("nam", "c19091875", "1909 [c1875]", ["1909", "1909"], True),
        ("nam", "c1959____", "c1959.", ["1959", "1959"], False),
        ("nas", "c19849999", "1984-", ["1984"], False),
        ("nas", "d20122021", "2013-2022.", ["2013", "2022"], False),
        ("nas", "d20122021", "2012-", ["2012", "2021"], False),
    ],
)
def test_years_in_008_that_are_not_those_of_publication(leader, dates, imprint, years, is_copyrighted):
    text = mapped(book(1, coded(dates=dates), f"260 __$bAire Press,$c{imprint}", leader=leader)).documents[0]
    span = text["used_for"][0]["timespan"]
    assert [span[key][:4] for key in ("begin_of_the_begin", "end_of_the_end") if key in span] == years
    assert ("subject_to" in text) == is_copyrighted


def test_a_labels_number_is_no_part_of_its_name():
    text = mapped(book(1, "028 00$aANG 64012$bAngel", "260 __$bAngel ANG 64012.", leader="njm")).documents[0]
    assert labels(text["used_for"][0]["carried_out_by"]) == ["Angel"]


def test_a_stream_is_not_on_a_shelf():
    fields = (
        "007 cr",
        coded(form="s"),
        "300 __$a1 sound disc ;$c12 cm",
        "533 __$aElectronic reproduction.",
        "852 __$bmain",
    )
    assert mapped(book(1, *fields, leader="njm")).documents[1]["type"] == "DigitalObject"


def test_a_librarys_name_in_876_is_no_further_copy():
    assert len(mapped(book(1, "852 0_$bmain$hQ1", "876 __$aHarbour Library$820040427")).documents) == 2


def test_items_that_holdings_records_do_not_list_are_reported():
    bib = book(1, "945 __$aQ1$lmain$y.i11", "945 __$aQ1$lmain$y.i12")
    done = mapped(bib, holdings(2, 1, "852 0_$bmain$hQ1", "876 __$a.i11"), profile="sierra")
    assert [(problem.cause, problem.reason[:16]) for problem in done.problems] == [("unread-items", "1 item(s) in 945")]


def test_each_record_that_is_published_against_its_mark_is_named():
    assert causes(mapped(book(1, "907 __$a.b11", "998 __$en"))) == ["unread-mark", "wrong-profile"]


def test_a_role_that_is_now_recognised_keeps_its_old_iri_as_a_redirect():
    old, new = (text_iri(PROFILE.base, Mention("Type", "role", (text,))) for text in ("editor (expression)", "editor"))
    assert mapped(book(1, "700 1_$aReed, Tom,$eeditor (expression)")).moved == {old: new}


@pytest.mark.parametrize(
    ("written", "parties"),
    [
        ("J. Reed, rue de la Harpe, no. 11", [("J. Reed", "")]),
        ("Reed & Marsh, 11th St.", [("Reed & Marsh", "")]),
        ("Aire Press, (Tom Reed),", [("Aire Press", "")]),
        ("Aire Press, 19 -", [("Aire Press", "")]),
        ('"Volna,"', [("Volna", "")]),
        ("Aire Press for the Harbour Trust,", [("Aire Press", ""), ("Harbour Trust", "")]),
        ("Onda em convênio com o Museu do Mar", [("Onda", ""), ("Museu do Mar", "")]),
        ("Books for the Blind", [("Books for the Blind", "")]),
        ("海風總經銷", [("海風", "distribution")]),
        ("Wellen-Verl.,", [("Wellen-Verl.", "")]),
    ],
)
def test_what_is_no_part_of_a_publishers_name(written, parties):
    assert [(party.name, party.function) for party in reader_of(PROFILE).parties("b", written)] == parties


def test_symphonys_placeholder_is_no_call_number():
    documents = mapped(book(1, "999 __$aXX(12.1)$i31$lSTACKS$mMAIN"), profile="symphony").documents
    assert "XX(" not in str(documents) and labels(documents[1]["member_of"]) == ["MAIN"]


@pytest.mark.parametrize("literary_form", "10")
def test_a_novel_is_a_love_story(literary_form):
    text = mapped(book(1, f"008 {'_' * 33}{literary_form}", "650 _0$aLove stories, English.")).documents[0]
    assert ("Love stories, English" in labels(text["classified_as"])) == (literary_form == "1")
    assert "about" not in text


def test_a_microforms_country_does_not_say_where_its_originals_town_is():
    done = mapped(book(1, coded("xxu"), "260 __$aAltdorf", "533 __$aMicrofilm."))
    assert "Altdorf" in str(done.fragments) and "Altdorf (" not in str(done.fragments)


def test_the_stem_of_a_government_number_keeps_its_last_mark():
    assert "A 1.2:" in contents(mapped(book(1, "086 0_$aA 1.2:")).documents[0])


@pytest.mark.parametrize(("other", "is_subject"), [("650 _0$aLaw$zEgypt.", False), ("650 _0$aLaw$zNew Jersey.", True)])
def test_the_area_in_which_a_manuscript_is_kept_is_not_its_subject(other, is_subject):
    fields = "043 __$an-us-nj", "650 _0$aManuscripts, Arabic$zNew Jersey$zPrinceton.", other
    text = mapped(book(1, *fields, leader="ntm")).documents[0]
    assert ("New Jersey" in labels(text["about"])) == is_subject
    assert [one["_label"] for one in text.get("attributed_by", ())] == ([] if is_subject else ["associated place"])


def test_a_manuscript_that_is_dated_only_by_its_century_may_be_a_copy():
    text = mapped(book(1, coded("ii", "q18uu18uu"), "100 0_$aHasan.", leader="ntm")).documents[0]
    assert "timespan" in text["used_for"][0] and "timespan" not in text["created_by"]


def test_a_named_collection_made_nothing_unless_a_role_says_so():
    fields = "710 2_$aReed Judaica Collection.", "710 2_$aAire Collection,$eeditor.", "710 2_$aAire Films."
    text = mapped(book(1, *fields)).documents[0]
    assert [labels(part["carried_out_by"]) for part in text["created_by"]["part"]] == [
        ["Aire Collection"],
        ["Aire Films"],
    ]
    assert [(one["_label"], *labels(one["assigned"])) for one in text["attributed_by"]] == [
        ("associated name", "Reed Judaica Collection")
    ]
