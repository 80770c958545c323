"""The line format that yaz-marcdump prints."""

import re
from collections.abc import Iterator

from marc2la.basics.record import Record, Remark
from marc2la.intake.read import lines
from marc2la.intake.read.encoding import choose_decoder, decode_unimarc
from marc2la.intake.read.raw import Raw, passed_over
from marc2la.intake.read.repair import delimited_record

_LEADER = r"(?:LEADER |LDR )?([\d ]{5}[a-z ][a-zA-Z ][ -~]{3}[2 ]{2}[\d ]{5}[ -~]{0,7})[ \t]*"
SIGNATURE = re.compile(rb"(?<![^\r\n])%s[\r\n]+(?:[(<].*[\r\n]+){0,9}\w{3}\s" % _LEADER.encode())

_START = re.compile(rb"\n(?=%s(?:\n|\Z))|\n\n(?!(?!00[0-3])\w{3} )(?=.)" % _LEADER.encode())
_END_OF_A_LEADER = re.compile(rb"4500(?=\n00[1-3] )(?<=\d{5}[a-z]{2}...22\d{5}...4500)(?<!(?:DER|LDR) .{24})")
_LEADER_LINE = re.compile(_LEADER)
_COMMENTS = re.compile(rb"^(?:\(.*\)|<!--.*-->)[ \t]*$\n?", re.MULTILINE)  # yaz's own, about a record
_FIELD = re.compile(rb"(?:\A|\n)\d{3}\s")
_LINE = re.compile(r"(\d{3}|[0-9A-Z]{3}(?=\s..\s?\$)|FMT)(?:\s|$)(.*)")
_SPACED_SUBFIELD = re.compile(r"(?:^|\s)\$(\S)(?:\s|$)")


def split(blocks: Iterator[bytes]) -> Iterator[Raw]:
    return lines.split(blocks, _starts, _raw)


def _starts(text: bytes) -> list[int]:
    after_a_cut = (end.end() - 24 for end in _END_OF_A_LEADER.finditer(text))
    return sorted([*(start.start() for start in _START.finditer(text)), *after_a_cut])


def _raw(piece: bytes) -> Raw | None:
    if b"\n(" in piece or b"<!--" in piece or piece.startswith(b"("):
        piece = _COMMENTS.sub(b"", piece)
    if _FIELD.search(piece) or _START.match(b"\n" + piece[:100]):
        return Raw("yaz-line", piece)
    return passed_over(piece) if piece.strip() else None


def parse(raw: Raw, remarks: list[Remark]) -> Record:
    first, _, rest = raw.data.partition(b"\n")
    found = _LEADER_LINE.fullmatch(first.decode("latin-1"))
    leader, data = (found[1].ljust(24), rest) if found else ("", raw.data)
    # Unless it is told to convert, yaz prints the record's bytes as they are.
    if b"\n200 " in data and b"\n245 " not in data:
        text = decode_unimarc(data, data.partition(b"\n100    $a ")[2][:36].decode("latin-1"), remarks)
    else:
        text = choose_decoder(data, leader[9:10] != " ", remarks)(data)
    fields = lines.fields(text, _LINE, remarks, never_goes_on=r"\w{3} .. \$")
    return delimited_record(leader, [(tag, _content(tag, content)) for tag, content in fields], remarks)


def _content(tag: str, text: str) -> str:
    indicators, dollar, rest = text.partition("$")
    if tag < "010" or not dollar:
        return text
    indicators = indicators[:2] if len(indicators.rstrip()) <= 2 else indicators
    if not _SPACED_SUBFIELD.match(dollar + rest):
        return indicators + (dollar + rest).replace("$", "\x1f")
    return indicators + _SPACED_SUBFIELD.sub("\x1f\\1", dollar + rest)
