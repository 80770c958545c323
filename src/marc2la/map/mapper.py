"""Running a profile's rules on one unit."""

from collections.abc import Callable
from dataclasses import dataclass, field

from marc2la.join import Holdings, Unit
from marc2la.map import copies
from marc2la.map.carriers import assemble
from marc2la.map.conversion import Conversion
from marc2la.map.copies import Copy, Holding
from marc2la.map.entities import Entities, Fragments
from marc2la.map.fields import Fields
from marc2la.map.plugins import load_plugins
from marc2la.map.rules import ALWAYS_RUN, function_of
from marc2la.map.supertypes import Classifier
from marc2la.map.trace import Trace
from marc2la.node import Node
from marc2la.profile import Profile, Rule
from marc2la.profile.fieldspec import by_tag
from marc2la.record import Problem, Remark


@dataclass
class Mapped:
    documents: list[Node] = field(default_factory=list)  # the content and its carriers; none if the bib is skipped
    fragments: Fragments = field(default_factory=dict)  # of entities that other records may name too
    supertypes: list[str] = field(default_factory=list)
    records: list[Fields] = field(default_factory=list)  # those that were converted
    problems: list[Problem] = field(default_factory=list)  # of the bib, and warnings
    holdings: list[tuple[Holdings, Remark | None]] = field(default_factory=list)  # each with why it is skipped


class Mapper:
    def __init__(self, profile: Profile) -> None:
        load_plugins(profile)
        self.profile = profile
        self._classifier = Classifier(profile)
        self._entities = Entities(profile)
        self._withheld = by_tag(profile.withheld)
        self._steps: list[tuple[Rule, Callable[[Rule, Conversion], None], frozenset[str] | None]] = [
            (rule, function_of(rule, frozenset(profile.heading_kinds)), _tags_needed(rule)) for rule in profile.rules
        ]

    def map(self, unit: Unit, trace: Trace | None = None) -> Mapped:
        profile = self.profile
        if unit.bib.record.is_deleted:
            return _skipped(unit, [], ("deleted", "deleted record (leader/05 d)"))
        bib = Fields(unit.bib.record, self._withheld)
        parts = [[Fields(part.record, self._withheld) for part in holdings.parts] for holdings in unit.holdings]
        held = [copies.from_records(*pair, profile) for pair in zip(unit.holdings, parts, strict=True)]
        found = held or copies.from_bib(bib, unit.key, profile)
        records = [
            bib,
            *(part for own, holding in zip(parts, held, strict=True) if not holding.refusal for part in own),
        ]
        facts = self._classifier.facts(bib, records[1:])
        if refusal := self._refusal(found, facts):
            return _skipped(unit, held, refusal)
        conversion = self._conversion(unit, bib, found, facts)
        self._run_rules(conversion, facts, records, trace)
        documents = assemble(conversion)
        return Mapped(
            documents=documents,
            fragments=conversion.entities.fragments,
            supertypes=conversion.kind.names,
            records=records,
            problems=[unit.bib.origin.problem("warning", *remark) for remark in dict.fromkeys(conversion.remarks)],
            holdings=[(holdings, holding.refusal) for holdings, holding in zip(unit.holdings, held, strict=True)],
        )

    def _refusal(self, holdings: list[Holding], facts: int) -> Remark | None:
        if self.profile.suppress_when and self.profile.suppress_when(facts):
            return "suppressed", "the record is suppressed"
        if any(not holding.refusal for holding in holdings):
            return None
        if holdings and all(holding.refusal == copies.WITHDRAWN for holding in holdings):
            return "withdrawn", "all of its holdings are withdrawn or suppressed"
        if self.profile.holdings["required"]:
            return "no-holdings", "the bib has no usable holdings" if holdings else "the bib has no holdings"
        return None

    def _conversion(self, unit: Unit, bib: Fields, found: list[Holding], facts: int) -> Conversion:
        record_type = unit.bib.record.leader[6]
        kind = self._classifier.kind(facts, record_type)
        holdings = [holding for holding in found if not holding.refusal]
        if not holdings:
            is_online = bool(self.profile.online_when and self.profile.online_when(facts))
            holdings = [Holding(f"bib\t{unit.key}", copies=[Copy()], is_online=is_online)]
        for holding in holdings:
            # Every bib in a bound-with volume must come to the same class for it.
            is_file = record_type == "m" and not holding.is_bound_with
            holding.is_digital = (holding.is_online or is_file) and kind.base_class != "Set"
        self._entities.fragments = {}
        conversion = Conversion(unit, bib, holdings, kind, self.profile, self._entities)
        if not unit.holdings and (withdrawn := sum(bool(holding.refusal) for holding in found)):
            conversion.warn("withdrawn-item", f"{withdrawn} withdrawn or suppressed item(s) gave no carrier")
        return conversion

    def _run_rules(self, conversion: Conversion, facts: int, records: list[Fields], trace: Trace | None) -> None:
        tags = {tag for fields in records for tag in fields.by_tag}
        if trace:
            conversion.trace, trace.records = trace, records
            trace.end_step("ContentAndCarriers", [])
        for rule, function, needed in self._steps:
            if (needed is None or not needed.isdisjoint(tags)) and (rule.when is None or rule.when(facts)):
                function(rule, conversion)
                if trace:
                    trace.end_step(rule.name, [spec.tags[0] for spec in rule.specs if spec.is_control])


def _tags_needed(rule: Rule) -> frozenset[str] | None:
    """The tags without which a rule has nothing to do, or None if it always runs."""
    if not rule.specs or rule.reads_controls or rule.function in ALWAYS_RUN:
        return None
    return frozenset(rule.bib_specs.keys() | rule.holdings_specs.keys())


def _skipped(unit: Unit, held: list[Holding], remark: Remark) -> Mapped:
    of_bib = "bib-skipped", f"its bib, {unit.bib.number}, is skipped: {remark[1]}"
    refusals = [holding.refusal for holding in held] or [None] * len(unit.holdings)
    return Mapped(
        problems=[unit.bib.origin.problem("skipped", *remark)],
        holdings=[(holdings, refusal or of_bib) for holdings, refusal in zip(unit.holdings, refusals, strict=True)],
    )
