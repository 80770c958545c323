"""A name in an imprint that is one of the record's own people or bodies, such as an author who published the book."""

import re

from marc2la.basics.dates import life_of
from marc2la.basics.node import Node
from marc2la.basics.profile import Rule
from marc2la.basics.text import match_key
from marc2la.map.conversion import Conversion
from marc2la.map.fields import Field
from marc2la.map.mentions import ImprintName
from marc2la.map.rules.activities import stated_date
from marc2la.map.rules.headings import KINDS, Heading

_MOST_COMPARED = 20  # headings, so that a huge record takes no longer for each name
_SURNAME_FIRST = _JURISDICTION = "1"  # first indicator
_FORENAMES = re.compile(r"[\w.-]+(?: [\w.-]+){0,2}")
_QUALIFIER = re.compile(r" ?\([^()]*\)")


def body_named(conversion: Conversion, name: ImprintName) -> str:
    """The record's own corporate heading that has the same words, its qualifier or its jurisdiction aside."""
    fields = _headings(conversion, "110", "710")
    if not fields:
        return ""
    words, trim = conversion.mentions.body_names.words, conversion.profile.trim
    own, found = words(name.text), set()
    for field in fields:
        parts = [text for code, text in field.subfields if code in KINDS["organization"].codes]
        whole = conversion.mentions.cues.without_aside(" ".join(parts))
        forms = [whole, *([" ".join(parts[1:])] if field.indicators[0] == _JURISDICTION else [])]
        forms += [_QUALIFIER.sub("", form) for form in forms if "(" in form]
        if field.peek("a") and not (field.peek("t") or field.peek("k")) and own in map(words, forms):
            found.add(trim(whole))
    return found.pop() if len(found) == 1 else ""


def person_named(rule: Rule, conversion: Conversion, name: ImprintName) -> Node | None:
    alike = [field for field in _headings(conversion, "100", "700") if _is_their_name(name.text, field)]
    if not alike:
        return None
    headings = [Heading(rule, conversion, field, f"{KINDS['person'].codes}014") for field in alike]
    if len({heading.name for heading in headings}) != 1 or not _was_alive(conversion, alike[0]):
        return None
    return headings[0].entity(formerly=[name.iri_text])


def may_be_a_person(conversion: Conversion, name: ImprintName) -> bool:
    """Whether it is forenames and then the surname of one of the record's people, who was alive: no plain firm."""
    forenames, _, surname = name.text.rpartition(" ")
    return any(
        field.peek("a").startswith(f"{surname},") and _FORENAMES.fullmatch(forenames) and _was_alive(conversion, field)
        for field in _headings(conversion, "100", "700")
    )


def _headings(conversion: Conversion, main: str, added: str) -> list[Field]:
    by_tag = conversion.bib.by_tag if conversion.profile.identity["publishers"] else {}
    return (by_tag.get(main, []) + by_tag.get(added, []))[:_MOST_COMPARED]


def _is_their_name(text: str, field: Field) -> bool:
    """Every forename must agree. One initial is too little: E. Arnold published Edwin Arnold, and was Edward."""
    surname, _, forenames = field.peek("a").partition(",")
    if surname not in text or field.indicators[0] != _SURNAME_FIRST or field.peek("t"):
        return False
    words, last, own = (match_key(part).split() for part in (text, surname, forenames))
    given = words[: -len(last)]
    if not last or words[-len(last) :] != last or len(given) != len(own) or len("".join(given)) < 2:
        return False
    return all(word in (forename, forename[0]) for word, forename in zip(given, own, strict=True))


def _was_alive(conversion: Conversion, field: Field) -> bool:
    """A firm keeps its founder's name."""
    life, span = life_of(field.peek("d")), stated_date(conversion)
    year, died = span and span.first_year, life.died and life.died.last_year
    return not died or bool(year and year <= died)
