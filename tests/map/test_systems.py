"""Each library system's export: its items, what it hides, how it is known, and its records that share a 001."""

import pytest
from one_bib import mapped
from support import CALL_NUMBER, SYSTEM_NUMBER, book, contents, convert_files, holdings, labels, record

from marc2la.interface.survey.first_profile import write_profile

ALMA = 991234567890001

# A profile, the fields of a copy that is shown, and those of one that is hidden.
COPIES = [
    (
        "folio",
        ["952 ff$cLibrary$dmain$eQ1$kv.1$msecret$t0"],
        ["952 ff$cLibrary$dmain$esecret$t1", "856 40$uhttp://secret.example$t1"],
    ),
    (
        "alma",
        ["H52 __$8221$bmain$hQ1", "ITM __$H221$a231$wmain$qv.1$bsecret"],
        ["H52 __$8222$bsecret", "HOL __$8222$gtrue", "ITM __$H222$a232$wsecret"],
    ),
    (
        "alma",
        ["H52 __$8221$bmain$hA9", "ITM __$H221$a231$wmain$cA9$nQ1$qv.1"],
        ["AVE __$8531$eNot Available$uhttp://secret.example"],
    ),
    ("aleph", ["Z30 __$1main$3Q1$hv.1$5secret", "852 __$bmain$jQ1"], ["CAT __$asecret"]),
    ("evergreen", ["852 4_$bowner$bmain$jQ1 [v.1]$psecret$xvisible"], ["852 4_$bsecret$p2$xunholdable$xhidden"]),
    ("koha-unimarc", ["995 __$bmain$kQ1$vv.1$fsecret$00"], ["995 __$bsecret$f2$01"]),
    ("koha", ["952 __$91$amain$oQ1$hv.1$psecret"], ["952 __$92$asecret$01"]),
    ("sierra", ["945 __$aQ1$cv.1$lmain$isecret$s-$t1"], ["945 __$lsecret$y.i2$on"]),
    ("symphony", ["999 __$aQ1$vv.1$isecret$lSTACKS$mmain"], ["999 __$asecret$i2$lSTACKS$kSHADOW$mmain"]),
]


@pytest.fixture
def init(write, tmp_path):
    def init(*records):
        write_profile([str(write("export.mrk", "".join(records)))], tmp_path / "library", None, None)
        return tmp_path / "library" / "profile.yaml"

    return init


@pytest.mark.parametrize(("profile", "shown", "hidden"), COPIES)
def test_a_system_is_known_and_read(init, profile, shown, hidden):
    bib = book(1, *shown, *hidden)
    assert f"extends: {profile}" in init(bib).read_text("utf-8").splitlines()
    done = mapped(bib, profile=profile)
    assert [contents(one, CALL_NUMBER) for one in done.documents[1:]] == [["Q1 [v.1] [main]"]]
    assert "secret" not in str(done.documents) + str(done.fragments)
    assert {problem.cause for problem in done.problems} <= {"withdrawn-item"}
    warnings = [problem.reason for problem in mapped(bib).problems if problem.cause == "wrong-profile"]
    assert warnings and all(reason.endswith(f"use the profile {profile}") for reason in warnings)


@pytest.mark.parametrize(
    ("profile", "fields"),
    [
        ("sierra", ["907 __$a.b11", "998 __$en$feng"]),
        ("sierra", ["907 __$y.b11", "998 __$ea$fn"]),
        ("sierra", ["907 __$a.b11$cn"]),
        ("folio", ["999 ff$iabc$t1"]),
        ("aleph", ["STA __$aSUPPRESSED"]),
        ("alma", ["950 __$atrue"]),
        ("koha", ["942 __$n1", "999 __$c1$d1"]),
    ],
)
def test_a_suppressed_bib(profile, fields):
    bib = book(ALMA if profile == "alma" else 1, *fields)
    done = mapped(bib, profile=profile)
    assert (done.documents, done.problems[0].cause) == ([], "suppressed")
    assert {problem.reason.rpartition("; ")[2] for problem in mapped(bib).problems} == {f"use the profile {profile}"}


def test_a_suppressed_holdings_record():
    shown, hidden = holdings(2, 1, "852 __$bmain$hQ1"), holdings(3, 1, "852 __$bmain$hQ2", "999 ff$t1")
    assert [contents(one, CALL_NUMBER) for one in mapped(book(1), shown, hidden, profile="folio").documents[1:]] == [
        ["Q1 [main]"]
    ]
    assert mapped(book(1), hidden, profile="folio").documents == []


def test_the_warning_is_for_what_the_profile_misses_and_not_for_leftovers(write):
    folio, sierra = book(1, "952 ff$cLibrary$dStacks$eQ1", "999 ff$iabc"), book(1, "945 __$y.i1$lmain")
    assert "use the profile folio" in mapped(folio, profile="koha").problems[0].reason
    assert mapped(book(ALMA, "945 __$y.i1$lmain", "907 __$a.b1", "998 __$en"), profile="alma").problems == []
    assert mapped(sierra, profile=write("a.yaml", 'itemField: {tag: "945", location: l}')).problems == []
    assert mapped(sierra, profile=write("b.yaml", "systems: {sierra: null}")).problems == []


def test_init_follows_a_site_that_differs(init):
    bib = record(None, "245 10$aFerns.", "907 __$y.b11", "949 __$y.i1$lmain$aQ1")
    assert 'itemField: {tag: "949"}' in mapped(bib, profile="sierra").problems[0].reason
    done = mapped(bib, profile=init(bib))
    assert ([contents(one, SYSTEM_NUMBER) for one in done.documents], done.problems) == ([[".b11"], [".i1"]], [])


def test_almas_summaries_replace_a_former_852_and_stand_beside_portfolios():
    fields = (
        "852 __$bold$hX1",
        f"AVA __$0{ALMA}$8221$bm$qMain$jst$cStacks$dQ1$tv.1-9",
        "AVE __$8531$uhttps://example.org/1$s1990-",
    )
    printed, online = mapped(book(ALMA, *fields), profile="alma").documents[1:]
    assert contents(printed, CALL_NUMBER) == ["Q1 [Main]"]
    assert set(contents(printed, key="referred_to_by")) == {"In the Library", "Stacks", "v.1-9"}
    assert (online["type"], online["access_point"][0]["id"]) == ("DigitalObject", "https://example.org/1")
    assert set(contents(online, key="referred_to_by")) == {"Online", "1990-"}


def test_hathitrusts_volumes_are_online():
    fields = "974 __$uabc.ark:/1/t2$cABC$zv.1$rpd", "974 __$uabc.3$cABC$ric", "974 __$uabc.4$rsupp", "852 __$bmain"
    free, closed = mapped(book(1, *fields), profile="hathitrust").documents[1:]
    assert (free["_label"], free["access_point"][0]["id"]) == (
        "Book 1 [v.1]",
        "https://hdl.handle.net/2027/abc.ark:/1/t2",
    )
    assert set(contents(closed, key="referred_to_by")) == {"In copyright", "Online for searching only"}


def test_the_parts_of_a_split_bib_keep_all_their_items(convert):
    first = book(1, "852 __$bA$hQ1", "876 __$a1$3v.1", "852 __$bB$hQ2", "876 __$a2$3v.2")
    second = book(1, "852 __$bA$hQ1", "876 __$a3$3v.3", "876 __$a1$3v.1", "852 __$bB$hQ2", "876 __$a4$3v.4")
    out = convert(first, second, second)
    numbers = [contents(one, CALL_NUMBER)[0] for one in out.all("HumanMadeObject")]
    assert numbers == ["Q1 [v.1] [A]", "Q2 [v.2] [B]", "Q1 [v.3] [A]", "Q2 [v.4] [B]"]
    assert out.summary["records"] == {"read": 3, "converted": 2, "skipped": 1, "failed": 0}


def test_a_later_export_does_not_bring_back_an_item(convert, write, tmp_path):
    kept, removed = "952 __$91$amain$hv.1", "952 __$92$amain$hv.2"
    files = [write("full.mrk", book(1, kept, removed)), write("night.mrk", book(1, kept))]
    assert convert_files(files, tmp_path / "out", profile="koha").labels("HumanMadeObject") == ["Book 1 [v.1]"]
    out = convert(book(1, "005 20260102", kept), book(1, "005 20260101", removed), profile="koha")
    assert out.labels("HumanMadeObject") == ["Book 1 [v.1]"]


def test_different_books_with_one_001(convert, init):
    ferns, mosses = record(1, "245 10$aFerns", "907 __$a.b9", "998 __$e-"), record(1, "245 10$aMosses", "907 __$a.b10")
    out = convert(mosses, ferns)
    assert (out.labels("LinguisticObject"), out.outcomes()) == (
        ["Ferns", "Mosses"],
        [("1", "warning", "shared-number")],
    )
    assert out.one("LinguisticObject", "Ferns")["id"] == mapped(book(1)).documents[0]["id"]
    profile = init(ferns, mosses)
    together = convert(ferns, mosses, profile=profile).one("LinguisticObject", "Mosses")
    assert together["id"] == mapped(mosses, profile=profile).documents[0]["id"]


def test_holdings_with_the_bibs_001_describe_its_items_or_are_copies(convert):
    bib = book(1, "999 __$aQ1$i1$lSTACKS$mMAIN$vv.1", "999 __$aQ1$i2$lWITHDRAWN$mOLD")
    held = [
        record(1, f"852 __$b{code}", f"866 __$a{text}", leader="ny ")
        for code, text in (("MAIN", "v.1-9"), ("LAW", "v.5"), ("OLD", "v.7"))
    ]
    out = convert(bib, *held, record(2, "852 __$bMAIN", leader="ny "), profile="symphony")
    item, summary = out.all("HumanMadeObject")
    assert labels([item, summary]) == ["Book 1 [v.1]", "Book 1 [v.5]"]
    assert item["id"] == mapped(bib, profile="symphony").documents[1]["id"]
    assert "v.1-9" in contents(item, key="referred_to_by")
    assert out.outcomes()[1:] == [("1", "skipped", "withdrawn"), ("2", "skipped", "no-bib")]


@pytest.mark.parametrize(("profile", "item"), [("koha", "952 __$9{0}$amain$t{0}"), ("folio", "952 ff$dmain$m{0}$n{0}")])
def test_copy_number_0_is_none(convert, profile, item):
    out = convert(book(1, item.format(0), item.format(2)), profile=profile)
    notes = [note for copy in out.all("HumanMadeObject") for note in copy["referred_to_by"] if "identified_by" in note]
    assert [note["content"] for note in notes if note["identified_by"][0]["content"] == "Copy Number"] == ["2"]
