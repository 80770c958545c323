"""Sizes, rights, images and the other patterns of Linked Art, beyond the examples that stand beside their rules."""

import pytest
from support import book, holdings, labels, nodes_of

from marc2la import Marc2LaError
from marc2la.map.rules.sizes import size_in

AAT = "http://vocab.getty.edu/aat/"
MANIFEST = "https://example.org/iiif/1/manifest.json"
ALL = (
    "110 1_$aUnited States.$bCongress.$bSenate.",
    "240 10$aTides.",
    "300 __$a90 p. ;$c24.5 x 18 cm",
    "340 __$apaper",
    "502 __$cUniversity of Leeds",
    "540 __$uhttps://creativecommons.org/licenses/by/4.0",
    "541 1_$cGift;$aPell, Una;$d2001.",
    "651 _0$aOhio.",
    f"856 41$3IIIF manifest$u{MANIFEST}$zFree to all.",
    "856 42$3Thumbnail$uhttps://example.org/1.jpg",
    "041 __$aeng",
)


@pytest.mark.parametrize(
    ("written", "size"),
    [
        ("24cm. (8vo)", "24 cm"),
        ("18 1/2 cm.", "18.5 cm"),
        ("8½ × 11 in.", "8.5 11 in"),
        ("23 cm x 15,5 cm", "23 15.5 cm"),
        ("310 x 220 (250-255 x 160) mm. bound to 320 x 230 mm.", "310 220 mm"),
        ("310 x 220 mm (250 x 160 mm)", "310 220 mm"),
        ("plate mark 20 x 30 cm, on sheet 25 x 35 cm", "25 35 cm"),
        ("60 x 90 cm, on sheet 70 x 100 cm, folded to 20 x 10 cm", "70 100 cm"),
        ("folded to 20 x 10 cm", None),
        ("in container, 30 x 20 x 5 cm.", None),
        ("image 20 x 30 cm", None),
        ("20 x 30 cm or smaller", None),
        ("20 x 30 cm, on sheets 40 x 50 cm", None),
        ("30 cm in diam.", None),
        ("23 cm x 150 mm", None),
        ("181/2 cm.", None),
        ("24 3/2 cm", None),
        ("1,200 mm", None),
        ("0 cm", None),
    ],
)
def test_only_a_plain_size_is_read(written, size):
    found = size_in(written)
    words = found and [value if key == "unit" else f"{float(value):g}" for key, value in found.items()]
    assert (words and " ".join(words)) == size


def test_each_body_is_a_member_of_the_one_that_a_heading_would_give(convert):
    fields = "610 10$aUnited States.$bCongress$xHistory.", "710 2_$aBrazil.$bExército.", "710 2_$aTrust.$tRules.$bX"
    output = convert(book("1", "110 1_$aUnited States.$bCongress.$bSenate.$bLibrary,$eauthor."), book("2", *fields))
    assert {group["_label"]: labels(group.get("member_of", [])) for group in output.all("Group")} == {
        "Brazil. Exército": [],
        "Trust": [],
        "United States. Congress": [],
        "United States. Congress. Senate": ["United States. Congress"],
        "United States. Congress. Senate. Library": ["United States. Congress. Senate"],
    }


def test_places_languages_and_works_have_their_kinds(convert):
    places = [f"651 _0$a{name}" for name in ("Toronto (Ont.)", "Guam", "Ohio", "Dunmere (Ohio)")]
    output = convert(book("1", "041 __$agre$adan", "130 0_$aTides.", "830 _0$aCoastal studies.", *places))
    kinds = {one["_label"]: labels(one.get("classified_as", [])) for one in output.documents}
    assert [kinds[name] for name in ("Toronto (Ont.)", "Ontario", "Canada", "Ohio", "Guam", "Dunmere (Ohio)")] == [
        *(["City"], ["Province"], ["Country"], ["State"]),
        *([], []),
    ]
    assert (kinds["Tides"], kinds["Coastal studies"]) == (["Work"], ["Series Title"])
    assert [one["equivalent"][-1]["id"] for one in output.all("Language")] == [AAT + "300388204", AAT + "300388361"]


def test_a_place_of_an_unknown_kind_is_refused(convert, write):
    write("places.csv", "name,term\nDunmere,town\n")
    with pytest.raises(Marc2LaError, match="'Dunmere' has the unknown term 'town'"):
        convert(book("1"), profile=write("profile.yaml", "tables: {places: places.csv}"))


def test_only_a_copy_on_the_shelf_has_a_custodian_and_only_a_sole_copy_a_donor(convert, write):
    items = "876 __$ai1", "876 __$ai2$jLost in transit", "876 __$ai3$jMissing"
    records = book("1", *ALL), holdings("h1", "1", "852 __$bmain", *items), holdings("h2", "1", "852 __$bonline")
    output = convert(*records, profile=write("profile.yaml", "institution: Harbour Library"))
    keepers = [labels(one.get("current_custodian", [])) for one in output.all("HumanMadeObject")]
    assert sorted(keepers) == [[], ["Harbour Library"]]
    assert not output.one("DigitalObject").keys() & {"current_custodian", "dimension", "made_of"}
    assert not output.all("Person")


def test_a_manifest_is_no_online_version_and_keeps_its_words(convert):
    copy = convert(book("1", *ALL)).one("HumanMadeObject")
    (manifest,) = [one for one in nodes_of(copy, "DigitalObject") if MANIFEST in str(one.get("access_point"))]
    assert (manifest["_label"], manifest["identified_by"][0]["content"]) == ("IIIF Manifest", "IIIF manifest")
    assert "Free to all." in str(copy["referred_to_by"])


@pytest.mark.parametrize("profile", ["rules: [{name: AcquisitionStatement, enabled: false}]", "withhold+: '541'"])
def test_a_library_that_hides_a_note_gets_no_data_from_it(convert, write, profile):
    assert "Pell" not in convert(book("1", *ALL), profile=write("profile.yaml", profile)).triples


def test_both_engines_give_the_same_valid_patterns(convert):
    fast, reference = (convert(book("1", *ALL), engine=engine) for engine in ("fast", "reference"))
    assert fast.summary["conforms"] and reference.summary["conforms"]
    assert fast.one("HumanMadeObject").keys() >= {"dimension", "made_of", "changed_ownership_through"}
    assert fast.by_id == reference.by_id
