"""MODS, alone or in an object of METS or FOXML, which gives one record: its own description, as it last stood."""

import base64
import re
from collections.abc import Iterator

from lxml import etree

from marc2la.basics.errors import RecordError
from marc2la.basics.record import Record, Remark
from marc2la.intake.read import garbled, marcxml, mods
from marc2la.intake.read.raw import Raw
from marc2la.intake.read.xml_parse import Element, all_text, local_name, parse_element

_USUAL_DATASTREAMS = ("MODS", "descMetadata")
_REPLACED = ("superseded", "deleted")
_MODS_START = re.compile(rb"<(?:\w{1,40}:)?mods[\s>]")


def parse_mods(raw: Raw, remarks: list[Remark]) -> Record:
    return mods.parse(raw._replace(data=garbled.mended_xml(raw.data, remarks)) if raw.note == "utf-8" else raw, remarks)


def parse_mets(raw: Raw, remarks: list[Remark]) -> Record:
    mets = parse_element(raw, remarks)
    sections = [section for section in mets.iterchildren("{*}dmdSec") if _is_in_force(section)]
    described = {section: found for section in sections if (found := _description(section))}
    if not described:
        raise RecordError("the METS object holds no MODS or MARCXML description")
    named = {name for element in mets.iter("{*}div", "{*}file") for name in element.get("DMDID", "").split()}
    loose = [section for section in described if section.get("ID") not in named]
    own = set(_own_sections(mets, may_be_loose=bool(loose)))
    groups = {section.get("GROUPID") for section in mets.iterchildren("{*}dmdSec") if section.get("ID") in own} - {None}
    chosen = [section for section in described if section.get("ID") in own]
    # A group is versions of one description, but some software puts all of an object's sections in one.
    chosen += [section for section in loose if section.get("GROUPID") in groups]
    if not chosen and own and not loose:
        raise RecordError("the METS object's own description is neither MODS nor MARCXML")
    if not chosen:
        chosen = (loose or list(described))[:1]
        if len(loose or described) > 1:
            remarks.append(("structure", "the METS does not say which description is its own; the first was taken"))
    best = max(chosen, key=lambda section: (described[section].kind == "mods", section.get("CREATED", "")))
    return _parsed(described[best], remarks)


def _is_in_force(section: Element) -> bool:
    return not section.get("STATUS", "").lower().endswith(_REPLACED)


def _own_sections(mets: Element, may_be_loose: bool) -> list[str]:
    """Those of the topmost division that is in this file: a volume's is below the one that points to its set."""
    maps = sorted(mets.iterchildren("{*}structMap"), key=lambda one: one.get("TYPE", "").upper() != "LOGICAL")
    for structure in maps:
        divisions = structure.findall("{*}div")
        while len(divisions) == 1:
            top, divisions = divisions[0], divisions[0].findall("{*}div")
            if divisions and top.find("{*}mptr") is not None:
                continue
            if top.get("DMDID"):
                return top.get("DMDID", "").split()
            if may_be_loose:
                break
    return []


def parse_foxml(raw: Raw, remarks: list[Remark]) -> Record:
    foxml = parse_element(raw, remarks)
    streams = [stream for stream in foxml.iterchildren("{*}datastream") if stream.get("STATE", "A")[:1] == "A"]
    streams.sort(key=lambda stream: stream.get("ID") not in _USUAL_DATASTREAMS)
    found = sorted(_latest_descriptions(streams), key=lambda description: description.kind != "mods")
    if not found:
        raise RecordError("the FOXML object holds no MODS of its own; export it from Fedora in the archive context")
    record = _parsed(found[0], remarks)
    states = (one.get("VALUE", "") for one in foxml.iter("{*}property") if one.get("NAME", "").endswith("#state"))
    state = next(states, "")[:1]
    if state == "D":
        return record.as_deleted()
    return record._replace(hidden="the Fedora object is inactive") if state == "I" else record


def _latest_descriptions(streams: list[Element]) -> Iterator[Raw]:
    for stream in streams:
        versions = sorted(stream.iterchildren("{*}datastreamVersion"), key=lambda version: version.get("CREATED", ""))
        if versions and (found := _description(versions[-1])):
            yield found


def _description(holder: Element) -> Raw | None:
    for element in holder.iter("{*}mods", "{*}record", "{*}binData", "{*}binaryContent"):
        name = local_name(element)
        if name == "mods" or element.find("{*}datafield") is not None:
            data = etree.tostring(element, encoding="utf-8", with_tail=False)
            return Raw("mods" if name == "mods" else "marcxml", data, "utf-8")
        if name != "record" and (found := _encoded_mods(all_text(element))):
            return found
    return None


def _encoded_mods(text: str) -> Raw | None:
    try:
        data = base64.b64decode(text)
    except ValueError:
        return None
    start, end = _MODS_START.search(data, 0, 4096), data.rfind(b"mods>")
    return Raw("mods", data[start.start() : end + 5], "utf-8") if start and end > start.start() else None


def _parsed(description: Raw, remarks: list[Remark]) -> Record:
    return (parse_mods if description.kind == "mods" else marcxml.parse)(description, remarks)
