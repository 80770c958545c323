"""Graph: what nodes mean in RDF. Documents become triples, and triples become resources that can be walked."""

from marc2la.linked_art.graph.resources import Literal, Resource, Resources
from marc2la.linked_art.graph.triples import TripleWriter, document_triples

__all__ = ["Literal", "Resource", "Resources", "TripleWriter", "document_triples"]
