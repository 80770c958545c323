"""The W3C's core tests, if MARC2LA_SHACL_SUITE names data-shapes-test-suite/tests in a clone of w3c/data-shapes."""

import os
from collections import Counter
from pathlib import Path
from urllib.request import url2pathname

import pyoxigraph
import pytest
import rdflib
from rdflib import SH

from marc2la.linked_art.foreign_data import violations_in
from marc2la.linked_art.graph import Resources
from marc2la.linked_art.graph.rdf_libraries import to_rdflib
from marc2la.linked_art.validate import report_turtle

SUITE = os.environ.get("MARC2LA_SHACL_SUITE")
MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
SHT = rdflib.Namespace("http://www.w3.org/ns/shacl-test#")
FILES = sorted(Path(SUITE).absolute().glob("core/*/*.ttl")) if SUITE else []
TESTS = [path for path in FILES if "sht:Validate" in path.read_text("utf-8")]


def results(graph, report, with_messages):
    def spelled_out(node):
        return frozenset((p, spelled_out(o)) for p, o in graph.predicate_objects(node)) if is_blank(node) else node

    def outline(result):
        keys = [SH.focusNode, SH.value, SH.sourceShape, SH.sourceConstraintComponent, SH.resultSeverity]
        terms = [None if is_blank(term := graph.value(result, key)) else (key, term) for key in keys]
        messages = frozenset(graph.objects(result, SH.resultMessage) if with_messages else ())
        return *terms, spelled_out(graph.value(result, SH.resultPath)), messages

    return graph.value(report, SH.conforms), Counter(map(outline, graph.objects(report, SH.result)))


def as_written(turtle, path):
    """rdflib's own parser would rewrite the ill-formed literals that some tests are about."""
    return to_rdflib(Resources(pyoxigraph.parse(turtle, pyoxigraph.RdfFormat.TURTLE, base_iri=path.as_uri())))


def is_blank(node):
    return isinstance(node, rdflib.BNode)


@pytest.mark.parametrize("engine", ["fast", "reference"])
@pytest.mark.parametrize("path", TESTS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_the_report_is_the_expected_one(path, engine):
    test = as_written(path.read_bytes(), path)
    data, shapes = (
        url2pathname(next(test.objects(None, role)).removeprefix("file://"))
        for role in (SHT.dataGraph, SHT.shapesGraph)
    )
    found = list(violations_in([data], None, [shapes], engine=engine, only_shapes=True))
    ours = as_written("".join(report_turtle(found, not found)), path)
    expected = next(test.objects(None, MF.result))
    with_messages = any(test.objects(expected, SH.result / SH.resultMessage))
    report = next(ours.subjects(SH.conforms))
    assert results(ours, report, with_messages) == results(test, expected, with_messages)
