"""People and groups who made the thing."""

from functools import partial

from marc2la.map.conversion import Conversion
from marc2la.map.fields import Field
from marc2la.map.rules.headings import Heading
from marc2la.map.rules.roles import named_role, participation, roles_of
from marc2la.node import Node
from marc2la.profile import Rule
from marc2la.profile.vocabulary import Role


def agent(rule: Rule, conversion: Conversion) -> None:
    read = _of_a_set if conversion.content["type"] == "Set" else _participations
    for parts in conversion.each_field(rule, read):
        for part in parts:
            is_creation = part["type"] == "Creation"
            whole = (
                conversion.creation()
                if is_creation
                else conversion.every_carrier.setdefault("produced_by", {"type": "Production"})
            )
            conversion.add(whole, "part", part)


def _participations(
    rule: Rule, conversion: Conversion, field: Field, codes: str, has_carriers: bool = True
) -> list[Node]:
    """A printer or an engraver made the carrier. Everyone else had a part in the content."""
    heading = Heading(rule, conversion, field, codes)
    if not heading.name:
        return []
    who = heading.entity()
    by_class: dict[str, list[Role]] = {}
    for role in roles_of(heading) or [named_role(conversion, "creator" if field.tag[0] == "1" else "contributor")]:
        by_class.setdefault("Production" if role.makes == "carrier" and has_carriers else "Creation", []).append(role)
    return [participation(conversion, class_, who, roles) for class_, roles in by_class.items()]


_of_a_set = partial(_participations, has_carriers=False)
