"""Whether two records are one edition. They are if a number or their description says so, and nothing gainsays it."""

from difflib import get_close_matches
from typing import NamedTuple

from marc2la.identity.identify.editions.edition import Edition, is_number

BY_NUMBER, BY_DESCRIPTION = "number", "description"

_SIMILAR_WORDS = 0.85  # by difflib's ratio
_TELLING_TITLE = 5  # words; libraries may enter such a book under different names
_PAGES_OFF, _A_BOOK = 2, 48  # the last pages of anything longer than a pamphlet may be unnumbered
_FAR_APART = 0.1  # of the longer extent
_NUMBER_NAMES = {"ocolc": "OCLC number", "dlc": "LCCN", "isbn": "ISBN", "issn": "ISSN"}


class Comparison(NamedTuple):
    match: str = ""  # the evidence, if they are one
    doubt: str = ""  # why a librarian should look, if they nearly are


def compare(one: Edition, other: Edition) -> Comparison:
    differences = [name for name, value in one.traits.items() if other.traits.get(name, value) != value]
    if shared := set(one.numbers).intersection(other.numbers):
        if _titles_gainsay(one, other):
            differences.append("title or part")
        if not differences:
            return Comparison(BY_NUMBER)
        number = _NUMBER_NAMES[max(shared).split()[0]]
        return Comparison(doubt=f"one {number}, but another {' and '.join(differences)}")
    if differences or "year" not in one.traits or "year" not in other.traits or not (one.title and other.title):
        return Comparison()
    has_other_creator = bool(one.creators and other.creators) and set(one.creators).isdisjoint(other.creators)
    if not _titles_agree(one, other):
        is_near = one.proper == other.proper and _have_one_body(one, other) and not has_other_creator
        return _doubt("another subtitle or part") if is_near else Comparison()
    if has_other_creator and (one.is_generic or not _have_one_body(one, other)):
        return Comparison()
    if has_other_creator and (one.title != other.title or len(one.title.split()) < _TELLING_TITLE):
        return _doubt("another creator")
    if one.publishers and other.publishers and not _publishers_agree(one, other) and _extents_gainsay(one, other):
        return Comparison()
    return _doubt(lack) if (lack := _what_is_lacking(one, other)) else Comparison(BY_DESCRIPTION)


def _doubt(reason: str) -> Comparison:
    return Comparison(doubt=f"one title and year, but {reason}")


def _have_one_body(one: Edition, other: Edition) -> bool:
    return _extents_agree(one, other) and _publishers_agree(one, other)


def _what_is_lacking(one: Edition, other: Edition) -> str:
    """Of two records with one title and year."""
    agreements = _extents_agree(one, other) + _publishers_agree(one, other)
    if not agreements:
        return "neither extent nor publisher agrees"
    if _extents_gainsay(one, other):
        return "another extent"
    if agreements == 1 and all(any(n.startswith("isbn") for n in each.numbers) for each in (one, other)):
        return "other ISBNs"
    if ("edition" in one.traits) != ("edition" in other.traits):
        stated = one.traits.get("edition") or other.traits["edition"]
        if stated != "1" and (agreements == 1 or not stated.isdigit()):
            return "only one names its edition"
    is_anyones = one.is_generic and not (one.creators and other.creators)
    return "the title could be anyone's" if is_anyones and agreements == 1 else ""


def _publishers_agree(one: Edition, other: Edition) -> bool:
    fewer, more = sorted((set(one.publishers), set(other.publishers)), key=len)
    return 2 * len(fewer & more) > len(fewer)


def _counts(one: Edition, other: Edition) -> tuple[int, int] | None:
    """If both extents are in one unit."""
    if not one.extent or one.extent[-1:] != other.extent[-1:]:
        return None
    ours, theirs = (int(each.extent.split()[0]) for each in (one, other))
    return min(ours, theirs), max(ours, theirs)


def _extents_agree(one: Edition, other: Edition) -> bool:
    counts = _counts(one, other)
    return counts is not None and counts[1] - counts[0] <= (_PAGES_OFF if counts[0] > _A_BOOK else 0)


def _extents_gainsay(one: Edition, other: Edition) -> bool:
    if not one.extent or not other.extent or _extents_agree(one, other):
        return False
    counts = _counts(one, other)
    return counts is None or counts[1] - counts[0] > _FAR_APART * counts[1]


def _titles_agree(one: Edition, other: Edition) -> bool:
    """One may lack the other's subtitle. It may be shortened anywhere, if all else is just the same."""
    if _parts_differ(one, other):
        return False
    short, long = sorted((one, other), key=lambda each: (len(each.title), each.title, each.proper))
    if short.title.replace(" ", "") == long.title.replace(" ", ""):
        return True
    if f"{long.title} ".startswith(f"{short.title} ") and len(short.title) >= len(long.proper) and not long.is_generic:
        return True
    is_one_body = one.extent == other.extent and _have_one_body(one, other)
    return is_one_body and (_is_within(short.title, long.title) or _is_within(long.title, short.title))


def _titles_gainsay(one: Edition, other: Edition) -> bool:
    """The parts of a set often share its ISBN or LCCN, and a number may be reused or mistyped."""
    if not one.title or not other.title or one.title.isascii() != other.title.isascii():  # one may be romanized
        return False
    if _parts_differ(one, other) or not (_is_within(one.proper, other.title) or _is_within(other.proper, one.title)):
        return True
    ours, theirs = (set(filter(is_number, each.title.split())) for each in (one, other))
    return bool(ours - theirs and theirs - ours)


def _parts_differ(one: Edition, other: Edition) -> bool:
    return not (_is_within(one.part, other.title) and _is_within(other.part, one.title))


def _is_within(words: str, title: str) -> bool:
    """Every word, but for slips of spelling. A long title must not hide the one word in which two differ."""
    ours, theirs = set(words.split()), set(title.split())
    return all(
        word.isalpha()
        and get_close_matches(word, [one for one in theirs - ours if one[0] == word[0]], 1, _SIMILAR_WORDS)
        for word in ours - theirs
    )
