"""location: copies on shelves, and links."""

from marc2la.intake.read.mods.builder import Builder, is_private
from marc2la.intake.read.mods.element import Part

_HOLDINGS_TAGS = {"2": "867", "3": "868"}  # by unitType


def add_locations(mods: Part, record: Builder) -> None:
    for location in mods.all("location"):
        copies = [copy for holding in location.all("holdingSimple") for copy in holding.all("copyInformation")]
        for shelf in ([location] if location.all("shelfLocator") or not copies else []) + copies:
            _add_copy([place.take() for place in location.all("physicalLocation")[:1]], shelf, record)
        for url in location.all("url"):
            is_the_thing = url["usage"].startswith("primary") or url["access"] == "raw object"
            subfields = [("u", url.take()), ("y", url["displayLabel"]), ("z", url["note"])]
            record.add("856", "40" if is_the_thing else "4 ", subfields)


def _add_copy(place: list[str], shelf: Part, record: Builder) -> None:
    names = list(zip("bc", place + shelf.texts("subLocation"), strict=False))
    notes = [note.take() for note in shelf.all("note") if not is_private(note)] + shelf.texts("form")
    for mark in shelf.texts("shelfLocator") or [""]:
        if names or mark:
            record.add("852", "  ", [*names, ("h", mark), *(("z", note) for note in notes)])
        else:
            record.add("562", "  ", [("a", note) for note in notes])
    for held in shelf.all("enumerationAndChronology"):
        record.add(_HOLDINGS_TAGS.get(held["unitType"], "866"), "  ", [("a", held.take())])
    for address in shelf.texts("electronicLocator"):
        record.add("856", "4 ", [("u", address)])
