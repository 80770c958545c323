"""What differs between two versions of a document, in words, and a summary of many such changes.

A record that gains a note gives one Change:

    record b1, "changed", property referred_to_by, before "", after "Signed by the author. [Note]"
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

import orjson

from marc2la.basics.node import Node, as_list

_EXAMPLES = 3
_SHOWN, _LEAD_IN, _SHOWN_OF_A_LABEL = 150, 30, 60  # characters
_MAIN = ("content", "value", "_label")
_SAID_ALREADY = ("type", "classified_as", *_MAIN)


@dataclass(frozen=True, kw_only=True)
class Change:
    """A document that was added or removed, or one property of a document that changed."""

    record: str  # the number of the record that it belongs to; empty for a person, a subject or another entity
    change: Literal["added", "removed", "changed"]
    document: str  # its IRI
    type: str
    label: str
    property: str = ""
    before: str = ""  # the values that the property lost
    after: str = ""  # and those that it gained


def changes_between(old: Node | None, new: Node | None, record: str) -> list[Change]:
    document = new or old or {}
    about = {
        "record": record,
        "document": document["id"],
        "type": document["type"],
        "label": document.get("_label", ""),
    }
    if not old or not new:
        return [Change(**about, change="added" if new else "removed")]
    changes = []
    for key in old | new:
        if key != "@context" and old.get(key) != new.get(key):
            before, after = _lost_and_gained(as_list(old.get(key)), as_list(new.get(key)))
            changes.append(Change(**about, change="changed", property=key, before=before, after=after))
    return changes


def _lost_and_gained(old: list[Any], new: list[Any]) -> tuple[str, str]:
    """In words, or in JSON if the words would be the same. Values that only changed their order are all given."""
    lost, gained = _without(old, new), _without(new, old)
    sides = (lost, gained) if lost or gained else (old, new)
    before, after = (" | ".join(map(_in_words, side)) for side in sides)
    if before == after:
        before, after = (orjson.dumps(side).decode() for side in sides)
    return before, after


def _without(values: list[Any], others: list[Any]) -> list[Any]:
    known = {orjson.dumps(other, option=orjson.OPT_SORT_KEYS) for other in others}
    return [value for value in values if orjson.dumps(value, option=orjson.OPT_SORT_KEYS) not in known]


def _in_words(value: Any) -> str:
    """Such as: 26 cm [Dimension Statement] (identified_by: Dimensions [Display Title])"""
    if not isinstance(value, dict):
        return str(value)
    words = [str(value[key]) for key in _MAIN if key in value]
    if "id" in value:
        return " ".join([*words, f"<{value['id']}>"])
    if terms := [term.get("_label") or term.get("id", "") for term in value.get("classified_as", ())]:
        words.append(f"[{', '.join(terms)}]")
    rest = (key for key in value if key not in _SAID_ALREADY)
    if details := [f"{key}: {', '.join(map(_in_words, as_list(value[key])))}" for key in rest]:
        words.append(f"({'; '.join(details)})")
    return " ".join(words) or value.get("type", "")


@dataclass
class Differences:
    """Counts of documents, with the first few changes of each kind. A kind is a property, "added" or "removed"."""

    documents: Counter[str] = field(default_factory=Counter)  # by added, removed and changed
    counts: Counter[str] = field(default_factory=Counter)
    examples: dict[str, list[Change]] = field(default_factory=dict)
    _last: str = ""

    def add(self, change: Change) -> None:
        """The changes of one document must come together."""
        self.documents[change.change] += change.document != self._last
        self._last = change.document
        kind = change.property or change.change
        self.counts[kind] += 1
        if self.counts[kind] <= _EXAMPLES:
            self.examples.setdefault(kind, []).append(change)

    def property_lines(self) -> Iterator[str]:
        """How many documents changed in each property, and then the examples."""
        ordered = sorted(self.counts.items(), key=lambda pair: (-pair[1], pair[0]))
        if not (changed := [(name, count) for name, count in ordered if name not in ("added", "removed")]):
            return
        yield "Documents changed, by property:"
        yield from (f"{count:>10,}  {name}" for name, count in changed)
        for name, _ in changed:
            yield from ("", *self._example_lines(name))

    def lines(self) -> Iterator[str]:
        if not self.counts:
            yield "No document differs."
            return
        changed, added, removed = (self.documents[name] for name in ("changed", "added", "removed"))
        yield f"Documents changed: {changed:,}; added: {added:,}; removed: {removed:,}."
        if changed:
            yield from ("", *self.property_lines())
        for kind in ("added", "removed"):
            yield from ("", *self._example_lines(kind)) if self.counts[kind] else ()

    def _example_lines(self, kind: str) -> Iterator[str]:
        yield f"{kind}:"
        for change in self.examples[kind]:
            where = f"record {change.record}" if change.record else change.document
            yield f"  {where}, {change.type}: {_cut(change.label, 0, _SHOWN_OF_A_LABEL)}"
            if change.property:
                is_long = max(len(change.before), len(change.after)) > _SHOWN
                start = max(_first_difference(change) - _LEAD_IN, 0) if is_long else 0
                yield f"    before: {_cut(change.before, start, _SHOWN) or '(not there)'}"
                yield f"    after:  {_cut(change.after, start, _SHOWN) or '(gone)'}"
        if more := self.counts[kind] - len(self.examples[kind]):
            yield f"  ... and {more:,} more"


def _first_difference(change: Change) -> int:
    pairs = enumerate(zip(change.before, change.after, strict=False))
    return next((place for place, (old, new) in pairs if old != new), min(len(change.before), len(change.after)))


def _cut(text: str, start: int, length: int) -> str:
    return ("…" if start else "") + text[start : start + length] + ("…" if text[start + length :] else "")
