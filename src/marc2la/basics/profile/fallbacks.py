"""Rules for the fields that the crosswalk leaves out. They hold only where a library has said nothing of the field."""

from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from marc2la.basics import data_folders
from marc2la.basics.node import as_list
from marc2la.basics.profile.fieldspec import FieldSpec, parse_spec
from marc2la.basics.profile.layers import Entry, Layers


def give_way(layers: Layers, ignored: list[FieldSpec]) -> None:
    """Take from each fallback rule the fields that the library's own rules read, or that the profile ignores."""
    with_fields = [rule for rule in layers.rules.values() if "fieldSpec" in rule.values]
    rules = [rule for rule in with_fields if rule.values.get("enabled", True)]
    claimed = {tag for spec in ignored if "a" in spec.codes and spec.text in layers.ignored for tag in _tags(spec.text)}
    for rule in filter(_is_own, rules):
        if "make" not in rule.values:  # it adds data, and the note with the record's words stays
            claimed.update(*map(_tags, as_list(rule.values["fieldSpec"])))
    # A library that turned off the note with a donor's name does not want that name as data either.
    turned_off = (rule for rule in with_fields if not rule.values.get("enabled", True) and not _adds_data(rule))
    silenced = claimed.union(*(_tags(text) for rule in turned_off for text in as_list(rule.values["fieldSpec"])))
    for rule in layers.rules.values():
        if rule.is_fallback:
            rule.values.setdefault("enabled", layers.settings.values.get("fallbacks", True))
    for rule in rules:
        if rule.is_fallback and not _is_own(rule):
            taken = silenced if _adds_data(rule) else claimed
            kept = [text for text in as_list(rule.values["fieldSpec"]) if not _tags(text) & taken]
            rule.values |= {"fieldSpec": kept} if kept else {"enabled": False}


def _adds_data(rule: Entry) -> bool:
    return "make" in rule.values


def _is_own(rule: Entry) -> bool:
    return not _is_built_in(rule.places["fieldSpec"][0].path.absolute())


@lru_cache(maxsize=256)
def _is_built_in(path: Path) -> bool:
    return path.resolve().is_relative_to(data_folders.MAPPING.resolve())


def _tags(text: str) -> set[tuple[bool, str]]:
    with suppress(ValueError):  # it is reported, with its line, when the rule is built
        spec = parse_spec(text)
        return {(spec.in_holdings, tag) for tag in spec.tags}
    return set()
