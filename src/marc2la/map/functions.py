"""Finding what runs a rule: a template, a built-in function or a plugin's. Its mistakes are said before any record."""

from functools import partial

from marc2la.basics.errors import nearest
from marc2la.basics.profile import Profile, Rule
from marc2la.basics.profile.fieldspec import parse_spec
from marc2la.map import plugins
from marc2la.map.rules.registry import FUNCTIONS, Declared, Function
from marc2la.map.rules.texts import TEXTS
from marc2la.map.templates import SHORTHANDS, make_rule, returned_nodes_rule, shorthand_rule


def _built_in() -> dict[str, Declared]:
    return {name: declared for name, (_, declared) in (*FUNCTIONS.items(), *SHORTHANDS.items())}


def declared_for(rule: Rule) -> Declared:
    _, declared = SHORTHANDS.get(rule.function) or FUNCTIONS.get(rule.function) or (None, Declared())
    return declared


def function_of(rule: Rule, profile: Profile) -> Function:
    if rule.text and rule.text not in TEXTS:
        raise rule.entry.error("text", f"no text function '{rule.text}'{nearest(rule.text, TEXTS)}")
    if "make" in rule.entry.values:
        return make_rule(rule, profile)
    if rule.function not in (known := [*SHORTHANDS, *FUNCTIONS, *plugins.REGISTERED]):
        raise rule.entry.error("function", f"no function '{rule.function}'{nearest(rule.function, known)}")
    _check_needs(rule, profile)
    _check_options(rule)
    if rule.function in SHORTHANDS:
        return shorthand_rule(rule, profile)
    if rule.function not in FUNCTIONS:
        if rule.reads_controls:
            raise rule.entry.error("fieldSpec", f"the function {rule.function} needs data fields")
        return returned_nodes_rule(partial(plugins.nodes, rule.function), profile)
    if rule.target not in ("content", "carrier"):
        raise rule.entry.error("target", f"the function {rule.function} has no target {rule.target}")
    return FUNCTIONS[rule.function][0]


def _check_needs(rule: Rule, profile: Profile) -> None:
    needs = declared_for(rule).needs
    if "term" in needs and not rule.terms:
        raise rule.entry.error("function", f"the function {rule.function} needs a 'term'")
    if "headings" in needs and (unknown := sorted(rule.bib_specs.keys() - profile.heading_kinds.keys())):
        raise rule.entry.error("fieldSpec", f"say under 'headings' what kind of heading {unknown[0]} holds")
    if "headings" in needs and (rule.reads_controls or rule.holdings_specs):
        raise rule.entry.error("fieldSpec", f"the function {rule.function} needs data fields of the bib")
    if not rule.specs and {"fields", "headings"}.intersection(needs):
        raise rule.entry.error("name", f"the function {rule.function} needs a fieldSpec")


def _check_options(rule: Rule) -> None:
    """Another function's option is let pass, since a rule may inherit it from one that it changes."""
    known = {name: type_ for one in _built_in().values() for name, type_ in one.options.items()} if rule.options else {}
    for name, value in rule.options.items():
        if name not in known:
            raise rule.entry.error("with", f"unknown key '{name}'{nearest(name, declared_for(rule).options)}")
        if not isinstance(value, known[name]):
            raise rule.entry.error("with", f"'{name}' must be a {known[name].__name__}")


def refuse_ignored_fields(rule: Rule) -> None:
    """For `check`. A conversion bears such a rule, since it does no harm and earlier releases did."""
    declared = declared_for(rule)
    if not declared.reads and {"fields", "headings"}.intersection(declared.needs):
        return
    read = parse_spec(declared.reads).tags if declared.reads else ()
    for spec in rule.specs:
        if not set(spec.tags).issubset(read):
            what = f"only {declared.reads}" if read else "no field"
            reason = f"the function {rule.function} reads {what}, so it would ignore {spec.text}; use 'make' for that"
            raise rule.entry.error("fieldSpec", reason)
