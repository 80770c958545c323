"""The size of a physical thing, from 300 $c or 340 $b.

    24 cm. (8vo)                                    24 cm high
    30 x 41 cm, on sheet 45 1/2 x 60 cm             45.5 by 60 cm
    310 x 220 (250 x 160) mm bound to 320 x 230 mm  310 by 220 mm
    24-28 cm, or 20 x 30 cm or smaller              nothing

The whole text must be understood, since any further word may change what the figures measure.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from marc2la.map.conversion import Conversion
from marc2la.map.fields import Field
from marc2la.map.rules.parsers import parser

_SIDES = ("height", "width", "depth")
_NUMBER = r"[1-9]\d{0,3}(?:[.,]\d\d?|\ [1-9]\d?/[1-9]\d?)?|0[.,][1-9]\d?"
_UNIT = r"[^\W\dx]+"  # the rule's table says which words are units
_SIZE = re.compile(
    rf"""(?x) (?:(?:sheet|leaf|leaves):?\ )?
    (?P<height>{_NUMBER}) (?:\ ?(?P<first_unit>{_UNIT})\.?(?=\ x))?
    (?:\ ?x\ ?(?P<width>{_NUMBER}))? (?:\ ?x\ ?(?P<depth>{_NUMBER}))?
    (?:\ ?\([\d\ x;and.,-]+(?:[cm]m\.?)?\))?  # the written area
    \ ?(?P<unit>{_UNIT})"""
)
# What may follow: a book's format, the written area, or the size when it is folded, bound or boxed.
_AFTER = re.compile(
    r"""(?x) \.* (?:\ ?\((?:\d+\ ?(?:[vtm]o|[°o])|f|fol|folio|sheet|[\d\ x.,-]+[cm]m)\.?\))?
    (?:[.,;]*\ (?:fold(?:ed|\.)|bound\ to|in\ (?:box|case|container|cover|envelope|folder|portfolio))\ .*)?
    [\ .,;:+&-]*"""
)
_ON_A_SHEET = re.compile(r"(?:^|[,;] ?| (?=on ))(?:on )?sheet (?=\d)")
_FRACTION = re.compile(r"(?<=\d) ?([¼-¾⅐-⅞]|[¹²³⁰-⁹]+[/⁄][₀-₉]+)")


@parser(*_SIDES, "unit")
def size(conversion: Conversion, field: Field, codes: str) -> Iterator[dict[str, str]]:
    """Of the first subfield that the rule names. A volume that binds several works has no one record's size."""
    for other in conversion.bib.by_tag.get(field.tag, ()):
        if other is not field and not other.is_880 and other.peek(codes[0]):
            return
    for group in conversion.groups:
        if group.is_bound_with:
            return
    for code, text in field.subfields:
        if code == "e" and field.tag == "300":  # all that follows is of the accompanying material
            return
        if code == codes[0]:
            if found := size_in(text):
                yield found
            return


@lru_cache(maxsize=512)
def size_in(written: str) -> dict[str, str] | None:
    spelled = _FRACTION.sub(r" \1", written).replace("×", "x")
    text = " ".join(unicodedata.normalize("NFKC", spelled).replace("⁄", "/").lower().split())
    text = _ON_A_SHEET.split(text, maxsplit=1)[-1]
    found = _SIZE.match(text)
    if not found or not _AFTER.fullmatch(text, found.end()) or found["first_unit"] not in (None, found["unit"]):
        return None
    sides = {side: _decimal(found[side]) for side in _SIDES if found[side]}
    return sides | {"unit": found["unit"]} if all(sides.values()) else None


def _decimal(number: str) -> str:
    """Empty for a fraction that is not less than one, such as 24 3/2."""
    whole, _, fraction = number.replace(",", ".").partition(" ")
    if not fraction:
        return whole
    above, below = map(int, fraction.split("/"))
    return f"{int(whole) + above / below:.4f}" if above < below else ""
