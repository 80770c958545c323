"""Deciding among mentions that share keys: which are one entity, by which evidence, strongest first."""

from collections import Counter
from collections.abc import Callable, Sequence

from marc2la.basics.identifiers import file_of, is_local
from marc2la.identity.identify.candidates.candidate import Doubt
from marc2la.identity.identify.candidates.firms import legal_form
from marc2la.identity.identify.clustering.clusters import Cluster, Member, agree, cluster_of, join, sharing
from marc2la.identity.identify.clustering.decided import decided_pairs
from marc2la.identity.identify.clustering.editions import join_editions
from marc2la.identity.identify.clustering.foreign_identifiers import drop_foreign_identifiers
from marc2la.identity.identify.clustering.lives import are_two_lives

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
    decided = decided_pairs(members) if any(member.candidate.decisions for member in members) else []
    if len(members) > 1:
        drop_foreign_identifiers(members, decided)
    for member in members:
        member.cluster = cluster_of(member)
    if len(members) > 1:
        for one, other in decided:
            join(one, other, "decision", force=True)
        if members[0].candidate.edition:
            join_editions(members, is_crowded)
        for join_by in _KINDS_OF_MATCH:
            join_by(members)
    return list(dict.fromkeys(member.cluster for member in members))


def _by_identifiers(members: list[Member]) -> None:
    """An authority's own identifier comes before the others, which two authorities may share."""
    groups = sharing(members, lambda member: member.identifiers)
    for identifier, holders in sorted(groups, key=lambda group: not group[0].endswith(":")):
        firsts: dict[Cluster, Member] = {}
        for holder in holders:
            for first in firsts.values():
                if _joins_two_lives(first, holder, identifier):
                    holder.drop(identifier, f"is also on '{first.candidate.heading}', and would join two lives")
                    break
                is_namesake = first.candidate.text_key == (holder.candidate.text_key)
                conflicts = first.cluster.conflicting_files(holder.cluster)
                force = not conflicts or (is_namesake and conflicts <= _GATHERERS)
                if join(first, holder, "number", force=force):
                    break
            else:
                firsts[holder.cluster] = holder


def _joins_two_lives(one: Member, other: Member, identifier: str) -> bool:
    """As an undated name would, that has one number of each of two people."""
    if one.candidate.class_ != "Person" or one.cluster is other.cluster or other.is_vouched(identifier):
        return False
    ours, theirs = ({member.candidate.label for member in side.cluster.members} for side in (one, other))
    return any(are_two_lives(name, other_name) for name in ours - theirs for other_name in theirs - ours)


def _by_linking_entries(members: list[Member]) -> None:
    by_digest = {member.digest: member for member in members}
    for member in members:
        for digest, _ in member.candidate.same_works:
            if not join(member, other := by_digest[digest], "linking entry"):
                member.doubt(other, "a linking entry joins them, but their numbers differ")


def _by_text(members: list[Member]) -> None:
    for _, namesakes in sharing(members, lambda member: [member.candidate.text_key]):
        if namesakes[0].candidate.is_listed:
            _join_listed(namesakes)
            continue
        if not agree(dict.fromkeys(member.cluster for member in namesakes)):
            _note_choices(namesakes)
            for _, alike in sharing(namesakes, lambda member: [member.candidate.distinction]):
                _join_alike(alike)
            continue
        _join_all(namesakes, "text")


def _join_alike(alike: list[Member]) -> None:
    """Namesakes that only their identifiers could tell apart, though there are others of that name."""
    if alike[0].candidate.traits and agree(member.cluster for member in alike):
        _join_all(alike, "text")
    else:
        _join_all([member for member in alike if not member.identifiers and not member.cluster.has_files], "text")


def _join_all(members: Sequence[Member], evidence: str, *, force: bool = False) -> None:
    for member in members[1:]:
        join(members[0], member, evidence, force=force)


def _note_choices(namesakes: list[Member]) -> None:
    numbered = {member.cluster: member for member in namesakes if member.identifiers}
    reason = "its text is that of several entities, and it has no number"
    choices = [
        Doubt(min(one.identifiers, key=is_local), reason, one.candidate.authority or one.candidate.heading, one.digest)
        for one in numbered.values()
    ]
    for member in namesakes:
        if not member.cluster.marks:
            member.doubts += choices[:_MOST_CHOICES]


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
            others = [one for one in headings.values() or firms if one.cluster is not member.cluster]
            for other in others[:_MOST_FIRMS]:
                member.doubt(other, "they differ only in their legal form")


_KINDS_OF_MATCH = (_by_identifiers, _by_linking_entries, _by_text, _by_firm)
