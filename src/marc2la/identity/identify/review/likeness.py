"""Headings that were kept apart, but are so alike that a librarian should look at them."""

from marc2la.basics.text import match_key
from marc2la.identity.authorities.names import personal_name
from marc2la.identity.identify.candidates.candidate import Candidate

_START_OF_A_TITLE = 12  # characters


def likeness_key(candidate: Candidate) -> str:
    """Only headings with the same key are compared."""
    match candidate.class_:
        case "Person":
            surname, _, given = candidate.label.partition(", ")
            return f"person {match_key(surname)} {match_key(given)[:1] if given[:1].isalpha() else ''}"
        case "Place" if candidate.name:
            return f"place {match_key(candidate.label.partition(' (')[0])}"
        case "LinguisticObject" if candidate.creator and candidate.name:
            return f"work {candidate.creator} {match_key(candidate.label)[:_START_OF_A_TITLE]}"
    return ""


def likeness(short: Candidate, long: Candidate) -> str:
    """Why the two may be one, or nothing."""
    if short.class_ == "Place":
        return "a bare name, and a place of that name" if "\t" not in short.name and "\t" in long.name else ""
    if short.class_ == "LinguisticObject":
        ours, theirs = match_key(short.label), match_key(long.label)
        if ours == theirs:  # a body's reports of different years are not in doubt
            return "one creator and title" if len(short.parts) < 4 and len(long.parts) < 4 else ""
        is_plain = len(short.parts) == len(long.parts) == 2
        return "one creator, and one title begins the other" if is_plain and theirs.startswith(f"{ours} ") else ""
    if short.identifiers and long.identifiers:
        return ""
    one, other = personal_name(short.label), personal_name(long.label)
    if any(a and b and a != b for a, b in ((one.born, other.born), (one.died, other.died))):
        return ""
    words = zip(one.name.split(), other.name.split(), strict=False)
    if not all(a == b or (min(len(a), len(b)) == 1 and a[0] == b[0]) for a, b in words):
        return ""
    return "one name, with fuller dates or forms" if one.name == other.name else "one name could be short for the other"
