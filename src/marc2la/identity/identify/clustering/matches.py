"""Deciding among mentions that share keys: which are one entity, by which evidence, strongest first."""

from collections import Counter
from collections.abc import Callable, Sequence

from marc2la.basics.identifiers import file_of, is_local
from marc2la.identity.identify.candidates.firms import legal_form
from marc2la.identity.identify.clustering.clusters import Cluster, Member, agree, cluster_of, join, sharing
from marc2la.identity.identify.clustering.foreign_identifiers import drop_foreign_identifiers

# These gather other files' records, and change their own identifiers as they do.
_GATHERERS = frozenset(("viaf", "isni"))
_MOST_CHOICES, _MOST_FIRMS = 10, 5  # that one heading puts up for review
_WEIGHT_OF_AN_AUTHORITY = 10**9  # in records


def form_clusters(members: list[Member], is_crowded: Callable[[str], bool]) -> list[Cluster]:
    """The same clusters in any order of input, given that the members are sorted."""
    for member in members:
        member.identifiers = list(member.candidate.identifiers)
        for identifier in member.candidate.identifiers:
            if not member.is_vouched(identifier) and is_crowded(member.candidate.identifier_key(identifier)):
                member.drop(identifier, "is on too many different headings to identify any")
    decided = _decided_pairs(members) if any(member.candidate.decisions for member in members) else []
    if len(members) > 1:
        drop_foreign_identifiers(members, decided)
    for member in members:
        member.cluster = cluster_of(member)
    if len(members) > 1:
        for one, other in decided:
            join(one, other, "decision", force=True)
        for join_by in _KINDS_OF_MATCH:
            join_by(members)
    return list(dict.fromkeys(member.cluster for member in members))


def _decided_pairs(members: list[Member]) -> list[tuple[Member, Member]]:
    """Carries out the decisions that are about identifiers, and returns the pairs that are the same."""
    by_heading: dict[str, list[Member]] = {}
    for member in members:
        by_heading.setdefault(member.candidate.heading_key, []).append(member)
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
    """Where a heading is several entities by their identifiers, a decision is about the one that has none."""
    clusters = [cluster_of(member) for member in namesakes]
    return namesakes if agree(clusters) else [member for member in namesakes if not member.identifiers]


def _by_identifiers(members: list[Member]) -> None:
    """An authority's own identifier comes before the others, which two authorities may share."""
    groups = sharing(members, lambda member: member.identifiers)
    for _, holders in sorted(groups, key=lambda group: not group[0].endswith(":")):
        firsts: dict[Cluster, Member] = {}
        for holder in holders:
            for first in firsts.values():
                is_namesake = first.candidate.text_key == (holder.candidate.text_key)
                conflicts = first.cluster.conflicts(holder.cluster) - {"district"}
                force = not conflicts or (is_namesake and conflicts <= _GATHERERS)
                if join(first, holder, "number", force=force):
                    break
            else:
                firsts[holder.cluster] = holder


def _by_linking_entries(members: list[Member]) -> None:
    by_digest = {member.digest: member for member in members}
    for member in members:
        for digest, _ in member.candidate.same_works:
            if not join(member, other := by_digest[digest], "linking entry"):
                member.doubt(other.candidate.heading, "a linking entry joins them, but their numbers differ")


def _by_text(members: list[Member]) -> None:
    for _, namesakes in sharing(members, lambda member: [member.candidate.text_key]):
        if namesakes[0].candidate.is_listed:
            _join_listed(namesakes)
            continue
        if not agree(dict.fromkeys(member.cluster for member in namesakes)):
            _note_choices(namesakes)
            for _, alike in sharing(namesakes, lambda m: [] if m.identifiers else [m.candidate.district]):
                _join_all([member for member in alike if member.cluster.marks.keys() <= {"district"}], "text")
            continue
        _join_all(namesakes, "text")


def _join_all(members: Sequence[Member], evidence: str, *, force: bool = False) -> None:
    for member in members[1:]:
        join(members[0], member, evidence, force=force)


def _note_choices(namesakes: list[Member]) -> None:
    numbered = {member.cluster: member for member in namesakes if member.identifiers}
    choices = [min(member.identifiers, key=is_local) for member in numbered.values()][:_MOST_CHOICES]
    for member in namesakes:
        if not member.cluster.marks:
            for identifier in choices:
                member.doubt(identifier, "its text is that of several entities, and it has no number")


def _join_listed(namesakes: list[Member]) -> None:
    """There is one France, so a second number of one file on it is a slip."""
    uses: dict[str, Counter[str]] = {}
    for member in namesakes:
        for identifier in filter(file_of, member.identifiers):
            uses.setdefault(file_of(identifier), Counter())[identifier] += (
                member.uses + _WEIGHT_OF_AN_AUTHORITY * member.is_vouched(identifier)
            )
    for counts in (counts for counts in uses.values() if len(counts) > 1):
        (best, most), (_, next_most) = counts.most_common(2)
        for member in namesakes:
            member.is_counted = True
            for identifier in [n for n in member.identifiers if n in counts and (n != best or most == next_most)]:
                member.drop(identifier, "is one of several numbers of one file on this place")
    _join_all(namesakes, "text", force=True)


def _by_firm(members: list[Member]) -> None:
    """A publisher is the one heading that has its name, with or without a legal form."""
    groups = [member for member in members if member.candidate.class_ == "Group"]
    for _, firms in sharing(groups, lambda member: [member.candidate.firm or member.candidate.text_key]):
        headings = {member.cluster: member for member in firms if not member.candidate.is_publisher}
        publishers = [member for member in firms if member.cluster not in headings]
        forms = {legal_form(member.candidate.label) for member in publishers} - {""}
        if len(headings) == 1 or (not headings and len(forms) < 2):
            _join_all([*headings.values(), *publishers], "publisher's name")
            continue
        for member in publishers:
            others = [one.candidate.heading for one in headings.values() or firms if one.cluster is not member.cluster]
            for other in others[:_MOST_FIRMS]:
                member.doubt(other, "they differ only in their legal form")


_KINDS_OF_MATCH = (_by_identifiers, _by_linking_entries, _by_text, _by_firm)
