"""Cutting one large plain file of ISO 2709 or MARCXML into spans, so that every worker can read a part of it.

The spans together give just what one pass gives: the same records, with the same order and position.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import IO, NamedTuple

from marc2la.basics.record import Origin
from marc2la.intake.read import iso2709, xml_split
from marc2la.intake.read.formats import Input, shown_name, xml_elements, xml_encoding
from marc2la.intake.read.raw import Raw
from marc2la.intake.read.sources import BLOCK, without_long_blanks

_PREFIX = rb"(?:[\w.-]{1,40}:)?"
_ISO_2709 = re.compile(rb"\d{5}[a-z ]{3}..22\d{5}.{7}\d{12}")
_COLLECTION = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:<\?[^<>]*>|\s)*+<(%scollection)\b[^<>]*>\s*+<%srecord\b[^<>]*>\s*+<%sleader"
    % ((_PREFIX,) * 3)
)
# The group ends at the cut.
_CUTS = {
    "iso2709": re.compile(rb"(\x1e\x1d)[\r\n]{0,2}%s" % iso2709.LEADER.pattern),
    "marcxml": re.compile(rb"(</%srecord>)\s*+<%srecord\b[^<>]*>\s*+<%sleader" % ((_PREFIX,) * 3)),
}


class Span(NamedTuple):
    given: Input
    kind: str
    start: int
    end: int
    pieces_before: int = 0  # these three are known once the spans are placed
    records_before: int = 0
    records: int = 0


class Tally(NamedTuple):
    pieces: int
    records: int
    is_sound: bool  # otherwise its end is inside a comment or another record, and was no place to cut


def spans(given: Input, size: int) -> list[Span]:
    """Of about `size` bytes each, found by seeking. There are none if the input is small, or of another kind."""
    if not given.path.is_file() or (length := given.path.stat().st_size) < 2 * size:
        return []
    with given.path.open("rb") as file:
        head = file.read(BLOCK)
        kind = "iso2709" if _ISO_2709.match(head) else "marcxml" if _COLLECTION.match(head) else ""
        if not kind or (kind == "marcxml" and xml_encoding(head).startswith("iso2022")):
            return []
        cuts = {_cut_after(file, place, kind) for place in range(size, length - size // 2, size)} - {0}
    return [Span(given, kind, *ends) for ends in pairwise([0, *sorted(cuts), length])] if cuts else []


def _cut_after(file: IO[bytes], place: int, kind: str) -> int:
    for window in (BLOCK // 16, BLOCK):
        file.seek(place)
        if found := _CUTS[kind].search(file.read(window)):
            return place + found.end(1)
    return 0


def tally(span: Span) -> Tally:
    kinds = [raw.kind for raw in _raws(span)]
    return Tally(len(kinds), len(kinds) - kinds.count("warning"), xml_split.UNSOUND_CUT.kind not in kinds)


def placed(found: Sequence[Span], tallies: Sequence[Tally]) -> list[Span] | None:
    """None if the file must be read in one pass after all."""
    if not all(one.is_sound for one in tallies):
        return None
    result, pieces, records = [], 0, 0
    for span, one in zip(found, tallies, strict=True):
        result.append(span._replace(pieces_before=pieces, records_before=records, records=one.records))
        pieces, records = pieces + one.pieces, records + one.records
    return result


def span_records(span: Span) -> Iterator[tuple[Origin, Raw]]:
    name, position = shown_name(span.given.name), span.records_before
    for order, raw in enumerate(_raws(span), span.given.first_order + span.pieces_before + 1):
        position += raw.kind != "warning"
        yield Origin(order, name, position or None), raw


def _raws(span: Span) -> Iterator[Raw]:
    with span.given.path.open("rb") as file:
        head = file.read(BLOCK)
        file.seek(span.start)
        blocks = without_long_blanks(file.read(min(BLOCK, span.end - at)) for at in range(span.start, span.end, BLOCK))
        if span.kind == "iso2709":
            yield from iso2709.split(blocks)
        else:
            root = _COLLECTION.match(head)
            is_last = span.end == span.given.path.stat().st_size
            part = xml_split.Part(root[1] if root else b"", is_last)
            yield from xml_split.split(blocks, xml_encoding(head), xml_elements(head), part)
