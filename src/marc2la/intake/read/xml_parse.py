"""One record's XML as an element, with the faults of hand-made XML mended."""

import re

from lxml import etree

from marc2la.basics.errors import RecordError
from marc2la.basics.record import Remark
from marc2la.intake.read.encoding import decode_text
from marc2la.intake.read.raw import MAX_NESTING, Raw

Element = etree._Element

_PARSER = etree.XMLParser(
    resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True, collect_ids=False, huge_tree=True
)
_OWN_PREFIX = re.compile(rb"<([\w.-]+):")
_PREFIXES = re.compile(r"[<\s]([A-Za-z_][\w.-]{0,40}):[A-Za-z_][\w.-]{0,80}(?=[\s=>/])", re.ASCII)
_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_REFERENCE = re.compile(r"&#(?:x([0-9A-Fa-f]{1,12})|([0-9]{1,12}));")
_LONE_AMPERSAND = re.compile(r"(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!(?:amp|lt|gt|quot|apos|#x[0-9A-Fa-f]+|#[0-9]+);)", re.S)
_TOO_DEEP = etree.XPath("boolean(" + "/".join("*" * MAX_NESTING) + ")")


def parse_element(raw: Raw, remarks: list[Remark]) -> Element:
    prefix = _OWN_PREFIX.match(raw.data)
    try:
        if raw.note == "utf-8":
            return _parse(raw.data, {prefix[1].decode()} if prefix else set())
    except etree.XMLSyntaxError:
        pass
    text = _mended(decode_text(raw.data, raw.note, remarks), remarks)
    try:
        return _parse(text.encode(errors="replace"), set(_PREFIXES.findall(text)) - {"xml", "xmlns"})
    except etree.XMLSyntaxError as error:
        if "depth" in error.msg:
            raise _too_deep() from None
        raise RecordError(f"the XML is not well-formed: {re.sub(r', line .*', '', error.msg)}") from None


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def all_text(element: Element) -> str:
    return "".join(element.itertext())


def _parse(data: bytes, prefixes: set[str]) -> Element:
    """The prefixes were declared outside the record. Elements are known by their local names, so any namespace does."""
    declarations = "".join(f' xmlns:{prefix}="urn:{prefix}"' for prefix in prefixes)
    outside = etree.fromstring(b"<outside%s>%s</outside>" % (declarations.encode(), data), _PARSER)
    if not len(outside):
        raise RecordError("the record is not XML")
    element = outside[0]
    if _TOO_DEEP(element):
        raise _too_deep()
    return element


def _too_deep() -> RecordError:
    return RecordError(f"the XML is nested past the limit of {MAX_NESTING} levels")


def _mended(text: str, remarks: list[Remark]) -> str:
    mended = _FORBIDDEN.sub(lambda match: _stand_in(ord(match[0])), _REFERENCE.sub(_allowed_reference, text))
    if mended != text:
        remarks.append(("control-character", "control characters that XML forbids were removed"))
    escaped = _LONE_AMPERSAND.sub(lambda match: match[1] or "&amp;", mended)
    if escaped != mended:
        remarks.append(("structure", "an ampersand or an entity that XML does not define was kept as text"))
    return escaped


def _allowed_reference(match: re.Match[str]) -> str:
    point = int(match[1], 16) if match[1] else int(match[2])
    is_allowed = point <= 0x10FFFF and not 0xD800 <= point <= 0xDFFF and not _FORBIDDEN.match(chr(point))
    return match[0] if is_allowed else _stand_in(point)


def _stand_in(point: int) -> str:
    return " " if point in (0x0B, 0x0C) else ""
