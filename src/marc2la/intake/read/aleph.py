"""Aleph's two forms: sequential text, and the oai_marc of its X-Server."""

import re
from collections.abc import Iterator

from marc2la.basics.record import DataField, Record, Remark
from marc2la.intake.read import lines
from marc2la.intake.read.encoding import decode_text
from marc2la.intake.read.raw import Raw, passed_over
from marc2la.intake.read.repair import delimited_record, repaired
from marc2la.intake.read.xml_parse import all_text, local_name, parse_element

SIGNATURE = re.compile(rb"(?<![^\r\n])\d{9} \w{3}[ -~]{2} [A-Z] ")

_NUMBERED = re.compile(rb"\n *(\d{9})(?: |\xc2?\xa0)(\w{3})")
# An editor may have trimmed a line that has no data.
_LINE = re.compile(r" *\d{9}\s(\w{3}..)\s[A-Z]\s?(.*)")
_FIRST_TAGS = (b"FMT", b"LDR")
_CODED = ("LDR", "006", "007", "008")  # where ^ or - is a blank
_DELETION = "00000nam a2200000 a 4500"  # a deleted record may be its DEL line alone
_LEADER_ATTRIBUTES = {"status": "n", "type": "a", "level": "m", "encLvl": " ", "catForm": "a"}


def split(blocks: Iterator[bytes]) -> Iterator[Raw]:
    opening: tuple[bytes, ...] = (b"", b"")

    def starts(text: bytes) -> Iterator[int]:
        nonlocal opening
        for line in _NUMBERED.finditer(text):
            if line[1] != opening[0] or (line[2] == opening[1] and line[2] in _FIRST_TAGS):
                opening = line.groups()
                yield line.start()

    return lines.split(blocks, starts, _raw)


def _raw(piece: bytes) -> Raw:
    return Raw("aleph", piece) if _NUMBERED.match(b"\n" + piece[:40]) else passed_over(piece)


def parse(raw: Raw, remarks: list[Remark]) -> Record:
    leader, texts = "", []
    text = decode_text(raw.data, "", remarks)
    for label, content in lines.fields(text, _LINE, remarks, never_goes_on="."):
        tag = label[:3]
        if tag == "LDR":
            leader = _fixed(tag, content)
        elif tag < "010" or ("$$" not in content and not tag.isdigit()):
            texts.append((tag, _fixed(tag, content)))
        else:
            texts.append((tag, label[3:].replace("-", " ") + re.sub(r"\$\$(?!\$)", "\x1f", content)))
    tags = {tag for tag, _ in texts}
    if "001" not in tags:
        texts.insert(0, ("001", text.lstrip()[:9]))
    return _with_status(delimited_record(leader or (_DELETION if "DEL" in tags else ""), texts, remarks))


def parse_oai_marc(raw: Raw, remarks: list[Remark]) -> Record:
    root = parse_element(raw, remarks)
    # The schema has the leader in attributes, where Aleph writes a field.
    leader = "00000{}{}{} a2200000{}{} 4500".format(
        *((root.get(name) or usual)[0] for name, usual in _LEADER_ATTRIBUTES.items())
    )
    controls: list[tuple[str, str]] = []
    fields: list[DataField] = []
    for element in root:
        tag = element.get("id", "").zfill(3)[:3]
        if tag == "LDR":
            leader = _fixed(tag, all_text(element))
        elif local_name(element) == "fixfield":
            controls.append((tag, _fixed(tag, re.sub(r'\A"(.*)"\Z', r"\1", all_text(element)))))
        else:
            indicators = ((element.get("i1") or " ") + (element.get("i2") or " ")).replace("-", " ")
            fields.append((tag, indicators, [(part.get("label", ""), all_text(part)) for part in element]))
    return _with_status(repaired(leader, controls, fields, remarks))


def _fixed(tag: str, text: str) -> str:
    text = text.replace("^", " ")
    return text.replace("-", " ") if tag in _CODED else text


def _with_status(record: Record) -> Record:
    marks = {
        (tag, value.strip().upper())
        for tag, _, subfields in record.fields
        if tag in ("DEL", "STA")
        for code, value in subfields
        if code == "a"
    }
    if ("DEL", "Y") in marks or ("STA", "DELETED") in marks:
        return record.as_deleted()
    return record._replace(hidden="Aleph's STA is SUPPRESSED") if ("STA", "SUPPRESSED") in marks else record
