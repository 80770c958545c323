"""What rules and plugins build, through identity, both engines and the shapes."""

import json

import pytest
import rdflib
from pyld import jsonld
from support import book, canonical, holdings, labels, triples_of

import marc2la
from marc2la.basics.errors import Marc2LaError
from marc2la.basics.profile import Profile
from marc2la.identity.identify import text_iri
from marc2la.linked_art.frame import ProfileFrames, frame_documents
from marc2la.linked_art.graph import Resources, document_triples
from marc2la.linked_art.graph.rdf_libraries import with_pyld
from marc2la.linked_art.validate import Validator
from marc2la.map import Mapper
from marc2la.map.templates.classes import PROPERTIES

MEDAL = """
rules:
  - name: Medal
    fieldSpec: 591abpd
    target: physical
    make:
      dimension: [{type: Dimension, value: $a, unit: {term: components}}]
      made_of: [entity: {type: Material, name: $b}]
      produced_by: {type: Production, timespan: {date: $d}, took_place_at: [entity: {type: Place, name: $p}]}
      attributed_by: [{type: AttributeAssignment, assigned_property: made_of, assigned: [term: web_page]}]
  - {name: Maker, fieldSpec: mfhd852b, make: {produced_by: {type: Production, technique: [term: prints]}}}
  - name: Licence
    fieldSpec: 540u
    make: {subject_to: [{type: Right, classified_as: [{id: $u, type: Type}]}]}
"""
RECORD = book(
    1,
    "264 _4$c©1990",
    "540 __$uhttps://example.org/licence",
    "591 __$a30.5$bBronze$pWhitby (England)$d5 May 1990",
    "651 _0$aWhitby (England)",
    "700 1_$aReed, Tom,$eengraver.",
) + holdings(11, 1, "852 __$bmain")
DOCUMENT = {
    "id": "https://example.org/text/1",
    "type": "LinguisticObject",
    "_label": "Ebb",
    "identified_by": [{"type": "Name", "content": "Ebb"}],
}


def test_both_engines_write_what_a_rule_builds_alike(convert, write):
    profile = write("profile.yaml", MEDAL)
    fast, reference = (convert(RECORD, profile=profile, engine=engine) for engine in ("fast", "reference"))
    assert (fast.path / "documents.jsonl").read_text("utf-8") == (reference.path / "documents.jsonl").read_text("utf-8")
    assert canonical(triples_of(fast.triples)) == canonical(triples_of(reference.triples))
    assert fast.summary["conforms"] and reference.summary["conforms"] and not fast.problems
    copy = fast.one("HumanMadeObject")
    assert copy["dimension"][0]["value"] == 30.5
    assert copy["made_of"][0]["id"] == fast.one("Material", "Bronze")["id"]
    production = copy["produced_by"]
    assert labels(production["technique"]) == ["Prints"] and len(production["part"]) == 1
    assert production["timespan"]["end_of_the_end"] == "1990-05-05T23:59:59Z"
    assert production["took_place_at"] == fast.one("LinguisticObject", "Book 1")["about"]


@pytest.mark.parametrize("number", [30.5, 9.3, 0.05, -2.25, 1234567.891, 1e-7, 24, -3, 0])
def test_a_number_is_the_literal_that_pyld_makes_and_is_framed_back(number):
    unit = {"id": "https://example.org/cm", "type": "MeasurementUnit"}
    document = {"@context": "https://linked.art/ns/v1/linked-art.json"} | DOCUMENT
    document["dimension"] = [{"type": "Dimension", "value": number, "unit": unit}]
    triples = document_triples([document])
    by_pyld = with_pyld(jsonld.to_rdf, document, format="application/n-quads")
    assert canonical(triples_of(triples)) == canonical(triples_of(by_pyld))
    assert list(frame_documents(Resources.from_ntriples(triples))) == [document]
    assert Validator().check_document(document) == []


def test_an_entity_of_any_class_is_one_document_for_all_records(convert, write):
    entities = [{"entity": {"type": class_, "name": "$a"}} for class_ in PROPERTIES]
    rule = {"name": "All", "fieldSpec": "599a", "trimPunctuation": True, "make": {"about": entities}}
    profile = write("profile.yaml", json.dumps({"rules": [rule]}))
    output = convert(book(1, "599 __$aSea Wall."), book(2, "599 __$aSea wall"), profile=profile)
    assert output.summary["conforms"]
    first, second = (output.one("LinguisticObject", f"Book {number}")["about"] for number in (1, 2))
    assert [one["id"] for one in first] == [one["id"] for one in second]
    assert [output.by_id[one["id"]]["type"] for one in first] == list(PROPERTIES)


def test_a_plugin_returns_nodes_and_one_of_the_wrong_type_fails_its_record(convert, write):
    results = {
        "good": {
            "member_of": [{"entity": {"type": "Set", "name": "$5 books"}}],
            "dimension": [{"type": "Dimension", "value": 0.1 + 0.2, "unit": {"term": "components"}}],
        },
        "text": "words",
        "slip": {"refered_to_by": []},
        "number": 5,
        "dict": {"a": "b"},
    }
    marc2la.register_function("looked_up", lambda field: results[field["a"]])
    rules = "[{name: A, fieldSpec: 598a, function: looked_up}, {name: B, fieldSpec: 599a, text: looked_up, title: []}]"
    records = [book(name, f"{599 if name in ('number', 'dict') else 598} __$a{name}") for name in results]
    output = convert(*records, profile=write("profile.yaml", f"rules: {rules}"), jobs=1)
    content = output.one("LinguisticObject")
    assert labels(content["member_of"]) == output.labels("Set") == ["$5 books"]
    assert content["dimension"][0]["value"] == 0.3
    reasons = {problem["id"]: problem["reason"] for problem in output.problems if problem["outcome"] == "failed"}
    expected = {
        "text": "returned str",
        "slip": "no key 'refered_to_by'",
        "number": "returned int",
        "dict": "returned dict",
    }
    assert reasons.keys() == expected.keys()
    assert all(words in reasons[number] for number, words in expected.items())


def finished(function):
    marc2la.register_function("last_word", function)
    return Mapper(Profile({"finish": "last_word"}), text_iri).finish.apply([DOCUMENT])


def test_a_finishing_function_changes_a_copy():
    note = {"content": "Checked", "type": "LinguisticObject"}
    (document,) = finished(lambda documents: documents[0].update(referred_to_by=note, identified_by=[]))
    assert list(document) == ["id", "type", "_label", "referred_to_by"] and document["referred_to_by"] == [note]
    assert "referred_to_by" not in DOCUMENT


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda documents: "done", "returned str"),
        (lambda documents: [], "may not add, drop"),
        (lambda documents: documents[0].update(abuot=[{}]), "did you mean 'about'"),
        (lambda documents: documents[0].update(about=["boats"]), "not a node"),
        (lambda documents: documents[0].update(about=[{"id": "x> <y", "type": "Type"}]), "not a web address"),
        (lambda documents: documents[5], "IndexError"),
    ],
)
def test_a_finishing_function_cannot_break_the_output(function, words):
    with pytest.raises(ValueError, match=f"last_word failed.*{words}"):
        finished(function)


def test_a_profile_names_its_own_frames(write):
    frames = ProfileFrames(Profile({"frames": {"text": write("text.jsonld", '{"@explicit": true, "_label": {}}')}}))
    assert list(frames.apply(DOCUMENT)) == ["@context", "id", "type", "_label"]
    person = DOCUMENT | {"type": "Person"}
    assert frames.apply(person) is person and not ProfileFrames(Profile())
    with pytest.raises(Marc2LaError, match=r"bad\.jsonld.*nothing is fetched"):
        ProfileFrames(Profile({"frames": {"set": write("bad.jsonld", '{"@context": "https://example.org/c"}')}}))


def test_shapes_may_be_an_rdflib_graph():
    shapes = rdflib.Graph().parse(
        data="""@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix crm: <http://www.cidoc-crm.org/cidoc-crm/> .
        <urn:s> sh:targetClass crm:E33_Linguistic_Object ;
            sh:property [ sh:path crm:P129_is_about ; sh:minCount 1 ] ."""
    )
    assert [found.component for found in Validator(files=[shapes]).check_document(DOCUMENT)] == ["MinCount"]
