import pytest
from one_bib import mapped
from support import CALL_NUMBER, PRIMARY, SORTING, SYSTEM_NUMBER, book, contents, holdings, labels, record


def call_numbers(out):
    return sorted(number for one in out.documents for number in contents(one, CALL_NUMBER))


def statuses(carriers):
    access = [note for one in carriers for note in one.get("referred_to_by", ())]
    return [note["content"] for note in access if labels(note["classified_as"])[0].startswith("Access")]


def test_names_come_in_order_and_the_parallel_one_is_the_label(convert):
    out = convert(record(1, "245 14$6880-01$aThe sea.", "880 10$6245-01/{dollar}1$a海."))
    text, carrier = out.one("LinguisticObject"), out.one("HumanMadeObject")
    assert contents(text)[:3] == ["The sea", "海", "sea"]
    assert labels(text["identified_by"][1]["language"]) == ["und"]
    assert text["_label"] == carrier["_label"] == carrier["carries"][0]["_label"] == "海"
    assert contents(carrier, SORTING) == []


def test_a_record_with_no_title(convert):
    out = convert(record(1, "500 __$aA note."))
    assert contents(out.one("LinguisticObject"), PRIMARY) == ["[Untitled]"]
    assert out.outcomes() == [("1", "warning", "no-title")]


def test_one_carrier_for_each_item_of_all_the_parts_in_any_order(convert, write):
    parts = [
        holdings("7.1", 1, "876 __$ai2$3v.2"),
        book(1),
        holdings("7.0", 1, "852 00$bmed$hR11", "866 __$av.1-3", "876 __$ai1$3v.1"),
    ]
    items = write("items.csv", "item_id,mfhd_id,enum,chron\ni3,7,v.3,1903\ni4,99,v.4,\n")
    out = convert(*parts, items=items, profile="yale")
    assert out.labels("HumanMadeObject") == ["Book 1 [v.1]", "Book 1 [v.2]", "Book 1 [v.3, 1903]"]
    assert contents(out.all("HumanMadeObject")[2], SYSTEM_NUMBER) == ["ils:yul:mfhd:7", "ils:yul:item:i3"]
    assert call_numbers(out)[0] == "R11 [v.1] [Cushing/Whitney Medical Library]"
    assert out.outcomes() == [("i4", "warning", "item-row")]
    assert convert(*reversed(parts), items=items, profile="yale").documents == out.documents


def test_textual_holdings_give_carriers_where_there_are_no_items(convert):
    out = convert(book(1), holdings(2, 1, "852 00$bmain$hQ1", "866 __$av.1-4,", "866 __$zNo issues.", "868 __$aIndex"))
    assert call_numbers(out) == ["Q1 [Index] [main]", "Q1 [v.1-4] [main]"]


def test_each_852_gives_a_call_number_but_no_carrier(convert):
    out = convert(
        book(1), holdings(2, 1, "852 00$bmain$hQ1", "852 00$bMAIN$hQ2", "852 00$bmain$hQ1", "852 00$jShelf 4")
    )
    assert contents(out.one("HumanMadeObject"), CALL_NUMBER) == ["Q1 [main]", "Q2 [MAIN]", "Shelf 4"]


@pytest.mark.parametrize("present", [(1, 2, 3), (2, 3)])
def test_a_bound_with_volume_is_one_carrier(convert, present):
    volume = holdings(9, 1, "014 1_$a2", "014 1_$a3", "014 1_$a4$bOCoLC", "852 00$bsml$hIp 1")
    out = convert(*map(book, present), book(4), holdings(8, 4, "852 00$bsml$hB4"), volume, profile="yale")
    carrier = out.one("HumanMadeObject", "Ip 1 [Sterling Memorial Library] [multiple objects bound in a single volume]")
    assert sorted(labels(carrier["carries"])) == [f"Book {number}" for number in present]
    assert out.summary["records"] == {
        "read": len(present) + 3,
        "converted": len(present) + 3,
        "skipped": 0,
        "failed": 0,
    }


def test_a_bound_with_volume_with_none_of_its_bibs_is_skipped_once(convert):
    out = convert(book(5), holdings(9, 1, "014 1_$a2", "852 00$bmain"))
    assert out.outcomes() == [("9", "skipped", "no-bib")]


def test_a_set_nests_its_carriers(convert):
    out = convert(book(1, "041 0_$aara", leader="npc"), holdings(2, 1, "852 00$bmss$hMS 1"))
    (carrier,) = out.one("Set", "Book 1")["members_exemplified_by"]
    assert (contents(carrier, CALL_NUMBER), contents(carrier, PRIMARY)) == (["MS 1 [mss]"], [])
    assert labels(carrier["carries"][0]["language"]) == ["Arabic"]
    assert not out.all("HumanMadeObject")


@pytest.mark.parametrize("sign", ["007 cr", "338 __$bcr", "008 260101s2020____xx______o"])
def test_an_online_bib_with_no_holdings(convert, sign):
    carrier = convert(book(1, sign, "856 40$uhttps://example.org/1")).one("DigitalObject")
    assert carrier["access_point"] == [{"id": "https://example.org/1", "type": "DigitalObject"}]
    assert (contents(carrier, SORTING), contents(carrier, key="referred_to_by")) == (["Book 1"], ["Online"])


@pytest.mark.parametrize(
    ("fields", "class_"),
    [
        (["008 260101s2020____xx______o", "852 __$bmain$hQ1"], "DigitalObject"),
        (["338 __$aOnline-Ressource$bcr", "852 __$bmain$hQ1"], "DigitalObject"),
        (["338 __$bcr", "338 __$bnc", "852 __$bmain$hQ1"], "HumanMadeObject"),
        (["338 __$bcr", "338 __$avolume"], "HumanMadeObject"),
        (["300 __$a1 online resource (9 p.)"], "DigitalObject"),
        (["007 cr"], "HumanMadeObject"),
        (["007 cr", "300 __$a9 p. ;$c24 cm", "856 40$uhttps://example.org/1"], "HumanMadeObject"),
    ],
)
def test_what_makes_a_carrier_digital(fields, class_):
    (carrier,) = mapped(book(1, *fields)).documents[1:]
    assert (carrier["type"], statuses([carrier])) == (class_, ["Online" if "Digital" in class_ else "In the Library"])


def test_a_corrected_carrier_says_where_its_former_iri_leads():
    online = "008 260101s2020____xx______o"
    captions = "853 __$81$av.", "863 __$81.1$a1", "863 __$81.2$a2"
    for before, after in (
        (book(1, "852 __$bmain"), book(1, online, "852 __$bmain")),
        (book(1, online), book(1, "007 cr")),
        (book(1, "852 __$bmain"), book(1, "852 __$bmain", *captions)),
        (book(1), book(1, *captions)),
    ):
        old, new = mapped(before), mapped(after)
        assert (old.moved, new.moved) == ({}, {old.documents[1]["id"]: new.documents[1]["id"]})


@pytest.mark.parametrize(
    ("captions", "values", "statement"),
    [
        ("$av.$bno.$i(year)$j(month)$k(day)", "$a3$b2$i1990$j05$k01", "v.3:no.2 (1990:May 1)"),
        ("$av.$bno.$i(year)", "$a1-5$b1$i1990-1994", "v.1:no.1 (1990)-v.5:no.1 (1994)"),
        ("$av.$i(year)", "$a7-$i2001-", "v.7 (2001)-"),
        ("$a(year)$b(season)", "$a1990$b21/22", "1990:spring/summer"),
        ("$i(year)$j(month)", "$i1990$j10/12", "1990:Oct./Dec."),
        ("$aBand$bHeft$gno.", "$a2$b1$g13", "Band 2:Heft 1=no.13"),
        ("$a+ser.$bv.", "$a2$b12", "2nd ser.:v.12"),
    ],
)
def test_captions_give_a_volume_statement(captions, values, statement):
    fields = "852 __$bmain", "853 20$81$aother", f"853 20$82{captions}", f"863 41$82.1{values}", "863 44$82.2$a9"
    assert labels(mapped(book(1), holdings(2, 1, *fields)).documents[1:]) == [f"Book 1 [{statement}]"]


def test_textual_holdings_win_over_captions_of_their_own_kind():
    fields = [
        "852 __$bmain",
        "853 __$81$av.",
        "863 __$81.1$a1",
        "866 __$av.1-9",
        "855 __$81$av.$oIndex",
        "865 __$81.1$a1/9",
    ]
    assert labels(mapped(book(1, *fields)).documents[1:]) == ["Book 1 [v.1-9]", "Book 1 [v.1/9 Index]"]


def test_items_take_their_volumes_and_keep_their_own_status_and_notes():
    fields = (
        *(
            "852 __$bmain$cReference$hQ1$zAsk first.",
            "853 __$81$av.",
            "863 __$81.1$a1",
            "854 __$81$asuppl.",
            "864 __$81.1$a4",
        ),
        *("876 __$81.1$ai1$zFoxed.", "876 __$ai2$3v.2$jMissing", "876 __$ai3$3v.3$jLost 2019$zsecret"),
        *("877 __$81.1$ai4", "878 __$ai5$3index$jon order", "878 __$ai6$jWithdrawn"),
    )
    done = mapped(book(1), holdings(2, 1, *fields))
    carriers = done.documents[1:]
    assert labels(carriers) == ["Book 1 [v.1]", "Book 1 [v.2]", "Book 1 [suppl.4]", "Book 1 [index]"]
    assert statuses(carriers) == ["In the Library", "Missing", "In the Library", "On order"]
    notes = [set(contents(carrier, key="referred_to_by")) for carrier in carriers]
    assert set.intersection(*notes) == {"Reference", "Ask first.", "v.1", "suppl.4"}
    assert (set.union(*notes[1:]) & {"Foxed.", "secret"}, "Foxed." in notes[0]) == (set(), True)
    assert [problem.reason[:11] for problem in done.problems] == ["2 withdrawn"]
    assert labels(mapped(book(1), holdings(2, 1, *fields), profile="yale").documents[1:])[-1] == "Book 1 [v.3]"


def test_holdings_whose_items_are_all_withdrawn_give_no_carrier():
    assert mapped(book(1), holdings(2, 1, "852 __$bmain", "866 __$av.1", "876 __$a1$jwithdrawn")).documents == []


def test_a_supplement_does_not_stand_for_the_copy_itself():
    plain = mapped(book(1, "852 __$bmain")).documents[1]
    assert [one["id"] == plain["id"] for one in mapped(book(1, "852 __$bmain", "877 __$a1$3CD")).documents[1:]] == [
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("profile", "field", "said"),
    [
        ("default", "852 __$bmain$cLost Cause Collection$zMissing v.3", ["In the Library"]),
        ("default", "852 __$bmain$zMissing.", ["Missing"]),
        ("symphony", "999 __$aQ1$i1$lLOSTCLOSED$mmain", ["Lost"]),
        ("symphony", "999 __$aQ1$i1$kMISSING$lSTACKS$mmain", ["Missing"]),
        ("symphony", "999 __$aQ1$i1$lORD-CANCLD$mmain", ["Order cancelled"]),
        ("koha", "952 __$91$amain$11", ["Lost"]),
        ("koha", "952 __$91$amain$10$7-1", ["On order"]),
        ("sierra", "945 __$y.i1$lmain$s{dollar}", ["Lost"]),
        ("sierra", "945 __$y.i1$lmain$sm", ["Missing"]),
        ("alma", "ITM __$a231$wmain$s0", []),
    ],
)
def test_only_a_copy_that_is_there_is_in_the_library(profile, field, said):
    assert statuses(mapped(book(1, field), profile=profile).documents[1:]) == said


def test_a_barcode_is_published_only_if_the_profile_asks(write):
    asking = write("p.yaml", "extends: sierra\nitemField: {publishBarcodes: true}")
    private, public = (mapped(book(1, "945 __$i3901$lmain"), profile=name).documents[1] for name in ("sierra", asking))
    assert (private["id"], contents(public, SYSTEM_NUMBER), "3901" in str(private)) == (public["id"], ["3901"], False)
    assert "3901" not in str(mapped(book(1, "852 __$bmain", "876 __$a3901$p3901")).documents)


def test_what_is_skipped_and_why(convert):
    records = (
        book(1, leader="dam") + holdings(11, 1, "852 00$bmain"),
        book(2) + holdings(12, 2, "852 00$bWithdrawn"),
        book(3) + holdings(13, 3, "852 00$bmain", leader="dx "),
        holdings(14, 4, "852 00$bmain"),
    )
    assert convert(*records).outcomes() == [
        ("1", "skipped", "deleted"),
        ("11", "skipped", "bib-skipped"),
        ("2", "skipped", "withdrawn"),
        ("12", "skipped", "withdrawn"),
        ("13", "skipped", "deleted-holdings"),
        ("14", "skipped", "no-bib"),
    ]
    assert ("3", "skipped", "no-holdings") in convert(*records, profile="yale").outcomes()


def test_the_later_version_wins_and_other_sources_are_other_records(convert):
    versions = [
        record(1, f"005 {day}", f"245 10$a{title}") for day, title in (("20260102", "New"), ("20260101", "Old"))
    ]
    out = convert(*versions, record(1, "003 XYZ", "245 10$aOther"))
    assert out.labels("LinguisticObject") == ["New", "Other"]
    assert [(problem["position"], problem["cause"]) for problem in out.problems] == [(2, "duplicate")]


def test_an_unknown_location_is_a_warning_only_at_yale(convert):
    records = book(1), holdings(2, 1, "852 00$bnowhere$hQ1")
    assert call_numbers(yale := convert(*records, profile="yale")) == ["Q1 [nowhere]"]
    assert (yale.outcomes(), convert(*records).outcomes()) == ([("1", "warning", "location")], [])


@pytest.mark.parametrize("link", ["8", "0"])
def test_holdings_inside_the_bib(convert, link):
    fields = [f"876 __$ai1$3v.1${link}2200", f"852 00$bmain$hQ1${link}1100", f"852 00$bstore$hQ2${link}2200"]
    out = convert(book(1, *fields, f"866 __$av.5${link}1100"))
    assert call_numbers(out) == ["Q1 [v.5] [main]", "Q2 [v.1] [store]"]


@pytest.mark.parametrize(
    ("profile", "kept", "withdrawn"),
    [
        ("koha", "952 __$00$9i1$amain$oQ1$hv.1$xsecret", "952 __$01$9i2$amain$oQ2"),
        ("symphony", "999 __$aQ1$vv.1$ii1$lSTACKS$mmain$o.STAFF. secret", "999 __$aQ2$ii2$lWITHDRAWN$mmain"),
        ("sierra", "945 __$aQ1$cv.1$lmain $yi1$nsecret", "945 __$aQ2$lmain$yi2$on"),
    ],
)
def test_items_in_a_local_field(convert, profile, kept, withdrawn):
    out = convert(book(1, kept, withdrawn), book(2, withdrawn), profile=profile)
    assert call_numbers(out) == ["Q1 [v.1] [main]"]
    assert contents(out.one("HumanMadeObject"), SYSTEM_NUMBER) == ([] if profile == "symphony" else ["i1"])  # a barcode
    assert out.outcomes() == [("1", "warning", "withdrawn-item"), ("2", "skipped", "withdrawn")]
    assert "secret" not in out.triples


def test_private_notes_reach_no_file_even_through_a_rule_or_an_880(convert, write):
    profile = write("p.yaml", "rules:\n- {name: All, fieldSpec: [583, 541, 542, mfhd852x, mfhd876x], statement: note}")
    private = [
        "541 0_$6880-01$asecret",
        "880 1_$6541-01$asecret",
        "880 0_$6561-00$asecret",
        "542 0_$asecret",
        "583 0_$asecret",
        "541 1_$aA donor$bsecret$hsecret",
    ]
    out = convert(book(1, *private), holdings(2, 1, "852 00$bmain$xsecret", "876 __$a1$xsecret"), profile=profile)
    assert not [path.name for path in out.path.iterdir() if b"secret" in path.read_bytes()]


def test_a_long_summary_is_not_repeated_on_every_item(convert):
    fields = [f"866 __$avolume {n}" for n in range(300)] + [f"876 __$ai{n}" for n in range(300)]
    out = convert(book(1), holdings(2, 1, "852 00$bmain", *fields))
    assert (len(out.all("HumanMadeObject")), out.triples.count("volume 299")) == (300, 1)


def test_copies_that_nothing_tells_apart_are_still_two(convert):
    assert len(convert(book(1, "852 00$bmain$hQ1", "852 00$bmain$hQ1")).all("HumanMadeObject")) == 2


def test_iris_depend_on_keys_alone(convert):
    before = convert(book(1), holdings(1, 1, "852 00$bmain$hQ1", "876 __$a1$3v.1"))
    after = convert(
        book(5), record(1, "245 10$aRetitled"), holdings(1, 1, "852 00$bstore", "876 __$a0", "876 __$a1$3vol. 1")
    )
    assert before.one("LinguisticObject")["id"] == after.one("LinguisticObject", "Retitled")["id"]
    assert before.one("HumanMadeObject")["id"] == after.one("HumanMadeObject", "Retitled [vol. 1]")["id"]
