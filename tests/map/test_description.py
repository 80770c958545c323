"""Whether the cataloguer would sign it: roles, imprints, kinds of thing and supplied punctuation."""

import csv
import html

import pytest
from support import ROOT, book, contents, holdings, labels, record

from marc2la.basics.profile import Profile
from marc2la.map.isbd import punctuated
from marc2la.map.rules.imprint_names import reader_of

PROFILE = Profile()


def related(node):
    return [(link["_label"], *labels(link["assigned"])) for link in node.get("attributed_by", ())]


def makers(node, key):
    return [label for part in node.get(key, {}).get("part", ()) for label in labels(part["carried_out_by"])]


def activities(text):
    return [(*labels(one["classified_as"]), *labels(one.get("carried_out_by", ()))) for one in text["used_for"]]


AGENTS = (
    "100 1_$aWriter.",
    "700 1_$aOwner,$eancien possesseur.",
    "700 1_$aStamp.$5XxU",
    "700 1_$aBinder.$4bnd$5XxU",
    "700 1_$aPatron,$ededicatee.",
    "700 1_$aEditor,$ejt. editor (expression)",
    "700 1_$aStranger,$ewhistler.",
)
OF_CONTENT = [("dedicatee", "Patron"), ("whistler", "Stranger")]


def test_roles_on_the_only_copy(convert):
    out = convert(book(1, *AGENTS))
    text, copy = out.one("LinguisticObject"), out.one("HumanMadeObject")
    assert (makers(text, "created_by"), related(text)) == (["Writer", "Editor"], OF_CONTENT)
    assert related(copy) == [("former owner", "Owner"), ("associated name", "Stamp")]
    assert makers(copy, "produced_by") == ["Binder"]


def test_roles_on_one_of_several_copies(convert):
    out = convert(book(1, *AGENTS), holdings("h1", 1, "852 00$bmain"), holdings("h2", 1, "852 00$bmaps"))
    assert [label for label, _ in related(out.one("LinguisticObject"))[:3]] == [
        "former owner",
        "associated name",
        "binder",
    ]
    assert not any(copy.keys() & {"attributed_by", "produced_by"} for copy in out.all("HumanMadeObject"))


def test_yale_keeps_the_crosswalks_makers(convert):
    out = convert(book(1, *AGENTS), holdings("h1", 1, "852 00$bsml"), profile="yale")
    assert makers(out.one("LinguisticObject"), "created_by")[:3] == ["Writer", "Owner", "Stamp"]


def test_added_entries_join_the_imprint(convert):
    fields = "264 _1$aLeeds :$bAire,", "264 _3$bInks", "700 1_$aReed.$4pbl", "700 1_$aLang.$4prt", "710 2_$aVans.$4dst"
    text = convert(book(1, *fields)).one("LinguisticObject")
    assert activities(text) == [
        ("Publishing", "Aire", "Reed"),
        ("Manufacture", "Inks", "Lang"),
        ("Distribution", "Vans"),
    ]
    assert "created_by" not in text


def test_a_publisher_joins_its_own_activity(convert):
    fields = "260 __$aLeeds :$bAire Press ;$aYork :$bOuse Books", "710 2_$aOuse Books Ltd.$4pbl", "710 2_$aVans.$4pbl"
    found = activities(convert(book(1, *fields)).one("LinguisticObject"))
    assert [names[1] for names in found] == ["Aire Press", "Ouse Books", "Vans"]
    assert len(found[0]) == 2


def test_a_printer_did_not_make_the_scan(convert):
    out = convert(book(1, "338 __$aonline resource$bcr", "700 1_$aLang.$4prt", "700 1_$aReed.$4egr"))
    assert "created_by" not in out.one("DigitalObject")
    assert makers(out.one("LinguisticObject"), "created_by") == ["Reed"]


def test_a_role_table_that_does_not_say_what_a_donor_makes(convert, write):
    write("roles.csv", "term,equivalent\ndonor,http://example.org/donor\nwhistler,\n")
    out = convert(book(1, "700 1_$aReed,$edonor.", AGENTS[-1]), profile=write("p.yaml", "tables: {roles: roles.csv}"))
    assert makers(out.one("LinguisticObject"), "created_by") == ["Stranger"]


def test_the_tables_are_whole():
    vocabulary = PROFILE.vocabulary
    assert set(vocabulary.role_words.values()) <= vocabulary.roles.keys()
    with (ROOT / "vocab" / "roles.csv").open(encoding="utf-8") as file:
        assert all(row["makes"] or row["use"] for row in csv.DictReader(file))
    assert all(name == html.unescape(name) for name in vocabulary.countries.values())
    assert all(role.equivalent for role in vocabulary.role_codes.values())


@pytest.mark.parametrize(
    ("code", "text", "parties"),
    [
        *(("a", text, []) for text in ("[S.l.] :", "[Various places]", "[Lieu de publication non identifié]", "1983.")),
        *(
            ("b", text, [])
            for text in ("[s. n.],", "The Author,", "Im Selbstverlag", "[出版者不明]", "[б.и.]", "The Survey")
        ),
        ("b", "Printed for the author [etc.],", []),
        ("a", "A Londres :", ["Londres"]),
        ("a", "A Coruña :", ["A Coruña"]),
        ("a", "Londres [i.e. Paris] :", ["Paris"]),
        ("a", "Bern [u.a.] ; New York :", ["Bern", "New York"]),
        ("a", "Chichester [West Sussex] ;", ["Chichester, West Sussex"]),
        ("a", "Leeds (12 Dock St., Leeds LS1) :", ["Leeds"]),
        ("a", "Cambridge, Mass. :", ["Cambridge, Mass."]),
        ("b", "Bei jing da xue,", ["Bei jing da xue"]),
        ("b", "Author Solutions,", ["Author Solutions"]),
        ("b", "Films for the Sea,", ["Films for the Sea"]),
        ("b", "Chez Jean Exemple ...,", ["Jean Exemple"]),
        ("b", "Printed for A. Marsh, by T. Reed,", ["A. Marsh", "T. Reed manufacture"]),
        ("b", "Printed by T. Reed for A. Marsh,", ["T. Reed manufacture", "A. Marsh"]),
        ("b", "Aire Press; [for sale by the Dock Office]", ["Aire Press", "Dock Office distribution"]),
        ("b", "Aire Press [distributor],", ["Aire Press distribution"]),
    ],
)
def test_the_names_in_an_imprint(code, text, parties):
    found = reader_of(PROFILE).parties(code, text)
    assert [f"{party.name} {party.function}".strip() for party in found if party.name] == parties


@pytest.mark.parametrize(
    ("leader", "fields", "class_", "formats"),
    [
        (
            "nam",
            ["336 __$astill image", "655 _7$aManuscripts.", "650 _0$aSea$vAtlases."],
            "LinguisticObject",
            ["Books"],
        ),
        ("nkm", ["300 __$a1 poster", "655 _7$aBroadsides."], "VisualItem", ["Broadsides", "Posters"]),
        ("ntm", [], "LinguisticObject", ["Manuscripts"]),
        ("nai", ["008 260101c20019999dcukr_w"], "LinguisticObject", ["Websites"]),
        ("nmi", ["006 s_r_d"], "LinguisticObject", ["Databases"]),
        ("nmm", [], "LinguisticObject", ["Software Applications"]),
    ],
)
def test_the_leader_decides_the_kind(convert, leader, fields, class_, formats):
    out = convert(book(1, *fields, leader=leader))
    (carrier,) = out.all("HumanMadeObject") + out.all("DigitalObject")
    assert (out.labels(class_), labels(carrier["classified_as"])) == (["Book 1"], formats)


@pytest.mark.parametrize(
    ("leader", "imprint", "event"),
    [
        ("ntm", "260 __$aLeeds,", "created_by"),
        ("nam", "264 _0$aLeeds", "created_by"),
        ("nkm", "260 __$bAire,", "used_for"),
    ],
)
def test_only_what_was_published_has_a_date_of_publication(convert, leader, imprint, event):
    out = convert(book(1, "008 260101s1850", imprint, leader=leader))
    (content,) = out.all("LinguisticObject") + out.all("VisualItem")
    assert [key for key in ("created_by", "used_for") if "TimeSpan" in str(content.get(key))] == [event]


def test_a_yale_thesis_of_two_years_is_not_assembled(convert):
    records = book(1, "260 __$c1958-1959.", "502 __$aThesis."), holdings("h1", 1, "852 00$bsml")
    text = convert(*records, profile="yale").one("LinguisticObject")
    assert (contents(text["created_by"]["timespan"]), "used_for" in text) == (["1958-1959"], False)


@pytest.mark.parametrize(
    ("tag", "bare", "read"),
    [
        ("245", "aTides$nPart 2$pEbb$ba history$cAnn", "Tides. Part 2, Ebb : a history / Ann"),
        ("245", "aTides$b= Marées", "Tides = Marées"),
        ("245", "aTides :$ba history", "Tides : a history"),
        ("700", "aReed, T.$qTom$d1900-$eauthor", "Reed, T. (Tom), 1900- author"),
        (
            "700",
            "aReed, Tom$d1900-1980$tSonatas$mpiano$nno. 2$rC major",
            "Reed, Tom, 1900-1980. Sonatas, piano, no. 2, C major",
        ),
        ("111", "aTide Congress$n3rd$d1967$cLeeds", "Tide Congress (3rd : 1967 : Leeds)"),
        ("111", "aTide Congress$n(3rd :$d1967)", "Tide Congress (3rd : 1967)"),
        ("264", "aLeeds$aYork$bAire$c1990", "Leeds ; York : Aire, 1990"),
        ("300", "a90 pages$bmaps$c24 cm$e1 disc", "90 pages : maps ; 24 cm + 1 disc"),
        ("246", "iSpine title$aTides", "Spine title: Tides"),
    ],
)
def test_supplied_punctuation(tag, bare, read):
    subfields = [(part[0], part[1:]) for part in bare.split("$")]
    assert " ".join(text for _, text in punctuated(subfields, PROFILE.vocabulary.punctuation[tag])) == read


def test_punctuation_reaches_the_sorting_name(convert):
    bare = record(1, "245 10$a<<The>> tides$ba history").replace(" a 4500", " c 4500")
    assert contents(convert(bare).one("LinguisticObject"))[:2] == ["The tides : a history", "tides : a history"]


@pytest.mark.parametrize("parent", ["default", "yale"])
@pytest.mark.parametrize("name", ["BindingNote", "Ours"])
def test_a_librarys_own_rule_wins(convert, write, parent, name):
    own = (
        f"extends: {parent}\nignore: {{'588': staff only}}\nrules: [{{name: {name}, fieldSpec: 563a, statement: note}}]"
    )
    records = book(1, "563 __$aHalf calf.", "588 __$aTitle from cover."), holdings("h1", 1, "852 00$bsml")
    out = convert(*records, profile=write("p.yaml", own))
    assert contents(out.one("LinguisticObject"), key="referred_to_by") == ["Half calf."]
    assert (out.triples.count("Half calf."), out.triples.count("Title from cover")) == (1, 0)


def test_a_long_list_has_no_repeats(convert):
    notes = [f"500 __$aNote {number % 100}." for number in range(300)]
    assert len(convert(book(1, *notes)).one("LinguisticObject")["referred_to_by"]) == 100
