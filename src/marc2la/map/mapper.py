"""Running a profile's rules on units."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from marc2la.basics.mention import Mention
from marc2la.basics.node import Node
from marc2la.basics.profile import Profile, Rule
from marc2la.basics.profile.conditions import Condition
from marc2la.basics.profile.fieldspec import by_tag
from marc2la.basics.record import Problem, Remark
from marc2la.intake.join import Holdings, Unit
from marc2la.map.assembly import assemble
from marc2la.map.carrier_groups import WITHDRAWN, Carrier, CarrierGroup
from marc2la.map.conversion import Conversion
from marc2la.map.copies import VALUES, Recogniser, all_groups, from_records
from marc2la.map.fields import Fields
from marc2la.map.finish import Finish
from marc2la.map.functions import declared_for, function_of
from marc2la.map.mentions import Fragments, Mentions
from marc2la.map.plugins import load_plugins
from marc2la.map.rules.countries import lookalikes
from marc2la.map.rules.form_headings import form_words
from marc2la.map.supertypes import Classifier
from marc2la.map.trace import Trace

_ANY_RECORD = ""  # stands among the tags of every record


@dataclass
class Mapped:
    documents: list[Node] = field(default_factory=list)  # the content and its carriers; none if the bib is skipped
    fragments: Fragments = field(default_factory=dict)  # of entities that other records may name too
    supertypes: list[str] = field(default_factory=list)
    records: list[Fields] = field(default_factory=list)  # those that were converted
    problems: list[Problem] = field(default_factory=list)  # of the bib, and warnings
    holdings: list[tuple[Holdings, Remark | None]] = field(default_factory=list)  # each with why it is skipped
    carriers_of: dict[str, list[str]] = field(default_factory=dict)  # IRIs, by the key of their holdings record
    moved: dict[str, str] = field(default_factory=dict)  # from an IRI that a carrier or a role used to have to its own


@dataclass(slots=True)
class _Begun:
    """A unit that is to be published, while the rules run."""

    conversion: Conversion
    facts: int
    records: list[Fields]
    held: list[CarrierGroup]
    fragments: Fragments = field(default_factory=dict)


class Mapper:
    def __init__(self, profile: Profile, iri_of: Callable[[str, Mention], str]) -> None:
        """`iri_of` gives the IRI, under a base, of what a record mentions."""
        load_plugins(profile)
        self.profile = profile
        self.finish = Finish(profile)
        self._classifier = Classifier(profile)
        self._recogniser = Recogniser(profile)
        self._mentions = Mentions(profile, iri_of)
        for read_table in (lookalikes, form_words):  # so that a mistake in one is said before any record is read
            read_table(profile)
        self._withheld = by_tag(profile.withheld)
        self._steps = [(rule, function_of(rule, profile)) for rule in profile.rules]
        self._steps_by_tag: dict[str, list[int]] = {}  # their places
        for place, rule in enumerate(profile.rules):
            for tag in _tags_needed(rule):
                self._steps_by_tag.setdefault(tag, []).append(place)

    def map(self, unit: Unit, trace: Trace | None = None) -> Mapped:
        return self.map_all([unit], trace)[0]

    def map_all(self, units: list[Unit], trace: Trace | None = None) -> list[Mapped]:
        """Each rule runs on all the units before the next, which keeps its code in the processor's cache.

        So what a rule learns of one record must be kept in its Conversion. A trace follows one unit only.
        """
        begun = list(map(self._begin, units))
        self._run_rules([one for one in begun if isinstance(one, _Begun)], trace)
        return [self._end(one) if isinstance(one, _Begun) else one for one in begun]

    def _begin(self, unit: Unit) -> _Begun | Mapped:
        profile = self.profile
        if unit.bib.record.is_deleted:
            return _skipped(unit, [], ("deleted", "deleted record (leader/05 d)"))
        if unit.bib.record.hidden:
            return _skipped(unit, [], ("suppressed", f"the record is suppressed: {unit.bib.record.hidden}"))
        bib = Fields(unit.bib.record, self._withheld)
        parts = [[Fields(part.record, self._withheld) for part in holdings.parts] for holdings in unit.holdings]
        held = list(map(self._group_of, unit.holdings, parts))
        remarks: list[Remark] = []
        found = all_groups(unit, bib, held, profile, remarks)
        records = [
            bib,
            *(part for own, group in zip(parts, held, strict=True) if not group.refusal for part in own),
        ]
        facts = self._classifier.facts(bib, records[1:])
        if refusal := self._refusal(found, facts):
            skipped = _skipped(unit, held, refusal)
            skipped.problems += [unit.bib.origin.problem("warning", *remark) for remark in remarks]
            return skipped
        conversion = self._conversion(unit, bib, self._classed(unit, found, facts), facts)
        conversion.remarks += remarks + self._recogniser.unread(bib, facts, bool(held))
        if withdrawn := _withdrawn_items(found, held):
            conversion.warn("withdrawn-item", f"{withdrawn} withdrawn or suppressed item(s) gave no carrier")
        return _Begun(conversion, facts, records, held)

    def _end(self, begun: _Begun) -> Mapped:
        conversion, unit, held = begun.conversion, begun.conversion.unit, begun.held
        self._mentions.fragments = begun.fragments
        documents, moved = assemble(conversion)
        fragments = conversion.mentions.fragments
        if self.finish:
            documents, fragments = self.finish.of_record(documents, fragments)
        return Mapped(
            documents=documents,
            fragments=fragments,
            supertypes=conversion.kind.names,
            records=begun.records,
            problems=[unit.bib.origin.problem("warning", *remark) for remark in dict.fromkeys(conversion.remarks)],
            holdings=[(holdings, group.refusal) for holdings, group in zip(unit.holdings, held, strict=True)],
            carriers_of={holdings.key: group.iris for holdings, group in zip(unit.holdings, held, strict=True)},
            moved=moved | conversion.moved,
        )

    def hides(self, holdings: Holdings) -> bool:
        """Whether a holdings record, by itself, is withdrawn or suppressed."""
        parts = [Fields(part.record, self._withheld) for part in holdings.parts]
        return self._group_of(holdings, parts).refusal == WITHDRAWN

    def _group_of(self, holdings: Holdings, parts: list[Fields]) -> CarrierGroup:
        group = from_records(holdings, parts, self.profile)
        is_suppressed = self.profile.suppress_holdings_when
        for part in parts:
            if part.record.hidden or (is_suppressed and is_suppressed(self._classifier.facts(part, []))):
                group.refusal = WITHDRAWN
        return group

    def _refusal(self, groups: list[CarrierGroup], facts: int) -> Remark | None:
        if _holds(self.profile.suppress_when, facts):
            return "suppressed", "the record is suppressed"
        if any(not group.refusal for group in groups):
            return None
        if groups and all(group.refusal == WITHDRAWN for group in groups):
            return "withdrawn", "all of its holdings are withdrawn or suppressed"
        if self.profile.holdings["required"]:
            return "no-holdings", "the bib has no usable holdings" if groups else "the bib has no holdings"
        return None

    def _classed(self, unit: Unit, found: list[CarrierGroup], facts: int) -> list[CarrierGroup]:
        """The groups that are published, each knowing whether it is online and whether it is digital."""
        profile, record_type = self.profile, unit.bib.record.leader[6]
        can_be_digital = self._classifier.kind(facts, record_type).base_class != "Set"
        is_online = _holds(profile.always_online_when, facts)
        groups = [group for group in found if not group.refusal]
        is_scan = False
        if not groups:
            groups = [CarrierGroup(f"bib\t{unit.key}", carriers=[Carrier()])]
            groups[0].is_online = _holds(profile.online_when, facts)
            is_scan = _holds(profile.online_unless, facts)
        for group in groups:
            # Every bib in a bound-with volume must come to the same class for it.
            is_own = not group.is_bound_with
            is_file = is_own and record_type == "m"
            group.was_digital = can_be_digital and (group.is_online or is_file)
            group.is_online = (group.is_online and not is_scan) or (is_own and is_online)
            group.is_digital = can_be_digital and (group.is_online or is_file)
        return groups

    def _conversion(self, unit: Unit, bib: Fields, groups: list[CarrierGroup], facts: int) -> Conversion:
        kind = self._classifier.kind(facts, unit.bib.record.leader[6])
        return Conversion(unit, bib, groups, kind, self.profile, self._mentions)

    def _run_rules(self, batch: list[_Begun], trace: Trace | None) -> None:
        waiting: defaultdict[int, list[_Begun]] = defaultdict(list)
        for begun in batch:
            for place in self._places_of_rules(begun):
                waiting[place].append(begun)
            if trace:
                begun.conversion.trace, trace.records = trace, begun.records
                trace.targets = begun.conversion.targets()
                trace.end_step("ContentAndCarriers", [])
        mentions = self._mentions
        for place in sorted(waiting):
            rule, function = self._steps[place]
            for begun in waiting[place]:
                if rule.when is None or rule.when(begun.facts):
                    mentions.fragments = begun.fragments
                    function(rule, begun.conversion)
                    begun.fragments = mentions.fragments
                    if trace:
                        trace.end_step(rule.name, [spec.tags[0] for spec in rule.specs if spec.is_control])

    def _places_of_rules(self, begun: _Begun) -> set[int]:
        """Of those that may have something to do."""
        tags = {_ANY_RECORD}.union(*(fields.by_tag for fields in begun.records))
        if not tags.isdisjoint(VALUES):  # they are read as textual holdings
            tags.update(f.tag for group in begun.conversion.groups for f in group.fields)
        return set().union(*map(self._steps_by_tag.__getitem__, self._steps_by_tag.keys() & tags))


def _holds(condition: Condition | None, facts: int) -> bool:
    return condition is not None and condition(facts)


def _withdrawn_items(found: list[CarrierGroup], held: list[CarrierGroup]) -> int:
    """A holdings record that is refused is reported by itself."""
    reported = set(held)
    return sum(
        (group not in reported and bool(group.carriers)) if group.refusal else group.withdrawn_count for group in found
    )


def _tags_needed(rule: Rule) -> set[str]:
    """A rule has nothing to do in a record that has none of these."""
    if not rule.specs or rule.reads_controls or declared_for(rule).always:
        return {_ANY_RECORD}
    return rule.bib_specs.keys() | rule.holdings_specs.keys()


def _skipped(unit: Unit, held: list[CarrierGroup], remark: Remark) -> Mapped:
    of_bib = "bib-skipped", f"its bib, {unit.bib.number}, is skipped: {remark[1]}"
    refusals = [group.refusal for group in held] or [None] * len(unit.holdings)
    return Mapped(
        problems=[origin.problem("skipped", *remark) for origin in (unit.bib.origin, *unit.parts)],
        holdings=[(holdings, refusal or of_bib) for holdings, refusal in zip(unit.holdings, refusals, strict=True)],
    )
