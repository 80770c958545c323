"""Whether one of our own documents conforms, decided on its nodes without making triples of them.

Most constraints depend only on a node's class and keys, so they are settled once for all the nodes that share those.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from marc2la.graph import context
from marc2la.node import Node
from marc2la.validate.shapes import Constraint, Shape, Test
from marc2la.validate.values import Outline, Undecided, literal, values_of

_REMEMBERED_TERMS = 2000


class _Step:
    """What is left to check of one property's values."""

    __slots__ = ("accepted", "fewest", "most", "property", "tests")

    def __init__(self, property_: context.Property) -> None:
        self.property = property_
        self.tests: list[Test] = []
        self.fewest: float = 0
        self.most = float("inf")
        self.accepted: tuple[set[str], set[str]] = set(), set()  # classes that pass with an IRI, and without one

    def accepts(self, node: Node) -> bool:
        outline = Outline({key: node[key] for key in ("id", "type") if key in node})
        outline.has_all_keys = False
        if all(_settled(test, outline) for test in self.tests):
            self.accepted["id" not in node].add(node["type"])
            return True
        return all(test(node) for test in self.tests)


class _Plan(NamedTuple):
    tests: list[Test]
    steps: list[tuple[str, _Step]]


class Screen:
    def __init__(self, shapes_for: Callable[[frozenset[str], frozenset[str]], list[Shape]], base: str) -> None:
        self._shapes_for = shapes_for
        self._base = base
        self._plans: dict[tuple[Any, ...], _Plan] = {}
        self._passed: dict[str, Node] = {}

    def passes(self, node: Node) -> bool:
        signature = (node["type"], *node)
        tests, steps = self._plans.get(signature) or self._plans.setdefault(signature, self._plan(node))
        for test in tests:
            if not test(node):
                return False
        for key, step in steps:
            values = node[key]
            if type(values) is not list:
                if type(values) is not dict:
                    value = literal(values, step.property)
                    if not step.fewest <= 1 <= step.most:
                        return False
                    for test in step.tests:
                        if not test(value):
                            return False
                    continue
                values = (values,)
            if not step.fewest <= len(values) <= step.most:
                return False
            for child in values:
                iri = child.get("id")
                if child["type"] not in step.accepted[iri is None] and not step.accepts(child):
                    return False
                if iri is None:
                    if not self.passes(child):
                        return False
                # A reference under the base is checked in its own document.
                elif self._passed.get(iri) != child and not iri.startswith(self._base) and not self._term_passes(child):
                    return False
        return True

    def _term_passes(self, node: Node) -> bool:
        passes = self.passes(node)
        if passes and "_label" in node and len(self._passed) < _REMEMBERED_TERMS:
            self._passed[node["id"]] = node
        return passes

    def _plan(self, node: Node) -> _Plan:
        properties = context.properties(node["type"])
        steps = {properties[key].iri: _Step(properties[key]) for key in node if key in properties}
        outline = Outline(node)
        tests: list[Test] = []
        waiting = list(
            self._shapes_for(frozenset([context.classes()[node["type"]]]), frozenset([*steps, context.RDF_TYPE]))
        )
        while waiting:
            shape = waiting.pop()
            if shape.path is None:
                waiting += shape.properties
            elif shape.properties:
                tests.append(shape.conforms)
                continue
            for constraint in shape.constraints:
                step = steps.get(shape.path or "")
                if step and constraint.test:
                    step.tests.append(constraint.test)
                elif step and constraint.bounds:
                    step.fewest, step.most = (
                        max(step.fewest, constraint.bounds[0]),
                        min(step.most, constraint.bounds[1]),
                    )
                elif shape.path is None and constraint.test:
                    tests.append(constraint.test)
                else:
                    tests.append(partial(_holds, shape, constraint))
        has_work = [s for s in steps.values() if s.tests or s.fewest > 1 or s.most < 1 or s.property.coercion == "@id"]
        return _Plan([test for test in tests if not _settled(test, outline)], [(s.property.term, s) for s in has_work])


def _holds(shape: Shape, constraint: Constraint, node: Any) -> bool:
    return not constraint.check(node, [node] if shape.path is None else values_of(node, shape.path))


def _settled(test: Test, outline: Outline) -> bool:
    try:
        return test(outline)
    except Undecided:
        return False
