"""The three kinds of rule that run a template: `make`, its shorthand, and a plugin's function that returns one."""

from collections.abc import Callable, Iterator
from functools import partial

from marc2la.basics.node import Node, as_list
from marc2la.basics.profile import Profile, Rule
from marc2la.map.conversion import Conversion, scripts
from marc2la.map.fields import Field
from marc2la.map.rules.registry import Function
from marc2la.map.rules.texts import joined_by, texts_of
from marc2la.map.templates.compiler import Compiler, Mistake, OnlyConstants, is_there
from marc2la.map.templates.placeholders import Placeholders
from marc2la.map.templates.scope import TEXT, Scope
from marc2la.map.templates.shorthand import SHORTHANDS
from marc2la.map.templates.steps import Steps
from marc2la.map.templates.targets import all_carriers, is_list_of_any, merge, targets


class Template:
    def __init__(self, written: Node, rule: Rule, profile: Profile, placeholders: Placeholders, target: str) -> None:
        if "id" in written:
            raise Mistake("a rule cannot give its target an id", ("id",))
        compiler = Compiler(rule, profile, placeholders)
        parts = compiler.properties(written, "LinguisticObject" if target == "content" else "HumanMadeObject")
        self._parts = [(key, part) for key, part in parts.items() if key != "_label"]  # every target has its own
        self._varies = any(part.varies for _, part in self._parts)
        self._rule_name, self._target = rule.name, target
        self.term_cells = compiler.term_cells
        self.apply: Callable[[Scope], bool] = self._merge
        if len(written) == len(self._parts) == 1:
            ((key, part),) = self._parts
            if part.build and is_list_of_any(target, key) and len(as_list(written[key])) == 1:
                self.apply = partial(self._append, key, part.build)

    def _append(self, key: str, build: Callable[[Scope], list[Node]], scope: Scope) -> bool:
        """What `_merge` comes to for one node in a list that any target can have, as with every note and identifier."""
        conversion, nodes = scope.conversion, build(scope)
        target = conversion.content if self._target == "content" else all_carriers(scope)
        for node in nodes:
            conversion.add(target, key, node)
        return bool(nodes)

    def _merge(self, scope: Scope) -> bool:
        """Returns whether anything was added. What a property names is mentioned only if the property is used."""
        conversion = scope.conversion
        mentions = conversion.mentions
        of_the_record, built, has_value, is_used = mentions.fragments, [], not self._varies, False
        for key, part in self._parts:
            mentions.fragments = {}
            if is_there(value := part.value(scope)):
                built.append((key, value, mentions.fragments))
                has_value |= part.varies and type(value) is not OnlyConstants
        mentions.fragments = of_the_record
        for key, value, fragments in built if has_value else ():
            for target in targets(self._rule_name, self._target, scope, key):
                if merge(conversion, target, key, value):
                    of_the_record.update(fragments)
                    is_used = True
        return is_used


def make_rule(rule: Rule, profile: Profile) -> Function:
    placeholders = Placeholders(profile, rule.trims)
    steps = Steps(rule, profile, placeholders)
    try:
        template = Template(rule.entry.values["make"], rule, profile, placeholders, rule.target)
    except Mistake as mistake:
        raise rule.entry.error("make", str(mistake), mistake.within) from None
    steps.read_tables(template.term_cells)

    def run(_: Rule, conversion: Conversion) -> None:
        for scope in steps.runs(conversion):
            if template.apply(scope):
                steps.count_as_mapped(scope)

    return run


def shorthand_rule(rule: Rule, profile: Profile) -> Function:
    write, declared = SHORTHANDS[rule.function]
    placeholders = Placeholders(profile, rule.trims)
    template = Template(write(rule, profile), rule, profile, placeholders, declared.target or rule.target)
    runs = _once if declared.reads else _each_field if "headings" in declared.needs else _each_text

    def run(_: Rule, conversion: Conversion) -> None:
        for scope in runs(rule, conversion):
            template.apply(scope)

    return run


def _once(_: Rule, conversion: Conversion) -> Iterator[Scope]:
    yield Scope(conversion, None, "", {})


def _each_field(rule: Rule, conversion: Conversion) -> Iterator[Scope]:
    return (Scope(conversion, field, codes, {}) for field, codes in conversion.fields(rule) if scripts(rule, field))


def _each_text(rule: Rule, conversion: Conversion) -> Iterator[Scope]:
    texts = texts_of(rule, conversion)
    separator = rule.function == "statement" and rule.options.get("joinWith")
    for field, text, is_parallel in joined_by(separator, texts) if separator else texts:
        scope = Scope(conversion, field, "", {TEXT: text})
        scope.is_parallel = is_parallel
        yield scope


def returned_nodes_rule(function: Callable[[Field, str], list[Node]], profile: Profile) -> Function:
    return partial(_run_returned, function, Placeholders(profile, trims=False, are_literal=True))


def _run_returned(
    function: Callable[[Field, str], list[Node]], literal: Placeholders, rule: Rule, conversion: Conversion
) -> None:
    """The function sees a field once: a paired 880 is never a second thing."""
    for field, codes in conversion.fields(rule):
        for version in scripts(rule, field)[:1]:
            scope = Scope(conversion, version, codes, {})
            scope.whole = field
            for written in function(version, codes):
                try:
                    template = Template(written, rule, conversion.profile, literal, rule.target)
                except Mistake as mistake:
                    place = "/".join(map(str, mistake.within))
                    raise ValueError(f"in what the function {rule.function} returned, at {place}: {mistake}") from None
                template.apply(scope)
