"""What the formats with one field a line share: cutting the text into records, and a record into fields."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator

from marc2la.basics.errors import RecordError
from marc2la.basics.record import Remark
from marc2la.intake.read.raw import MAX_RECORD_BYTES, Raw, too_large

_EMPTY_LINES = re.compile(rb"\n[ \t\n]*\n")
_LONG_GAP = re.compile(rb"\n[ \t\r\n]{64,}\n")  # quicker to drop than to tidy
_PADDING = b"\n\0\x1a"
_LONGEST_HELD = 4096
_CONTROL_NUMBER = re.compile(rb"\n(?:=001 +|001 |\d{9} 001   . )(.*)\n")


def split(
    blocks: Iterator[bytes], starts: Callable[[bytes], Iterable[int]], raw: Callable[[bytes], Raw | None]
) -> Iterator[Raw]:
    """`starts` says where records start in a stretch of lines, and `raw` says what one piece is."""
    parts: list[bytes] = []
    size = 0
    for text in _stretches(blocks):
        at = 0
        for start in starts(text):
            yield from _piece([*parts, text[at:start]], size + start - at, raw)
            parts, size, at = [], 0, start
        if size <= MAX_RECORD_BYTES:
            parts.append(text[at:])
        size += len(text) - at
    yield from _piece(parts, size, raw)


def _stretches(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """With one kind of line break and single empty lines. Each stretch begins with the breaks before its first line."""
    held = b"\n"
    for block in blocks:
        text = held + block
        held = b"\r" if text.endswith(b"\r") else b""  # it may be half of a line break
        text = text.removesuffix(held)
        if b"\r" in text:
            text = _LONG_GAP.sub(b"\n\n", text)
            text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        text = _EMPTY_LINES.sub(b"\n\n", text.replace(b"\n" + codecs.BOM_UTF8, b"\n"))
        last = text.rfind(b"\n", -_LONGEST_HELD)
        cut = len(text[:last].rstrip(b"\n")) if last >= 0 else len(text)
        held = text[cut:] + held
        yield text[:cut]
    yield held.rstrip(b"\r")


def _piece(parts: list[bytes], size: int, raw: Callable[[bytes], Raw | None]) -> Iterator[Raw]:
    piece = b"".join(parts).removesuffix(codecs.BOM_UTF8).strip(_PADDING)
    if piece and not piece.isspace() and (found := too_large(piece) if size > MAX_RECORD_BYTES else raw(piece)):
        yield found


def fields(text: str, field: re.Pattern[str], remarks: list[Remark], never_goes_on: str) -> list[tuple[str, str]]:
    """The two groups of each line that `field` matches. A long field may be wrapped, but not past an empty line."""
    found: list[tuple[str, list[str]]] = []
    can_go_on = False
    for line in text.split("\n"):
        if match := field.fullmatch(line):
            found.append((match[1], [match[2]]))
            can_go_on = True
        elif not line.strip():
            can_go_on = False
        elif can_go_on and not re.match(never_goes_on, line):
            found[-1][1].append(line.strip())
        else:
            remarks.append(("structure", "a line that is not a field was left out"))
    if not found:
        raise RecordError("the record has no fields")
    return [(tag, " ".join(parts)) for tag, parts in found]


def control_number(data: bytes) -> str | None:
    match = _CONTROL_NUMBER.search(b"\n" + data)
    return match[1].decode(errors="replace").replace("\\", " ") if match else None
