"""Going through the records of some files, for the commands that write no output folder."""

import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from marc2la.basics.record import Origin, Problem, Record
from marc2la.intake.read import Input, parse, raw_records
from marc2la.intake.read.formats import rereadable


@contextmanager
def opened(names: Iterable[str]) -> Iterator[list[Input]]:
    with tempfile.TemporaryDirectory() as scratch:
        yield [rereadable(name, place, Path(scratch)) for place, name in enumerate(names, 1)]


def records_in(
    inputs: Iterable[Input], note: Callable[[Problem], None], holding: bytes = b""
) -> Iterator[tuple[Origin, Record]]:
    """Only records whose bytes hold `holding` are parsed."""
    for given in inputs:
        for where, raw in raw_records(given):
            if holding in raw.data:
                origin, record, problems = parse(where, raw)
                for problem in problems:
                    note(problem)
                if record:
                    yield origin, record
