"""Finding the documents in a graph and laying each out. The tests hold this to PyLD and the frames in context/."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing
from typing import Any

from marc2la.basics.node import CONTEXT_IRI, Node, ordered
from marc2la.linked_art.frame.frames import FRAME_OF_CLASS
from marc2la.linked_art.graph import Literal, Resource, Resources, context
from marc2la.linked_art.graph.resources import STRING

_CLASSIFIED_AS = "http://www.cidoc-crm.org/cidoc-crm/P2_has_type"
_OF_A_REFERENCE = (context.RDF_TYPE, context.LABEL)
_OF_A_TERM = (*_OF_A_REFERENCE, _CLASSIFIED_AS)


class _NotPlain(Exception):
    """The document has something that only a JSON-LD processor should lay out."""


def frame_documents(
    graph: Resources, engine: str = "fast", warn: Callable[[str], None] | None = None
) -> Iterator[Node]:
    with closing(sqlite3.connect("", check_same_thread=False)) as strays:  # on disk, if there are many
        strays.execute("CREATE TABLE subject (label TEXT PRIMARY KEY, is_reached INTEGER) WITHOUT ROWID")
        for part in graph.parts():
            reached: set[Resource] = set()
            yield from (frame_document(root, engine, reached) for root in part if _is_document(root, graph))
            missed = [(r.label,) for r in part if r.properties and r not in reached]
            strays.executemany("INSERT OR IGNORE INTO subject VALUES (?, 0)", missed)
            strays.executemany("REPLACE INTO subject VALUES (?, 1)", [(r.label,) for r in reached.difference(part)])
        count, example = strays.execute("SELECT count(*), min(label) FROM subject WHERE NOT is_reached").fetchone()
    if warn and count:
        warn(f"{count} subject(s) belong to no Linked Art document, such as {example}")


def _is_document(resource: Resource, graph: Resources) -> bool:
    """What is only named and classified, for the sake of something that refers to it, is not one."""
    if not resource.iri or not document_class(resource):
        return False
    return bool(resource.properties.keys() - set(_OF_A_TERM)) or not graph.referrer(resource)


def frame_document(root: Resource, engine: str, reached: set[Resource]) -> Node:
    described = _description(root)
    reached.update(described)
    try:
        if engine == "fast":
            return {"@context": CONTEXT_IRI} | _node(root, None, ())
    except (_NotPlain, RecursionError):
        pass
    from marc2la.linked_art.frame.with_pyld import frame_with_pyld

    lines = (f"{r} <{p}> {v} .\n" for r, predicates in described.items() for p in predicates for v in r.properties[p])
    return frame_with_pyld(Resources.from_ntriples("".join(lines)), str(root.iri), document_class(root))


def document_class(resource: Resource) -> str:
    terms = (context.class_terms().get(iri, "") for iri in sorted(resource.classes))
    return next((term for term in terms if term in FRAME_OF_CLASS), "")


def _shown(resource: Resource, via: str | None) -> list[str]:
    """Something with a document of its own is only referred to; a term also shows what kind of term it is."""
    if via is None or resource.iri is None or not document_class(resource):
        return list(resource.properties)
    return [p for p in resource.properties if p in (_OF_A_TERM if via == _CLASSIFIED_AS else _OF_A_REFERENCE)]


def _description(root: Resource) -> dict[Resource, dict[str, None]]:
    described: dict[Resource, dict[str, None]] = {}
    waiting: list[tuple[Resource, str | None]] = [(root, None)]
    while waiting:
        resource, via = waiting.pop()
        known = described.setdefault(resource, {})
        for predicate in _shown(resource, via):
            if predicate not in known:
                known[predicate] = None
                values = resource.properties[predicate] if predicate != context.RDF_TYPE else ()
                waiting += [(value, predicate) for value in values if isinstance(value, Resource)]
    return described


def _node(resource: Resource, via: str | None, above: tuple[Resource, ...]) -> Node:
    types = resource.properties.get(context.RDF_TYPE, [])
    class_ = context.class_terms().get(str(types[0])[1:-1]) if len(types) == 1 else None
    if class_ is None or resource in above:
        raise _NotPlain
    node: Node = {"id": resource.iri, "type": class_} if resource.iri else {"type": class_}
    for predicate in _shown(resource, via):
        if predicate != context.RDF_TYPE:
            known = context.properties_by_iri(class_).get(predicate)
            if known is None:
                raise _NotPlain
            values = [_value(value, known, (*above, resource)) for value in resource.properties[predicate]]
            node[known.term] = values if known.is_set or len(values) > 1 else values[0]
    return ordered(node)


def _value(value: Resource | Literal, of: context.Property, above: tuple[Resource, ...]) -> Any:
    if isinstance(value, Resource) and of.coercion == "@id":
        return _node(value, of.iri, above)
    if isinstance(value, Literal) and value.datatype == (of.coercion or STRING):
        return value.text
    if isinstance(value, Literal) and not of.coercion and (number := value.number()) is not None:
        return number
    raise _NotPlain
