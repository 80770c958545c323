"""One number on headings that are not one thing: it stays with the one that plainly owns it, if there is one."""

from marc2la.identity.identify.claims import readable
from marc2la.identity.identify.clusters import Member, sharing
from marc2la.identity.identify.resemblance import could_share_a_number, is_start_of

_Side = list[Member]  # headings that could be one thing
_Partners = dict[Member, Member]  # for a heading that a decision joins to others, the first of them


def drop_foreign_numbers(members: list[Member], decided: list[tuple[Member, Member]]) -> None:
    partners = {member: first for first, member in decided}
    for number, holders in sharing(members, lambda member: member.numbers):
        sides, vague = _sides(holders, number, partners)
        if len(sides) > 1:
            owner = _owner(sides, vague, number)
            kept = [owner, *(side for side in vague if owner and _fits(side[0], owner, number, partners))]
            for side in sides + vague:
                other = owner or sides[side is sides[0]]
                for member in side:
                    member.is_counted = True
                    if side not in kept:
                        _take_from(member, number, other[0])


def _take_from(member: Member, number: str, other: Member) -> None:
    member.drop(number, f"is also on '{other.claim.heading}', which may be something else")
    if other.claim.class_ == member.claim.class_:
        member.doubts.append((other.claim.heading, f"both carry {readable(number)}"))


def _sides(holders: list[Member], number: str, partners: _Partners) -> tuple[list[_Side], list[_Side]]:
    """With those that fit several sides. An undated name must not make two lives one, so the fullest go first."""
    alike: dict[object, _Side] = {}
    for holder in sorted(holders, key=lambda holder: _vagueness(holder, number, partners)):
        claim = holder.claim
        key = claim.class_, claim.label, claim.name, holder.is_sure_of(number), partners.get(holder)
        alike.setdefault(key, []).append(holder)
    sides: list[_Side] = []
    vague: list[_Side] = []
    for group in alike.values():
        match [side for side in sides if _fits(group[0], side, number, partners)]:
            case []:
                sides.append(group)
            case [side]:
                side += group
            case _:
                vague.append(group)
    return sides, vague


def _vagueness(holder: Member, number: str, partners: _Partners) -> tuple[int, ...]:
    label = holder.claim.label
    has_dates, is_latin = any(map(str.isdigit, label)), label[:1] < "\u0370"
    return not holder.is_sure_of(number), holder not in partners, not is_latin, not has_dates, -len(label)


def _fits(one: Member, side: _Side, number: str, partners: _Partners) -> bool:
    if any(
        (one.is_sure_of(number) and other.is_sure_of(number)) or partners.get(one, one) is partners.get(other, other)
        for other in side
    ):
        return True
    spellings = {(other.claim.class_, other.claim.label, other.claim.name): other.claim for other in side}
    return any(could_share_a_number(one.claim, other) for other in spellings.values())


def _owner(sides: list[_Side], vague: list[_Side], number: str) -> _Side | None:
    for side in sides:
        if any(member.is_sure_of(number) for member in side):
            return side
    for side in sides + vague:
        if all(is_start_of(side[0].claim, other[0].claim) for other in sides if other is not side):
            return side
    uses = [sum(member.uses for member in side) for side in sides]
    return sides[uses.index(max(uses))] if 3 * max(uses) >= 2 * sum(uses) > 0 else None
