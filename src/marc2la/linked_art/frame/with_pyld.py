"""Framing with PyLD: the reference engine, and a user's own frame."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import orjson
from pyld import jsonld

from marc2la.basics import data_folders
from marc2la.basics.errors import Marc2LaError
from marc2la.basics.node import CONTEXT_IRI, Node, ordered
from marc2la.basics.textfiles import read_text
from marc2la.linked_art.frame.layout import FRAME_OF_CLASS
from marc2la.linked_art.graph import Resources
from marc2la.linked_art.graph.rdf_libraries import pyld_expanded, with_pyld


def read_frame(path: Path) -> Node:
    try:
        frame = orjson.loads(read_text(path))
    except ValueError as error:
        raise Marc2LaError(f"{path}: not valid JSON: {error}") from None
    if not isinstance(frame, dict):
        raise Marc2LaError(f"{path}: a frame is a JSON object")
    return frame


@cache
def _builtin_frame(kind: str) -> Node:
    return read_frame(data_folders.FRAMES / f"{kind}.jsonld")


def frame_with_pyld(description: Resources, iri: str, class_: str) -> Node:
    frame = _builtin_frame(FRAME_OF_CLASS[class_]) | {"id": iri, "type": class_}
    framed = with_pyld(jsonld.frame, pyld_expanded(description), frame, embed="@always", omitDefault=True)
    document: Node = _in_order(framed | {"@context": CONTEXT_IRI})
    return document


def frame_by(graph: Resources, frame: Node) -> Iterator[Node]:
    frame = {"@context": CONTEXT_IRI} | frame
    for match in with_pyld(jsonld.frame, pyld_expanded(graph), frame, omitGraph=False)["@graph"]:
        yield {"@context": frame["@context"]} | _in_order(match)


def _in_order(value: Any) -> Any:
    if isinstance(value, dict):
        return ordered({key: _in_order(member) for key, member in value.items()})
    return [_in_order(member) for member in value] if isinstance(value, list) else value
