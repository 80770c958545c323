"""relatedItem and part, as linking entries and series."""

from marc2la.basics.record import Subfields
from marc2la.basics.text import clean
from marc2la.intake.read.mods.builder import Builder, groups
from marc2la.intake.read.mods.element import Part
from marc2la.intake.read.mods.names_and_titles import name_subfields, title_subfields
from marc2la.intake.read.mods.origin_dates import dates_of, display_date

_LINKS = {
    "host": ("773", "0 "),
    "constituent": ("774", "0 "),
    "otherVersion": ("775", "0 "),
    "otherFormat": ("776", "0 "),
    "preceding": ("780", "00"),
    "succeeding": ("785", "00"),
    "series": ("760", "0 "),
}
_RELATIONSHIPS = {
    "original": "Original version",
    "isReferencedBy": "Referenced by",
    "references": "References",
    "reviewOf": "Review of",
}
_NUMBERS = {"issn": ("x", ""), "isbn": ("z", ""), "lccn": ("w", "(DLC)"), "oclc": ("w", "(OCoLC)"), "local": ("w", "")}


def add_related_items(mods: Part, record: Builder) -> None:
    items = mods.all("relatedItem")
    hosts = [item for item in items if item["type"] == "host"]
    own_parts = [text for part in mods.all("part") if (text := _part_text(part))]
    for item in items:
        parts = [text for part in item.all("part") if (text := _part_text(part))]
        if hosts == [item] and not parts:
            parts, own_parts = own_parts, []
        numbers = _numbers(item)
        if item["type"] == "series":
            rest = [*(pair for pair in numbers if pair[0] == "x"), *(("v", text) for text in parts)]
            for group in groups(item.all("titleInfo")):
                record.add("490", "0 ", *(_series(title, rest) for title in group))
            if not any(code in "wx" for code, _ in numbers):
                continue
        tag, indicators = _LINKS.get(item["type"], ("787", "0 "))
        words = item["otherType"] or _RELATIONSHIPS.get(item["type"]) or item["displayLabel"] * (tag == "787")
        if subfields := _description(item) + [("g", text) for text in parts] + numbers:
            indicators = "08" if words and tag not in ("780", "785") else indicators
            record.add(tag, indicators, [("i", words and words.rstrip(": ") + ":"), *subfields])
    for text in own_parts:
        record.add("500", "  ", [("a", f"Part: {text}")])


def _series(title: Part, rest: Subfields) -> Subfields:
    text = " ".join(text for _, text in title_subfields(title))
    return [("a", text + " ;" * any(code == "v" for code, _ in rest)), *rest]


def _description(item: Part) -> Subfields:
    names = [_joined(name_subfields(group[0]), "abcd") for group in groups(item.all("name"))]
    titles = sorted(item.all("titleInfo"), key=lambda title: bool(title["type"]))
    found = [("a", "; ".join(filter(None, names))), *(("t", _joined(title_subfields(t), "abnp")) for t in titles[:1])]
    for origin in item.all("originInfo"):
        places = [
            term.take() for place in origin.all("place") for term in place.all("placeTerm") if term["type"] != "code"
        ]
        imprint = " : ".join(places + origin.texts("publisher")), display_date(dates_of(origin))
        found += [*(("b", text) for text in origin.texts("edition")), ("d", ", ".join(filter(None, imprint)))]
    found += [("h", text) for description in item.all("physicalDescription") for text in description.texts("extent")]
    found = [(code, text) for code, text in found if text]
    return [(code, text if text.endswith((".", "?", "!", "-")) else text + ".") for code, text in found[:-1]] + found[
        -1:
    ]


def _joined(subfields: Subfields, codes: str) -> str:
    return clean(" ".join(text for code, text in subfields if code in codes))


def _numbers(item: Part) -> Subfields:
    found = []
    for identifier in item.all("identifier"):
        if identifier["invalid"] != "yes" and (text := identifier.take()):
            code, prefix = _NUMBERS.get(identifier["type"].casefold(), ("w" if text.startswith("(") else "o", ""))
            found.append((code, text if text.startswith("(") else prefix + text))
    for number in (number for info in item.all("recordInfo") for number in info.all("recordIdentifier")):
        found.append(("w", (f"({number['source']})" if number["source"] else "") + number.take()))
    addresses = [text for location in item.all("location") for text in location.texts("url")] or [item["href"]]
    return found + [("o", address) for address in addresses if address]


def _part_text(part: Part) -> str:
    pieces = []
    for child in part.children:
        if child.name == "detail":
            numbers = child.texts("number")
            caption = child.texts("caption") or [child["type"]][: len(numbers)]
            pieces += [" ".join(filter(None, caption + numbers)), *child.texts("title")]
        elif child.name == "extent":
            run = "-".join(child.texts("start") + child.texts("end")) or " ".join(child.texts("list"))
            pieces += [
                run and f"{child['unit']} {run}",
                *(f"{total} {child['unit']}" for total in child.texts("total")),
            ]
        else:
            pieces.append(child.take())
    return ", ".join(piece.strip() for piece in pieces if piece)
