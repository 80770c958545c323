import bz2
import gzip
import io
import json
import lzma
import re
import shutil
import subprocess
import tarfile
import unicodedata
import zipfile
from xml.sax.saxutils import escape

import formats
import pymarc
import pytest
import zstandard
from formats import WRITERS, content, iso2709, iso_bytes, marcxml, read, simple, titles, whole_file
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import needs

from marc2la import Marc2LaError
from marc2la.basics.record import Record
from marc2la.intake.read import Input, Raw, marc8, parse, raw_records, spans
from marc2la.intake.read.marcxml import parts_by_lxml, regular_parts

THREE = [simple(number, f"Café {number}") for number in (1, 2, 3)]
ISO = b"".join(map(iso2709, THREE))
XML = whole_file("marcxml", [marcxml(one).replace(b"&#233;", "é".encode()) for one in THREE])


@pytest.mark.parametrize("name", WRITERS)
@settings(max_examples=30)
@given(records=st.lists(formats.records, min_size=1, max_size=3))
def test_what_is_written_reads_back(write, name, records):
    assume(
        name not in ("aleph", "yaz_line") or not re.search(r"\$\$|(\s|\\\w+)\$", str(records))
    )  # they have no escapes
    found, problems = read(write("in", whole_file(name, map(WRITERS[name], records))))
    assert (content(found), problems) == (content(records), [])


@pytest.mark.parametrize("name", WRITERS)
@settings(max_examples=150)
@given(data=st.data())
def test_damage_to_one_record_leaves_its_neighbours(write, name, data):
    first, middle, last = map(WRITERS[name], THREE)
    start = data.draw(st.integers(0, len(middle)))
    end = data.draw(st.sampled_from([start, start + 1, start + 9, len(middle)]))
    junk = data.draw(
        st.binary(max_size=4) | st.sampled_from([b"<!--", b"<![CDATA[", b'"', b"{", b"}", b"\x1d", b"\x1e", b"<"])
    )
    found, _ = read(write("in", whole_file(name, [first, middle[:start] + junk + middle[end:], last])))
    assert content([found[0], found[-1]]) == content([THREE[0], THREE[2]])


@pytest.mark.parametrize(
    ("name", "damaged"),
    [
        ("iso2709", b"%05d" % (len(iso2709(THREE[2])) + 5)),
        ("marcjson", b'{"leader": "00000n\\'),
        ("mrk", formats.mrk(THREE[1]).replace(b"=LDR", b"LDR")),
        ("mrk", b"\x01" + formats.mrk(THREE[1])),
    ],
)
def test_damage_that_once_spread(write, name, damaged):
    found, _ = read(write("in", WRITERS[name](THREE[0]) + damaged + WRITERS[name](THREE[2])))
    assert content([found[0], found[-1]]) == content([THREE[0], THREE[2]])


@given(formats.records, st.sampled_from(["", "marc:"]), st.sampled_from(["", "\n  "]))
def test_the_quick_way_through_marcxml_agrees_with_lxml(record, prefix, space):
    text = f"<{prefix}record>{space}<{prefix}leader>{record.leader}</{prefix}leader>"
    text += f'<{prefix}controlfield tag="001">1&amp;2</{prefix}controlfield>'
    for tag, (first, second), subfields in record.fields:
        inner = "".join(
            f'{space}<{prefix}subfield code="{code}">{escape(value)}</{prefix}subfield>' for code, value in subfields
        )
        text += (
            f'{space}<{prefix}datafield tag="{tag}" ind1="{first}" ind2="{second}">{inner}{space}</{prefix}datafield>'
        )
    raw = Raw("marcxml", f"{text}{space}</{prefix}record>".encode(), "utf-8")
    assert regular_parts(raw) == parts_by_lxml(raw, [])


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def tarred(data):
    buffer, member = io.BytesIO(), tarfile.TarInfo("../records")
    member.size = len(data)
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        archive.addfile(member, io.BytesIO(data))
    return buffer.getvalue()


def wrapped(outer, inner):
    return b"<%s>%s</%s>" % (outer, b"".join(inner % marcxml(one) for one in THREE), outer)


ORDINARY = {
    "gzip": gzip.compress(ISO),
    "bzip2": bz2.compress(ISO),
    "xz": lzma.compress(XML),
    "zstd in two frames": zstandard.compress(ISO[:50]) + zstandard.compress(ISO[50:]),
    "zip": zipped(a=gzip.compress(ISO)),
    "tar": tarred(XML),
    "bom and line breaks": b"\xef\xbb\xbf" + ISO.replace(b"\x1d", b"\x1d\r\n"),
    "padding": ISO.replace(b"\x1d", b"\x1d\0\0  ") + b"\x1a",
    "utf-16": XML.decode().encode("utf-16"),
    "latin-1": b'<?xml version="1.0" encoding="ISO-8859-1"?>' + XML.decode().encode("latin-1"),
    "prefix": XML.replace(b"<", b"<m:").replace(b"<m:/", b"</m:"),
    "comment": XML.replace(b"<record", b"<!-- <record><leader/></record> --><record", 1),
    "oai-pmh": wrapped(b"OAI-PMH", b"<record><header/><metadata>%s</metadata></record>"),
    "sru": wrapped(b"zs:records", b"<zs:record><zs:recordData>%s</zs:recordData></zs:record>"),
    "sru as text": b"<r>%s</r>"
    % "".join(f"<record><recordData>{escape(marcxml(one).decode())}</recordData></record>" for one in THREE).encode(),
    "json array": json.dumps([formats.to_pymarc(one).as_dict() for one in THREE], indent=2).encode(),
}


@pytest.mark.parametrize("name", ORDINARY)
def test_ordinary_files_are_told_by_content(write, name):
    found, problems = read(write("records.txt", ORDINARY[name]))
    assert (content(found), problems) == (content(THREE), [])


REPAIRED = {
    "utf-8 marked marc-8": (iso_bytes("Café".encode()), "encoding"),
    "marc-8 marked utf-8": (iso_bytes(b"Caf\xe2e", b"a"), "encoding"),
    "windows-1252": (iso_bytes(b"Caf\xe9"), "encoding"),
    "wrong length": (b"00010" + iso_bytes(b"Caf\xe2e")[5:], "structure"),
    "wrong directory": (iso_bytes(b"Caf\xe2e").replace(b"001000200000", b"001000500003"), "structure"),
    "no indicators": (marcxml(simple(1, "Café")).replace(b' ind1="1"', b""), "structure"),
    "short leader": (marcxml(simple(1, "Café")).replace(b" a 4500", b""), "leader"),
    "blank type": (marcxml(simple(1, "Café")).replace(b"nam", b"n m"), "leader"),
    "raw control": (marcxml(simple(1, "Café")).replace(b"Caf", b"C\x01af"), "control-character"),
    "control by reference": (marcxml(simple(1, "Café")).replace(b"Caf", b"C&#x1B;af"), "control-character"),
    "upper-case code": (marcxml(simple(1, "Café")).replace(b'code="a"', b'code="A"'), "subfield-code"),
}


@pytest.mark.parametrize("name", REPAIRED)
def test_every_repair_is_a_warning(write, name):
    data, cause = REPAIRED[name]
    found, problems = read(write("in", data))
    assert titles(found) == ["Café"]
    assert [(problem.outcome, problem.cause, problem.origin.number) for problem in problems] == [
        ("warning", cause, "1")
    ]


@pytest.mark.parametrize("name", ["iso2709", "marcxml", "marcjson"])
def test_a_file_that_is_cut_short_costs_one_record(write, name):
    found, problems = read(write("in", whole_file(name, map(WRITERS[name], THREE))[: -30 if name == "marcxml" else -8]))
    assert content(found) == content(THREE[:2])
    assert [(problem.outcome, problem.origin.position, problem.origin.number) for problem in problems] == [
        ("failed", 3, "3")
    ]


def test_a_record_longer_than_its_leader_can_say(write):
    long = simple(1, "Long", *[("876", "  ", [("a", f"{number:060}")]) for number in range(2000)])
    fields = [b"1", b"10\x1faLong", *(b"  \x1fa%060d" % number for number in range(2000))]
    directory = b"".join(
        b"%s%04d99999" % (tag, len(f) + 1) for tag, f in zip([b"001", b"245"] + [b"876"] * 2000, fields, strict=True)
    )
    data = b"99999nam a2224049 a 4500" + b"\x1e".join([directory, *fields]) + b"\x1e\x1d"
    assert content(read(write("in", data + ISO))[0]) == content([long, *THREE])


@pytest.mark.parametrize("name", WRITERS)
def test_authority_records_are_skipped_unless_asked_for(write, name):
    authority = Record("00000nz  a2200000n  4500", [("001", "8")], [("100", "1 ", [("a", "Example, A.")])])
    path = write("in", whole_file(name, map(WRITERS[name], [authority, THREE[0]])))
    found, problems = read(path)
    assert (len(found), [(one.outcome, one.reason.split()[1]) for one in problems]) == (1, [("skipped", "authority")])
    first = next(raw_records(Input(path, "in")))
    assert content([parse(*first, authorities=True).record]) == content([authority])


REFUSED = {
    "empty": (b"", "no MARC or MODS records"),
    "table": (b"id,title\n1,Tides\n", "no MARC or MODS records"),
    "page": (b"<html><body>Not found</body></html>", "no MARC or MODS records"),
    "other json": (b'{"error": "not found"}', "no MARC or MODS records"),
    "dublin core": (b"<OAI-PMH><record><header/><oai_dc:dc><dc:title/></oai_dc:dc></record></OAI-PMH>", "Dublin Core"),
    "pica": (b"003@ $012345\n021A $aTitle\n", "PICA"),
    "folio instances": (b'{"instances": [{"id": "1", "title": "T"}]}', "FOLIO's inventory JSON"),
    "pdf": (b"%PDF-1.7", "PDF"),
    "zstd bomb": (zstandard.compress(b"\n" * 2**27), "expands past the limit"),
    "entities": (b'<!DOCTYPE c [<!ENTITY x SYSTEM "file:///etc/hostname">]>' + XML, "entities"),
    "bomb": (gzip.compress(gzip.compress(b" " * 2**27)), "expands past the limit"),
    "nesting": (
        gzip.compress(gzip.compress(gzip.compress(gzip.compress(gzip.compress(ISO))))),
        "nested past the limit",
    ),
}


@pytest.mark.parametrize("name", REFUSED)
def test_what_is_not_a_catalogue_is_refused_by_name(write, name):
    with pytest.raises(Marc2LaError, match=f"odd.mrc.*{REFUSED[name][1]}"):
        read(write("odd.mrc", REFUSED[name][0]))


@pytest.mark.parametrize(
    ("name", "oversize"),
    [
        *[(name, lambda name=name: WRITERS[name](simple(9, "@")).replace(b"@", b"x" * 18 * 2**20)) for name in WRITERS],
        ("marcxml", lambda: marcxml(simple(9, "@")).replace(b"@", b"<b>" * 500 + b"</b>" * 500)),
        ("marcjson", lambda: b'{"leader": "", "fields": %s}\n' % (b"[" * 50_000 + b"]" * 50_000)),
    ],
    ids=[*WRITERS, "xml nesting", "json nesting"],
)
def test_a_record_past_a_limit_fails_alone(write, name, oversize):
    found, problems = read(
        write("in", whole_file(name, [WRITERS[name](THREE[0]), oversize(), WRITERS[name](THREE[1])]))
    )
    assert content(found) == content(THREE[:2])
    assert [(problem.outcome, "limit" in problem.reason) for problem in problems] == [("failed", True)]


def test_zstd_that_is_cut_short_is_not_taken_for_whole(write):
    found, problems = read(write("in", zstandard.compress(ISO) + zstandard.compress(ISO)[:-9]))
    assert (len(found), [problem.outcome for problem in problems]) == (3, ["failed"])


@pytest.mark.parametrize("name", WRITERS)
def test_a_long_run_of_white_space_between_records_is_passed_over(write, name):
    first, second, _ = map(WRITERS[name], THREE)
    found, problems = read(write("in", whole_file(name, [first + b" \r\n" * 2**20, second])))
    assert (content(found), problems) == (content(THREE[:2]), [])


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("size", [7, 64])
def test_where_a_block_ends_does_not_matter(write, monkeypatch, name, size):
    monkeypatch.setattr("marc2la.intake.read.formats._HEAD", 1000)
    monkeypatch.setattr("marc2la.intake.read.sources.Stream.blocks", lambda stream: blocks_of(stream, size))
    many = [simple(number, f"Café {number}") for number in range(1, 40)]
    found, problems = read(write("in", whole_file(name, map(WRITERS[name], many))))
    assert (content(found), problems) == (content(many), [])


def blocks_of(stream, size):
    yield stream.read(1000)
    yield from iter(lambda: stream.read(size), b"")


@pytest.mark.parametrize("name", ["iso2709", "marcxml"])
@settings(max_examples=100)
@given(data=st.data())
def test_spans_give_what_one_pass_gives(write, name, data):
    pieces = [WRITERS[name](simple(number)) for number in range(1, 9)]
    for _ in range(data.draw(st.integers(0, 3))):
        place, at = data.draw(st.integers(1, 7)), data.draw(st.integers(0, 200))
        junk = data.draw(st.sampled_from([b"", b"junk\x1d", b"<!--", b"-->", b"<mods>", b"<![CDATA[", b"</record>"]))
        pieces[place] = pieces[place][:at] + junk + data.draw(st.sampled_from([b"", pieces[place][at:]]))
    given = Input(write("in", whole_file(name, pieces)[: data.draw(st.sampled_from([None, -9]))]), "in", 1000)
    found = spans.spans(given, data.draw(st.integers(40, 250)))
    placed = spans.placed(found, [spans.tally(span) for span in found])
    assume(placed)
    whole = list(raw_records(given))
    assert [pair for span in placed for pair in spans.span_records(span)] == whole
    assert sum(span.records for span in placed) == sum(raw.kind != "warning" for _, raw in whole)


def test_mnemonics(write):
    found, _ = read(write("in", "=LDR  00000nam  2200000 a 4500\n=245  10$aCaf{acute}e {eacute} {dollar}5 {U+4E2D}\n"))
    assert titles(found) == ["Café é $5 中"]


SCRIPTS = ["Dvořák, Łódź", "Война и мир", "שלום עולם", "كتاب العين", "Ελλας", "中國 歷史", "한국 문화", "H₂O x²"]


@pytest.mark.parametrize("text", SCRIPTS)
def test_marc8_against_yaz(write, text):
    needs(shutil.which("yaz-marcdump"), "yaz-marcdump")
    source = write("utf8.mrc", iso2709(simple(1, text if "한" in text else unicodedata.normalize("NFD", text))))
    encoded = subprocess.check_output(
        ["yaz-marcdump", "-f", "utf-8", "-t", "marc-8", "-l", "9=32", "-o", "marc", source]
    )
    found, problems = read(write("marc8.mrc", encoded))
    assert text.encode() not in encoded
    assert (titles(found), problems) == ([text], [])


@given(
    st.lists(
        st.sampled_from(
            [b"a", b"Z ", b"\xe2e", b"\xe8u", b"\xa2", b"\xb1", b"\xf0c", b"\x1b(NAB\x1b(B", b"\x1b$1!0!\x1b(B"]
        ),
        min_size=1,
    )
)
def test_marc8_against_pymarc(pieces):
    data = b"".join(pieces) + b"."
    assert unicodedata.normalize("NFC", marc8.decode(data)) == pymarc.marc8_to_unicode(data)


def test_marc8_references_and_an_escape_at_the_end(write):
    assert titles(read(write("in", iso_bytes(b"A&#x2013;B CO\x1bb2\x1bs")))[0]) == ["A–B CO₂"]
