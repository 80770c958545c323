"""Running the checks on one record.

    020 __ $a0306406153    gives    020, isbn, "$a '0306406153' has the wrong check digit; ..."

They see a record as the rules do, without what is never published, so no message can quote that.
"""

from collections.abc import Iterator
from operator import itemgetter
from typing import NamedTuple

from marc2la.basics.profile import Profile
from marc2la.map.checks.structure import STRUCTURE_CHECKS
from marc2la.map.checks.values import VALUE_CHECKS, ValueCheck
from marc2la.map.checks.whole_record import RECORD_CHECKS, Standard, unpaired
from marc2la.map.fields import Field, Fields

_UNPAIRED = "unpaired-880"
CHECK_NAMES = frozenset((*STRUCTURE_CHECKS, *RECORD_CHECKS, *(one.name for one in VALUE_CHECKS.values()), _UNPAIRED))

_SAME_IN_HOLDINGS = ("856",)  # the holdings format defines the other tags in its own way
_REMEMBERED_OUTLINES, _LONGEST_OUTLINE = 10_000, 40
_LONGEST_QUOTATION = 200
_CODE = itemgetter(0)


class Mistake(NamedTuple):
    field: str
    check: str
    message: str


class _Plan(NamedTuple):
    """For all fields with one outline: the same tag, indicators and subfield codes."""

    mistakes: list[Mistake]
    value_checks: dict[str, ValueCheck]  # by subfield code
    is_linked: bool


class RecordChecker:
    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        self._standard = Standard(profile)
        self._off = frozenset(profile.disabled_checks)
        self._record_checks = [(name, check) for name, check in RECORD_CHECKS.items() if name not in self._off]
        self._plans: dict[tuple[object, ...], _Plan | None] = {}

    def mistakes(self, record: Fields) -> list[Mistake]:
        """The structure of a record that came as MODS or UNIMARC is our own work, so only its values are checked."""
        source = record.record
        is_marc21 = not (source.mods or source.from_unimarc)
        is_holdings = source.is_holdings
        fields = [f for tag in _SAME_IN_HOLDINGS for f in record.by_tag.get(tag, ())] if is_holdings else record.all
        found: list[Mistake] = []
        linked: list[Field] = []
        plans = self._plans
        for field in fields:
            outline = (field.source[0], field.indicators, *map(_CODE, field.subfields))
            try:
                plan = plans[outline]
            except KeyError:
                plan = self._new_plan(outline, field)
            if plan:
                if is_marc21:
                    found += plan.mistakes
                if plan.value_checks:
                    found += self._wrong_values(field, plan.value_checks, record)
                if plan.is_linked:
                    linked.append(field)
        if is_marc21 and not is_holdings:
            for name, check in self._record_checks:
                for tag, message in check(record, self._standard):
                    found.append(Mistake(tag, name, message))
            if linked:
                found += [Mistake(tag, _UNPAIRED, message) for tag, message in unpaired(linked)]
        return found

    def _new_plan(self, outline: tuple[object, ...], field: Field) -> _Plan | None:
        if len(self._plans) > _REMEMBERED_OUTLINES:
            self._plans.clear()
        plan = self._plan(field) if field.subfields else None  # a private field has none left
        if len(outline) <= _LONGEST_OUTLINE:
            self._plans[outline] = plan
        return plan

    def _plan(self, field: Field) -> _Plan | None:
        """None if there is nothing to say and nothing to look at."""
        codes = dict(field.subfields)
        plan = _Plan([], {}, (field.is_880 or "6" in codes) and _UNPAIRED not in self._off)
        if definition := self._standard.fields.get(field.source[0]):
            for name, check in STRUCTURE_CHECKS.items():
                if name not in self._off:
                    plan.mistakes.extend(Mistake(field.tag, name, message) for message in check(field, definition))
            for code, kind in definition.holds.items():
                if code in codes and VALUE_CHECKS[kind].name not in self._off:
                    plan.value_checks[code] = VALUE_CHECKS[kind]
        return plan if any(plan) else None

    def _wrong_values(self, field: Field, checks: dict[str, ValueCheck], record: Fields) -> Iterator[Mistake]:
        for code, value in field.subfields:
            fault = code in checks and checks[code].fault(value, record, self._profile)
            # A field that $8 ties to holdings, and that no rule read, may be of a suppressed copy.
            if fault and (field.taken or not field.peek("8")):
                yield Mistake(field.tag, checks[code].name, f"${code} '{value[:_LONGEST_QUOTATION]}' {fault}")
