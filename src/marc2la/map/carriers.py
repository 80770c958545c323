"""Putting each carrier together from what is true of it, of its holdings record and of the whole bib."""

from collections import Counter

from marc2la.iri import mint
from marc2la.map.conversion import Conversion
from marc2la.map.copies import Copy, Holding
from marc2la.map.entities import spelled_one_way
from marc2la.node import Node, distinct, ordered, reference

_LINK_TO_CONTENT = {
    ("HumanMadeObject", "LinguisticObject"): "carries",
    ("HumanMadeObject", "VisualItem"): "shows",
    ("DigitalObject", "LinguisticObject"): "digitally_carries",
    ("DigitalObject", "VisualItem"): "digitally_shows",
}


def assemble(conversion: Conversion) -> list[Node]:
    """The record's own documents. A bound-with volume belongs to several records, and so joins the entities."""
    content = conversion.content
    if "carries" in conversion.every_carrier:
        conversion.every_carrier["carries"] = [ordered(text) for text in conversion.every_carrier["carries"]]
    documents: list[Node] = []
    times_seen: Counter[str] = Counter()
    for holding, copy in conversion.copies():
        carrier = _carrier(conversion, holding, copy)
        if content["type"] == "Set":
            content.setdefault("members_exemplified_by", []).append(ordered(carrier))
            continue
        key = f"{holding.key}\t{copy.key}"
        times_seen[key] += 1  # copies that nothing tells apart are numbered
        carrier["id"] = mint(conversion.profile.base, carrier["type"], f"{key}\t{times_seen[key]}")
        link = _LINK_TO_CONTENT[carrier["type"], content["type"]]
        carrier[link] = [reference(content), *carrier.get(link, ())]
        (conversion.entities.keep if holding.is_bound_with else documents.append)(ordered(carrier))
    if "created_by" in content:
        content["created_by"] = ordered(content["created_by"])
    if "used_for" in content:
        content["used_for"] = [ordered(activity) for activity in content["used_for"]]
    documents.insert(0, ordered(content))
    return list(map(spelled_one_way, documents)) if conversion.entities.has_two_spellings() else documents


def _carrier(conversion: Conversion, holding: Holding, copy: Copy) -> Node:
    carrier = {
        "type": "DigitalObject" if holding.is_digital else "HumanMadeObject",
        "_label": conversion.content["_label"],
    }
    carrier |= copy.node
    for shared in (holding.node, conversion.every_carrier):
        for key, value in shared.items():
            carrier[key] = distinct(carrier[key] + value) if key in carrier else value
    if not holding.is_digital:
        carrier.pop("access_point", None)
        return carrier
    if production := carrier.pop("produced_by", None):
        carrier["created_by"] = {"type": "Creation", "part": [p | {"type": "Creation"} for p in production["part"]]}
    if "carries" in carrier:
        carrier["digitally_carries"] = carrier.pop("carries")
    return carrier
