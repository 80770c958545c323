"""Finding the records in JSON: one a line, in an array, printed one after another, or in the pages of an API."""

import re
from collections.abc import Iterator, Mapping

import orjson

from marc2la.intake.read.raw import MAX_RECORD_BYTES, Raw, too_large
from marc2la.intake.read.unreadable import foreign

_STRING = rb'"(?:[^"\\]++|\\.)*+"'
_SCALAR_MEMBER = rb'"[\w@-]{1,60}"\s*+:\s*+(?:%s|[\w.+-]++)' % _STRING
_DEEPEST = 16


def _object(depth: int) -> bytes:
    return rb'\{(?:[^"{}\\]++|%s%s)*+\}' % (_STRING, b"|" + _object(depth - 1) if depth else b"")


_OBJECT = re.compile(_object(_DEEPEST), re.DOTALL)
_LIST_OF_RECORDS = rb'"(?:sourceRecords|records|bib)"\s*+:\s*+\['
_BETWEEN = re.compile(
    rb"(?:[\s,\[\]}\0\x1a\x1e]++|\xef\xbb\xbf|(?:\{\s*+(?:%s\s*+,\s*+){0,9}+)?%s|%s(?=\s*+[,}]))*+"
    % (_SCALAR_MEMBER, _LIST_OF_RECORDS, _SCALAR_MEMBER)
)
# A quotation mark inside a string is escaped, so these can only be the start of a record.
_BARE = re.compile(rb'\{\s*+"(?:leader|fields)"\s*+:')
_START = re.compile(rb'\{\s*+"(?:leader|fields|id|recordId|mms_id|holding_id|sourceRecords|records|bib)"\s*+:')
_MARC = re.compile(rb'"(?:leader|fields|subfields)"')
_CLOSING = re.compile(rb'\s*+(?:\}|,\s*+"formattedContent")')
_OVERLAP = 4096


def split(blocks: Iterator[bytes], envelopes: Mapping[bytes, str]) -> Iterator[Raw]:
    """`envelopes` gives the format that an object with a certain key is in."""
    scanner, buffer, at, dropping = _Scanner(envelopes), b"", 0, False
    while True:
        # Doubling keeps a long record from being searched again for every block.
        parts, wanted = [buffer[at:]], min(len(buffer) - at, MAX_RECORD_BYTES // 4)
        while wanted >= 0 and (block := next(blocks, None)) is not None:
            parts.append(block)
            wanted -= len(block)
        buffer, at, is_last = b"".join(parts), 0, wanted >= 0
        if dropping:
            at = scanner.next_start(buffer, 0)
            at, dropping = (at, False) if at >= 0 else (max(len(buffer) - _OVERLAP, 0), True)
        while not dropping:
            between = _BETWEEN.match(buffer, at)
            at = between.end() if between else at
            end = scanner.end_of_piece(buffer, at, is_last) if at < len(buffer) else -1
            if end < 0:
                break
            yield from scanner.raws(buffer[at:end])
            at = end
        if is_last:
            return
        if not dropping and len(buffer) - at > MAX_RECORD_BYTES:
            yield too_large(buffer[at : at + _OVERLAP])
            at, dropping = len(buffer) - _OVERLAP, True


def _is_json(piece: bytes) -> bool:
    try:
        orjson.loads(piece)
    except ValueError:
        return False
    return True


class _Scanner:
    def __init__(self, envelopes: Mapping[bytes, str]) -> None:
        self._envelopes = [(re.compile(rb'"(?:%s)"\s*+:' % keys), kind) for keys, kind in envelopes.items()]
        self._is_wrapped = False

    def end_of_piece(self, buffer: bytes, at: int, is_last: bool) -> int:
        """Or -1, if more must be read to tell. An object that never closes ends where the next record begins."""
        following = _BARE.search(buffer, at + 1) if _BARE.match(buffer, at) else None
        limit = following.start() if following else len(buffer)
        whole = _OBJECT.match(buffer, at, limit)
        if whole and not self._holds_records(whole[0]):
            # A record that closes something more was in an envelope whose start is lost. It must not pass for sound.
            closing = self._is_wrapped and _BARE.match(buffer, at) and _CLOSING.match(buffer, whole.end())
            return closing.end() if closing else whole.end()
        if following:
            return limit
        if not whole and not is_last and len(buffer) - at <= MAX_RECORD_BYTES:
            return -1
        start = self.next_start(buffer, at + 1)
        return start if start >= 0 else len(buffer) if is_last else -1

    def _holds_records(self, piece: bytes) -> bool:
        """As an unknown wrapper does, or a damaged envelope that has swallowed the next."""
        if _BARE.match(piece):
            return False
        if not self._envelope(piece):
            return bool(_BARE.search(piece))
        self._is_wrapped = True
        has_two = any(len(keys := key.findall(piece)) > len(set(keys)) for key, _ in self._envelopes)
        return self.next_start(piece, 1) >= 0 and (has_two or not _is_json(piece))

    def next_start(self, buffer: bytes, at: int) -> int:
        """The record inside an envelope is no start: without the envelope, nobody knows whether it is hidden."""
        searched = at
        for start in _START.finditer(buffer, at):
            self._is_wrapped = self._is_wrapped or bool(self._envelope(buffer[searched : start.start()]))
            searched = start.start()
            is_member = buffer[max(searched - 40, 0) : searched].rstrip().endswith(b":")
            if not is_member or (not self._is_wrapped and _BARE.match(buffer, searched)):
                return searched
        return -1

    def _envelope(self, piece: bytes) -> str:
        return next((kind for key, kind in self._envelopes if key.search(piece)), "")

    def raws(self, piece: bytes) -> Iterator[Raw]:
        if len(piece) > MAX_RECORD_BYTES:
            yield too_large(piece)
        elif not _BARE.match(piece) and (kind := self._envelope(piece)):
            self._is_wrapped = True
            yield Raw(kind, piece)
        elif _MARC.search(piece):
            yield Raw("marcjson", piece)
        elif not piece.startswith(b'"') and not piece.rstrip().endswith((b":", b"[")):  # those are parts of a wrapper
            yield foreign(piece, "the record is cut short, or is not MARC-in-JSON")
