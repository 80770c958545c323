"""Who keeps a copy, and who once had it."""

from collections.abc import Iterator

from marc2la.basics.profile import Rule
from marc2la.map.conversion import Conversion
from marc2la.map.fields import Field
from marc2la.map.rules.holdings import may_be_only_online
from marc2la.map.rules.parsers import parser
from marc2la.map.rules.registry import rule_function


@rule_function(always=True, target="carrier")
def custodian(rule: Rule, conversion: Conversion) -> None:
    """Of each physical copy that is not lost, on order or the like."""
    if not (name := conversion.profile.institution):
        return
    mentions = conversion.mentions
    for group, carrier in conversion.carriers():
        is_on_the_shelf = (group.status if carrier.status is None else carrier.status) is None
        if is_on_the_shelf and not (group.is_digital or group.is_online or may_be_only_online(conversion, group)):
            keeper = mentions.recall(("group", name, "repository"), mentions.group, name, "repository")
            conversion.add(carrier.node, "current_custodian", keeper)


@parser("owner")
def of_one_copy(conversion: Conversion, field: Field, _: str) -> Iterator[dict[str, str]]:
    """One run, unless the record's fields of this tag name several copies, by library ($5) or shelfmark ($s)."""
    fields = conversion.bib.by_tag.get(field.tag, ())
    if all(len({other.peek(code).rstrip(".") for other in fields} - {""}) < 2 for code in "5s"):
        yield {"owner": _owner(conversion, field)}


def _owner(conversion: Conversion, field: Field) -> str:
    """The name in $a, unless it is one word and a place: "Maggs, London" may be a dealer or a person."""
    name, gazetteer = conversion.profile.trim(field.peek("a")), conversion.mentions.gazetteer
    first, _, after = name.partition(", ")
    return "" if " " not in first and len(after) > 2 and gazetteer and gazetteer.lists(after) else name
