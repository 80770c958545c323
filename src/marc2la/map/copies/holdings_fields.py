"""Carriers from the holdings fields of MARC 21, in a holdings record or inside a bib."""

import re

from marc2la.basics.profile import Profile
from marc2la.basics.record import Item
from marc2la.basics.text import trim_separators
from marc2la.intake.join import Holdings
from marc2la.map.carrier_groups import WITHDRAWN, Carrier, CarrierGroup, Shelf, Sublocation
from marc2la.map.copies.captions import CAPTIONS, VALUES, link_of, volume_statements
from marc2la.map.copies.shelves import located, shelve, status_in, sublocation_name
from marc2la.map.fields import Field, Fields
from marc2la.map.repetition import shortened

# Each has a tag for the basic unit, one for supplements and one for indexes.
_TEXTUAL = ("866", "867", "868")
_ITEMS = ("876", "877", "878")

_IN_BIB = ("852", *VALUES, *_TEXTUAL, *_ITEMS)
_LC_MARK = re.compile(r"\(lc\).*", re.IGNORECASE)
_SHORTEST_HOLDINGS_NUMBER = 4  # a shorter $8 only counts the 852s of one record
_ON_ORDER = "3"  # in 008/06


def from_records(holdings: Holdings, parts: list[Fields], profile: Profile) -> CarrierGroup:
    first = holdings.parts[0]
    is_numbered = first.is_numbered and not holdings.has_bibs_number
    group = CarrierGroup(f"holdings\t{holdings.key}", first.whole_number if is_numbered else "")
    group.is_bound_with = len(holdings.bibs) > 1
    group.fields = [f for part in parts for fields in part.by_tag.values() for f in fields]
    bibs = set(holdings.bibs)
    for part in parts:
        part.controls_taken.update(("001", "003", "004", "005"))
        for link in part.by_tag.get("014", ()):
            if link.peek("a") in bibs:
                link.first("a")
    _fill(group, holdings.items, profile)
    if not group.shelves and not group.refusal:
        wanted = " or ".join(f"${code}" for code in profile.holdings["usable"])
        group.refusal = "no-location", f"it has no 852 with {wanted}"
    if not group.carriers[0].key and any(
        tag == "008" and text[6:7] == _ON_ORDER for tag, text in first.record.controls
    ):
        group.status = group.status or status_in(["on order"], profile)
    return group


def from_bib(bib: Fields, key: str, profile: Profile) -> list[CarrierGroup]:
    if not profile.holdings["inBib"] or bib.by_tag.keys().isdisjoint(_IN_BIB):
        return []
    groups = _linked_groups(bib, key)
    for group in groups:
        _fill(group, [], profile)
        if group.former_key and not group.shelves:
            group.former_key = f"bib\t{key}"
    return [g for g in groups if g.shelves or g.refusal or g.item_count or g.carriers[0].volume]


def _linked_groups(bib: Fields, key: str) -> list[CarrierGroup]:
    """Fields join an 852 by $8 or $0. One with no link joins the 852 before it."""
    fields = sorted((f for tag in ("856", *CAPTIONS, *_IN_BIB) for f in bib.by_tag.get(tag, ())), key=lambda f: f.place)
    links = {f: _holdings_link(f) for f in fields}
    known = {link for f, link in links.items() if f.tag == "852" and link not in ("", "0")}
    groups: dict[object, CarrierGroup] = {}
    latest: object = next((links[f] if links[f] in known else f for f in fields if f.tag == "852"), None)
    for f, link in links.items():
        if f.tag == "856" and link not in known:
            continue
        name: object = link if link in known or len(link) >= _SHORTEST_HOLDINGS_NUMBER else latest
        if f.tag == "852":
            latest = name = link if link in known else f
        if name not in groups:
            is_number = name == link and len(link) >= _SHORTEST_HOLDINGS_NUMBER
            groups[name] = CarrierGroup(f"bib\t{key}\t{link if is_number else ''}", link if is_number else "")
        groups[name].fields.append(f)
        if name == link:
            f.taken += "08"
    for group in groups.values():
        if not group.number:
            group.key += " ".join(f.peek(c) for f in group.fields if f.tag == "852" for c in "bchij")
    return list(groups.values())


def _holdings_link(f: Field) -> str:
    """In captions and their values, a short $8 links them to each other."""
    links = [value.partition(".")[0] for code, value in f.subfields if code == "8"]
    if f.tag in CAPTIONS + VALUES:
        links = [link for link in links if len(link) >= _SHORTEST_HOLDINGS_NUMBER]
    return f.peek("0") or next(iter(links), "")


def _fill(group: CarrierGroup, table_items: list[Item], profile: Profile) -> None:
    _locate(group, profile)
    volumes = volume_statements(group.fields) if profile.holdings["captions"] else {}
    written = {f.tag for f in group.fields if f.tag in _TEXTUAL and f.peek("a")}
    for f, text in volumes.items():
        if (tag := _TEXTUAL[VALUES.index(f.tag)]) not in written:
            group.fields.append(Field((tag, "  ", [("a", text), *f.pairs("z")]), f.place))
    for f in group.fields:
        f.carrier = group.node
    items = _items(group, table_items, volumes, profile)
    group.item_count = len(items.get("876", ()))
    if "876" not in items:
        itemized = [_TEXTUAL[_ITEMS.index(tag)] for tag in items]
        by_text: dict[str, Carrier] = {}
        for f in group.fields:
            if f.tag in _TEXTUAL and f.tag not in itemized and (text := trim_separators(f.text("a"))):
                f.carrier = by_text.setdefault(f"{f.tag} {text}", Carrier(f"{f.tag} {text}", volume=text)).node
        items = {"866": list(by_text.values()) or [Carrier()]} | items
        group.former_key = group.key if by_text and not written else ""
    group.carriers = [carrier for carriers in items.values() for carrier in carriers]
    if not group.carriers:
        group.carriers, group.refusal = [Carrier()], WITHDRAWN


def _locate(group: CarrierGroup, profile: Profile) -> None:
    usable = profile.holdings["usable"]
    shelves = {f: _shelf(f, profile) for f in group.fields if f.tag == "852" and any(map(f.peek, usable))}
    shelve(group, list(shelves.values()))
    statuses = []
    for f, shelf in shelves.items():
        group.place = group.place if any(group.place) else (shelf.code.casefold(), f.peek("c").casefold())
        if shelf.location.status != "withdrawn":
            statuses.append(status_in((value for code, value in f.subfields if code in "bcz"), profile))
            places = [value for code, value in f.subfields if code in "bc"]
            if name := ", ".join(filter(None, (sublocation_name(shelf.code, place, profile) for place in places))):
                group.sublocations.append(Sublocation(name, f, "bc"))
    group.status = statuses[0] if statuses and None not in statuses else None
    group.fields = [f for f in group.fields if f not in shelves or shelves[f].location.status != "withdrawn"]


def _shelf(f: Field, profile: Profile) -> Shelf:
    prefixes = [value for value in f.values("k") if value.casefold().rstrip(" .") != "suppressed"]
    numbers = [_LC_MARK.sub("", value).strip() for value in f.values("h") + f.values("i") or f.values("j")]
    call_number = " ".join(filter(None, prefixes + numbers + f.values("m")))
    return located(f.first("b"), f.peek("c"), call_number, profile)


def _items(
    group: CarrierGroup, table_items: list[Item], volumes: dict[Field, str], profile: Profile
) -> dict[str, list[Carrier]]:
    """By tag. A tag whose items are all withdrawn is there, with none."""
    tags = [tag for tag in _ITEMS if tag in profile.holdings["itemTags"]]
    sources = [f for f in group.fields if f.tag in tags]
    if not sources and not table_items:
        return {}
    linked = {(_ITEMS[VALUES.index(f.tag)], link): text for f, text in volumes.items() if (link := link_of(f))}
    listed = {item.number: _item_carrier(item) for item in table_items}
    # The parts of a holdings record may repeat an item, so they go by number.
    found: dict[str, dict[object, Carrier]] = {"876": {}} if table_items else {}
    gone: set[object] = set()
    for f in sources:
        is_a_name = " " in f.peek("a") and not any(map(str.isdigit, f.peek("a")))  # Aleph puts the library there
        item = Item("" if is_a_name else f.first("a"), ", ".join(f.values("34")), f.peek("p"))
        link = link_of(f) if linked else None
        volume = shortened(linked.get((f.tag, link), "")) if link else ""
        if not any(item) and not volume:
            continue
        name = item.number or f
        carriers = found.setdefault(f.tag, {})
        carrier = listed.get(item.number)
        if carrier is None:
            carrier = _item_carrier(item._replace(enumeration=item.enumeration or volume))
            carrier.volume = volume or carrier.volume
            carrier.node = carriers.get(name, carrier).node
            carriers[name] = carrier
        f.carrier = carrier.node
        if (status := f.peek("j")) and profile.withdrawn_item.search(status):
            gone.add(name)
        elif (words := status_in([status], profile)) is not None:
            carrier.status = words
            f.taken += "j"
    found.get("876", {}).update(listed.items())
    group.withdrawn_count = len(gone)
    if gone:
        group.fields = [f for f in group.fields if f.tag not in tags or (f.peek("a") or f) not in gone]
    return {tag: [one for name, one in found[tag].items() if name not in gone] for tag in sorted(found)}


def _item_carrier(item: Item) -> Carrier:
    number = "" if item.number == item.barcode else item.number
    return Carrier(f"item {item.number or item.barcode or item.enumeration}", number, item.enumeration)
