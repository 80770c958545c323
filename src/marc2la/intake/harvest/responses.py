"""An OAI-PMH response, taken apart without an XML parser.

Catalogues send control characters and stray bytes, at the first of which a parser gives up the whole page, and with it
the token for the next. So each record is kept byte for byte, for the readers to repair.
"""

import html
import re
from collections.abc import Iterable
from typing import NamedTuple

_PREFIX = rb"(?:[\w.-]{1,40}+:)?"
_RECORD = re.compile(rb"<%srecord(?:\s[^<>]*+)?>\s*+(?:<!--[^<>]*+>\s*+)?<%sheader\b([^<>]*+)>" % (_PREFIX, _PREFIX))
_HEADER_END = re.compile(rb"</%sheader\s*>" % _PREFIX)
_DELETED = re.compile(rb"""status\s*=\s*["']deleted""")
_ROOT = re.compile(rb"<%sOAI-PMH\b" % _PREFIX)
_END = re.compile(rb"</%sOAI-PMH\s*>" % _PREFIX)
_PAGE = b"""<?xml version="1.0" encoding="UTF-8"?>
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<ListRecords>
%s
</ListRecords>
</OAI-PMH>
"""


class Listed(NamedTuple):
    """One record of a list."""

    identifier: str
    is_deleted: bool
    datestamp: str = ""
    content: bytes = b""  # all that follows the header

    def as_xml(self) -> bytes:
        status = ' status="deleted"' if self.is_deleted else ""
        stamp = self.datestamp and f"<datestamp>{html.escape(self.datestamp)}</datestamp>"
        header = f"<header{status}><identifier>{html.escape(self.identifier)}</identifier>{stamp}</header>"
        return b"<record>%s%s</record>" % (header.encode(), self.content)


class Response:
    def __init__(self, data: bytes) -> None:
        self.is_oai = bool(_ROOT.search(data, 0, 65536))
        self.is_whole = bool(_END.search(data))
        starts = list(_RECORD.finditer(data))
        ends = [start.start() for start in starts[1:]] + [len(data)]
        pieces = [(start, data.rfind(b"record>", start.end(), end)) for start, end in zip(starts, ends, strict=False)]
        self.records = [_listed(start[1], data[start.end() : data.rfind(b"<", 0, end)]) for start, end in pieces]
        # The records may have elements of any name.
        self._outside = data[: starts[0].start()] + data[pieces[-1][1] :] if starts else data

    def text(self, name: str) -> str:
        return next(iter(self.texts(name)), "")

    def texts(self, name: str) -> list[str]:
        return _texts(self._outside, name)

    def attribute(self, element: str, name: str) -> str:
        pattern = rb"""<%s%s\b[^<>]*?\s%s\s*=\s*["']([^"']*)""" % (_PREFIX, element.encode(), name.encode())
        found = re.search(pattern, self._outside)
        return found[1].decode(errors="replace") if found else ""


def page_of(records: Iterable[Listed]) -> bytes:
    return _PAGE % b"\n".join(record.as_xml() for record in records)


def _listed(attributes: bytes, rest: bytes) -> Listed:
    header, *content = _HEADER_END.split(rest, 1)
    identifier, datestamp = (next(iter(_texts(header, name)), "") for name in ("identifier", "datestamp"))
    return Listed(identifier, bool(_DELETED.search(attributes)), datestamp, b"".join(content).strip())


def _texts(data: bytes, name: str) -> list[str]:
    pattern = rb"<%s%s(?:\s[^<>]*+)?(?<!/)>\s*+(?:<!\[CDATA\[([^<]*?)\]\]>|([^<]*+))" % (_PREFIX, name.encode())
    return [
        (verbatim.decode(errors="replace") or html.unescape(text.decode(errors="replace"))).strip()
        for verbatim, text in re.findall(pattern, data)
    ]
