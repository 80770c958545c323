"""Places with coordinates, and places that a thing is associated with."""

import re

from marc2la.basics.node import Node
from marc2la.basics.profile import Rule
from marc2la.basics.text import match_key
from marc2la.map.conversion import Conversion
from marc2la.map.fields import Field
from marc2la.map.rules.form_headings import only_subject_areas
from marc2la.map.rules.registry import rule_function

_COORDINATE = re.compile(r"([NSEW+-]?)(\d{1,7})(\.\d+)?([NSEW]?)")


@rule_function("fields", target="content")
def geographic_area(rule: Rule, conversion: Conversion) -> None:
    mentions, subjects = conversion.mentions, only_subject_areas(conversion)
    for field, codes in conversion.fields(rule) if mentions.gazetteer else ():
        for text in field.values(codes):
            code = text.lower().strip(" -.")
            if place := mentions.gazetteer and mentions.gazetteer.by_area.get(code):
                area = mentions.recall(place, mentions.place, place)
                if subjects is not None and match_key(area["_label"]) not in subjects:
                    conversion.relate("associated place", area)
                else:
                    conversion.add(conversion.content, "about", area)


def depicts(conversion: Conversion, entity: Node) -> None:
    can_represent = conversion.content["type"] in conversion.patterns["canRepresent"]
    conversion.add(conversion.content, "represents" if can_represent else "about", entity)


@rule_function("fields", target="content")
def coordinates(rule: Rule, conversion: Conversion) -> None:
    for field, _ in conversion.fields(rule):
        if not any(map(field.peek, "defg")) or not (levels := _place_names(conversion)):
            continue
        shape = _well_known_text(field)
        if shape is None:
            conversion.warn("coordinates", "034 does not hold readable coordinates in $d, $e, $f and $g")
            continue
        field.taken += "defg"
        name = levels[0][-1]
        others = dict.fromkeys(other[-1] for other in levels if other[-1] != name)
        variants = [{"type": "Name", "content": other} for other in others]
        if conversion.mentions.gazetteer:  # what one map covers is not the place that it is a map of
            name, variants = _area_name(shape), []
        area = conversion.mentions.add(
            "Place", name, "area", *levels[0], shape, defined_by=shape, identified_by=variants
        )
        depicts(conversion, area)


def _area_name(shape: str) -> str:
    numbers = [float(number) for number in re.findall(r"-?[\d.]+", shape)]
    sides = [
        " to ".join(dict.fromkeys(f"{abs(value):.5g}°{points[value < 0]}" for value in values))
        for values, points in ((numbers[1::2], "NS"), (numbers[::2], "EW"))
    ]
    return f"Area mapped at {', '.join(sides)}"


def _place_names(conversion: Conversion) -> list[list[str]]:
    """034 has no name of its own, and takes one from the subjects."""
    for tag, codes in (("651", "a"), ("650", "z"), ("662", "abcdfgh")):
        fields = conversion.bib.by_tag.get(tag, ())
        found = [[name for c, v in f.subfields if c in codes and (name := conversion.profile.trim(v))] for f in fields]
        if any(found):
            return [levels for levels in found if levels]
    return []


def _well_known_text(field: Field) -> str | None:
    d, e, f, g = map(field.peek, "defg")
    west, east, north, south = degrees(d or e, 180), degrees(e or d, 180), degrees(f or g, 90), degrees(g or f, 90)
    if None in (west, east, north, south):
        return None
    if west == east and north == south:
        return f"POINT({west} {north})"
    return f"POLYGON(({west} {north}, {east} {north}, {east} {south}, {west} {south}, {west} {north}))"


def degrees(text: str, limit: int) -> str | None:
    """Decimal degrees, from hdddmmss or from degrees, minutes or seconds with a decimal part."""
    match = _COORDINATE.fullmatch(text.upper().replace("O", "0").replace(",", ".").replace(" ", "").rstrip("."))
    if not match:
        return None
    sign, digits, fraction = match[1] or match[4], match[2], match[3] or ""
    if sign in tuple("NS" if limit == 180 else "EW"):
        return None
    sixtieths = 2 if len(digits) > 5 else 1 if len(digits) > 3 else 0
    cut = len(digits) - 2 * sixtieths
    parts = [digits[:cut], digits[cut : cut + 2], digits[cut + 2 :]][: sixtieths + 1]
    parts[-1] += fraction
    value = sum(float(part) / 60**place for place, part in enumerate(parts))
    if value > limit or any(float(part) > 60 for part in parts[1:]):
        return None
    return ("-" if sign in ("W", "S", "-") and value else "") + f"{value:.6f}".rstrip("0").rstrip(".")
