"""What an export shows of its library: the system that wrote it, and its holdings, items and locations."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from marc2la.basics.profile import Profile
from marc2la.basics.profile.item_layouts import System
from marc2la.basics.record import Origin, Record
from marc2la.intake.join import keyed
from marc2la.intake.read import Input
from marc2la.intake.read.scan import records_in
from marc2la.interface.survey.subject_numbers import SubjectNumbers
from marc2la.map.copies import Recogniser
from marc2la.map.copies.item_fields import from_item_fields, lists_holdings
from marc2la.map.fields import Field, Fields
from marc2la.map.supertypes import Classifier

_BIBS_SAMPLED = 5000  # of each input, to know the system
_NUMBERS_COMPARED = 500_000
_LEAST_SHARE = 0.2  # of the bibs; fewer were copied from another library's catalogue


@dataclass
class Survey:
    profile: Profile
    system: System | None
    item_tag: str = ""  # if it is not the usual one
    counts: Counter[str] = field(default_factory=Counter)
    items: Counter[str] = field(default_factory=Counter)  # by their kind and tag, in words
    locations: Counter[str] = field(default_factory=Counter)
    owners: Counter[str] = field(default_factory=Counter)
    shared_number: str = ""  # an example of a 001 that different books have
    subject_numbers: SubjectNumbers = field(default_factory=SubjectNumbers)
    _own_numbers: dict[tuple[str, str], str] = field(default_factory=dict)

    def add(self, origin: Origin, record: Record) -> None:
        self.counts["holdings" if record.is_holdings else "bibs"] += 1
        self.subject_numbers.add(record)
        groups = [] if record.is_holdings else from_item_fields(Fields(record, {}), "", self.profile)
        copies = {group: layout for layout, group in groups if layout.location or layout.number}
        for group, layout in copies.items():
            self.items[f"{'holdings' if lists_holdings(layout) else 'item(s)'} in {group.fields[0].tag}"] += 1
        self.locations.update(shelf.code for group in copies for shelf in group.shelves)
        for source in record.fields if not copies else ():
            if source[0] == "852":
                found = Field(source, 0)
                self.counts["852 in bibs"] += not record.is_holdings
                self.locations[found.peek("b")] += 1
                self.owners[found.peek("a")] += 1
            self.counts["876"] += source[0] == "876"
        entry = keyed(origin, record, self.profile)
        self.counts["no 001"] += bool(entry.own_number) and not entry.is_numbered
        if entry.own_number and len(self._own_numbers) < _NUMBERS_COMPARED:
            first = self._own_numbers.setdefault((entry.scope, entry.number), entry.own_number)
            self.shared_number = self.shared_number if first == entry.own_number else entry.number

    def in_words(self) -> str:
        kinds = {"holdings": "holdings record(s)", "852 in bibs": "852 field(s) inside bibs", "876": "item(s) in 876"}
        found = [f"{count:,} {what}" for what, count in self.items.items()]
        found += [f"{self.counts[key]:,} {words}" for key, words in kinds.items() if self.counts[key]]
        source = f" from {self.system.name}" if self.system else ""
        held = ", ".join(found) or "no holdings, so each bib gets one carrier"
        return f"Found {self.counts['bibs']:,} bib(s){source} and {held}."


def surveyed(inputs: list[Input]) -> Survey:
    system, tag = _recognised(inputs)
    profile = Profile(system.profile if system else "default")
    survey = Survey(profile, system)
    if tag and tag not in profile.item_layouts:
        survey.item_tag = tag
        profile.item_layouts = {tag: next(iter(profile.item_layouts.values()))}
    for origin, record in records_in(inputs, lambda _: None):
        survey.add(origin, record)
    return survey


def _recognised(inputs: list[Input]) -> tuple[System | None, str]:
    """The system, and the commonest tag of its items. Items count most, as other signs may be of a former one."""
    profile = Profile()
    recogniser, classifier = Recogniser(profile), Classifier(profile)
    scores: Counter[str] = Counter()
    tags: dict[str, Counter[str]] = {system.profile: Counter() for system in profile.systems}
    total = 0
    for bib in _sample(inputs):
        total += 1
        facts = classifier.facts(bib, [])
        for system, tag in recogniser.item_fields(bib):
            scores[system.profile] += 2
            tags[system.profile][tag] += 1
        scores.update(s.profile for s in profile.systems for condition in (s.signs, s.hidden) if condition(facts))
    best = max(profile.systems, key=lambda system: scores[system.profile])
    if scores[best.profile] <= total * _LEAST_SHARE:
        return None, ""
    return best, next((tag for tag, _ in tags[best.profile].most_common(1)), "")


def _sample(inputs: list[Input]) -> Iterator[Fields]:
    for given in inputs:
        bibs = (record for _, record in records_in([given], lambda _: None) if not record.is_holdings)
        yield from (Fields(record, {}) for record in islice(bibs, _BIBS_SAMPLED))
