"""MODS 3.x, turned into the MARC record that says the same, so that one set of rules serves both."""

from marc2la.basics.errors import RecordError
from marc2la.basics.record import ModsDetail, Record, Remark
from marc2la.intake.read.mods.builder import Builder
from marc2la.intake.read.mods.description import add_description
from marc2la.intake.read.mods.element import Part
from marc2la.intake.read.mods.locations import add_locations
from marc2la.intake.read.mods.names_and_titles import add_names_and_titles
from marc2la.intake.read.mods.origin import add_origin
from marc2la.intake.read.mods.related_items import add_related_items
from marc2la.intake.read.mods.subjects import add_subjects
from marc2la.intake.read.raw import Raw
from marc2la.intake.read.xml_parse import parse_element


def parse(raw: Raw, remarks: list[Remark]) -> Record:
    mods = Part(parse_element(raw, remarks))
    if not mods.children:
        raise RecordError("the MODS record is empty")
    record = Builder(remarks)
    principal_name = add_names_and_titles(mods, record)
    add_origin(mods, record)
    add_description(mods, record)
    add_locations(mods, record)
    add_subjects(mods, record)
    add_related_items(mods, record)
    leaves = list(mods.leaves())
    detail = ModsDetail(principal_name, [p for p, used in leaves if used], [p for p, used in leaves if not used])
    return Record("".join(record.leader), [*record.controls, ("008", "".join(record.fixed))], record.fields, detail)
