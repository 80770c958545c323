"""People, subjects, places and works. Each record gives a fragment of one, and the fragments merge to its document."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import islice
from typing import Any, TypeVar

import orjson

from marc2la.iri import mint
from marc2la.node import Node, ordered, walk
from marc2la.profile import Profile
from marc2la.text import match_key

LANGUAGES = "http://id.loc.gov/vocabulary/languages/"

_T = TypeVar("_T")
_REMEMBERED = 1000
_WITHOUT_REFERENCES = {"id", "type", "_label", "classified_as", "identified_by", "equivalent"}

Fragments = dict[bytes, tuple[str, str]]  # each as JSON, with its IRI and label


class Entities:
    """The entities that the record in hand names."""

    def __init__(self, profile: Profile) -> None:
        self.fragments: Fragments = {}
        self._profile = profile
        self._primary = [profile.terms["primary_name"]]
        self._memory: dict[Hashable, tuple[Any, Fragments]] = {}

    def add(self, class_: str, label: str, key: str = "", parallels: Sequence[str] = (), **more: Any) -> Node:
        """Returns a reference to it."""
        iri = mint(self._profile.base, class_, key or match_key(label))
        names = [{"type": "Name", "content": label, "classified_as": self._primary}]
        for text in parallels:
            if text and all(text != name["content"] for name in names):
                names.append({"type": "Name", "content": text, "language": self.undetermined()})
        fragment = {"id": iri, "type": class_, "_label": label, "identified_by": names}
        for name, value in more.items():
            if name == "identified_by":
                names += value
            elif value:
                fragment[name] = value
        self.keep(fragment)
        return {"id": iri, "type": class_, "_label": label}

    def keep(self, fragment: Node) -> None:
        json = memoryview(orjson.dumps(fragment)).tobytes()  # orjson's own is in a buffer several times its size
        self.fragments[json] = fragment["id"], fragment["_label"]

    def recall(self, token: Hashable, build: Callable[..., _T], *arguments: Any) -> _T:
        """What `build` gives, with the entities it adds. Catalogues repeat themselves, so the last results are kept.

        The token must hold all that the result depends on, and the result must never be changed.
        """
        known = self._memory.get(token)
        if known is None:
            outer, self.fragments = self.fragments, {}
            known = build(*arguments), self.fragments
            self.fragments = outer
            if len(self._memory) > _REMEMBERED:
                self._memory = dict(islice(self._memory.items(), _REMEMBERED // 2, None))
            self._memory[token] = known
        self.fragments.update(known[1])
        result: _T = known[0]
        return result

    def language(self, code: str, name: str) -> Node:
        return self.recall(("language", code), self._language, code, name)

    def _language(self, code: str, name: str) -> Node:
        identifier, link = {"type": "Identifier", "content": code}, {"id": LANGUAGES + code, "type": "Language"}
        label = code if code == "und" else name
        return self.add("Language", label, f"code\t{code}", identified_by=[identifier], equivalent=[link])

    def undetermined(self) -> list[Node]:
        """The language of everything that is in a parallel script."""
        return [self.language("und", "")]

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

    def has_two_spellings(self) -> bool:
        spellings = set(self.fragments.values())
        return len(spellings) > len(dict(spellings))


def spelled_one_way(document: Node) -> Node:
    """A copy in which each IRI has one label, as it must to be framed back from a graph."""
    copy: Node = orjson.loads(orjson.dumps(document))
    spellings = {copy["id"]: copy["_label"]}
    for _, node in walk(copy):
        if "id" in node and "_label" in node:
            node["_label"] = spellings.setdefault(node["id"], node["_label"])
    return copy


def merge_fragments(fragments: Iterable[bytes]) -> Node:
    """The same document, whatever the order of the fragments."""
    best, *others = map(orjson.loads, fragments)
    if not others:
        return ordered(best)
    best, *others = sorted([best, *others], key=_preference)
    for other in others:
        if other["_label"] != best["_label"] and "identified_by" in other:
            other["identified_by"] = [_as_variant(name) for name in other["identified_by"]]
    merged = _merged([best, *others])
    return merged if merged.keys() <= _WITHOUT_REFERENCES else spelled_one_way(merged)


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
