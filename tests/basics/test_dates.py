import pytest
from hypothesis import given
from hypothesis import strategies as st
from one_bib import mapped
from support import book, contents, labels, nodes_of

from marc2la.basics import dates
from marc2la.map.rules.places import degrees


def texts(found):
    return tuple(span and span.text for span in found)


@pytest.mark.parametrize(
    ("coded", "main", "copyright", "original"),
    [
        ("s1966    ", "1966", None, None),
        ("s196u    ", "1960-1969", None, None),
        ("q18201829", "1820-1829", None, None),
        ("q    1960", "1960", None, None),
        ("m19601950", "1950-1960", None, None),
        ("d19uu1994", "1900-1994", None, None),
        ("c19859999", "1985-", None, None),
        ("u1966uuuu", "1966-", None, None),
        ("i14011599", "1401-1599", None, None),
        ("k19001910", "1900-1910", None, None),
        ("e19830615", "1983-06-15", None, None),
        ("e198302uu", "1983-02", None, None),
        ("e19830231", "1983-02", None, None),
        ("e19831301", "1983", None, None),
        ("t20162011", "2016", "2011", None),
        ("r19951958", "1995", None, "1958"),
        ("r    1909", None, None, "1909-"),
        ("p19821967", "1982", None, "1967"),
        ("b        ", None, None, None),
        ("nuuuuuuuu", None, None, None),
        ("|||||||||", None, None, None),
        ("s9999    ", None, None, None),
        ("s0000    ", None, None, None),
    ],
)
def test_008(coded, main, copyright, original):
    assert texts(dates.coded(coded)) == (main, copyright, original)


@pytest.mark.parametrize(
    ("text", "main", "copyright"),
    [
        ("1982.", "1982", None),
        ("c1975.", "1975", "1975"),
        ("[1971, c1967]", "1971", "1967"),
        ("©1996", "1996", "1996"),
        ("[19--]", "1900-1999", None),
        ("[197-?]", "1970-1979", None),
        ("[2013?]", "2013", None),
        ("1978-", "1978-", None),
        ("[1998]-", "1998-", None),
        ("189--", "1890-", None),
        ("1906-07.", "1906-1907", None),
        ("1899-01.", "1899-1901", None),
        ("1906-1912", "1906-1912", None),
        ("c1950-c1955", "1950-1955", "1950"),
        ("[between 1900 and 1950?]", "1900-1950", None),
        ("[1973 or 1974]", "1973-1974", None),
        ("2031 [1974]", "1974", None),
        ("1393 [1973 or 1974]", "1973-1974", None),
        ("1947 [i.e. 1974]", "1974", None),
        ("Shōwa 46 [1971]", "1971", None),
        ("[n.d.]", None, None),
        ("5735", None, None),
    ],
)
def test_26x(text, main, copyright):
    assert texts(dates.transcribed(text))[:2] == (main, copyright)


@given(st.text("0129u -?c[]", max_size=14), st.sampled_from("bcdeikmnpqrstu "))
def test_no_span_ends_before_it_begins(text, kind):
    for span in filter(None, (*dates.coded(kind + text), *dates.transcribed(text))):
        assert "0001" <= span.begin <= (span.end or span.begin)


def bounds(span):
    return span and (span.first_year, span.last_year)


@pytest.mark.parametrize(
    ("text", "born", "died"),
    [
        ("1775-1817.", (1775, 1775), (1817, 1817)),
        ("(1927- ).", (1927, 1927), None),
        ("-approximately 621", None, (616, 626)),
        ("1254-1323?", (1254, 1254), (1318, 1328)),
        ("1499 or 500-1587 or 8.", (1499, 1500), (1587, 1588)),
        ("b. ca. 1465.", (1460, 1470), None),
        ("d. 145 B.C.", None, (-144, -144)),
        ("384-322 B.C.", (-383, -383), (-321, -321)),
        ("v384-v322", (-383, -383), (-321, -321)),
        ("0384-0322 av. J.-C.", (-383, -383), (-321, -321)),
        ("43 B.C.-17 A.D. or 18 A.D.", (-42, -42), (17, 18)),
        ("active 1489, died 1510", None, (1510, 1510)),
        ("fl. 1455-1462,", None, None),
        ("10th/11th cent", None, None),
        ("1866.", None, None),
        ("1200-1260 A.H.", None, None),
        ("1950-1900", None, None),
        ("1700-1900", None, None),
    ],
)
def test_a_life(text, born, died):
    assert tuple(map(bounds, dates.life_of(text))) == (born, died)


@pytest.mark.parametrize(
    ("text", "years"),
    [
        ("19th century.", (1800, 1899)),
        ("Siglo XIX", (1800, 1899)),
        ("5th century B.C.", (-499, -400)),
        ("Civil War, 1861-1865", (1861, 1865)),
        ("Republic, 510-30 B.C.", (-509, -29)),
        ("Geschichte 1933-1941", (1933, 1941)),
        ("To 1800", (None, 1800)),
        ("Iraq War, 2003-", (2003, None)),
        ("1960s", (1960, 1969)),
        ("War of 1812", None),
        ("88-3.", None),
    ],
)
def test_a_period(text, years):
    assert bounds(dates.period_of(text)) == years


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("1750-03/1760-11", ("1750-03-01", "1760-11-30")),
        ("-1899", ("-1899-01-01", "-1899-12-31")),
        ("20010305", ("2001-03-05", "2001-03-05")),
        ("1985/", ("1985-01-01", None)),
        ("../1985", (None, "1985-12-31")),
        ("[1667,1670..1672]", ("1667-01-01", "1672-12-31")),
        ("19XX", ("1900-01-01", "1999-12-31")),
        ("XXXX", None),
        ("1985-02-30", None),
        ("1760/1750", None),
        ("Y170000002", None),
    ],
)
def test_edtf(text, days):
    span = dates.encoded(text, "edtf")
    assert (span and span[:2]) == days


@pytest.mark.parametrize(
    ("text", "years"),
    [
        ("[ca. 1900 B.C.]", (-1899, -1899)),
        ("[18th century]", (1700, 1799)),
        ("[not after 1460].", (None, 1460)),
        ("after 1500.", (1500, None)),
        ("-1956.", (None, 1956)),
        ("1320 A.H.", None),
        ("1320 H [1902]", (1902, 1902)),
    ],
)
def test_words_that_change_a_year(text, years):
    assert bounds(dates.worded(text).main) == years


@given(
    st.lists(st.sampled_from([*"019-?/ ,.v²", "384", "1950", " B.C.", " or ", "b. ", "To ", "th century"]), max_size=7)
)
def test_any_words_give_a_span_in_order_or_none(parts):
    text = "".join(parts)
    for span in filter(None, (*dates.life_of(text), dates.period_of(text), dates.encoded(text), *dates.worded(text))):
        assert span.begin or span.end
        assert not (span.begin and span.end) or span.first_year <= span.last_year


@pytest.mark.parametrize(
    ("coded", "imprint", "published", "is_warned_of"),
    [
        ("s18522000", "", "1852", False),
        ("r20140706", "", "2014", True),
        ("s0706", "2014.", "2014", True),
        ("1s1990", "1990.", "1990", True),
        ("s5735", "5735 [1974]", "1974", True),
        ("r19771983", "c1983.", "1983", True),
        ("q____1960", "[196-]", "1960-1969", False),
        ("c19uu9999", "", "[19--]-", False),
    ],
)
def test_an_008_that_cannot_be_right(convert, coded, imprint, published, is_warned_of):
    out = convert(book(1, f"008 260101{coded}", f"260 __$aLeeds,$c{imprint}"))
    assert out.one("LinguisticObject")["used_for"][0]["timespan"]["identified_by"][0]["content"] == published
    assert [problem["cause"] for problem in out.problems] == ["coded-date"] * is_warned_of


def test_a_reissue_was_published_before_and_a_recording_was_made_before():
    reissue, recording = (mapped(book(1, f"008 260101{kind}19951907")).documents[0] for kind in "rp")
    earlier = reissue["used_for"][1]
    assert labels(earlier["classified_as"]) == ["Earlier publication"] and "created_by" not in reissue
    assert earlier["timespan"] == recording["created_by"]["timespan"]
    assert earlier["timespan"]["begin_of_the_begin"] == "1907-01-01T00:00:00Z"


def test_a_microfiche_was_not_published_by_the_publisher_of_its_original(convert):
    fields = "260 __$aLeipzig :$bApel,$c1597.", "533 __$aMicrofiche.$bRochester :$cFiche Press,$d1976."
    out = convert(book(1, "008 260101r19761597nyu", *fields))
    assert [
        (*labels(one["classified_as"] + one["carried_out_by"] + one["took_place_at"]), *contents(one["timespan"]))
        for one in out.one("LinguisticObject")["used_for"]
    ] == [
        ("Publishing", "Fiche Press", "Rochester", "New York (State)", "1976"),
        ("Earlier publication", "Apel", "Leipzig", "1597"),
    ]
    assert out.summary["conforms"] and not out.problems


def test_what_a_date_is_the_date_of(convert):
    out = convert(
        book(1, "008 260101p19951958"),
        book(2, "008 260101s1831", leader="nkm"),
        book(3, "008 260101i19011950", leader="npc"),
    )
    reissue, picture, papers = (
        out.one(*pair) for pair in zip(("LinguisticObject", "VisualItem", "Set"), [None] * 3, strict=True)
    )
    assert reissue["used_for"][0]["timespan"]["end_of_the_end"] == "1995-12-31T23:59:59Z"
    assert reissue["created_by"]["timespan"]["begin_of_the_begin"] == "1958-01-01T00:00:00Z"
    assert nodes_of(picture, "TimeSpan") == [picture["created_by"]["timespan"]]
    assert "used_for" not in papers and contents(papers["created_by"]["timespan"]) == ["1901-1950"]


@pytest.mark.parametrize(
    ("text", "limit", "value"),
    [
        ("W0611800", 180, "-61.3"),
        ("E085.500000", 180, "85.5"),
        ("-079.533265", 180, "-79.533265"),
        ("E07930.5", 180, "79.508333"),
        ("N153000", 90, "15.5"),
        ("So153000", 90, "-15.5"),
        ("W0000000", 180, "0"),
        ("N0950000", 90, None),
        ("N0153000", 180, None),
        ("W0619900", 180, None),
    ],
)
def test_coordinates(text, limit, value):
    assert degrees(text, limit) == value
