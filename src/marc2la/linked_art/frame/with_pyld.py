"""Framing with PyLD: the reference engine, and a user's own frame."""

from collections.abc import Iterator
from typing import Any

from pyld import jsonld

from marc2la.basics.node import CONTEXT_IRI, Node, ordered
from marc2la.linked_art.frame.frames import FRAME_OF_CLASS, builtin_frame, read_frame
from marc2la.linked_art.graph import Resources
from marc2la.linked_art.graph.rdf_libraries import pyld_expanded, with_pyld

__all__ = ["frame_by", "frame_one_by", "frame_with_pyld", "read_frame"]

_CHOOSERS = ("id", "@id", "type", "@type", "@requireAll")


def frame_with_pyld(description: Resources, iri: str, class_: str) -> Node:
    frame = builtin_frame(FRAME_OF_CLASS[class_]) | {"id": iri, "type": class_}
    framed = with_pyld(jsonld.frame, pyld_expanded(description), frame, embed="@always", omitDefault=True)
    document: Node = _in_order(framed | {"@context": CONTEXT_IRI})
    return document


def frame_by(graph: Resources, frame: Node) -> Iterator[Node]:
    frame = {"@context": CONTEXT_IRI} | frame
    for match in with_pyld(jsonld.frame, pyld_expanded(graph), frame, omitGraph=False)["@graph"]:
        yield {"@context": frame["@context"]} | _in_order(match)


def frame_one_by(document: Node, frame: Node) -> Node:
    """One document laid out anew. The frame chooses what to show of it, and never whether."""
    frame = {"@context": CONTEXT_IRI} | {key: value for key, value in frame.items() if key not in _CHOOSERS}
    source = document | {"@context": CONTEXT_IRI}
    framed = with_pyld(jsonld.frame, source, frame | {"@id": document["id"]}, embed="@always", omitDefault=True)
    laid_out: Node = _in_order(framed)
    return laid_out | {"@context": frame["@context"]}


def _in_order(value: Any) -> Any:
    if isinstance(value, dict):
        return ordered({key: _in_order(member) for key, member in value.items()})
    return [_in_order(member) for member in value] if isinstance(value, list) else value
