"""MARCXML."""

import re

from marc2la.read.raw import Raw
from marc2la.read.repair import repaired
from marc2la.read.xml_parse import all_text, local_name, parse_element
from marc2la.record import DataField, Record, Remark

_CONTROL_NUMBER = re.compile(rb"""tag=["']001["']\s*>([^<]*)<""")


def parse(raw: Raw, remarks: list[Remark]) -> Record:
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
    return repaired(leader, controls, fields, remarks)


def control_number(data: bytes) -> str | None:
    match = _CONTROL_NUMBER.search(data)
    return match[1].decode(errors="replace") if match else None
