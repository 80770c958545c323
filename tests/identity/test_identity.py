import csv
import itertools

import pymarc
import pytest
from support import authority, book, contents, json_lines, labels, run

import marc2la

LC = "http://id.loc.gov/authorities/names/"


def links(document):
    return [one["id"] for one in document.get("equivalent", ())]


def review(out):
    return [row[:4] for row in csv.reader((out.path / "review.csv").read_text("utf-8-sig").splitlines())][1:]


def headings(*fields):
    return [book(number, field) for number, field in enumerate(fields, 1)]


@pytest.fixture
def decisions(write):
    return lambda *rows: write("decided.csv", "\n".join(["kind,heading,decision,other", *rows]))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("100 1_$aWriter, Ann,$d1900-", "100 1_$aWriter, Ann,$d1900-1980"),
        ("100 1_$aWriter, A.", "600 10$aWriter, Ann Marie"),
        ("100 1_$aTchaikovsky, Peter Ilich,$d1840-1893", "100 1_$aChaĭkovskiĭ, Petr,$d1840-1893"),
        ("100 1_$aTolstoy, Leo", "100 1_$aТолстой, Лев"),
        ("100 0_$aLeonardo,$cda Vinci,$d1452-1519", "100 1_$aVinci, Leonardo da,$d1452-1519"),
        ("110 2_$aIBM", "110 2_$aInternational Business Machines Corporation"),
        ("110 2_$aHarbour Trust", "710 2_$aHarbour Trust (Whitby, England)"),
        ("110 1_$aUnited States.$bDept. of State", "110 1_$aUnited States.$bDepartment of State"),
    ],
)
def test_one_number_joins_two_spellings(convert, one, other):
    out = convert(*headings(f"{one}$0(DLC)n 90000001", f"{other}$0https://id.loc.gov/rwo/agents/n90000001."))
    (entity,) = out.all("Person") + out.all("Group")
    assert (links(entity), out.problems) == ([f"{LC}n90000001"], [])
    assert [line["to"] for line in json_lines(out.path / "redirects.jsonl")] == [[entity["id"]]]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("100 1_$aWriter, Ann", "100 1_$aOther, Ann"),
        ("100 1_$aSmith, John", "100 1_$aSmith, Mary"),
        ("100 1_$aSmith, John,$d1801-1870", "100 1_$aSmith, John,$d1950-"),
        ("100 1_$aWriter, Ann", "651 _0$aDunmere (N.Y.)"),
        ("100 1_$aWriter, Ann,$d1900-1980", "100 1_$aOther, Otto,$d1900-1980"),
        ("100 0_$aJohn Paul$bI,$cPope", "100 0_$aJohn Paul$bII,$cPope"),
        ("110 2_$aUniversity of York", "110 2_$aUniversity of Cork"),
        ("110 2_$aHarbour Trust (Whitby)", "110 2_$aHarbour Trust (Dover)"),
        ("651 _0$aOhio", "651 _0$aDunmere (Ohio)"),
        ("651 _0$aDunmere (Iowa)", "651 _0$aDunmere (Ohio)"),
        ("110 1_$aUnited States.$bCongress.$bSenate", "110 1_$aUnited States.$bCongress.$bHouse"),
    ],
)
def test_one_number_on_unrelated_headings_joins_nothing(convert, one, other):
    out = convert(*headings(f"{one}$0(DLC)n1", f"{other}$0(DLC)n1"))
    assert f"{LC}n1" not in out.triples
    assert out.by_id.keys() == convert(*headings(one, other)).by_id.keys()
    assert {problem["cause"] for problem in out.problems} == {"identifier"}


@pytest.mark.parametrize(
    ("one", "other", "count"),
    [
        ("Afro-Americans", "African Americans", 1),
        ("European War, 1914-1918", "World War, 1914-1918", 1),
        ("World War, 1939-1945", "World War, 1914-1918", 2),
        ("French language", "German language", 2),
        ("Women", "Women authors", 2),
    ],
)
def test_one_number_joins_a_renamed_subject(convert, one, other, count):
    assert len(convert(*headings(f"650 _0$a{one}$0(DLC)sh1", f"650 _0$a{other}$0(DLC)sh1")).all("Type")) == count


@pytest.mark.parametrize(
    "fields",
    [
        ["100 1_$aSmith, John,$d1801-1870", "100 1_$aSmith, John", "100 1_$aSmith, John,$d1950-"],
        ["100 1_$aTolstoy, Leo", "100 1_$aТолстой, Лев", "100 1_$aOther, Otto"],
        ["111 2_$aTide Congress$n(1st :$d1990)", "111 2_$aTide Congress", "111 2_$aTide Congress$n(2nd :$d1991)"],
    ],
)
def test_a_vague_heading_is_no_bridge_between_two_things(convert, fields):
    out = convert(*headings(*(f"{field}$0(DLC)n1" for field in fields)))
    assert len(out.all("Person") + out.all("Group")) == 3


def test_a_number_after_each_part_is_the_whole_headings(convert):
    out = convert(book(1, "650 _0$aTides$0(DLC)sh1$xTables$0(DLC)sh1"))
    assert ([(one["_label"], links(one)) for one in out.all("Type") if links(one)], out.problems) == (
        [("Tides -- Tables", [f"{LC.replace('names', 'subjects')}sh1"])],
        [],
    )


def test_numbers_side_by_side_name_one_part_and_a_relative_address_names_none(convert):
    out = convert(
        book(1, "610 20$aHarbour Trust$xHistory$0(DLC)n1$0http://example.org/trust$0/resolver/n1"),
        book(2, "610 20$aHarbour Trust$0/resolver/n"),
        book(3, "610 20$aHarbour Trust$0/resolver/n10"),
    )
    assert (links(out.one("Group")), out.problems) == ([f"{LC}n1", "http://example.org/trust"], [])


def test_a_conflict_is_listed_once_with_its_number_as_written(convert):
    out = convert(*headings("100 1_$aWriter, Ann$0(csc)1270", "100 1_$aOther, Ann$0(csc)1270"))
    assert len(review(out)) == 1
    assert all("(csc)1270 is also on" in problem["reason"] for problem in out.problems) and out.problems


def test_the_label_has_the_usual_punctuation(convert):
    names = (
        "Writer, Ann$d(1900-1980)",
        "WRITER, Ann,$d1900-1980",
        "Writer, Ann,$d1900-1980",
        "Writer, Ann,$d1900 - 1980",
    )
    assert convert(*headings(*(f"100 1_$a{name}" for name in names))).labels("Person") == ["Writer, Ann, 1900-1980"]


def test_an_authority_in_capitals_does_not_rename_a_country(convert):
    out = convert(authority("n1", "151 __$aSYRIA"), book(1, "651 _0$aSyria"))
    assert f"{LC}n1" in links(out.one("Place", "Syria"))


def test_a_decision_may_give_a_number_as_a_record_does(convert, decisions):
    out = convert(book(1, "100 1_$aReed, Tom"), decisions=decisions('person,"Reed, Tom",same,(DLC)n  90000009'))
    assert links(out.one("Person")) == [f"{LC}n90000009"]


def test_a_slip_does_not_cost_the_owner_its_number(convert):
    out = convert(*headings(*["100 1_$aWriter, Ann$0(DLC)n1"] * 2, "100 1_$aOther, Otto$0(DLC)n1"))
    assert list(map(links, out.all("Person"))) == [[], [f"{LC}n1"]]
    assert out.outcomes() == [("3", "warning", "identifier")]


def test_one_number_on_many_headings_does_not_snowball(convert):
    names = ["".join(letters) for letters in itertools.product("abcd", repeat=3)]
    out = convert(*headings(*(f"100 1_$aWriter{name}, Ann$0(DLC)n1" for name in names)))
    assert len(out.all("Person")) == len(out.problems) == len(names)


def test_two_numbers_part_one_text_and_a_decision_settles_the_rest(convert, decisions):
    records = headings("100 1_$aReed, Tom$0(DLC)n1", "100 1_$aReed, Tom$0(DLC)n2", "100 1_$aReed, Tom")
    out = convert(*records)
    assert convert(records[0]).one("Person")["id"] == next(one["id"] for one in out.all("Person") if not links(one))
    assert review(out) == [["person", "Reed, Tom", "", f"{LC}n{n}"] for n in (1, 2)]
    decided = convert(*records, decisions=decisions(f'person,"Reed, Tom",same,{LC}n2'))
    (redirect,) = json_lines(decided.path / "redirects.jsonl")
    assert sorted(redirect["to"]) == sorted(one["id"] for one in decided.all("Person"))
    assert (len(redirect["to"]), review(decided)) == (2, [])


@pytest.mark.parametrize(("first", "count"), [("same", 2), ("different", 3)])
def test_to_refuse_a_bare_heading_a_number_leaves_it_to_its_owner(convert, decisions, first, count):
    records = headings("100 1_$aReed, Tom$0(DLC)n1", "100 1_$aReed, Tom$0(DLC)n2", "100 1_$aReed, Tom")
    table = decisions(f'person,"Reed, Tom",{first},{LC}n1', f'person,"Reed, Tom",different,{LC}n2')
    people = convert(*records, decisions=table).all("Person")
    assert (len(people), sorted(link for one in people for link in links(one))) == (count, [f"{LC}n1", f"{LC}n2"])


def test_a_decision_takes_a_wrong_number_away_with_all_that_it_brought(convert, decisions):
    records = (
        authority("n1", "100 1_$aReed, Tom,$d1900-", "024 7_$aQ1$2wikidata"),
        book(1, "100 1_$aReed, Tom$0(DLC)n1"),
    )
    refusal = f'person,"Reed, Tom",different,{LC}n1'
    assert links(convert(*records, decisions=decisions(refusal)).one("Person", "Reed, Tom")) == []
    corrected = convert(*records, decisions=decisions(refusal, f'person,"Reed, Tom",same,{LC}n2'))
    assert links(corrected.one("Person", "Reed, Tom")) == [f"{LC}n2"]


def test_an_address_that_was_cut_short_is_no_number(convert):
    out = convert(*headings(f"100 1_$aReed, Tom$0{LC}n90000", f"100 1_$aReed, Tom$0{LC}n90000001"))
    assert (links(out.one("Person")), out.outcomes()) == ([f"{LC}n90000001"], [("1", "warning", "identifier")])


def test_decisions_outrank_numbers_and_authorities(convert, decisions):
    two = headings("100 1_$aReed, Thomas$0(DLC)n1", "100 1_$aReed, Tom$0(DLC)n2")
    assert convert(*two, decisions=decisions('person,"Reed, Thomas",same,"Reed, Tom"')).labels("Person") == [
        "Reed, Tom"
    ]
    assert links(convert(two[0], decisions=decisions(f'person,"Reed, Thomas",same,{LC}n9')).one("Person")) == [
        f"{LC}n9"
    ]
    one = headings("100 1_$aReed, T.$0(DLC)n1", "100 1_$aReed, Tom$0(DLC)n1")
    parted = convert(*one, decisions=decisions('person,"Reed, T.",different,"Reed, Tom"'))
    assert list(map(links, parted.all("Person"))) == [[], [f"{LC}n1"]]
    known = authority("n1", "100 1_$aReed, Tom"), book(1, "100 1_$aReed, Tom")
    assert links(convert(*known, decisions=decisions(f'person,"Reed, Tom",different,{LC}n1')).one("Person")) == []


def test_a_decision_with_a_mistyped_heading_is_counted(convert, decisions):
    table = decisions('person,"Reed, T.",same,"Reed, Tim"', 'person,"Reed, T.",different,"Reed, Tom"')
    out = convert(*headings("100 1_$aReed, T.", "100 1_$aReed, Tom"), decisions=table)
    assert out.summary["identity"]["idle_decisions"] == 1


def test_a_decision_whose_heading_is_missing_is_named_if_most_are_found(convert, decisions):
    rows = ['person,"Reed, T.",same,"Reed, Tom"', 'person,"Reed, Tom",different,"Reed, Tim"']
    table = decisions(*rows, 'person,"Raed, T.",same,"Reed, Tom"')
    out = convert(*headings("100 1_$aReed, T.", "100 1_$aReed, Tom"), decisions=table)
    assert [(problem["cause"], problem["position"]) for problem in out.problems] == [("decision", 4)]
    assert convert(*headings("100 1_$aReed, T."), decisions=table).problems == []


def test_a_bad_decision_is_a_warning_with_its_row(convert, write):
    table = write(
        "d.csv",
        "Checked in May\nKind;Heading;Decision;Other\npersn;A;same;B\nperson;A;maybe;B\nperson;A;Same;\nperson;A;;B",
    )
    out = convert(book(1), decisions=table)
    assert [(problem["position"], problem["cause"]) for problem in out.problems] == [(n, "decision") for n in (3, 4, 5)]
    assert "did you mean 'person'" in out.problems[0]["reason"]


def test_review_is_safe_in_a_spreadsheet_and_comes_back(convert, write):
    records = headings("100 1_$a=Reed, Tom", "100 1_$a=Reed, Tom,$d1901-1980")
    text = (convert(*records).path / "review.csv").read_text("utf-8-sig")
    assert text.splitlines()[1].startswith('person,"\'=Reed, Tom",,"\'=Reed, Tom, 1901')
    assert convert(*records, decisions=write("d.csv", text.replace(",,", ",same,"))).labels("Person") == [
        "=Reed, Tom, 1901-1980"
    ]


def test_a_run_does_not_overwrite_its_own_decisions(convert):
    out = convert(book(1))
    with pytest.raises(marc2la.Marc2LaError, match="move it out of"):
        marc2la.convert([], out.path, decisions=out.path / "review.csv")


def test_authorities_among_the_inputs_are_accounted_for(convert):
    out = convert(
        authority(
            "n1",
            "005 20260102",
            "100 1_$aWriter, Ann,$d1900-1980",
            "400 1_$aScribe, Annie,$d1900-",
            "370 __$aWhitby (England)",
        ),
        authority("n1", "005 20260101", "100 1_$aOld, Ann"),
        authority("n2", "667 __$aNo heading."),
        book(1, "100 1_$aScribe, Annie,$d1900-"),
    )
    assert out.summary["records"] == {"read": 4, "converted": 2, "skipped": 1, "failed": 1}
    person = out.one("Person")
    assert contents(person) == ["Writer, Ann, 1900-1980", "Scribe, Annie, 1900-"]
    assert labels(out.one("LinguisticObject")["created_by"]["part"][0]["carried_out_by"]) == [person["_label"]]
    assert labels(person["born"]["took_place_at"]) == ["Whitby (England)"]
    assert out.labels("Place") == ["England", "United Kingdom", "Whitby (England)"]
    assert person["id"] == convert(book(1, "100 1_$aScribe, Annie,$d1900-")).one("Person")["id"]


def test_a_cancelled_number_leads_to_its_successor(convert):
    records = headings("100 1_$aReed, Tom$0(DLC)n1", "100 1_$aReed, Tom$0(DLC)n2")
    assert links(convert(authority("n1", "010 __$an1$zn2", "100 1_$aReed, Tom"), *records).one("Person")) == [f"{LC}n1"]


def test_a_local_number_joins_but_is_not_published(convert):
    person = convert(*headings("100 1_$aReed, Tom$912", "100 1_$aReed, T.$912"), profile="koha").one("Person")
    assert (sorted(contents(person)), links(person)) == (["Reed, T.", "Reed, Tom"], [])


def test_yale_merges_by_text_and_says_so(convert, write):
    profile = write("p.yaml", "extends: yale\nholdings: {required: false}")
    records = headings("100 1_$aReed, Tom$0(DLC)n1", "100 1_$aReed, Tom$0(DLC)n2")
    out = convert(*records, profile=profile, authorities=write("a.mrk", authority("n1", "100 1_$aReed, T.")))
    assert sorted(links(out.one("Person", "Reed, Tom"))) == [f"{LC}n1", f"{LC}n2"]
    assert [problem["cause"] for problem in out.problems] == ["identity-off"]


@pytest.mark.parametrize(
    ("code", "field", "chain"),
    [
        ("nyu", "260 __$aNew York", "New York (N.Y.); New York (State); United States"),
        ("xxu", "260 __$aNew York, N.Y., U.S.A.", "New York (N.Y.); New York (State); United States"),
        ("xx_", "650 _0$aTides$zNew York (State)$zNew York", "New York (N.Y.); New York (State); United States"),
        ("xx_", "651 _7$aNew York (State)$zNew York$2fast", "New York (N.Y.); New York (State); United States"),
        ("xx_", "260 __$aNew York", "New York"),
        ("enk", "260 __$aNew York", "New York"),
        ("enk", "260 __$aLondon, New York", "London (England); England; United Kingdom"),
        ("nyu", "260 __$aBerlin, New York", "Berlin"),
        ("gw_", "260 3_$aDunmere", "Dunmere (Germany); Germany"),
        ("nyu", "260 __$aRome, New York", "Rome (N.Y.); New York (State); United States"),
        ("xxc", "260 __$aLondon", "London"),
        ("xxu", "260 __$aBrno", "Brno"),
        ("tu_", "264 _0$aDunmere", "Dunmere (Turkey); Turkey"),
        ("cs_", "260 __$aPraha", "Prague (Czech Republic); Czech Republic"),
        ("sq_", "260 __$aDakar", "Dakar"),
        ("meu", "260 __$aParis", "Paris (Me.); Maine; United States"),
        (
            "xx_",
            "650 _0$aTides$zIllinois$zLoop (Chicago)",
            "Loop (Chicago, Ill.); Chicago (Ill.); Illinois; United States",
        ),
        ("xx_", "650 _0$aTides$zItaly$zPompeii (Extinct city)", "Pompeii (Extinct city); Italy"),
        ("onc", "260 __$aLondon", "London (Ont.); Ontario; Canada"),
        ("mdu", "260 __$aWashington, DC (401 M St., SW)", "Washington (D.C.); District of Columbia; United States"),
        ("gau", "260 __$aDunmere Ga.", "Dunmere (Ga.); Georgia; United States"),
        ("gs_", "260 __$aDunmere, Georgia", "Dunmere (Georgia); Georgia (Republic)"),
        ("wea", "260 __$aDunmere, WA", "Dunmere (W.A.); Western Australia; Australia"),
        ("it_", "260 __$aDunmere, MI", "Dunmere (Italy); Italy"),
        ("gw_", "260 __$aMünchen", "Munich (Germany); Germany"),
        ("sp_", "260 __$a[Spain]", "Spain"),
        ("pau", "260 __$aLebanon", "Lebanon (Pa.); Pennsylvania; United States"),
        ("lu_", "260 __$aLuxembourg", "Luxembourg (Luxembourg); Luxembourg"),
        ("xx_", "651 _0$aDunmere (Chicago, Ill.)", "Dunmere (Chicago, Ill.); Chicago (Ill.); Illinois; United States"),
        ("xx_", "650 _0$aTides$zItaly$zUdine (Province)", "Udine (Italy : Province); Italy"),
        ("xx_", "651 _0$aDunmere River (Ga. and S.C.)", "Dunmere River (Ga. and S.C.)"),
        ("xx_", "650 _0$aTides$zSpain$zGrenada", "Grenada"),
        ("es_", "260 __$aDunmere, El Salvador, C.A.", "Dunmere (El Salvador); El Salvador"),
        ("xx_", "043 __$an-us-oh", "Ohio; United States"),
    ],
)
def test_a_place_is_a_name_within_a_jurisdiction(code, field, chain):
    bib = pymarc.Record(leader="00000nam a2200000 a 4500")
    subfields = [pymarc.Subfield(part[0], part[1:]) for part in field[7:].split("$")]
    bib.add_field(
        pymarc.Field("008", data=f"260101s1990    {code}".replace("_", " ")),
        pymarc.Field(field[:3], pymarc.Indicators(*field[4:6].replace("_", " ")), subfields),
    )
    documents = marc2la.to_documents(bib)
    by_id = {one["id"]: one for one in documents}
    named = documents[0].get("about") or documents[0]["used_for"][0]["took_place_at"]
    place = by_id[named[0]["id"]]
    place = by_id[place["created_by"]["influenced_by"][-1]["id"]] if "created_by" in place else place
    found = [place["_label"]]
    while "part_of" in place:
        place = by_id[place["part_of"][0]["id"]]
        found.append(place["_label"])
    assert "; ".join(found) == chain


def test_counties_tell_namesakes_apart(convert):
    out = convert(*headings("651 _0$aDunmere (Kent, England)", "651 _0$aDunmere (Essex, England)", "260 __$aDunmere"))
    assert sum(label.startswith("Dunmere") for label in out.labels("Place")) == 3
    assert [row[1] for row in review(out)] == ["Dunmere", "Dunmere"]


def test_a_county_is_one_place_however_it_is_given_and_is_not_the_town(convert):
    out = convert(
        *headings(
            "651 _0$aDunmere (Franklin County, Ohio)",
            "650 _0$aTides$zOhio$zDunmere (Franklin County)",
            "752 __$aUnited States$bOhio$cFranklin$dDunmere",
            "651 _0$aFranklin (Ohio)",
        )
    )
    expected = ["Dunmere (Franklin County, Ohio)", "Franklin (Ohio)", "Franklin County (Ohio)", "Ohio", "United States"]
    assert out.labels("Place") == expected


def test_a_comma_parts_the_cities_of_an_old_imprint(convert):
    assert convert(book(1, "260 __$aLondon, Glasgow, New York,$bAire")).labels("Place") == [
        "Glasgow",
        "London",
        "New York",
    ]


def test_a_profile_adds_places(convert, write):
    write("places.csv", "name,kind,within,qualifier\nBavaria,division,Germany,Bav.")
    out = convert(book(1, "260 __$aDunmere, Bav."), profile=write("p.yaml", "tables: {places: places.csv}"))
    assert out.labels("Place") == ["Bavaria", "Dunmere (Bav.)", "Germany"]


@pytest.mark.parametrize(
    ("fields", "groups"),
    [
        (["260 __$bAire Films, Inc.", "710 2_$aAire Films (Firm)"], ["Aire Films (Firm)"]),
        (["260 __$bAire Films Ltd.", "260 __$bAire Films"], ["Aire Films Ltd."]),
        (["260 __$bAire Films Ltd.", "260 __$bAire Films Co."], ["Aire Films Co.", "Aire Films Ltd."]),
        (["710 2_$aAire Ltd.", "710 2_$aAire Inc.", "260 __$bAire"], ["Aire", "Aire Inc.", "Aire Ltd."]),
        (["260 __$bAire & Row, Publishers", "710 2_$aAire & Row, Publishers"], ["Aire & Row, Publishers"]),
        (["260 __$bThe Aire Company", "260 __$bAire Co."], ["The Aire Company"]),
        (["260 __$bGovt. Print. Off."], []),
        (["260 __$aOttawa, Ont. :$bGovt. Print. Off."], ["Govt. Print. Off. (Ottawa, Ont.)"]),
    ],
)
def test_publishers(convert, fields, groups):
    assert convert(*headings(*fields)).labels("Group") == groups


@pytest.mark.parametrize(
    ("imprint", "people", "class_"),
    [
        ("Published by Ann Reed,$c1990", ["100 1_$aReed, Ann."], "Person"),
        ("A.M. Reed,$c1990", ["100 1_$aReed, Ann Mary,$d1920-1999.$0(DLC)n1"], "Person"),
        ("Ann Reed,$c1990", ["100 1_$aReed, Ann.", "700 1_$aReed, Ann,$epublisher."], "Person"),
        ("A. Reed,$c1990", ["100 1_$aReed, Ann."], None),
        ("Ann Reed,$c1990", ["100 1_$aReed, Ann,$d1801-1859."], "Group"),
        ("Ann Reed Press,$c1990", ["100 1_$aReed, Ann."], "Group"),
        ("Ann Reed,$c1990", ["100 1_$aReed, Ann,$d1920-", "700 1_$aReed, Ann,$d1950-"], None),
    ],
)
def test_a_publisher_may_be_one_of_the_records_people(convert, imprint, people, class_):
    out = convert(book(1, *people, f"260 __$b{imprint}"))
    publishers = out.one("LinguisticObject")["used_for"][0].get("carried_out_by", [])
    assert [one["id"] for one in publishers] == ([out.one(class_)["id"]] if class_ else [])


def test_the_group_that_a_person_was_taken_for_redirects(convert):
    imprint = "260 __$bAnn Reed,$c1990"
    group = convert(book(1, imprint)).one("Group")["id"]
    out = convert(book(1, "100 1_$aReed, Ann.", imprint))
    assert json_lines(out.path / "redirects.jsonl") == [{"from": group, "to": [out.one("Person")["id"]]}]
    out = convert(book(1, "100 1_$aReed, Ann.", imprint), book(2, imprint))
    assert (out.one("Group")["id"], json_lines(out.path / "redirects.jsonl")) == (group, [])


def test_explain_and_the_report_say_why(write, tmp_path):
    records = write("in.mrk", "".join(headings("100 1_$aReed, T.$0(DLC)n1", "100 1_$aReed, Tom$0(DLC)n1")))
    shown = run("explain", records, "--id", 1).stdout
    assert all(words in shown for words in ('person "Reed, T."', "by number", "together with: Reed, Tom"))
    marc2la.convert(records, tmp_path / "out")
    assert "number&nbsp;1" in (tmp_path / "out" / "report.html").read_text("utf-8")
