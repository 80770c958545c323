"""The character sets that a UNIMARC record names in 100 $a/26-33."""

import codecs
import re
from contextlib import suppress
from functools import cache

from marc2la.basics.record import Remark
from marc2la.intake.read import marc8

_ISO_5426 = "03"
# Three of the ISO sets are MARC-8's too, under the last letter of their escape sequence.
_BY_ESCAPE = {"01": "B", "02": "N", _ISO_5426: "P", "04": "Q", "05": "S"}
_CODE_PAGES = {"79": "cp866", "89": "cp1251", "99": "koi8-r"}  # RUSMARC's
_CHINESE = ("10", "91")  # CNMARC's GB 2312 and GBK, which GB 18030 includes
_EXTENDED_LATIN = (
    " ¡„£$¥†§′‘“«♭©℗®ʻʼ‚���‡·″’”»♯ʹʺ¿"
    "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c"
    "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d�\ufe20\ufe21\ufe23"
    "�ÆĐ���Ĳ�ŁØŒ�Þ����æđð�ıĳ�łøœßþ���"
)
_NON_SORT = str.maketrans("ˆ‰", "\x98\x9c")  # bytes 88 and 89
_SHIFT = re.compile(rb"(\x1b[()*+][BNPQS]|\x1b[~}|no]|[\x0e\x0f\x1e\x1f\n])")
_INTO_THE_LOWER_HALF = {b"\x0f": 0, b"\x0e": 1, b"\x1bn": 2, b"\x1bo": 3}
_INTO_THE_UPPER_HALF = {b"\x1b~": 1, b"\x1b}": 2, b"\x1b|": 3}
# In ISO 5426 the first is a capital inside a word, and the second a diacritic with its letter.
_LATIN_1_LETTER = re.compile(rb"[a-z][\xe0-\xef]|[\xe0\xe3-\xe5\xe7\xeb\xed-\xf0\xf4]")
_DIACRITIC = re.compile(rb"[\xc1-\xd6][A-Za-z]")


def chinese(data: bytes, general_data: str, remarks: list[Remark]) -> str | None:
    """Of bytes that are not UTF-8, if the record declares GB 2312 or GBK, or was catalogued in Chinese."""
    if any(general_data[at : at + 2] in _CHINESE for at in range(26, 34, 2)):
        text = data.decode("gb18030", "replace")
        if "\ufffd" in text:
            remarks.append(("encoding", "bytes that are not GBK were replaced by U+FFFD"))
        return text
    if general_data[22:25] == "chi":
        with suppress(UnicodeDecodeError):
            text = data.decode("gb2312")  # Big5 would pass for GBK
            remarks.append(("encoding", "100 $a does not say GB 2312, but the record was read as that"))
            return text
    return None


def decoded(data: bytes, general_data: str, remarks: list[Remark]) -> str:
    """Of bytes that are not UTF-8."""
    declared = re.findall("..", general_data[26:34].ljust(8))
    if page := next((_CODE_PAGES[code] for code in declared if code in _CODE_PAGES), None):
        return data.decode(page, "replace")
    names = [_BY_ESCAPE.get(code, usual) for code, usual in zip(declared, "BPPP", strict=True)]
    if names[1] == "P" and len(_LATIN_1_LETTER.findall(data)) > len(_DIACRITIC.findall(data)):
        remarks.append(("encoding", "the record is neither UTF-8 nor ISO 5426, and was read as Windows-1252"))
        return data.decode("cp1252", "replace").translate(_NON_SORT)
    if "50" in declared:
        remarks.append(("encoding", "100 $a says UTF-8, but the record is not; it was read as ISO 5426"))
    text, faults = marc8.in_unicode_order(_shifted(data, names))
    if faults:
        remarks.append(("encoding", f"{faults} byte(s) make no sense in the record's character sets"))
    return text


def _shifted(data: bytes, declared: list[str]) -> str:
    names, low, high, runs = list(declared), 0, 1, []
    for place, part in enumerate(_SHIFT.split(data)):
        if not place % 2:
            runs.append(codecs.charmap_decode(part, "strict", _characters(names[low], names[high]))[0])
        elif part in _INTO_THE_LOWER_HALF:
            low = _INTO_THE_LOWER_HALF[part]
        elif part in _INTO_THE_UPPER_HALF:
            high = _INTO_THE_UPPER_HALF[part]
        elif len(part) == 3:
            names[b"()*+".index(part[1])] = chr(part[2])
        else:
            runs.append(part.decode())
            names, low, high = (names, 0, high) if part == b"\x1f" else (list(declared), 0, 1)
    return "".join(runs)


@cache
def _characters(low: str, high: str) -> str:
    shared = marc8.characters_by_byte(*(marc8.ASCII if name == "P" else ord(name) for name in (low, high)))
    lower, upper = (
        _EXTENDED_LATIN if name == "P" else shared[at : at + 96] for name, at in ((low, 0x20), (high, 0xA0))
    )
    return shared[:0x20] + lower + shared[0x80:0xA0] + upper
