"""The people and groups in 1XX and 7XX, each put where its role says."""

import re

from marc2la.basics.node import Node
from marc2la.basics.profile import Rule
from marc2la.basics.profile.vocabulary import Role
from marc2la.basics.text import match_key, trim_separators
from marc2la.map.conversion import Conversion
from marc2la.map.cues import Cue
from marc2la.map.fields import Field
from marc2la.map.rules.activities import FUNCTIONS, activity_for
from marc2la.map.rules.headings import Heading
from marc2la.map.rules.nodes import statement_node
from marc2la.map.rules.registry import rule_function
from marc2la.map.rules.roles import named_role, participation, role_concept, roles_of

_PHYSICAL = ("carrier", "manufacture", "binding")
_MOST_COMPARED = 20  # makers, so that a huge record takes no longer for each name
_INVERTED = re.compile(r"[\w'’-]+, [\w-]+\.?(?: ?\w\.| \w+){0,2}")
_CREDITS = (("245", "c"), ("260", "b"), ("264", "b"))
_CREDITS_OF_PEOPLE = (("100", "a"), ("245", "c"), ("508", "a"), ("511", "a"))


@rule_function("headings", target="content")
def agent(rule: Rule, conversion: Conversion) -> None:
    place = _place_by_role if conversion.patterns["rolesApart"] else _place_as_maker
    main: set[int] = set()
    for field, codes in conversion.fields(rule):
        if field.tag == "710" and field.peek("k") and conversion.patterns["rolesApart"]:
            continue  # it names a manuscript or a form of work, not its holder
        heading = Heading(rule, conversion, field, codes)
        if not heading.name:
            continue
        count = len(_parts(conversion))
        place(heading, heading.entity(), roles_of(heading))
        if field.tag[0] == "1":
            main.update(map(id, _parts(conversion)[count:]))
    if main:  # the main entry comes first, whichever rule takes it
        _parts(conversion).sort(key=lambda part: id(part) not in main)


@rule_function("headings", "term", target="content")
def uncontrolled_name(rule: Rule, conversion: Conversion) -> None:
    """A 720 of no stated kind is a person if it has a role and the form "Marsh, Ada". Any other is a note."""
    for field, codes in conversion.fields(rule):
        heading = Heading(rule, conversion, field, codes)
        roles = roles_of(heading)
        if roles and field.indicators[0] == " " and _is_inverted(conversion, heading.name):
            _place_by_role(heading, heading.entity(), roles)
            continue
        for version in heading.versions:
            text = version.text("ae")
            if text and roles and not version.peek("e"):
                text = ", ".join([conversion.profile.trim(text), *(role.term for role in roles)])
            if text:
                note = statement_node(conversion, text, rule.terms, rule.heading, version.is_880)
                conversion.add(conversion.content, "referred_to_by", note)


def _is_inverted(conversion: Conversion, name: str) -> bool:
    return bool(_INVERTED.fullmatch(name)) and not conversion.mentions.cues.is_in(Cue.KIND_OF_BODY, name)


def _parts(conversion: Conversion) -> list[Node]:
    parts: list[Node] = conversion.content.get("created_by", {}).get("part", [])
    return parts


def _usual_role(heading: Heading) -> list[Role]:
    return [named_role(heading.conversion, "creator" if heading.field.tag[0] == "1" else "contributor")]


def _place_as_maker(heading: Heading, who: Node, roles: list[Role]) -> None:
    """The crosswalk's way: a printer or an engraver made the carrier, and everyone else the content."""
    conversion = heading.conversion
    roles = roles or _usual_role(heading)
    physical = [role for role in roles if role.makes in _PHYSICAL and conversion.content["type"] != "Set"]
    _create(conversion, who, [role for role in roles if role not in physical])
    _produce(conversion, [conversion.every_carrier], who, physical)


def _place_by_role(heading: Heading, who: Node, roles: list[Role]) -> None:
    conversion, field = heading.conversion, heading.field
    is_of_a_copy = bool(field.first("5"))
    if not roles:
        words = trim_separators(field.text("i")) if field.tag[0] == "7" else ""
        roles = [Role(words)] if words else []
        made_nothing = is_of_a_copy or (field.tag[1:] == "10" and _only_holds_or_reproduced_it(heading))
        made_nothing = made_nothing or (field.tag == "700" and _is_only_its_subject(heading))
        if not roles and not made_nothing and field.tag[0] == "7":
            if _is_in_the_creation(conversion, who) or _has_a_role_elsewhere(heading):
                return
            if activity := _trade_activity(heading):
                conversion.add(activity, "carried_out_by", who)
                return
        roles = roles or ([named_role(conversion, "associated name")] if made_nothing else _usual_role(heading))
    made: list[Role] = []
    produced: list[Role] = []
    for role in roles:
        makes = role.makes or ("content" if field.tag[0] == "1" else "nothing")
        if is_of_a_copy or makes in ("copy", "binding"):
            copy = only_copy(conversion)
            if makes == "binding" and copy is not None and _physical_copies(conversion):
                produced.append(role)
            else:
                _relate(conversion, conversion.content if copy is None else copy, who, role)
        elif makes == "nothing":
            _relate(conversion, conversion.content, who, role)
        elif makes in FUNCTIONS:
            conversion.add(activity_for(conversion, makes, who), "carried_out_by", who)
            produced += [role] * (makes == "manufacture")
        else:  # an engraver did not make a scan, but had a part in what it shows
            (produced if makes == "carrier" and _physical_copies(conversion) else made).append(role)
    _create(conversion, who, made)
    if produced:
        _produce(conversion, _physical_copies(conversion), who, produced)


def _is_in_the_creation(conversion: Conversion, who: Node) -> bool:
    makers = (maker for part in _parts(conversion)[:_MOST_COMPARED] for maker in part.get("carried_out_by", ()))
    return any(match_key(maker["_label"]) == match_key(who["_label"]) for maker in makers)


def _has_a_role_elsewhere(heading: Heading) -> bool:
    field = heading.field
    others = heading.conversion.bib.by_tag[field.tag][:_MOST_COMPARED]
    with_roles = (other for other in others if (other.peek("e") or other.peek("4")) and not other.peek("t"))
    return any(_name_key(other, heading) == _name_key(field, heading) for other in with_roles if other is not field)


def _is_only_its_subject(heading: Heading) -> bool:
    """A person who is traced as a subject too, and whom nothing credits, may be an honoree or a defendant."""
    by_tag, name = heading.conversion.bib.by_tag, heading.field.peek("a").rstrip(" ,.")
    if "600" not in by_tag or all(field.peek("a").rstrip(" ,.") != name for field in by_tag["600"][:_MOST_COMPARED]):
        return False
    credits = [field.peek(code) for tag, code in _CREDITS_OF_PEOPLE for field in by_tag.get(tag, [])[:_MOST_COMPARED]]
    return not _has_words(" ".join(credits), match_key(name.partition(",")[0])) and not _has_a_role_elsewhere(heading)


def _name_key(field: Field, heading: Heading) -> str:
    return match_key(" ".join([text for code, text in field.subfields if code in heading.kind.codes]))


def _trade_activity(heading: Heading) -> Node | None:
    """That of the imprint, for a firm which is traced because the imprint names it, and which 245 does not credit."""
    conversion = heading.conversion
    if heading.field.tag != "710" or not conversion.mentions.cues.is_in(Cue.FIRM, heading.name):
        return None
    name = match_key(heading.name.partition(" (")[0])
    if any(_has_words(field.peek("c"), name) for field in conversion.bib.by_tag.get("245", [])[:1]):
        return None
    activities: list[Node] = conversion.content.get("used_for", [])[:_MOST_COMPARED]
    for activity in activities:
        if any(match_key(one.get("_label", "")) == name for one in activity.get("carried_out_by", [])[:_MOST_COMPARED]):
            return activity
    return None


def _only_holds_or_reproduced_it(heading: Heading) -> bool:
    """Of an online platform, of a collection, or of a body that 533 names and that the title and imprint do not."""
    conversion, by_tag = heading.conversion, heading.conversion.bib.by_tag
    cues = conversion.mentions.cues
    if heading.field.tag != "710":
        return "(" in heading.name and cues.is_in(Cue.PLATFORM, heading.name.partition("(")[2])
    if cues.is_in(Cue.PLATFORM, heading.name) or cues.is_in(Cue.COLLECTION, heading.name):
        return True
    if "533" not in by_tag:
        return False
    name, note = match_key(heading.name), by_tag["533"][0]
    start, _, last = name.rpartition(" ")
    name = start if start and last in cues.keys[Cue.KIND_OF_BODY] else name  # which a note leaves off
    credits = (field.peek(code) for tag, code in _CREDITS for field in by_tag.get(tag, [])[:1])
    return _has_words(note.peek("c") or note.peek("a"), name) and not any(_has_words(text, name) for text in credits)


def _has_words(text: str, key: str) -> bool:
    return f" {key} " in f" {match_key(text)} "


def only_copy(conversion: Conversion) -> Node | None:
    carriers = (carrier.node for _, carrier in conversion.carriers())
    first, second = next(carriers, None), next(carriers, None)
    return first if second is None and conversion.content["type"] != "Set" else None


def _physical_copies(conversion: Conversion) -> list[Node]:
    if conversion.content["type"] == "Set":
        return []
    return [kind.node for kind in conversion.copy_kinds if not kind.is_digital]


def _relate(conversion: Conversion, subject: Node, who: Node, role: Role) -> None:
    link: Node = {"type": "AttributeAssignment", "_label": role.term}
    link |= {"classified_as": [role_concept(conversion, role)], "assigned": [who]}
    conversion.add(subject, "attributed_by", link)


def _create(conversion: Conversion, who: Node, roles: list[Role]) -> None:
    if roles:
        conversion.add(conversion.creation(), "part", participation(conversion, "Creation", who, roles))


def _produce(conversion: Conversion, carriers: list[Node], who: Node, roles: list[Role]) -> None:
    for carrier in carriers if roles else ():
        production = carrier.setdefault("produced_by", {"type": "Production"})
        conversion.add(production, "part", participation(conversion, "Production", who, roles))
