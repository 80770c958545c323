"""Mentions that are being decided, the clusters that they form, and what keeps two clusters from joining."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from msgspec.structs import replace

from marc2la.basics.identifiers import file_of
from marc2la.identity.identify.candidates.candidate import Candidate, Doubt, readable
from marc2la.identity.identify.decisions import Decision

TRAIT = "~"


@dataclass(eq=False)
class Member:
    digest: str
    candidate: Candidate
    uses: int
    identifiers: list[str] = field(default_factory=list)  # those that it keeps
    faults: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    evidence: set[str] = field(default_factory=set)
    is_counted: bool = False  # its number of uses played a part
    is_outvoted: bool = False
    unapplied: list[Decision] = field(default_factory=list)
    cluster: "Cluster" = field(init=False)

    def is_vouched(self, identifier: str) -> bool:
        return identifier in self.candidate.vouched

    def drop(self, identifier: str, why: str) -> None:
        self.identifiers.remove(identifier)
        self.faults.append(f"{readable(identifier)} {why}")

    def doubt(self, other: "Member", reason: str) -> None:
        self.doubts.append(Doubt(other.candidate.heading, reason, "", other.digest))

    def disown_authority(self, vouched: list[str]) -> None:
        self.candidate = replace(self.candidate, vouched=vouched, facts=[], authority="", evidence="")


@dataclass(eq=False)
class Cluster:
    members: list[Member]
    marks: dict[str, set[str]]  # its identifiers by file, and its district and traits, which begin with TRAIT
    refused: set[str]  # the heading_keys of headings that it is decided not to be
    heading_keys: set[str]

    @property
    def has_files(self) -> bool:
        return not all(file.startswith(TRAIT) for file in self.marks)

    def conflicts(self, other: "Cluster") -> set[str]:
        return {
            file for file, marks in self.marks.items() if file in other.marks and marks.isdisjoint(other.marks[file])
        }

    def conflicting_files(self, other: "Cluster") -> set[str]:
        """A shared identifier outweighs a trait, but not another identifier."""
        return {file for file in self.conflicts(other) if not file.startswith(TRAIT)}


def cluster_of(member: Member) -> Cluster:
    candidate = member.candidate
    marks: dict[str, set[str]] = {}
    for identifier in member.identifiers:
        if file := file_of(identifier):
            marks.setdefault(file, set()).add(identifier)
    if candidate.district:
        marks[f"{TRAIT}district"] = {candidate.district}
    for name, value in candidate.traits.items():
        marks[TRAIT + name] = {value}
    refused = {side for one in candidate.decisions if not one.is_same for side in (one.heading, one.other)}
    heading_keys = {candidate.heading_key} if candidate.decisions else set()
    return Cluster([member], marks, refused - heading_keys, heading_keys)


def join(one: Member, other: Member, evidence: str, *, force: bool = False) -> bool:
    large, small = sorted((one.cluster, other.cluster), key=lambda cluster: -len(cluster.members))
    if large is small:
        return True
    if one.candidate.class_ != other.candidate.class_ or large.refused & small.heading_keys:
        return False
    if not force and large.conflicts(small):
        return False
    for file, marks in small.marks.items():
        large.marks.setdefault(file, set()).update(marks)
    large.refused |= small.refused
    large.heading_keys |= small.heading_keys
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
