"""corrections.csv: what the checks and the warnings find, one row for each mistake, in the order of the input.

A mistake travels in the spool of problems, under its record's place in the input, and there meets the record's outcome.
"""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple
from zlib import crc32

from marc2la.basics.errors import nearest
from marc2la.basics.node import Node
from marc2la.basics.profile import Profile
from marc2la.basics.record import Origin, Problem
from marc2la.basics.tables import spreadsheet_safe
from marc2la.basics.text import printable
from marc2la.intake.join import Spool, Unit
from marc2la.intake.join.spool import SpoolWriter
from marc2la.linked_art.validate.comparisons import Answer, too_late
from marc2la.linked_art.validate.quality import Part, QualityShape, QualityShapes
from marc2la.map import Mapped
from marc2la.map.checks import CHECK_NAMES, Mistake, RecordChecker
from marc2la.publish.report.findings import UNHEEDED_MARK
from marc2la.publish.report.page import causes

COLUMNS = ("id", "field", "check", "message", "source")

_TAG = re.compile(r"(?:control characters were removed from )?(\d{3})\b(?! byte)")


class Finding(NamedTuple):
    origin: Origin
    mistakes: list[Mistake]


class Checks:
    """All the checks of one profile."""

    def __init__(self, profile: Profile) -> None:
        self._base = profile.base
        self._records = RecordChecker(profile)
        self._shapes = QualityShapes(profile)
        self._off = frozenset(profile.disabled_checks)
        if unknown := self._off and self._off - self.titles().keys():
            name = min(unknown)
            hint = nearest(name, self.titles()) or f"; there are {', '.join(sorted(self.titles()))}"
            raise profile.layers.settings.error("disableChecks", f"no check '{name}'{hint}")

    def titles(self) -> dict[str, str]:
        """By the name of each check."""
        of_shapes = {name: shape.message.rstrip(".") for name, shape in self._shapes.by_name.items()}
        return of_shapes | {n: one["title"] for n, one in causes().items() if n in CHECK_NAMES or "field" in one}

    def check_records(self, unit: Unit, mapped: Mapped, problems: SpoolWriter) -> None:
        for fields in mapped.records:
            if mistakes := self._records.mistakes(fields):
                entries = (unit.bib, *(part for holdings in unit.holdings for part in holdings.parts))
                _report(problems, next(one.origin for one in entries if one.record is fields.record), mistakes)

    def check_documents(
        self,
        batch: Sequence[tuple[Node, Callable[[], Origin]]],
        problems: SpoolWriter,
        comparisons: SpoolWriter,
        partitions: int,
    ) -> None:
        parts_for = self._shapes.parts_for
        for document, origin in batch:
            for part in parts_for(document["type"]):
                if part.key in document:
                    for iri, key, row in self._compare(part, document, origin, problems):
                        comparisons.add(key, row, crc32(iri.encode()) % partitions)
            if self._shapes.has_other_shapes:
                for shape in self._shapes.faults(document):
                    _report(problems, origin(), [Mistake(shape.field, shape.name, shape.message)])

    def _compare(
        self, part: Part, document: Node, origin: Callable[[], Origin], problems: SpoolWriter
    ) -> Iterator[tuple[str, str, tuple[Any, ...]]]:
        """Questions and answers. An answer's key sorts just before those of its questions."""
        name, own = part.shape.name, document["id"]
        if part.step:
            if (answer := part.comparison.answer(document, part.step)).dates:
                yield own, f"{own} {name} {part.step} ", tuple(answer)
            return
        faults, questions = part.comparison.ask(document, self._base)
        if faults:
            _report(problems, origin(), _mistakes(part.shape, faults))
        for iri, step, limits in questions:
            yield iri, f"{iri} {name} {step} {own}", (limits, tuple(origin()))

    def answer_questions(self, comparisons: Spool, partition: int, problems: SpoolWriter) -> None:
        answered, answer = "", Answer("", [])
        for key, (row, *_) in comparisons.groups(partition):
            subject, _, asker = key.rpartition(" ")
            if not asker:
                answered, answer = subject, Answer(*row)
            elif subject == answered and (faults := list(too_late(answer, row[0]))):
                _report(problems, Origin(*row[1]), _mistakes(self._shapes.by_name[key.split()[1]], faults))

    def mistakes_in(self, problems: list[Problem], findings: list[Finding]) -> list[Mistake]:
        """Of one record. None are given for a record that is not published, or that should not have been."""
        if any(problem.outcome != "warning" or problem.cause == UNHEEDED_MARK for problem in problems):
            return []
        mistakes = {mistake for finding in findings for mistake in finding.mistakes}
        checked = {(mistake.field, mistake.check) for mistake in mistakes}
        for origin, _, cause, reason in problems:
            if origin.position and cause not in self._off and "field" in causes().get(cause, ()):
                field = tag[1] if (tag := _TAG.match(reason)) else causes()[cause]["field"]
                is_local = field.startswith("9") and cause != "link"
                if not is_local and (field, cause) not in checked:  # a check of the same name says it more exactly
                    mistakes.add(Mistake(field, cause, reason))
        return sorted(mistakes)


def _mistakes(shape: QualityShape, faults: list[str]) -> list[Mistake]:
    return [Mistake(shape.field, shape.name, f"{shape.message} ({fault})") for fault in faults]


def _report(problems: SpoolWriter, origin: Origin, mistakes: list[Mistake]) -> None:
    problems.add(f"{origin.order:020}", Finding(origin, mistakes))


@contextmanager
def corrections_table(path: Path) -> Iterator[Callable[[Origin, list[Mistake]], None]]:
    """Gives a function that writes one record's rows. Excel needs the byte-order mark."""
    with path.open("w", encoding="utf-8-sig", errors="backslashreplace", newline="") as file:
        table = csv.writer(file, quoting=csv.QUOTE_ALL)
        csv.writer(file).writerow(COLUMNS)

        def write(origin: Origin, mistakes: list[Mistake]) -> None:
            number, source = _cell(origin.number or ""), _cell(str(origin))
            table.writerows((number, *map(_cell, mistake), source) for mistake in mistakes)

        yield write


def _cell(text: str) -> str:
    return spreadsheet_safe(printable(text))
