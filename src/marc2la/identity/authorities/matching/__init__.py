"""Which authority a heading is: by its numbers, then by its text, then nearly."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from marc2la.basics.identifiers import is_local
from marc2la.identity.authorities import naco
from marc2la.identity.authorities.authority import Authority, Parts, text_key
from marc2la.identity.authorities.matching.filed import NO_ORGANIZATION, Filed, Lookup, is_one_thing, owns
from marc2la.identity.authorities.matching.fit import (
    Query,
    belongs_elsewhere,
    has_other_number,
    has_same_use,
    is_another_kind_or_age,
    is_in_scope,
    is_in_thesaurus,
    is_of_kind,
)
from marc2la.identity.authorities.matching.linked import with_linked
from marc2la.identity.authorities.matching.museums import in_museums
from marc2la.identity.authorities.matching.near import LINKING_RULES, near_ones
from marc2la.identity.authorities.names import personal_name

_MOST_CANDIDATES = 5  # a longer list helps no one to decide
_NO_TEXT = text_key(())
_NACO_FILES = ("naf", "lcsh", "lcshac", "fast")


class Match(NamedTuple):
    authorities: tuple[Authority, ...] = ()
    evidence: str = ""
    candidates: tuple[tuple[Authority, str], ...] = ()
    foreign: tuple[str, ...] = ()


_NOTHING = Match()
_NO_ONE = Match(evidence="undifferentiated")


def match(query: Query, lookup: Lookup, near: bool = True) -> Match:
    """A pure function of its arguments, whatever the order of what `lookup` gives."""
    filed = Filed(lookup)
    found = _by_number(query, filed) if query.identifiers else _NOTHING
    foreign = found.foreign
    if foreign:
        query = query._replace(identifiers=tuple(number for number in query.identifiers if number not in foreign))
    if found.evidence != _NO_ONE.evidence and not any(one.gives_label for one in found.authorities):
        by_text = _by_text(query, filed, near, only_national=False)
        if by_text.authorities or not found.authorities:
            found = Match(by_text.authorities + found.authorities, by_text.evidence, by_text.candidates)
    if found.authorities and found.authorities[0].gives_label and not any(map(_is_outside, found.authorities)):
        # A library's own record need not be the end: its heading may be in a national file too.
        numbers = query.identifiers + found.authorities[0].identifiers
        own = query._replace(parts=found.authorities[0].parts, identifiers=numbers)
        national = _by_text(own, filed, near, only_national=True)
        found = found._replace(authorities=found.authorities + national.authorities, candidates=national.candidates)
    authorities = found.authorities and with_linked(query, found.authorities, filed)
    evidence, candidates = found.evidence, found.candidates
    if evidence != _NO_ONE.evidence:
        museums = in_museums(query, authorities, filed)
        authorities, evidence = authorities + museums.linked, evidence or museums.evidence
        candidates += museums.candidates if near and len(candidates + museums.candidates) <= _MOST_CANDIDATES else ()
    return Match(authorities, evidence, candidates if len(candidates) <= _MOST_CANDIDATES else (), foreign)


def _is_outside(authority: Authority) -> bool:
    return authority.is_national and authority.gives_label


def _by_number(query: Query, filed: Filed) -> Match:
    found: list[Authority] = []
    foreign, names_no_one = [], False
    for number in sorted(set(query.identifiers)):
        holders = [one for one in filed.having(number) if _is_surely_its_number(query, number, one)]
        # The record whose own number it is knows better than those that only cite it.
        owners = [one for one in holders if owns(one, number)]
        fitting = [one for one in owners or holders if not belongs_elsewhere(query, one)]
        if not fitting and (owners or any(is_another_kind_or_age(query, one) for one in holders)):
            foreign.append(number)
        names_no_one |= any(one.is_undifferentiated for one in fitting)
        fitting = [one for one in fitting if is_of_kind(one, query.kind) and not one.is_undifferentiated]
        for _, alike in groupby(sorted(fitting, key=_is_wikidata), _is_wikidata):
            found += [one for one in _one_thing(query, list(alike)) if one not in found]
    if any(has_other_number(one.identifiers[:1], other) for one in found for other in found if one is not other):
        found = _one_thing(query, found)
    if not found:
        return (_NO_ONE if names_no_one else _NOTHING)._replace(foreign=tuple(foreign))
    return Match(tuple(_ranked(query, found)), "number", (), tuple(foreign))


def _is_wikidata(authority: Authority) -> bool:
    return not authority.gives_label


def _is_surely_its_number(query: Query, number: str, authority: Authority) -> bool:
    """An organization's number may equal by chance the 001 of a record that names none."""
    if not is_local(number) or number.startswith(NO_ORGANIZATION):
        return True
    return number in authority.identifiers + authority.replaces or text_key(query.parts) in map(
        text_key, authority.forms
    )


def _one_thing(query: Query, found: list[Authority]) -> list[Authority]:
    """Where numbers lead to several things, the text must pick one."""
    if not is_one_thing(found):
        found = [one for one in found if one.gives_label and text_key(one.parts) == text_key(query.parts)]
    return found if is_one_thing(found) else []


def _by_text(query: Query, filed: Filed, near: bool, only_national: bool) -> Match:
    def could_be(one: Authority) -> bool:
        is_wanted = one.is_national or not only_national
        return is_wanted and is_of_kind(one, query.kind) and not has_other_number(query.identifiers, one)

    key = text_key(query.parts)
    if key == _NO_TEXT:
        return _NOTHING
    found = _exactly(query, key, filed.current(filter(could_be, same))) if (same := filed.under(key)) else _NOTHING
    if found != _NOTHING or not near or not (rules := near_ones(query, filed)):
        return found
    return _nearly(query, filed.current(one for one in rules if could_be(one) and is_in_scope(query, one)), rules)


def _exactly(query: Query, key: str, possible: list[Authority]) -> Match:
    in_scope = [one for one in possible if is_in_scope(query, one)]
    if found := [one for one in in_scope if _reads(query, key, one, one.forms[: one.translations + 1])]:
        return _choose(query, found, "heading")
    if found := [one for one in in_scope if _reads(query, key, one, one.variants)]:
        # FAST copies the see-from forms of the headings that it is made from.
        if not is_one_thing([one for one in found if one.thesaurus != "fast"] or found):
            return _doubt(found, "several authorities have this see-from form")
        chosen = _choose(query, found, "see-from form")
        if chosen.authorities and _is_weak_variant(query, key, chosen.authorities[0]):
            return _doubt(chosen.authorities, "a bare name that is only a see-from form")
        return chosen
    if query.names_no_thesaurus and (found := [one for one in possible if text_key(one.parts) == key]):
        return _doubt(found, "the same words, but the heading names no thesaurus")
    return _NOTHING


def _nearly(query: Query, found: list[Authority], rules: dict[Authority, str]) -> Match:
    if found and all(rules[one] in LINKING_RULES for one in found):
        chosen = _choose(query, found, "name and year of birth")
        return chosen._replace(evidence=rules[chosen.authorities[0]]) if chosen.authorities else chosen
    return Match(candidates=tuple((one, rules[one]) for one in found if not one.is_undifferentiated))


def _reads(query: Query, key: str, authority: Authority, forms: Iterable[Parts]) -> bool:
    """In a NACO file "Li, Bai" is not "Li Bai". Dates leave no such doubt."""
    alike = [form for form in forms if text_key(form) == key]
    if query.kind != "person" or authority.thesaurus not in _NACO_FILES or any(map(str.isdigit, key)):
        return bool(alike)
    return any(naco.normalized(form[0]) == naco.normalized(query.parts[0]) for form in alike)


def _choose(query: Query, found: list[Authority], evidence: str) -> Match:
    """The one thing that they are in the file that suits the heading best. A library's duplicates stop nothing."""
    if len(found) == 1:
        return _NO_ONE if found[0].is_undifferentiated else Match((found[0],), evidence)
    own = [one for one in found if not one.is_national]
    best = _closest(query, own)
    if not is_one_thing(best) and (national := _ranked(query, [one for one in found if one.is_national])):
        rank = _rank(query, national[0])
        # Two national files may give one short name to two people, but FAST's names are copies.
        is_short = query.kind == "person" and not personal_name(query.parts[0]).dates
        best = [one for one in national if _rank(query, one) == rank or (is_short and one.thesaurus != "fast")]
        best = _closest(query, best)
    identified = [one for one in best if not one.is_undifferentiated]
    if not identified:
        return _NO_ONE
    if identified == best and is_one_thing(best):
        return Match(tuple(best), evidence)
    return _doubt(identified, f"several authorities have this {evidence}")


def _closest(query: Query, found: list[Authority]) -> list[Authority]:
    """Of one file's headings with the same words, those with the same letters, or the same divisions and comma."""
    if not is_one_thing(found) and len({one.thesaurus for one in found}) == 1:
        found = [one for one in found if has_same_use(query, one)] or found
        for form in (str.casefold, naco.normalized):
            if same := [one for one in found if list(map(form, one.parts)) == list(map(form, query.parts))]:
                return same
    return found


def _rank(query: Query, authority: Authority) -> int:
    """The library's own file, the heading's own thesaurus, the Library of Congress, and then the rest."""
    if not authority.is_national:
        return 0
    if is_in_thesaurus(query, authority):
        return 1
    return {"naf": 2, "lcsh": 3, "fast": 5}.get(authority.thesaurus, 4) if authority.gives_label else 6


def _ranked(query: Query, found: list[Authority]) -> list[Authority]:
    newest_first = sorted(found, key=lambda one: (one.version, one.key), reverse=True)
    return sorted(newest_first, key=lambda one: _rank(query, one))


def _is_weak_variant(query: Query, key: str, authority: Authority) -> bool:
    """Many people share a name without dates, and many places one without a qualifier."""
    text = " ".join(query.parts)
    is_bare = not personal_name(text).dates if query.kind == "person" else query.kind == "place" and "(" not in text
    return (
        is_bare
        and authority.is_national
        and (query.kind == "person" or not query.thesaurus)
        and not any(text_key(authority.variants[at]) == key for at in authority.earlier)
    )


def _doubt(found: Iterable[Authority], reason: str) -> Match:
    return Match(candidates=tuple((one, reason) for one in found))
