"""The university that a thesis was written for."""

from marc2la.basics.profile import Rule
from marc2la.map.conversion import Conversion
from marc2la.map.rules.registry import rule_function
from marc2la.map.rules.roles import named_role, role_concept


@rule_function("fields", target="content")
def degree_grantor(rule: Rule, conversion: Conversion) -> None:
    """Just as a 710 with that role gives it. Where there is one, it has the better form of the name."""
    role = named_role(conversion, "degree granting institution")
    if any(link.get("_label") == role.term for link in conversion.content.get("attributed_by", ())):
        return
    kind = [conversion.terms["organization"]]
    for field, codes in conversion.fields(rule):
        for name in filter(None, map(conversion.profile.trim, field.values(codes))):
            link = {
                "type": "AttributeAssignment",
                "_label": role.term,
                "classified_as": [role_concept(conversion, role)],
                "assigned": [conversion.mentions.add("Group", name, classified_as=kind)],
            }
            conversion.add(conversion.content, "attributed_by", link)
