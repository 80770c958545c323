"""Wikidata's JSON dump: an array with one entity on each line. Filtered dumps leave out the brackets and commas."""

import re
from collections.abc import Iterator

import orjson

from marc2la.basics.errors import RecordError
from marc2la.identity.authorities.authority import Authority
from marc2la.identity.authorities.formats.piece import Piece, Reading, Warn, json_lines
from marc2la.identity.authorities.models.wikibase import from_item
from marc2la.intake.read.sources import Source

NAME = "Wikidata"

_ENTITY = re.compile(rb'^\[?\s*\{.*?"id": ?"[QP]\d+"', re.MULTILINE)


def recognizes(head: bytes) -> bool:
    return head.startswith((b"[", b"{")) and b'"@' not in head[:200] and _ENTITY.search(head) is not None


def split(source: Source) -> Iterator[Piece]:
    return json_lines(source.stream.blocks())


def parse(piece: Piece, reading: Reading, warn: Warn) -> list[Authority]:
    try:
        line = orjson.loads(piece.data)
        items = line["entities"].values() if "entities" in line else [line]  # as one item's own page gives it
        return [found for item in items if (found := from_item(item, reading.identifiers))]
    except orjson.JSONDecodeError as error:
        raise RecordError(f"line {piece.position} is not valid JSON: {error.msg}") from None
    except (AttributeError, LookupError, TypeError):
        raise RecordError(f"line {piece.position} is not laid out as an entity of Wikidata is") from None
