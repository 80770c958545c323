"""Whether two headings that carry one identifier could be one thing. In doubt they could not."""

import re
from difflib import SequenceMatcher

from marc2la.basics.text import match_key
from marc2la.identity.authorities.names import personal_name
from marc2la.identity.identify.candidates.candidate import Candidate
from marc2la.identity.identify.clustering.lives import are_two_lives

_SHORT_WORD = 6  # letters
# The least share of their letters that two texts have in common, by difflib's ratio.
_SIMILAR_FORENAMES, _SIMILAR_WORDS, _SIMILAR_SHORT_WORDS, _SIMILAR_HEADINGS = 0.6, 0.55, 0.75, 0.85
_NUMERAL = re.compile(r"\d|(?<=\w )[IVX]+(?=,|$)")


def could_share_an_identifier(one: Candidate, other: Candidate) -> bool:
    if one.class_ != other.class_:  # a state is a place and a government; a character, a person and a topic
        classes = {one.class_, other.class_}
        return (
            match_key(one.label) == match_key(other.label)
            or (classes <= {"Place", "Group", "Type"} and _alike(_bare(one.label), _bare(other.label)))
            or (
                classes == {"Place", "Group"}
                and (one.is_listed or other.is_listed)
                and ". " not in one.label + other.label
            )
        )
    if one.text_key == other.text_key:
        return True
    match one.class_:
        case "Person":
            return _could_be_one_person(one.label, other.label)
        case "Place":
            return _could_be_one_place(one, other)
        case "Group":
            return _could_be_one_group(one.label, other.label)
        case "LinguisticObject":
            return not (one.creator and other.creator) or one.creator == other.creator or _alike(one.label, other.label)
    ones, others = one.parts or [one.label], other.parts or [other.label]
    return len(ones) == len(others) and all(map(_could_be_one_term, ones, others))


def are_translations(one: Candidate, other: Candidate) -> bool:
    """Terms of one thesaurus in two of its languages, such as yso/fin and yso/swe."""
    (ours, _, language), (theirs, _, other_language) = (each.thesaurus.partition("/") for each in (one, other))
    is_in_two_languages = bool(language and other_language) and language != other_language
    return is_in_two_languages and (ours, one.class_, len(one.parts)) == (theirs, other.class_, len(other.parts))


def is_start_of(one: Candidate, other: Candidate) -> bool:
    """An identifier is often left on a heading that only begins with the one that it names."""
    if one.class_ == other.class_ == "Person":  # a fuller name is not a part of a shorter one
        return False
    return f"{match_key(other.label)} ".startswith(f"{match_key(one.label)} ") and len(other.label) > len(one.label)


def _could_be_one_term(one: str, other: str) -> bool:
    """A thesaurus renames its terms, but mostly keeps their dates, their stems or their words in another order."""
    if _alike(one, other, loosely=False):
        return True
    ours, theirs = (match_key(text).split() for text in (one, other))
    if _digits(one) or _digits(other):
        return _digits(one) == _digits(other) and any(word.isalpha() and word in theirs for word in ours)
    return len(ours) > 1 and sorted(word[:3] for word in ours) == sorted(word[:3] for word in theirs)


def _could_be_one_group(one: str, other: str) -> bool:
    """A body and its department differ only at the end, and two namesakes only in their qualifiers."""
    ours, theirs = (name.partition(" (")[2] for name in (one, other))
    if ours and theirs and not {ours, theirs} & {"Firm)", "Organization)"} and not _alike(ours, theirs):
        return False
    return _alike(_bare(one), _bare(other)) and _alike(_unit(one), _unit(other))


def _could_be_one_person(one: str, other: str) -> bool:
    if are_two_lives(one, other):
        return False
    first, second = personal_name(one), personal_name(other)
    if _differ_in_script(one, other):
        return True
    if _digits(one.partition(",")[0]) != _digits(other.partition(",")[0]) and "," in one and "," in other:
        return False
    is_one_life = first.born and first.died and (first.born, first.died) == (second.born, second.died)
    if is_one_life and any(len(a) > 2 and _alike(a, b) for a in first.name.split() for b in second.name.split()):
        return True
    if "," not in one.partition(", 1")[0] or "," not in other.partition(", 1")[0]:
        return _alike(first.name, second.name) and (bool(first.born or second.born) or _digits(one) == _digits(other))
    (surname, given), (other_surname, other_given) = (_surname_and_given(text) for text in (one, other))
    same_initial = not given or not other_given or given[0][0] in [word[0] for word in other_given]
    same_given = (
        same_initial
        or other_given[0][0] in [word[0] for word in given]
        or _ratio(given[0], other_given[0]) > _SIMILAR_FORENAMES
    )
    same_birth = bool(first.born) and first.born == second.born
    if same_birth and (given[:1] == other_given[:1] or _alike(surname, other_surname)):
        return True
    return same_given and _alike(surname, other_surname)


def _surname_and_given(name: str) -> tuple[str, list[str]]:
    surname, _, rest = name.partition(",")
    return surname, [word for word in match_key(rest).split() if word.isalpha()]


def _could_be_one_place(one: Candidate, other: Candidate) -> bool:
    """Not a place and its container, nor two of one name in different jurisdictions."""
    if one.is_listed and other.is_listed:
        return False
    ours, theirs = one.name.split("\t"), other.name.split("\t")
    if ours[0].removeprefix("place ") in theirs[2:] or theirs[0].removeprefix("place ") in ours[2:]:
        return False
    if len(ours) > 2 and len(theirs) > 2 and ours[2:] != theirs[2:]:
        return False
    return _alike(_bare(one.label), _bare(other.label), loosely=False)


def _bare(heading: str) -> str:
    return heading.partition(" (")[0]


def _unit(heading: str) -> str:
    return heading.rpartition(". ")[2] if _digits(heading) else _bare(heading).rpartition(". ")[2] or heading


def _alike(one: str, other: str, *, loosely: bool = True) -> bool:
    """Spelled nearly the same; or, `loosely`, one with all the words of the other, or its initials."""
    if _differ_in_script(one, other):
        return True
    ours, theirs = sorted((match_key(one).split(), match_key(other).split()), key=len)
    if _digits(one) != _digits(other) and _digits(one) and _digits(other):
        return False
    if loosely and (set(ours) <= set(theirs) or _are_initials("".join(ours), theirs)):
        return True
    left, right = (" ".join(word for word in a if word not in b) for a, b in ((ours, theirs), (theirs, ours)))
    if left and right:  # Cork is not York
        is_telling = left[0] == right[0] or min(len(left), len(right)) > _SHORT_WORD
        return _ratio(left, right) > (_SIMILAR_WORDS if is_telling else _SIMILAR_SHORT_WORDS)
    return _ratio(" ".join(ours), " ".join(theirs)) > _SIMILAR_HEADINGS


def _are_initials(letters: str, words: list[str]) -> bool:
    initials = "".join(word[0] for word in words if len(word) > 3)
    return letters == initials or (len(letters) > 2 and letters == initials[:-1])


def _ratio(one: str, other: str) -> float:
    return SequenceMatcher(None, min(one, other)[:100], max(one, other)[:100]).ratio()


def _digits(text: str) -> str:
    """With the numeral of a king or a pope."""
    return "".join(_NUMERAL.findall(text))


def _differ_in_script(one: str, other: str) -> bool:
    return match_key(one)[:1].isascii() != match_key(other)[:1].isascii()
