"""Telling an authority file's format by its content, cutting it into pieces, and parsing one.

Each format has a NAME, `recognizes(head)`, `split(source)` and `parse(piece, reading, warn)`.
"""

import codecs
import io
from collections import Counter
from collections.abc import Callable, Iterator
from typing import IO, Any

from marc2la.basics.compressed import PieceReader
from marc2la.basics.errors import Marc2LaError, RecordError
from marc2la.basics.identifiers import Identifiers
from marc2la.basics.record import Origin, Problem
from marc2la.basics.textfiles import wide_encoding
from marc2la.identity.authorities.authority import Authority, Trim
from marc2la.identity.authorities.formats import any_rdf, lc_blocks, lc_lines, linked_art, marc, wikidata
from marc2la.identity.authorities.formats.piece import HEAD, Piece, Reading, damaged, passed_over
from marc2la.identity.authorities.index import Index, is_index
from marc2la.intake.read import Input
from marc2la.intake.read.encoding import as_utf8
from marc2la.intake.read.formats import shown_name, xml_encoding
from marc2la.intake.read.sources import Source, Stream, sources

Cut = tuple[Origin, str, Piece]  # with the name of its format

NOT_AN_AUTHORITY = "not-an-authority"

_FORMATS: dict[str, Any] = {one.NAME: one for one in (lc_blocks, linked_art, lc_lines, wikidata, any_rdf, marc)}
_INDEX = "index"
_MOST_CLASSES = 12
_WHAT_IS_READ = (
    "MARC authority records, MADS/RDF, SKOS, the GND's RDF, "
    "Wikidata's JSON, or Linked Art's people, groups, places and types"
)


def read_authorities(
    given: Input, identifiers: Identifiers, trim: Trim, note: Callable[[Problem], None]
) -> Iterator[Authority]:
    """Every authority of a file, archive, folder or index. Refuses one with neither those nor a museum's objects."""
    reading, count = Reading(identifiers, trim), 0
    first: Problem | None = None
    for cut in pieces(given):
        found, problems = parsed(cut, reading)
        count += len(found)
        for problem in problems:
            first = first or problem
            note(problem)
        yield from found
    if not count and not (first and first.cause == NOT_AN_AUTHORITY):
        raise holds_none(given, first)


def holds_none(given: Input, first: Problem | None) -> Marc2LaError:
    if first and first.reason != passed_over().damage:
        return Marc2LaError(f"{given.name}: holds no authority that can be used; first of all, {first.reason}")
    return Marc2LaError(f"{given.name}: holds no authorities; what is read is {_WHAT_IS_READ}")


def pieces(given: Input, opened: Callable[[IO[bytes]], None] | None = None) -> Iterator[Cut]:
    order, others = given.first_order, Counter[str]()
    for name, format_, piece in _pieces(given, opened):
        order += 1
        if piece.other_class:
            others[piece.other_class] += 1
        else:
            yield Origin(order, name, piece.position), format_, piece
    if others:
        classes = ", ".join(f"{count:,} {class_}" for class_, count in others.most_common(_MOST_CLASSES))
        reason = f"passed over {others.total():,} document(s) of other things than people, groups, places and types"
        yield Origin(order + 1, shown_name(given.name), None), NOT_AN_AUTHORITY, damaged(None, f"{reason}: {classes}")


def parsed(cut: Cut, reading: Reading) -> tuple[list[Authority], list[Problem]]:
    origin, format_, piece = cut
    found: list[Authority] = []
    reasons: list[str] = []
    try:
        if piece.damage:
            raise RecordError(piece.damage)
        found = [piece.data] if format_ == _INDEX else _FORMATS[format_].parse(piece, reading, reasons.append)
    except RecordError as error:
        reasons.append(str(error))
    cause = NOT_AN_AUTHORITY if format_ == NOT_AN_AUTHORITY else "bad-authority"
    return found, [origin.problem("warning", cause, reason) for reason in reasons]


def _pieces(given: Input, opened: Callable[[IO[bytes]], None] | None) -> Iterator[tuple[str, str, Piece]]:
    if is_index(given.path):
        yield from ((given.name, _INDEX, Piece(None, found, 1000)) for found in Index(given.path))
        return
    for source in sources(given.path, given.name, None, opened):
        name = shown_name(source.name)
        try:
            yield from ((name, *cut) for cut in _pieces_of(source))
        except Marc2LaError as error:
            raise error if str(error).startswith(given.name) else Marc2LaError(f"{name}: {error}") from None


def _pieces_of(source: Source) -> Iterator[tuple[str, Piece]]:
    head = source.stream.head(HEAD)
    encoding = wide_encoding(head) or (xml_encoding(head) if head.startswith(b"<?xml") else "utf-8")
    head = head.decode(encoding, "replace").removeprefix("\ufeff").encode(errors="replace").lstrip()
    format_ = next(one for one in _FORMATS.values() if one.recognizes(head))
    piece = None
    for piece in format_.split(source if format_ is marc else _in_utf8(source, encoding)):
        yield format_.NAME, piece
    if source.stream.damage and format_ is not marc:
        yield (
            format_.NAME,
            damaged(None, f"the file is damaged or cut short, and the rest is lost: {source.stream.damage}"),
        )
    elif not piece:
        yield format_.NAME, passed_over()


def _in_utf8(source: Source, encoding: str) -> Source:
    """Without a byte-order mark, or a declaration of the encoding that it had."""
    stream = source.stream
    if encoding != "utf-8":
        stream = Stream(io.BufferedReader(PieceReader(as_utf8(stream.blocks(), encoding))), stream.allowance)
    if stream.head(3) == codecs.BOM_UTF8:
        stream.read(3)
    if stream.head(5) == b"<?xml":
        stream.read(stream.head(200).find(b"?>") + 2)
    return Source(source.name, stream)
