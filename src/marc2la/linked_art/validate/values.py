"""What a constraint may ask of a value, be it a resource or a node of one of our own documents."""

from typing import Any

from marc2la.basics.node import Node
from marc2la.linked_art.graph import Literal, Resource, context
from marc2la.linked_art.graph.resources import LANGUAGE_STRING, STRING
from marc2la.linked_art.validate.date_times import DATE_TIME, moment, order

Value = Resource | Literal | Node


class Outline(dict[str, Any]):
    """A node of which only the class and the keys are known. What holds for it holds for every node like it."""

    def count_range(self, predicate: str) -> tuple[float, float]:
        """The quick check makes sure that a key has at least one value, and a key for text exactly one."""
        known = context.properties_by_iri(self["type"]).get(predicate)
        if known is None or known.term not in self:
            return (1, 1) if predicate == context.RDF_TYPE else (0, 0)
        return 1, float("inf") if known.coercion == "@id" else 1


class Undecided(Exception):
    """The answer depends on more than an Outline knows."""


def is_blank(value: Value) -> bool:
    return "id" not in value if isinstance(value, dict) else isinstance(value, Resource) and value.iri is None


def has_class(value: Value, iri: str) -> bool:
    if isinstance(value, dict):
        return context.classes()[value["type"]] == iri
    return isinstance(value, Resource) and iri in value.classes


def text_of(value: Value) -> str | None:
    """A literal's text or an IRI. A blank node has none."""
    if isinstance(value, dict):
        if "id" in value and isinstance(value, Outline):
            raise Undecided
        return value.get("id")
    return value.text if isinstance(value, Literal) else value.iri


def term_of(value: Value) -> str:
    return f"<{text_of(value)}>" if isinstance(value, dict) else str(value)


def values_of(value: Value, predicate: str) -> list[Any]:
    if not isinstance(value, dict):
        return value.properties.get(predicate, []) if isinstance(value, Resource) else []
    known = context.properties_by_iri(value["type"]).get(predicate)
    if known is None:
        return [Resource(f"<{context.classes()[value['type']]}>")] if predicate == context.RDF_TYPE else []
    if type(value) is Outline and known.term in value:
        raise Undecided
    found = value.get(known.term)
    if type(found) is list:
        return found
    return [] if found is None else [found if isinstance(found, dict) else literal(found, known)]


def literal(value: str | float, of: context.Property) -> Literal:
    return Literal(value, of.coercion or STRING) if isinstance(value, str) else Literal.of_number(value)


def is_well_formed(value: Literal) -> bool:
    if value.datatype == DATE_TIME:
        return moment(value.text) is not None
    if value.datatype in (STRING, LANGUAGE_STRING):
        return True
    if value.number() is not None:
        return True
    from marc2la.linked_art.graph.rdf_libraries import rdflib_term

    return not getattr(rdflib_term(value), "ill_typed", False)


def compare(first: Value, second: Value) -> int | None:
    """Below, at or above zero; None for values that have no order. pySHACL decides all but date-times."""
    if not isinstance(first, Literal) or not isinstance(second, Literal):
        return None
    if DATE_TIME in (first.datatype, second.datatype):
        return order(first.text, second.text) if first.datatype == second.datatype else None
    from pyshacl.rdfutil.compare import compare_literal

    from marc2la.linked_art.graph.rdf_libraries import rdflib_term

    try:
        return int(compare_literal(rdflib_term(first), rdflib_term(second)))  # type: ignore[no-untyped-call]
    except (TypeError, NotImplementedError):
        return None
