"""corrections.csv: a planted mistake of every kind, sound records that look like them, and what must stay out."""

import csv
from datetime import date

import pytest
from formats import iso2709, unimarc
from support import ROOT, authority, book, convert_files, holdings, many_books, record, run

from marc2la import Marc2LaError
from marc2la.linked_art.graph import Resources
from marc2la.linked_art.validate import Validator
from marc2la.linked_art.validate.results import shape_name
from marc2la.map.checks import CHECK_NAMES
from marc2la.publish.report.page import causes

LATER = date.today().year + 5
BAD_ISBN = "020 __$a0306406153"
PREFIXES = """
    @prefix sh: <http://www.w3.org/ns/shacl#> .
    @prefix crm: <http://www.cidoc-crm.org/cidoc-crm/> .
    @prefix own: <https://example.org/checks#> .
"""


def fixed(dates="s1999____", country="nyu", language="eng"):
    return f"008 990101{dates}{country}___________000_0_{language}_d"


# The fields, and the row that they should give.
PLANTED = [
    ([BAD_ISBN], "020 isbn"),
    (["020 __$a978-0-306-40615-8 (pbk.)"], "020 isbn"),
    (["020 __$a03064061"], "020 isbn"),
    (["022 __$a0378-5954"], "022 issn"),
    (["490 0_$aSeries,$x0378-595 ;$v1"], "490 issn"),
    (["245 10$aAgain."], "245 repeated-field"),
    (["100 1_$aOne.", "110 2_$aOther."], "110 repeated-field"),
    ([fixed(), fixed()], "008 repeated-field"),
    (["250 __$aFirst$aSecond"], "250 repeated-subfield"),
    (["650 _9$aBridges."], "650 indicator"),
    (["100 7_$aOne."], "100 indicator"),
    (["650 _0$aBridges$qWide."], "650 unknown-subfield"),
    (["650 _7$aBridges."], "650 missing-source"),
    (["024 7_$a10.1000/1"], "024 missing-source"),
    (["700 1_$aOne.$4zzq"], "700 relator"),
    ([fixed("x________")], "008 fixed-code"),
    ([fixed(country="qqq")], "008 fixed-code"),
    (["856 40$uhtp://example.org/a"], "856 link"),
    (["856 40$uhttp://example.org/a b"], "856 link"),
    (["856 40$uhttp://http://example.org/"], "856 link"),
    (["506 __$aOpen$uwww.example.org"], "506 link"),
    (["880 10$6245-01$aКнига"], "880 unpaired-880"),
    (["880 10$aКнига"], "880 unpaired-880"),
    (["250 __$6880-02$a2 izd."], "250 unpaired-880"),
    (["100 1_$aBackwards, Ann,$d1950-1890."], "100 life-dates"),
    (["600 10$aLong, Ann,$d1750-1950."], "600 life-dates"),
    ([fixed("s1920____"), "100 1_$aYoung, Ann,$d1950-"], "100/700 published-before-birth"),
    ([fixed("s1920____"), "100 1_$aUndated, Ann.$0(DLC)n1"], "100/700 published-before-birth"),
    (["100 1_$aMuddled, Ann.$0(DLC)n2"], "100/600/700 died-before-birth"),
    ([fixed(f"s{LATER}____")], "008 future-date"),
    (["264 _1$c2999."], "264 future-date"),
    ([fixed(), "260 __$c2005."], "008 coded-date"),
    ([fixed(), "260 __$cc2005."], "008 coded-date"),
    ([fixed("r19301982")], "008 coded-date"),
    ([fixed(language="zzz")], "008/041 language"),
    (["034 1_$aa$dnorth$ex$fx$gx", "651 _0$aFrance."], "034 coordinates"),
]
SOUND = [
    ["020 __$a0-306-40615-2 (pbk.) :$c$5", "020 __$a080442957X", "020 __$a9780306406157 2 v.", "020 __$z0306406153"],
    ["020 __$a306406152", "022 __$a2434-561X$y0378-5954", "490 0_$aSeries,$xISSN 0378-5955 ;$v1"],
    ["590 77$aLocal$aagain$qodd", "949 xx$a1", "949 xx$a1", "090 99$zx", "035 9_$a1$b2", "650 _0$aArt$9123"],
    ["250 __$6880-01$a2 izd.", "880 __$6250-01/(N$a2 изд.", "880 10$6245-00$aКнига"],
    ["100 0_$aOld,$d384-322 B.C.", "700 1_$aBusy, Ann,$dactive 1950-1960.$4aut", "650 _7$aArt.$2fast"],
    [fixed("r20031813"), "260 __$c2003.", "700 1_$aEditor, Ann,$d1952-$eeditor."],
    [fixed(), "260 __$cc1995.", "600 10$aYoung, Ann,$d1950-"],
    [fixed("s2002____"), "260 __$c2545"],
    [fixed("s2008____"), "260 __$c2065"],
    ["856 40$uhttps://example.org:8080/a?b=c#d", "506 __$aOpen$uurn:nbn:de:1"],
]
AUTHORITIES = authority("n1", "046 __$f1960", "100 1_$aUndated, Ann") + authority(
    "n2", "046 __$f1960$g1900", "100 1_$aMuddled, Ann"
)


def converted(folder, text, profile="", name="in.mrk", **options):
    folder.mkdir(exist_ok=True)
    (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    if profile:
        options["profile"] = folder / "own.yaml"
        options["profile"].write_text(f"version: 1\n{profile}\n")
    return convert_files([folder / name], folder / "out", **{"jobs": 1} | options)


def rows_of(output):
    with (output.path / "corrections.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def found(output, number=None):
    return [f"{row['field']} {row['check']}" for row in rows_of(output) if number in (None, row["id"])]


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    text = "".join(book(f"p{at}", *fields) for at, (fields, _) in enumerate(PLANTED))
    text += "".join(book(f"s{at}", *fields) for at, fields in enumerate(SOUND))
    return converted(tmp_path_factory.mktemp("planted"), text + AUTHORITIES)


@pytest.mark.parametrize("at", range(len(PLANTED)))
def test_a_planted_mistake_gives_one_row(planted, at):
    assert found(planted, f"p{at}") == [PLANTED[at][1]]


@pytest.mark.parametrize("at", range(len(SOUND)))
def test_a_sound_record_gives_none(planted, at):
    assert found(planted, f"s{at}") == []


def test_every_check_is_planted_and_has_a_title():
    assert {row.split()[1] for _, row in PLANTED} >= CHECK_NAMES <= causes().keys()


def test_mistakes_are_counted_and_charted_and_decide_nothing(planted):
    assert list(rows_of(planted)[0])[:4] == ["id", "field", "check", "message"]
    assert planted.summary["conforms"] is True
    assert planted.summary["corrections"]["records"] == len(PLANTED)
    assert planted.summary["corrections"]["checks"]["isbn"] == 3
    page = (planted.path / "report.html").read_text(encoding="utf-8")
    assert 'href="corrections.csv"' in page and "An ISBN cannot be right" in page


def test_pyshacl_finds_the_same_in_the_whole_graph(planted):
    reference = Validator(files=[ROOT / "shapes/quality/dates.ttl"], engine="reference", only_own=True)
    shapes = sorted(shape_name(one.shape) for one in reference.check(Resources.from_ntriples(planted.triples)))
    assert shapes == sorted(row["check"] for row in rows_of(planted) if row["check"].endswith("-before-birth"))


def test_nothing_private_or_suppressed_is_listed(tmp_path):
    private = "583 0_$aSecret$usecret address", "561 09$aSecret$aSecret", "541 1_$aGift$bSecret$bSecret"
    text = book(1, *private) + book(2, BAD_ISBN, "500 __$aBell\x07", "942 __$n1") + book(3, BAD_ISBN, leader="dam")
    text += holdings("h1", 1, "852 __$bmain", "856 40$usecret", "942 __$n1") + holdings("h2", 1, "852 __$bmain")
    assert rows_of(converted(tmp_path, text, "extends: koha")) == []
    unheeded = book(2, BAD_ISBN, "942 __$n1", "999 __$c2$d2")
    assert rows_of(converted(tmp_path, unheeded)) == []


def test_a_holdings_record_is_named_by_its_own_number(tmp_path):
    output = converted(tmp_path, book(1) + holdings("h1", 1, "852 __$bmain", "856 40$uhttp://example.org/a b"))
    assert found(output, "h1") == found(output) == ["856 link"]


def test_text_stays_text(tmp_path):
    (row,) = rows_of(converted(tmp_path, book("=1+1", '020 __$a=HYPERLINK("x"),1')))
    assert row["id"] == "'=1+1" and row["message"].startswith("""$a '=HYPERLINK("x"),1'""")


def test_only_the_values_of_unimarc_and_mods_are_checked(tmp_path):
    french = unimarc("010 __$a0306406153", "200 1_$aUn", "200 1_$aDeux", "606 __$aPonts$2x", "700 _1$aUn$4070")
    assert found(converted(tmp_path, iso2709(french), name="in.mrc")) == ["020 isbn"]
    mods = """<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>One</title></titleInfo><genre>maps</genre>
        <identifier type="isbn">0306406153</identifier><identifier type="isbn" invalid="yes">123</identifier>
        <identifier type="lccn">1</identifier><identifier type="lccn">2</identifier></mods>"""
    assert found(converted(tmp_path, mods, name="in.xml")) == ["020 isbn"]


def test_rows_are_in_the_order_of_the_input_whatever_the_workers(tmp_path):
    numbers = [str(number) for number in range(60, 0, -1)]
    text = "".join(book(n, BAD_ISBN, fixed("s1920____"), f"100 1_$aYoung {n[-1]},$d1950-") for n in numbers)
    tables = [rows_of(converted(tmp_path, text + many_books(5, 100), jobs=jobs, validate=False)) for jobs in (1, 2)]
    assert tables[0] == tables[1]
    assert [row["id"] for row in tables[0]] == [number for number in numbers for _ in range(2)]


def test_each_check_can_be_turned_off(tmp_path):
    names = ", ".join(sorted({row.split()[1] for _, row in PLANTED} - {"issn"}))
    text = "".join(book(at + 1, *fields) for at, (fields, _) in enumerate(PLANTED)) + AUTHORITIES
    assert found(converted(tmp_path, text, f"extends: default\ndisableChecks: [{names}]")) == ["022 issn", "490 issn"]


def test_an_unknown_check_is_refused(tmp_path):
    with pytest.raises(Marc2LaError, match=r"own\.yaml.*no check 'isbns'; did you mean 'isbn'"):
        converted(tmp_path, book(1), "extends: default\ndisableChecks: [isbns]")
    assert "no check 'isbns'" in run("check", tmp_path / "own.yaml", status=2).stderr


def test_a_library_changes_the_table_of_fields(tmp_path):
    table = tmp_path / "fields.csv"
    table.write_text("tag,repeatable,indicator1,indicator2\n650,,,\n590,no,#,#\n20,,,\n")
    text = book(1, BAD_ISBN, "650 _9$aArt", "590 __$aOne", "590 __$aTwo")
    profile = "extends: default\ntables: {marc-fields: fields.csv}"
    assert found(converted(tmp_path, text, profile)) == ["590 repeated-field"]
    table.write_text("tag,repeatable\n590,perhaps\n")
    with pytest.raises(Marc2LaError, match="tag 590: repeatable is 'perhaps', not yes or no"):
        converted(tmp_path, text, profile)


@pytest.mark.parametrize("path", ["crm:P72_has_language", "( crm:P72_has_language crm:P2_has_type )"])
def test_a_library_adds_shapes_of_its_own(tmp_path, path):
    """The second is left to pySHACL."""
    (tmp_path / "own.ttl").write_text(f"""{PREFIXES}
        own:no-language sh:targetSubjectsOf crm:P94i_was_created_by ;
            sh:property [ sh:path {path} ; sh:minCount 1 ; sh:name "041" ; sh:message "No language." ] .
    """)
    text = record(1, "100 1_$aYoung, Ann,$d1950-", "245 10$aMute.", "260 __$c1920")
    profile = "extends: default\nqualityShapes: [own.ttl]"
    output = converted(tmp_path, text, profile)
    assert found(output) == ["041 no-language", "100/700 published-before-birth"]
    assert rows_of(output)[0]["message"] == "No language. (Mute)" and output.summary["conforms"]
    assert len(found(converted(tmp_path, text, profile + "\ndisableChecks: [no-language]"))) == 1
