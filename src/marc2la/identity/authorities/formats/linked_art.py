"""Someone else's Linked Art: one document, a list or a @graph of them, or one on each line."""

import re
from collections.abc import Iterator
from typing import Any

import orjson

from marc2la.basics.errors import RecordError
from marc2la.basics.json_depth import checked_depth
from marc2la.basics.text import clean
from marc2la.identity.authorities.authority import Authority
from marc2la.identity.authorities.formats.piece import HEAD, Piece, Reading, Warn, damaged, json_lines
from marc2la.identity.authorities.models.museum import KINDS, from_document
from marc2la.intake.read.sources import Source

NAME = "Linked Art"

_HAS_CONTEXT = re.compile(rb'"@context"\s*:[\s\[]*"https?:\\?/\\?/linked\.art\\?/').search
_HAS_TYPE = re.compile(rb'"type"\s*:\s*"[A-Z]').search
_HAS_NAME = re.compile(rb'"(?:_label|identified_by)"\s*:').search
_HAS_WHOLE_LINE = re.compile(rb'^\[?\{"[^\n]*\}[,\]]?\r?$', re.MULTILINE).search


def recognizes(head: bytes) -> bool:
    return head.startswith((b"{", b"[")) and bool(_HAS_CONTEXT(head) or (_HAS_TYPE(head) and _HAS_NAME(head)))


def split(source: Source) -> Iterator[Piece]:
    """The JSON is parsed here, so that objects can be counted for the whole of a folder."""
    head, blocks = source.stream.head(HEAD), source.stream.blocks()
    first_line = head.lstrip(b"[ \t\r\n").partition(b"\n")[0].rstrip(b"], \t\r")
    if first_line.endswith((b"{", b"[")) or not (first_line.endswith(b"}") or _HAS_WHOLE_LINE(head)):
        blocks = (block.replace(b"\n", b" ") for block in blocks)
    count = 0
    for line in json_lines(blocks):
        try:
            documents = [] if line.damage else orjson.loads(checked_depth(b"[%s]" % line.data))
        except ValueError as error:
            line = damaged(line.position, f"line {line.position} is not valid JSON: {getattr(error, 'msg', error)}")
        if line.damage:
            count += 1
            yield line
            continue
        for document in _unwrapped(documents):
            count += 1
            class_ = document.get("type") if isinstance(document, dict) else None
            if not isinstance(class_, str) or not clean(class_):
                yield damaged(count, "the document has no type")
            elif class_ in KINDS:
                yield Piece(count, document, line.size // len(documents))
            else:
                yield Piece(count, None, other_class=clean(class_)[:40])


def _unwrapped(documents: list[Any]) -> Iterator[Any]:
    for document in documents:
        graph = document.get("@graph") if isinstance(document, dict) else None
        yield from graph if isinstance(graph, list) else [document]


def parse(piece: Piece, reading: Reading, warn: Warn) -> list[Authority]:
    try:
        return [from_document(piece.data, reading.identifiers, warn)]
    except (AttributeError, TypeError):
        raise RecordError("the document is not laid out as Linked Art is") from None
