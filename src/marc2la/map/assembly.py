"""Putting each carrier together from what is true of it, of its holdings record and of the whole bib."""

from collections import Counter
from collections.abc import Iterator

from marc2la.basics.mention import Mention
from marc2la.basics.node import Node, distinct, is_mergeable, merged, ordered, reference
from marc2la.map.carrier_groups import Carrier, CarrierGroup
from marc2la.map.conversion import Conversion, class_of_carrier, shared_nodes
from marc2la.map.repetition import LEFT_OUT, repeatable

_LINK_TO_CONTENT = {
    ("HumanMadeObject", "LinguisticObject"): "carries",
    ("HumanMadeObject", "VisualItem"): "shows",
    ("DigitalObject", "LinguisticObject"): "digitally_carries",
    ("DigitalObject", "VisualItem"): "digitally_shows",
}


def assemble(conversion: Conversion) -> tuple[list[Node], dict[str, str]]:
    """The record's own documents, and where any IRI that one of its carriers used to have now leads.

    A bound-with volume belongs to several records, and so joins the entities.
    """
    content = conversion.content
    if "carries" in conversion.every_carrier:
        conversion.every_carrier["carries"] = [ordered(text) for text in conversion.every_carrier["carries"]]
    documents: list[Node] = []
    times_seen: Counter[tuple[str, str]] = Counter()
    moved: dict[str, str] = {}
    for group, own, shared in _with_shared(conversion):
        carrier = _carrier(conversion, group, own, shared)
        if content["type"] == "Set":
            content.setdefault("members_exemplified_by", []).append(_in_order(carrier))
            continue
        key = group.key, own.key
        times_seen[key] += 1  # carriers that nothing tells apart are numbered
        carrier["id"] = _iri(conversion, group.is_digital, *key, times_seen[key])
        former = (group.former_key, "") if group.former_key and not group.iris else key
        if group.was_digital != group.is_digital or former != key:
            moved[_iri(conversion, group.was_digital, *former, times_seen[key])] = carrier["id"]
        group.iris.append(carrier["id"])
        link = _LINK_TO_CONTENT[carrier["type"], content["type"]]
        carrier[link] = [reference(content), *carrier.get(link, ())]
        (conversion.mentions.keep if group.is_bound_with else documents.append)(_in_order(carrier))
    if "used_for" in content:
        content["used_for"] = [ordered(activity) for activity in content["used_for"]]
    documents.insert(0, _in_order(content))
    if moved:
        for group in conversion.groups:
            for iri in group.iris:
                moved.pop(iri, None)
    return documents, moved


def _in_order(node: Node) -> Node:
    """Several rules may each have added keys to a single node, such as the creation."""
    for key, value in node.items():
        if type(value) is dict and is_mergeable(value):
            node[key] = _in_order(value)
    return ordered(node)


def _as_creation(production: Node) -> Node:
    parts = {"part": list(map(_as_creation, production["part"]))} if "part" in production else {}
    return production | {"type": "Creation"} | parts


def _iri(conversion: Conversion, is_digital: bool, group_key: str, own_key: str, count: int) -> str:
    return conversion.mentions.iri(Mention(class_of_carrier(is_digital), "carrier", (group_key, own_key, str(count))))


def _with_shared(conversion: Conversion) -> Iterator[tuple[CarrierGroup, Carrier, list[Node]]]:
    """Each carrier with the nodes that it shares. If one is too large to repeat, only its first carrier has it all."""
    every = conversion.every_carrier
    layers = [(group, [node for node in (*shared_nodes(group), every) if node]) for group in conversion.groups]
    times: dict[int, int] = {}
    for group, nodes in layers:
        for node in nodes:
            times[id(node)] = times.get(id(node), 0) + len(group.carriers)
    repeated: dict[int, Node] = {}
    for group, nodes in layers:
        for own in group.carriers:
            yield group, own, [repeated.get(id(node), node) for node in nodes]
            for node in nodes:
                if id(node) not in repeated:
                    repeated[id(node)] = repeatable(node, times[id(node)])
                    if repeated[id(node)] is not node:
                        conversion.warn(*LEFT_OUT)


def _carrier(conversion: Conversion, group: CarrierGroup, own: Carrier, shared: list[Node]) -> Node:
    carrier = {"type": class_of_carrier(group.is_digital), "_label": conversion.content["_label"]} | own.node
    for node in shared:
        for key, value in node.items():
            if key not in carrier:
                carrier[key] = value
            elif key == "classified_as":  # the supertypes come first
                carrier[key] = distinct(value + carrier[key])
            elif isinstance(value, list):
                carrier[key] = distinct(carrier[key] + value)
            elif is_mergeable(value) and is_mergeable(carrier[key]):
                carrier[key] = merged(carrier[key], value)
    if not group.is_digital:
        carrier.pop("access_point", None)
        return carrier
    if production := carrier.pop("produced_by", None):
        carrier["created_by"] = merged(carrier.get("created_by", {}), _as_creation(production))
    if "carries" in carrier:
        carrier["digitally_carries"] = carrier.pop("carries")
    return carrier
