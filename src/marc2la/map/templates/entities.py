"""`entity` in a template: a mention, made as the built-in rules make theirs, so that identity finds them to be one."""

from collections.abc import Sequence

from marc2la.basics.mention import Clues, Mentioned
from marc2la.basics.node import Node, merged
from marc2la.basics.profile import Rule
from marc2la.map.conversion import Conversion
from marc2la.map.mentions import Mentions
from marc2la.map.rules.headings import Heading
from marc2la.map.rules.subjects import entity_of
from marc2la.map.rules.works import work
from marc2la.map.templates.scope import Scope

_IN_AUTHORITY_FILES = ("Person", "Group", "Type", "Period", "Event")
_OBJECTS = ("HumanMadeObject", "DigitalObject")


def of_heading(rule: Rule, scope: Scope) -> Node | None:
    if scope.field is None:
        return None
    heading = Heading(rule, scope.conversion, scope.field, scope.codes + "01")
    return work(heading) if heading.kind_name == "title" else entity_of(heading, [])


def named(conversion: Conversion, class_: str, name: str, parallels: Sequence[str]) -> Node:
    mentions = conversion.mentions
    if class_ == "Place":
        return _place(mentions, name, parallels)
    if class_ == "LinguisticObject":
        clues = Clues(name=[name.removeprefix("The ")]) if conversion.profile.identity["works"] else None
        return mentions.add(class_, name, "work", parallels=parallels, clues=clues)
    if class_ == "Language" and (language := conversion.profile.vocabulary.languages.get(name.casefold())):
        return mentions.language(*language)
    # The shapes know by this type an object that is only named, and so need not carry anything.
    types = [conversion.terms["objects"]] if class_ in _OBJECTS else []
    clues = None if class_ in _IN_AUTHORITY_FILES else Clues(is_unmatched=True)
    return mentions.add(class_, name, parallels=parallels, clues=clues, classified_as=types)


def named_by_profile(conversion: Conversion, name: str) -> Node:
    """A Group that the profile names, rather than a record."""
    kind = "repository" if name == conversion.profile.institution else "organization"
    return conversion.mentions.recall(("group", name, kind), conversion.mentions.group, name, kind)


def _place(mentions: Mentions, name: str, parallels: Sequence[str]) -> Node:
    if mentions.gazetteer is None:
        return mentions.add("Place", name, parallels=parallels)
    place = mentions.gazetteer.of_heading([name], 1)
    is_as_an_authority_has_it = place.kind and ("(" in name or place.kind == "country")  # such as Great Britain
    return mentions.place(place, [name], parallels, Clues(heading=[name]) if is_as_an_authority_has_it else None)


def described(mentions: Mentions, reference: Node, description: Node) -> Node:
    """A further mention of the same thing, which says more of it."""
    json = next(json for json, (id_, _) in reversed(mentions.fragments.items()) if id_ == reference["id"])
    (class_, kind, parts), clues, fragment = Mentioned.from_json(json)
    more = {key: value for key, value in merged(fragment, description).items() if key not in ("type", "_label")}
    more["identified_by"] = more["identified_by"][1:]  # all but the primary name, which `add` makes again
    return mentions.add(class_, fragment["_label"], kind, *parts, clues=clues, **more)


def forget_since(mentions: Mentions, count: int) -> None:
    """What only a node that was left out has named must not get a document."""
    while len(mentions.fragments) > count:
        mentions.fragments.popitem()
