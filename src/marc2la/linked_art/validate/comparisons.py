"""Shapes that compare two dates along a path, which may lead from one document into another.

    sh:targetSubjectsOf crm:P82b_end_of_the_end ;
    sh:path ( [ sh:inversePath crm:P4_has_time-span ] [ sh:inversePath crm:P16i_was_used_for ]
              crm:P94i_was_created_by ... crm:P98i_was_born crm:P4_has_time-span crm:P82a_begin_of_the_begin ) ;
    sh:lessThanOrEquals crm:P82b_end_of_the_end

The path climbs from the focus node to the top of its document, and goes down again. Where it meets a reference to
another document, the first leaves a Question and the second an Answer, and the two are brought together afterwards.
A comparison may have a condition: sh:or ( [ sh:not [ sh:path ( ... ) ; sh:hasValue ... ] ] [ the comparison ] ).
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from marc2la.basics.node import Node
from marc2la.linked_art.graph import Literal, Resource, context
from marc2la.linked_art.validate.date_times import DATE_TIME, order
from marc2la.linked_art.validate.results import SH

_RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
_WORDS = {SH + name for name in ("message", "name", "description", "severity")}


class Question(NamedTuple):
    """Is any date that the path gives from this step on, in that document, later than a limit?"""

    iri: str
    step: int
    limits: list[str]


class Answer(NamedTuple):
    label: str
    dates: list[str]


class Comparison(NamedTuple):
    """Each way is a series of predicates."""

    to_holder: tuple[str, ...]  # from the top of a document to the node that the condition is about
    to_limit: tuple[str, ...]  # on from there
    to_date: tuple[str, ...]  # from the top
    to_condition: tuple[str, ...] = ()  # from the holder
    condition: str = ""  # the IRI that must be there

    def ask(self, document: Node, base: str) -> tuple[list[str], list[Question]]:
        """What is wrong within the document, and what only other documents can tell."""
        limits = _follow(list(filter(self._applies_to, _follow([document], self.to_holder))), self.to_limit)
        nodes = [document] if limits else []
        questions = []
        for step, predicate in enumerate(self.to_date):
            values = []
            for node in nodes:
                if type(node) is not dict:
                    continue
                if step and "id" in node and node["id"].startswith(base):
                    questions.append(Question(node["id"], step, limits))
                else:
                    values += _follow([node], (predicate,))
            if not (nodes := values):
                return [], questions
        return list(too_late(Answer(document["_label"], values), limits)), questions

    def _applies_to(self, holder: Node) -> bool:
        values = _follow([holder], self.to_condition)
        return not self.condition or self.condition in [value.get("id") for value in values if type(value) is dict]

    def answer(self, document: Node, step: int) -> Answer:
        return Answer(document["_label"], _follow([document], self.to_date[step:]))


def too_late(answer: Answer, limits: list[str]) -> Iterator[str]:
    for date in answer.dates:
        for limit in limits:
            if order(date, limit) == 1:
                yield f"{answer.label}: {date.partition('T')[0]} is after {limit.partition('T')[0]}"


def _follow(nodes: list[Any], predicates: Sequence[str]) -> list[Any]:
    for predicate in predicates:
        values: list[Any] = []
        for node in nodes:
            known = type(node) is dict and context.properties_by_iri(node["type"]).get(predicate)
            if known and known.term in node:
                value = node[known.term]
                values += value if type(value) is list else [value]
        nodes = values
    return nodes


def comparison_of(shape: Resource) -> Comparison | None:
    """None for a shape of any other form."""
    target, condition = shape.first(SH + "targetSubjectsOf"), None
    if _has_only(shape, "targetSubjectsOf", "or") and len(choices := _members(shape.first(SH + "or"))) == 2:
        unless, shape = choices
        condition = unless.first(SH + "not") if _has_only(unless, "not") else None
        if not _has_only(condition, "path", "hasValue") or not _has_only(shape, "path", "lessThanOrEquals"):
            return None
    elif not _has_only(shape, "targetSubjectsOf", "path", "lessThanOrEquals"):
        return None
    (up, down), limit = _path(shape), str(target)[1:-1]
    dates = {one.iri for one in context.properties("").values() if one.coercion == DATE_TIME}
    if not up or not down or not {limit, down[-1]} <= dates or shape.first(SH + "lessThanOrEquals") != target:
        return None
    to_focus = up[::-1]
    if not isinstance(condition, Resource):
        return Comparison((), (*to_focus, limit), down)
    climbed, to_value = _path(condition)
    if not to_value or up[: len(climbed)] != climbed:
        return None
    turn, value = len(up) - len(climbed), str(condition.first(SH + "hasValue"))[1:-1]
    return Comparison(to_focus[:turn], (*to_focus[turn:], limit), down, to_value, value)


def _has_only(shape: object, *names: str) -> bool:
    """One value of each of these parameters, and no other that checks anything."""
    given = shape.properties if isinstance(shape, Resource) else {}
    counts = {key: len(values) for key, values in given.items() if key.startswith(SH) and key not in _WORDS}
    return counts == {SH + name: 1 for name in names}


def _members(cell: Resource | Literal | None) -> list[Resource]:
    members, seen = [], set()
    while isinstance(cell, Resource) and cell not in seen and isinstance(one := cell.first(_RDF + "first"), Resource):
        seen.add(cell)
        members.append(one)
        cell = cell.first(_RDF + "rest")
    return members


def _path(shape: Resource) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Its inverse steps and then its plain ones; none if it has any other form."""
    up: list[str] = []
    down: list[str] = []
    for step in _members(shape.first(SH + "path")):
        if step.iri:
            down.append(step.iri)
        elif not down and isinstance(inverse := step.first(SH + "inversePath"), Resource) and inverse.iri:
            up.append(inverse.iri)
        else:
            return (), ()
    return tuple(up), tuple(down)
