"""ISBNs, ISSNs, control numbers and call numbers, each in one spelling however it was written."""

import re
from itertools import accumulate

from marc2la.publish.search.words import indexed

_NAMED = re.compile(
    r"\A\s*(?:e-?)?(?:isbn(?:-?1[03]\b)?|issn|ismn|lccn|oclc|call\s*(?:no|number))[\s:.#]*", re.IGNORECASE
)
_SOURCE = re.compile(r"\A(?:\([^()]*\))?\s*(?:ocm|ocn|on)?0*(?=[0-9a-z])", re.IGNORECASE)
_ISBN = re.compile(r"(?:97[89][- ]?)?(?:[0-9][- ]?){9}[0-9x](?![0-9a-z])", re.IGNORECASE)
_LCCN = re.compile(r"([a-z]{0,3})\s*([0-9]{2}|[0-9]{4})-([0-9]{1,6})", re.IGNORECASE)
_PART = re.compile(r"[^\W\d_]*\d+|[^\W\d_]+")
_DASHES = str.maketrans("‐‑‒–—−", "------")
_LONGEST = 100
_CALL_NUMBER_PARTS = 8


def number_forms(text: str) -> list[str]:
    """Two spellings of one number have at least one of these in common."""
    text = _NAMED.sub("", text[:_LONGEST].translate(_DASHES)).strip()
    forms = [_compact(text), _compact(_SOURCE.sub("", text))]
    if isbn := _ISBN.match(text):
        digits = _compact(isbn[0])
        forms.append(f"isbn{digits[:12]}" if len(digits) == 13 else f"isbn978{digits[:9]}")
        forms[-1] += "" if _has_right_check_digit(digits) else digits[-1]
    elif lccn := _LCCN.fullmatch(text):
        forms.append(f"{lccn[1].lower()}{lccn[2]}{lccn[3]:0>6}")
    return [form for form in dict.fromkeys(forms) if form]


def call_number_forms(text: str) -> list[str]:
    """The whole, and each beginning of it that ends where a part does."""
    beginnings = accumulate(_PART.findall(indexed(text[:_LONGEST]))[:_CALL_NUMBER_PARTS])
    return list(dict.fromkeys([*(one for one in beginnings if len(one) > 3), _compact(text[:_LONGEST])]))


def _compact(text: str) -> str:
    return indexed(text).replace(" ", "")


def _has_right_check_digit(isbn: str) -> bool:
    values = [10 if digit == "x" else int(digit) for digit in isbn]
    if len(values) == 10:
        return sum(value * place for place, value in enumerate(values, 1)) % 11 == 0
    return (sum(values[::2]) + 3 * sum(values[1::2])) % 10 == 0
