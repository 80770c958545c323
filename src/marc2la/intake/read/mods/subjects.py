"""Subjects, genres and classification."""

import re

from marc2la.basics.record import Subfields
from marc2la.intake.read.mods.builder import Builder, authority_link, groups
from marc2la.intake.read.mods.element import Part
from marc2la.intake.read.mods.names_and_titles import name_subfields, name_tag, work_subfields

_TAGS = {"topic": "650", "occupation": "650", "geographic": "651", "temporal": "648", "genre": "655"}
_SUBDIVISIONS = {"topic": "x", "occupation": "x", "geographic": "z", "temporal": "y", "genre": "v"}
_SCHEMES = {"lcc": "050", "ddc": "082", "nlm": "060", "udc": "080"}
_CONTINUING = {"newspaper": "n", "web site": "w", "database": "d", "loose-leaf": "l"}  # 008/21
_COORDINATE = re.compile(r"([NSEW]) ?(\d+)\D*?(?:(\d+)['ʹ′])?(?:(\d+)[\"ʺ″])?(?=\s*(?:--|/|\)|\.?$))")
_POINT = re.compile(r"([+-]?\d+\.\d+)\s*,\s*([+-]?\d+\.\d+)")


def add_subjects(mods: Part, record: Builder) -> None:
    for group in groups(mods.all("subject")):
        headings = [_heading(subject) for subject in group]
        tag, indicator, _ = headings[0]
        thesaurus = "0" if group[0]["authority"] == "lcsh" else "4"
        record.add(tag, indicator + thesaurus, *(subfields for _, _, subfields in headings))
        for subject in group:
            _add_geography(subject, record)
    for group in groups(mods.all("genre")):
        record.add_group("655", " 7", group, lambda g: [("a", g.take()), ("2", g["authority"]), *authority_link(g)])
        if kind := _CONTINUING.get(group[0].peek().casefold()):
            record.set_fixed(21, kind)
    for number in mods.all("classification"):
        tag = _SCHEMES.get(number["authority"].casefold(), "084")
        source = [("2", number["authority"])] if tag == "084" else []
        # MARC keeps the item part of an LC call number in $b, out of the class number.
        parts = re.split(r" ?\.(?=[A-Z]\d+[a-z]*(?: \d{4}\w*)?$)| ", number.take(), maxsplit=1)
        record.add(tag, "  ", list(zip("ab", parts, strict=False)) if tag == "050" else [("a", number.peek()), *source])


def _heading(subject: Part) -> tuple[str, str, Subfields]:
    parts = [part for part in subject.all(*_TAGS, "name", "titleInfo") if part.peek()]
    if not parts:
        return "650", " ", []
    head, *rest = sorted(parts, key=lambda part: (part.name != "name", part.name != "titleInfo"))
    subfields: Subfields
    if head.name == "name":
        (tag, indicators), subfields = name_tag("6", head), name_subfields(head)
    elif head.name == "titleInfo":
        tag, indicators, subfields = "630", "0", work_subfields(head)
    else:
        tag, indicators, subfields = _TAGS[head.name], " ", [("a", head.take()), *authority_link(head)]
        if ends := [part for part in rest if head["point"] == "start" and part["point"] == "end"]:
            subfields[0] = "a", f"{head.take()}-{ends[0].take()}"
            rest.remove(ends[0])
    if rest and subject["valueURI"]:  # beside a link of the first part's, it would be taken for the last part's
        subfields = [(code, text) for code, text in subfields if code != "0"]
    for part in rest:
        if part.name == "titleInfo" and head.name == "name":
            subfields += work_subfields(part, "t")
        elif part.name in _SUBDIVISIONS:
            subfields.append((_SUBDIVISIONS[part.name], part.take()))
    return tag, indicators[0], subfields + authority_link(subject)


def _add_geography(subject: Part, record: Builder) -> None:
    for code in subject.all("geographicCode"):
        if subfield := {"marcgac": "a", "": "a", "iso3166": "c"}.get(code["authority"]):
            record.add("043", "  ", [(subfield, code.take())])
        else:
            record.add("043", "  ", [("b", code.take()), ("2", code["authority"])])
    for hierarchy in subject.all("hierarchicalGeographic"):
        record.add("662", "  ", [("a", level.take()) for level in hierarchy.children])
    for cartographics in subject.all("cartographics"):
        coordinates = " ".join(cartographics.texts("coordinates"))
        scale, projection = (" ".join(cartographics.texts(name)) for name in ("scale", "projection"))
        record.add("255", "  ", [("a", scale), ("b", projection), ("c", coordinates)])
        corners = [f"{h}{d:0>3}{m:0>2}{s:0>2}" for h, d, m, s in _COORDINATE.findall(coordinates)]
        if point := _POINT.fullmatch(coordinates):
            corners = [point[2], point[2], point[1], point[1]]
        if len(corners) == 4:
            record.add("034", "  ", list(zip("defg", corners, strict=True)))
