"""MARCXML."""

import re
from functools import lru_cache
from typing import NamedTuple

from marc2la.basics.record import DataField, Record, Remark
from marc2la.intake.read.raw import Raw
from marc2la.intake.read.repair import repaired
from marc2la.intake.read.xml_parse import all_text, local_name, parse_element

_Parts = tuple[str, list[tuple[str, str]], list[DataField]]

_START = re.compile(r'<([A-Za-z]\w{0,20}:)?record(?:[ \t\r\n]+[A-Za-z][\w:]*="[^"<&]*")*[ \t\r\n]*>', re.ASCII)
_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_ENTITY = re.compile(f"&({'|'.join(_ENTITIES)});")
_TEXT = r"(?:[^<>&\x00-\x1f\ufffe\uffff]++|&(?:amp|lt|gt|quot|apos);)*+"
_CONTROL_NUMBER = re.compile(rb"""tag=["']001["']\s*>([^<]*)<""")


def parse(raw: Raw, remarks: list[Remark]) -> Record:
    return repaired(*(regular_parts(raw) or parts_by_lxml(raw, remarks)), remarks)


def regular_parts(raw: Raw) -> _Parts | None:
    """A record that is written just as nearly all software writes it, in half of lxml's time. Otherwise None."""
    try:
        text = raw.data.decode() if raw.note == "utf-8" else ""
    except UnicodeDecodeError:
        return None
    start = _START.match(text)
    if not start:
        return None
    layout = _layout(start[1] or "")
    if not (match := layout.record.fullmatch(text, start.end())):
        return None
    subfields = layout.subfield.findall
    controls = layout.control.findall(match[2])
    fields = [(tag, first + second, subfields(body)) for tag, first, second, body in layout.field.findall(match[3])]
    if "&" in text:
        controls = [(tag, _unescaped(value)) for tag, value in controls]
        fields = [(tag, ind, [(c, _unescaped(v) if "&" in v else v) for c, v in subs]) for tag, ind, subs in fields]
    return match[1], controls, fields


class _Layout(NamedTuple):
    record: re.Pattern[str]
    control: re.Pattern[str]
    field: re.Pattern[str]
    subfield: re.Pattern[str]


@lru_cache(maxsize=8)
def _layout(prefix: str) -> _Layout:
    """`record` is strict, so that the other three need not be."""
    p, s = re.escape(prefix), r"[ \t\r\n]*+"
    control = rf'<{p}controlfield tag="00[1-9]">{_TEXT}</{p}controlfield>{s}'
    subfield = rf'<{p}subfield code="[0-9a-z]">{_TEXT}</{p}subfield>{s}'
    field = rf'<{p}datafield tag="(?!00)[0-9]{{3}}" ind1="[0-9 ]" ind2="[0-9 ]">{s}(?:{subfield})++</{p}datafield>{s}'
    return _Layout(
        re.compile(rf"{s}<{p}leader>([0-9A-Za-z ]*)</{p}leader>{s}((?:{control})*+)((?:{field})*+)</{p}record>"),
        re.compile(r'tag="(...)">([^<]*)'),
        re.compile(rf'tag="(...)" ind1="(.)" ind2="(.)">((?:[^<]*+<[^<]*+</[^>]*+>)*?){s}</{p}datafield>'),
        re.compile(r'code="(.)">([^<]*)'),
    )


def _unescaped(text: str) -> str:
    return _ENTITY.sub(lambda entity: _ENTITIES[entity[1]], text)


def parts_by_lxml(raw: Raw, remarks: list[Remark]) -> _Parts:
    leader = ""
    controls: list[tuple[str, str]] = []
    fields: list[DataField] = []
    for element in parse_element(raw, remarks):
        tag = element.get("tag")
        if tag and len(element):
            subfields = [(s.get("code", ""), (s.text or "") if not len(s) else all_text(s)) for s in element]
            first, second = element.get("ind1"), element.get("ind2")
            if not first or not second:
                remarks.append(("structure", f"{tag} does not have two indicators; a missing one was taken as blank"))
            fields.append((tag, (first or " ") + (second or " "), subfields))
        elif tag in ("LDR", "000") or local_name(element) == "leader":
            leader = element.text or ""
        elif tag and (tag < "010" or not tag.isdigit()):
            controls.append((tag, element.text or ""))
        elif tag and (element.text or "").strip():
            remarks.append(("structure", f"{tag} has text outside any subfield, which was taken as $a"))
            fields.append((tag, "  ", [("a", element.text or "")]))
        elif not tag:
            remarks.append(("structure", f"a <{local_name(element)}> element with no tag was left out"))
    return leader, controls, fields


def control_number(data: bytes) -> str | None:
    match = _CONTROL_NUMBER.search(data)
    return match[1].decode(errors="replace") if match else None
