"""id.loc.gov's JSON-LD downloads: one flattened graph a line.

Their context is only an address, which is not fetched, so their prefixes are taken to mean what they always have.
"""

import re
from collections.abc import Iterator
from itertools import count
from typing import Any

import orjson

from marc2la.basics.errors import RecordError
from marc2la.identity.authorities.authority import Authority
from marc2la.identity.authorities.formats.piece import Piece, Reading, Warn, json_lines
from marc2la.identity.authorities.models.description import TYPE, Graph, Value
from marc2la.identity.authorities.models.rdf import PREDICATES, USED, from_rdf
from marc2la.intake.read.sources import Source

NAME = "JSON-LD lines"

_IS_LC = re.compile(rb'"@id": ?"/(?:authorities|vocabulary)/|"(?:@context|about)": ?"https?://id\.loc\.gov/').search
_SECOND_GRAPH = re.compile(rb'\n\{.*"@graph"').search
_IS_INDENTED = re.compile(rb"\s*\{\s*\n").match
_KEYS = PREDICATES | {predicate: predicate for predicate in USED}


def recognizes(head: bytes) -> bool:
    return head.startswith(b"{") and b'"@graph"' in head and bool(_IS_LC(head) or _SECOND_GRAPH(head))


def split(source: Source) -> Iterator[Piece]:
    """One record by itself may be spread over many lines."""
    blocks = source.stream.blocks()
    if _IS_INDENTED(source.stream.head(100)):
        blocks = (block.replace(b"\n", b" ") for block in blocks)
    return json_lines(blocks)


def parse(piece: Piece, reading: Reading, warn: Warn) -> list[Authority]:
    graph: Graph = {}
    try:
        line, blanks = orjson.loads(piece.data), count()
        for node in line["@graph"]:
            _add(graph, node, blanks)
        context = line.get("@context")
        about = line.get("@id") or (context.get("about") if isinstance(context, dict) else None)
        subjects = [about if "://" in about else "http://id.loc.gov" + about] if about else list(graph)
    except orjson.JSONDecodeError as error:
        raise RecordError(f"line {piece.position} is not valid JSON: {error.msg}") from None
    except (AttributeError, LookupError, TypeError, RecursionError):
        raise RecordError(f"line {piece.position} is not a JSON-LD graph") from None
    return [found for subject in subjects if (found := from_rdf(graph, subject, *reading))]


def _add(graph: Graph, node: dict[str, Any], blanks: Iterator[int]) -> str:
    iri = str(node.get("@id") or f"_:{next(blanks)}")
    statements = graph.setdefault(iri, {})
    for key, written in node.items():
        values = written if isinstance(written, list) else [written]
        if key == "@type":
            statements.setdefault(TYPE, []).extend(values)
        elif predicate := _KEYS.get(key):
            statements.setdefault(predicate, []).extend([_value(graph, value, blanks) for value in values])
    return iri


def _value(graph: Graph, value: Any, blanks: Iterator[int]) -> Value:
    if not isinstance(value, dict):
        value = {"@value": value}
    if "@value" in value:
        text = value["@value"]
        return [text if isinstance(text, str) else orjson.dumps(text).decode(), str(value.get("@language") or "")]
    if "@list" not in value:
        return _add(graph, value, blanks)
    rest = "rdf:nil"
    for member in reversed(value["@list"]):
        cell = f"_:{next(blanks)}"
        graph[cell] = {"rdf:first": [_value(graph, member, blanks)], "rdf:rest": [rest]}
        rest = cell
    return rest
