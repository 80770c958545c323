"""MARC 21 authority records, in any form in which bibs are read."""

from collections.abc import Iterator

from marc2la.basics.errors import RecordError
from marc2la.basics.record import Origin
from marc2la.identity.authorities.authority import Authority
from marc2la.identity.authorities.formats.piece import Piece, Reading, Warn
from marc2la.identity.authorities.models.marc21 import from_marc
from marc2la.intake.read import formats
from marc2la.intake.read.sources import Source

NAME = "MARC"

_NOWHERE = Origin(0, "", None)


def recognizes(head: bytes) -> bool:
    """It is tried last, and finds out by reading."""
    return True


def split(source: Source) -> Iterator[Piece]:
    position = 0
    try:
        for raw in formats.records_of(source):
            position += raw.kind != "warning"
            yield Piece(position or None, raw, len(raw.data))
    except formats.NoRecords:
        return


def parse(piece: Piece, reading: Reading, warn: Warn) -> list[Authority]:
    origin, record, problems = formats.parse(_NOWHERE, piece.data, authorities=True)
    try:
        if not record:
            raise RecordError(problems[0].reason)
        found = from_marc(record, *reading)
    except RecordError as error:
        raise RecordError(f"{error} (001 {origin.number})" if origin.number else str(error)) from None
    for problem in problems:
        if problem.cause == "encoding":  # the other repairs cannot change a heading
            warn(problem.reason)
    return [found]
