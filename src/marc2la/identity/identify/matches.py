"""Deciding among mentions that share keys: which are one entity, by which evidence, strongest first."""

from collections import Counter
from collections.abc import Callable, Sequence

from marc2la.basics.identifiers import file_of, is_local
from marc2la.identity.identify.clusters import Cluster, Member, agree, cluster_of, join, sharing
from marc2la.identity.identify.firms import legal_form
from marc2la.identity.identify.foreign_numbers import drop_foreign_numbers

# These gather other files' records, and change their own numbers as they do.
_GATHERERS = frozenset(("viaf", "isni"))


def gather(members: list[Member], is_crowded: Callable[[str], bool]) -> list[Cluster]:
    """The same clusters in any order of input, given that the members are sorted."""
    for member in members:
        member.numbers = list(member.claim.numbers)
        for number in member.claim.numbers:
            if not member.is_sure_of(number) and is_crowded(member.claim.number_key(number)):
                member.drop(number, "is on too many different headings to identify any")
    decided = _decided_pairs(members) if any(member.claim.decisions for member in members) else []
    if len(members) > 1:
        drop_foreign_numbers(members, decided)
    for member in members:
        member.cluster = cluster_of(member)
    if len(members) > 1:
        for one, other in decided:
            join(one, other, "decision", force=True)
        for join_by in _KINDS_OF_MATCH:
            join_by(members)
    return list(dict.fromkeys(member.cluster for member in members))


def _decided_pairs(members: list[Member]) -> list[tuple[Member, Member]]:
    """Carries out the decisions that are about numbers, and returns the pairs that are the same."""
    by_handle: dict[str, list[Member]] = {}
    for member in members:
        by_handle.setdefault(member.claim.handle, []).append(member)
    pairs: list[tuple[Member, Member]] = []
    first_to: dict[str, Member] = {}
    for heading, is_same, other, is_number, _ in sorted({tuple(d) for m in members for d in m.claim.decisions}):
        ours, theirs = by_handle.get(heading, []), by_handle.get(other, [])
        if is_same and is_number and not any(other in member.claim.sure for member in ours):
            for member in ours:
                member.numbers = [n for n in member.numbers if file_of(n) != file_of(other)] + [other]
                member.claim = member.claim._replace(sure=[other], facts=(), authority="", evidence="")
        elif is_number and not is_same:
            _refuse(ours, other)
        elif is_same and not is_number and (meant := _meant(ours) + _meant(theirs)):
            pairs += [(first_to.setdefault(other, meant[-1]), member) for member in meant]
        elif not is_same and heading != other:
            for member in ours:
                member.numbers = [n for n in member.numbers if not any(n in one.numbers for one in theirs)]
    return pairs


def _refuse(namesakes: list[Member], number: str) -> None:
    """Where a heading is several entities, the refusal is of the one that came with no number."""
    is_given_another = any(
        is_same and is_number for m in namesakes for _, is_same, _, is_number, _ in m.claim.decisions
    )
    has_bare = is_given_another or any(not member.numbers for member in namesakes)
    if agree(map(cluster_of, namesakes)) or not has_bare:
        for member in (member for member in namesakes if number in member.numbers):
            given = member.claim.sure if member.is_sure_of(number) else [number]
            member.numbers = [one for one in member.numbers if one not in given]
            if member.is_sure_of(number):
                member.claim = member.claim._replace(sure=(), facts=(), authority="", evidence="")


def _meant(namesakes: list[Member]) -> list[Member]:
    """Where a heading is several entities by their numbers, a decision is about the one that has none."""
    clusters = [cluster_of(member) for member in namesakes]
    return namesakes if agree(clusters) else [member for member in namesakes if not member.numbers]


def _by_numbers(members: list[Member]) -> None:
    """An authority's own number comes before the others, which two authorities may share."""
    groups = sharing(members, lambda member: [f"{not number.endswith(':'):d}{number}" for number in member.numbers])
    for _, holders in groups:
        firsts: dict[Cluster, Member] = {}
        for holder in holders:
            for first in firsts.values():
                is_namesake = (first.claim.name or first.claim.text) == (holder.claim.name or holder.claim.text)
                conflicts = first.cluster.conflicts(holder.cluster) - {"district"}
                force = not conflicts or (is_namesake and conflicts <= _GATHERERS)
                if join(first, holder, "number", force=force):
                    break
            else:
                firsts[holder.cluster] = holder


def _by_linking_entries(members: list[Member]) -> None:
    by_digest = {member.digest: member for member in members}
    for member in members:
        for digest, _ in member.claim.joins:
            if not join(member, other := by_digest[digest], "linking entry"):
                member.doubts.append((other.claim.heading, "a linking entry joins them, but their numbers differ"))


def _by_text(members: list[Member]) -> None:
    for _, namesakes in sharing(members, lambda member: [member.claim.name or member.claim.text]):
        if namesakes[0].claim.is_listed:
            _join_listed(namesakes)
            continue
        if not agree(dict.fromkeys(member.cluster for member in namesakes)):
            _note_choices(namesakes)
            for _, alike in sharing(namesakes, lambda m: [] if m.numbers else [m.claim.district]):
                _join_all([member for member in alike if member.cluster.marks.keys() <= {"district"}], "text")
            continue
        _join_all(namesakes, "text")


def _join_all(members: Sequence[Member], evidence: str, *, force: bool = False) -> None:
    for member in members[1:]:
        join(members[0], member, evidence, force=force)


def _note_choices(namesakes: list[Member]) -> None:
    numbered = {member.cluster: member for member in namesakes if member.numbers}
    choices = [min(member.numbers, key=is_local) for member in numbered.values()][:10]
    for member in namesakes:
        if not member.cluster.marks:
            member.doubts += [
                (number, "its text is that of several entities, and it has no number") for number in choices
            ]


def _join_listed(namesakes: list[Member]) -> None:
    """There is one France, so a second number of one file on it is a slip."""
    uses: dict[str, Counter[str]] = {}
    for member in namesakes:
        for number in filter(file_of, member.numbers):
            uses.setdefault(file_of(number), Counter())[number] += member.uses + 10**9 * member.is_sure_of(number)
    for counts in (counts for counts in uses.values() if len(counts) > 1):
        (best, most), (_, next_most) = counts.most_common(2)
        for member in namesakes:
            member.is_counted = True
            for number in [n for n in member.numbers if n in counts and (n != best or most == next_most)]:
                member.drop(number, "is one of several numbers of one file on this place")
    _join_all(namesakes, "text", force=True)


def _by_firm(members: list[Member]) -> None:
    """A publisher is the one heading that has its name, with or without a legal form."""
    groups = [member for member in members if member.claim.class_ == "Group"]
    for _, firms in sharing(groups, lambda member: [member.claim.firm or member.claim.name or member.claim.text]):
        headings = {member.cluster: member for member in firms if not member.claim.is_publisher}
        publishers = [member for member in firms if member.cluster not in headings]
        forms = {legal_form(member.claim.label) for member in publishers} - {""}
        if len(headings) == 1 or (not headings and len(forms) < 2):
            _join_all([*headings.values(), *publishers], "publisher's name")
            continue
        for member in publishers:
            others = [one.claim.heading for one in headings.values() or firms if one.cluster is not member.cluster]
            member.doubts += [(other, "they differ only in their legal form") for other in others[:5]]


_KINDS_OF_MATCH = (_by_numbers, _by_linking_entries, _by_text, _by_firm)
