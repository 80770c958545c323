"""People, subjects, places and works. Each record gives a fragment of one, and the fragments merge to its document."""

from collections.abc import Iterable, Sequence
from typing import Any

from marc2la.iri import mint
from marc2la.node import Node, ordered, walk
from marc2la.profile import Profile
from marc2la.text import match_key

LANGUAGES = "http://id.loc.gov/vocabulary/languages/"


class Entities:
    """The entities that one record names."""

    def __init__(self, profile: Profile) -> None:
        self.fragments: list[Node] = []
        self._profile = profile
        self._primary = [profile.terms["primary_name"]]
        self._references: dict[tuple[str, str], Node] = {}
        self._undetermined: list[Node] = []

    def add(self, class_: str, label: str, key: str = "", parallels: Sequence[str] = (), **more: Any) -> Node:
        """Returns the reference to it, which has one spelling throughout the record."""
        key = key or match_key(label)
        reference = self._references.get((class_, key))
        if reference is None:
            reference = {"id": mint(self._profile.base, class_, key), "type": class_, "_label": label}
            self._references[class_, key] = reference
        names = [{"type": "Name", "content": label, "classified_as": self._primary}]
        for text in parallels:
            if text and text != label and all(text != name["content"] for name in names):
                names.append({"type": "Name", "content": text, "language": self.undetermined()})
        fragment = {"id": reference["id"], "type": class_, "_label": label, "identified_by": names}
        for name, value in more.items():
            if name == "identified_by":
                names += value
            elif value:
                fragment[name] = value
        self.fragments.append(fragment)
        return reference

    def language(self, code: str, name: str) -> Node:
        return self.add(
            "Language",
            code if code == "und" else name,
            f"code\t{code}",
            identified_by=[{"type": "Identifier", "content": code}],
            equivalent=[{"id": LANGUAGES + code, "type": "Language"}],
        )

    def undetermined(self) -> list[Node]:
        """The language of everything that is in a parallel script."""
        self._undetermined = self._undetermined or [self.language("und", "")]
        return self._undetermined

    def group(self, name: str, kind: str = "organization", **more: Any) -> Node:
        """A group that the profile names, with what the groups table knows of it."""
        row = self._profile.vocabulary.groups.get(name, {})
        return self.add(
            "Group",
            name,
            classified_as=[self._profile.terms[row.get("kind") or kind]],
            equivalent=[{"id": iri, "type": "Group"} for iri in row.get("equivalent", "").split()],
            **more,
        )


def merge_fragments(fragments: Iterable[Node]) -> Node:
    """The same document, whatever the order of the fragments and however often each comes."""
    best, *others = fragments
    if not others:
        return ordered(best)
    best, *others = sorted([best, *others], key=_preference)
    for other in others:
        if other["_label"] != best["_label"] and "identified_by" in other:
            other["identified_by"] = [_as_variant(name) for name in other["identified_by"]]
    merged = _merged([best, *others])
    spellings: dict[str, str] = {}
    for _, node in walk(merged):
        if "id" in node and "_label" in node:
            node["_label"] = spellings.setdefault(node["id"], node["_label"])
    return merged


def _preference(fragment: Node) -> tuple[Any, ...]:
    """Mixed case, diacritics and punctuation are signs of the more careful spelling."""
    label = fragment["_label"]
    return label.isupper(), label[0].islower(), -len(label.encode()), label, repr(fragment)


def _as_variant(name: Node) -> Node:
    return {key: value for key, value in name.items() if key != "classified_as"} if name["type"] == "Name" else name


def _merged(nodes: list[Node]) -> Node:
    if len(nodes) == 1:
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
        return tuple(agent["id"] for agent in node["carried_out_by"])
    return node.get("id") or (node["type"], node.get("content") or repr(node))
