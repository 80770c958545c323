"""MARC-8, on pymarc's code tables.

pymarc's own decoder writes to standard error, turns what it cannot read into spaces, and loses its place after a
space in East Asian text. The tests hold this one to pymarc and to yaz-marcdump.
"""

import codecs
import re
from functools import cache

from marc2la.intake.read import garbled

ASCII, ANSEL, _EAST_ASIAN = 0x42, 0x45, 0x31
CONTROLS = {0x88: "\x98", 0x89: "\x9c", 0x8D: "\u200d", 0x8E: "\u200c"}

# Every subfield and every line starts in the default character sets.
_SHIFT = re.compile(rb"\x1b(?:([gbps])|\$?([(,)-]?)!?([1234BENQS]))?|[\x1e\x1f\n]")
_ESCAPED = re.compile(b"(%s)" % garbled.ESCAPE.encode())
# Sierra writes Greek under the escape that has only α, β and γ, and puts each accent after its letter.
_GREEK_RUN = re.compile(rb"\x1bg([^\x1b\x1e\x1f]*)")
_GREEK_WORDS = re.compile(rb"\x1bg[^\x1b\x1e\x1f]*?[d-z]{3}[^\x1b\x1e\x1f]{0,40}\x1bs")
_UNKNOWN = "\ufffd", False

Table = dict[int, tuple[str, bool]]  # the character, and whether it is a diacritic


def decode(data: bytes) -> str:
    return decode_counting(data)[0]


def decode_counting(data: bytes) -> tuple[str, int]:
    """With the number of bytes that make no sense."""
    if b"\x1b" not in data:
        return in_unicode_order(_run(data, ASCII, ANSEL))
    if _GREEK_WORDS.search(data):
        data = _GREEK_RUN.sub(_as_basic_greek, data)
    runs, sets, at, faults = [], [ASCII, ANSEL], 0, 0
    for shift in _SHIFT.finditer(data):
        runs.append(_run(data[at : shift.start()], *sets))
        at = shift.end()
        short, half, final = shift.groups()
        if short or final:
            sets[half in (b")", b"-")] = ASCII if short == b"s" else (short or final)[0]
        elif shift[0] == b"\x1b":
            faults += 1
        else:
            runs.append(shift[0].decode())
            sets = [ASCII, ANSEL]
    text, more = in_unicode_order("".join(runs) + _run(data[at:], *sets))
    return text, faults + more


def _as_basic_greek(run: re.Match[bytes]) -> bytes:
    return b"\x1b(S" + re.sub(rb"([A-~])([!-']+)", rb"\2\1", run[1])


def in_unicode_order(text: str) -> tuple[str, int]:
    """Diacritics come before their letter in MARC-8, and after it in Unicode. With the number of faults."""
    faults = text.count("\ufffd")

    def swapped(match: re.Match[str]) -> str:
        nonlocal faults
        letter = garbled.unescaped(match[2])
        faults += not letter.isalpha() and letter != "\ufffd"
        return letter + match[1]

    text = garbled.unescaped(text if text.isascii() else _marks_then_letter().sub(swapped, text))
    return text, faults


def latin_character(byte: int) -> tuple[str, bool]:
    if byte < 0x80 or byte in CONTROLS:
        return CONTROLS.get(byte, chr(byte)), False
    return table(ANSEL).get(byte & 0x7F, _UNKNOWN)


@cache
def table(charset: int) -> Table:
    """Any set may be called into either half of the byte range, so the high bit is dropped."""
    from pymarc.marc8_mapping import CODESETS, ODD_MAP

    found = {code & 0x7F7F7F: (chr(point), bool(mark)) for code, (point, mark) in CODESETS[charset].items()}
    if charset == _EAST_ASIAN:
        found |= {code: (chr(point), False) for code, point in ODD_MAP.items()}
    return found


@cache
def _marks_then_letter() -> re.Pattern[str]:
    marks = "".join(mark for charset in b"234ENQS" for mark, is_mark in table(charset).values() if is_mark)
    return re.compile(f"([\u0300-\u036f{marks}][\u0300-\u036f{marks}]*)({garbled.ESCAPE}|[^\x1e\x1f\n]?)")


def _run(data: bytes, low: int, high: int) -> str:
    """Text between two shifts. An escaped character is spelled in ASCII, whichever set is in force."""
    if low == ASCII:
        return _characters(data, low, high)
    parts = enumerate(_ESCAPED.split(data))
    return "".join([part.decode() if place % 2 else _characters(part, low, high) for place, part in parts])


def _characters(data: bytes, low: int, high: int) -> str:
    single = characters_by_byte(low, high)
    if _EAST_ASIAN not in (low, high):
        return codecs.charmap_decode(data, "strict", single)[0]
    wide, text, at = table(_EAST_ASIAN), [], 0
    while at < len(data):
        byte = data[at]
        if byte <= 0x20 or byte in CONTROLS or (high if byte >> 7 else low) != _EAST_ASIAN:
            text.append(single[byte])
            at += 1
        else:
            known = wide.get(int.from_bytes(data[at : at + 3]) & 0x7F7F7F)
            text.append(known[0] if known else single[byte] if at + 1 == len(data) else "\ufffd")
            at += 3
    return "".join(text)


@cache
def characters_by_byte(low: int, high: int) -> str:
    def character(byte: int) -> str:
        if byte <= 0x20 or byte in CONTROLS or (byte < 0x80 and low == ASCII):
            return latin_character(byte)[0]
        known = table(high if byte >> 7 else low).get(byte & 0x7F) if byte & 0x7F > 0x20 else None
        # Punctuation is typed inside a run of a set that lacks it.
        return known[0] if known else chr(byte) if byte < 0x7F and not chr(byte).isalpha() else "\ufffd"

    return "".join(map(character, range(256)))
