"""The fast engine is held to rdflib, pySHACL and PyLD."""

import json
import sys

import pyoxigraph
import pyshacl
import pytest
import rdflib
from framing import with_own_labels
from support import AAT, PRIMARY, ROOT, book, canonical, holdings, run, triples_of

from marc2la import frame_graph
from marc2la.basics.iri import digest
from marc2la.basics.node import CONTEXT_IRI, reference
from marc2la.basics.profile import Profile
from marc2la.linked_art.frame import frame_documents
from marc2la.linked_art.graph import Resources, document_triples
from marc2la.linked_art.validate import Validator
from marc2la.publish.write.engines import ENGINES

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


def conforms_in_plain_pyshacl(graph):
    shapes = rdflib.Graph()
    for path in (ROOT / "shapes").rglob("*.ttl"):
        shapes.parse(path)
    conforms, _, text = pyshacl.validate(graph, shacl_graph=shapes)
    print(text)
    return conforms


def test_the_whole_graph_conforms_in_plain_pyshacl(sample):
    assert conforms_in_plain_pyshacl(rdflib.Graph().parse(sample.path / "graph.nt"))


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
    assert {document["id"]: document for document in framed} == with_own_labels(sample)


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


def described(path, class_, label, **properties):
    name = {"type": "Name", "content": label, "classified_as": [{"id": f"{AAT}{PRIMARY}", "type": "Type"}]}
    iri = f"http://localhost:8000/{path}/{digest(label.encode())}"
    return {"id": iri, "type": class_, "_label": label, "identified_by": [name], **properties}


def test_both_engines_take_lives_hierarchies_relationships_and_years_before_the_era():
    note = [{"type": "LinguisticObject", "content": "A note."}]
    span = {"type": "TimeSpan", "begin_of_the_begin": "-0383-01-01T00:00:00Z", "end_of_the_end": "0000-12-31T23:59:59Z"}
    words = {"type": "TimeSpan", "identified_by": [{"type": "Name", "content": "in a storm"}]}
    country = described("place", "Place", "Greece", referred_to_by=note)
    town = described("place", "Place", "Stagira", part_of=[reference(country)], defined_by="POINT(23.8 40.6)")
    wide = described("concept", "Type", "Essays", classified_as=[{"id": f"{AAT}300435443", "type": "Type"}])
    narrow = described("concept", "Type", "Treatises", broader=[reference(wide)])
    born = {"type": "Birth", "took_place_at": [reference(town)], "timespan": span}
    person = described("person", "Person", "Aristotle", born=born, died={"type": "Death", "timespan": words})
    whole = described("text", "LinguisticObject", "Works")
    ties = [
        {"type": "AttributeAssignment", "_label": "Tied to", "referred_to_by": note, "assigned": [reference(other)]}
        for other in (person, whole)
    ]
    part = described("text", "LinguisticObject", "Poetics", part_of=[reference(whole)], attributed_by=ties)
    copy = described("object", "HumanMadeObject", "A copy", carries=[reference(part)], attributed_by=ties)
    period = described("event", "Period", "Antiquity", timespan=span)
    documents = json.loads(json.dumps([country, town, wide, narrow, person, whole, part, copy, period]))
    expected = [{"@context": CONTEXT_IRI} | document for document in documents]
    for name, engine in ENGINES.items():
        results = engine("http://localhost:8000/", Validator(Profile(), engine=name)).render(documents)
        assert [json.loads(result.rendered.json) for result in results] == expected
        assert not any(result.violations for result in results)
        graph = Resources.from_ntriples(document_triples(documents))
        assert {one["id"]: one for one in frame_documents(graph, name)} == {one["id"]: one for one in expected}
    if sys.version_info < (3, 14):  # from which rdflib itself raises TypeError on comparing such years
        assert conforms_in_plain_pyshacl(rdflib.Graph().parse(data=document_triples(documents), format="nt"))
