"""Terms from a list: the RDA types of 336 to 338, and index terms."""

from marc2la.basics.node import Node
from marc2la.basics.profile import Rule
from marc2la.map.conversion import Conversion
from marc2la.map.fields import Field
from marc2la.map.rules.registry import rule_function
from marc2la.map.rules.texts import texts_of

_VOCABULARY = "http://id.loc.gov/vocabulary/"
_LISTS = {"336": "contentTypes", "337": "mediaTypes", "338": "carriers"}
_ONLINE, _COMPUTER = "carriers/cr", "mediaTypes/c"
_NO_TYPE = ("other", "unspecified")


@rule_function("fields")
def rda_type(rule: Rule, conversion: Conversion) -> None:
    """A carrier gets only the types that can be its own: a record may describe both the print and the scan."""
    for field, codes in conversion.fields(rule):
        field.taken += codes
        is_of_a_part = field.peek("3") and rule.target == "carrier"
        token = field.tag, *field.subfields
        for code, concept in () if is_of_a_part else conversion.mentions.recall(token, _types, conversion, field):
            if rule.target == "content":
                conversion.add(conversion.content, "classified_as", concept)
            else:
                _classify_copies(conversion, code, concept)


@rule_function("fields", target="carrier", options={"words": dict})
def coded_carrier_type(rule: Rule, conversion: Conversion) -> None:
    """`words` has for each code of a control field the term that a 338 would have."""
    if rule.specs[0].tags == ("008",) and conversion.bib.collapsed_008():
        return
    for written in conversion.controls(rule):
        if term := rule.options.get("words", {}).get(written):
            for code, concept in _types(conversion, Field(("338", "  ", [("a", term)]), 0)):
                _classify_copies(conversion, code, concept)


def _classify_copies(conversion: Conversion, code: str, concept: Node) -> None:
    for copies in conversion.copy_kinds:
        if code in (_ONLINE, _COMPUTER) if copies.is_online else code != _ONLINE:
            copies.node.setdefault("classified_as", list(conversion.kind.formats))  # the supertype stays first
            conversion.add(copies.node, "classified_as", concept)


def _types(conversion: Conversion, field: Field) -> list[tuple[str, Node]]:
    """By its code, so that a term in any language is the same type."""
    table, source = conversion.profile.vocabulary.rda_types, _LISTS.get(field.tag, field.tag)
    by_term = {term: code for code, term in table.items() if code.startswith(source)}
    terms = [conversion.profile.trim(term) for term in field.values("a")]
    codes = [code for text in field.values("b") if (code := f"{source}/{text.strip(' .').lower()}") in table]
    named = {code: table[code] for code in codes}
    for term in terms if len(terms) > len(codes) else ():
        if term and term.casefold() not in _NO_TYPE:
            code = by_term.get(term.casefold(), "")
            named[code or term] = table.get(code, term)
    found = []
    for code, label in named.items():
        links = [{"id": _VOCABULARY + code, "type": "Type"}] if code in table else []
        found.append((code, conversion.mentions.add("Type", label, "term", source, label, equivalent=links)))
    return found


@rule_function("fields", target="content", options={"property": str})
def index_term(rule: Rule, conversion: Conversion) -> None:
    """A concept that is the same only as those of its own source, which is $2 or else the tag."""
    for field, text, _ in texts_of(rule, conversion):
        if field:
            concept = conversion.mentions.add("Type", text, "term", field.peek("2") or field.tag, text)
            key = "classified_as" if rule.options.get("property") == "classified_as" else "about"
            conversion.add(conversion.content, key, concept)
