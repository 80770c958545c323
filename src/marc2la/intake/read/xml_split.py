"""Finding the records in any XML, without parsing the whole of it.

An XML parser stops for good at the first fault. Cutting the records out first lets a fault cost one record, lets the
workers do the parsing, and means that no parser ever sees a DOCTYPE, so no entity can be expanded or fetched.
"""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from marc2la.basics.errors import Marc2LaError
from marc2la.intake.read.envelopes import ALMA_SUPPRESSED
from marc2la.intake.read.raw import MAX_RECORD_BYTES, Raw, cut_short, too_large
from marc2la.intake.read.unreadable import foreign

UNSOUND_CUT = Raw("unsound", b"")  # ends a part of a file that stops inside something

_TOKEN = rb"<(?:!--|!\[CDATA\[|!ENTITY|(/?)(?:[\w.-]{1,40}+:)?(%s)(?:\s[^<>]{0,4000})?/?>)"
_RECORD = b"record"  # MARCXML's element, and also that of OAI-PMH and SRU, so it may wrap any of the others
_OPENS_AS_MARC = re.compile(rb"[^>]*+>\s*+<(?:[\w.-]{1,40}+:)?(?:leader|controlfield)\b")
_DELETED_HEADER = re.compile(rb"""header\s[^<>]{0,400}status\s*=\s*["']deleted["']""")
_ALMA_SUPPRESSED = re.compile(rb"<suppress_from_publishing>\s*(\w+)")
_MARC = re.compile(rb"<(?:[\w.-]{1,40}:)?(?:leader|controlfield|datafield)\b")
_DELETED = re.compile(rb"""status\s*=\s*["']deleted["'].{0,4000}?identifier>([^<]*)""", re.DOTALL)
_PACKED = re.compile(rb"recordData[^<>]*>\s*(?:<!\[CDATA\[(.*)\]\]>|(&lt;[^<]*))", re.DOTALL)
_ROOT = re.compile(rb"<!--.*?(?:-->|\Z)|<([\w.:-]++)[^<>]*+(?<!/)>", re.DOTALL)
_MARKUP = {b"lt": b"<", b"gt": b">", b"quot": b'"', b"#34": b'"', b"apos": b"'", b"#39": b"'", b"amp": b"&"}
_ESCAPED = re.compile(b"&(%s);" % b"|".join(_MARKUP))
_ENDS = {b"<!--": b"-->", b"<![CDATA[": b"]]>"}
_LOOK_AHEAD = 65536
_LONGEST_START = 43  # of a tag, before its local name
_OVERLAP = 4200  # longer than any token


def _next_candidate(buffer: bytes, at: int) -> int:
    """Skips MARCXML's fields by plain searching, which is ten times as fast as trying the pattern at every tag."""
    word = buffer.find(b"record", at, at + _LOOK_AHEAD)
    if word < 0 or buffer.find(b"!", at, word) >= 0 or buffer.find(b"mods", at, word) >= 0:
        return at
    return max(at, word - _LONGEST_START)


class _Scanner:
    def __init__(self, encoding: str, elements: Mapping[bytes, str]) -> None:
        self._encoding = encoding
        self._elements = elements
        self._token = re.compile(_TOKEN % b"|".join(elements))
        self._is_deleted, self._hidden = False, ""  # what the wrapper says of the record to come
        self._buffer = b""  # from the start of the open record, or from the end of the last one
        self._scanned = 0
        self._open: bytes | None = None
        self._dropping = False
        self._dropped: bytes | None = None
        self._seen_record = False
        self.ended_inside = False

    def feed(self, block: bytes, is_last: bool) -> Iterator[Raw]:
        buffer, start, at = self._buffer + block, 0, self._scanned
        while token := self._token.search(buffer, self._skipped(buffer, start, at)):
            at = token.end()
            if token[0] == b"<!ENTITY":
                if not self._seen_record:
                    raise Marc2LaError("the XML declares entities, which are never expanded; remove its DOCTYPE")
            elif token[0] in _ENDS:
                end = buffer.find(_ENDS[token[0]], at)
                if end < 0 and not is_last and len(buffer) - start <= MAX_RECORD_BYTES:
                    self._buffer, self._scanned = buffer[start:], token.start() - start
                    return
                if end >= 0 and not self._open:
                    yield from self._between(buffer[start : token.start()])
                    start = end + 3 if token[0] == b"<!--" else token.end()
                    at = start
                elif end >= 0:
                    at = end + 3
            elif self._open and token[2] != self._open and (token[1] or self._open != _RECORD):
                continue
            elif self._dropped and token[2] != self._dropped:
                continue  # the parts of a record that is too large are not records
            elif token[1] and self._open:
                yield from self._whole(buffer[start:at])
                self._open, start, self._is_deleted, self._hidden = None, at, False, ""
            else:
                yield from self._between(buffer[start : token.start()])
                self._seen_record, self._dropping, self._dropped = True, False, None
                if token[1] and token[2] == _RECORD:
                    self._is_deleted, self._hidden = False, ""
                self._open, start = (None, at) if token[1] or token[0].endswith(b"/>") else (token[2], token.start())
                if token[0].endswith(b"/>"):
                    yield Raw("foreign", b"", "the record is empty")
        self._buffer, self._scanned = buffer[start:], max(at, len(buffer) - _OVERLAP) - start
        if is_last:
            self.ended_inside = bool(self._open)
            yield from [cut_short(self._buffer)] if self._open else self._between(self._buffer)
        elif self._dropping or len(self._buffer) > MAX_RECORD_BYTES:
            yield from [too_large(self._buffer)] if self._open else self._between(self._buffer)
            self._buffer, self._scanned = self._buffer[self._scanned :], 0
            self._dropped = self._dropped or (None if self._open == _RECORD else self._open)
            self._open, self._dropping = None, True

    def is_at_rest(self) -> bool:
        return not (self._buffer or self._open or self._dropping)

    def _skipped(self, buffer: bytes, start: int, at: int) -> int:
        is_marc = self._open == _RECORD and _OPENS_AS_MARC.match(buffer, start, start + _OVERLAP)
        return _next_candidate(buffer, at) if is_marc else at

    def _between(self, data: bytes) -> Iterator[Raw]:
        """What precedes a record's start: a wrapper of OAI-PMH or SRU, or the remains of a record."""
        if not self._dropping and (self._open not in (None, _RECORD) or _MARC.search(data)):
            self._is_deleted, self._hidden = False, ""
            yield cut_short(data)
        elif len(data) > len(b"<header status=''"):
            self._is_deleted = self._is_deleted or (b"deleted" in data and bool(_DELETED_HEADER.search(data)))
            for value in _ALMA_SUPPRESSED.findall(data):
                self._hidden = ALMA_SUPPRESSED if value.lower() == b"true" else ""

    def _raw(self, data: bytes) -> Raw:
        return Raw(self._elements[self._open or _RECORD], data, self._encoding, self._is_deleted, self._hidden)

    def _whole(self, data: bytes) -> Iterator[Raw]:
        if len(data) > MAX_RECORD_BYTES:
            yield too_large(data)
        elif self._open != _RECORD:
            yield self._raw(data)
        elif b"recordData" in data[:1000] and (packed := _PACKED.search(data)):
            inner = packed[1] or _ESCAPED.sub(lambda escape: _MARKUP[escape[1]], packed[2] or b"")
            yield from _Scanner(self._encoding, self._elements).feed(inner, is_last=True)
        elif _MARC.search(data):
            yield self._raw(data)
        elif deleted := _DELETED.search(data):
            name = deleted[1].decode(errors="replace").strip()
            yield Raw("skipped", b"", f"the OAI-PMH repository has deleted {name}, and does not give its 001")
        else:
            yield foreign(data, "the record is empty, or neither MARCXML nor MODS")


class Part(NamedTuple):
    """Says that the blocks are only a part of a file, which starts between two records."""

    root: bytes
    is_last: bool


def split(
    blocks: Iterator[bytes], encoding: str, elements: Mapping[bytes, str], part: Part | None = None
) -> Iterator[Raw]:
    """`elements` gives the format that each element's local name stands for."""
    scanner = _Scanner(encoding, elements)
    root, tail = part.root if part else None, b""
    for block in blocks:
        root = root or next((match[1] for match in _ROOT.finditer(block[:65536]) if match[1]), None)
        tail = (tail + block[-_OVERLAP:])[-_OVERLAP:]
        yield from scanner.feed(block, is_last=False)
    if part and not part.is_last:
        yield from [] if scanner.is_at_rest() else [UNSOUND_CUT]
        return
    yield from scanner.feed(b"", is_last=True)
    if root and not scanner.ended_inside and b"</" + root not in tail and tail.strip():
        yield Raw("warning", b"", "the file ends before its closing tag; records may be missing from its end")
