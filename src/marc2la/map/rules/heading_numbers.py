"""The identifiers in a heading field, and which part of the heading each one names."""

import re
from functools import partial

from marc2la.basics.identifiers import could_name, file_of, is_local
from marc2la.basics.iri import web_address
from marc2la.basics.record import Subfields
from marc2la.map.conversion import Conversion
from marc2la.map.cues import Cue
from marc2la.map.fields import Field

WHOLE, NAME, HEAD = -2, -1, 0  # the parts of a heading; its subdivisions count from 1

_CUT_SHORT = re.compile(r"id\.loc\.gov/authorities/(?:names|subjects)/[a-z]+(?:\d{4,7}|\d{9})$")  # they have 8 or 10
_NATIONAL_NUMBER = re.compile(r"[a-z]{2,8}\d{5,}|[a-z_]+\*[a-z]?\d+")  # as Czech and Slovak records have it in $7
_GND_FORMS = "gnd-content"
_NAME_TAGS = ("100", "110", "600", "610", "700", "710")
_MOST_COMPARED = 20  # headings, so that a huge record takes no longer for each
_Links = list[tuple[int, str]]


def numbers_by_part(conversion: Conversion, field: Field, codes: str, title_code: str, class_: str) -> _Links:
    """A number is about the part before it, unless all the numbers come last."""
    identity = conversion.profile.identity
    part, links, earliest = NAME if title_code else HEAD, [], None
    subdivisions: Subfields = []
    for code, value in field.subfields:
        if _is_a_link(conversion, code, value, codes):
            earliest = part if earliest is None and part != NAME else earliest
            if number := _number(conversion, value):
                field.taken += code
                is_after_title = title_code and part != NAME and identity["identifiers"] and code in "017"
                owner = _owner_after_title(conversion, number, part) if is_after_title else part
                links += [(owner, number)] if owner is not None else []
        elif code in codes and code in "vxyz":
            part = max(part, HEAD) + 1
            subdivisions.append((code, value))
        elif code in codes and code == title_code and part == NAME:
            part = HEAD
    if part <= HEAD:
        return links
    if not identity["identifiers"]:
        return [(WHOLE if at == earliest == part else at, number) for at, number in links]
    links = _without_shared(links, part)
    last = {
        number: _owner(conversion, field, number, class_, subdivisions)
        for at, number in links
        if at == earliest == part
    }
    # A number of an unknown file names the same thing as the known ones beside it.
    owners = {owner for number, owner in last.items() if file_of(number) and not is_local(number)}
    if len(owners) == 1:
        last = dict.fromkeys(last, owners.pop())
    return [(owner, number) for at, number in links if (owner := last.get(number, at)) is not None]


def _is_a_link(conversion: Conversion, code: str, value: str, codes: str) -> bool:
    identity = conversion.profile.identity
    if code in "01":
        return code in codes
    if code == "7" and "0" in codes and identity["identifiers"] and _NATIONAL_NUMBER.fullmatch(value):
        return True
    return code in identity["localNumber"]


def _owner_after_title(conversion: Conversion, number: str, part: int) -> int | None:
    """Many libraries put the author's number after the title, and a number of an unknown file does not say which."""
    names = (field for tag in _NAME_TAGS for field in conversion.bib.by_tag.get(tag, [])[:_MOST_COMPARED])
    given = (text for name in names if not name.peek("t") for code, text in name.subfields if code in "017")
    if not could_name(number, "work") or number in map(conversion.mentions.identifiers.spelled, given):
        return NAME
    return None if is_local(number) else part


def _without_shared(links: _Links, last: int) -> _Links:
    """A number that follows several parts names them together, and so no one of them."""
    kept = []
    for at, number in links:
        parts = {other for other, own in links if own == number and other != NAME}
        if len(parts) < 2 or len(parts) > last:
            kept.append((at if len(parts) < 2 else WHOLE, number))
    return kept


def _owner(conversion: Conversion, field: Field, number: str, class_: str, subdivisions: Subfields) -> int | None:
    """Of a number at the end of a subdivided heading, where many systems put the main heading's. None if in doubt."""
    codes = "".join([code for code, _ in subdivisions])
    if class_ == "Place" and not codes.strip("z"):
        return WHOLE if _is_for_the_whole(conversion, field, number) else None
    if not could_name(number, "concept"):
        return HEAD if class_ != "Type" else codes.rfind("z") + 1 or HEAD
    if field.source_code == _GND_FORMS:
        return HEAD
    if _is_for_the_whole(conversion, field, number):
        return WHOLE
    is_general = partial(conversion.mentions.cues.is_all_of, Cue.GENERAL_SUBDIVISION)
    return None if any(code != "x" or is_general(text) for code, text in subdivisions) else WHOLE


def _is_for_the_whole(conversion: Conversion, field: Field, number: str) -> bool:
    """FAST establishes every string that it uses, and a library system's own link is never published."""
    is_own_link = is_local(number) and not field.peek("7")
    return conversion.profile.identity["numbersForWholeStrings"] or is_own_link or file_of(number) == "fast"


def _number(conversion: Conversion, text: str) -> str | None:
    if conversion.profile.identity["identifiers"]:
        if _CUT_SHORT.search(text):
            conversion.warn("identifier", f"{text} has lost its last digits")
            return None
        # An address without its host is a link of the library's own pages, and no number.
        number = None if text.startswith("/") else conversion.mentions.identifiers.spelled(text)
    else:
        number = _as_written(conversion, text)
    return None if number is None or number.startswith(conversion.profile.base) else number


def _as_written(conversion: Conversion, text: str) -> str | None:
    text = text.removeprefix("(uri)").strip().rstrip(".")
    if text.startswith("("):
        text = text.replace(" ", "")
        for pattern, template in conversion.profile.vocabulary.authorities:
            if match := pattern.fullmatch(text):
                text = match.expand(template)
                break
    return web_address(text)
