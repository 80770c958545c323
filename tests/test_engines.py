"""The fast engine is held to rdflib, pySHACL and PyLD."""

import json

import pyoxigraph
import pyshacl
import pytest
import rdflib
from support import ROOT, book, canonical, holdings, run, triples_of

from marc2la import frame_graph

RICH = (
    book(
        1,
        "008 260101t20202019enk",
        "010 __$a12",
        "100 1_$6880-01$aReed, Tom.$0(DLC)n1",
        "880 1_$6100-01$aРид",
        "240 10$aEbb",
    )
    + book(
        2,
        "650 _0$aMaps.",
        "655 _7$aMaps.$2lcgft",
        "650 _0$aMaps$zA$zB$y1900",
        '500 __$a"Quoted" \\ é',
        "260 __$aLeeds$bAire",
    )
    + book(
        3,
        "041 0_$aeng",
        "546 __$aNote.",
        "700 1_$aReed, Tom,$eengraver.",
        "856 40$uhttps://example.org/a",
        leader="nkm",
    )
    + book(
        4,
        "041 0_$aeng",
        "700 12$aReed, Tom.$tEbb.",
        "830 _0$aSeries",
        "510 4_$aList$uhttp://www.wikidata.org/entity/Q1",
        leader="npc",
    )
    + holdings(11, 1, "014 __$a2", "852 __$bsml$hQ1")
    + holdings(13, 3, "852 __$byulintx$hQ3")
    + holdings(14, 4, "852 __$bsml$hQ4", "876 __$a1", "876 __$a2")
)


@pytest.mark.parametrize("profile", ["default", "yale"])
def test_both_engines_give_the_same(convert, profile):
    fast, reference = (convert(RICH, profile=profile, engine=engine) for engine in ("fast", "reference"))
    assert (fast.path / "documents.jsonl").read_text("utf-8") == (reference.path / "documents.jsonl").read_text("utf-8")
    assert canonical(triples_of(fast.triples)) == canonical(triples_of(reference.triples))
    assert fast.summary == reference.summary
    assert fast.summary["conforms"]


def test_both_engines_find_the_same_violations(convert, write):
    profile = write("p.yaml", "rules: [{name: PrimaryName, enabled: false}]")
    fast, reference = (convert(book(1), profile=profile, engine=engine) for engine in ("fast", "reference"))
    assert fast.summary["violations"] == 2
    ours, theirs = ((out.path / "shacl-report.ttl").read_text() for out in (fast, reference))
    assert ours == theirs.replace("in1.dat", "in0.dat")


def test_part_of_and_member_of_mean_what_their_class_says(convert):
    triples = convert(RICH, profile="yale").triples
    for predicate in (
        "P106i_forms_part_of",
        "P89_falls_within",
        "P9_consists_of",
        "terms/member_of",
        "P107i_is_current",
    ):
        assert predicate in triples


def test_the_whole_graph_conforms_in_plain_pyshacl(sample):
    shapes = rdflib.Graph()
    for path in (ROOT / "shapes").rglob("*.ttl"):
        shapes.parse(path)
    conforms, _, text = pyshacl.validate(rdflib.Graph().parse(sample.path / "graph.nt"), shacl_graph=shapes)
    assert conforms, text


def test_the_further_formats_hold_the_same(sample):
    graph = canonical(triples_of(sample.triples))
    assert len(graph) == sample.summary["triples"]
    assert canonical(triples_of((sample.path / "graph.ttl").read_bytes(), pyoxigraph.RdfFormat.TURTLE)) == graph
    quads = triples_of((sample.path / "graph.nq").read_bytes(), pyoxigraph.RdfFormat.N_QUADS)
    assert canonical(quads) == graph
    assert {quad.graph_name.value for quad in quads} == sample.by_id.keys()
    assert {
        one["id"]: one for one in (json.loads(p.read_bytes()) for p in sample.path.glob("json/*/*.json"))
    } == sample.by_id


@pytest.mark.parametrize("name", ["graph.nt", "graph.ttl", "graph.nq", "documents.jsonl"])
def test_framing_the_graph_gives_the_documents_back(sample, name):
    framed = map(json.loads, run("frame", sample.path / name).stdout.splitlines())
    assert {document["id"]: document for document in framed} == sample.by_id


def test_framing_with_pyld_and_by_an_own_frame(convert, write):
    out = convert(book(1, "100 1_$aReed, Tom.", "655 _7$aMaps.", "650 _0$aMaps."))
    graph = out.path / "graph.nt"
    assert run("frame", graph, "--engine", "reference").stdout == run("frame", graph).stdout
    own = write("frame.json", '{"type": "Person", "@explicit": true, "_label": {}}')
    assert json.loads(run("frame", graph, "--frame", own).stdout) == {
        key: out.one("Person")[key] for key in ("@context", "id", "type", "_label")
    }


def test_what_the_fast_framer_cannot_lay_out_goes_to_pyld(write):
    turtle = '<http://x/1> a <http://www.cidoc-crm.org/cidoc-crm/E21_Person> ; <http://schema.org/name> "Tom"@en .'
    (document,) = frame_graph(write("in.ttl", turtle))
    assert document["schema:name"] == {"@language": "en", "@value": "Tom"}


def test_no_other_context_is_fetched(write):
    document = write("in.json", '{"@context": "http://127.0.0.1:9/context.json", "id": "http://x/1", "type": "Person"}')
    assert "nothing is fetched" in run("validate", document, status=2).stderr
    assert "nothing is fetched" in run("frame", document, status=2).stderr
