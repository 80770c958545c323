"""Each shape is broken on purpose, and the compiled checks are held to pySHACL on graphs broken at random."""

import copy
import json
import random

import pytest
import rdflib
from support import run

from marc2la import validate_graph
from marc2la.basics.node import walk
from marc2la.basics.profile import Profile
from marc2la.linked_art.graph import Resources, context, document_triples
from marc2la.linked_art.validate import Validator
from marc2la.linked_art.validate.results import SH, shape_name

FAST, REFERENCE = (Validator(Profile(), engine=engine) for engine in ("fast", "reference"))
NAMES = sorted(shape_name(one.label) for one in FAST.source.by_label.values() if SH + "message" in one.properties)
OURS = "http://localhost:8000/object/0123456789abcdef0123"
WRONG = {"type": "Dimension"}
DAY = "2000-01-01T00:00:00Z"


def node(class_, **properties):
    return {"id": "http://example.org/1", "type": class_, **properties}


CLASS_OF_SCOPE = {
    "text": "LinguisticObject",
    "object": "HumanMadeObject",
    "place": "Place",
    "set": "Set",
    "group": "Group",
}
CLASS_OF_SCOPE |= {"event": "Event", "creation": "Creation", "production": "Production"}
BROKEN = {
    "typed": '<http://example.org/1> <http://www.w3.org/2000/01/rdf-schema#label> "x" .',
    "class": f'_:a <http://www.w3.org/2000/01/rdf-schema#label> "x" .\n_:a <{context.RDF_TYPE}> "Person" .',
    "assigned": '_:a <http://www.cidoc-crm.org/cidoc-crm/P141_assigned> "x" .',
    "dimension": node("Person", dimension=[{"type": "Name"}]),
    "label": node("Person", _label=" "),
    "content": node("Name", content=""),
    "name-content": node("Name"),
    "identifier-content": node("Identifier"),
    "text-content": "\n".join(
        [f"_:a <{context.RDF_TYPE}> <{context.classes()['LinguisticObject']}> ."]
        + [f'_:a <{context.properties("")["content"].iri}> "{text}" .' for text in "ab"]
    ),
    "statement": node("Person", referred_to_by=[{"type": "LinguisticObject"}]),
    "temporal-subject": node("Person", timespan={"type": "TimeSpan"}),
    "timespan-subject": node("Person", begin_of_the_begin=DAY),
    "timespan-order": node("TimeSpan", begin_of_the_begin=DAY, end_of_the_end="1999-12-31T23:59:59Z"),
    "timespan-begin": node("TimeSpan", begin_of_the_begin="2000-01-01T12:00:00Z"),
    "timespan-empty": node("TimeSpan"),
    "dimension-value": node("Dimension", value="ten"),
    "dimension-unit": node("Dimension", value=10),
    "format": node("DigitalObject", format=1),
    "one-label": node("HumanMadeObject", id=OURS),
    "primary-name": node("Person", id=OURS, identified_by=[{"type": "Name", "content": "x"}]),
    "carrier": node("HumanMadeObject", id=OURS),
    "place-part_of-subject": "_:a <http://www.cidoc-crm.org/cidoc-crm/P89_falls_within> _:b .",
    "group-member_of-subject": "_:a <http://www.cidoc-crm.org/cidoc-crm/P107i_is_current_or_former_member_of> _:b .",
}


def broken(name):
    """Most shapes are named for a property, and break on a wrong value or, with -subject, on a wrong class."""
    if name in BROKEN:
        return BROKEN[name]
    scope, _, term = name.removesuffix("-subject").rpartition("-")
    class_ = CLASS_OF_SCOPE.get(scope, "Dimension")
    return node(class_, **{term: [WRONG] if context.properties(class_)[term].coercion == "@id" else "wrong"})


@pytest.mark.parametrize("name", NAMES)
def test_each_shape_can_be_broken(name):
    data = broken(name)
    graph = Resources.from_ntriples(data if isinstance(data, str) else document_triples([data]))
    violations = FAST.check(graph)
    assert name in {shape_name(violation.shape) for violation in violations}
    assert violations == REFERENCE.check(graph)
    assert isinstance(data, str) or FAST.check_document(data) == violations


def test_every_shape_with_a_target_has_a_message_and_is_compiled():
    targeted = [
        one for one in FAST.source.by_label.values() if any(key.startswith(SH + "target") for key in one.properties)
    ]
    assert sorted(shape_name(one.label) for one in targeted) == NAMES
    assert not FAST.uses_pyshacl


def damage(document, chance):
    document = copy.deepcopy(json.loads(json.dumps(document)))
    own = [document, *(one for path, one in walk(document) if "id" not in one)]
    target = chance.choice(own)
    key = chance.choice([key for key in target if key not in ("@context", "id", "type")] or ["_label"])
    match chance.randrange(5):
        case 0:
            target.pop(key, None)
        case 1 if isinstance(target.get(key), str):
            target[key] = chance.choice(
                ["", " ", "1999-13-45T00:00:00Z", "0001-01-01T00:00:00Z", "2999-01-01T00:00:00+01:00", 7]
            )
        case 2 if key in target and key in context.properties(""):
            chance.choice(own)[key] = copy.deepcopy(target[key])
        case 3:
            chance.choice([target, *(one for _, one in walk(target))])["type"] = chance.choice(
                ["Name", "Place", "Set", "Creation"]
            )
        case _:
            target["identified_by"] = [*target.get("identified_by", ()), {"type": chance.choice(["Name", "Person"])}]
    return document


def test_the_engines_agree_on_documents_broken_at_random(sample):
    chance, caught = random.Random(1), 0
    for _ in range(250):
        document = damage(chance.choice(sample.documents), chance)
        if all(
            key in context.properties(n["type"])
            for n in (document, *(n for _, n in walk(document)))
            for key in n.keys() - {"@context", "id", "type"}
        ):
            expected = REFERENCE.check_document(document)
            assert FAST.check_document(document) == expected, document
            caught += bool(expected)
    assert caught > 100


def test_the_engines_agree_on_graphs_broken_at_random(sample):
    chance = random.Random(2)
    for _ in range(40):
        triples = [
            line[:-2].split(" ", 2) for line in document_triples(chance.sample(sample.documents, 3)).splitlines()
        ]
        for _ in range(6):
            place = chance.randrange(3)
            chance.choice(triples)[place] = chance.choice(triples)[place]
        graph = Resources.from_ntriples("".join(f"{' '.join(triple)} .\n" for triple in triples[1:]))
        assert FAST.check(graph) == REFERENCE.check(graph)


SPARQL_SHAPE = """@prefix sh: <http://www.w3.org/ns/shacl#> .
<urn:own:tom> a sh:NodeShape ; sh:targetClass <http://www.cidoc-crm.org/cidoc-crm/E21_Person> ;
    sh:sparql [ sh:message "No Toms." ; sh:select 'SELECT $this WHERE { $this ?p "Tom" %s }' ] ."""


def test_a_shape_that_cannot_be_compiled_goes_to_pyshacl(write):
    result = validate_graph(node("Person", _label="Tom", carries=[WRONG]), shapes=write("own.ttl", SPARQL_SHAPE % ""))
    assert {"urn:own:tom", "carries"} < {violation.shape for violation in result.violations}
    calling_out = write("out.ttl", SPARQL_SHAPE % "SERVICE <http://127.0.0.1:9/> {}")
    assert (
        "SERVICE"
        in run("validate", write("in.json", json.dumps(node("Person"))), "--shapes", calling_out, status=2).stderr
    )


def test_validate_prints_for_a_person_and_writes_the_standard_report(write, tmp_path):
    good, bad = node("Person", _label="Tom"), node("Person", identified_by=[{"type": "Name"}], identifed_by=[])
    source = write("in.jsonl", f"{json.dumps(good)}\n{json.dumps(bad)}\n")
    done = run("validate", source, "--report", tmp_path / "report.ttl", status=1)
    assert "in.jsonl, line 2: A Name must have exactly one content." in done.stdout
    assert "node: <http://example.org/1> identified_by" in done.stdout
    assert "'identifed_by' on a Person is not in the Linked Art context" in done.stderr
    report = rdflib.Graph().parse(tmp_path / "report.ttl")
    assert [value.toPython() for value in report.objects(None, rdflib.SH.conforms)] == [False]
    assert list(report.objects(None, rdflib.SH.sourceConstraintComponent)) == [rdflib.SH.MinCountConstraintComponent]
    run("validate", source, "--report", tmp_path / "report.html", status=1)
    assert "A Name must have exactly one content." in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize("name", ["documents.jsonl", "graph.nt", "graph.ttl", "graph.nq"])
def test_our_own_output_validates_in_every_form(sample, name):
    assert run("validate", sample.path / name, "--profile", "default").stderr == "Conforms.\n"
