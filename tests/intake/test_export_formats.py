"""What is particular to each system's format: envelopes, status marks, repository objects and garbled text."""

import base64
import json
import shutil
import subprocess

import formats
import pytest
from formats import (
    alma,
    content,
    folio,
    foxml,
    iso2709,
    iso_bytes,
    marcxml,
    mets,
    mods,
    read,
    simple,
    titles,
    whole_file,
)
from support import SAMPLES, book, contents, needs

BOOK = simple(1, "Tides")


def status(record):
    return "deleted" if record.is_deleted else "hidden" if record.hidden else "shown"


def aleph_with(line):
    return formats.aleph(BOOK) + b"000000001 " + line


def alma_xml(*flags):
    bibs = (b"<bib><suppress_from_publishing>%s</suppress_from_publishing>%s</bib>" % (f, marcxml(BOOK)) for f in flags)
    return b"<bibs>%s</bibs>" % b"".join(bibs)


def oai(*headers):
    records = (b"<record><header%s></header><metadata>%s</metadata></record>" % (h, marcxml(BOOK)) for h in headers)
    return b"<OAI-PMH>%s</OAI-PMH>" % b"".join(records)


MARKED = {
    "folio deleted": (folio(BOOK, deleted=True), ["deleted"]),
    "folio state": (folio(BOOK, state="DELETED"), ["deleted"]),
    "folio suppressed": (folio(BOOK, additionalInfo={"suppressDiscovery": True}) + folio(BOOK), ["hidden", "shown"]),
    "folio after bare records": (formats.marcjson(BOOK) + folio(BOOK, deleted=True), ["shown", "deleted"]),
    "folio in pages": (b'{"records": [], "totalRecords": 0}' + whole_file("folio", [folio(BOOK)]) * 2, ["shown"] * 2),
    "alma json": (alma(BOOK, suppress_from_publishing="true") + alma(BOOK), ["hidden", "shown"]),
    "alma xml": (alma_xml(b"true", b"false", b"true"), ["hidden", "shown", "hidden"]),
    "oai-pmh": (oai(b' status="deleted"', b""), ["deleted", "shown"]),
    "aleph DEL": (aleph_with(b"DEL   L $$aY"), ["deleted"]),
    "aleph DEL alone": (b"000000001 DEL   L $$aY\n", ["deleted"]),
    "aleph STA": (aleph_with(b"STA   L $$aSUPPRESSED"), ["hidden"]),
    "fedora inactive": (foxml([(2001, mods("T"))], "Inactive"), ["hidden"]),
    "fedora deleted": (foxml([(2001, mods("T"))], "Deleted"), ["deleted"]),
}


@pytest.mark.parametrize("name", MARKED)
def test_an_export_says_what_is_hidden(write, name):
    found, problems = read(write("in", MARKED[name][0]))
    assert ([status(record) for record in found], problems) == (MARKED[name][1], [])


def test_what_is_hidden_is_not_published_and_an_old_version_removes_nothing(convert):
    out = convert(
        folio(BOOK),
        folio(simple(1, "Earlier"), state="OLD"),
        folio(simple(2, "Secret"), additionalInfo={"suppressDiscovery": True}),
    )
    assert out.labels("LinguisticObject") == ["Tides"]
    assert [(number, outcome) for number, outcome, _ in out.outcomes()] == [("1", "skipped"), ("2", "skipped")]


def test_a_record_whose_envelope_is_damaged_is_never_shown(write):
    hidden = folio(simple(2, "Secret"), additionalInfo={"suppressDiscovery": True})
    for place in range(1, len(hidden) - 1, 3):
        for damaged in (hidden[:place], hidden[place:]):
            found, _ = read(write("in", whole_file("folio", [folio(BOOK), damaged, folio(BOOK)])))
            assert titles(record for record in found if not record.hidden) == ["Tides"] * 2, damaged


def test_an_envelope_with_text_in_place_of_xml_fails(write):
    found, problems = read(write("in", alma(BOOK, anies=["no tag= here"]) + alma(BOOK)))
    assert (len(found), [problem.outcome for problem in problems]) == (1, ["failed"])


def test_no_break_spaces_in_coded_data_are_blanks(write):
    record = BOOK._replace(leader=BOOK.leader.replace(" ", "\xa0"), controls=[("008", "90\xa0\xa01")])
    (found,), _ = read(write("in", marcxml(record)))
    assert (found.leader, found.controls) == (BOOK.leader, [("008", "90  1")])


def test_folio_writes_a_blank_as_a_backslash(write):
    record = BOOK._replace(controls=[("008", "90\\\\1")], fields=[("500", "\\\\", [("a", "a\\b")])])
    as_text = {"parsedRecord": {"content": formats.marcjson(record).decode()}}
    found, _ = read(write("in", folio(record) + json.dumps(as_text).encode()))
    assert content(found) == [([("008", "90  1")], [("500", "  ", [("a", "a\\b")])])] * 2


def test_aleph_numbers_blanks_and_local_fields(write):
    lines = ["LDR   L -----nam-a22------a-4500", "008   L 90^^--1", "Z30-1 L $$lA$$LB", "020   L $$cUS$$$q(pbk.)"]
    (record,), problems = read(write("in", "".join(f"000000042 {line}\r\n" for line in lines)))
    assert (record.leader[5:10], record.controls, problems) == ("nam a", [("001", "000000042"), ("008", "90    1")], [])
    assert formats.shown(record) == ["Z30 _1$lA$LB", "020 __$cUS$$q(pbk.)"]


@pytest.mark.parametrize("options", [["-o", "line"], ["-o", "turbomarc"], ["-o", "line", "-p"]])
def test_what_yaz_prints(write, options):
    needs(shutil.which("yaz-marcdump"), "yaz-marcdump")
    records = read(SAMPLES / "catalogue.mrk")[0]
    printed = subprocess.check_output(["yaz-marcdump", *options, write("in.mrc", b"".join(map(iso2709, records)))])
    found, problems = read(write("printed", printed))
    assert (content(found), problems) == (content(records), [])


def logical(divisions):
    return f'<m:structMap TYPE="PHYSICAL"><m:div/></m:structMap><m:structMap TYPE="LOGICAL">{divisions}</m:structMap>'


PARTS = [('ID="a"', mods("Other")), ('ID="b"', mods("Own"))]
OBJECTS = {
    "book": mets(PARTS, logical('<m:div DMDID="b"><m:div DMDID="a"/></m:div>')),
    "volume of a set": mets(PARTS, logical('<m:div DMDID="a"><m:mptr/><m:div DMDID="b"/></m:div>')),
    "only the parts are named": mets(PARTS, logical('<m:div><m:div DMDID="a"/><m:div/></m:div>')),
    "one part is named": mets(PARTS, logical('<m:div><m:div TYPE="chapter" DMDID="a"/></m:div>')),
    "versions": mets(
        [('ID="a" CREATED="2001"', mods("Other")), ('ID="b" CREATED="2002"', mods("Own"))],
        logical('<m:div DMDID="a b"/>'),
    ),
    "marc": mets([('ID="a"', marcxml(simple(1, "Own")).decode())], ""),
    "fedora": foxml([(2002, mods("Own")), (2001, mods("Other"))]),
    "fedora archive": foxml(
        [(2002, f"<f:binaryContent>{base64.b64encode(mods('Own').encode()).decode()}</f:binaryContent>")]
    ),
}


@pytest.mark.parametrize("name", OBJECTS)
def test_an_object_gives_its_own_description(write, name):
    found, problems = read(write("in", f"<all>{OBJECTS[name] * 2}</all>"))
    assert (titles(found), problems) == (["Own"] * 2, [])


def test_an_object_whose_latest_description_is_elsewhere_fails(write):
    found, problems = read(write("in", foxml([(2001, mods("Old")), (2002, '<f:contentLocation REF="x"/>')])))
    assert (found, [problem.outcome for problem in problems]) == ([], ["failed"])


@pytest.mark.parametrize(
    "text", ["Café Müller", "Straße", "Bucureşti", "Łódź", "Война", "中國", "It’s", "Việt", "ÉCOLE"]
)
@pytest.mark.parametrize("times", [1, 2])
def test_utf8_that_was_encoded_again(write, text, times):
    latin = windows = text
    for _ in range(times):
        latin = latin.encode().decode("latin-1")
        windows = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in windows.encode())
    found, problems = read(write("in", f"<all>{marcxml(simple(1, latin)).decode()}{mods(windows)}</all>"))
    assert (titles(found), [problem.cause for problem in problems]) == ([text] * 2, ["encoding"] * 2)


@pytest.mark.parametrize(
    "text",
    ["«CAFÉ»", "„Fuß“", "Úžice", "«\xa0café\xa0»", "“IRMÃ”", "SÃO PAULO", "PÄÄ’s", "Âge", "É’", "Å²", "&#x1B; {u}"],
)
def test_sound_text_that_looks_garbled_is_left(write, text):
    found, problems = read(write("in", iso2709(simple(1, text))))
    assert (titles(found), problems) == ([text], [])


def test_a_second_encoding_that_made_the_lengths_wrong(write):
    found, problems = read(write("in", iso2709(simple(1, "Café")).decode("latin-1").encode() + iso2709(BOOK)))
    assert (titles(found), [problem.cause for problem in problems]) == (["Café", "Tides"], ["encoding"])


ESCAPED = {
    "sierra": (iso_bytes(b"Caf{u00E9} \xe2{u0254} {uD840}{uDC00}"), "Café ɔ́ 𠀀"),
    "between backslashes": (iso_bytes(rb"8 U.S.C. \U+00a7\ 1182"), "8 U.S.C. § 1182"),
    "between backslashes in mrk": (formats.mrk(BOOK).replace(b"Tides", rb"Caf\U+00E9\ noir"), "Café noir"),
    "sierra in arabic": (iso_bytes(b"\x1b(3G{u0654}Q\x1b(B"), "أر"),
    "sierra in chinese": (iso_bytes(b"\x1b$1!0!{u6587}!0!\x1b(B"), "一文一"),
    "sierra's greek": (iso_bytes(b'\x1bgAnf"qapeurw\x1bs'), "Αλέξανδρος"),
    "reference in unicode": (iso_bytes("é&#x2013;&#233;".encode(), b"a"), "é–é"),
    "reference in xml": (marcxml(simple(1, "Stra&#xDF;e")), "Straße"),
    "sierra in mrk": (formats.mrk(BOOK).replace(b"Tides", b"Caf{u00E9}"), "Café"),
    "no-break spaces in mrk": (
        formats.mrk(BOOK).replace(b"  ", " \xa0".encode()).replace(b"5 ", "5\xa0".encode()),
        "Tides",
    ),
}


@pytest.mark.parametrize("name", ESCAPED)
def test_escapes_are_decoded(write, name):
    found, problems = read(write("in", ESCAPED[name][0]))
    assert (titles(found), problems) == ([ESCAPED[name][1]], [])


def test_hathitrusts_licences_are_put_in_words(convert):
    output = convert(
        book(1, "974 __$cMIU$umdp.1$rcc-by-nc-nd-4.0", "974 __$cMIU$umdp.2$rund-world"), profile="hathitrust"
    )
    said = {text for one in output.documents for text in contents(one, key="referred_to_by")}
    assert {"CC BY-NC-ND 4.0", "Copyright undetermined, and open to all"} <= said
