import shutil
import subprocess
import unicodedata

import formats
import pytest
from formats import WRITERS, iso2709, read, shown, titles, unimarc, whole_file
from support import labels, needs

from marc2la.intake.read import Input, parse, raw_records

TITLE = "200 1_$aTitre"

FIELDS = [
    (
        "200 1_$aLe pont$bTexte$eroman$dThe bridge$fA. B.$gtrad. C.",
        "245 00$aLe pont :$broman = The bridge /$cA. B. ; trad. C.",
    ),
    ("200 1_$aZoologie$h4$iOiseaux", "245 00$aZoologie.$n4.$pOiseaux"),
    ("200 1_$aUn$fA$cDeux$fB", "245 00$aUn /$cA. Deux / B"),
    ("200 1_$aUn :$edeux", "245 00$aUn :$bdeux"),
    ("101 1_$afre$cger", "041 1_$afre$hger"),
    ("210 __$aParis$aLyon$cExemple$d1990$eTours$gMame", "260 __$aParis ;$aLyon :$bExemple,$c1990$e(Tours :$fMame)"),
    ("214 _3$aTours$cMame", "264 _3$aTours :$bMame"),
    ("215 __$a96 p.$cill.$d21 cm", "300 __$a96 p. :$bill. ;$c21 cm"),
    ("410 _0$0123$tPoche$v7", "830 _0$aPoche ;$v7$w123"),
    ("461 _1$1001X7$12001 $aRevue$v3$1700 1$aExemple$bAnne", "773 0_$aExemple, Anne.$tRevue$g3$wX7"),
    ("440 _1$tSuite$x1234-5679", "785 00$tSuite$x1234-5679"),
    ("604 __$171002$aCompagnie$bConseil$150011$aStatuts", "610 24$aCompagnie.$bConseil.$tStatuts"),
    (
        "604 __$1700 1$aExemple$bAnne$f1900-1980$312$150011$aPont$xStyle",
        "600 14$aExemple, Anne,$d1900-1980.$tPont$xStyle",
    ),
    ("604 __$aExemple, Anne$tPont", "600 14$aExemple, Anne.$tPont"),
    ("500 11$aBible$mfrançais", "130 0_$aBible.$lfrançais"),
    ("606 __$3027$aPonts$2rameau", "650 _7$aPonts$0027$2ram"),
    ("606 __$3027$aPonts$3028$yFrance$z1900$jCartes$2rameau", "650 _7$aPonts$zFrance$y1900$vCartes$2ram"),
    ("606 __$aBridges$2lc", "650 _0$aBridges"),
    ("600 _0$aLouis$dXIV$croi de France$f1638-1715$xArt", "600 04$aLouis$bXIV,$croi de France,$d1638-1715$xArt"),
    ("700 _1$3026$aExemple$bAnne$f1955-....$4070", "100 1_$aExemple, Anne,$d1955-$0026$4aut"),
    ("702 _1$aAutre$bJean$f19..-....$4730", "700 1_$aAutre, Jean$4trl"),
    ("702 _1$aAutre$oISNI0000000121032683$4ed.", "700 1_$aAutre,$eed.$0(isni)0000000121032683"),
    ("701 _1$4070$aUn$4440$aDeux", "700 1_$aDeux$4ill"),
    ("710 02$aMusée$cParis$bArchives", "110 2_$aMusée (Paris).$bArchives"),
    ("711 12$aColloque$d3$eLyon$f1990", "711 2_$aColloque$n(3 :$d1990 :$cLyon)"),
    ("995 __$bMAIN$kA 1$f007", "995 __$bMAIN$kA 1$f007"),
    ("830 __$aNote du catalogueur", "U830 __$aNote du catalogueur"),
    ("620 1_$dParis", "U620 1_$dParis"),
]


@pytest.mark.parametrize(("given", "expected"), FIELDS)
def test_a_field_says_the_same(write, given, expected):
    (record,), problems = read(write("in", iso2709(unimarc(*([] if given[:3] == "200" else [TITLE]), given))))
    assert expected in shown(record)
    assert problems == []


@pytest.mark.parametrize(
    ("leader", "dates", "fields", "expected"),
    [
        ("nam", "d1990    ", ["101 0_$aita", "102 __$aIT"], ("nam", "s1990    it ", " ", "ita")),
        ("cas", "a19509999", [], ("cas", "c19509999xx ", " ", "   ")),
        ("dbm", "f18  19  ", [], ("dtm", "q18uu19uuxx ", " ", "   ")),
        ("nlm", "u        ", ["135 __$adr"], ("nam", "nuuuuuuuuxx ", "o", "   ")),
    ],
)
def test_the_leader_and_008(write, leader, dates, fields, expected):
    (record,), _ = read(write("in", iso2709(unimarc(TITLE, *fields, leader=leader, general=f"20010101{dates}"))))
    fixed = dict(record.controls)["008"]
    assert (len(fixed), (record.leader[5:8], fixed[6:18], fixed[23], fixed[35:38])) == (40, expected)


def test_another_script_is_an_880(write):
    (record,), _ = read(write("in", iso2709(unimarc("200 1_$601$7ca$aВойна", "200 1_$601$7ba$aVojna"))))
    assert shown(record) == ["245 00$6880-01$aVojna", "880 00$6245-01$aВойна"]


@pytest.mark.parametrize("name", WRITERS)
def test_in_every_format(write, name):
    found, problems = read(write("in", whole_file(name, [WRITERS[name](unimarc("200 1_$aÉté"))])))
    assert (titles(found), problems) == (["Été"], [])


def encoded(title, sets):
    record = unimarc(f"200 1_$a{'@' * len(title)}", general=f"20010101d1999    m  y0frey{sets:8}ba")
    return iso2709(record).replace(b"@" * len(title), title)


@pytest.mark.parametrize(
    ("title", "sets", "expected", "warnings"),
    [
        (b"\xc2Et\xc2e \xfauvre", "0103", "Été œuvre", 0),
        ("Été".encode(), "0103", "Été", 0),
        ("Café crème".encode("cp1252"), "0103", "Café crème", 1),
        (b"\xc2Et\xc2e", "50", "Été", 1),
        (b"\x1bHLe \x1bIpont", "50", "\x88Le \x89pont", 0),
        (b"\xed\xc9\xd2", "0102", "Мир", 0),
        (b"\xc2e \x1bnmIR\x0f a", "010302", "é Мир a", 0),
        ("Мир".encode("cp1251"), "0189", "Мир", 0),
        ("山间茶路".encode("gbk"), "0110", "山间茶路", 0),
        ("镕茶".encode("gbk"), "0191", "镕茶", 0),
        ("茶".encode(), "0110", "茶", 0),
    ],
)
def test_character_sets(write, title, sets, expected, warnings):
    found, problems = read(write("in", encoded(title, sets)))
    assert (titles(found), len(problems)) == ([expected], warnings)


def test_iso_5426_against_yaz(write):
    needs(shutil.which("yaz-iconv"), "yaz-iconv")
    signs = [
        *range(0xA1, 0xB3),
        *range(0xB6, 0xDC),
        *b"\xe1\xe2\xe6\xe8\xe9\xea\xec\xf1\xf2\xf3\xf5\xf6\xf8\xf9\xfa\xfb\xfc",
    ]
    title = b" ".join(bytes([sign]) + b"a" for sign in signs)
    theirs = subprocess.check_output(["yaz-iconv", "-f", "iso5426", "-t", "utf-8"], input=title).decode()
    assert titles(read(write("in", encoded(title, "0103")))[0]) == [unicodedata.normalize("NFC", theirs)]


@pytest.mark.parametrize("leader", ["nx ", "nz "])
def test_an_authority_record_is_skipped_by_name(write, leader):
    path = write("in", iso2709(unimarc("200 _1$aExemple$bAnne", leader=leader, general="19790723afrey50      ba0")))
    _, record, (problem,) = parse(*next(raw_records(Input(path, "in"))), authorities=True)
    assert (record, problem.outcome, problem.reason[:26]) == (None, "skipped", "a UNIMARC authority record")


def test_a_person_is_one_entity_in_unimarc_and_marc21(convert):
    french = unimarc("200 1_$a\x88Le \x89pont", "700 _1$aExemple$bAnne$f1900-1980$4070", "606 __$aPonts$2rameau")
    english = formats.simple(2, "Bridges", ("100", "1 ", [("a", "Exemple, Anne,"), ("d", "1900-1980.")]))
    out = convert(iso2709(french), iso2709(english))
    assert out.labels("Person") == ["Exemple, Anne, 1900-1980"]
    assert labels(out.one("LinguisticObject", "Le pont")["about"]) == ["Ponts"]
    assert out.summary["conforms"]


@pytest.mark.parametrize(
    ("level", "tag", "expected"),
    [("m1", "463", "774"), ("m1", "462", "774"), ("s0", "463", "774"), ("a2", "463", "773"), ("m2", "462", "773"),
     ("m2", "463", "787"), ("m2", "461", "773")],
)  # fmt: skip
def test_a_link_points_up_or_down_by_the_records_own_level(write, level, tag, expected):
    record = unimarc(TITLE, f"{tag} _1$tAutre")._replace(leader=f"00000na{level} 2200000   450 ")
    assert f"{expected} 0_$tAutre" in shown(read(write("in", iso2709(record)))[0][0])


def test_kohas_number_and_mark_need_no_item(convert):
    def bib(title, *fields):
        return iso2709(unimarc(f"200 1_$a{title}", *fields)._replace(controls=[]))

    bare = convert(bib("Un", "090 __$942"), bib("Deux", "090 __$943", "955 __$n1"), profile="koha-unimarc")
    held = convert(bib("Un", "090 __$942", "995 __$bMAIN$f1"), profile="koha-unimarc")
    assert bare.labels("LinguisticObject") == ["Un"]
    assert bare.one("LinguisticObject", "Un")["id"] == held.one("LinguisticObject", "Un")["id"]
