"""The templates that `statement`, `identifier` and `title` stand for, and those that go by the name of a function."""

from collections.abc import Callable

from marc2la.basics.node import Node, as_list
from marc2la.basics.profile import Profile, Rule
from marc2la.map.rules.registry import Declared
from marc2la.map.templates.scope import escaped


def _text(class_: str, rule: Rule) -> Node:
    written = rule.entry.values
    names = as_list(written.get("term" if "function" in written else rule.function))
    return {"type": class_, "content": "$(text)", "classified_as": [{"term": escaped(name)} for name in names]}


def _statement(rule: Rule, _: Profile) -> Node:
    heading = {"type": "Name", "content": escaped(rule.heading or ""), "classified_as": {"term": "display_title"}}
    return {"referred_to_by": _text("LinguisticObject", rule) | ({"identified_by": heading} if rule.heading else {})}


def _identifier(rule: Rule, profile: Profile) -> Node:
    assigner = {"entity": {"type": "Group", "name": escaped(rule.assigned_by or "")}}
    assignment = {profile.patterns["assignerProperty"]: {"type": "AttributeAssignment", "carried_out_by": assigner}}
    return {"identified_by": _text("Identifier", rule) | (assignment if rule.assigned_by else {})}


def _title(rule: Rule, _: Profile) -> Node:
    return {"identified_by": _text("Name", rule)}


def _associated_place(_: Rule, __: Profile) -> Node:
    link = {"type": "AttributeAssignment", "_label": "associated place", "assigned": {"entity": "heading"}}
    return {"attributed_by": link}


def _catalogue_link(_: Rule, profile: Profile) -> Node:
    if not profile.catalogue_link:
        return {}
    page = {
        "type": "DigitalObject",
        "_label": "Repository Page",
        "classified_as": {"term": "web_page"},
        "access_point": {"id": escaped(profile.catalogue_link).replace("{id}", "$(001)"), "type": "DigitalObject"},
    }
    text = {"type": "LinguisticObject", "_label": "Text of Repository Page", "digitally_carried_by": page}
    return {"subject_of": text}


SHORTHANDS: dict[str, tuple[Callable[[Rule, Profile], Node], Declared]] = {
    "statement": (_statement, Declared(("fields", "term"), options={"joinWith": str})),
    "identifier": (_identifier, Declared()),
    "title": (_title, Declared()),
    "associated_place": (_associated_place, Declared(("headings",), target="content")),
    "catalogue_link": (_catalogue_link, Declared(target="carrier", reads="001")),
}
