"""The authorities that one match can see: only the latest version of each, and successors for cancelled numbers."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from marc2la.basics.identifiers import LOCAL, is_local
from marc2la.identity.authorities.authority import LINKED_ART, Authority, is_text_key, number_key, text_key

Lookup = Callable[[str], Sequence[Authority]]

NO_ORGANIZATION = LOCAL + ":"
MOST_SHARING = 100  # a see-from form that more authorities of one file share names none of them

_CROWDS_REMEMBERED = 16


class _Found(NamedTuple):
    of_files: list[Authority]
    of_museums: list[Authority]


_NONE = _Found([], [])
_crowds: dict[str, tuple[Sequence[Authority], _Found]] = {}


class Filed:
    """Asks for each key once, and gives its answers in a fixed order."""

    def __init__(self, lookup: Lookup) -> None:
        self._lookup = lookup
        self._seen: dict[str, _Found] = {}

    def under(self, key: str) -> list[Authority]:
        return self._all_under(key).of_files

    def of_museums(self, key: str) -> list[Authority]:
        """They are matched by rules of their own, so `under` leaves them out."""
        found = self._all_under(key).of_museums
        return found and [one for one in found if one in self._all_under(number_key(one.key)).of_museums]

    def _all_under(self, key: str) -> _Found:
        if key not in self._seen:
            found = self._lookup(key)
            self._seen[key] = _sorted_out(found) if len(found) <= MOST_SHARING else _thinned(key, found)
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


def _sorted_out(found: Sequence[Authority]) -> _Found:
    if not found:
        return _NONE
    return _Found(
        _latest([one for one in found if one.thesaurus != LINKED_ART]),
        _latest([one for one in found if one.thesaurus == LINKED_ART]),
    )


def _thinned(key: str, crowd: Sequence[Authority]) -> _Found:
    """Remembered for as long as the lookup gives the very same answer, since many headings ask for such a key."""
    earlier, found = _crowds.get(key, (None, _NONE))
    if earlier is not crowd:
        found = _sorted_out(crowd)
        if is_text_key(key):
            sizes = Counter(one.thesaurus for one in found.of_files)
            kept = [one for one in found.of_files if sizes[one.thesaurus] <= MOST_SHARING or _is_heading(key, one)]
            found = found._replace(of_files=kept)
        if len(_crowds) >= _CROWDS_REMEMBERED:
            _crowds.clear()
        _crowds[key] = tuple(crowd), found
    return found


def _is_heading(key: str, authority: Authority) -> bool:
    return key in map(text_key, authority.forms[: authority.translations + 1])


def _latest(found: list[Authority]) -> list[Authority]:
    if len(found) < 2:
        return found
    ordered = sorted(found, key=lambda one: (one.key, one.version, one.is_deleted))
    latest: dict[str, Authority] = {}
    for one in ordered:
        rival = latest.get(one.key)
        is_tie = rival and (rival.version, rival.is_deleted) == (one.version, one.is_deleted)
        latest[one.key] = min(rival, one, key=Authority.checksum) if rival and is_tie else one
    return list(latest.values())
