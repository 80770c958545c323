"""Titles and identifiers."""

from marc2la.map.conversion import UNTITLED, Conversion
from marc2la.map.copies import Copy, Holding
from marc2la.map.fields import Field
from marc2la.map.rules.nodes import identifier_node, name_node
from marc2la.map.rules.texts import texts_of
from marc2la.profile import Rule
from marc2la.text import drop_non_sort, drop_nonfiling, has_non_sort

BOUND_WITH = "[multiple objects bound in a single volume]"


def primary_name(rule: Rule, conversion: Conversion) -> None:
    titles = list(texts_of(rule, conversion))
    if not titles:
        conversion.warn("no-title", f"the record has no title, and was converted as {UNTITLED}")
        titles = [(None, UNTITLED, False)]
    main = min(titles, key=lambda title: title[2])[0]  # an 880 that pairs with nothing is the last resort
    names = [(text, is_parallel) for field, text, is_parallel in titles if field is main]
    content, primary = conversion.content, [conversion.terms["primary_name"]]
    content["_label"] = names[:2][-1][0]
    for text, is_parallel in names:
        conversion.add(content, "identified_by", name_node(conversion, text, primary, is_parallel))
    conversion.other_titles = [(text, is_parallel) for field, text, is_parallel in titles if field is not main]
    for holding, copy in conversion.copies():
        own = [(_bound_with_name(conversion, holding, copy), False)] if holding.is_bound_with else []
        own = own or [(f"{text} [{copy.volume}]" if copy.volume else text, parallel) for text, parallel in names]
        copy.node["_label"] = own[:2][-1][0]
        if content["type"] != "Set":
            copy.node["identified_by"] = [name_node(conversion, text, primary, parallel) for text, parallel in own]


def _bound_with_name(conversion: Conversion, holding: Holding, copy: Copy) -> str:
    shelf = holding.shelves[0]
    return f"{shelf.shown(copy.volume, conversion.profile.trim)} {BOUND_WITH}".lstrip()


def sorting_name(rule: Rule, conversion: Conversion) -> None:
    candidates = sorted(conversion.fields(rule), key=lambda match: match[0].is_880)
    titles = (_without_article(conversion, field, codes) for field, codes in candidates)
    text = next(filter(None, titles), conversion.content["_label"])
    name = name_node(conversion, text, [conversion.terms["sorting_name"]])
    conversion.add(conversion.content, "identified_by", name)
    for holding, copy in conversion.copies():
        if holding.is_digital and not holding.is_bound_with:
            conversion.add(copy.node, "identified_by", name)


def _without_article(conversion: Conversion, field: Field, codes: str) -> str:
    trim = conversion.profile.trim
    title = trim(field.text(codes))
    marked = " ".join([value for code, value in field.source[2] if code in codes])
    if has_non_sort(marked):
        return trim(drop_non_sort(marked)) or title
    count = field.indicators[1]
    return drop_nonfiling(title, int(count)) if count in "123456789" else title


def title(rule: Rule, conversion: Conversion) -> None:
    for field, text, is_parallel in texts_of(rule, conversion):
        conversion.add(
            conversion.target(rule, field), "identified_by", name_node(conversion, text, rule.terms, is_parallel)
        )


def further_titles(rule: Rule, conversion: Conversion) -> None:
    """A second 245, or an 880 for 245 that pairs with nothing."""
    for text, is_parallel in conversion.other_titles:
        conversion.add(conversion.content, "identified_by", name_node(conversion, text, rule.terms, is_parallel))


def identifier(rule: Rule, conversion: Conversion) -> None:
    for field, text, _ in texts_of(rule, conversion):
        node = identifier_node(conversion, text, rule.terms, rule.assigned_by)
        conversion.add(conversion.target(rule, field), "identified_by", node)


def system_number(rule: Rule, conversion: Conversion) -> None:
    conversion.bib.controls_taken.update(("001", "003", "005"))
    profile, bib = conversion.profile, conversion.unit.bib
    if bib.is_numbered:
        node = identifier_node(conversion, profile.prefixes["bib"] + bib.number, rule.terms, profile.institution)
        conversion.add(conversion.content, "identified_by", node)
