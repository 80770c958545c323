"""From clusters to assignments: which entities are made, under which IRI and label, and which IRIs redirect to them.

    "Reed, Tom" and "Reed, T.", both with $0 (DLC)n1

are one cluster. Both are assigned the IRI of "Reed, Tom", the canonical member, and the IRI of "Reed, T." redirects.
"""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import msgspec

from marc2la.basics.identifiers import is_local
from marc2la.identity.identify.candidates.candidate import Candidate, Doubt
from marc2la.identity.identify.clustering.clusters import Cluster, Member
from marc2la.identity.identify.clustering.editions import Equivalent, equivalents
from marc2la.identity.identify.clustering.matches import form_clusters
from marc2la.identity.identify.decisions import Decision
from marc2la.identity.identify.keys import parted_path

# Who gives an entity its label. A heading that a decision calls the same as another yields to it.
AUTHORITY, HEADING, TRANSCRIBED, YIELDING = 0, 1, 2, 3


class Grounds(msgspec.Struct, array_like=True, gc=False):
    """Why a mention is its entity, and what it gives to it."""

    rank: int = HEADING
    identifiers: list[str] = []  # those that it keeps
    has_facts: bool = False  # whether it keeps what its authorities say
    evidence: list[str] = []
    is_counted: bool = False  # whether its number of uses played a part
    faults: list[str] = []
    doubts: list[Doubt] = []
    is_outvoted: bool = False  # on what the parts of its subdivided heading are
    unapplied: list[Decision] = []  # its decisions that are at odds with others
    equivalents: list[Equivalent] = []  # of an edition

    def encode(self) -> bytes | None:
        """Without the empty fields at its end, since nearly half of all mentions have one."""
        if self == _USUAL:
            return None
        values = list(msgspec.structs.astuple(self))
        while len(values) > 1 and not values[-1]:
            values.pop()
        return msgspec.json.encode(values)

    @staticmethod
    def decode(json: bytes | None) -> "Grounds":
        return _decode(json) if json else _USUAL


_USUAL = Grounds()
_decode = msgspec.json.Decoder(Grounds).decode


class Assignment(NamedTuple):
    entity: str | None  # its path, or None for an edition, and for a work that is not made
    label: str | None  # set where references must not keep their own spelling
    grounds: bytes | None


class Redirect(NamedTuple):
    path: str
    target: str


def assign(members: list[Member], is_crowded: Callable[[str], bool]) -> tuple[list[Assignment], list[Redirect]]:
    """An assignment for each member, in their order."""
    clusters = form_clusters(sorted(members, key=lambda member: member.digest), is_crowded)
    made = [cluster for cluster in clusters if _is_made(cluster)]
    for cluster in made:
        cluster.members = sorted(cluster.members, key=lambda m: (_rank(m), preference(_label(m)), m.digest))
        _vote_on_facets(cluster.members)
    paths = _paths(made)
    return [_assignment(member, paths.get(member.cluster)) for member in members], _redirects(paths)


def assign_alone(candidate: Candidate, uses: int) -> Assignment | None:
    """What `assign` gives for a candidate that shares no key, if that takes no deciding. Most are such."""
    if candidate.identifiers or candidate.decisions or candidate.same_works or candidate.formerly:
        return None
    if candidate.doubts or candidate.faults:
        return None
    if candidate.edition:
        return Assignment(None, None, None)
    path = candidate.text if uses > 1 or not candidate.is_tentative else None
    grounds = Grounds(TRANSCRIBED if _is_transcribed(candidate) else HEADING, is_counted=candidate.is_tentative)
    return Assignment(path, None, grounds.encode())


def preference(label: str) -> tuple[bool, bool, int, str]:
    """Mixed case, diacritics and punctuation are signs of the more careful spelling, which sorts first."""
    return label.isupper(), label[0].islower(), -len(label.encode()), label


def _is_transcribed(candidate: Candidate) -> bool:
    return candidate.is_publisher or candidate.is_tentative or (candidate.class_ == "Place" and not candidate.thesaurus)


def _is_made(cluster: Cluster) -> bool:
    candidates = [member.candidate for member in cluster.members]
    if candidates[0].edition:
        return False
    if not all(candidate.is_tentative for candidate in candidates):
        return True
    if any(decision.parts_namesakes for candidate in candidates for decision in candidate.decisions):
        return False
    is_shared = sum(member.uses for member in cluster.members) > 1
    return is_shared or any(not is_local(one) for member in cluster.members for one in member.identifiers)


def _vote_on_facets(members: list[Member]) -> None:
    """One record's `Art $z History` must not make history a place for all. In a tie, the fewest places win."""
    votes: Counter[str] = Counter()
    for member in members:
        if member.candidate.class_ == "Type":
            votes[member.candidate.facets] += member.uses
    if len(votes) > 1:
        winner = min(votes, key=lambda facets: (-votes[facets], facets.count("Place"), facets))
        for member in members:
            member.is_counted, member.is_outvoted = True, member.candidate.facets != winner


def _has_facts(member: Member) -> bool:
    return bool(member.candidate.facts) and set(member.candidate.vouched).issubset(member.identifiers)


def _label(member: Member) -> str:
    candidate = member.candidate
    return candidate.authority if candidate.authority and _has_facts(member) else candidate.label


def _rank(member: Member) -> int:
    candidate = member.candidate
    yields = any(decision.moves(candidate.heading_key) for decision in candidate.decisions)
    if candidate.authority and _has_facts(member) and (not yields or candidate.evidence == "decision"):
        return AUTHORITY
    if yields:
        return YIELDING
    return TRANSCRIBED if _is_transcribed(candidate) or _has_a_better_spelling(member) else HEADING


def _has_a_better_spelling(member: Member) -> bool:
    candidate = member.candidate
    others = (other.candidate for other in member.cluster.members)
    return candidate.is_unusual and any(other.text == candidate.text and not other.is_unusual for other in others)


def _paths(clusters: list[Cluster]) -> dict[Cluster, str]:
    """An entity that neither merges nor splits keeps the path of its text."""
    users: dict[str, dict[Cluster, None]] = {}
    for cluster in clusters:
        for member in cluster.members:
            for path in (member.candidate.text, member.candidate.preferred):
                users.setdefault(path, {})[cluster] = None
    owners = {path: _owner(path, list(those)) for path, those in users.items() if path}
    taken: dict[str, Cluster] = {}
    for cluster in clusters:
        canonical = cluster.members[0]
        preferred, class_ = canonical.candidate.preferred, canonical.candidate.class_
        texts = list(dict.fromkeys(member.candidate.text for member in cluster.members))
        choices = [*texts, preferred] if len(texts) == 1 else [preferred, *texts]
        owned = next((choice for choice in choices if owners.get(choice) is cluster), None)
        path = owned or parted_path(class_, _mark(cluster))
        taken[parted_path(class_, canonical.digest) if path in taken else path] = cluster
    return {cluster: path for path, cluster in taken.items()}


def _owner(path: str, clusters: list[Cluster]) -> Cluster | None:
    """Of several entities with one text, it stays with the one that is nothing but that text."""
    if len(clusters) > 1:
        clusters = [one for one in clusters if any(_own_path(member.candidate) == path for member in one.members)]
    if len(clusters) > 1:
        clusters = [one for one in clusters if not one.marks and not any(m.identifiers for m in one.members)]
    return clusters[0] if len(clusters) == 1 else None


def _own_path(candidate: Candidate) -> str:
    return candidate.preferred or ("" if candidate.name else candidate.text)


def _mark(cluster: Cluster) -> str:
    canonical = cluster.members[0].candidate
    identifiers = [identifier for member in cluster.members for identifier in member.identifiers]
    own = min(identifiers, key=lambda identifier: (is_local(identifier), identifier), default="")
    traits = [] if own else sorted({value for one in cluster.members for value in one.candidate.traits.values()})
    return "\t".join((canonical.text_key, canonical.district, own, *traits))


def _redirects(paths: dict[Cluster, str]) -> list[Redirect]:
    """From each path by text that is not the path of one of the entities that have that text."""
    targets: dict[str, set[str]] = {}
    for cluster, path in paths.items():
        for candidate in (member.candidate for member in cluster.members if not member.candidate.is_tentative):
            for old in filter(None, (candidate.text, candidate.formerly)):
                targets.setdefault(old, set()).add(path)
    return [Redirect(old, path) for old, own in targets.items() if old not in own for path in own]


def _assignment(member: Member, path: str | None) -> Assignment:
    candidate, canonical = member.candidate, member.cluster.members[0]
    has_facts = _has_facts(member)
    evidence = {*member.evidence, *([f"authority: {candidate.evidence}"] if has_facts else ())}
    if any(decision.gives_identifier and decision.other in member.identifiers for decision in candidate.decisions):
        evidence.add("decision")
    grounds = Grounds(
        _rank(member),
        member.identifiers,
        has_facts,
        sorted(evidence),
        member.is_counted or candidate.is_tentative,
        candidate.faults + member.faults,
        candidate.doubts + member.doubts,
        member.is_outvoted,
        member.unapplied,
        equivalents(member) if candidate.edition else [],
    )
    # A reference keeps its record's spelling, unless that has been overruled or is only one edition's.
    is_overruled = candidate.is_work or grounds.rank == YIELDING or _rank(canonical) == AUTHORITY
    label = _label(canonical) if path and is_overruled and _label(canonical) != candidate.label else None
    return Assignment(path, label, grounds.encode())
