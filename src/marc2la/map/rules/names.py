"""Titles and identifiers."""

from marc2la.basics.node import ordered
from marc2la.basics.profile import Rule
from marc2la.basics.text import drop_non_sort, has_non_sort, trim_separators
from marc2la.map.conversion import UNTITLED, Conversion, scripts
from marc2la.map.fields import Field
from marc2la.map.isbd import punctuated
from marc2la.map.rules.carrier_names import name_carriers, sort_carriers_by
from marc2la.map.rules.nodes import display_name, identifier_node, name_node
from marc2la.map.rules.registry import rule_function
from marc2la.map.rules.texts import texts_of


@rule_function("fields", always=True, target="content")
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
    name_carriers(conversion, names)


@rule_function("fields", always=True, target="content")
def sorting_name(rule: Rule, conversion: Conversion) -> None:
    candidates = sorted(conversion.fields(rule), key=lambda match: match[0].is_880)
    titles = (_without_article(conversion, field, codes) for field, codes in candidates)
    text = next(filter(None, titles), conversion.content["_label"])
    name = name_node(conversion, text, rule.terms or [conversion.terms["sorting_name"]])
    conversion.add(conversion.content, "identified_by", name)
    sort_carriers_by(conversion, name)


def _without_article(conversion: Conversion, field: Field, codes: str) -> str:
    trim = conversion.profile.trim
    title = trim(field.text(codes))
    marked = " ".join([value for code, value in field.source[2] if code in codes])
    if has_non_sort(marked):
        if conversion.lacks_punctuation:
            marks = conversion.profile.vocabulary.punctuation.get(field.tag, {})
            marked = " ".join([value for code, value in punctuated(field.source[2], marks) if code in codes])
        return trim(drop_non_sort(marked)) or title
    count = field.indicators[1]
    return conversion.without_nonfiling(title, int(count)) if count in "123456789" else title


@rule_function("fields", "term")
def variant_title(rule: Rule, conversion: Conversion) -> None:
    """The caption in $i is the title's display name."""
    trim = conversion.profile.trim if rule.trims else str
    for field, codes in conversion.fields(rule):
        seen = {""}
        for version in scripts(rule, field):
            if (text := trim(version.text(codes.replace("i", "")))) not in seen:
                seen.add(text)
                node = name_node(conversion, text, rule.terms, version.is_880)
                if "i" in codes and (caption := trim_separators(version.text("i"))):
                    node["identified_by"] = display_name(conversion, caption)
                conversion.add(conversion.target(rule, field), "identified_by", ordered(node))


@rule_function("term", target="content")
def further_titles(rule: Rule, conversion: Conversion) -> None:
    """A second 245, or an 880 for 245 that pairs with nothing."""
    for text, is_parallel in conversion.other_titles:
        conversion.add(conversion.content, "identified_by", name_node(conversion, text, rule.terms, is_parallel))


@rule_function("fields", target="content", reads="001")
def system_number(rule: Rule, conversion: Conversion) -> None:
    conversion.bib.controls_taken.update(("001", "003", "005"))
    profile, bib = conversion.profile, conversion.unit.bib
    if bib.is_numbered:
        node = identifier_node(conversion, profile.prefixes["bib"] + bib.number, rule.terms, profile.institution)
        conversion.add(conversion.content, "identified_by", node)
