"""What holdings and items say of a carrier: numbers, call numbers, locations and extent."""

from marc2la.map.conversion import Conversion
from marc2la.map.rules.nodes import display_name, identifier_node, statement_node
from marc2la.map.rules.texts import texts_of
from marc2la.node import Node
from marc2la.profile import Rule
from marc2la.text import match_key, trim_separators

# A longer summary goes on the first item only, or the output would grow with the square of a serial's length.
_LONGEST_REPEATED_SUMMARY = 2000


def holdings_number(rule: Rule, conversion: Conversion) -> None:
    profile = conversion.profile
    for holding, copy in conversion.copies():
        for kind, number in (("holdings", holding.number), ("item", copy.item_number)):
            if number:
                node = identifier_node(conversion, profile.prefixes[kind] + number, rule.terms, profile.institution)
                conversion.add(copy.node, "identified_by", node)


def call_number(rule: Rule, conversion: Conversion) -> None:
    profile = conversion.profile
    trim = profile.trim if rule.trims else str
    for holding, copy in conversion.copies():
        for shelf in holding.shelves:
            if trim(shelf.call_number):
                conversion.add(
                    copy.node, "identified_by", identifier_node(conversion, shelf.shown(copy.volume, trim), rule.terms)
                )
    if profile.holdings["warnOfUnknownLocation"]:
        for code in (shelf.code for holding in conversion.holdings for shelf in holding.shelves):
            if code and code.casefold() not in profile.vocabulary.locations:
                conversion.warn("location", f"the location code '{code}' is not in the location table")


def collection(rule: Rule, conversion: Conversion) -> None:
    for holding in conversion.holdings:
        for name, division, _ in (shelf.location for shelf in holding.shelves if shelf.location.name):
            place = name, division or conversion.profile.institution
            conversion.add(
                holding.node,
                "member_of",
                conversion.entities.recall((rule, *place), _collection, conversion, *place)[0],
            )


def _collection(conversion: Conversion, name: str, division: str) -> tuple[Node, Node]:
    """A location's Set and the Group that curates it, each a member of its division's."""
    terms, entities = conversion.terms, conversion.entities
    above = _collection(conversion, division, division) if division and match_key(division) != match_key(name) else ()
    group = entities.group(name, "repository" if division and not above else "department", member_of=list(above[1:]))
    curation = {
        "type": "Activity",
        "_label": "Curation",
        "classified_as": [terms["curating"]],
        "carried_out_by": [group],
    }
    own = {"classified_as": [terms["collection"]], "used_for": [curation], "member_of": list(above[:1])}
    return entities.add("Set", name, f"collection\t{match_key(name)}", (), **own), group


def access_statement(rule: Rule, conversion: Conversion) -> None:
    for holding in conversion.holdings:
        text = rule.options.get("online" if holding.is_online else "onSite")
        if text:
            conversion.add(holding.node, "referred_to_by", statement_node(conversion, text, rule.terms, rule.heading))


def summary_holdings(rule: Rule, conversion: Conversion) -> None:
    """One statement for all of a holdings record's fields, or each on the carrier that it made."""
    by_carrier: dict[int, tuple[Node, list[str]]] = {}
    for field, text, _ in texts_of(rule, conversion):
        carrier = conversion.target(rule, field)
        by_carrier.setdefault(id(carrier), (carrier, []))[1].append(text)
    first_copies = {id(holding.node): holding.copies[0].node for holding in conversion.holdings}
    for key, (carrier, texts) in by_carrier.items():
        text = "; ".join(filter(None, map(trim_separators, dict.fromkeys(texts))))
        if len(text) > _LONGEST_REPEATED_SUMMARY:
            carrier = first_copies.get(key, carrier)
        if text:
            conversion.add(carrier, "referred_to_by", statement_node(conversion, text, rule.terms, rule.heading))


def number_of_parts(rule: Rule, conversion: Conversion) -> None:
    terms = conversion.terms
    for holding in conversion.holdings:
        if holding.item_count and conversion.profile.follows_specification:
            conversion.set(holding.node, "number_of_parts", holding.item_count)
        elif holding.item_count > 1:
            count: Node = {"type": "Dimension", "classified_as": [terms["count"]]}
            if rule.heading:
                count["identified_by"] = display_name(conversion, rule.heading)
            conversion.add(
                holding.node, "dimension", count | {"value": holding.item_count, "unit": terms["components"]}
            )
