"""The two ways from a document's nodes to its JSON, its triples and its violations."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import orjson

from marc2la.basics.node import CONTEXT_IRI, Node
from marc2la.linked_art.frame import ProfileFrames
from marc2la.linked_art.graph import Resources, TripleWriter
from marc2la.linked_art.graph.triples import blank_prefix
from marc2la.linked_art.validate import Validator, Violation
from marc2la.publish.write.parts import Rendered

_START = orjson.dumps({"@context": CONTEXT_IRI})[:-1] + b","


def document_json(document: Node, option: int | None = None) -> bytes:
    return _START + orjson.dumps(document, option=option)[1:]


def framed(rendered: Rendered, frames: ProfileFrames) -> Rendered:
    """With its JSON laid out by the profile's frame for its kind, if there is one. Its triples stay whole."""
    own = frames.apply(rendered.document)
    if own is rendered.document:
        return rendered
    return rendered._replace(json=orjson.dumps(own, option=orjson.OPT_APPEND_NEWLINE))


class Checked(NamedTuple):
    rendered: Rendered
    violations: list[Violation]


class Engine(Protocol):
    def render(self, documents: list[Node]) -> list[Checked]: ...

    def take_shared(self) -> set[str]:
        """The triples, since the last call, about IRIs that have no document."""


class FastEngine:
    def __init__(self, base: str, validator: Validator | None) -> None:
        self._writer = TripleWriter(base)
        self._validator = validator
        self.take_shared = self._writer.take_shared

    def render(self, documents: list[Node]) -> list[Checked]:
        validator = self._validator
        violations = [validator.check_document(document) if validator else [] for document in documents]
        triples = [("".join(lines).encode(), len(lines)) for lines in map(self._writer.lines, documents)]
        json = [document_json(document, orjson.OPT_APPEND_NEWLINE) for document in documents]
        return [Checked(Rendered(d, j, *t), v) for d, j, t, v in zip(documents, json, triples, violations, strict=True)]


class ReferenceEngine:
    """PyLD reads the nodes into an rdflib graph, pySHACL checks it, and PyLD frames it again."""

    def __init__(self, base: str, validator: Validator | None) -> None:
        self._base = base
        self._validator = validator
        self._shared: set[str] = set()

    def render(self, documents: list[Node]) -> list[Checked]:
        return list(map(self._render, documents))

    def _render(self, document: Node) -> Checked:
        from marc2la.linked_art.frame.with_pyld import frame_with_pyld
        from marc2la.linked_art.graph.rdf_libraries import from_rdflib, pyld_triples, to_rdflib

        iri = document["id"]
        graph = to_rdflib(
            Resources.from_ntriples(pyld_triples({"@context": CONTEXT_IRI} | document, blank_prefix(document)))
        )
        description = from_rdflib(graph)
        lines = sorted(f"{line}\n" for line in graph.serialize(format="nt").split("\n") if line)
        own = [line for line in lines if line.startswith(("_:", f"<{iri}>"))]
        self._shared.update(line for line in lines if not line.startswith(("_:", f"<{self._base}")))
        json = orjson.dumps(frame_with_pyld(description, iri, document["type"]), option=orjson.OPT_APPEND_NEWLINE)
        violations = self._validator.check_description(description, iri) if self._validator else []
        return Checked(Rendered(document, json, "".join(own).encode(), len(own)), violations)

    def take_shared(self) -> set[str]:
        shared, self._shared = self._shared, set()
        return shared


ENGINES: dict[str, Callable[[str, Validator | None], Engine]] = {"fast": FastEngine, "reference": ReferenceEngine}
