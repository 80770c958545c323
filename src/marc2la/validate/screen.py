"""Whether one of our own documents conforms, decided on its nodes without making triples of them.

Most constraints depend only on a node's class and keys, so they are settled once for all the nodes that share those.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, NamedTuple

from marc2la.graph import context
from marc2la.node import Node
from marc2la.validate.shapes import Constraint, Shape, Test
from marc2la.validate.values import Outline, Undecided, literal, values_of

_REMEMBERED_TERMS = 2000


class _Step:
    """What is left to check of one property's values."""

    __slots__ = ("by_outline", "constraints", "fewest", "most", "property", "searches", "text_tests")

    def __init__(self, property_: context.Property) -> None:
        self.property = property_
        self.constraints: list[Constraint] = []
        self.fewest: float = 1
        self.most = float("inf") if property_.coercion == "@id" else 1
        self.by_outline: dict[tuple[str, ...], _Plan] = {}  # a value's own plan, with this step's tests added
        self.searches: list[Callable[[str], object]] = []  # with text_tests, all that a text value has left to pass
        self.text_tests: list[Callable[[str], bool]] = []

    def add(self, constraint: Constraint, test: Test) -> None:
        self.constraints.append(constraint)
        if constraint.search:
            self.searches.append(constraint.search)
        elif constraint.component != "NodeKind" or not test(literal("", self.property)):
            self.text_tests.append(lru_cache(maxsize=1024)(lambda text: test(literal(text, self.property))))

    def tests(self) -> list[Test]:
        return [constraint.test for constraint in self.constraints if constraint.test]


class _Plan(NamedTuple):
    tests: list[Test]
    steps: list[tuple[str, _Step]]
    tests_of_reference: list[Test]  # those that hold even if the node is checked elsewhere


class Screen:
    def __init__(self, shapes_for: Callable[[frozenset[str], frozenset[str]], list[Shape]], base: str) -> None:
        self._shapes_for = shapes_for
        self._base = base
        self._plans: dict[tuple[str, ...], _Plan] = {}
        self._passed: dict[str, Node] = {}

    def passes(self, document: Node) -> bool:
        return self._follows(document, self._plan_for(document))

    def _follows(self, node: Node, plan: _Plan) -> bool:
        for test in plan.tests:
            if not test(node):
                return False
        for key, step in plan.steps:
            values = node[key]
            kind = type(values)
            if kind is not list and kind is not dict:
                if not _literal_passes(values, step):
                    return False
            elif step.property.coercion != "@id" or not self._nodes_pass(values if kind is list else [values], step):
                return False
        return True

    def _nodes_pass(self, nodes: list[Node], step: _Step) -> bool:
        if not step.fewest <= len(nodes) <= step.most:
            return False
        for node in nodes:
            plan = step.by_outline.get((node["type"], *node)) or self._plan_within(step, node)
            for test in plan.tests_of_reference:
                if not test(node):
                    return False
            iri = node.get("id")
            if iri is None:
                if not self._follows(node, plan):
                    return False
            # A reference under the base is checked in its own document.
            elif self._passed.get(iri) != node and not iri.startswith(self._base) and not self._term_passes(node):
                return False
        return True

    def _plan_for(self, node: Node) -> _Plan:
        outline = (node["type"], *node)
        return self._plans.get(outline) or self._plans.setdefault(outline, self._plan(node))

    def _plan_within(self, step: _Step, node: Node) -> _Plan:
        tests = [test for test in step.tests() if not _settled(test, Outline(node))]
        return step.by_outline.setdefault(
            (node["type"], *node), self._plan_for(node)._replace(tests_of_reference=tests)
        )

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
                    step.add(constraint, constraint.test)
                elif step and constraint.bounds:
                    step.fewest, step.most = (
                        max(step.fewest, constraint.bounds[0]),
                        min(step.most, constraint.bounds[1]),
                    )
                elif shape.path is None and constraint.test:
                    tests.append(constraint.test)
                else:
                    tests.append(partial(_holds, shape, constraint))
        tests = [test for test in tests if not _settled(test, outline)]
        return _Plan(tests, [(step.property.term, step) for step in steps.values()], [])


def _literal_passes(value: Any, step: _Step) -> bool:
    if type(value) is not str:
        return step.fewest <= 1 <= step.most and all(test(literal(value, step.property)) for test in step.tests())
    for search in step.searches:
        if search(value) is None:
            return False
    for test in step.text_tests:
        if not test(value):
            return False
    return step.fewest <= 1 <= step.most


def _holds(shape: Shape, constraint: Constraint, node: Any) -> bool:
    return not constraint.check(node, [node] if shape.path is None else values_of(node, shape.path))


def _settled(test: Test, outline: Outline) -> bool:
    try:
        return test(outline)
    except Undecided:
        return False
