"""A record of which rule read which field and what it gave, for `explain` and for the rules' examples."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from marc2la.basics.node import Node
from marc2la.map.fields import Field, Fields


class Output(NamedTuple):
    field: Field | None  # None if it is not from one field alone
    on: Node
    property: str
    value: Any


class Step(NamedTuple):
    rule: str
    read: dict[Field, str]  # with the subfield codes
    controls: list[str]
    outputs: list[Output]


class Trace:
    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.records: list[Fields] = []
        self.targets: list[Node] = []  # the content, and all that the carriers are made of
        self._field: Field | None = None
        self._outputs: list[Output] = []
        self._marks: dict[Field, int] = {}

    def following(self, matches: Iterable[tuple[Field, str]]) -> Iterator[tuple[Field, str]]:
        for match in matches:
            self._field = match[0]
            yield match
        self._field = None

    def gave(self, on: Node, property_: str, value: Any) -> None:
        self._outputs.append(Output(self._field, on, property_, value))

    def end_step(self, rule: str, controls: list[str]) -> None:
        read = {}
        for field in (field for record in self.records for field in record.all):
            if new := field.taken[self._marks.get(field, 0) :]:
                read[field] = "".join(dict.fromkeys(code for code, _ in field.subfields if code in new))
                self._marks[field] = len(field.taken)
        self.steps.append(Step(rule, read, controls, self._outputs))
        self._field, self._outputs = None, []
