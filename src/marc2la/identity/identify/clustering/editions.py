"""Clustering the records of several sources by their edition."""

from collections import Counter
from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

from marc2la.identity.identify.clustering.clusters import Member, join, sharing
from marc2la.identity.identify.editions.comparing import BY_DESCRIPTION, BY_NUMBER, Comparison, compare
from marc2la.identity.identify.editions.edition import Edition

_MOST_ALIKE = (
    2  # records of one source that a description fits; any more are not duplicates, but things that look alike
)
_MOST_DOUBTS = 5  # that one record puts up for review


class Equivalent(NamedTuple):
    path: str
    class_: str
    label: str


def join_editions(members: list[Member], is_crowded: Callable[[str], bool]) -> None:
    """Numbers come first."""
    compared: dict[tuple[Member, Member], Comparison] = {}
    for key, holders in sharing(members, lambda member: _edition(member).keys()):
        for one, other in () if is_crowded(key) else combinations(holders, 2):
            if _edition(one).source != _edition(other).source and (one, other) not in compared:
                compared[one, other] = compare(_edition(one), _edition(other))
    _doubt_lookalikes(compared)
    for evidence in (BY_NUMBER, BY_DESCRIPTION):
        for (one, other), comparison in compared.items():
            if comparison.match == evidence and not join(one, other, evidence):
                compared[one, other] = Comparison(doubt="they agree, but one is already another edition")
    for (one, other), comparison in compared.items():
        if comparison.doubt and one.cluster is not other.cluster and len(one.doubts) < _MOST_DOUBTS:
            one.doubt(other, comparison.doubt)


def equivalents(member: Member) -> list[Equivalent]:
    """The records of other sources in its cluster."""
    own, others = _edition(member), map(_edition, member.cluster.members)
    return sorted(Equivalent(one.path, one.class_, one.label) for one in others if one.source != own.source)


def _doubt_lookalikes(compared: dict[tuple[Member, Member], Comparison]) -> None:
    alike = [pair for pair, comparison in compared.items() if comparison.match == BY_DESCRIPTION]
    fits = Counter((one, _edition(other).source) for pair in alike for one, other in (pair, pair[::-1]))
    for one, other in alike:
        if max(fits[one, _edition(other).source], fits[other, _edition(one).source]) > _MOST_ALIKE:
            compared[one, other] = Comparison(doubt="several records of one library fit")


def _edition(member: Member) -> Edition:
    assert member.candidate.edition
    return member.candidate.edition
