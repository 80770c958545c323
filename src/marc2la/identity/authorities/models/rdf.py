"""The models of RDF, and which statements they use."""

from marc2la.basics.identifiers import Identifiers
from marc2la.identity.authorities.authority import Authority, Trim
from marc2la.identity.authorities.models import gnd, mads, skos
from marc2la.identity.authorities.models.description import NAMESPACES, TYPE, Described, Graph

# Each has FOLLOWED, the links whose objects it reads; USED, its other predicates; and MARKS, those that show an
# authority. id.loc.gov gives some records in both MADS and SKOS, so the richer comes first.
_MODELS = (mads, gnd, skos)

FOLLOWED = frozenset(predicate for model in _MODELS for predicate in model.FOLLOWED)
MARKS = frozenset(predicate for model in _MODELS for predicate in model.MARKS)
USED = frozenset((TYPE, *FOLLOWED, *(predicate for model in _MODELS for predicate in model.USED)))
# By full IRI. The GND's namespaces once began with http.
PREDICATES = {
    namespace + predicate.partition(":")[2]: predicate
    for predicate in USED
    for written in [NAMESPACES[predicate.partition(":")[0]]]
    for namespace in (written, written.replace("https:", "http:"))
}


def from_rdf(graph: Graph, subject: str, identifiers: Identifiers, trim: Trim) -> Authority | None:
    """None for what is no authority: a scheme, say, or a heading that is only referred to."""
    node = Described(graph, subject)
    for model in _MODELS:
        if not node.statements.keys().isdisjoint(model.MARKS):
            found: Authority | None = model.authority(node, identifiers, trim)
            if found and (found.is_deleted or any(found.parts)):
                others = tuple(one for one in found.broader if found.key not in one.identifiers)
                return found if others == found.broader else found._replace(broader=others)
    return None
