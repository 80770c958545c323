"""originInfo: places, publishers, agents, edition, issuance and frequency."""

import re

from marc2la.basics.record import Subfields
from marc2la.intake.read.mods.builder import Builder, groups
from marc2la.intake.read.mods.element import Part
from marc2la.intake.read.mods.names_and_titles import name_subfields, name_tag
from marc2la.intake.read.mods.origin_dates import add_dates, dates_of, display_date

_EVENTS = {"production": "0", "creation": "0", "publication": "1", "distribution": "2", "manufacture": "3"}
_ROLES = {"0": "producer", "1": "publisher", "2": "distributor", "3": "manufacturer"}
_LEVELS = {"serial": "s", "continuing": "s", "integrating resource": "i"}
_DIGITIZING = re.compile(r"digit|captur|reformat|scan|num[ée]ris", re.IGNORECASE)
_PUBLISHING = re.compile(r"publi|issu|release|copyright|original|^$", re.IGNORECASE)
_ELECTRONIC_EDITION = "[electronic ed.]"  # how German libraries mark the originInfo of a scan
_OTHER_DATES = {"dateCaptured": "Captured", "dateValid": "Valid", "dateModified": "Modified"}


def add_origin(mods: Part, record: Builder) -> None:
    own: list[tuple[str, Part]] = []
    for group in groups(origins := mods.all("originInfo")):
        first = group[0]
        if _is_of_digitizing(first, len(origins)):
            record.add_group("533", "  ", group, lambda origin: _other_event("Electronic reproduction.", origin))
        elif event := _event(first):
            own += [(event, origin) for origin in group]
            record.add_group("264", " " + event, group, _statement)
            record.add_group("250", "  ", group, lambda origin: [("a", text) for text in origin.texts("edition")])
        else:
            label = f"{first['eventType'].capitalize()}:"
            record.add("500", "  ", [("a", " ".join(text for _, text in _other_event(label, first)))])
    for event, origin in own:
        _add_details(event, origin, record)
    add_dates(own, record)


def _is_of_digitizing(origin: Part, count: int) -> bool:
    if _DIGITIZING.search(origin["eventType"] or origin["displayLabel"]):
        return True
    if any(edition.peek().casefold() == _ELECTRONIC_EDITION for edition in origin.all("edition")):
        return count > 1
    return count > 1 and bool(origin.all("dateCaptured")) and not (origin["eventType"] or dates_of(origin))


def _event(origin: Part) -> str:
    """As the second indicator of 264; none for an event that 264 is not for."""
    name = origin["eventType"].casefold() or origin["eventTypeURI"].rpartition("/")[2].casefold()
    if name in _EVENTS or not _PUBLISHING.search(name):
        return _EVENTS.get(name, "")
    return "0" if origin.all("dateCreated") and not origin.all("dateIssued", "publisher", "agent") else "1"


def _add_details(event: str, origin: Part, record: Builder) -> None:
    for date in origin.texts("copyrightDate"):
        record.add("264", " 4", [("c", date)])
    if origin.all("dateIssued"):
        record.add("264", " 0", [("c", display_date(origin.all("dateCreated")))])
    others = [date for date in origin.all("dateOther") if date not in dates_of(origin)]
    for label, dates in [(label, origin.all(name)) for name, label in _OTHER_DATES.items()] + [("Date", others)]:
        if text := display_date(dates):
            record.add("500", "  ", [("a", f"{dates[0]['type'].capitalize() or label}: {text}")])
    for issuance in origin.texts("issuance"):
        record.leader[7] = _LEVELS.get(issuance.casefold(), record.leader[7])
    for frequency in origin.texts("frequency"):
        record.add("310", "  ", [("a", frequency)])
    for term in _place_terms(origin):
        if term["type"] == "code" and term["authority"] in ("marccountry", "") and record.fixed[15] == " ":
            record.set_fixed(15, term.take()[:3])
    for group in groups(origin.all("agent")):
        role = [] if group[0].all("role") else [("j" if group[0]["type"] == "conference" else "e", _ROLES[event])]
        tag, indicators = name_tag("7", group[0]) if group[0]["type"] else ("710", "2 ")
        record.add(tag, indicators, *(name + role for agent in group if (name := name_subfields(agent))))


def _place_terms(origin: Part) -> list[Part]:
    return [term for place in origin.all("place") for term in place.all("placeTerm") or [place][len(place.children) :]]


def _statement(origin: Part) -> Subfields:
    date = " ".join(origin.texts("displayDate"))
    coded = display_date(dates_of(origin))
    return _imprint(origin, origin.texts("publisher"), date or coded)


def _other_event(label: str, origin: Part) -> Subfields:
    agents = [", ".join(agent.texts("namePart")) for agent in origin.all("agent")]
    date = display_date(origin.all("dateCaptured") or dates_of(origin))
    parts = _imprint(origin, origin.texts("publisher") + agents, date)
    notes = [("n", text) for text in origin.texts("edition") if text.casefold() != _ELECTRONIC_EDITION]
    return [("a", label), *((chr(ord(code) + 1), text) for code, text in parts), *notes]


def _imprint(origin: Part, agents: list[str], date: str) -> Subfields:
    """With the punctuation of a MARC publication statement."""
    parts = [("a", term.take()) for term in _place_terms(origin) if term["type"] != "code"]
    parts = [(code, text) for code, text in [*parts, *(("b", agent) for agent in agents), ("c", date)] if text]
    marks = [{"a": " ;", "b": " :", "c": ","}[code] for code, _ in parts[1:]]
    return [(c, t.rstrip(" ,:;،") + mark) for (c, t), mark in zip(parts, marks, strict=False)] + parts[-1:]
