"""Which account of a bib's copies stands, where it has more than one."""

from collections import Counter

from marc2la.basics.profile import Profile
from marc2la.basics.profile.item_layouts import ItemLayout
from marc2la.basics.record import Remark
from marc2la.intake.join import Unit
from marc2la.map.carrier_groups import WITHDRAWN, CarrierGroup
from marc2la.map.copies.holdings_fields import from_bib
from marc2la.map.copies.item_fields import from_item_fields, lists_holdings
from marc2la.map.fields import Fields

_Local = list[tuple[ItemLayout, CarrierGroup]]


def all_groups(
    unit: Unit, bib: Fields, held: list[CarrierGroup], profile: Profile, remarks: list[Remark]
) -> list[CarrierGroup]:
    """`held` has a group for each of the unit's holdings records. What is passed over is added to `remarks`."""
    local = from_item_fields(bib, unit.key, profile)
    if not held and not local:
        return from_bib(bib, unit.key, profile)
    online = [group for layout, group in local if layout.is_online]
    local = [(layout, group) for layout, group in local if not layout.is_online]
    linked = [group for group, holdings in zip(held, unit.holdings, strict=True) if not holdings.has_bibs_number]
    if linked and not any(layout.stands_beside_holdings for layout, _ in local):
        remarks += _passed_over(local, held)
        return held + online
    own = _inside(bib, unit.key, local, profile)
    _place_under(held, own)
    usable = [group for group in held if not own or group.refusal in (None, WITHDRAWN)]
    return usable + own + online


def _passed_over(local: _Local, held: list[CarrierGroup]) -> list[Remark]:
    """The items and summaries in a bib that its holdings records do not repeat."""
    if not local:
        return []
    holdings = {group.number for group in held} - {""}
    items = {carrier.key for group in held for carrier in group.carriers}
    tags = [
        group.fields[0].tag
        for layout, group in local
        if not group.refusal
        and (group.number not in holdings if lists_holdings(layout) else group.carriers[0].key not in items)
    ]
    reason = "gave no carrier, since the bib has holdings records, which do not list them"
    return [("unread-items", f"{count} item(s) in {tag} {reason}") for tag, count in Counter(tags).items()]


def _inside(bib: Fields, key: str, local: _Local, profile: Profile) -> list[CarrierGroup]:
    """Items come first, then 852s, then a system's summaries. Each holdings number is taken from the first of these."""
    items = [group for layout, group in local if not lists_holdings(layout)]
    summaries = [group for layout, group in local if lists_holdings(layout) and layout.location]
    if not items and not summaries:
        groups = from_bib(bib, key, profile)
    elif any(layout.holdings for layout, _ in local):
        current = {f.peek("8") for f in bib.by_tag.get("852", ())} - {""}  # any other 852 is from a former system
        groups = [group for group in from_bib(bib, key, profile) if group.number in current] + summaries
    else:
        return items
    by_number: dict[object, CarrierGroup] = {}
    for group in groups:
        # Items in a temporary location have a summary with no number.
        by_number.setdefault(group.number or group, group)
    hidden = {group.number for layout, group in local if lists_holdings(layout) and group.refusal} - {""}
    for group in (*items, *by_number.values()):
        if group.number in hidden:
            group.refusal = WITHDRAWN
    under: dict[CarrierGroup, list[CarrierGroup]] = {}
    for item in items:
        if item.number in by_number:
            under.setdefault(by_number[item.number], []).append(item)
    for holdings, its_items in under.items():
        _hand_over(holdings, its_items)
    return [*by_number.values(), *items]


def _place_under(held: list[CarrierGroup], items: list[CarrierGroup]) -> None:
    """A holdings record that lists no items of its own describes those of the bib that stand where it says."""
    by_place: dict[tuple[str, str], list[CarrierGroup]] = {}
    for item in items if held else ():
        for place in {item.place, (item.place[0], "")}:
            by_place.setdefault(place, []).append(item)
    for holdings in held:
        if holdings.refusal or holdings.item_count or holdings.is_bound_with:
            continue
        if there := [item for item in by_place.pop(holdings.place, ()) if item.carriers and not item.above]:
            _hand_over(holdings, there)


def _hand_over(holdings: CarrierGroup, items: list[CarrierGroup]) -> None:
    """The items are the copies, and what the holdings say is said of each."""
    lent = [shelf.brief() for shelf in holdings.shelves[:1]]
    for item in items:
        item.above = holdings
        item.refusal = item.refusal or holdings.refusal
        if lent and not any(shelf.call_number for shelf in item.shelves):
            item.shelves = [shelf._replace(call_number=lent[0].call_number) for shelf in item.shelves or lent]
    if all(item.refusal for item in items):
        holdings.refusal = WITHDRAWN
    holdings.fields = [f for f in holdings.fields if f.tag not in ("876", "877", "878")]
    for f in holdings.fields:
        f.carrier = holdings.node
    holdings.carriers, holdings.shelves, holdings.sublocations, holdings.item_count = [], [], [], 0
