"""The guards against a wrong match: whether an authority could be what a heading names."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from marc2la.basics.identifiers import could_name, file_of, source_ending
from marc2la.identity.authorities.authority import Authority, Parts, text_key
from marc2la.identity.authorities.matching.filed import NO_ORGANIZATION, has_number
from marc2la.identity.authorities.names import are_unrelated, personal_name

_MOST_YEARS_APART = 10
_NAMES = ("person", "group", "work", "place", "event")
_NO_THESAURUS = ("", "unknown")
# Subject headings of these take their names from the name authority file.
_USE_NAME_FILE = ("naf", "lcsh", "lcshac", "mesh", "nal", "cash")
_SAME_THESAURUS = {"gmgpc": "lctgm", "cyac": "lcshac", "swd": "gnd", "gnd-content": "gnd", "lcnaf": "naf"}


class Query(NamedTuple):
    kind: str
    parts: Parts
    thesaurus: str = ""
    identifiers: tuple[str, ...] = ()
    is_genre: bool | None = None  # of a concept, where the heading's tag tells

    @property
    def names_no_thesaurus(self) -> bool:
        return self.thesaurus in _NO_THESAURUS


def is_of_kind(authority: Authority, kind: str) -> bool:
    return authority.kind == kind or (not authority.kind and could_name(authority.key, kind))


def is_in_thesaurus(query: Query, authority: Authority) -> bool:
    asked, own = query.thesaurus.casefold().rstrip("."), authority.thesaurus
    if asked == own:
        return True
    asked = asked.partition("/")[0]  # the rest is a language
    if "/" in own:  # a vocabulary known only by its address, where its code is likely to be
        return asked in re.split(r"[/.#]", own.casefold())[2:] and asked not in ("", "org", "com", "www")
    return _SAME_THESAURUS.get(asked, asked) == _SAME_THESAURUS.get(own, own)


def is_in_scope(query: Query, authority: Authority) -> bool:
    """A subject matches only within its own thesaurus. A library's own record that names none serves for all."""
    if not authority.thesaurus or is_in_thesaurus(query, authority):
        # FAST has "Maps" twice: for what is about maps, and for what is one.
        return authority.thesaurus != "fast" or not authority.kind or has_same_use(query, authority)
    if query.kind not in _NAMES:
        return False
    if query.names_no_thesaurus:
        return bool(authority.kind) or authority.thesaurus == "naf"
    is_mesh_place = query.kind == "place" and query.thesaurus == "mesh"
    return query.thesaurus in _USE_NAME_FILE and authority.thesaurus in ("naf", "lcsh") and not is_mesh_place


def has_same_use(query: Query, authority: Authority) -> bool:
    return query.is_genre is None or query.is_genre == (authority.term == "genre")


def has_other_number(numbers: Iterable[str], authority: Authority) -> bool:
    """Whether the numbers hold one of a file in which the authority has another, and not that one too."""
    agrees: dict[str, bool] = {}
    for number in numbers:
        file = file_of(number)
        if number.startswith(NO_ORGANIZATION):  # it is of the library's own file, if of any
            is_local = bool(authority.identifiers) and not authority.is_national
            is_rival = is_local and source_ending(number) == source_ending(authority.identifiers[0])
        else:
            is_rival = bool(file) and any(file_of(own) == file for own in authority.identifiers)
        if is_rival:
            agrees[file] = agrees.get(file) or has_number(authority, number) or number in authority.replaces
    return not all(agrees.values())


def belongs_elsewhere(query: Query, authority: Authority) -> bool:
    """Whether a number that leads from the heading to this authority is plainly a mistake."""
    return is_another_kind_or_age(query, authority) or _is_another_name(query, authority)


def is_another_kind_or_age(query: Query, authority: Authority) -> bool:
    if authority.kind not in (query.kind, ""):
        # A government has the record of its place, and a war is an event in one file and a topic in another.
        kinds = {authority.kind, query.kind}
        return kinds == {"person", "place"} or not _has_text(authority, query.parts)
    if query.kind != "person" or not query.parts or _has_text(authority, query.parts):
        return False
    born, known = personal_name(query.parts[0]).born, authority.born[:4] or personal_name(authority.parts[0]).born
    return bool(born) and known.isdigit() and abs(int(born) - int(known)) > _MOST_YEARS_APART


def _has_text(authority: Authority, parts: Parts) -> bool:
    key = text_key(parts)
    return any(text_key(form) == key for form in authority.forms)


def _is_another_name(query: Query, authority: Authority) -> bool:
    if not query.parts or _has_text(authority, query.parts):
        return False
    if query.kind != "person" and not authority.gives_label:
        return False  # Wikidata's labels are not a thesaurus's, and may be in another language
    if _is_only_a_part(query, authority):
        return True
    if query.kind == "work" and query.parts[1:] and authority.parts[1:]:
        return are_unrelated(query.parts[-1], [form[-1] for form in authority.forms], False)
    return are_unrelated(" ".join(query.parts), map(" ".join, authority.forms), query.kind == "person")


def _is_only_a_part(query: Query, authority: Authority) -> bool:
    """The number of a main heading on a subdivided one or the reverse, or of a state on its town."""
    if query.kind == "place":
        qualifier = query.parts[0].partition("(")[2]
        return bool(qualifier) and _has_text(authority, (qualifier,))
    if query.kind != "concept":
        return False
    shorter, longer = sorted((query.parts, authority.parts), key=len)
    return text_key(shorter) in (text_key(longer[: len(shorter)]), text_key(longer[-len(shorter) :]))
