"""ISO 2709 and MARCXML read by pymarc, for the reference engine. The project's own readers are held to it."""

import io
import re
from xml.sax import SAXException

import pymarc

from marc2la.basics.record import Record, from_pymarc
from marc2la.intake.read.raw import Raw
from marc2la.intake.read.repair import repaired

_ODD_CODE = re.compile(rb"\x1f[\x80-\xff]")
_WRITTEN_OUT = re.compile(rb"\{u[0-9A-Fa-f]{4}|&#|\\U\+")  # a character that MARC-8 lacks
_PREFIX = re.compile(r"[<\s](?!xml)([A-Za-z_][\w.-]*):[\w.-]+(?=[\s=/>])")


def read_with_pymarc(raw: Raw) -> Record | None:
    """None for another format, or a record that pymarc cannot read. UNIMARC becomes MARC 21, as with any reader."""
    try:
        found = _from_iso2709(raw.data) if raw.kind == "iso2709" else _from_xml(raw) if raw.kind == "marcxml" else None
    except (pymarc.exceptions.PymarcException, SAXException, ValueError, KeyError):
        return None
    if not found:
        return None
    record = from_pymarc(found)
    return repaired(record.leader, record.controls, record.fields, [])


def _from_iso2709(data: bytes) -> pymarc.Record | None:
    if _ODD_CODE.search(data):
        return None  # pymarc would guess a code
    if b"\x1b" in data and _WRITTEN_OUT.search(data):
        return None  # pymarc would take its digits for those of the script around it
    undecoded = pymarc.Record(data, to_unicode=False)
    is_unimarc = "245" not in undecoded and "200" in undecoded
    if is_unimarc and b"\x1b" in data:
        return None  # pymarc has none of UNIMARC's older character sets
    return pymarc.Record(data, force_utf8=is_unimarc, hide_utf8_warnings=True)


def _from_xml(raw: Raw) -> pymarc.Record | None:
    """The record has been cut out of the element that declared its prefixes."""
    text = raw.data.decode(raw.note or "utf-8")
    declarations = "".join(f' xmlns:{prefix}="urn:{prefix}"' for prefix in set(_PREFIX.findall(text)))
    file = io.StringIO(f"<collection{declarations}>{text}</collection>")
    found: list[pymarc.Record] = pymarc.parse_xml_to_array(file)  # type: ignore[no-untyped-call]
    return found[0] if found else None
