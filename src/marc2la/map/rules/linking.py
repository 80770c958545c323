"""Linking entries. What one becomes depends on the rest of the catalogue, so it waits in the content's draft."""

import re

from marc2la.basics.mention import LINKS, NUMBERS
from marc2la.basics.node import Node
from marc2la.basics.profile import Rule
from marc2la.basics.text import trim_separators
from marc2la.map.conversion import Conversion, scripts
from marc2la.map.fields import Field
from marc2la.map.record_numbers import in_source, numbers_in, own_numbers
from marc2la.map.rules.nodes import statement_node
from marc2la.map.rules.registry import rule_function

_ONLY_NUMBERS = re.compile(r"\d")
_STANDARDS = {"x": "ISSN ", "z": "ISBN "}


@rule_function(target="content", always=True)
def record_numbers(_: Rule, conversion: Conversion) -> None:
    """What other records may find this one by."""
    conversion.content[NUMBERS] = in_source(own_numbers(conversion.bib), conversion.profile.source)


@rule_function("fields", "term", target="content", options={"labels": dict, "is": str})
def linking_entry(rule: Rule, conversion: Conversion) -> None:
    """`is` says what the other record is to this one: its `whole`, a `part`, or the `same work`."""
    for field, codes in conversion.fields(rule):
        label, words = _label(rule, field, codes)
        statements = [
            statement_node(conversion, text, rule.terms, label, version.is_880)
            for version in scripts(rule, field)
            if (text := _citation(version, codes, words))
        ]
        if statements:
            keeps_statement = bool(words) or ("g" in codes and bool(field.peek("g")))
            _wait(conversion, field, codes, rule.options.get("is", ""), label, statements, keeps_statement)
        for statement in statements if conversion.trace else ():
            conversion.trace.gave(conversion.content, "referred_to_by (or a link)", statement)  # type: ignore[union-attr]


@rule_function("fields", target="content")
def series_record(rule: Rule, conversion: Conversion) -> None:
    for field, codes in conversion.fields(rule):
        _wait(conversion, field, codes, "whole", "In series", [], keeps_statement=False)


def _wait(
    conversion: Conversion,
    field: Field,
    codes: str,
    is_: str,
    label: str,
    statements: list[Node],
    keeps_statement: bool,
) -> None:
    numbers = in_source(numbers_in(field, codes), conversion.profile.source)
    link = {"numbers": numbers, "is": is_, "label": label, "statements": statements}
    conversion.content.setdefault(LINKS, []).append(link | {"tag": field.tag, "keeps_statement": keeps_statement})


def _label(rule: Rule, field: Field, codes: str) -> tuple[str, str]:
    """The name of the relationship, and any words of $i that are no name: some libraries put numbering there."""
    labels = rule.options.get("labels", {})
    usual = labels.get(field.tag + field.indicators[1]) or labels.get(field.tag) or "Related to"
    words = trim_separators(field.text("i")) if "i" in codes else ""
    return (usual, words) if not words or _ONLY_NUMBERS.match(words) else (words, "")


def _citation(field: Field, codes: str, words: str) -> str:
    text = words
    for code, value in field.pairs("".join(code for code in codes if code not in "iw4")):
        joint = "" if not text else " " if text[-1] in ".,;:-" or value[0] == "(" else ", "
        text += joint + _STANDARDS.get(code, "") + value
    return trim_separators(text) or ", ".join(f"Record {number}" for number in field.values("w"))
