"""Links to the catalogue and to online copies."""

import re
from urllib.parse import quote

from marc2la.basics.iri import web_address
from marc2la.basics.node import Node
from marc2la.basics.profile import Rule
from marc2la.map.conversion import Conversion
from marc2la.map.fields import Field
from marc2la.map.rules.nodes import display_name, statement_node
from marc2la.map.rules.registry import rule_function

_MEDIA_TYPE = re.compile(r"(?:application|audio|font|image|model|multipart|text|video)/[\w.+-]+", re.IGNORECASE)
_VERSION, _RELATED, _UNSAID = "Online Version", "Related Resource", "Digital Asset Page"
_OPENNESS = {"0": "Open access", "1": "Restricted access"}
# Before 2022 these subfields held a logon, a host's location and terminal settings, for the methods 0 to 3.
_TERMS = {"l": "access_statement", "n": "access_statement", "r": "rights_statement", "t": "rights_statement"}
_OLD_METHODS = "0123"


@rule_function("fields", options={"pattern": str})
def asset_link(rule: Rule, conversion: Conversion) -> None:
    note = [conversion.terms["note"]]
    for field, codes in conversion.fields(rule):
        carrier = conversion.target(rule, field)
        relation = _relation(field, rule.options.get("pattern", ""))
        placed = _manifests(carrier) if "u" in field.taken else []
        if "u" in field.taken and relation == _RELATED:
            placed += _thumbnails(conversion.content) + _thumbnails(carrier)
        written = field.values("u") + [text for text in field.values("g" if "g" in codes else "") if web_address(text)]
        if not written:
            continue
        points = []
        for text in dict.fromkeys(written):
            address = web_address(text)
            if address in placed:
                continue
            if address and not address.startswith(conversion.profile.base):
                points.append({"id": address, "type": "DigitalObject"})
            else:
                conversion.warn("link", "856 $u is not an outside http, https or ftp address, and was kept as a note")
                conversion.add(carrier, "referred_to_by", statement_node(conversion, text, note, "Electronic Location"))
        label = conversion.profile.trim(field.text("".join(code for code in "3y" if code in codes)))
        notes = [statement_node(conversion, text, note, "Note") for text in field.values("z" if "z" in codes else "")]
        if not points:
            if placed:  # which has the label
                notes += _conditions(conversion, field, codes)
            elif label:
                notes.append(statement_node(conversion, label, note, "Note"))
            for node in notes:
                conversion.add(carrier, "referred_to_by", node)
            continue
        page = {
            "identified_by": label and display_name(conversion, label),
            "referred_to_by": notes + _conditions(conversion, field, codes),
            "access_point": points,
            "format": "q" in codes and _MEDIA_TYPE.fullmatch(field.peek("q")) and field.first("q").lower(),
        }
        conversion.add(carrier, "subject_of", _text_of(relation, page))
        if field.indicators[1] == "0" and relation != _RELATED:  # the resource itself; only a DigitalObject keeps this
            for point in points:
                conversion.add(carrier, "access_point", point)


def _manifests(carrier: Node) -> list[str]:
    """The addresses that an earlier rule has said to follow a standard, and which are therefore no web pages."""
    files = (file for text in carrier.get("subject_of", ()) for file in text.get("digitally_carried_by", ()))
    return [point["id"] for file in files if "conforms_to" in file for point in file.get("access_point", ())]


def _thumbnails(node: Node) -> list[str]:
    files = (file for image in node.get("representation", ()) for file in image.get("digitally_shown_by", ()))
    return [point["id"] for file in files for point in file.get("access_point", ())]


def _relation(field: Field, part_pattern: str) -> str:
    """What the link leads to. With no pattern for the words that name a mere part, nothing is claimed."""
    if not part_pattern:
        return _UNSAID
    words = " ".join(value for code, value in field.subfields if code in "3yz")
    if field.indicators[1] in "234" or re.search(part_pattern, words, re.IGNORECASE):
        return _RELATED
    return _VERSION if field.indicators[1] in "01" else _UNSAID


def _conditions(conversion: Conversion, field: Field, codes: str) -> list[Node]:
    """Of access and use."""
    statements = []
    for code, value in field.subfields:
        if code == "7" and code in codes and value in _OPENNESS:
            text, term = _OPENNESS[value], "access_statement"
        elif code in _TERMS and code in codes and field.indicators[0] not in _OLD_METHODS and re.search("[ /]", value):
            text, term = value, _TERMS[code]
        else:
            continue
        field.taken += code
        statements.append(statement_node(conversion, text, [conversion.terms[term]]))
    return statements


@rule_function("fields", options={"address": str})
def copy_link(rule: Rule, conversion: Conversion) -> None:
    """The address of one copy. `address` makes it from a number, in place of {id}."""
    for field, codes in conversion.fields(rule):
        carrier = conversion.target(rule, field)
        for text in field.values(codes):
            template = rule.options.get("address")
            address = web_address(template.replace("{id}", quote(text, "/:$")) if template else text)
            if address and not address.startswith(conversion.profile.base):
                point = {"id": address, "type": "DigitalObject"}
                conversion.add(carrier, "subject_of", _text_of(_VERSION, {"access_point": [point]}))
                conversion.add(carrier, "access_point", point)
            else:
                conversion.warn("link", f"{field.tag} has a link that is not an outside http, https or ftp address")


def _text_of(label: str, page: Node) -> Node:
    digital = {"type": "DigitalObject", "_label": label} | {key: value for key, value in page.items() if value}
    return {"type": "LinguisticObject", "_label": f"Text of {label}", "digitally_carried_by": [digital]}
