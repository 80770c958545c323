"""What the text of a name says: its dates and fuller form, and whether two names could be one thing's."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from marc2la.identity.authorities.naco import words

_DATES = re.compile(r"[,\s]\s*\(?((?:(?:b|d|fl|ca)\.|born|died|active|approximately|-)?[\s-]*(?:ca\. )?\d.*)")
_LIFE = re.compile(r"(?:b\. ?|born )?(\d{3,4})\??(?: \w+\.? \d\d?)?(?:-(?:(\d{3,4})\??(?: \w+\.? \d\d?)?)?)?\)?")
_DEATH = re.compile(r"(?:d\. ?|died |-)(\d{3,4})\??\)?")
_FULLER_FORM = re.compile(r" ?\(([^()]*)\)")
_MOST_FORENAMES = 8
_EMPTY_WORDS = frozenset(("the", "and", "for", "von", "van", "der", "des", "etc", "inc", "ltd"))


class PersonalName(NamedTuple):
    name: str  # all of these are normalized
    fuller_form: str
    dates: str
    born: str  # years, where the dates plainly give them
    died: str


@lru_cache(maxsize=256)  # one match asks for the same name several times
def personal_name(text: str) -> PersonalName:
    dates = born = died = fuller_form = ""
    if found := _DATES.search(text):
        text, dates = text[: found.start()], found[1].rstrip(".,")
        born, died = years(dates)
    if "(" in text and (found := _FULLER_FORM.search(text)):
        text, fuller_form = text[: found.start()] + text[found.end() :], words(found[1])
    return PersonalName(words(text), fuller_form, dates, born, died)


def inversions(name: str) -> list[str]:
    """For "Ann de Vries": "ann de vries", "de vries ann" and "vries ann de"."""
    found = words(name).split()
    return [" ".join(found[at:] + found[:at]) for at in range(min(len(found), _MOST_FORENAMES + 1))]


def unqualified(text: str) -> str:
    return words(_FULLER_FORM.sub("", text, 1))


def years(dates: str) -> tuple[str, str]:
    """Of birth and death. A year that stands alone could be either."""
    if (life := _LIFE.fullmatch(dates)) and ("-" in dates or dates[0] == "b"):
        return life[1], life[2] or ""
    death = _DEATH.fullmatch(dates)
    return "", death[1] if death else ""


def are_unrelated(name: str, others: Iterable[str], is_person: bool) -> bool:
    """True only where it is plain: one script, and no word alike. People must have more than a forename in common."""
    own, compared = _stems(name), False
    for other in others:
        theirs = _stems(other)
        if not own or not theirs or own[0].isascii() != theirs[0].isascii():
            continue
        compared = True
        if is_person and "," in name and "," in other:
            shared = own[0] in theirs or theirs[0] in own or len(set(own) & set(theirs)) > 1
        else:
            shared = not set(own).isdisjoint(theirs)
        if shared or _are_spelled_alike(own[0], theirs[0]) or "".join(own) in _initials(other):
            return False
    return compared


def _stems(text: str) -> list[str]:
    found = [word for word in words(text).split() if not word.isdigit() and word not in _EMPTY_WORDS]
    return [word[:5] for word in found if len(word) > 2] or found


def _are_spelled_alike(one: str, other: str) -> bool:
    return len(set(one) & set(other)) >= 4 or one[:4] == other[:4] or one.startswith(other) or other.startswith(one)


def _initials(text: str) -> tuple[str, str]:
    found = words(text).split()
    return "".join(word[0] for word in found), "".join(word[0] for word in found if len(word) > 3)
