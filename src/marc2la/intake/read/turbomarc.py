"""Turbomarc, the XML of yaz that has each tag and code in the name of its element."""

import re

from marc2la.basics.record import DataField, Record, Remark
from marc2la.intake.read.raw import Raw
from marc2la.intake.read.repair import repaired
from marc2la.intake.read.xml_parse import Element, all_text, local_name, parse_element

SIGNATURE = re.compile(rb"indexdata\.com/turbomarc|<r>\s*+<(?:l|c00\d)>")


def parse(raw: Raw, remarks: list[Remark]) -> Record:
    leader = ""
    controls: list[tuple[str, str]] = []
    fields: list[DataField] = []
    for element in parse_element(raw, remarks):
        kind = local_name(element)[0]
        if kind == "l":
            leader = all_text(element)
        elif kind == "c":
            controls.append((_code(element), all_text(element)))
        elif kind == "d":
            indicators = (element.get("i1") or " ") + (element.get("i2") or " ")
            fields.append((_code(element), indicators, [(_code(part), all_text(part)) for part in element]))
        else:
            remarks.append(("structure", f"a <{local_name(element)}> element, which is no field, was left out"))
    return repaired(leader, controls, fields, remarks)


def _code(element: Element) -> str:
    """One that cannot be part of a name is in an attribute."""
    return local_name(element)[1:] or element.get("code", "")
