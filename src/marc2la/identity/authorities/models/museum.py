"""A museum's Linked Art document of a person, group, place or type, in 1.0 or the dialect before it.

Only what matching needs is kept: addresses, names, and a person's years of birth and death.
"""

import re
from collections.abc import Callable
from typing import Any

from marc2la.basics.errors import RecordError
from marc2la.basics.identifiers import Identifiers, could_name
from marc2la.basics.text import clean
from marc2la.identity.authorities.authority import LINKED_ART, Authority
from marc2la.identity.authorities.models.description import numbers

Json = dict[str, Any]

KINDS = {
    "Person": "person",
    "Group": "group",
    "Place": "place",
    **dict.fromkeys(("Type", "Material", "Language"), "concept"),
}

_MOST_NAMES = 20
_YEAR = re.compile(r"(\d{4})-(\d\d-\d\d)")
_TURN_OF_THE_YEAR = ("12-31", "01-01")  # a time zone, or an open end, moves a whole year over it
# The end of a label such as "Ann Painter, American, 1811-1881" or "Ann Painter (born 1950)".
_LIFE_IN_LABEL = re.compile(r"[,(] ?(?:born (\d{3,4})|(\d{3,4}) ?[-–] ?(\d{3,4})?)\)?$")
_QUALIFIERS = re.compile(r" ?(?:\(|,[^,]*\d).*")


def from_document(document: Json, identifiers: Identifiers, warn: Callable[[str], None]) -> Authority:
    kind = KINDS[document["type"]]
    own = numbers([_text(document.get("id"))], identifiers)
    if not own or identifiers.is_malformed(own[0]):
        raise RecordError(f"the {document['type']} has no id that is a sound web address")
    written = [
        one if isinstance(one, str) else _text(one.get("id")) for one in _all(document, "equivalent", "exact_match")
    ]
    others = numbers(written, identifiers)
    if faulty := [one for one in others if identifiers.is_malformed(one) or not could_name(one, kind)]:
        warn(f"{own[0]}: left out as malformed for its authority: {', '.join(faulty[:5])}")
    label = _text(document.get("_label") or document.get("label"))
    names = [_text(one.get("content") or one.get("value")) for one in _all(document, "identified_by") if _is_name(one)]
    names = list(filter(None, names))[:_MOST_NAMES] or [label]
    born = died = ""
    if kind == "person":
        born, died = (
            _year(document, "born", "brought_into_existence_by"),
            _year(document, "died", "taken_out_of_existence_by"),
        )
        if not born and not died and (life := next(filter(None, map(_LIFE_IN_LABEL.search, (label, *names))), None)):
            born, died = (life[1] or life[2]).zfill(4), life[3].zfill(4) if life[3] else ""
        names = [bare for name in names for bare in _bare_names(name)]
    forms = [(name,) for name in dict.fromkeys(names) if name]
    return Authority(
        own[0],
        kind,
        forms[0] if forms else (),
        tuple(one for one in dict.fromkeys(own + others) if one not in faulty),
        LINKED_ART,
        variants=tuple(forms[1:]),
        born=born,
        died=died,
    )


def _is_name(node: Any) -> bool:
    return isinstance(node, dict) and node.get("type") == "Name"


def _bare_names(name: str) -> list[str]:
    """What follows a comma may be forenames or a nationality, so a name with dates is tried both ways."""
    bare = _QUALIFIERS.sub("", name)
    before_comma = bare.partition(",")[0]
    return [bare, before_comma] if bare != name and " " in before_comma else [bare]


def _year(document: Json, *keys: str) -> str:
    """Or "", if the time span covers several. A day is not kept: museums write January 1 for a bare year."""
    years = set()
    for span in (span for event in _all(document, *keys) for span in _all(event, "timespan")):
        begin, end = (_YEAR.match(_text(span.get(key))) for key in ("begin_of_the_begin", "end_of_the_end"))
        if begin and end and int(end[1]) == int(begin[1]) + 1 and begin[2] == end[2] and end[2] in _TURN_OF_THE_YEAR:
            years.add(int((begin if end[2] == "01-01" else end)[1]))
        elif begin:
            years.update((int(begin[1]), int((end or begin)[1])))
    return f"{years.pop():04}" if len(years) == 1 else ""


def _all(node: Json, *keys: str) -> list[Any]:
    values = [node[key] for key in keys if node.get(key)]
    return [one for value in values for one in (value if isinstance(value, list) else [value]) if one]


def _text(value: Any) -> str:
    return clean(value) if isinstance(value, str) else ""
