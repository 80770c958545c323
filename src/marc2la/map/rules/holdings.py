"""What holdings and items say of a carrier: numbers, call numbers, locations and extent."""

from marc2la.basics.node import Node
from marc2la.basics.profile import Profile, Rule
from marc2la.basics.text import match_key, trim_separators
from marc2la.map.carrier_groups import CarrierGroup
from marc2la.map.conversion import Conversion
from marc2la.map.repetition import LEFT_OUT, is_too_much, shortened
from marc2la.map.rules.nodes import identifier_node, statement_node
from marc2la.map.rules.registry import rule_function
from marc2la.map.rules.texts import texts_of

# A longer summary goes on the first item only, or the output would grow with the square of a serial's length.
_LONGEST_REPEATED_SUMMARY = 2000
_IDENTIFIER_BYTES = 200  # besides its text


@rule_function(target="carrier")
def holdings_number(rule: Rule, conversion: Conversion) -> None:
    profile = conversion.profile
    for group, carrier in conversion.carriers():
        for kind, number in (("holdings", group.number), ("item", carrier.item_number)):
            is_repeat = kind == "holdings" and carrier is not group.carriers[0]
            if number and not (is_repeat and is_too_much(len(number), len(group.carriers))):
                node = identifier_node(conversion, profile.prefixes[kind] + number, rule.terms, profile.institution)
                conversion.add(carrier.node, "identified_by", node)


@rule_function("fields", always=True, target="carrier", reads="mfhd852")
def call_number(rule: Rule, conversion: Conversion) -> None:
    profile = conversion.profile
    trim = profile.trim if rule.trims else str
    for group in conversion.groups:
        shelves = repeated = [shelf for shelf in group.shelves if trim(shelf.call_number)]
        size = sum(len(shelf.call_number) + len(shelf.location.name) + _IDENTIFIER_BYTES for shelf in shelves)
        if is_too_much(size, len(group.carriers)):
            repeated = [shelves[0].brief()]
            conversion.warn(*LEFT_OUT)
        for carrier in group.carriers:
            volume = shortened(carrier.volume) if len(shelves) > 3 else carrier.volume
            for shelf in shelves:
                node = identifier_node(conversion, shelf.shown(volume, trim), rule.terms)
                conversion.add(carrier.node, "identified_by", node)
            shelves = repeated
    if profile.holdings["warnOfUnknownLocation"]:
        for code in (shelf.code for group in conversion.groups for shelf in group.shelves):
            if code and code.casefold() not in profile.vocabulary.locations:
                conversion.warn("location", f"the location code '{code}' is not in the location table")


@rule_function("fields", "term", always=True, target="carrier", reads="mfhd852")
def shelving_location(rule: Rule, conversion: Conversion) -> None:
    for group in conversion.groups:
        for name, field, codes in group.sublocations:
            field.taken += codes
            conversion.add(group.node, "referred_to_by", statement_node(conversion, name, rule.terms, rule.heading))


@rule_function("fields", always=True, target="carrier", reads="mfhd852")
def collection(rule: Rule, conversion: Conversion) -> None:
    """With a `source`, a copy that has no location is still that library's."""
    profile = conversion.profile
    for group in conversion.groups:
        places = [(name, division) for name, division, _ in (shelf.location for shelf in group.shelves) if name]
        for name, division in places or ([(_library(profile), "")] if profile.source else []):
            place = name, division or _library(profile)
            own, _ = conversion.mentions.recall((rule, *place), _collection, conversion, *place)
            conversion.add(group.node, "member_of", own)


def _library(profile: Profile) -> str:
    return profile.institution or profile.source


def _collection(conversion: Conversion, name: str, division: str) -> tuple[Node, Node]:
    """A location's Set and the Group that curates it, each a member of its division's.

    With a `source` they are that source's own. Its library's Set has the source as its identifier, and all the others
    as members.
    """
    terms, mentions, profile = conversion.terms, conversion.mentions, conversion.profile
    source, library = profile.source, _library(profile)
    is_library = bool(source) and match_key(name) == match_key(library)
    wholes = [] if is_library else dict.fromkeys((division, library) if source else (division,))
    above = [_collection(conversion, one, one) for one in wholes if one and match_key(one) != match_key(name)]
    kind = "repository" if division and not above else "department"
    is_a_heading = is_library and profile.institution
    curator = mentions.group(name, kind, "" if is_a_heading else source, member_of=[group for _, group in above[:1]])
    curation = {
        "type": "Activity",
        "_label": "Curation",
        "classified_as": [terms["curating"]],
        "carried_out_by": [curator],
    }
    own: Node = {"classified_as": [terms["collection"]], "used_for": [curation], "member_of": [one for one, _ in above]}
    if is_library:
        own["identified_by"] = [{"type": "Identifier", "content": source}]
    parts = ("" if is_library else name, source) if source else ()  # a library may change its name
    return mentions.add("Set", name, "collection", *parts, **own), curator


@rule_function("fields", "term", always=True, target="carrier", options={"online": str, "onSite": str}, reads="mfhd852")
def access_statement(rule: Rule, conversion: Conversion) -> None:
    for group in conversion.groups:
        usual = rule.options.get("online" if group.is_online else "onSite") if group.status is None else group.status
        if may_be_only_online(conversion, group):
            usual = None
        texts = [(group.node, usual)] if group.carriers else []
        if any(carrier.status is not None for carrier in group.carriers):
            texts = [(carrier.node, usual if carrier.status is None else carrier.status) for carrier in group.carriers]
        for node, text in texts:
            if text:
                conversion.add(node, "referred_to_by", statement_node(conversion, text, rule.terms, rule.heading))


def may_be_only_online(conversion: Conversion, group: CarrierGroup) -> bool:
    """Of a bib with no holdings, that has a link to its content and no measure of a physical thing."""
    if group.is_online or group.fields or group.shelves:
        return False
    by_tag = conversion.bib.by_tag if conversion.patterns["holdingsAsMeant"] else {}
    is_linked = any(field.peek("u") and field.indicators[1] != "2" for field in by_tag.get("856", ()))
    is_measured = any(field.peek("a") and field.peek("c") for field in by_tag.get("300", ()))
    return is_linked and not is_measured


@rule_function("fields", "term", options={"words": dict})
def coded_statement(rule: Rule, conversion: Conversion) -> None:
    """A code in the words that the rule gives for it. Any other code is left over."""
    for field, codes in conversion.fields(rule):
        for code in codes:
            if text := rule.options.get("words", {}).get(field.peek(code)):
                field.taken += code
                node = statement_node(conversion, text, rule.terms, rule.heading)
                conversion.add(conversion.target(rule, field), "referred_to_by", node)


@rule_function("fields", "term")
def summary_holdings(rule: Rule, conversion: Conversion) -> None:
    """One statement for all of a holdings record's fields, or each on the carrier that it made."""
    by_carrier: dict[int, tuple[Node, list[str]]] = {}
    for field, text, _ in texts_of(rule, conversion):
        note = field.peek("z") if field and conversion.patterns["holdingsAsMeant"] else ""
        if note and text.endswith(f" {note}") and note[0] not in "[(":
            text = f"{trim_separators(text.removesuffix(note))} [{trim_separators(note)}]"
        carrier = conversion.target(rule, field)
        by_carrier.setdefault(id(carrier), (carrier, []))[1].append(text)
    first_carriers = {id(group.node): group.carriers[0].node for group in conversion.groups if group.carriers}
    for key, (carrier, texts) in by_carrier.items():
        text = "; ".join(filter(None, map(trim_separators, dict.fromkeys(texts))))
        if len(text) > _LONGEST_REPEATED_SUMMARY:
            carrier = first_carriers.get(key, carrier)
        if text:
            conversion.add(carrier, "referred_to_by", statement_node(conversion, text, rule.terms, rule.heading))


@rule_function(always=True, target="carrier")
def number_of_parts(rule: Rule, conversion: Conversion) -> None:
    """The crosswalk's count of a holdings record's items. It is not true of any one of them, so 1.0 has nothing."""
    for group in conversion.groups if conversion.patterns["partsProperty"] else ():
        if group.item_count:
            conversion.set(group.node, conversion.patterns["partsProperty"], group.item_count)


@rule_function("fields", "term")
def copy_number(rule: Rule, conversion: Conversion) -> None:
    """Library systems write 0 where there is none."""
    for field, text, _ in texts_of(rule, conversion):
        if text.strip("0 ."):
            node = statement_node(conversion, text, rule.terms, rule.heading)
            conversion.add(conversion.target(rule, field), "referred_to_by", node)
