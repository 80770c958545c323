"""ISBNs, ISSNs, control numbers and call numbers, each in one spelling however it was written."""

import re
from itertools import accumulate

from marc2la.basics.check_digits import is_right_isbn
from marc2la.publish.search.words import indexed

_NAMED = re.compile(
    r"\A\s*(?:e-?)?(?:isbn(?:-?1[03]\b)?|issn|ismn|lccn|oclc|call\s*(?:no|number))[\s:.#]*", re.IGNORECASE
)
_SOURCE = re.compile(r"\A(?:\([^()]*\))?\s*(?:ocm|ocn|on)?0*(?=[0-9a-z])", re.IGNORECASE)
_ISBN = re.compile(r"(?:97[89][- ]?)?(?:[0-9][- ]?){9}[0-9x](?![0-9a-z])", re.IGNORECASE)
_LCCN = re.compile(r"([a-z]{0,3})\s*([0-9]{2}|[0-9]{4})-([0-9]{1,6})", re.IGNORECASE)
_PART = re.compile(r"[^\W\d_]*\d+|[^\W\d_]+")
_DASH = re.compile("[‐‑‒–—−]")
_LONGEST = 100
_CALL_NUMBER_PARTS, _PREFIX_WORDS = 8, 3
_COPY = re.compile(r"(?<=\s)[(\[]?(?:c\.|cop\.?|copy)\s*[0-9]{1,2}\b", re.IGNORECASE)  # but C2 is a Cutter number


def number_forms(text: str) -> list[str]:
    """Two spellings of one number have at least one of these in common."""
    text = _NAMED.sub("", _DASH.sub("-", text[:_LONGEST])).strip()
    forms = [_compact(text), _compact(_SOURCE.sub("", text))]
    if isbn := _ISBN.match(text):
        digits = _compact(isbn[0])
        forms.append(f"isbn{digits[:12]}" if len(digits) == 13 else f"isbn978{digits[:9]}")
        forms[-1] += "" if is_right_isbn(digits) else digits[-1]
    elif lccn := _LCCN.fullmatch(text):
        forms.append(f"{lccn[1].lower()}{lccn[2]}{lccn[3]:0>6}")
    return [form for form in dict.fromkeys(forms) if form]


def call_number_forms(text: str) -> list[str]:
    """The whole, and each beginning of it that ends where a part does; likewise without a prefix such as "Folio"."""
    words, forms = indexed(text[:_LONGEST]).split(), []
    for start in range(min(len(words), _PREFIX_WORDS + 1)):
        rest = " ".join(words[start:])
        forms += [one for one in accumulate(_PART.findall(rest)[:_CALL_NUMBER_PARTS]) if len(one) > 3]
        forms.append(rest.replace(" ", ""))
        if not words[start].isalpha():
            break
    return [form for form in dict.fromkeys(forms) if not form.isalpha() or form == "".join(words)]


def without_copy(call_number: str) -> str:
    return _COPY.sub("", call_number)


def _compact(text: str) -> str:
    return indexed(text).replace(" ", "")
