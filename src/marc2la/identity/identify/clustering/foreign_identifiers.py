"""One number on headings that are not one thing: it stays with the one that plainly owns it, if there is one."""

from fractions import Fraction

from marc2la.identity.identify.candidates.candidate import readable
from marc2la.identity.identify.clustering.clusters import Member, sharing
from marc2la.identity.identify.clustering.resemblance import are_translations, could_share_an_identifier, is_start_of

_OWNERS_SHARE = Fraction(2, 3)  # of the records that carry the identifier

_Side = list[Member]  # headings that could be one thing
_Partners = dict[Member, Member]  # for a heading that a decision joins to others, the first of them


def drop_foreign_identifiers(members: list[Member], decided: list[tuple[Member, Member]]) -> None:
    partners = {member: first for first, member in decided}
    for identifier, holders in sharing(members, lambda member: member.identifiers):
        sides, vague = _sides(holders, identifier, partners)
        if len(sides) > 1:
            owner = _owner(sides, vague, identifier)
            kept = [owner, *(side for side in vague if owner and _fits(side[0], owner, identifier, partners))]
            for side in sides + vague:
                other = owner or sides[side is sides[0]]
                for member in side:
                    member.is_counted = True
                    if side not in kept:
                        _take_from(member, identifier, other[0])


def _take_from(member: Member, identifier: str, other: Member) -> None:
    member.drop(identifier, f"is also on '{other.candidate.heading}', which may be something else")
    if other.candidate.class_ == member.candidate.class_:
        member.doubt(other, f"both carry {readable(identifier)}")


def _sides(holders: list[Member], identifier: str, partners: _Partners) -> tuple[list[_Side], list[_Side]]:
    """With those that fit several sides. An undated name must not make two lives one, so the fullest go first."""
    alike: dict[object, _Side] = {}
    for holder in sorted(holders, key=lambda holder: _vagueness(holder, identifier, partners)):
        candidate = holder.candidate
        key = candidate.class_, candidate.label, candidate.name, holder.is_vouched(identifier), partners.get(holder)
        alike.setdefault(key, []).append(holder)
    sides: list[_Side] = []
    vague: list[_Side] = []
    for group in alike.values():
        match [side for side in sides if _fits(group[0], side, identifier, partners)]:
            case []:
                sides.append(group)
            case [side]:
                side += group
            case _:
                vague.append(group)
    return sides, vague


def _vagueness(holder: Member, identifier: str, partners: _Partners) -> tuple[int, ...]:
    label = holder.candidate.label
    has_dates, is_latin = any(map(str.isdigit, label)), label[:1] < "\u0370"
    return not holder.is_vouched(identifier), holder not in partners, not is_latin, not has_dates, -len(label)


def _fits(one: Member, side: _Side, identifier: str, partners: _Partners) -> bool:
    if any(
        (one.is_vouched(identifier) and other.is_vouched(identifier))
        or partners.get(one, one) is partners.get(other, other)
        for other in side
    ):
        return True
    if all(are_translations(one.candidate, other.candidate) for other in side):
        return True
    spellings = {
        (other.candidate.class_, other.candidate.label, other.candidate.name): other.candidate for other in side
    }
    return any(could_share_an_identifier(one.candidate, other) for other in spellings.values())


def _owner(sides: list[_Side], vague: list[_Side], identifier: str) -> _Side | None:
    for side in sides:
        if any(member.is_vouched(identifier) for member in side):
            return side
    for side in sides + vague:
        if all(is_start_of(side[0].candidate, other[0].candidate) for other in sides if other is not side):
            return side
    uses = [sum(member.uses for member in side) for side in sides]
    return sides[uses.index(max(uses))] if max(uses) >= _OWNERS_SHARE * sum(uses) > 0 else None
