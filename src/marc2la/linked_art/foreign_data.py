"""Validating and framing anyone's Linked Art: a file, an rdflib graph, or documents."""

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from marc2la.basics.errors import Marc2LaError, disk_errors
from marc2la.basics.node import Node
from marc2la.basics.profile import Profile
from marc2la.linked_art.frame import frame_documents
from marc2la.linked_art.graph import Resources
from marc2la.linked_art.graph.context import LABEL
from marc2la.linked_art.graph.files import Piece, Warn, read_linked_art, resources_of
from marc2la.linked_art.validate import Validator, Violation
from marc2la.linked_art.validate.results import shape_name

_TEMPORARY = "the temporary folder, which TMPDIR can name"


def _pieces(data: Any, warn: Warn) -> Iterator[Piece]:
    if isinstance(data, str | os.PathLike):
        yield from read_linked_art(Path(data), warn)
    elif hasattr(data, "predicate_objects"):
        from marc2la.linked_art.graph.rdf_libraries import from_rdflib

        yield Piece("the graph", from_rdflib(data))
    elif isinstance(data, bytes) or not isinstance(data, Iterable):
        raise Marc2LaError(f"the data must be a path, an rdflib graph or documents, not {type(data).__name__}")
    else:
        for number, document in enumerate([data] if isinstance(data, Mapping) else data, 1):
            yield resources_of(document, f"document {number}", warn)


def _linked_art(data: Any, warn: Warn, instead_of_refusing: Warn | None = None) -> Iterator[Piece]:
    for piece in _pieces(data, warn):
        if not piece.has_linked_art:
            reason = f"{piece.where}: the file describes nothing of a Linked Art class"
            if not instead_of_refusing:
                raise Marc2LaError(reason)
            instead_of_refusing(reason)
        yield piece


def violations_in(
    sources: Iterable[Any],
    profile: str | Mapping[str, Any] | None,
    shapes: Sequence[Any],
    warn: Warn = warnings.warn,
    engine: str = "fast",
    only_shapes: bool = False,
) -> Iterator[Violation]:
    files = [Path(one) if isinstance(one, str) else one for one in shapes]
    validator = Validator(None if profile is None else Profile(profile), files, engine, only_shapes)
    for source in sources:
        pieces = _pieces(source, warn) if only_shapes else _linked_art(source, warn, warn if shapes else None)
        with disk_errors(_TEMPORARY):
            for where, resources, root, _ in pieces:
                found = validator.check_description(resources, root) if root else validator.check(resources)
                yield from (violation._replace(source=where) for violation in found)


def framed(data: Any, frame: Any, warn: Warn = warnings.warn, engine: str = "fast") -> Iterator[Node]:
    with disk_errors(_TEMPORARY):
        pieces = list(_linked_art(data, warn))
    graph = pieces[0].resources if len(pieces) == 1 else _as_one_graph(pieces)
    if frame is None:
        return frame_documents(graph, engine, warn)
    if not isinstance(frame, str | os.PathLike | Mapping):
        raise Marc2LaError(f"the frame must be a path or a dict, not {type(frame).__name__}")
    from marc2la.linked_art.frame.with_pyld import frame_by, read_frame

    return frame_by(graph.in_memory(), dict(frame) if isinstance(frame, Mapping) else read_frame(Path(frame)))


def _as_one_graph(pieces: list[Piece]) -> Resources:
    """A reference may spell a label in its own way. The document that it refers to has the last word."""
    roots = [piece.resources.by_label.get(f"<{piece.root}>") for piece in pieces]
    labelled = {root.label for root in roots if root and LABEL in root.properties}
    for piece, root in zip(pieces, roots, strict=True):
        for resource in piece.resources.by_label.values():
            if resource is not root and resource.label in labelled:
                resource.properties.pop(LABEL, None)
    return Resources.from_ntriples("".join(piece.resources.ntriples() for piece in pieces))


def described(violation: Violation) -> Iterator[str]:
    yield f"{violation.source}: {violation.message}"
    details = {
        "node": violation.place or violation.focus,
        "property": violation.path,
        "value": violation.value,
        "shape": shape_name(violation.shape),
    }
    yield from (
        f"    {name}: {text[:300]}"
        for name, text in details.items()
        if text and (name == "node" or text != violation.focus)
    )
