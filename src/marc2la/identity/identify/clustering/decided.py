"""Carrying out the librarian's decisions among mentions that share keys."""

from msgspec.structs import replace

from marc2la.basics.identifiers import file_of
from marc2la.identity.identify.clustering.clusters import Member, agree, cluster_of
from marc2la.identity.identify.clustering.contradictions import Side, at_odds
from marc2la.identity.identify.decisions import Decision


def decided_pairs(members: list[Member]) -> list[tuple[Member, Member]]:
    """Carries out the decisions that are about identifiers, and returns the pairs that are the same."""
    by_heading: dict[str, list[Member]] = {}
    for member in members:
        by_heading.setdefault(member.candidate.heading_key, []).append(member)
    _set_aside_contradictions(members, by_heading)
    pairs: list[tuple[Member, Member]] = []
    first_to: dict[str, Member] = {}
    for decision in sorted({one for member in members for one in member.candidate.decisions}):
        other = decision.other
        ours, theirs = by_heading.get(decision.heading, []), by_heading.get(other, [])
        if decision.gives_identifier:
            _give(ours, other)
        elif decision.is_identifier:
            _refuse(ours, other)
        elif decision.is_same:
            meant = _meant(ours) + _meant(theirs)
            pairs += [(first_to.setdefault(other, meant[-1]), member) for member in meant]
        elif not decision.parts_namesakes:
            taken = {identifier for member in theirs for identifier in member.identifiers}
            for member in ours:
                member.identifiers = [identifier for identifier in member.identifiers if identifier not in taken]
    return pairs


def _set_aside_contradictions(members: list[Member], by_heading: dict[str, list[Member]]) -> None:
    decisions = sorted({one for member in members for one in member.candidate.decisions})
    if len(decisions) < 2:
        return
    sides = {key: _own_identifiers(namesakes) for key, namesakes in by_heading.items()}
    contradictory = at_odds(decisions, sides)
    for member in members:
        if unapplied := [one for one in member.candidate.decisions if one in contradictory]:
            _set_aside(member, unapplied)


def _own_identifiers(namesakes: list[Member]) -> Side:
    """Those that a heading has without any decision. If it is several entities, it is the one that has none."""
    side: Side = {}
    for member in _meant(namesakes):
        for identifier in filter(file_of, member.identifiers):
            if not (member.is_vouched(identifier) and _owes_its_authority_to(member, member.candidate.decisions)):
                side.setdefault(file_of(identifier), set()).add(identifier)
    return side


def _owes_its_authority_to(member: Member, decisions: list[Decision]) -> bool:
    candidate = member.candidate
    return any(
        member.is_vouched(one.other) or (candidate.evidence == "decision" and one.moves(candidate.heading_key))
        for one in decisions
    )


def _set_aside(member: Member, unapplied: list[Decision]) -> None:
    if _owes_its_authority_to(member, unapplied):
        member.identifiers = [one for one in member.identifiers if not member.is_vouched(one)]
        member.disown_authority([])
        member.candidate = replace(member.candidate, preferred="")
    kept = [one for one in member.candidate.decisions if one not in unapplied]
    member.unapplied = [one for one in unapplied if one.heading == member.candidate.heading_key]
    member.candidate = replace(member.candidate, decisions=kept)


def _give(namesakes: list[Member], identifier: str) -> None:
    """Where none could take it by itself, since each has another of that file, it replaces theirs."""
    if not any(member.is_vouched(identifier) for member in namesakes):
        for member in namesakes:
            others = [one for one in member.identifiers if file_of(one) != file_of(identifier)]
            member.identifiers = [*others, identifier]
            member.disown_authority([identifier])


def _refuse(namesakes: list[Member], identifier: str) -> None:
    """Where a heading is several entities, the refusal is of the one that came with no identifier."""
    is_given_another = any(one.gives_identifier for member in namesakes for one in member.candidate.decisions)
    has_bare = is_given_another or any(not member.identifiers for member in namesakes)
    if agree(map(cluster_of, namesakes)) or not has_bare:
        for member in (member for member in namesakes if identifier in member.identifiers):
            given = member.candidate.vouched if member.is_vouched(identifier) else [identifier]
            member.identifiers = [one for one in member.identifiers if one not in given]
            if member.is_vouched(identifier):
                member.disown_authority([])


def _meant(namesakes: list[Member]) -> list[Member]:
    """Where a heading is several entities by identifiers or traits, a decision is about the one that has none."""
    clusters = [cluster_of(member) for member in namesakes]
    return (
        namesakes if agree(clusters) else [one for one in namesakes if not one.identifiers and not one.candidate.traits]
    )
