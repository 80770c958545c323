"""Whether one of our own documents conforms, decided on its nodes without making triples of them.

Most constraints depend only on a node's class and keys, so they are settled once for all the nodes that share those.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, NamedTuple

from marc2la.basics.node import Node
from marc2la.linked_art.graph import context
from marc2la.linked_art.validate.shapes import Constraint, Shape, Test
from marc2la.linked_art.validate.values import Outline, Undecided, literal, values_of

_REMEMBERED_TERMS, _REMEMBERED_LISTS = 2000, 24


class _Step:
    """What is left to check of one property's values."""

    def __init__(self, property_: context.Property) -> None:
        self.property = property_
        self.takes_nodes = property_.coercion == "@id"
        self.takes_one_text = not self.takes_nodes
        self.fewest: float = 1
        self.most = float("inf")
        self.tests: list[Test] = []
        self.text_tests: list[Callable[[str], object]] = []  # the same tests, for a value that is text
        self.by_outline: dict[tuple[str, ...], _Plan] = {}  # a value's own plan, with this step's tests added
        self.passed: dict[str | None, list[Node]] = {}

    def add(self, constraint: Constraint, test: Test) -> None:
        self.tests.append(test)
        if constraint.search:
            self.text_tests.append(constraint.search)
        elif constraint.component != "NodeKind" or not test(literal("", self.property)):
            self.text_tests.append(lru_cache(maxsize=1024)(lambda text: test(literal(text, self.property))))

    def limit(self, fewest: float, most: float) -> None:
        self.fewest, self.most = max(self.fewest, fewest), min(self.most, most)
        self.takes_one_text &= self.fewest <= 1 <= self.most


class _Plan(NamedTuple):
    tests: list[Test]
    steps: list[tuple[str, _Step]]
    tests_of_reference: list[Test]  # those that hold even if the node is checked elsewhere


class QuickCheck:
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
            if type(values) is str and step.takes_one_text:
                for text_test in step.text_tests:
                    if not text_test(values):
                        return False
            elif type(values) is list and values and step.takes_nodes:
                # The same few terms and headings come again and again.
                hint = values[0].get("id") or values[0].get("content")
                if step.passed.get(hint) != values and not self._nodes_pass(values, step, hint):
                    return False
            elif not self._single_passes(values, step):
                return False
        return True

    def _single_passes(self, value: Any, step: _Step) -> bool:
        if step.takes_nodes:
            return type(value) is dict and self._nodes_pass([value], step, None)
        is_number = type(value) in (int, float) and step.takes_one_text
        return is_number and all(test(literal(value, step.property)) for test in step.tests)

    def _nodes_pass(self, nodes: list[Node], step: _Step, hint: str | None) -> bool:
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
        if hint and len(nodes) <= 2:
            if len(step.passed) > _REMEMBERED_LISTS:
                step.passed.clear()
            step.passed[hint] = nodes
        return True

    def _plan_for(self, node: Node) -> _Plan:
        outline = (node["type"], *node)
        return self._plans.get(outline) or self._plans.setdefault(outline, self._plan(node))

    def _plan_within(self, step: _Step, node: Node) -> _Plan:
        tests = [test for test in step.tests if not _settled(test, Outline(node))]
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
                    step.limit(*constraint.bounds)
                elif shape.path is None and constraint.test:
                    tests.append(constraint.test)
                else:
                    tests.append(partial(_holds, shape, constraint))
        tests = [test for test in tests if not _settled(test, outline)]
        return _Plan(tests, [(step.property.term, step) for step in steps.values()], [])


def _holds(shape: Shape, constraint: Constraint, node: Any) -> bool:
    return not constraint.check(node, [node] if shape.path is None else values_of(node, shape.path))


def _settled(test: Test, outline: Outline) -> bool:
    try:
        return test(outline)
    except Undecided:
        return False
