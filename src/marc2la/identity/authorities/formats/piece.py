"""One authority's share of a file, cut out but not yet parsed, and cutting a file into lines."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from marc2la.basics.identifiers import Identifiers
from marc2la.identity.authorities.authority import Trim
from marc2la.intake.read.raw import MAX_RECORD_BYTES

Warn = Callable[[str], None]
HEAD = 200_000  # the bytes by which a format is told
TOO_LONG = b"\0too long"  # stands for what is past the limit

_LONGEST = 4 * MAX_RECORD_BYTES


class Piece(NamedTuple):
    position: int | None  # the record, or in a file of lines the line
    data: Any
    size: int = 0
    damage: str = ""  # if so, there is no data
    other_class: str = ""  # of a sound document that is no authority, and is only counted


class Reading(NamedTuple):
    identifiers: Identifiers
    trim: Trim


def damaged(position: int | None, reason: str) -> Piece:
    return Piece(position, None, 0, reason)


def passed_over() -> Piece:
    return damaged(None, "passed over: holds no authorities")


def cut_at(blocks: Iterable[bytes], separator: bytes) -> Iterator[bytes]:
    rest, is_too_long = b"", False
    for block in blocks:
        *whole, rest = (rest + block).split(separator)
        if whole and is_too_long:
            whole[0], is_too_long = TOO_LONG, False
        yield from whole
        if len(rest) > _LONGEST:
            rest, is_too_long = rest[-len(separator) :], True
    if rest or is_too_long:
        yield TOO_LONG if is_too_long else rest


def json_lines(blocks: Iterable[bytes]) -> Iterator[Piece]:
    """One object a line, which may be the elements of one array."""
    for number, line in enumerate(cut_at(blocks, b"\n"), 1):
        if line is TOO_LONG:
            yield damaged(number, f"the line is longer than the limit of {_LONGEST >> 20} MB")
        elif line := line.strip(b"[], \t\r"):
            yield Piece(number, line, len(line))
