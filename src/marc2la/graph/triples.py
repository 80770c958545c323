"""Documents as N-Triples, by walking them. The tests hold this to PyLD."""

from collections.abc import Iterable
from functools import cache
from typing import Any

import orjson

from marc2la.graph import context
from marc2la.iri import MINTED, digest
from marc2la.node import Node

_REMEMBERED_TERMS = 2000


@cache
def _table(class_: str) -> tuple[str, dict[str, str], dict[str, str]]:
    """The end of the line that states the class, each term's predicate, and what follows each term's literals."""
    properties = context.properties(class_).values()
    predicates = {p.term: f" <{p.iri}> " for p in properties} | dict.fromkeys(("@context", "id", "type"), "")
    datatypes = {p.term: f"^^<{p.coercion}>" for p in properties if p.coercion.startswith("http")}
    return f" <{context.RDF_TYPE}> <{context.classes()[class_]}> .\n", predicates, datatypes


def blank_prefix(document: Node) -> str:
    """Blank nodes are numbered within their document, so their labels are unique and never depend on the run."""
    iri = document["id"]
    return f"b{(iri if MINTED.search(iri, len(iri) - 29) else digest(iri.encode()))[-16:]}x"


class TripleWriter:
    """A reference under the base is described by its own document. Any other IRI's lines collect in `shared`."""

    def __init__(self, base: str | None) -> None:
        self.shared: set[str] = set()
        self._base = base or " "
        self._described: dict[str, Node] = {}
        self._prefix = ""
        self._blanks = 0

    def lines(self, document: Node) -> list[str]:
        self._prefix, self._blanks = f"_:{blank_prefix(document)}", 0
        lines: list[str] = []
        self._describe(document, f"<{document['id']}>", lines)
        return lines

    def take_shared(self) -> set[str]:
        shared, self.shared = self.shared, set()
        self._described.clear()
        return shared

    def _describe(self, node: Node, subject: str, lines: list[str]) -> None:
        class_line, predicates, datatypes = _table(node["type"])
        add = lines.append
        add(subject + class_line)
        for key, value in node.items():
            predicate = predicates[key]
            if not predicate:
                continue
            kind = type(value)
            if kind is str:
                # A JSON string is also an N-Triples string.
                add(f"{subject}{predicate}{orjson.dumps(value).decode()}{datatypes.get(key, '')} .\n")
                continue
            if kind is not list and kind is not dict:
                add(f"{subject}{predicate}{_number(value)} .\n")
                continue
            for child in value if kind is list else (value,):
                iri = child.get("id")
                if iri is None:
                    self._blanks += 1
                    label = f"{self._prefix}{self._blanks}"
                    add(f"{subject}{predicate}{label} .\n")
                    self._describe(child, label, lines)
                    continue
                add(f"{subject}{predicate}<{iri}> .\n")
                if self._described.get(iri) != child and not iri.startswith(self._base):
                    self._share(child, iri)

    def _share(self, node: Node, iri: str) -> None:
        lines: list[str] = []
        self._describe(node, f"<{iri}>", lines)
        self.shared.update(lines)
        if "_label" in node and len(self._described) < _REMEMBERED_TERMS:
            self._described[iri] = node


def _number(value: Any) -> str:
    if type(value) is not int:
        raise TypeError(f"{value!r} is not a value that a node may have")
    return f'"{value}"^^<{context.XSD}integer>'


def document_triples(documents: Iterable[Node]) -> str:
    """All that the documents say, of their references too, as a JSON-LD processor would read them."""
    writer = TripleWriter(None)
    lines = [line for document in documents for line in writer.lines(document)]
    return "".join(dict.fromkeys(lines + sorted(writer.shared)))
