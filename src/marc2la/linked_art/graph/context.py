"""The terms of the Linked Art context as RDF has them: from terms to IRIs, and back."""

from functools import cache

from marc2la.basics.ontology import Property, classes, official_context, prefixes, properties

__all__ = ["Property", "classes", "official_context", "prefixes", "properties"]

RDF_TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
LABEL = "http://www.w3.org/2000/01/rdf-schema#label"
XSD = "http://www.w3.org/2001/XMLSchema#"


@cache
def class_terms() -> dict[str, str]:
    return {iri: term for term, iri in classes().items()}


@cache
def properties_by_iri(class_: str) -> dict[str, Property]:
    """Where two terms mean the same, JSON-LD compacts to the shorter."""
    by_length = sorted(properties(class_).values(), key=lambda found: (len(found.term), found.term), reverse=True)
    return {found.iri: found for found in by_length}
