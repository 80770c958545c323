"""A linking entry becomes a link to the record that it finds, or else a statement."""

from marc2la.basics.node import Node, distinct
from marc2la.basics.record import Remark
from marc2la.identity.identify.register.record_links import Listing, RecordLinks, Target


class Linking:
    def __init__(self, links: RecordLinks, base: str) -> None:
        self._links, self._base = links, base

    def follow(self, link: Node, content: Node, remarks: list[Remark]) -> None:
        found = self._links.find(link["numbers"], content["id"].removeprefix(self._base))
        for source, value in found.ambiguous[:1]:
            number = f"({source}){value}" if source else value
            remarks.append(("ambiguous-link", f"{link['tag']} links to nothing: several records have {number}"))
        for other in map(self._reference, found.records):
            if link["is"] == "whole":
                make_part_of(content, other, link["label"])
            else:
                _relate(content, link["label"], other)
        if link["statements"] and (link["keeps_statement"] or not found.records):
            content.setdefault("referred_to_by", []).extend(link["statements"])

    def add_wholes(self, listing: Listing, content: Node) -> bool:
        """The records that name this one as their part. Returns whether there are any."""
        wholes = self._links.wholes_of(listing)
        for whole in wholes:
            make_part_of(content, self._reference(whole), "In")
        return bool(wholes)

    def _reference(self, record: Target) -> Node:
        return {"id": self._base + record.path, "type": record.class_, "_label": record.label}


def make_part_of(content: Node, whole: Node, label: str) -> None:
    """A Set has members and no parts, and can itself be a member only."""
    if whole["type"] == "Set" or content["type"] != "Set":
        key = "member_of" if whole["type"] == "Set" else "part_of"
        content[key] = distinct([*content.get(key, ()), whole])
    else:
        _relate(content, label, whole)


def _relate(content: Node, label: str, other: Node) -> None:
    content.setdefault("attributed_by", []).append(
        {"type": "AttributeAssignment", "_label": label, "assigned": [other]}
    )
