"""What `validate` and `frame` take from outside: date-times, own shapes, and large or compressed files."""

import gzip
import json

import pyoxigraph
import pytest
import rdflib
import zstandard
from framing import with_own_labels
from hypothesis import given
from hypothesis import strategies as st
from support import run

from marc2la import Marc2LaError, frame_graph, validate_graph
from marc2la.linked_art.foreign_data import framed, violations_in
from marc2la.linked_art.graph import Resources, document_triples, files, on_disk
from marc2la.linked_art.validate import Validator, report_turtle
from marc2la.linked_art.validate.date_times import DATE_TIME, order
from marc2la.linked_art.validate.results import shape_name

FAST, REFERENCE = (Validator(engine=engine) for engine in ("fast", "reference"))
ODD_VALUES = [r'"\"a\" \\ \n\t\u0001\u007f\u2028 \U0001F600 ."', '"a"@en-GB', '"01"^^<http://example.org/t>', '""']
PREFIXES = "@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix : <http://example.org/> .\n"


def shapes_broken_by(**bounds):
    document = {"id": "http://example.org/1", "type": "Period", "timespan": {"type": "TimeSpan", **bounds}}
    found = FAST.check_document(document)
    assert found == REFERENCE.check(Resources.from_ntriples(document_triples([document])))
    return [shape_name(violation.shape) for violation in found]


@pytest.mark.parametrize(
    "text",
    [
        *("-0383-01-01T00:00:00Z", "0000-02-29T00:00:00Z", "-0004-02-29T00:00:00Z", "12000-01-01T00:00:00Z"),
        *("1900-01-01T24:00:00", "1900-01-01T00:00:00.123456789-14:00", "-1400000-01-01T00:00:00Z"),
    ],
)
def test_a_date_time_of_xml_schema_conforms(text):
    assert shapes_broken_by(begin_of_the_begin=text, end_of_the_end=text) == []


@pytest.mark.parametrize(
    "text",
    [
        *("1900-01-01", "1900-W01-1", "0000-13-45T99:99:99junk", "1900-02-29T00:00:00Z", "-0001-02-29T00:00:00Z"),
        *(
            "1900-01-01 00:00:00",
            "1900-01-01T00:00Z",
            "19000101T000000",
            "01900-01-01T00:00:00Z",
            "-383-01-01T00:00:00",
        ),
        *("1900-01-01T24:00:01", "1900-01-01T00:00:60Z", "1900-01-01T00:00:00+14:01", "1900-01-01T00:00:00Z\n"),
    ],
)
def test_anything_else_does_not(text):
    assert shapes_broken_by(begin_of_the_begin=text) == ["begin_of_the_begin"]


@pytest.mark.parametrize(
    ("begin", "end", "is_in_order"),
    [("-0500", "-0100", True), ("-0100", "-0500", False), ("0001", "-0001", False), ("9999", "12000", True)],
)
def test_a_span_is_ordered_in_any_year(begin, end, is_in_order):
    broken = shapes_broken_by(begin_of_the_begin=f"{begin}-01-01T00:00:00Z", end_of_the_end=f"{end}-12-31T23:59:59Z")
    assert broken == ([] if is_in_order else ["timespan-order"])


DATE_TIMES = st.builds(
    "{}-{}T{}{}".format,
    st.sampled_from(["-0401", "-0400", "-0001", "0000", "0001", "1900", "12000"]),
    st.sampled_from(["01-01", "02-28", "03-01", "12-31"]),
    st.sampled_from(["00:00:00", "11:30:00", "23:59:59", "24:00:00"]),
    st.sampled_from(["", "Z", "-00:30", "+14:00", "-11:00"]),
)


@given(DATE_TIMES, DATE_TIMES, st.booleans())
def test_date_times_are_ordered_as_oxigraph_orders_them(first, second, is_same_day):
    second = f"{first.partition('T')[0]}T{second.partition('T')[2]}" if is_same_day else second
    a, b = (f'"{text}"^^<{DATE_TIME}>' for text in (first, second))
    (row,) = pyoxigraph.Store().query(f"SELECT (IF({a} < {b}, -1, IF({a} > {b}, 1, 0)) AS ?order) {{}}")
    assert order(first, second) == (None if row[0] is None else int(row[0].value))


def test_own_shapes_alone_check_any_rdf(write):
    shapes = write("own.ttl", PREFIXES + ":s sh:targetClass :Ship ; sh:property [ sh:path :name ; sh:minCount 1 ] .")
    data = write("in.ttl", PREFIXES + ':a a :Ship ; <http://www.w3.org/2000/01/rdf-schema#label> "" .')
    assert "1 violation" in run("validate", data, "--shapes", shapes, "--only-shapes", status=1).stderr
    with pytest.warns(match="nothing of a Linked Art class"):
        assert len(validate_graph(data, shapes=shapes).violations) == 2
    with pytest.raises(Marc2LaError, match="nothing of a Linked Art class"):
        validate_graph(data)
    with pytest.raises(Marc2LaError, match="no shapes"):
        Validator(only_own=True)


def own_violations(write, shape, data, engine="fast"):
    paths = write("in.ttl", PREFIXES + data), write("own.ttl", f"{PREFIXES}:s sh:targetSubjectsOf :p ; {shape} .")
    return list(violations_in(paths[:1], None, paths[1:], engine=engine, only_shapes=True))


def test_a_report_has_a_complex_path_and_each_message(write):
    shape = 'sh:path ( :p [ sh:inversePath :q ] ) ; sh:minCount 1 ; sh:message "None"@en, "Keins"@de'
    report = rdflib.Graph().parse(data="".join(report_turtle(own_violations(write, shape, ":a :p :b ."), False)))
    first, second = report.items(next(report.objects(None, rdflib.SH.resultPath)))
    assert (first[-2:], report.value(second, rdflib.SH.inversePath)[-2:]) == ("/p", "/q")
    assert {message.language for message in report.objects(None, rdflib.SH.resultMessage)} == {"en", "de"}


@pytest.mark.parametrize("engine", ["fast", "reference"])
@pytest.mark.parametrize(
    ("pattern", "flags", "good", "bad"),
    [
        (r"^\p{Lu}\p{Ll}+$", "", "Łódź", "łódź"),
        (r"^\p{IsGreek}", "", "βι", "bi"),
        ("^[a-z-[aeiou]]+$", "", "rhythm", "rhyme"),
        ("^a.b$", "s", "a\nb", "ab"),
        ("^a b[ ]c", "xi", "AB C", "a b c"),
        ("a.b", "q", "a.b", "axb"),
    ],
)
def test_patterns_are_xpaths(write, engine, pattern, flags, good, bad):
    shape = f'sh:path :p ; sh:pattern {json.dumps(pattern)} ; sh:flags "{flags}"'
    (found,) = own_violations(write, shape, f":a :p {json.dumps(good)}, {json.dumps(bad)} .", engine)
    assert json.loads(found.value) == bad and len(found.message) < 100


@pytest.mark.parametrize("pattern", [r"\p{Nonsense}", "(a"])
def test_a_pattern_that_cannot_be_used_is_named(write, pattern):
    with pytest.raises(Marc2LaError, match=r"example.org/s: the pattern .* cannot be used"):
        own_violations(write, f"sh:pattern {json.dumps(pattern)}", ":a :p :b .")


@pytest.mark.parametrize("compress", [gzip.compress, zstandard.compress])
@pytest.mark.parametrize("name", ["graph.nt", "documents.jsonl"])
def test_compressed_files_are_read_whole_or_refused(sample, write, compress, name):
    text = (sample.path / name).read_bytes()
    data = compress(text[:1000]) + compress(text[1000:])
    assert {one["id"]: one for one in frame_graph(write("in", data))} == with_own_labels(sample)
    with pytest.raises(Marc2LaError, match="cut short"):
        validate_graph(write("short", data[:-3]))


@pytest.fixture
def tiny_memory(monkeypatch):
    def shrink():
        monkeypatch.setattr(files, "LINES_IN_MEMORY", 50)
        monkeypatch.setattr(on_disk, "_TRIPLES_IN_MEMORY", 100)

    return shrink


@pytest.mark.parametrize("form", ["as written", "sorted", "other labels", "turtle at the end"])
def test_a_graph_on_disk_gives_what_it_gives_in_memory(sample, write, tiny_memory, form):
    lines = [line for n, line in enumerate(sample.triples.splitlines(True)) if n % 90 or "22-rdf-syntax" in line]
    lines += [f"<urn:stray> <http://www.cidoc-crm.org/cidoc-crm/P2_has_type> {value} .\n" for value in ODD_VALUES]
    text = "".join(sorted(lines) if form == "sorted" else lines)
    text = text.replace("_:b", "_:other") if form == "other labels" else text
    path = write("in.rdf", text + (PREFIXES + ":a :b :c, :d ." if form == "turtle at the end" else ""))

    def results():
        warnings = []
        documents = {one["id"]: one for one in framed(path, None, warnings.append)}
        return list(violations_in([path], "default", [])), documents, warnings

    expected = results()
    assert all(expected) and any(violation.place for violation in expected[0])
    tiny_memory()
    (piece,) = files.read_linked_art(path, print)
    assert isinstance(piece.resources, on_disk.ResourcesOnDisk) == (form != "turtle at the end")
    assert results() == expected


@pytest.mark.parametrize("name", ["in.nt", "in.rdf"])
def test_a_broken_line_of_a_long_file_is_named(sample, write, tiny_memory, name):
    tiny_memory()
    lines = sample.triples.splitlines(True)
    with pytest.raises(Marc2LaError, match="line 333"):
        validate_graph(write(name, "".join([*lines[:332], "<a b\n", *lines[332:]])))
