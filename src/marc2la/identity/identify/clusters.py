"""Mentions that are being decided, the clusters that they form, and what keeps two clusters from joining."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from marc2la.basics.identifiers import file_of
from marc2la.identity.identify.claims import Claim, readable


@dataclass(eq=False)
class Member:
    digest: str
    claim: Claim
    uses: int
    numbers: list[str] = field(default_factory=list)  # those that it keeps
    faults: list[str] = field(default_factory=list)
    doubts: list[tuple[str, str]] = field(default_factory=list)
    evidence: set[str] = field(default_factory=set)
    is_counted: bool = False  # its number of uses played a part
    cluster: "Cluster" = field(init=False)

    def is_sure_of(self, number: str) -> bool:
        return number in self.claim.sure

    def drop(self, number: str, why: str) -> None:
        self.numbers.remove(number)
        self.faults.append(f"{readable(number)} {why}")


@dataclass(eq=False)
class Cluster:
    members: list[Member]
    marks: dict[str, set[str]]  # its numbers by file, and its district
    refused: set[str]  # the handles of headings that it is decided not to be
    handles: set[str]

    def conflicts(self, other: "Cluster") -> set[str]:
        return {
            file for file, marks in self.marks.items() if file in other.marks and marks.isdisjoint(other.marks[file])
        }


def cluster_of(member: Member) -> Cluster:
    claim = member.claim
    marks: dict[str, set[str]] = {}
    for number in member.numbers:
        if file := file_of(number):
            marks.setdefault(file, set()).add(number)
    if claim.district:
        marks["district"] = {claim.district}
    refused = {handle for heading, is_same, other, *_ in claim.decisions if not is_same for handle in (heading, other)}
    handles = {claim.handle} if claim.decisions else set()
    return Cluster([member], marks, refused - handles, handles)


def join(one: Member, other: Member, evidence: str, *, force: bool = False) -> bool:
    large, small = sorted((one.cluster, other.cluster), key=lambda cluster: -len(cluster.members))
    if large is small:
        return True
    if one.claim.class_ != other.claim.class_ or large.refused & small.handles:
        return False
    if not force and large.conflicts(small):
        return False
    for file, marks in small.marks.items():
        large.marks.setdefault(file, set()).update(marks)
    large.refused |= small.refused
    large.handles |= small.handles
    large.members += small.members
    for member in small.members:
        member.cluster = large
    one.evidence.add(evidence)
    other.evidence.add(evidence)
    return True


def sharing(members: Iterable[Member], keys: Callable[[Member], Iterable[str]]) -> list[tuple[str, list[Member]]]:
    """The members that share each key."""
    groups: dict[str, list[Member]] = {}
    for member in members:
        for key in keys(member):
            groups.setdefault(key, []).append(member)
    return sorted((key, group) for key, group in groups.items() if len(group) > 1)


def agree(clusters: Iterable[Cluster]) -> bool:
    seen: dict[str, set[str]] = {}
    return all(seen.setdefault(file, marks) & marks for cluster in clusters for file, marks in cluster.marks.items())
