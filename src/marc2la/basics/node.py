"""The graph's building block.

A node is a dict keyed by the terms of the Linked Art context: `type`, `id` unless it is blank, and properties whose
values are nodes, text, numbers or lists of nodes. A document is a tree of them in which only the root and the
references have an `id`, so writing it as JSON-LD takes no further work.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import orjson

Node = dict[str, Any]

CONTEXT_IRI = "https://linked.art/ns/v1/linked-art.json"

_KEY_ORDER = """
    @context id type _label content classified_as identified_by language value unit begin_of_the_begin end_of_the_end
    carried_out_by took_place_at timespan influenced_by part born died broader created_by produced_by used_for about
    represents part_of member_of defined_by referred_to_by subject_to dimension number_of_parts access_point
    digitally_carried_by subject_of carries shows digitally_carries digitally_shows members_exemplified_by assigned
    assigned_by attributed_by equivalent
"""
_RANK = {key: rank for rank, key in enumerate(_KEY_ORDER.split())}
_WHOLES = ("TimeSpan", "Dimension", "MonetaryAmount")
_orders: dict[tuple[str, ...], tuple[str, ...]] = {}


def ordered(node: Node) -> Node:
    """The node with its keys in the one order that every engine writes."""
    keys = tuple(node)
    order = _orders.get(keys)
    if order is None:
        order = tuple(sorted(keys, key=lambda key: (_RANK.get(key, len(_RANK)), key)))
        if len(_orders) < 10_000:
            _orders[keys] = order
    return node if order == keys else {key: node[key] for key in order}


def reference(node: Node) -> Node:
    return {"id": node["id"], "type": node["type"], "_label": node["_label"]}


def equivalent(iri: str, class_: str) -> Node:
    return {"id": iri, "type": "Activity" if class_ in ("Period", "Event") else class_}  # as the schema wants it


def distinct(nodes: Iterable[Node]) -> list[Node]:
    """A reference is the same however it is spelled."""
    kept: dict[str | bytes, Node] = {}
    for node in nodes:
        kept.setdefault(node.get("id") or orjson.dumps(node, option=orjson.OPT_SORT_KEYS), node)
    return list(kept.values())


def is_mergeable(value: Any) -> bool:
    """Whether it is an embedded node such as a Creation. Half of one date or measure must not join another."""
    return isinstance(value, dict) and "id" not in value and value.get("type") not in _WHOLES


def merged(first: Node, second: Node) -> Node:
    """A new node. Lists gain what they lack, and where only one value can stand the first's does."""
    node = second | first
    for key in first.keys() & second.keys():
        if isinstance(first[key], list):
            node[key] = distinct(first[key] + second[key])
        elif is_mergeable(first[key]) and is_mergeable(second[key]):
            node[key] = merged(first[key], second[key])
    return ordered(node)


def has(nodes: list[Node], node: Node) -> bool:
    """A reference is the same however it is spelled."""
    iri = node.get("id")
    if iri is None:
        return node in nodes
    for other in nodes:
        if other.get("id") == iri:
            return True
    return False


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def walk(node: Node, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Node]]:
    """Every node below this one, with the properties that lead to it."""
    for key, values in node.items():
        for value in as_list(values):
            if isinstance(value, dict):
                yield (*path, key), value
                yield from walk(value, (*path, key))


def is_classified(node: Node, term_iri: str) -> bool:
    for term in node.get("classified_as", ()):
        if isinstance(term, dict) and term.get("id") == term_iri:
            return True
    return False
