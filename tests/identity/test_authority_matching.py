import pytest
from authority_files import NAMES, WIKIDATA, authority, ends, matched, read

from marc2la.identity.authorities import Authority, naco

ANN = authority("n90000001", "100 1_$aWriter, Ann,$d1900-1980", "400 1_$wnne$aScribe, Annie", "400 1_$aPen, A.")
ALGAE = authority("sh90000001", "150 __$aMarine algae", "450 __$aSea-weed")


@pytest.fixture
def file(write):
    return lambda *records: read(write("authorities.mrk", "".join(records)))[0]


def item(number, kind, name, *numbers, **more):
    return Authority(WIKIDATA + number, kind, (name,), (WIKIDATA + number, *numbers), "wikidata", **more)


@pytest.mark.parametrize(
    ("text", "normalized"),
    [
        ("O'Brién, Seán, 1900-", "obrien, sean 1900"),
        ("Ælfric,", "aelfric"),
        ("Łódź (Poland)", "lodz poland"),
        ("Ibn ʻArabī [i.e. Muḥammad]", "ibn arabi i e muhammad"),
        ("C++ & C# @ $5 £5", "c++ & c# @ $5 £5"),
        ("H₂O, ¿x²?", "h2o, x2"),
        ("Straße", "strasse"),
        ("Толстой, Лев", "толстои, лев"),
        ("T︠S︡vetaeva", "tsvetaeva"),
    ],
)
def test_naco(text, normalized):
    assert naco.normalized(text) == normalized


@pytest.mark.parametrize(
    ("text", "evidence"),
    [
        ("WRITER, ÁNN 1900-1980", "heading"),
        ("Scribe, Annie", "see-from form"),
        ("Writer, Ann, 1900-", "open date since closed"),
        ("Writer, Ann, b. 1900", "open date since closed"),
        ("Writer, Ann (Annabel), 1900-1980", "fuller form, with the same dates"),
    ],
)
def test_a_name_that_links(file, text, evidence):
    found = matched(file(ANN), "person", text)
    assert (ends(found.authorities), found.evidence) == (["n90000001"], evidence)


@pytest.mark.parametrize(
    "text", ["Pen, A.", "Writer, Ann", "Writer, Ann, -1980", "Writer, Ann (Annabel), 1900-", "Writer, Ann, 1900 May 5-"]
)
def test_a_name_that_is_only_a_candidate(file, text):
    found = matched(file(ANN), "person", text)
    assert not found.authorities and ends(one for one, _ in found.candidates) == ["n90000001"]


@pytest.mark.parametrize("text", ["Writer, Ann, 1900-1975", "Writer, Ann, 1901-", "Writer, Anne, 1900-1980", "?"])
def test_someone_else(file, text):
    assert matched(file(ANN), "person", text) == ((), "", (), ())


def test_near_matches_can_be_turned_off_and_must_be_the_only_one(file):
    assert matched(file(ANN), "person", "Writer, Ann, 1900-", near=False) == ((), "", (), ())
    found = matched(
        file(ANN, authority("n90000002", "100 1_$aWriter, Ann,$d1900-1960")), "person", "Writer, Ann, 1900-"
    )
    assert not found.authorities and len(found.candidates) == 2


def test_the_first_comma_counts_in_a_naco_file(file):
    both = file(authority("n90000001", "100 1_$aLi, Bai"), authority("n90000002", "100 0_$aLi Bai"))
    assert ends(matched(both, "person", "Li Bai").authorities) == ["n90000002"]
    assert not matched(both[:1], "person", "Li Bai").authorities


def test_a_heading_beats_a_see_from_form_and_a_shared_form_matches_neither(file):
    clubs = [authority(f"n9000000{n}", f"110 2_$aClub {n}", "410 2_$aABC") for n in (1, 2)]
    found = matched(file(*clubs), "group", "ABC")
    assert not found.authorities and len(found.candidates) == 2
    assert ends(matched(file(*clubs, authority("n90000003", "110 2_$aABC")), "group", "ABC").authorities) == [
        "n90000003"
    ]


def test_a_short_see_from_form_links_in_a_librarys_own_file(file):
    own = file(authority("7", "100 1_$aWriter, Ann", "400 1_$aPen, A.", source="ABC"))
    assert matched(own, "person", "Pen, A.").evidence == "see-from form"


def test_an_undifferentiated_name_identifies_no_one(file):
    several = file(authority("n90000002", "100 1_$aWriter, Ann", name="b"), ANN)
    for numbers in ((), ["(DLC)n90000002"]):
        assert matched(several, "person", "Writer, Ann", numbers=numbers) == ((), "undifferentiated", (), ())


def test_a_subject_matches_only_in_its_thesaurus(file):
    known = file(ALGAE, ANN)
    assert matched(known, "concept", "Sea-weed", "lcsh").authorities
    assert not any(
        matched(known, "concept", "Marine algae", other).authorities for other in ("mesh", "local", "unknown")
    )
    assert matched(known, "concept", "Marine algae", "unknown").candidates
    assert not matched(known, "place", "Marine algae", "lcsh").authorities
    assert matched(known, "person", "Writer, Ann, 1900-1980", "mesh").authorities
    assert not matched(known, "person", "Writer, Ann, 1900-1980", "fast").authorities


def test_a_topic_is_not_the_genre_or_the_subdivision_of_the_same_words(file):
    known = file(
        authority("fst00000001", "150 __$aMaps", source="OCoLC"),
        authority("fst00000002", "155 __$aMaps", source="OCoLC"),
        authority("sh90000003", "150 __$aMaps"),
        authority("sh90000004", "185 __$vMaps"),
    )
    assert ends(matched(known, "concept", "Maps", "fast", is_genre=True).authorities) == ["2"]
    assert not matched(known[:1], "concept", "Maps", "fast", is_genre=True).authorities
    assert ends(matched(known, "concept", "Maps", "lcsh").authorities) == ["sh90000003"]


def test_a_place_without_its_qualifier_is_a_candidate(file):
    found = matched(file(authority("n90000001", "151 __$aDunmere (N.Y.)")), "place", "Dunmere")
    assert not found.authorities and found.candidates[0][1] == "the authority has a qualifier"


def test_a_bare_place_in_an_imprint_is_not_a_national_see_from_form(file):
    town = file(authority("n90000001", "151 __$aDunmere (N.Y.)", "451 __$aNewport"))
    assert not matched(town, "place", "Newport").authorities and matched(town, "place", "Newport", "lcsh").authorities


def test_a_number_links_another_spelling_and_keeps_apart_the_same_one(file):
    assert matched(file(ANN), "person", "Writter, A.", numbers=["(DLC)n90000001"]).evidence == "number"
    assert not matched(file(ANN), "person", "Writer, Ann, 1900-1980", numbers=["(DLC)n90000002"]).authorities


@pytest.mark.parametrize(
    ("kind", "text", "number"),
    [
        ("place", "Whitby (England)", "n90000001"),
        ("person", "Baker, Ann", "n90000001"),
        ("person", "Writer, Ann, 1850-", "n90000001"),
        ("concept", "Marine algae -- Wales", "sh90000001"),
        ("place", "Dunmere (N.Y.)", "n90000003"),
    ],
)
def test_a_number_that_belongs_to_something_else(file, kind, text, number):
    state = authority("n90000003", "151 __$aNew York (State)", "451 __$aN.Y.")
    found = matched(file(ANN, ALGAE, state), kind, text, "lcsh", [number])
    assert not found.authorities and [one.rpartition("/")[2] for one in found.foreign] == [number]


def test_a_government_may_have_the_number_of_its_place(file):
    assert matched(file(authority("n90000003", "151 __$aWales")), "group", "Wales", "", ["n90000003"]) == (
        (),
        "",
        (),
        (),
    )


def test_local_numbers(file):
    own = file(authority("7", "100 1_$aReed, Tom", source="ABC"), authority("7", "100 1_$aMarsh, Ada", source="XYZ"))
    assert [one.key for one in matched(own, "person", "Marsh, A.", numbers=["7"]).authorities] == ["local:xyz:7"]
    assert matched(own, "person", "Reed, T.", numbers=["(ABC)7"]).evidence == "number"
    assert matched(own, "person", "Reed, T.", numbers=["(QQQ)7"]) == ((), "", (), ())
    assert not matched(own, "person", "Reed, Tom", numbers=["8"]).authorities


@pytest.mark.parametrize("numbers", [(), ["7"]])
def test_a_librarys_own_record_leads_on_to_the_national_one(file, numbers):
    known = file(authority("7", "100 1_$aWriter, Ann,$d1900-1980", source="ABC"), ANN)
    assert ends(matched(known, "person", "Writer, Ann, 1900-1980", numbers=numbers).authorities) == ["7", "n90000001"]


def test_a_copy_of_a_national_record_is_no_rival(file):
    copy = authority("7", "010 __$an 90000001", "100 1_$aWriter, Ann,$d1900-1980", source="ABC")
    assert len(matched(file(copy, ANN), "person", "Writer, Ann, 1900-1980").authorities) == 2


def test_the_later_version_wins_under_every_key(file):
    changed = file(ANN, authority("n90000001", "100 1_$aAuthor, Ann", version="20210101000000.0"))
    assert not matched(changed, "person", "Writer, Ann, 1900-1980").authorities
    assert matched(changed, "person", "Author, Ann").authorities
    deleted = file(ANN, authority("n90000001", status="d"))
    assert not matched(deleted, "person", "Writer, Ann, 1900-1980", numbers=["n90000001"]).authorities


def test_a_cancelled_number_leads_to_its_successor(file):
    known = file(
        authority("n90000001", "010 __$an 90000001$zn 90000009", "100 1_$aWriter, Ann"),
        authority("fst00000001", "150 __$aKelp", "750 _7$aKelps$0(OCoLC)fst00000002", source="OCoLC", status="x"),
        authority("fst00000002", "150 __$aKelps", source="OCoLC"),
    )
    assert ends(matched(known, "person", "Writer, A.", numbers=["n90000009"]).authorities) == ["n90000001"]
    [kelps] = matched(known, "concept", "Kelp", "fast", ["fst00000001"]).authorities
    assert kelps.parts == ("Kelps",) and kelps.replaces == ("http://id.worldcat.org/fast/1",)


def test_wikidata_is_reached_only_by_number(file):
    viaf, isni = "http://viaf.org/viaf/", "https://isni.org/isni/0000000000000001"
    ann = item("Q1", "person", "Ann Writer", NAMES + "n90000001", viaf + "1", viaf + "2", isni, born="1900")
    assert matched([ann], "person", "Ann Writer") == ((), "", (), ())
    first, second = matched([*file(ANN), ann], "person", "Scribe, Annie").authorities
    assert (first.gives_label, second.gives_label) == (True, False)
    assert second.identifiers == (WIKIDATA + "Q1", NAMES + "n90000001", isni)  # it cannot be both of VIAF's
    through = matched([*file(ANN), ann], "person", "Writer, A.", numbers=[WIKIDATA + "Q1"])
    assert ends(through.authorities) == ["n90000001", "Q1"]


def test_wikidata_is_not_followed_where_it_is_in_doubt(file):
    number = NAMES + "n90000001"
    twice = [item("Q1", "person", "Ann Writer", number), item("Q2", "person", "Ann Writer", number)]
    for items in (twice, [twice[0]._replace(born="1700")], [item("Q3", "person", "Tom Reed", number)]):
        found = matched([*file(ANN), *items], "person", "Writer, Ann, 1900-1980", numbers=[number])
        assert ends(found.authorities) == ["n90000001"] and not found.foreign


def test_only_a_place_gains_coordinates():
    museum = [item("Q1", "", "Tide Museum", NAMES + "n90000001", wkt="POINT(1 2)")]
    shapes = [matched(museum, kind, "Tide Museum", "", ["n90000001"]).authorities[0].wkt for kind in ("place", "group")]
    assert shapes == ["POINT(1 2)", ""]
