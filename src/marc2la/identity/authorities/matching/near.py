"""Headings that are nearly an authority's. docs/authorities.md has the precision of the rules that link."""

from marc2la.identity.authorities.authority import MOST_NEAR, Authority, birth_key, near_key, text_key
from marc2la.identity.authorities.matching.filed import Filed
from marc2la.identity.authorities.matching.fit import Query
from marc2la.identity.authorities.naco import words
from marc2la.identity.authorities.names import PersonalName, personal_name, unqualified

DATE_CLOSED = "open date since closed"
FULLER_FORM = "fuller form, with the same dates"
LINKING_RULES = (DATE_CLOSED, FULLER_FORM)


def near_ones(query: Query, filed: Filed) -> dict[Authority, str]:
    """Each with how it differs. A subdivided subject has none: its parts are matched by themselves."""
    if len(query.parts) != 1 or query.kind == "work":
        return {}
    if query.kind != "person":
        bare = words(query.parts[0])
        found = filed.under(near_key(bare))
        qualified = [one for one in found if unqualified(one.parts[0]) == bare] if len(found) <= MOST_NEAR else []
        return dict.fromkeys(qualified, "the authority has a qualifier")
    name = personal_name(query.parts[0])
    found = filed.under(birth_key(name) if name.born else near_key(name.name))
    if not found and (name.dates or name.fuller_form):
        found = filed.under(text_key([name.name]))
    return {one: rule for one in found if (rule := _rule(name, one))} if len(found) <= MOST_NEAR else {}


def _rule(name: PersonalName, authority: Authority) -> str:
    """How the two differ, or "" if they cannot be one person."""
    other = personal_name(" ".join(authority.parts))
    compared = (
        (name.fuller_form, other.fuller_form),
        (name.born, other.born or _year(authority.born)),
        (name.died, other.died or _year(authority.died)),
    )
    if name.name != other.name or any(own and theirs and own != theirs for own, theirs in compared):
        return ""
    if not name.dates:
        return "the authority has dates" if other.dates else "the same name, but for a fuller form"
    if not other.dates:
        return "the authority has no dates"
    # A month and day are added only to tell apart two who were born in one year.
    if not name.born or not other.born or any(map(str.isalpha, (name.dates + other.dates).replace("b.", ""))):
        return "the same name, with dates that could agree"
    if name.fuller_form == other.fuller_form:
        return DATE_CLOSED
    return FULLER_FORM if name.died == other.died else "the same name and year of birth"


def _year(date: str) -> str:
    return date[:4].lstrip("0") if date[:4].isdigit() and date[-1].isdigit() else ""
