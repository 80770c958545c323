"""Headings that were kept apart, but are so alike that a librarian should look at them."""

import re
from itertools import product

from marc2la.basics.identifiers import file_of
from marc2la.basics.text import match_key, plain_letters
from marc2la.identity.authorities.names import personal_name
from marc2la.identity.identify.candidates.candidate import Candidate
from marc2la.identity.identify.candidates.firms import bare_name, telling_stems
from marc2la.identity.identify.clustering.lives import are_two_lives

_START_OF_A_TITLE = 12  # characters
_FAST = "fast"
_TITLE_AND_CREATOR = re.compile(r"(.+) \(([^()]+)\)")  # as FAST writes a work: Hamlet (Shakespeare, William)
_QUALIFIER = re.compile(r" \([^()]*\)")
_INITIAL = re.compile(r"\b[A-Z]\b")
_WORD = re.compile(r"\w{2,}\.?")


def likeness_key(candidate: Candidate) -> str:
    """Only headings with the same key are compared."""
    match candidate.class_:
        case "Person":
            surname, _, given = candidate.label.partition(", ")
            return f"person {match_key(surname)} {match_key(given)[:1] if given[:1].isalpha() else ''}"
        case "Group" if telling := telling_stems(candidate.label):
            return f"group {' '.join(telling)}"
        case "Place" if candidate.name:
            return f"place {match_key(candidate.label.partition(' (')[0])}"
        case "LinguisticObject" if named := _creator_and_title(candidate):
            return f"work {match_key(named[0]).split()[0]} {match_key(named[1])[:_START_OF_A_TITLE]}"
    return ""


def likeness(short: Candidate, long: Candidate) -> str:
    """Why the two may be one, or nothing."""
    if any(long.traits.get(name, value) != value for name, value in short.traits.items()):
        return ""
    return _LIKENESSES[short.class_](short, long)


def forenames_conflict(one: str, other: str) -> bool:
    """In any of their forms: "Reed, T. (Tom)" is not "Reed, Tessa"."""
    return any(
        a != b and not (min(len(a), len(b)) == 1 and a[0] == b[0]) and a.isascii() == b.isascii()
        for forms in product(_forenames(one), _forenames(other))
        for a, b in zip(*forms, strict=False)
    )


def _forenames(heading: str) -> list[list[str]]:
    _, _, rest = heading.partition(", ")
    name = personal_name(f"_, {rest}")
    return [words for text in (name.name, name.fuller_form) if (words := [w for w in text.split() if w.isalpha()])]


def _of_people(short: Candidate, long: Candidate) -> str:
    if (short.identifiers and long.identifiers) or forenames_conflict(short.label, long.label):
        return ""
    one, other = personal_name(short.label), personal_name(long.label)
    if are_two_lives(short.label, long.label):
        return ""
    if any(a and b and a != b for a, b in ((one.born, other.born), (one.died, other.died))):
        return ""
    return "one name, with fuller dates or forms" if one.name == other.name else "one name could be short for the other"


def _of_groups(short: Candidate, long: Candidate) -> str:
    """Not a body and its department, nor namesakes in two places."""
    ours, theirs = (set(match_key(" ".join(_QUALIFIER.findall(one.label))).split()) - {"firm"} for one in (short, long))
    is_a_term = any(map(str.isdigit, ours ^ theirs))  # a president's years in office, a session
    if _share_a_file(short, long) or is_a_term or not (ours <= theirs or theirs <= ours):
        return ""
    initials = [set(_INITIAL.findall(_QUALIFIER.sub("", one.label))) for one in (short, long)]
    if all(initials) and initials[0].isdisjoint(initials[1]):
        return ""
    fewer, more = sorted((_words(one.label) for one in (short, long)), key=len)
    if not fewer or not all(any(_is_one_word(word, other) for other in more) for word in fewer):
        return ""
    if len(fewer) == len(more):
        return "one name, but for its qualifier, initials or abbreviations"
    return "one publisher's name could be short for the other" if short.is_publisher or long.is_publisher else ""


def _words(name: str) -> list[str]:
    """But for initials. One that has a period keeps it."""
    return _WORD.findall(plain_letters(_QUALIFIER.sub("", bare_name(name))))


def _is_one_word(one: str, other: str) -> bool:
    short, long = sorted((one, other), key=lambda word: len(word.rstrip(".")))
    is_abbreviated = short.endswith(".") and long.startswith(short[:-1])
    return is_abbreviated or long.rstrip(".") in (short, f"{short}s")


def _of_places(short: Candidate, long: Candidate) -> str:
    if "\t" not in short.name and "\t" in long.name:
        return "a bare name, and a place of that name"
    if (short.thesaurus == _FAST) == (long.thesaurus == _FAST) or _share_a_file(short, long):
        return ""
    fast, other = (short, long) if short.thesaurus == _FAST else (long, short)
    # FAST puts what spans several jurisdictions in the one around them all, where LCSH names two or none.
    around, other_around = ({*one.name.split("\t")[1:]} - {""} for one in (fast, other))
    could_be = other.thesaurus and (around <= other_around or other_around <= around or " and " in other.label)
    return "the FAST form, and another, of one name" if could_be and not (fast.is_listed and other.is_listed) else ""


def _of_works(short: Candidate, long: Candidate) -> str:
    if not short.creator or not long.creator:
        (creator, title), (other_creator, other_title) = (_creator_and_title(one) or ("", "") for one in (short, long))
        ours, theirs = sorted((match_key(creator), match_key(other_creator)), key=len)
        is_one = (
            match_key(title) == match_key(other_title) and theirs.startswith(ours) and not _share_a_file(short, long)
        )
        return "the FAST form, and another, of one creator and title" if is_one else ""
    if short.creator != long.creator:
        return ""
    ours, theirs = match_key(short.label), match_key(long.label)
    if ours == theirs:  # a body's reports of different years are not in doubt
        return "one creator and title" if len(short.parts) < 4 and len(long.parts) < 4 else ""
    is_plain = len(short.parts) == len(long.parts) == 2
    return "one creator, and one title begins the other" if is_plain and theirs.startswith(f"{ours} ") else ""


def _creator_and_title(work: Candidate) -> tuple[str, str] | None:
    if work.creator and work.name:
        return work.parts[0], work.label
    found = _TITLE_AND_CREATOR.fullmatch(work.label) if work.thesaurus == _FAST else None
    return (found[2], found[1]) if found and found[2].strip() else None


def _share_a_file(one: Candidate, other: Candidate) -> bool:
    """Then their numbers have already said that they are two."""
    return bool({*map(file_of, one.identifiers)} & {*map(file_of, other.identifiers)} - {""})


_LIKENESSES = {"Person": _of_people, "Group": _of_groups, "Place": _of_places, "LinguisticObject": _of_works}
