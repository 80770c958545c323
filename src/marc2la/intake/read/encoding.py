"""Bytes to text when the label on them cannot be trusted."""

import codecs
import re
from collections.abc import Callable, Iterator

from marc2la.basics.record import Remark
from marc2la.basics.textfiles import is_mostly_utf8
from marc2la.intake.read import marc8
from marc2la.intake.read.unimarc import character_sets

_HIGH = re.compile(rb"[\x80-\xff]")
_SCRIPT_ESCAPE = re.compile(rb"\x1b(?:\$[,)-]?1|[(,)-]!?[234BENQS]|[gbp][^\x1b\x1e\x1f]*\x1bs)")
_SHIFTS = re.compile(rb"[\x0e\x1b]")
_NON_SORT_ESCAPES = {b"\x1bH": "\x88", b"\x1bI": "\x89"}  # the markers in seven bits
_LATIN_TEXT = frozenset("‘’“”–—…«»°©®·£€§¿¡\u00a0")

Decode = Callable[[bytes], str]


def as_utf8(blocks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    return (text.encode() for text in codecs.iterdecode(blocks, encoding, "replace"))


def decode_text(data: bytes, declared: str, remarks: list[Remark]) -> str:
    """For XML, JSON and MarcEdit text, which are never MARC-8."""
    is_utf8 = declared in ("", "utf-8")
    if _is_utf8(data) and (is_utf8 or declared.startswith(("iso8859", "cp125", "ascii"))):
        if not is_utf8 and not data.isascii():
            remarks.append(("encoding", f"the file says it is {declared}, but the record is UTF-8"))
        return data.decode()
    if is_utf8 or declared == "ascii":
        if is_mostly_utf8(data) or not _is_latin(data):
            return _with_stray_bytes(data, remarks)(data)
        remarks.append(("encoding", "the record is not UTF-8, and was read as Windows-1252"))
        return data.decode("cp1252", "replace")
    text = data.decode(declared, "replace")
    if "\ufffd" in text:
        remarks.append(("encoding", f"bytes that are not {declared} were replaced by U+FFFD"))
    return text


def decode_unimarc(data: bytes, general_data: str, remarks: list[Remark]) -> str:
    """UNIMARC names its character sets in 100 $a, and UTF-8 often stands under the name of an older one."""
    if not _is_nearly_utf8(data) and (text := character_sets.chinese(data, general_data, remarks)):
        return text
    is_unicode = is_mostly_utf8(data) and (not data.isascii() or general_data[26:28] == "50")
    for escape, marker in _NON_SORT_ESCAPES.items():
        data = data.replace(escape, marker.encode("utf-8" if is_unicode else "latin-1"))
    has_shifts = data.isascii() and (_SHIFTS.search(data) or general_data[26:28] in ("02", "05"))
    if not has_shifts and is_mostly_utf8(data):
        return (_utf8 if _is_utf8(data) else _with_stray_bytes(data, remarks))(data)
    return character_sets.decoded(data, general_data, remarks)


def choose_decoder(data: bytes, says_unicode: bool, remarks: list[Remark]) -> Decode:
    """For an ISO 2709 record, whose leader often names the wrong one of UTF-8 and MARC-8."""
    if data.isascii():
        if (b"\x1b" not in data and b"&#x" not in data) or (says_unicode and not _SCRIPT_ESCAPE.search(data)):
            return bytes.decode
    elif _is_utf8(data):
        if not says_unicode:
            remarks.append(("encoding", "the leader says MARC-8, but the record is UTF-8"))
        if _SCRIPT_ESCAPE.search(data):
            remarks.append(("encoding", "MARC-8 escape sequences are left in UTF-8 text; part of it may be garbled"))
        return _utf8
    elif is_mostly_utf8(data) and not _SCRIPT_ESCAPE.search(data):
        return _with_stray_bytes(data, remarks)
    text, faults = marc8.decode_counting(data)
    if faults and 2 * faults >= len(_HIGH.findall(data)) and b"\x1b" not in data and _is_latin(data):
        remarks.append(("encoding", "the record is neither UTF-8 nor MARC-8, and was read as Windows-1252"))
        return lambda part: part.decode("cp1252", "replace")
    if says_unicode:
        remarks.append(("encoding", "the leader says UTF-8, but the record is not; it was read as MARC-8"))
    if faults:
        remarks.append(("encoding", f"{faults} byte(s) make no sense in MARC-8; part of the text may be garbled"))
    return lambda _: text


def _utf8(data: bytes) -> str:
    return data.decode(errors="replace")


def _with_stray_bytes(data: bytes, remarks: list[Remark]) -> Decode:
    count = _utf8(data).count("\ufffd")
    remarks.append(("encoding", f"{count} byte(s) that are not UTF-8 were replaced by U+FFFD"))
    return _utf8


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _is_nearly_utf8(data: bytes) -> bool:
    """Stricter than `is_mostly_utf8`, which a short text in GBK may pass by chance."""
    return 10 * _utf8(data).count("\ufffd") <= len(_HIGH.findall(data))


def _is_latin(data: bytes) -> bool:
    letters = b"".join(_HIGH.findall(data)).decode("cp1252", "replace")
    return all((letter.isalpha() and letter not in "ÿþ") or letter in _LATIN_TEXT for letter in letters)
