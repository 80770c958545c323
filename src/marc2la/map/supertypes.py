"""What kind of thing a record describes, from the profile's conditions."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

from marc2la.map.fields import Fields
from marc2la.node import Node, distinct
from marc2la.profile import Profile
from marc2la.profile.conditions import Test
from marc2la.profile.fieldspec import FieldSpec

_PRECEDENCE = ("Set", "LinguisticObject", "VisualItem")


class Kind(NamedTuple):
    names: list[str]
    base_class: str
    formats: list[Node]  # for the carriers
    content_types: list[Node]
    dates: str  # what its date and place are those of: publication, creation or collection


class Classifier:
    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        probes = [(spec, _prober(tests)) for spec, tests in profile.conditions.tests.values()]
        self._controls = [probe for probe in probes if probe[0].is_control]
        self._data: dict[tuple[bool, str], list[tuple[FieldSpec, Callable[[str], int]]]] = {}
        for spec, probe in probes:
            for tag in () if spec.is_control else spec.tags:
                self._data.setdefault((spec.in_holdings, tag), []).append((spec, probe))
        self.kind = lru_cache(maxsize=4096)(self._kind)

    def facts(self, bib: Fields, holdings: Iterable[Fields]) -> int:
        """One bit for each test that the record passes."""
        facts = 0
        records = [bib, *holdings]
        for spec, probe in self._controls:
            for fields in records[1:] if spec.in_holdings else records[:1]:
                for value in fields.controls(spec):
                    facts |= probe(value)
        for (in_holdings, tag), probes in self._data.items():
            for fields in records if in_holdings else records[:1]:  # holdings may be inside the bib
                for field in fields.by_tag.get(tag, ()):
                    for spec, probe in probes:
                        if not spec.is_conditional or spec.accepts(field.indicators, field.subfields):
                            for code, value in field.subfields:
                                if code in spec.codes:
                                    facts |= probe(value)
        return facts

    def _kind(self, facts: int, record_type: str) -> Kind:
        supertypes = self._profile.supertypes
        found = [s for s in supertypes if s.when(facts) and not s.unless(facts)]
        found = found or [s for s in supertypes if record_type in s.fallback]
        base_class = min((s.base_class for s in found), key=_PRECEDENCE.index, default="LinguisticObject")
        # A book of photographs is still published, unless the specification is followed to the letter.
        dates = {s.dates for s in found if s.base_class == base_class or self._profile.follows_specification}
        return Kind(
            names=[s.term["_label"] for s in found],
            base_class=base_class,
            formats=distinct(s.term for s in found),
            content_types=distinct(term for s in found for term in s.content_types),
            dates=next((kind for kind in ("collection", "creation") if kind in dates), "publication"),
        )


def _prober(tests: list[Test]) -> Callable[[str], int]:
    @lru_cache(maxsize=512)
    def probe(value: str) -> int:
        return sum([bit for bit, pattern in tests if pattern.search(value)])

    return probe
