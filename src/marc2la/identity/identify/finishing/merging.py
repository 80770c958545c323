"""Each record gives a fragment of an entity, and the fragments merge to its document."""

from marc2la.basics.node import Node, distinct, ordered


def merge_fragments(fragments: list[Node]) -> Node:
    """The first gives the label, and wins where only one value can stand."""
    best, *others = fragments
    for other in others:
        if other["_label"] != best["_label"] and "identified_by" in other:
            other["identified_by"] = [_as_variant(name) for name in other["identified_by"]]
    return _merged(fragments) if others else ordered(best)


def without_repeats(document: Node) -> Node:
    """In place. Two mentions may have become one entity, and each IRI must have one label to be framed back."""
    _tidy(document, {document["id"]: document["_label"]})
    return document


def _tidy(node: Node, labels: dict[str, str]) -> None:
    if "id" in node and "_label" in node:
        node["_label"] = labels.setdefault(node["id"], node["_label"])
    for key, value in node.items():
        if type(value) is dict:
            _tidy(value, labels)
        elif type(value) is list:
            for member in value:
                _tidy(member, labels)
            if len(value) > 1:
                node[key] = distinct(value)


def _as_variant(name: Node) -> Node:
    return {key: value for key, value in name.items() if key != "classified_as"} if name["type"] == "Name" else name


def _merged(nodes: list[Node]) -> Node:
    if len(nodes) == 1 or nodes[0]["type"] == "TimeSpan":
        return nodes[0]
    merged: Node = {}
    for key in {key for node in nodes for key in node}:
        values = [node[key] for node in nodes if key in node]
        if isinstance(values[0], list):
            same: dict[object, list[Node]] = {}
            for member in (member for members in values for member in members):
                same.setdefault(_identity(member), []).append(member)
            merged[key] = [_merged(members) for members in same.values()]
        else:
            merged[key] = _merged(values) if isinstance(values[0], dict) else values[0]
    return ordered(merged)


def _identity(node: Node) -> object:
    if "carried_out_by" in node:
        return tuple(map(_identity, node["carried_out_by"]))
    return node.get("id") or (node["type"], node.get("content") or repr(node))
