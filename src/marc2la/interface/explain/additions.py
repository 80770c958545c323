"""What one rule added to a record, and whether that is what an example's `makes` says."""

from typing import Any

from marc2la.basics import dates
from marc2la.basics.mention import Mentioned
from marc2la.basics.node import Node, as_list, merged, walk
from marc2la.basics.profile import Profile
from marc2la.map import Mapped
from marc2la.map.templates.values import number_in
from marc2la.map.trace import Trace

_Before = dict[int, tuple[Node, Node]]  # by the identity of a node, the node and a copy of what it held
_BOUNDS = ("begin_of_the_begin", "end_of_the_end")


class Additions(Trace):
    """Compares the content and the carriers before and after a rule, however that rule changes them."""

    def __init__(self, rule: str) -> None:
        super().__init__()
        self.added: Node = {}
        self._rule = rule
        self._before: _Before = {}

    def end_step(self, rule: str, controls: list[str]) -> None:
        super().end_step(rule, controls)
        if rule == self._rule:
            for target in self.targets:
                self.added = merged(self.added, _change(target, self._before))
        nodes = [*self.targets, *(node for target in self.targets for _, node in walk(target))]
        self._before = {id(node): (node, _copy(node)) for node in nodes}


def _copy(node: Node) -> Node:
    return {key: list(value) if isinstance(value, list) else value for key, value in node.items()}


def _change(node: Node, before: _Before) -> Node:
    old, change = before[id(node)][1], {}
    for key, value in node.items():
        known = {id(one) for one in as_list(old.get(key))}
        members = []
        for member in as_list(value):
            if not isinstance(member, dict):
                members += [_frozen(member)] * (member not in as_list(old.get(key)))
            elif id(member) not in known:
                members.append(_frozen(member))
            elif inner := _change(member, before):  # one that was there shows only its type and what it gained
                members.append({"type": member.get("type")} | inner)
        if members:
            change[key] = members if isinstance(value, list) else members[0]
    return change


def _frozen(value: Any) -> Any:
    """Later rules may add to it."""
    if isinstance(value, dict):
        return {key: _frozen(member) for key, member in value.items()}
    return list(map(_frozen, value)) if isinstance(value, list | tuple) else value


class Notation:
    """Nodes as a template writes them, with `term`, `entity` and `date`."""

    def __init__(self, profile: Profile, mapped: Mapped) -> None:
        self._terms = profile.terms
        self._names = {term["id"]: name for name, term in reversed(profile.terms.items())}
        self._entities: dict[str, Node] = {}
        for json, (id_, _) in mapped.fragments.items():
            self._entities[id_] = merged(self._entities.get(id_, {}), Mentioned.from_json(json).fragment)

    def written(self, value: Any) -> Any:
        if not isinstance(value, dict):
            return list(map(self.written, value)) if isinstance(value, list) else value
        if self._is_term(value):
            return {"term": self._names[value["id"]]}
        if value.get("id") in self._entities:
            return {"entity": {"type": value["type"], "name": value["_label"]}}
        words = value.get("type") == "TimeSpan" and value.get("identified_by", [{}])[0].get("content")
        if words and _is_date(words, value):
            return {"date": words}
        return {key: self.written(member) for key, member in value.items()}

    def agrees(self, written: Any, made: Any) -> bool:
        if isinstance(made, list):
            return len(as_list(written)) == len(made) and all(map(self.agrees, as_list(written), made))
        if not isinstance(made, dict):
            is_number = type(made) in (int, float) and isinstance(written, str)  # YAML's numbers are read as text
            return bool(made == (number_in(written) if is_number else written))
        if not isinstance(written, dict):
            return False
        if written.keys() == {"term"}:
            return self._is_term(made) and self._terms.get(str(written["term"])) == self._terms[self._names[made["id"]]]
        if written.keys() == {"entity"}:
            return made.get("id") in self._entities and self._is_entity(written["entity"], made)
        if written.keys() == {"date"}:
            return _is_date(str(written["date"]), made)
        return written.keys() == made.keys() and all(self.agrees(written[key], made[key]) for key in made)

    def _is_term(self, node: Node) -> bool:
        return node.get("id") in self._names

    def _is_entity(self, written: Any, reference: Node) -> bool:
        """Of an entity's further keys, only those that the example gives are compared."""
        if not isinstance(written, dict):
            return bool(written == "heading")
        made = self._entities[reference["id"]] | {"name": reference["_label"]}
        return {"type", "name"} <= written.keys() and all(self.agrees(written[k], made.get(k, [])) for k in written)


def _is_date(words: str, node: Node) -> bool:
    span = dates.worded(words).main or dates.encoded(words)
    if span is None or node.get("type") != "TimeSpan":
        return False
    meant = dates.timespan_node(span, {})
    return all(meant.get(bound) == node.get(bound) for bound in _BOUNDS)
