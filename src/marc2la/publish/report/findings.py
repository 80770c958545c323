"""Problems and violations grouped by cause, with a few examples each, so that the page stays small."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from marc2la.basics.record import Problem
from marc2la.linked_art.validate import Violation
from marc2la.linked_art.validate.results import shape_name

_T = TypeVar("_T")
_EXAMPLES = 5
_ABOUT_THE_RUN = ("wrong-profile", "identity-off")
UNHEEDED_MARK = "unread-mark"  # the cause, where a record that its system hides was published


@dataclass
class Group(Generic[_T]):
    count: int = 0
    examples: list[_T] = field(default_factory=list)

    def add(self, member: _T) -> None:
        self.count += 1
        if len(self.examples) < _EXAMPLES:
            self.examples.append(member)


@dataclass
class Findings:
    problems: dict[tuple[str, str], Group[Problem]] = field(default_factory=dict)  # by outcome and cause
    violations: dict[tuple[str, str], Group[Violation]] = field(default_factory=dict)  # by shape and component
    violation_count: int = 0
    notices: set[str] = field(default_factory=set)  # warnings that are about the whole run
    unheeded_marks: set[str] = field(default_factory=set)
    corrections: Counter[str] = field(default_factory=Counter)  # rows, by check
    check_titles: dict[str, str] = field(default_factory=dict)
    records_to_correct: int = 0

    def add_problem(self, problem: Problem) -> None:
        self.problems.setdefault((problem.outcome, problem.cause), Group()).add(problem)
        if problem.cause in _ABOUT_THE_RUN:
            self.notices.add(problem.reason)
        elif problem.cause == UNHEEDED_MARK:
            self.unheeded_marks.add(problem.reason)

    def add_violation(self, violation: Violation) -> None:
        self.violation_count += 1
        self.violations.setdefault((shape_name(violation.shape), violation.component), Group()).add(violation)
