"""Classification numbers."""

import re
from urllib.parse import quote

from marc2la.basics.node import Node
from marc2la.basics.profile import Rule
from marc2la.map.conversion import Conversion
from marc2la.map.rules.nodes import identifier_node
from marc2la.map.rules.registry import rule_function

_CALL_NUMBER = re.compile(r"[A-Z]{1,3} ?[1-9]\d{0,3}(?!\d)")
_CLASS_PUNCTUATION = re.compile(r"[^\w.]+")
# Words after the number, as in QA76 ebook
_SHELVING_WORDS = re.compile(r"(?<=[\d)])(?:[ ,(\[]+(?:[^\W\d]{3,}|[a-z]{2}|e-\w+)|eb(?:ook)?\b)(?:\W+[^\W\d]+)*\W*$")


@rule_function("fields", "term", target="content", options={"pattern": str, "asWritten": bool})
def classification(rule: Rule, conversion: Conversion) -> None:
    """With asWritten, the pattern is tried before punctuation is taken out, so that S-144 is not the class S144."""
    numbers = set()
    for field, codes in conversion.fields(rule):
        for code, value in field.subfields:
            if code in codes:
                if conversion.patterns["headingsAsMeant"]:
                    value = _SHELVING_WORDS.sub("", value)
                # A slash or a prime marks where a Dewey number may be cut short.
                number = _CLASS_PUNCTUATION.sub(" ", re.sub(r"(?<=[\d.])[/'](?=[\d.])", "", value)).strip(" .")
                tried = value.lstrip("[( ") if rule.options.get("asWritten") else number
                if number and re.match(rule.options.get("pattern", ""), tried, re.IGNORECASE):
                    numbers.add(number)
                    field.taken += code
    for _, number in sorted({number.upper().replace(" ", ""): number for number in sorted(numbers)}.items()):
        _classify(conversion, rule.terms[0], number, number)


@rule_function("fields", "term", target="content")
def class_and_item(rule: Rule, conversion: Conversion) -> None:
    """A whole call number. Any further $a is an alternative class."""
    for field, _ in conversion.fields(rule):
        if _CALL_NUMBER.match(field.peek("a")):
            node = identifier_node(conversion, f"{field.first('a')} {field.first('b')}", rule.terms)
            conversion.add(conversion.content, "identified_by", node)


@rule_function("fields", "term", target="content")
def notation(rule: Rule, conversion: Conversion) -> None:
    """A class in which every sign counts, of the scheme that the term and, for 084 and its like, $2 name."""
    for field, codes in conversion.fields(rule):
        source = "" if field.tag == "080" else field.peek("2")  # there it is only the edition
        for number in filter(None, map(conversion.profile.trim, field.values(codes))):
            label = f"{number} ({source})" if source else number
            _classify(conversion, rule.terms[0], number, f"{source} {quote(number).replace('-', '%2D')}", label)


def _classify(conversion: Conversion, scheme: Node, number: str, key: str, label: str = "") -> None:
    identifier = [{"type": "Identifier", "content": number}]
    concept = conversion.mentions.add(
        "Type", label or number, "class", scheme["id"], key, classified_as=[scheme], identified_by=identifier
    )
    conversion.add(conversion.content, "classified_as", concept | {"classified_as": [scheme]})
