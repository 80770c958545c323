"""MARCMaker text, as MarcEdit saves it."""

import re
from collections.abc import Iterator
from functools import cache

from marc2la.basics import data_folders
from marc2la.basics.record import Record, Remark
from marc2la.basics.tables import read_table
from marc2la.intake.read import garbled, lines, marc8
from marc2la.intake.read.encoding import decode_text
from marc2la.intake.read.raw import Raw, passed_over
from marc2la.intake.read.repair import delimited_record

SIGNATURE = re.compile(rb"=(?<![^\r\n]=)(?:LDR|00\d)(?: |\t|\xc2?\xa0){1,2}\S")

# A record starts at a leader, even on the line of a record that was cut, or after an empty line, unless a field that
# cannot begin a record follows that.
_STARTS = [
    re.compile(pattern % {b"gap": rb"(?: |\t|\xc2?\xa0)"})
    for pattern in (
        rb"=(?:LDR%(gap)s{1,2}[\d\\ ]{5}[a-z\\ ]|(?<=\n=)(?:LDR|000)%(gap)s)",
        rb"\n\n(?!=(?!00[0-3])\w{3}%(gap)s)(?=.)",
    )
]
_LINE = re.compile(r"=([0-9A-Za-z]{3})(?:\t|[ \u00a0]{1,2})(.*)")
_BLANKS = str.maketrans("\\\u00a0", "  ")
_MNEMONIC = re.compile(r"\{(\w+|U\+[0-9A-Fa-f]{4,6})\}")
_MARKS_THEN_LETTER = re.compile(r"\0(.)((?:\0.)*)([^\0\x1f]?)", re.DOTALL)


def split(blocks: Iterator[bytes]) -> Iterator[Raw]:
    return lines.split(
        blocks, lambda text: sorted(at.start() for start in _STARTS for at in start.finditer(text)), _raw
    )


def _raw(piece: bytes) -> Raw:
    return Raw("mrk", piece) if piece.startswith(b"=") or b"\n=" in piece else passed_over(piece)


def parse(raw: Raw, remarks: list[Remark]) -> Record:
    fields = lines.fields(decode_text(raw.data, "", remarks), _LINE, remarks, never_goes_on="=")
    leader = next((text for tag, text in fields if tag in ("LDR", "000")), "").translate(_BLANKS)
    texts = [(tag, _content(tag, text, remarks)) for tag, text in fields if tag not in ("LDR", "000")]
    return delimited_record(leader, texts, remarks)


def _content(tag: str, text: str, remarks: list[Remark]) -> str:
    if tag < "010":
        text = text.translate(_BLANKS)
    else:
        indicators, dollar, subfields = text.partition("$")
        text = indicators.translate(_BLANKS) + (dollar + subfields).replace("$", "\x1f")
    if "{" not in text:
        return garbled.unescaped(text)
    text = _MNEMONIC.sub(_taken_apart, garbled.as_references(text))
    for name in _MNEMONIC.findall(text):
        if _byte(name) is None and not name.startswith("U+"):
            remarks.append(("encoding", f"{tag} has the unknown mnemonic {{{name}}}, which was kept as text"))
    if "{esc}" in text and text.isascii():
        return marc8.decode(_MNEMONIC.sub(lambda match: chr(_byte(match[1]) or 0x3F), text).encode("latin-1"))
    marked = _MNEMONIC.sub(_character, text.replace("\0", ""))
    return garbled.unescaped(_MARKS_THEN_LETTER.sub(lambda m: m[3] + m[1] + m[2].replace("\0", ""), marked))


def _taken_apart(match: re.Match[str]) -> str:
    """MarcEdit also writes {eacute} for {acute}e."""
    letter, mark = match[1][0], match[1][1:]
    return f"{{{mark}}}{letter}" if _byte(match[1]) is None and _mnemonics().get(mark, 0) >= 0xE0 else match[0]


def _character(match: re.Match[str]) -> str:
    """A diacritic is flagged with U+0000, to be moved behind the letter that follows it."""
    if match[1].startswith("U+"):
        return f"&#x{match[1][2:]};"
    byte = _byte(match[1])
    if byte is None:
        return match[0]
    character, is_mark = marc8.latin_character(byte)
    return "\0" + character if is_mark else character


def _byte(name: str) -> int | None:
    return int(name, 16) if re.fullmatch("[2-9A-F][0-9A-F]", name) else _mnemonics().get(name)


@cache
def _mnemonics() -> dict[str, int]:
    columns = ("mnemonic", "byte")
    rows = read_table(data_folders.VOCAB / "mnemonics.csv", dict.fromkeys(columns, ()), columns, lambda _: None)
    return {row["mnemonic"]: int(row["byte"], 16) for _, row in rows}
