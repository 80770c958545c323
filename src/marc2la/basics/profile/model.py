"""A profile, checked and ready to use."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from marc2la.basics.errors import Marc2LaError
from marc2la.basics.iri import DEFAULT_BASE, checked_base, web_address, with_number
from marc2la.basics.node import Node, as_list
from marc2la.basics.profile.conditions import Condition, Conditions
from marc2la.basics.profile.fallbacks import give_way
from marc2la.basics.profile.fieldspec import FieldSpec, SpecsByTag, by_tag, parse_spec
from marc2la.basics.profile.item_layouts import System, item_layouts, regex, system
from marc2la.basics.profile.layers import OUTPUT_KEYS, STEP_KEYS, Entry, find_profile, read_layers
from marc2la.basics.profile.vocabulary import Vocabulary
from marc2la.basics.profile.yaml_file import GIVEN, patterns
from marc2la.basics.text import Punctuation, clean

_T = TypeVar("_T")


@dataclass(frozen=True, slots=True, eq=False)
class Rule:
    name: str
    specs: list[FieldSpec]
    bib_specs: SpecsByTag
    holdings_specs: SpecsByTag
    reads_controls: bool
    function: str
    text: str | None
    terms: list[Node]
    target: str
    trims: bool
    scripts: str
    heading: str | None
    assigned_by: str | None
    options: dict[str, Any]
    when: Condition | None
    entry: Entry


@dataclass(frozen=True, slots=True, eq=False)
class Supertype:
    name: str
    term: Node
    base_class: str
    content_types: list[Node]
    dates: str
    when: Condition
    unless: Condition
    fallback: list[str]


class Profile:
    def __init__(self, name: str | Path | Mapping[str, Any] = "default", base: str | None = None) -> None:
        """`name` is that of a built-in profile, a path, or the settings themselves."""
        if not isinstance(name, str | os.PathLike | Mapping):
            raise Marc2LaError(f"a profile is a name, a path or a dict, not {type(name).__name__}")
        self.given = name
        self.layers = read_layers(name if isinstance(name, Mapping) else find_profile(os.fspath(name)))
        settings = self.layers.settings
        values = settings.values
        self.name = GIVEN if isinstance(name, Mapping) else str(name)
        self.base = checked_base(base or _parsed(settings, "base", checked_base) or DEFAULT_BASE)
        self.institution = clean(values.get("institution") or "")
        self.source = _parsed(settings, "source", checked_source) or ""
        self.licence = _parsed(settings, "licence", _checked_licence) or ""
        self.prefixes: dict[str, str] = values["systemNumberPrefix"]
        self.catalogue_link: str | None = _parsed(settings, "catalogueLink", self._checked_link)
        self.patterns = patterns(values["patterns"])
        self.holdings: dict[str, Any] = values["holdings"]
        self.identity: dict[str, Any] = values["identity"]
        self.shapes_off: list[str] = as_list(values.get("disableShapes"))
        self.disabled_checks: frozenset[str] = frozenset(as_list(values.get("disableChecks")))
        self.quality_shapes = self.layers.quality_shapes
        self.vocabulary = Vocabulary(self.layers.tables, values.get("terms", {}))
        self.terms = self.vocabulary.terms
        for term in self.terms.values():
            if term["id"].startswith(self.base):
                raise Marc2LaError(f"the term {term['id']} lies under the base IRI, where only documents may be")
        has_all = self.patterns["furtherAbbreviations"]
        abbreviations = self.vocabulary.abbreviations if has_all else self.vocabulary.basic_abbreviations
        self.trim = Punctuation(abbreviations, counts_brackets=has_all).trim
        self.conditions = Conditions()
        self.suppress_when = _parsed(settings, "suppressWhen", self.conditions.compile)
        self.online_when = _parsed(settings, "onlineWhen", self.conditions.compile)
        self.online_unless = _parsed(settings, "onlineUnless", self.conditions.compile)
        self.always_online_when = _parsed(settings, "alwaysOnlineWhen", self.conditions.compile)
        self.suppress_holdings_when = _parsed(settings, "suppressHoldingsWhen", self.conditions.compile)
        self.record_number = _parsed(settings, "recordNumber", _specs) or []
        self.own_number = _parsed(settings, "ownNumber", _specs) or []
        self.shared_numbers = _parsed(settings, "sharedNumbers", lambda texts: list(map(regex, as_list(texts)))) or []
        self.withheld = _parsed(settings, "withhold", _specs) or []
        self.ignored_elements: dict[str, str] = values.get("ignoreMods", {})
        with _blaming(settings, "ignore"):
            self.ignored = [(parse_spec(s), why) for key, why in values["ignore"].items() if why for s in key.split()]
        with _blaming(settings, "headings"):
            self.heading_kinds = {tag: kind for s, kind in values["headings"].items() for tag in parse_spec(s).tags}
        self._read_items(settings)
        give_way(self.layers, [spec for spec, _ in self.ignored])
        self.rules = [self._rule(entry) for entry in _enabled(self.layers.rules)]
        self.supertypes = [self._supertype(entry) for entry in _enabled(self.layers.supertypes)]

    def _read_items(self, settings: Entry) -> None:
        main = _parsed(settings, "itemField", lambda field: item_layouts({field.get("tag"): field})) or {}
        self.item_layouts = main | (_parsed(settings, "otherItemFields", item_layouts) or {})
        self.item_codes = tuple((tag, layout.number) for tag, layout in self.item_layouts.items())
        with _blaming(settings, "holdings"):
            self.withdrawn_item = regex(self.holdings.get("withdrawnItem") or "(?!)")
        with _blaming(settings, "statuses"):
            self.statuses = {words: regex(text) for words, text in (settings.values["statuses"] or {}).items() if text}
        self.system: str | None = settings.values.get("system")
        with _blaming(settings, "systems"):
            known = settings.values["systems"] or {}
            self.systems: list[System] = [system(name, s, self.conditions) for name, s in known.items() if s]

    def _checked_link(self, template: str) -> str:
        sample = with_number(template, "1")
        if "{id}" not in template or web_address(sample) != sample:
            raise ValueError("write a web address with {id} where the record's number goes")
        if sample.startswith(self.base):
            raise ValueError(f"the catalogue lies under the base IRI {self.base}; give the base a path of its own")
        return template

    def _terms(self, names: str | list[str]) -> list[Node]:
        return [self.vocabulary.term(name) for name in as_list(names)]

    def _rule(self, entry: Entry) -> Rule:
        values = entry.values
        outputs = sorted(values.keys() & OUTPUT_KEYS)
        if len(outputs) != 1:
            raise entry.error("name", f"a rule needs exactly one of {', '.join(sorted(OUTPUT_KEYS))}")
        output = outputs[0]
        for key in STEP_KEYS if output != "make" else ():
            if values.get(key):
                raise entry.error(key, f"'{key}' is a step towards 'make', and this rule has '{output}' instead")
        specs = _parsed(entry, "fieldSpec", _specs) or []
        if not specs and output != "function":
            raise entry.error("name", "the rule has no fieldSpec")
        in_holdings = any(spec.in_holdings for spec in specs)
        if in_holdings and values.get("target") == "content":
            raise entry.error("target", "a holdings field describes a carrier, so the target cannot be content")
        with _blaming(entry, "with"):
            re.compile(str(values.get("with", {}).get("pattern", "")))
        return Rule(
            name=values["name"],
            specs=specs,
            bib_specs=by_tag(spec for spec in specs if not spec.in_holdings and not spec.is_control),
            holdings_specs=by_tag(spec for spec in specs if spec.in_holdings and not spec.is_control),
            reads_controls=any(spec.is_control for spec in specs),
            function=values.get("function", output),
            text=values.get("text"),
            terms=_parsed(entry, "term" if output in ("function", "make") else output, self._terms) or [],
            target=values.get("target", "carrier" if in_holdings else "content"),
            trims=values.get("trimPunctuation", False),
            scripts=values.get("scriptInclusion", "BOTH"),
            heading=clean(values.get("displayName") or "") or None,
            assigned_by=clean(values.get("assignedBy") or "") or None,
            options=values.get("with", {}),
            when=_parsed(entry, "when", self.conditions.compile),
            entry=entry,
        )

    def _supertype(self, entry: Entry) -> Supertype:
        values = entry.values
        never = self.conditions.compile([])
        return Supertype(
            name=values["name"],
            term=(_parsed(entry, "term", self._terms) or [])[0],
            base_class=values.get("class", "LinguisticObject"),
            content_types=_parsed(entry, "contentType", self._terms) or [],
            dates=values.get("dates", "publication"),
            when=_parsed(entry, "when", self.conditions.compile) or never,
            unless=_parsed(entry, "unless", self.conditions.compile) or never,
            fallback=as_list(values.get("fallbackFor")),
        )


def checked_source(name: str) -> str:
    if not re.fullmatch("[A-Za-z0-9_-]+", name):
        raise ValueError(f"a source's name may have only the letters A to Z, digits, - and _, not '{name}'")
    return name


def _checked_licence(written: str) -> str:
    if not (address := web_address(written)):
        raise ValueError(f"write the licence as its web address, not '{written}'")
    return address


def _enabled(entries: dict[str, Entry]) -> list[Entry]:
    return [entry for entry in entries.values() if entry.values.get("enabled", True)]


def _specs(written: str | list[str]) -> list[FieldSpec]:
    return [parse_spec(text) for text in as_list(written)]


@contextmanager
def _blaming(entry: Entry, key: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, re.error, Marc2LaError) as error:
        raise entry.error(key, str(error)) from None


def _parsed(entry: Entry, key: str, parse: Callable[[Any], _T]) -> _T | None:
    with _blaming(entry, key):
        return None if entry.values.get(key) is None else parse(entry.values[key])
