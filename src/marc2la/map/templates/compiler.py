"""A template, checked and compiled to functions that build its nodes.

    {type: Dimension, value: $(height), unit: {term: centimeters}}

becomes a function of a run, which gives `{"type": "Dimension", "value": 24, "unit": {...}}`, or None if the run has no
height. All that can be is settled here, so a run only copies a dict and fills its gaps.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

from marc2la.basics import ontology
from marc2la.basics.errors import nearest
from marc2la.basics.node import Node, as_list, distinct, ordered
from marc2la.basics.profile import Profile, Rule
from marc2la.basics.profile.yaml_file import Address
from marc2la.basics.text import clean, match_key
from marc2la.map.templates import entities, values
from marc2la.map.templates.classes import PROPERTIES
from marc2la.map.templates.placeholders import Placeholders
from marc2la.map.templates.scope import Scope

SPECIAL_KEYS = ("term", "entity", "date")

_VITAL = ("id", "content", "value", "access_point")  # a node goes if it loses one of these
_HAS_A_LANGUAGE = ("Name", "LinguisticObject")


class Mistake(ValueError):
    def __init__(self, message: str, within: Address) -> None:
        super().__init__(message)
        self.within = within


class Part(NamedTuple):
    """A compiled value: a constant, or a function that gives None or something empty where the value is left out."""

    constant: Any = None
    build: Callable[[Scope], Any] | None = None
    varies: bool = False  # it has a placeholder
    is_text: bool = False  # a name, identifier or statement, of which each script has its own

    def value(self, scope: Scope) -> Any:
        return self.build(scope) if self.build else self.constant


class OnlyConstants(list[Node]):
    """A list in which no placeholder had a value, and which therefore keeps no node from going."""


@contextmanager
def blaming(within: Address) -> Iterator[None]:
    try:
        yield
    except Mistake:
        raise
    except ValueError as error:
        raise Mistake(str(error), within) from None


class Compiler:
    def __init__(self, rule: Rule, profile: Profile, placeholders: Placeholders) -> None:
        self._rule = rule
        self._profile = profile
        self._placeholders = placeholders
        self.term_cells: dict[str, Address] = {}  # the placeholders that stand for the name of a term

    def properties(self, written: Node, class_: str, at: Address = ()) -> dict[str, Part]:
        """All but `type`."""
        known = ontology.properties(class_)
        parts = {}
        for key, value in written.items():
            with blaming((*at, key)):
                if key == "id":
                    parts[key] = _part(values.address(self._written(value), self._placeholders, self._profile))
                elif key in known:
                    parts[key] = self._property(known[key], value, (*at, key))
                elif key != "type":
                    raise ValueError(f"Linked Art has no key '{key}' here{nearest(str(key), [*known, *SPECIAL_KEYS])}")
        return parts

    def _property(self, known: ontology.Property, written: Any, at: Address) -> Part:
        if known.coercion != "@id":
            return self._literal(known, self._written(written))
        places = [(*at, place) for place in range(len(written))] if isinstance(written, list) else [at]
        members = [self._member(one, place) for one, place in zip(as_list(written), places, strict=False)]
        if known.is_set:
            return _list(members)
        if len(members) != 1:
            raise ValueError(f"'{known.term}' takes one node")
        return members[0]

    def _literal(self, known: ontology.Property, written: str) -> Part:
        text = self._placeholders.text(written)
        if known.coercion == "@vocab" and text not in ontology.properties(""):
            raise ValueError(f"'{known.term}' takes the name of a property that means the same in every class")
        return _part(values.number(text) if known.term in values.NUMBER_KEYS else text)

    def _written(self, value: Any) -> str:
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            raise ValueError(f"text or a number belongs here, not {_described(value)}")
        return clean(f"{value:.12g}" if isinstance(value, float) else str(value))

    def _member(self, written: Any, at: Address) -> Part:
        with blaming(at):
            if not isinstance(written, dict):
                raise ValueError(f"a node with a type, or a term, belongs here, not {_described(written)}")
            special = next((key for key in SPECIAL_KEYS if key in written), None)
            if special is None:
                class_ = _class_of(written, ontology.classes())
                return _node(class_, self.properties(written, class_, at))
            if len(written) > 1:
                raise ValueError(f"'{special}' stands for a whole node, so no other key may stand beside it")
        with blaming(at := (*at, special)):
            if special == "entity":
                return self._entity(written[special], at)
            if special == "term":
                return self._term(self._written(written[special]), at)
            text = self._placeholders.text(self._written(written[special]))
            return Part(build=values.timespan(text, self._profile), varies=callable(text))

    def _term(self, name: str, at: Address) -> Part:
        text, terms = self._placeholders.text(name), self._profile.terms
        if isinstance(text, str):
            return Part(self._profile.vocabulary.term(text))
        piece, *others = self._placeholders.pieces(name)
        if others or isinstance(piece, str) or "." not in piece.name:
            raise ValueError("a record's text cannot name a term; look it up in a table that has the terms' names")
        self.term_cells[piece.name] = at
        return Part(build=lambda scope: terms.get(text(scope)), varies=True)

    def _entity(self, written: Any, at: Address) -> Part:
        if written == "heading":
            self._check_headings()
            return Part(build=partial(entities.of_heading, self._rule), varies=True)
        if not isinstance(written, dict) or "name" not in written:
            raise ValueError("write an entity as {type: Set, name: $a}, or as the word heading")
        class_ = _class_of(written, PROPERTIES)
        further = {key: value for key, value in written.items() if key not in ("type", "name")}
        parts = self.properties(further, class_, at)
        if lacking := next((key for key in further if key not in PROPERTIES[class_]), None):
            raise Mistake(f"an entity of the type {class_} cannot be given '{lacking}'", (*at, lacking))
        with blaming((*at, "name")):
            name = _part(self._placeholders.text(text := self._written(written["name"])))
        is_own_group = class_ == "Group" and self._placeholders.is_from_the_profile(text)
        build = partial(_entity, class_, name, parts, is_own_group)
        return Part(build=build, varies=any(part.varies for part in (name, *parts.values())))

    def _check_headings(self) -> None:
        if self._rule.reads_controls:
            raise ValueError("a control field holds no heading")
        if unknown := sorted({*self._rule.bib_specs, *self._rule.holdings_specs} - self._profile.heading_kinds.keys()):
            raise ValueError(f"say under 'headings' what kind of heading {unknown[0]} holds")


def is_there(value: Any) -> bool:
    return bool(value) or value == 0


def _described(value: Any) -> str:
    if isinstance(value, dict | list):
        return "a node" if isinstance(value, dict) else "a list"
    return "nothing" if value is None else repr(value)


def _class_of(written: Node, known: dict[str, Any]) -> str:
    class_ = written.get("type")
    if not isinstance(class_, str):
        slips = "".join(nearest(str(key), [*SPECIAL_KEYS, "type"]) for key in list(written)[:1] if key != "type")
        raise ValueError(f"the node needs one 'type'{slips}")
    if class_ not in known:
        kind = "has no documents of the type" if class_ in ontology.classes() else "has no type"
        raise ValueError(f"Linked Art {kind} '{class_}'{nearest(class_, known)}")
    return class_


def _part(value: Any) -> Part:
    return Part(build=value, varies=True) if callable(value) else Part(value)


def _list(members: list[Part]) -> Part:
    """A list of terms or fixed texts is shared by all runs. Any other is made anew, for a later rule may add to it."""
    if not any(member.build for member in members):
        return Part(distinct(member.constant for member in members))

    varies = any(member.varies for member in members)
    only = members[0].build if len(members) == 1 else None

    def build(scope: Scope) -> list[Node]:
        if only and not scope.parallels:  # as nearly all are
            return [node] if (node := only(scope)) else []
        nodes, has_value = [], not varies
        for member in members:
            if node := member.value(scope):
                nodes.append(node)
                has_value |= member.varies
                if member.is_text and scope.parallels:
                    others = map(member.value, scope.parallels)
                    nodes += [other for other in others if other and other["content"] != node["content"]]
        nodes = distinct(nodes) if len(nodes) > 1 else nodes
        return nodes if has_value else OnlyConstants(nodes)

    return Part(build=build, varies=varies)


def _node(class_: str, parts: dict[str, Part]) -> Part:
    outline = ordered({"type": class_} | {key: part.constant for key, part in parts.items()})
    gaps = [(key, part.build, part.varies) for key, part in parts.items() if part.build]
    if empty := [key for key, part in parts.items() if not part.build and not is_there(part.constant)]:
        if set(empty).intersection(_VITAL):
            raise ValueError(f"the node's {empty[0]} is empty")
        outline = {key: value for key, value in outline.items() if key not in empty}
    varies = any(part.varies for part in parts.values())
    is_text = "content" in parts and parts["content"].varies
    if not gaps and "content" in parts:  # a fixed text, such as a heading, to which no rule adds
        return Part(outline)
    takes_language = is_text and class_ in _HAS_A_LANGUAGE and "language" not in parts

    def build(scope: Scope) -> Node | None:
        node, mentions = outline.copy(), scope.conversion.mentions
        count, has_value, is_whole = len(mentions.fragments), not varies, True
        for key, fill, has_placeholder in gaps:
            if (value := fill(scope)) or value == 0:
                node[key] = value
                has_value |= has_placeholder and type(value) is not OnlyConstants
            else:
                del node[key]
                is_whole &= key not in _VITAL
        if not (has_value and is_whole):
            entities.forget_since(mentions, count)
            return None
        return ordered(node | {"language": mentions.undetermined()}) if takes_language and scope.is_parallel else node

    return Part(build=build, varies=varies, is_text=is_text)


def _entity(class_: str, name: Part, parts: dict[str, Part], is_own_group: bool, scope: Scope) -> Node | None:
    conversion, text = scope.conversion, name.value(scope)
    if not match_key(text):
        return None
    if is_own_group:
        reference = entities.named_by_profile(conversion, text)
    else:
        reference = entities.named(conversion, class_, text, [name.value(other) for other in scope.parallels])
    description = {key: value for key, part in parts.items() if is_there(value := part.value(scope))}
    return entities.described(conversion.mentions, reference, description) if description else reference
