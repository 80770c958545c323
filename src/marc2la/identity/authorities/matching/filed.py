"""The authorities that one match can see: only the latest version of each, and successors for cancelled numbers."""

from collections.abc import Callable, Iterable

from marc2la.basics.identifiers import LOCAL, is_local
from marc2la.identity.authorities.authority import Authority, number_key

Lookup = Callable[[str], list[Authority]]

NO_ORGANIZATION = LOCAL + ":"


class Filed:
    """Asks for each key once, and gives its answers in a fixed order."""

    def __init__(self, lookup: Lookup) -> None:
        self._lookup = lookup
        self._seen: dict[str, list[Authority]] = {}

    def under(self, key: str) -> list[Authority]:
        if key not in self._seen:
            found = self._lookup(key)
            self._seen[key] = _latest(found) if len(found) > 1 else found
        return self._seen[key]

    def current(self, authorities: Iterable[Authority]) -> list[Authority]:
        """Without those that have a later version, which may be filed under other keys."""
        return [
            one
            for one in authorities
            if all(other.key != one.key or other == one for other in self.under(number_key(one.key)))
        ]

    def having(self, number: str) -> list[Authority]:
        """Those whose number it is or was, and those that cite it."""
        filed = self.under(number_key(number))
        holders = self.current(one for one in filed if has_number(one, number))
        living = [one for one in holders if not one.is_deleted]
        if not filed or any(owns(one, number) for one in living):
            return living
        successors = self.current(one for one in filed if number in one.replaces)
        for deleted in holders:
            # A heading that was split has no one successor.
            for successor in deleted.replaced_by if len(deleted.replaced_by) == 1 else ():
                heirs = self.current(one for one in self.under(number_key(successor)) if owns(one, successor))
                successors += [one._replace(replaces=(*one.replaces, number)) for one in heirs]
        successors = [one for one in successors if not one.is_deleted]
        return living + (successors[:1] if is_one_thing(successors) else [])


def has_number(authority: Authority, number: str) -> bool:
    """Where the bib or the authority names no organization, the number is compared with the 001 alone."""
    if number in authority.identifiers:
        return True
    if number.startswith(NO_ORGANIZATION):
        return number_key(authority.key) == number
    return is_local(number) and number_key(number) in authority.identifiers


def owns(authority: Authority, number: str) -> bool:
    return is_local(number) or number in authority.identifiers[:1] or number in authority.replaces


def is_one_thing(found: list[Authority]) -> bool:
    """Records are of one thing if one has the other's own number, as a library's copy of a national record does."""
    joined, rest = found[:1], found[1:]
    for one in joined:
        joined += [other for other in rest if _cites(one, other) or _cites(other, one)]
        rest = [other for other in rest if other not in joined]
    return bool(joined) and not rest


def _cites(one: Authority, other: Authority) -> bool:
    numbers = (*one.identifiers, *one.replaces)
    return one.key == other.key or any(number in numbers for number in other.identifiers[:1])


def _latest(found: list[Authority]) -> list[Authority]:
    ordered = sorted(found, key=lambda one: (one.key, one.version, one.is_deleted))
    latest: dict[str, Authority] = {}
    for one in ordered:
        rival = latest.get(one.key)
        is_tie = rival and (rival.version, rival.is_deleted) == (one.version, one.is_deleted)
        latest[one.key] = min(rival, one, key=Authority.checksum) if rival and is_tie else one
    return list(latest.values())
