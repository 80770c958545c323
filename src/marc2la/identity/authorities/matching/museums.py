"""Which of a museum's documents a heading is. It comes last, and only adds addresses to what authority files give.

"Vries, Ann de, 1900-1980" is the museum's "Ann de Vries", born in 1900. "Vries, Ann de" is only a candidate for her.
"""

from typing import NamedTuple
from urllib.parse import urlsplit

from marc2la.basics.identifiers import file_of, is_local
from marc2la.identity.authorities.authority import Authority, number_key, text_key
from marc2la.identity.authorities.matching.filed import Filed, owns
from marc2la.identity.authorities.matching.fit import Query, has_other_number
from marc2la.identity.authorities.names import are_unrelated, personal_name

BY_NUMBER, BY_LIFE = "number", "name and life dates"

_NAME_ALONE = "a museum has the same name"
_MOST_YEARS_OFF = 2  # for a pair still to be worth a look


class InMuseums(NamedTuple):
    linked: tuple[Authority, ...] = ()
    evidence: str = ""
    candidates: tuple[tuple[Authority, str], ...] = ()


NO_MUSEUM = InMuseums()


class _Known(NamedTuple):
    """Of the heading, with what its authorities add."""

    kind: str
    names: list[str]
    numbers: tuple[str, ...]
    born: str = ""
    died: str = ""
    has_namesake: bool = False  # a heading has a day of birth only if another was born in the same year


def in_museums(query: Query, authorities: tuple[Authority, ...], filed: Filed) -> InMuseums:
    if query.kind not in ("person", "group", "place", "concept"):
        return NO_MUSEUM
    known = _known(query, authorities)
    verdicts: dict[Authority, str] = {}
    for key in _name_keys(known):
        for one in filed.of_museums(key):
            if one.kind == known.kind and key in one.name_keys():
                verdicts[one] = _by_name(known, one)
    for number in known.numbers:
        for one in filed.of_museums(number_key(number)):
            if one.kind == known.kind and number in one.identifiers:
                verdicts[one] = _by_number(known, one, has_its_name=one in verdicts)
    return _chosen(known, verdicts, filed) if verdicts else NO_MUSEUM


def _known(query: Query, authorities: tuple[Authority, ...]) -> _Known:
    headings = [query.parts, *(one.parts for one in authorities[:1] if one.gives_label)]
    names = list(dict.fromkeys(" ".join(parts) for parts in headings if parts))
    numbers = (*query.identifiers, *(number for one in authorities for number in one.identifiers))
    known = _Known(query.kind, names, tuple(number for number in dict.fromkeys(numbers) if not is_local(number)))
    if query.kind != "person":
        return known
    lives = [personal_name(name) for name in names]
    stated = [(life.born, life.died) for life in lives] + [(one.born[:4], one.died[:4]) for one in authorities]
    born, died = (
        next((year.zfill(4) for year in years if year.isdigit()), "") for years in zip(("", ""), *stated, strict=True)
    )
    has_day = any(
        life.born and life.dates.partition("-")[0][-1:].isdigit() and life.dates.count(" ") > 1 for life in lives
    )
    return known._replace(born=born, died=died, has_namesake=has_day)


def _name_keys(known: _Known) -> list[str]:
    if known.kind != "person":
        return [text_key([name]) for name in known.names]
    forms = []
    for text in known.names:
        name = personal_name(text)
        forms.append([name.name])
        surname, *others = (text[: text.rfind(name.dates)] if name.dates else text).split(",")
        others = [part.partition("(")[0] for part in others if part.strip(" .(")]
        if name.fuller_form and others:
            forms.append([surname, name.fuller_form])
        if others[1:]:  # a title, which the museum leaves out or puts before the forenames
            forms += [[surname, others[0]], [surname, *others[1:], others[0]]]
    return list(dict.fromkeys(map(text_key, forms)))


def _years_off(known: _Known, museum: Authority) -> int:
    pairs = ((known.born, museum.born), (known.died, museum.died))
    return max((abs(int(own) - int(theirs)) for own, theirs in pairs if own and theirs), default=0)


def _by_name(known: _Known, museum: Authority) -> str:
    """BY_LIFE, or why it is a candidate, or nothing."""
    if off := _years_off(known, museum):
        return f"{_NAME_ALONE}, with nearly the same dates" if off <= _MOST_YEARS_OFF else ""
    if has_other_number(known.numbers, museum):
        return f"{_NAME_ALONE}, with another number"
    is_sure = known.born and museum.born and (not known.has_namesake or (known.died and museum.died))
    return BY_LIFE if is_sure else _NAME_ALONE


def _by_number(known: _Known, museum: Authority, has_its_name: bool) -> str:
    """BY_NUMBER, or why it is a candidate. Museums' addresses are often wrong."""
    names = [form[0] for form in museum.forms if form]
    if known.kind == "person":  # surname first, so that a forename in common is not enough
        names = [name if "," in name else ", ".join(reversed(name.rsplit(" ", 1))) for name in names]
    is_named = known.kind in ("person", "group") and not has_its_name and known.names
    if is_named and all(are_unrelated(own, names, known.kind == "person") for own in known.names):
        return "a museum has the same number, with another name"
    return (
        "a museum has the same number, with other dates" if _years_off(known, museum) > _MOST_YEARS_OFF else BY_NUMBER
    )


def _chosen(known: _Known, verdicts: dict[Authority, str], filed: Filed) -> InMuseums:
    """One document of each museum at most."""
    linked: list[Authority] = []
    candidates: list[tuple[Authority, str]] = []
    for museum in sorted(set(map(_museum_of, verdicts))):
        its = sorted((one for one in verdicts if _museum_of(one) == museum and verdicts[one]), key=lambda one: one.key)
        best = (
            [one for one in its if verdicts[one] == BY_NUMBER and one.key in known.numbers]
            or [one for one in its if verdicts[one] == BY_NUMBER]
            or [one for one in its if verdicts[one] == BY_LIFE]
        )
        if len(best) == 1:
            linked += best
        else:
            candidates += [(one, "a museum has several that fit" if best else verdicts[one]) for one in best or its]
    evidence = max((verdicts[one] for one in linked), key=BY_NUMBER.__eq__, default="")
    claimed = {*known.numbers, *(number for one in linked for number in one.identifiers)}
    return InMuseums(tuple(_as_given(one, known, claimed, filed) for one in linked), evidence, tuple(candidates))


def _museum_of(document: Authority) -> str:
    return urlsplit(document.key).netloc


def _as_given(document: Authority, known: _Known, claimed: set[str], filed: Filed) -> Authority:
    """Its addresses alone, and of those only the ones that nothing puts in doubt, since a shared number merges."""

    def is_sure(number: str) -> bool:
        file, key = file_of(number), number_key(number)
        has_rival = bool(file) and any(other != number and file_of(other) == file for other in claimed)
        sharers = [one for one in filed.of_museums(key) if number in one.identifiers and one.key != document.key]
        owners = [one for one in filed.having(number) if owns(one, number)]
        return (
            not has_rival
            and not any(_museum_of(one) == _museum_of(document) or _is_another(known, one) for one in sharers)
            and not any(one.is_undifferentiated or _is_another(known, one) for one in owners)
        )

    numbers = [number for number in document.identifiers if number == document.key or is_sure(number)]
    return Authority(document.key, document.kind, document.parts, tuple(numbers), document.thesaurus)


def _is_another(known: _Known, other: Authority) -> bool:
    if other.kind not in (known.kind, ""):
        return True
    years = [year[:4] if year[:4].isdigit() else "" for year in (other.born, other.died)]
    return _by_number(known, other._replace(born=years[0], died=years[1]), has_its_name=False) != BY_NUMBER
