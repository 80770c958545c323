"""What a Python program may hand over: streams of pymarc records, a dict as the profile, a graph of shapes."""

import pytest
import rdflib
from formats import marc
from support import Output, authority, book, holdings

import marc2la
from marc2la import Marc2LaError

RECORDS = [
    book(1, "100 1_$aReed, T.$0(DLC)n1"),
    holdings("h", 2, "852 __$bmain$hQ1"),
    book(2, "100 1_$aReed, Tom.$0(DLC)n1", "700 1_$aScribe, Annie."),
    authority("n3", "100 1_$aWriter, Ann", "400 1_$wnne$aScribe, Annie"),
]
PROFILE = {"base": "https://example.org/", "institution": "Harbour Library"}


def test_many_records_give_what_their_file_would(convert, tmp_path):
    expected = convert(*RECORDS, profile=PROFILE)
    assert expected.labels("Person") == ["Reed, Tom", "Writer, Ann"]
    assert marc2la.convert(map(marc, RECORDS), tmp_path / "stream", profile=PROFILE, jobs=2).read == 4
    assert Output(tmp_path / "stream").documents == expected.documents
    assert {one["id"]: one for one in marc2la.to_documents(map(marc, RECORDS), profile=PROFILE)} == expected.by_id


def test_a_record_that_pymarc_could_not_read_is_accounted_for(tmp_path):
    records = [None, marc(book(1)), marc(book(2, leader="dam"))]
    summary = marc2la.convert(records, tmp_path / "out")
    assert (summary.converted, summary.skipped, summary.failed) == (1, 1, 1)
    with pytest.warns(UserWarning) as warned:
        assert len(marc2la.to_documents(records)) == 2
    assert [str(one.message)[:21] for one in warned] == ["the records, record 1", "the records, record 3"]


def test_two_graphs_share_no_blank_node():
    first, second = (
        {node for node in marc2la.to_graph(marc(book(1))).all_nodes() if isinstance(node, rdflib.BNode)} for _ in "ab"
    )
    assert first and first.isdisjoint(second)


def test_shapes_may_be_a_graph():
    shapes = rdflib.Graph().parse(
        data="""@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix crm: <http://www.cidoc-crm.org/cidoc-crm/> .
        <urn:own> a sh:NodeShape ; sh:targetClass crm:E22_Human-Made_Object ;
            sh:property [ sh:path crm:P43_has_dimension ; sh:minCount 1 ; sh:message "No size" ] ."""
    )
    result = marc2la.validate_graph(marc2la.to_documents(marc(book(1))), shapes=shapes)
    assert [one.message for one in result.violations] == ["No size"]


@pytest.mark.parametrize(
    "call",
    [
        lambda out: marc2la.convert(7, out),
        lambda out: marc2la.convert([{"leader": ""}], out),
        lambda out: marc2la.convert([marc(book(1)), "more.mrk"], out),
        lambda out: marc2la.convert(marc(book(1)), out, profile=["koha"]),
        lambda out: marc2la.convert(marc(book(1)), None),
        lambda _: marc2la.to_documents("records.mrk"),
        lambda _: marc2la.to_graph(marc(book(1)), [b"bytes"]),
        lambda _: marc2la.validate_graph(7),
        lambda _: marc2la.validate_graph([], shapes=7),
        lambda _: marc2la.frame_graph([], frame=7),
    ],
)
def test_any_other_type_is_our_own_error(call, tmp_path):
    with pytest.raises(Marc2LaError, match="must be"):
        call(tmp_path / "out")
