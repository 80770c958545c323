"""SHACL shapes compiled to Python checks. The Turtle stays the only statement of the rules."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from marc2la.linked_art.graph import Literal, Resource
from marc2la.linked_art.validate import values as v
from marc2la.linked_art.validate.results import SH, Violation, wordings_of
from marc2la.linked_art.validate.values import Value

TARGETS = tuple(SH + name for name in ("targetClass", "targetSubjectsOf", "targetObjectsOf", "targetNode", "target"))

_RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
_RDFS = "http://www.w3.org/2000/01/rdf-schema#"
# Parameters that check nothing by themselves.
_PASSIVE = {"path", "message", "severity", "name", "description", "order", "group", "deactivated", "flags"}
_PASSIVE |= {"targetClass", "targetSubjectsOf", "qualifiedValueShape", "property"}

Test = Callable[[Value], bool]
# Of a focus node and its values: the values at fault, with None where it is their number that is.
Check = Callable[[Value, list[Value]], list[Value | None]]


class Unsupported(Exception):
    """The shape is left to pySHACL."""


class Constraint(NamedTuple):
    component: str
    check: Check
    test: Test | None = None  # where each value is judged alone
    bounds: tuple[float, float] | None = None  # where only their number is
    search: Callable[[str], object] | None = None  # where only a pattern is


@dataclass(eq=False)
class Shape:
    label: str
    path: str | None = None
    message: str = ""
    wordings: str = ""
    severity: str = f"<{SH}Violation>"
    target_classes: frozenset[str] = frozenset()
    target_subjects_of: frozenset[str] = frozenset()
    constraints: list[Constraint] = field(default_factory=list)
    properties: list["Shape"] = field(default_factory=list)

    @cached_property
    def conforms(self) -> Test:
        """Put together from only the parts that this shape has."""
        tests = [c.test for c in self.constraints if c.test] + [shape.conforms for shape in self.properties]
        checks = [c.check for c in self.constraints if not c.test]
        path = self.path
        if path is None and len(tests) == 1 and not checks:
            return tests[0]

        def conforms(focus: Value) -> bool:
            if path and type(focus) is v.Outline and self._counts_hold(focus.count_range(path)):
                return True
            values = v.values_of(focus, path) if path else [focus]
            for test in tests:
                for value in values:
                    if not test(value):
                        return False
            for check in checks:
                if check(focus, values):
                    return False
            return True

        return conforms

    def _counts_hold(self, possible: tuple[float, float]) -> bool:
        """Whether it only counts values, and allows every number that there can be."""
        bounds = [constraint.bounds for constraint in self.constraints]
        return not self.properties and all(b and b[0] <= possible[0] and possible[1] <= b[1] for b in bounds)

    def violations(self, focus: Value) -> Iterator[Violation]:
        values = [focus] if self.path is None else v.values_of(focus, self.path)
        path = f"<{self.path}>" if self.path else ""
        for component, check, *_ in self.constraints:
            for value in check(focus, values):
                message = self.message or f"The {component} constraint does not hold."
                found = Violation(str(focus), path, str(value or ""), self.label, component, self.severity, message)
                yield found._replace(wordings=self.wordings)
        for shape in self.properties:
            for value in values:
                yield from shape.violations(value)


def is_active_alone(source: Resource) -> bool:
    """Whether a shape has a target. One that is also a class targets its own instances."""
    is_class = _RDFS + "Class" in source.classes and not source.classes.isdisjoint(
        (SH + "NodeShape", SH + "PropertyShape")
    )
    return is_class or any(target in source.properties for target in TARGETS)


def compile_shape(source: Resource | Literal, within: tuple[Resource, ...] = ()) -> Shape:
    if not isinstance(source, Resource) or source in within or _RDFS + "Class" in source.classes:
        raise Unsupported
    given = {key.removeprefix(SH): values for key, values in source.properties.items() if key.startswith(SH)}
    shape = Shape(source.label)
    if any(v.text_of(value) == "true" for value in given.get("deactivated", ())):
        return shape
    if "path" in given:
        shape.path = _iri(given["path"][0])
    shape.message = " ".join(sorted(str(v.text_of(message)) for message in given.get("message", ())))
    shape.wordings = wordings_of(one for one in given.get("message", ()) if isinstance(one, Literal))
    shape.severity = str(given.get("severity", [shape.severity])[0])
    shape.target_classes = frozenset(map(_iri, given.get("targetClass", ())))
    shape.target_subjects_of = frozenset(map(_iri, given.get("targetSubjectsOf", ())))
    builder = _Builder(given, (*within, source), is_property=shape.path is not None)
    shape.properties = [builder.nested(member) for member in given.get("property", ())]
    shape.constraints = [builder.build(name, value) for name in given if name not in _PASSIVE for value in given[name]]
    return shape


class _Builder:
    def __init__(self, given: dict[str, list[Any]], within: tuple[Resource, ...], is_property: bool) -> None:
        self._given = given
        self._within = within
        self._is_property = is_property

    def nested(self, source: Resource | Literal) -> Shape:
        return compile_shape(source, self._within)

    def build(self, name: str, parameter: Any) -> Constraint:
        component = name[0].upper() + name[1:]
        if test := self._test(name, parameter):
            search = self._regex(parameter).search if name == "pattern" else None
            return Constraint(component, lambda _, values: [one for one in values if not test(one)], test, None, search)
        if name == "hasValue":
            term = str(parameter)
            return Constraint(component, lambda _, values: [] if term in map(v.term_of, values) else [None])
        if not self._is_property:
            raise Unsupported
        if name in ("minCount", "maxCount"):
            low, high = _bounds(name, parameter)
            return Constraint(
                component, lambda _, values: [] if low <= len(values) <= high else [None], None, (low, high)
            )
        if name in ("qualifiedMinCount", "qualifiedMaxCount") and len(self._given.get("qualifiedValueShape", ())) == 1:
            low, high = _bounds(name, parameter)
            fits = self.nested(self._given["qualifiedValueShape"][0]).conforms
            return Constraint(
                component, lambda _, values: [] if _count_is_within(map(fits, values), low, high) else [None]
            )
        if name == "lessThanOrEquals":
            return Constraint(component, _not_after(_iri(parameter)))
        raise Unsupported

    def _test(self, name: str, parameter: Any) -> Test | None:
        match name:
            case "class":
                class_ = _iri(parameter)
                return lambda value: v.has_class(value, class_)
            case "datatype":
                datatype = _iri(parameter)
                return lambda value: (
                    isinstance(value, Literal) and value.datatype == datatype and v.is_well_formed(value)
                )
            case "nodeKind":
                kinds = _iri(parameter).removeprefix(SH).split("Or")
                return lambda value: _kind(value) in kinds
            case "pattern":
                search = self._regex(parameter).search
                return lambda value: (text := v.text_of(value)) is not None and search(text) is not None
            case "in":
                terms = set(map(str, _members(parameter)))
                return lambda value: v.term_of(value) in terms
            case "node":
                return self.nested(parameter).conforms
            case "not":
                conforms = self.nested(parameter).conforms
                return lambda value: not conforms(value)
            case "and":
                shapes = [self.nested(member) for member in _members(parameter)]
                return lambda value: all(shape.conforms(value) for shape in shapes)
            case "or":
                return _any_of([self.nested(member) for member in _members(parameter)])
        return None

    def _regex(self, pattern: Any) -> re.Pattern[str]:
        flags = "".join(str(v.text_of(flag)) for flag in self._given.get("flags", ()))
        if len(self._given["pattern"]) > 1 or not isinstance(pattern, Literal):
            raise Unsupported
        return re.compile(pattern.text, re.IGNORECASE if "i" in flags.lower() else 0)


def _any_of(shapes: list[Shape]) -> Test:
    choices = [shape.conforms for shape in shapes]

    def test(value: Value) -> bool:
        is_open = False
        for conforms in choices:
            try:
                if conforms(value):
                    return True
            except v.Undecided:  # a later one may yet settle it
                is_open = True
        if is_open:
            raise v.Undecided
        return False

    return test


def _count_is_within(fits: Iterator[bool], low: float, high: float) -> bool:
    count = 0
    for fit in fits:
        count += fit
        if count >= low and high == math.inf:
            return True
    return low <= count <= high


def _not_after(predicate: str) -> Check:
    def check(focus: Value, values: list[Value]) -> list[Value | None]:
        others = v.values_of(focus, predicate) if values else []
        return [value for value in values for other in others if v.compare(value, other) not in (-1, 0)]

    return check


def _kind(value: Value) -> str:
    return "Literal" if isinstance(value, Literal) else "BlankNode" if v.is_blank(value) else "IRI"


def _iri(value: Any) -> str:
    if not isinstance(value, Resource) or value.iri is None:
        raise Unsupported
    return value.iri


def _bounds(name: str, parameter: Any) -> tuple[float, float]:
    if not isinstance(parameter, Literal) or not parameter.text.isdecimal():
        raise Unsupported
    return (int(parameter.text), float("inf")) if name.endswith(("minCount", "MinCount")) else (0, int(parameter.text))


def _members(head: Any) -> list[Any]:
    members, seen = [], set()
    while isinstance(head, Resource) and head not in seen and (first := head.first(_RDF + "first")):
        members.append(first)
        seen.add(head)
        head = head.first(_RDF + "rest")
    if str(head) != f"<{_RDF}nil>":
        raise Unsupported
    return members
