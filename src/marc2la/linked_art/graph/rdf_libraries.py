"""The ways to and from rdflib and PyLD. Importing this module imports both, which is slow."""

import logging
import warnings
from collections.abc import Callable
from typing import Any

import rdflib
from pyld import jsonld

from marc2la.basics.errors import Marc2LaError
from marc2la.basics.node import CONTEXT_IRI
from marc2la.linked_art.graph import context
from marc2la.linked_art.graph.resources import STRING, Literal, Resource, Resources

# rdflib logs a traceback for every malformed date, which validation reports anyway.
logging.getLogger("rdflib.term").setLevel(logging.ERROR)
warnings.filterwarnings("ignore", "Parsing weird boolean", module="rdflib")


def to_rdflib(
    resources: Resources, term_of: Callable[[Resource | Literal], rdflib.term.Identifier] | None = None
) -> rdflib.Graph:
    graph = rdflib.Graph(bind_namespaces="core")
    for prefix, iri in context.prefixes().items():
        graph.bind(prefix, iri)
    for resource, predicate, value in resources.triples():
        graph.add((rdflib_term(resource), rdflib.URIRef(predicate), (term_of or rdflib_term)(value)))
    return graph


def rdflib_term(value: Resource | Literal) -> rdflib.term.Identifier:
    if isinstance(value, Resource):
        return rdflib.URIRef(value.iri) if value.iri else rdflib.BNode(value.label[2:])
    datatype = None if value.language or value.datatype == STRING else value.datatype
    # Left to itself, rdflib rewrites a date's Z as +00:00, which makes it another term.
    return rdflib.Literal(value.text, lang=value.language or None, datatype=datatype, normalize=False)


def ntriples_term(term: rdflib.term.Node) -> str:
    if isinstance(term, rdflib.Literal):
        return str(Literal(str(term), str(term.datatype or STRING), term.language or ""))
    return f"_:{term}" if isinstance(term, rdflib.BNode) else f"<{term}>"


def from_rdflib(graph: rdflib.Graph) -> Resources:
    """Subject by subject, since only that way does rdflib keep the order of values."""
    lines = (
        f"{ntriples_term(subject)} <{predicate}> {ntriples_term(value)} .\n"
        for subject in sorted(set(graph.subjects()), key=str)
        for predicate, value in graph.predicate_objects(subject)
    )
    return Resources.from_ntriples("".join(lines))


def with_pyld(function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    refused: list[str] = []

    def offline(url: str, _options: Any = None) -> dict[str, Any]:
        if url.replace("http://", "https://") != CONTEXT_IRI:
            refused.append(url)
            raise LookupError(url)
        return {"contextUrl": None, "documentUrl": url, "document": context.official_context(), "tag": "static"}

    try:
        return function(*arguments, {"documentLoader": offline, **options})
    except jsonld.JsonLdError as error:
        if refused:
            reason = f"the context {refused[0]} is not Linked Art's, and nothing is fetched; write it into the file"
            raise Marc2LaError(reason) from None
        cause: BaseException = error
        while inner := cause.__cause__ or getattr(cause, "cause", None):
            cause = inner
        raise Marc2LaError(f"not valid JSON-LD: {cause.args[0]}") from None


def pyld_triples(document: Any, blank_prefix: str) -> str:
    def term(part: dict[str, str]) -> str:
        if part["type"] == "literal":
            return str(Literal(part["value"], part["datatype"], part.get("language", "")))
        return f"<{part['value']}>" if part["type"] == "IRI" else f"_:{blank_prefix}{part['value'][2:]}"

    dataset = with_pyld(jsonld.to_rdf, document)
    triples = (triple for graph in dataset.values() for triple in graph)
    return "".join(f"{term(t['subject'])} {term(t['predicate'])} {term(t['object'])} .\n" for t in triples)


def pyld_expanded(resources: Resources) -> Any:
    def term(value: Resource | Literal) -> dict[str, str]:
        if isinstance(value, Resource):
            return {"type": "IRI" if value.iri else "blank node", "value": value.iri or value.label}
        language = {"language": value.language} if value.language else {}
        return {"type": "literal", "value": value.text, "datatype": value.datatype, **language}

    triples = [
        {"subject": term(resource), "predicate": {"type": "IRI", "value": predicate}, "object": term(value)}
        for resource, predicate, value in resources.triples()
    ]
    return with_pyld(jsonld.from_rdf, {"@default": triples}, useNativeTypes=True)
