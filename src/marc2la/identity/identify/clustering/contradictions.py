"""Decisions that are each plausible, but that together join what must stay apart.

    Washington  same  Washington (D.C.)      which has one LC number
    Washington  same  Washington (State)     which has another

Neither row is applied. One row that joins two numbered headings is meant, and overrules their numbers.
"""

from collections import Counter

from marc2la.basics.identifiers import file_of
from marc2la.identity.identify.decisions import Decision

Side = dict[str, set[str]]  # the identifiers of a heading, by file


class _Joined:
    """Headings and identifiers, in the sets that some decisions make of them."""

    def __init__(self, decisions: list[Decision]) -> None:
        self._sets: dict[str, list[str]] = {}
        for decision in decisions:
            ours, theirs = (self._sets.setdefault(key, [key]) for key in (decision.heading, decision.other))
            small, large = sorted((ours, theirs), key=len)
            if small is not large:
                large += small
                self._sets.update(dict.fromkeys(small, large))

    def __call__(self, key: str) -> str:
        """The same for all that are in one set."""
        return self._sets.get(key, [key])[0]


def at_odds(decisions: list[Decision], headings: dict[str, Side]) -> set[Decision]:
    """The `same` rows that lie on a way from one thing to another that it must not be."""
    sides = headings | {
        one.other: {file_of(one.other): {one.other}} for one in decisions if one.is_identifier and file_of(one.other)
    }
    same = [one for one in decisions if one.is_same]
    overruling = {one for one in same if _conflict(sides.get(one.heading, {}), sides.get(one.other, {}))}
    thing, whole = _Joined(sorted(overruling)), _Joined(same)
    parted = {thing(key) for key in _parted_by_numbers(sides, thing, whole)}
    for one in decisions:
        if not one.is_same and one.heading != one.other and whole(one.heading) == whole(one.other):
            parted |= {thing(one.heading), thing(one.other)}
    ways = {one: (thing(one.heading), thing(one.other)) for one in same if one not in overruling}
    troubled = set(map(whole, parted))
    ways = {one: ends for one, ends in ways.items() if whole(one.heading) in troubled}
    while True:  # a row that leads only to a dead end does no harm
        degrees = Counter(end for ends in {frozenset(ends) for ends in ways.values()} for end in ends)
        kept = {one: ends for one, ends in ways.items() if all(degrees[end] > 1 or end in parted for end in ends)}
        if len(kept) == len(ways):
            return set(ways)
        ways = kept


def _parted_by_numbers(sides: dict[str, Side], thing: _Joined, whole: _Joined) -> list[str]:
    holders: dict[tuple[str, str], dict[str, set[str]]] = {}
    for key, side in sides.items():
        for file, identifiers in side.items():
            holders.setdefault((whole(key), file), {}).setdefault(thing(key), set()).update(identifiers)
    return [
        key for things in holders.values() for key, own in things.items() if any(map(own.isdisjoint, things.values()))
    ]


def _conflict(one: Side, other: Side) -> bool:
    return any(file in other and identifiers.isdisjoint(other[file]) for file, identifiers in one.items())
