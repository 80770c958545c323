"""The numbers by which one record names another, each in one spelling."""

import re
from collections.abc import Iterator

from marc2la.map.fields import Field, Fields

# Its issuer and its value. The issuers isbn and issn are the standards. In a profile with a `source`, that follows the
# issuer, after IN_SOURCE. An ISBN in a linking entry is followed by the entry's creator and title, if it has both.
Number = list[str]

IN_SOURCE = "\t"

_PREFIXED = re.compile(r"\(([^()]+)\) ?(.+)")
_OCLC = re.compile(r"(?:oc[lmn]7?|on)(\d+)")
_HYPHENATED_LCCN = re.compile(r"([a-z]*\d{2,4})-(\d{1,6})")
_ISBN = re.compile(r"(?:97[89])?\d{9}[\dX](?![\dX])")
_ISSN = re.compile(r"\d{7}[\dX](?![\dX])")


def in_source(numbers: list[Number], source: str) -> list[Number]:
    return [[issuer + IN_SOURCE + source, *rest] for issuer, *rest in numbers] if source else numbers


def issuer_of(number: Number) -> str:
    return number[0].partition(IN_SOURCE)[0]


def own_numbers(bib: Fields) -> list[Number]:
    source, number = bib.record.control("003"), bib.record.control("001")
    found = [_control_number(source, number)]
    for tag, spell in (("010", _lccn), ("020", _isbn), ("022", _issn), ("035", _prefixed)):
        found += [spell(text) for field in bib.by_tag.get(tag, ()) for code, text in field.subfields if code == "a"]
    for field in bib.by_tag.get("016", ()):
        found.append(_control_number(field.peek("2"), field.peek("a")) if field.peek("2") else None)
    return _distinct(iter(found))


def numbers_in(link: Field, codes: str) -> list[Number]:
    """A control number with no source has the source "", which any record's 001 may match."""
    spellings = (("w", lambda text: _prefixed(text) or _control_number("", text)), ("x", _issn), ("z", _isbn))
    found = _distinct(spell(text) for code, spell in spellings if code in codes for text in link.values(code))
    if link.peek("z") and link.peek("a") and (title := link.peek("t") or link.peek("s")):
        return [[*number, link.peek("a"), title] if number[0] == "isbn" else number for number in found]
    return found


def issn_in(text: str) -> str:
    return number[1] if text and (number := _issn(text)) else ""


def _distinct(numbers: Iterator[Number | None]) -> list[Number]:
    return [list(number) for number in dict.fromkeys(tuple(number) for number in numbers if number)]


def _prefixed(text: str) -> Number | None:
    if match := _PREFIXED.fullmatch(text):
        return _control_number(match[1], match[2])
    return _control_number("", text) if _OCLC.fullmatch(text) else None


def _control_number(source: str, text: str) -> Number | None:
    source, value = source.strip().casefold(), text.casefold().replace(" ", "").strip(".")
    if source == "dlc":
        value = value.partition("/")[0]
        if lccn := _HYPHENATED_LCCN.fullmatch(value):
            value = lccn[1] + lccn[2].zfill(6)
    elif source in ("", "ocolc") and (oclc := _OCLC.fullmatch(value)):
        source, value = "ocolc", oclc[1]
    value = value.lstrip("0")
    return [source, value] if value else None


def _lccn(text: str) -> Number | None:
    return _control_number("dlc", text)


def _issn(text: str) -> Number | None:
    match = _ISSN.match(text.upper().removeprefix("ISSN").replace("-", "").replace(" ", "", 2))
    return ["issn", match[0]] if match and match[0].strip("0") else None


def _isbn(text: str) -> Number | None:
    """Without the check digit, which differs between the two lengths."""
    match = _ISBN.match(re.sub(r"^ISBN:? ?|-|(?<=\d) (?=[\dX])", "", text.upper()))
    return ["isbn", ("978" + match[0])[-13:-1]] if match and match[0].strip("0") else None
