"""Any RDF as resources that point to each other, for the checker and the framer to walk."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple, Self

import orjson
import pyoxigraph

from marc2la.linked_art.graph.context import RDF_TYPE, XSD

STRING = XSD + "string"
LANGUAGE_STRING = "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString"
_INTEGER = re.compile(r"-?[0-9]{1,18}")
_DOUBLE = re.compile(r"-?[0-9]{1,18}(?:\.[0-9]+)?(?:[Ee][+-]?[0-9]{1,2})?")
_SUBCLASS_OF = "http://www.w3.org/2000/01/rdf-schema#subClassOf"


class Literal(NamedTuple):
    text: str
    datatype: str = STRING
    language: str = ""

    @classmethod
    def of_number(cls, number: float) -> "Literal":
        """As JSON-LD reads a JSON number: 30 is an integer, and 30.5 the double 3.05E1."""
        if number == int(number):
            return cls(str(int(number)), XSD + "integer")
        digits, exponent = f"{number:.15E}".split("E")
        return cls(f"{digits[:3]}{digits[3:].rstrip('0')}E{int(exponent)}", XSD + "double")

    def number(self) -> float | None:
        """What JSON-LD would write as a JSON number."""
        if self.datatype == XSD + "integer" and _INTEGER.fullmatch(self.text):
            return int(self.text)
        return float(self.text) if self.datatype == XSD + "double" and _DOUBLE.fullmatch(self.text) else None

    def __str__(self) -> str:
        ending = f"@{self.language}" if self.language else "" if self.datatype == STRING else f"^^<{self.datatype}>"
        return orjson.dumps(self.text).decode() + ending


Statement = tuple[str, str, str | Literal]  # with each resource as its label


class Resource:
    __slots__ = ("classes", "iri", "label", "properties")

    def __init__(self, label: str) -> None:
        self.label = label  # as N-Triples writes it
        self.iri = label[1:-1] if label[0] == "<" else None
        self.classes: frozenset[str] = frozenset()
        self.properties: dict[str, list[Resource | Literal]] = {}

    def __str__(self) -> str:
        return self.label

    def first(self, predicate: str) -> "Resource | Literal | None":
        return next(iter(self.properties.get(predicate, ())), None)


class Resources:
    """Values keep the order in which they were stated."""

    def __init__(self, triples: Iterable[pyoxigraph.Quad | pyoxigraph.Triple]) -> None:
        self.by_label: dict[str, Resource] = {}
        self._predicates: dict[str, str] = {}  # one string for each, not one for each triple
        self._classes: dict[tuple[Resource | Literal, ...], frozenset[str]] = {}
        for resource in self._describe(map(_statement, triples)):
            resource.classes = self.classes_of(tuple(resource.properties.get(RDF_TYPE, ())))

    @classmethod
    def from_ntriples(cls, text: str) -> Self:
        return cls(pyoxigraph.parse(text, pyoxigraph.RdfFormat.N_TRIPLES, lenient=True))

    def triples(self) -> Iterator[tuple[Resource, str, Resource | Literal]]:
        for resource in self.by_label.values():
            for predicate, values in resource.properties.items():
                for value in values:
                    yield resource, predicate, value

    def ntriples(self) -> str:
        return "".join(f"{resource} <{predicate}> {value} .\n" for resource, predicate, value in self.triples())

    def parts(self) -> Iterator[list[Resource]]:
        """Every subject, in lists of which none need be kept once the next is asked for."""
        yield list(self.by_label.values())

    def in_memory(self) -> "Resources":
        return self

    def referrer(self, resource: Resource) -> Resource | None:
        """One of the subjects that have it as a value."""
        return self._referrers.get(resource)

    def classes_of(self, types: tuple[Resource | Literal, ...]) -> frozenset[str]:
        return self._classes.get(types) or self._classes.setdefault(types, _with_superclasses(types))

    @cached_property
    def _referrers(self) -> dict[Resource, Resource]:
        return {value: subject for subject, _, value in self.triples() if isinstance(value, Resource)}

    def _describe(self, statements: Iterable[Statement]) -> list[Resource]:
        """Gives the subjects their properties, all of which must be here."""
        described: dict[Resource, dict[str, list[Resource | Literal]]] = {}
        known = self.by_label.get
        for subject, predicate, value in statements:
            properties = described.setdefault(known(subject) or self._resource(subject), {})
            found = (known(value) or self._resource(value)) if isinstance(value, str) else value
            properties.setdefault(self._predicates.setdefault(predicate, predicate), []).append(found)
        for resource, properties in described.items():
            for predicate, values in properties.items():
                if len(values) > 1:
                    properties[predicate] = list(dict.fromkeys(values))
            resource.properties = properties
        return list(described)

    def _resource(self, label: str) -> Resource:
        return self.by_label.get(label) or self.by_label.setdefault(label, Resource(label))


def _statement(triple: pyoxigraph.Quad | pyoxigraph.Triple) -> Statement:
    value = triple.object
    if isinstance(value, pyoxigraph.Literal):
        return (
            str(triple.subject),
            triple.predicate.value,
            Literal(value.value, value.datatype.value, value.language or ""),
        )
    return str(triple.subject), triple.predicate.value, str(value)


def _with_superclasses(types: Iterable[Resource | Literal]) -> frozenset[str]:
    found: set[Resource] = set()
    waiting = list(types)
    while waiting:
        if isinstance(class_ := waiting.pop(), Resource) and class_ not in found:
            found.add(class_)
            waiting += class_.properties.get(_SUBCLASS_OF, ())
    return frozenset(class_.iri or class_.label for class_ in found)
