import pytest
from support import authority, contents, json_lines, labels, record

ANN, BOARD = "100 1_$aWriter, Ann.", "110 2_$aHarbour Board."
ENGLISH = "008 260101s1990____enk___________000_0_eng_d"
REPORT = ("086 0_$aC 13.10:", "260 __$c1901")
WORK = "758 __$ihas work:$aMill (Text)$1https://id.oclc.org/worldcat/entity/E39PCFKGdBmmcXqw8FdKxRV7g{}"


def own(out, number):
    (found,) = [
        one for one in out.documents if "created_by" in one or "classified_as" in one if str(number) in contents(one)
    ]
    return found


def relationships(document):
    return [(one["_label"], *labels(one["assigned"])) for one in document.get("attributed_by", ())]


def are_one_work(out):
    first, second = ({one["id"] for one in own(out, number).get("part_of", ())} for number in (1, 2))
    return bool(first & second)


@pytest.mark.parametrize(
    ("one", "other", "is_one"),
    [
        ([ANN, "245 14$aThe tide mill :$ba novel."], [ANN, "245 10$aTide mill."], True),
        ([ANN, "245 10$aTide mill."], [ANN, "240 10$aTide mill.$lFrench$0(DLC)n7", "245 13$aLe moulin."], True),
        ([ANN + "$0(DLC)n1", "245 10$aTide mill."], ["100 1_$aWriter, A.$0(DLC)n1", "245 10$aTide mill."], True),
        ([ANN + "$0(DLC)n1", "245 10$aTide mill."], [ANN + "$0(DLC)n2", "245 10$aTide mill."], False),
        ([ANN, "245 10$aTide mill.$nPart 1."], [ANN, "245 10$aTide mill.$nPart 2."], False),
        ([ANN, "245 10$aMühle."], [ANN, "240 14$aDie Mühle.$lFrench", "245 13$aLe moulin."], True),
        ([ANN, ENGLISH, "245 10$aA tide mill."], [ANN, ENGLISH, "245 10$aTide mill."], True),
        ([ANN, "245 14$aThe novels of Ann Writer."], [ANN, "245 14$aThe novels of Ann Writer."], False),
        ([ANN, "245 10$aWriter's poems."], [ANN, "245 10$aWriter's poems."], False),
        ([ANN, "245 10$aLife of Ann Writer."], [ANN, "245 10$aLife of Ann Writer."], True),
        ([ANN, "245 10$a[View of a mill]."], [ANN, "245 10$a[View of a mill]."], False),
        ([BOARD, "008 260101s1901", "245 10$aDues."], [BOARD, "008 ______s1901", "245 10$aDues."], True),
        ([ANN, "245 10$aGedichte."], [ANN, "245 10$aGedichte."], False),
        (
            [ANN, "240 10$aPoems.$kSelections", "245 10$aEbb."],
            [ANN, "240 10$aPoems.$kSelections", "245 10$aFlood."],
            False,
        ),
        (
            [ANN, "240 10$aSonatas,$nno. 2", "245 10$aSecond."],
            [ANN, "240 10$aSonatas,$nno. 2", "245 10$aZweite."],
            True,
        ),
        ([ANN, "245 10$aTide mill."], [ANN, "245 10$aTide mill.", "700 1_$iAdaptation of:$aOther, O.$tMill."], False),
        (["245 00$aTide mill."], ["245 00$aTide mill."], False),
        ([ANN, "245 10$aEbb."], [ANN, "245 10$aEbb ;$bFlood.", "700 12$aWriter, Ann.$tEbb."], False),
        ([ANN, "245 10$aEbb & flood."], [ANN, "245 10$aEbb and flood."], True),
        (
            [ANN, "245 10$aTides :$bfor sailors.", "650 _0$aTides."],
            [ANN, "245 10$aTides :$btheory.", "650 _0$aTides."],
            False,
        ),
        ([BOARD, "240 10$aLaws, etc. (Acts)", "245 10$aA."], [BOARD, "240 10$aLaws, etc. (Acts)", "245 10$aB."], False),
        (["130 0_$aBeowulf.$lFrench", "245 10$aLe poème."], ["130 0_$aBeowulf.", "245 10$aThe poem."], True),
        ([BOARD, "245 10$aDues.", "260 __$c1901"], [BOARD, "245 10$aDues.", "260 __$c1901"], True),
        ([BOARD, "245 10$aDues.", "260 __$c1901"], [BOARD, "245 10$aDues.", "260 __$c1902"], False),
        ([BOARD, "245 10$aDues :$bcoal.", "260 __$c1901"], [BOARD, "245 10$aDues :$bfish.", "260 __$c1901"], False),
        ([ANN, "245 10$aMills :$bsection 9."], [ANN, "245 10$aMills :$bsection 10."], False),
        ([ANN, "245 10$aMills :$bpart II."], [ANN, "245 10$aMills."], False),
        ([ANN, "245 10$aMills :$bfifth progress report."], [ANN, "245 10$aMills :$bfinal report."], False),
        ([ANN, "245 10$aMills :$bthe 1818 text."], [ANN, "245 10$aMills :$ba novel in three books."], True),
        ([ANN, *REPORT, "245 10$aMills :$bwind."], [ANN, *REPORT, "245 10$aMills :$bwater."], False),
        ([ANN, *REPORT, "245 10$aMills :$bwind."], [ANN, *REPORT, "245 10$aMills :$bWind"], True),
        ([ANN, *REPORT, "245 10$aNews.", "490 0_$aN ;$v7"], [ANN, *REPORT, "245 10$aNews.", "490 0_$aN ;$v8"], False),
        ([ANN, *REPORT, "245 10$aA.", "490 0_$aN ;$vno. 7"], [ANN, *REPORT, "245 10$aA.", "830 _0$aN ;$v07."], True),
        (["245 00$aMill.", WORK.format("X")], ["245 00$aMoulin.", WORK.format("X")], True),
        ([ANN, "245 10$aMill.", WORK.format("X")], [ANN, "245 10$aMill.", WORK.format("Y")], False),
        (["245 00$aMill."], ["245 00$aMoulin.", "765 0_$tMill$w1"], True),
        (["245 00$aMill."], ["245 00$aMill, again.", "780 00$tMill$w1"], False),
    ],
)
def test_what_is_one_work(convert, one, other, is_one):
    assert are_one_work(convert(record(1, *one), record(2, *other))) == is_one


def test_a_recording_is_the_same_work_and_a_film_is_not(convert, write):
    pair = lambda leader: (record(1, ANN, "245 10$aMill."), record(2, ANN, "245 10$aMill.", leader=leader))  # noqa: E731
    assert are_one_work(convert(*pair("nim")))
    out = convert(*pair("ngm"))
    assert not are_one_work(out)
    table = (out.path / "review.csv").read_text("utf-8-sig")
    assert are_one_work(convert(*pair("ngm"), decisions=write("d.csv", table.replace(",,", ",same,"))))


def test_a_name_title_authority_outranks_text(convert):
    known = authority("n5", "100 1_$aWriter, Ann.$tTide mill", "400 1_$aWriter, Ann.$tMill on the bar")
    out = convert(known, record(1, ANN, "245 10$aTide mill."), record(2, ANN, "245 10$aMill on the bar."))
    assert labels(own(out, 1)["part_of"]) == labels(own(out, 2)["part_of"]) == ["Tide mill"]


def test_a_collective_uniform_title_is_a_work_of_its_own_record(convert):
    records = [record(number, ANN, "240 10$aPoems.", f"245 10$aEbb {number}.") for number in (1, 2)]
    alone, both = convert(records[0]), convert(*records)
    (redirect,) = json_lines(both.path / "redirects.jsonl")
    assert redirect["from"] == own(alone, 1)["part_of"][0]["id"]
    assert redirect["to"] == sorted(own(both, number)["part_of"][0]["id"] for number in (1, 2))


def test_a_disc_of_two_pieces_holds_both(convert):
    fields = ANN, "240 10$aSonatas,$nno. 1", "245 10$aTwo sonatas.", "700 12$aWriter, Ann.$tSonatas,$nno. 2."
    out = convert(record(1, *fields, leader="njm"))
    assert "part_of" not in own(out, 1)
    for label in ("Sonatas, no. 1", "Sonatas, no. 2"):
        assert labels(out.one("LinguisticObject", label)["part_of"]) == ["Two sonatas"]


def test_a_lone_title_proper_makes_no_work(convert):
    assert convert(record(1, "100 1_$aWriter, Ann,$etranslator.", "245 10$aMill.")).labels("Type") == ["Translator"]
    assert convert(record(1, ANN, "245 10$aTide mill.")).labels("LinguisticObject") == ["Tide mill"]


@pytest.mark.parametrize(
    ("has", "names"),
    [
        ("035 __$a(OCoLC)ocm00001002", "$w(OCoLC)1002"),
        ("010 __$asn 85001234 //r86", "$w(DLC)sn85-1234"),
        ("022 __$a1234-567x", "$x1234567X"),
        ("020 __$a0-306-40615-2 (pbk.)", "$z9780306406157"),
        ("003 HL", "$w(HL)0002"),
        ("003 HL", "$w2"),
    ],
)
def test_a_linking_entry_finds_its_record(convert, has, names):
    out = convert(record(1, "245 00$aOld.", f"785 04$tNewer{names}"), record(2, has, "245 00$aNew."))
    assert relationships(own(out, 1)) == [("Absorbed by", "New")]
    assert "Newer" not in out.triples


def test_a_number_that_finds_several_or_none_leaves_a_statement(convert):
    serials = [record(n, "245 00$aNew.", "022 __$a1234-5679") for n in (2, 3)]
    out = convert(record(1, "245 00$aOld.", "785 00$tNew$x1234-5679", "787 08$iIndexed in:$tGuide$w(XX)2"), *serials)
    assert relationships(own(out, 1)) == []
    assert contents(own(out, 1), key="referred_to_by") == ["New, ISSN 1234-5679", "Guide"]
    assert out.outcomes() == [("1", "warning", "ambiguous-link")]


def test_parts_wholes_and_series(convert):
    out = convert(
        record(1, "245 00$aArticle.", "773 0_$tGazette$gp. 10$w2", "830 _0$aStudies.$w4"),
        record(2, "245 00$aGazette.", "774 0_$tChart$w3"),
        record(3, "245 00$aChart.", "773 0_$tPapers$w5"),
        record(4, "245 00$aStudies series."),
        record(5, "245 00$aPapers.", leader="npc"),
    )
    assert labels(own(out, 1)["part_of"]) == ["Studies", "Gazette", "Studies series"]
    assert contents(own(out, 1), key="referred_to_by") == ["Gazette, p. 10"]
    assert (labels(own(out, 3)["part_of"]), labels(own(out, 3)["member_of"])) == (["Gazette"], ["Papers"])
    assert out.summary["conforms"]
