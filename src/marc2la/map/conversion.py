"""One bib on its way to Linked Art: what the rules read from, and what they add to."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from operator import attrgetter
from typing import Any

import orjson

from marc2la.basics.mention import Mention
from marc2la.basics.node import Node, has
from marc2la.basics.profile import Profile, Rule
from marc2la.basics.profile.fieldspec import SpecsByTag
from marc2la.basics.record import Remark
from marc2la.basics.text import drop_article, drop_nonfiling
from marc2la.intake.join import Unit
from marc2la.map.carrier_groups import Carrier, CarrierGroup, copy_kinds
from marc2la.map.fields import Field, Fields
from marc2la.map.isbd import OMITTED, supply_punctuation
from marc2la.map.mentions import Mentions
from marc2la.map.supertypes import Kind
from marc2la.map.trace import Trace

UNTITLED = "[Untitled]"

_PLACE = attrgetter("place")
_LONG = 64  # a list of this many values is searched through an index


class _Index:
    """What a long list holds, kept up with whatever else is appended to it."""

    def __init__(self, values: list[Node]) -> None:
        self._values = values
        self._seen: set[str] = set()
        self._count = 0

    def add(self, value: Node) -> None:
        self._seen.update(map(_identity, self._values[self._count :]))
        if (identity := _identity(value)) not in self._seen:
            self._seen.add(identity)
            self._values.append(value)
        self._count = len(self._values)


def _identity(node: Node) -> str:
    return node.get("id") or orjson.dumps(node, option=orjson.OPT_SORT_KEYS).decode()


class Conversion:
    def __init__(
        self, unit: Unit, bib: Fields, groups: list[CarrierGroup], kind: Kind, profile: Profile, mentions: Mentions
    ) -> None:
        self.unit = unit
        self.bib = bib
        self.groups = groups
        self.copy_kinds = copy_kinds(groups)
        self.kind = kind
        self.profile = profile
        self.terms = profile.terms
        self.patterns = profile.patterns
        self.mentions = mentions
        self.content: Node = {
            "id": mentions.iri(Mention(kind.base_class, "bib", (unit.key,))),
            "type": kind.base_class,
            "_label": UNTITLED,
            "classified_as": [*kind.content_types, self.terms["information_artifact"]],
        }
        self.every_carrier: Node = {"classified_as": list(kind.formats)} if kind.formats else {}
        self.other_titles: list[tuple[str, bool]] = []  # each with whether it is in a parallel script
        self.has_coded_date = False
        self.reworded_roles: dict[str, list[str]] = {}  # by its term, what the record has for a role
        self.moved: dict[str, str] = {}  # from the IRI that such words give to that of the role
        self.remarks: list[Remark] = []
        self.trace: Trace | None = None
        self._indexes: dict[int, _Index] = {}
        self.lacks_punctuation = bib.record.leader[18] in OMITTED and profile.patterns["supplyPunctuation"]
        if self.lacks_punctuation:
            supply_punctuation(bib, profile.vocabulary.punctuation)

    def fields(self, rule: Rule) -> Iterable[tuple[Field, str]]:
        """The fields that a rule names, in the record's order, each with the subfield codes it asks for."""
        by_tag = self.bib.by_tag
        found: list[Field] = []
        for tag in rule.bib_specs:
            if tag in by_tag:
                found = sorted(found + by_tag[tag], key=_PLACE) if found else by_tag[tag]
        matches = _accepted(found, rule.bib_specs)
        if rule.holdings_specs:
            taken = set(found)
            for group in self.groups:
                own = [f for f in group.fields if f.tag in rule.holdings_specs and f not in taken]
                matches += _accepted(own, rule.holdings_specs)
        return self.trace.following(matches) if self.trace else matches

    def controls(self, rule: Rule) -> list[str]:
        return [value for spec in rule.specs if spec.is_control for value in self.bib.controls(spec)]

    def carriers(self) -> Iterator[tuple[CarrierGroup, Carrier]]:
        return ((group, carrier) for group in self.groups for carrier in group.carriers)

    def targets(self) -> list[Node]:
        """Every node that a rule can add to."""
        shared = {id(node): node for group in self.groups for node in shared_nodes(group)}
        return [self.content, self.every_carrier, *shared.values(), *(carrier.node for _, carrier in self.carriers())]

    def groups_under(self, node: Node | None) -> list[CarrierGroup]:
        """Those with a carrier that this node of an item or of holdings describes; with None, all."""
        return self.groups if node is None else self._groups_by_node.get(id(node), [])

    @cached_property
    def _groups_by_node(self) -> dict[int, list[CarrierGroup]]:
        found: dict[int, list[CarrierGroup]] = {}
        for group in self.groups:
            for node in (*shared_nodes(group), *(carrier.node for carrier in group.carriers)):
                found.setdefault(id(node), []).append(group)
        return found

    def target(self, rule: Rule, field: Field | None = None) -> Node:
        if rule.target == "content":
            return self.content
        return self.every_carrier if field is None or field.carrier is None else field.carrier

    def add(self, node: Node, key: str, value: Node) -> None:
        """Give a node one more value, unless it has it."""
        values = node.get(key)
        if values is None:
            node[key] = [value]
        elif len(values) >= _LONG:
            self._indexes.setdefault(id(values), _Index(values)).add(value)
        elif not has(values, value):
            values.append(value)
        if self.trace:
            self.trace.gave(node, key, value)

    def set(self, node: Node, key: str, value: Any) -> None:
        node[key] = value
        if self.trace:
            self.trace.gave(node, key, value)

    def creation(self) -> Node:
        node: Node = self.content.setdefault("created_by", {"type": "Creation"})
        return node

    def relate(self, label: str, other: Node) -> None:
        """A link for which Linked Art has no property."""
        self.add(self.content, "attributed_by", {"type": "AttributeAssignment", "_label": label, "assigned": [other]})

    def without_nonfiling(self, title: str, count: int) -> str:
        return (drop_article if self.patterns["nonfilingAsMeant"] else drop_nonfiling)(title, count)

    def warn(self, cause: str, reason: str) -> None:
        self.remarks.append((cause, reason))


def class_of_carrier(is_digital: bool) -> str:
    return "DigitalObject" if is_digital else "HumanMadeObject"


def shared_nodes(group: CarrierGroup) -> list[Node]:
    """What the carriers of a group share, from the nearest outwards."""
    return [node for node in (group.node, group.alike, group.above.node if group.above else None) if node is not None]


def scripts(rule: Rule, field: Field) -> Sequence[Field]:
    """A field and its 880s, as far as the rule's scriptInclusion takes them."""
    if rule.scripts == "BOTH":
        return (field, *field.parallels) if field.parallels else (field,)
    if rule.scripts == "NONE":
        return () if field.is_880 else (field,)
    return (field, *field.parallels) if field.is_880 else field.parallels


def _accepted(fields: list[Field], specs: SpecsByTag) -> list[tuple[Field, str]]:
    matches = []
    for field in fields:
        for spec in specs[field.tag]:
            if not spec.is_conditional or spec.accepts(field.indicators, field.subfields):
                matches.append((field, spec.codes))
                break
    return matches
