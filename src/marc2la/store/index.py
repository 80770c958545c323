"""What the ledger knows of a document besides its JSON: whom it links to, and the words of its names."""

import re
from collections.abc import Iterator

from marc2la.node import Node, as_list
from marc2la.text import clean, match_key

CARRIERS = ("HumanMadeObject", "DigitalObject")

_UNSPACED = re.compile(r"([\u0e00-\u0eff\u1100-\u11ff\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af\U00020000-\U0003ffff])")
_APOSTROPHE = re.compile("['’]")
_SYMBOLS = str.maketrans({"+": "＋", "#": "＃", "&": " "})  # as letters to the tokenizer, so that C++ is not C
_ROUTES = {
    "carries": ["carries", "digitally_carries"],
    "shows": ["shows", "digitally_shows"],
    "createdBy": ["created_by.part.carried_out_by"],
    "producedBy": ["produced_by.part.carried_out_by"],
    "publishedBy": ["used_for.carried_out_by"],
    "publishedAt": ["used_for.took_place_at"],
    "createdAt": ["created_by.took_place_at"],
    "about": ["about"],
    "represents": ["represents"],
    "influencedBy": ["created_by.influenced_by"],
    "partOf": ["part_of"],
    "memberOf": ["member_of", "members_exemplified_by.member_of"],
    "classifiedAs": ["classified_as"],
    "language": ["language"],
    "related": ["attributed_by.assigned"],
}
_STARTS: dict[str, list[tuple[str, list[str]]]] = {}
for _relation, _routes in _ROUTES.items():
    for _first, *_rest in (route.split(".") for route in _routes):
        _STARTS.setdefault(_first, []).append((_relation, _rest))


def links_of(document: Node, base: str) -> set[tuple[str, str]]:
    """Each target's path, with a relation such as work.about, whose first part says what kind of thing links."""
    class_ = document["type"]
    kind = (
        "object" if class_ in CARRIERS else "work" if class_ in ("LinguisticObject", "VisualItem") else class_.lower()
    )
    return {
        (node["id"][len(base) :], f"{kind}.{relation}")
        for key in document.keys() & _STARTS.keys()
        for relation, route in _STARTS[key]
        for node in _follow(document[key], route)
        if node.get("id", "").startswith(base)
    }


def _follow(value: object, route: list[str]) -> Iterator[Node]:
    for node in as_list(value):
        yield from _follow(node.get(route[0]), route[1:]) if route else (node,)


def words_of(document: Node) -> str:
    """Carriers are left out, since they repeat their content's name."""
    if document["type"] in CARRIERS:
        return ""
    names = [name["content"] for name in document.get("identified_by", ())]
    parted = [_APOSTROPHE.sub(" ", name) for name in names]  # d'Hamlet is also found as Hamlet
    return " ".join(dict.fromkeys(map(_words, names + parted)))


def search_expression(text: str) -> str:
    """Every word must be there; the last may be only begun."""
    phrases = [
        f'"{words}"' for word in match_key(clean(text)).split()[:12] if (words := _words(word)) and '"' not in words
    ]
    return " ".join(phrases) + " *" * (bool(phrases) and len(phrases[-1]) > 4)


def _words(text: str) -> str:
    """Scripts without spaces are indexed by character."""
    key = match_key(text).translate(_SYMBOLS)
    return key if key.isascii() else _UNSPACED.sub(r" \1 ", key)
