"""Documents as N-Triples, by walking them. The tests hold this to PyLD."""

import re
from collections.abc import Iterable
from functools import lru_cache

import orjson

from marc2la.basics.iri import digest
from marc2la.basics.node import Node
from marc2la.linked_art.graph import context
from marc2la.linked_art.graph.resources import Literal

_ENDS_IN_A_DIGEST = re.compile("/[0-9a-f]{20}").fullmatch
_REMEMBERED_TERMS = 2000
_ENDINGS = {"": " .\n", "@id": None, "@vocab": ""}  # by coercion: plain text, a node, and the name of a property


@lru_cache(maxsize=4096)
def _layout(class_: str, *keys: str) -> tuple[str, list[tuple[str, str, str | None]]]:
    """For nodes with these keys: the end of the line for the class, and each key's predicate and literals' ending."""
    known = context.properties(class_)
    steps = []
    for found in (known[key] for key in keys if key not in ("@context", "id", "type")):
        ending = _ENDINGS.get(found.coercion, f"^^<{found.coercion}> .\n")
        steps.append((found.term, f" <{found.iri}> ", ending))
    return f" <{context.RDF_TYPE}> <{context.classes()[class_]}> .\n", steps


def blank_prefix(document: Node, mark: str = "x") -> str:
    """Blank nodes are numbered within their document, so their labels are unique and never depend on the run."""
    iri = document["id"]
    return f"b{(iri if _ENDS_IN_A_DIGEST(iri, len(iri) - 21) else digest(iri.encode()))[-16:]}{mark}"


class TripleWriter:
    """A reference under the base is described by its own document. Any other IRI's lines collect in `shared`."""

    def __init__(self, base: str | None, blank_mark: str = "x") -> None:
        self._blank_mark = blank_mark
        self.shared: set[str] = set()
        self._base = base or " "
        self._described: dict[str, Node] = {}
        self._prefix = ""
        self._blanks = 0

    def lines(self, document: Node) -> list[str]:
        self._prefix, self._blanks = f"_:{blank_prefix(document, self._blank_mark)}", 0
        lines: list[str] = []
        self._describe(document, f"<{document['id']}>", lines)
        return lines

    def take_shared(self) -> set[str]:
        shared, self.shared = self.shared, set()
        self._described.clear()
        return shared

    def _describe(self, node: Node, subject: str, lines: list[str]) -> None:
        class_line, steps = _layout(node["type"], *node)
        lines.append(subject + class_line)
        for key, predicate, ending in steps:
            value = node[key]
            if ending:
                if type(value) is str and '"' not in value and "\\" not in value and value.isprintable():
                    lines.append(f'{subject}{predicate}"{value}"{ending}')
                else:
                    lines.append(f"{subject}{predicate}{_literal(value, ending)}")
                continue
            if ending is not None:
                lines.append(f"{subject}{predicate}<{context.properties('')[value].iri}> .\n")
                continue
            for child in value if type(value) is list else (value,):
                if "id" in child:
                    iri = child["id"]
                    lines.append(f"{subject}{predicate}<{iri}> .\n")
                    if self._described.get(iri) != child and not iri.startswith(self._base):
                        self._share(child, iri)
                else:
                    self._blanks += 1
                    label = f"{self._prefix}{self._blanks}"
                    lines.append(f"{subject}{predicate}{label} .\n")
                    self._describe(child, label, lines)

    def _share(self, node: Node, iri: str) -> None:
        lines: list[str] = []
        self._describe(node, f"<{iri}>", lines)
        self.shared.update(lines)
        if "_label" in node and len(self._described) < _REMEMBERED_TERMS:
            self._described[iri] = node


def _literal(value: str | float, ending: str) -> str:
    if not isinstance(value, str):
        return f"{Literal.of_number(value)} .\n"
    return orjson.dumps(value).decode() + ending  # a JSON string is also an N-Triples string


def document_triples(documents: Iterable[Node]) -> str:
    """All that the documents say, of their references too, as a JSON-LD processor would read them."""
    writer = TripleWriter(None)
    lines = [line for document in documents for line in writer.lines(document)]
    return "".join(dict.fromkeys(lines + sorted(writer.shared)))
