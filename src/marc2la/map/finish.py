"""The profile's `finish`: a user's functions that may change a record's documents as the rules left them.

They run before identity, since a store makes documents again from what was mapped, with no plugin at hand.
"""

import re
from collections.abc import Iterable
from typing import Any

import orjson

from marc2la.basics import ontology
from marc2la.basics.errors import nearest
from marc2la.basics.iri import web_address
from marc2la.basics.mention import LINKS, NUMBERS, UNDECIDED, WORK
from marc2la.basics.node import Node, as_list, ordered
from marc2la.basics.profile import Profile
from marc2la.map.mentions import Fragments
from marc2la.map.plugins import REGISTERED

_NAMED = re.compile(rb'"(id|creator)":"([^"]+)"')  # a work's clues give its creator without the prefix


class Finish:
    """False if the profile names no function. Its plugins must have been loaded, as a Mapper does."""

    def __init__(self, profile: Profile) -> None:
        settings = profile.layers.settings
        self._names: list[str] = as_list(settings.values.get("finish"))
        for name in self._names:
            if name not in REGISTERED:
                raise settings.error("finish", f"no function '{name}' is registered{nearest(name, REGISTERED)}")

    def __bool__(self) -> bool:
        return bool(self._names)

    def of_record(self, documents: list[Node], fragments: Fragments) -> tuple[list[Node], Fragments]:
        """With the mentions that are still needed. A name that a function took out must not get a document."""
        waiting = {key: documents[0].pop(key) for key in (NUMBERS, LINKS, WORK) if key in documents[0]}
        changed = self.apply(documents)
        before, after = _ids_in(orjson.dumps(documents)), _ids_in(orjson.dumps(changed))
        names: dict[str, set[str]] = {}
        for json, (id_, _) in fragments.items():
            names.setdefault(id_, set()).update(_ids_in(json))
        # Such as a contained work, which points to the record and not the other way round.
        unreferenced = names.keys() - _reached(before | _ids_in(orjson.dumps(waiting)), names)
        if WORK in waiting and (before - after) & _reached([waiting[WORK]["id"]], names):
            del waiting[WORK]  # it would name its creator all the same
        needed = _reached(after | unreferenced | _ids_in(orjson.dumps(waiting)), names)
        changed[0] |= waiting
        return changed, {json: shown for json, shown in fragments.items() if shown[0] in needed}

    def apply(self, documents: list[Node]) -> list[Node]:
        """The content and its carriers, changed. Those given stay as they are. Any fault is a ValueError."""
        for name in self._names:
            try:
                documents = _changed_by(name, documents)
            except MemoryError:
                raise
            except Exception as error:
                raise ValueError(f"the function {name} failed: {type(error).__name__}: {error}") from error
        return documents


def _ids_in(json: bytes) -> set[str]:
    return {("" if key == b"id" else UNDECIDED) + value.decode() for key, value in _NAMED.findall(json)}


def _reached(start: Iterable[str], names: dict[str, set[str]]) -> set[str]:
    reached, waiting = set(), list(start)
    while waiting:
        if (id_ := waiting.pop()) not in reached:
            reached.add(id_)
            waiting += names.get(id_, ())
    return reached


def _changed_by(name: str, documents: list[Node]) -> list[Node]:
    copies = orjson.loads(orjson.dumps(documents))
    result = REGISTERED[name](copies)
    changed = orjson.loads(orjson.dumps(copies if result is None else result))
    if not isinstance(changed, list) or not all(isinstance(document, dict) for document in changed):
        raise TypeError(f"it returned {type(result).__name__}, and not None or a list of the documents")
    if list(map(_identity, changed)) != list(map(_identity, documents)):
        raise ValueError("it may not add, drop or move a document, or change the id or type of one")
    for id_ in sorted(_ids_in(orjson.dumps(changed)) - _ids_in(orjson.dumps(documents))):
        if web_address(id_) != id_:
            raise ValueError(f"the id '{id_}' is not a web address")
    return list(map(_writable, changed))


def _identity(document: Node) -> tuple[Any, Any, bool]:
    return document.get("id"), document.get("type"), isinstance(document.get("_label"), str)


def _writable(node: Any) -> Node:
    """As the writers need it: known keys in their order, with lists where the context has them, and nothing empty."""
    if not isinstance(node, dict) or not isinstance(node.get("type"), str) or node["type"] not in ontology.classes():
        raise ValueError(f"{str(node)[:80]} is not a node with a type of Linked Art")
    if "id" in node and not (isinstance(node["id"], str) and node["id"]):
        raise ValueError(f"the id '{node['id']}' is not a web address")
    known = ontology.properties(node["type"])
    tidy = {key: node[key] for key in ("@context", "id", "type") if key in node}
    for key, value in node.items():
        if key not in tidy and value not in (None, [], ""):
            if key not in known:
                raise ValueError(f"Linked Art has no key '{key}'{nearest(key, known)}")
            tidy[key] = _value(known[key], value)
    return ordered(tidy)


def _value(known: ontology.Property, value: Any) -> Any:
    if known.coercion == "@id":
        return list(map(_writable, as_list(value))) if known.is_set else _writable(value)
    if type(value) not in (str, int, float) or (known.coercion == "@vocab" and value not in ontology.properties("")):
        raise ValueError(f"'{known.term}' cannot be {str(value)[:80]}")
    return value
