"""The records with one 001 in a run: which of them stand, which were replaced, and which are different books."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from marc2la.basics.record import Origin, Problem
from marc2la.intake.join.entries import Entry
from marc2la.intake.join.parts import with_its_parts
from marc2la.intake.join.versions import MIXED_LIBRARIES, Known, Version, absorb, deletion_of

UNCLEAR_DELETION = "several records have that 001; write it as (003)001, or send the deleted record itself"


@dataclass(eq=False)
class Latest:
    entry: Entry
    version: Version
    earlier: list[Version] = field(default_factory=list)
    replaced: list[Entry] = field(default_factory=list)
    parts: list[Origin] = field(default_factory=list)  # further records that it was split into

    def replace(self, other: "Latest") -> None:
        absorb(self, other)
        other.replaced += [other.entry, *self.replaced]
        self.replaced = other.replaced


def latest(entries: Iterable[Entry], problems: list[Problem]) -> list[Latest]:
    """They all have one 001."""
    known: Known[Latest] = Known()
    for entry in sorted(entries, key=lambda entry: entry.origin.order):
        _admit(Latest(entry, Version.of(entry)), known, problems)
    standing = sorted(known, key=lambda one: one.entry.scope)
    for one in standing:
        if one.replaced:
            one.entry, one.parts = with_its_parts(one.entry, one.replaced, problems)
    return standing


def _admit(new: Latest, known: Known[Latest], problems: list[Problem]) -> None:
    origin = new.entry.origin
    if new.version.is_bare_deletion:
        match known.meant_by(new.version):
            case [meant]:
                new.entry, new.version = new.entry._replace(scope=meant.entry.scope), deletion_of(meant, new.version)
            case [_, *_]:
                problems.append(origin.problem("warning", "shared-number", f"nothing was deleted: {UNCLEAR_DELETION}"))
                new.entry = new.entry.told_apart_by("?")
                new.version.scope = new.entry.scope
    replaced, outdated_by = known.standing_of(new)
    for old in replaced:
        if new.version.seems_another_book(old.version):
            reason = f"it replaces {old.entry.origin}, which has {MIXED_LIBRARIES}"
            problems.append(origin.problem("warning", "shared-number", reason))
        known.remove(old)
        new.replace(old)
    if outdated_by:
        outdated_by.replace(new)
    else:
        known.add(new)


def books_told_apart(bibs: list[Entry], problems: list[Problem], known: Iterable[Version] = ()) -> list[Entry]:
    """Of books that share a key, the one with the lowest number in the library system, the oldest, keeps it.

    `known` are those with this 001 in the store that the run is for.
    """
    numbers = [(bib.own_number, bib.record.control("003")) for bib in bibs]
    numbers += [(version.own_number, version.organization) for version in known]
    oldest: dict[str, str] = {}
    for own_number, organization in sorted(numbers, key=lambda pair: age_order(pair[0])):
        if own_number:
            oldest.setdefault(organization, own_number)
    told_apart = []
    for bib in bibs:
        first = oldest.get(bib.record.control("003"))
        is_other = bib.own_number and bib.own_number != first
        if is_other:
            reason = f"records {first} and {bib.own_number} share the 001 {bib.number}, and were kept apart"
            problems.append(bib.origin.problem("warning", "shared-number", reason))
        told_apart.append(bib.told_apart_by(bib.own_number) if is_other else bib)
    return told_apart


def age_order(own_number: str) -> tuple[int, str]:
    return len(own_number), own_number
