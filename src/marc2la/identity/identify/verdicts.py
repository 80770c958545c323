"""From clusters to verdicts: which entities are made, under which IRI and label, and where other IRIs lead."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import orjson

from marc2la.basics.identifiers import is_local
from marc2la.identity.identify.claims import Claim
from marc2la.identity.identify.clusters import Cluster, Member
from marc2la.identity.identify.keys import parted_path
from marc2la.identity.identify.matches import gather
from marc2la.identity.identify.merging import preference

# Who gives an entity its label. A heading that a decision calls the same as another yields to it.
AUTHORITY, HEADING, TRANSCRIBED, YIELDING = 0, 1, 2, 3


class Verdict(NamedTuple):
    rank: int = HEADING
    numbers: Sequence[str] = ()  # those that it keeps
    has_facts: bool = False  # whether it keeps what its authorities say
    evidence: Sequence[str] = ()
    is_counted: bool = False
    faults: Sequence[str] = ()
    doubts: Sequence[Sequence[str]] = ()

    def to_json(self) -> bytes | None:
        """Without the usual values at its end."""
        values = list(self)
        while values and values[-1] in (USUAL[len(values) - 1], []):
            values.pop()
        return orjson.dumps(values) if values else None

    @classmethod
    def from_json(cls, json: bytes | None) -> "Verdict":
        return cls(*orjson.loads(json)) if json else USUAL


USUAL = Verdict()


class Outcome(NamedTuple):
    entity: str | None
    label: str | None
    verdict: bytes | None


def decide(members: list[Member], is_crowded: Callable[[str], bool]) -> tuple[list[Outcome], dict[str, set[str]]]:
    """An outcome for each member, and the entities that each of their paths by text leads to."""
    clusters = gather(sorted(members, key=lambda member: member.digest), is_crowded)
    made = [cluster for cluster in clusters if _is_made(cluster)]
    for cluster in made:
        cluster.members = sorted(cluster.members, key=lambda m: (_rank(m), preference(_label(m)), m.digest))
    paths = _paths(made)
    leads: dict[str, set[str]] = {}
    for cluster, path in paths.items():
        for claim in (member.claim for member in cluster.members):
            for old in (claim.text, claim.formerly) if not claim.is_tentative else ():
                leads.setdefault(old, set()).add(path)
    leads.pop("", None)
    return [_outcome(member, paths.get(member.cluster)) for member in members], leads


def outcome_alone(claim: Claim, uses: int) -> Outcome | None:
    """What `decide` gives for a mention that shares no key, if that takes no deciding."""
    if claim.numbers or claim.decisions or claim.joins or claim.formerly or claim.doubts or claim.faults:
        return None
    path = claim.text if uses > 1 or not claim.is_tentative else None
    return Outcome(path, None, _PLAIN[_is_transcribed(claim), claim.is_tentative])


_PLAIN = {
    (is_transcribed, is_counted): Verdict(TRANSCRIBED if is_transcribed else HEADING, is_counted=is_counted).to_json()
    for is_transcribed in (False, True)
    for is_counted in (False, True)
}


def _is_transcribed(claim: Claim) -> bool:
    return claim.is_publisher or claim.is_tentative or (claim.class_ == "Place" and not claim.thesaurus)


def _is_made(cluster: Cluster) -> bool:
    claims = [member.claim for member in cluster.members]
    if not all(claim.is_tentative for claim in claims):
        return True
    if any(not is_same and heading == other for c in claims for heading, is_same, other, *_ in c.decisions):
        return False
    return sum(m.uses for m in cluster.members) > 1 or any(not is_local(n) for m in cluster.members for n in m.numbers)


def _has_facts(member: Member) -> bool:
    return bool(member.claim.facts) and set(member.claim.sure).issubset(member.numbers)


def _label(member: Member) -> str:
    return member.claim.authority if member.claim.authority and _has_facts(member) else member.claim.label


def _rank(member: Member) -> int:
    claim = member.claim
    yields = any(d[1] and not d[3] and d[0] == claim.handle != d[2] for d in claim.decisions)
    if claim.authority and _has_facts(member) and (not yields or claim.evidence == "decision"):
        return AUTHORITY
    if yields:
        return YIELDING
    return TRANSCRIBED if _is_transcribed(claim) or _has_a_better_spelling(member) else HEADING


def _has_a_better_spelling(member: Member) -> bool:
    claim, others = member.claim, member.cluster.members
    return claim.is_unusual and any(other.claim.text == claim.text and not other.claim.is_unusual for other in others)


def _paths(clusters: list[Cluster]) -> dict[Cluster, str]:
    """An entity that neither merges nor splits keeps the path of its text."""
    users: dict[str, dict[Cluster, None]] = {}
    for cluster in clusters:
        for member in cluster.members:
            for path in (member.claim.text, member.claim.preferred):
                users.setdefault(path, {})[cluster] = None
    owners = {path: _owner(path, list(those)) for path, those in users.items() if path}
    taken: dict[str, Cluster] = {}
    for cluster in clusters:
        claims = [member.claim for member in cluster.members]
        texts = list(dict.fromkeys(claim.text for claim in claims))
        choices = [*texts[: len(texts) == 1], claims[0].preferred, *texts]
        owned = next((choice for choice in choices if owners.get(choice) is cluster), None)
        path = owned or parted_path(claims[0].class_, _mark(cluster))
        taken[parted_path(claims[0].class_, cluster.members[0].digest) if path in taken else path] = cluster
    return {cluster: path for path, cluster in taken.items()}


def _owner(path: str, clusters: list[Cluster]) -> Cluster | None:
    """Of several entities with one text, it stays with the one that is nothing but that text."""
    if len(clusters) > 1:
        clusters = [one for one in clusters if any(_own_path(member.claim) == path for member in one.members)]
    if len(clusters) > 1:
        clusters = [one for one in clusters if not one.marks and not any(member.numbers for member in one.members)]
    return clusters[0] if len(clusters) == 1 else None


def _own_path(claim: Claim) -> str:
    return claim.preferred or ("" if claim.name else claim.text)


def _mark(cluster: Cluster) -> str:
    claim = cluster.members[0].claim
    numbers = [number for member in cluster.members for number in member.numbers]
    own = min(numbers, key=lambda number: (is_local(number), number), default="")
    return "\t".join((claim.name or claim.text, claim.district, own))


def _outcome(member: Member, path: str | None) -> Outcome:
    claim, leader = member.claim, member.cluster.members[0]
    has_facts = _has_facts(member)
    evidence = {*member.evidence, *([f"authority: {claim.evidence}"] if has_facts else ())}
    if any(is_same and is_number and other in member.numbers for _, is_same, other, is_number, _ in claim.decisions):
        evidence.add("decision")
    doubts = [list(doubt) for doubt in (*claim.doubts, *member.doubts)]
    verdict = Verdict(
        _rank(member),
        member.numbers or (),
        has_facts,
        sorted(evidence) or (),
        member.is_counted or claim.is_tentative,
        [*claim.faults, *member.faults] or (),
        doubts or (),
    )
    # A reference keeps its record's spelling, unless that has been overruled or is only one edition's.
    is_overruled = _rank(leader) == AUTHORITY or verdict.rank == YIELDING or claim.class_ == "LinguisticObject"
    label = _label(leader) if path and is_overruled and _label(leader) != claim.label else None
    return Outcome(path, label, verdict.to_json())
