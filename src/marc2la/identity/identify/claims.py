"""A claim: all that one mention brings to the decision, once its authorities and decisions have been looked up."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import orjson

from marc2la.basics.identifiers import LOCAL, is_local
from marc2la.basics.node import Node
from marc2la.identity.identify.decisions import handle

KIND_OF_CLASS = {
    **{"Person": "person", "Group": "group", "Place": "place", "Type": "concept"},
    **{"LinguisticObject": "work", "Period": "period", "Event": "event", "Activity": "event"},
    # Only a profile's own rules name these.
    **dict.fromkeys(("Material", "Language", "Currency", "MeasurementUnit"), "concept"),
    **{"Set": "set", "VisualItem": "image", "HumanMadeObject": "object", "DigitalObject": "object"},
}


class Claim(NamedTuple):
    class_: str
    label: str
    text: str  # the path of its IRI by text alone
    name: str = ""  # equal for mentions that join by text, if it is not `text`
    preferred: str = ""  # the path that suits the entity, should it merge or split
    parts: Sequence[str] = ()  # its heading, if that is more than the label
    numbers: Sequence[str] = ()
    sure: Sequence[str] = ()  # those of its numbers that an authority or a decision vouches for
    thesaurus: str = ""
    is_genre: bool = False
    district: str = ""
    is_listed: bool = False
    firm: str = ""  # the path of a group's name without its legal form, if it has one
    is_publisher: bool = False
    is_unusual: bool = False  # in its punctuation
    creator: str = ""  # the path of a work's
    is_tentative: bool = False
    joins: Sequence[Sequence[str]] = ()  # the digest and text of each work that a linking entry says this one is
    decisions: Sequence[Sequence[Any]] = ()
    formerly: str = ""
    authority: str = ""  # the label that it gives
    evidence: str = ""
    facts: Sequence[Node] = ()
    doubts: Sequence[Sequence[str]] = ()  # each a heading or an IRI, with the reason
    faults: Sequence[str] = ()
    asked: Sequence[int] = ()  # its rows of `watch`

    @property
    def kind(self) -> str:
        return KIND_OF_CLASS[self.class_]

    @property
    def heading(self) -> str:
        """As review.csv shows it."""
        return " -- ".join(self.parts) if self.class_ == "LinguisticObject" and self.parts else self.label

    @property
    def handle(self) -> str:
        return handle(review_kind(self.kind), self.heading)

    def number_key(self, number: str) -> str:
        """Works are decided after their creators, and so apart from all else."""
        return f"work={number}" if self.class_ == "LinguisticObject" else f"={number}"

    def _number_keys(self, number: str, *, is_sure: bool) -> list[str]:
        """The second holds even when the number has been put on too many headings."""
        return [self.number_key(number), *([f"sure {self.number_key(number)}"] if is_sure else ())]

    def all_keys(self) -> set[str]:
        if not (self.name or self.preferred or self.firm or self.formerly or self.numbers or self.decisions):
            return {self.text}
        keys = {self.text, self.name, self.preferred, self.firm, self.formerly, *(text for _, text in self.joins)}
        for number in self.numbers:
            keys.update(self._number_keys(number, is_sure=number in self.sure))
        for heading, _, other, is_number, _ in self.decisions:
            keys |= {heading, *(self._number_keys(other, is_sure=True) if is_number else [other])}
        return keys - {""}

    def to_json(self) -> bytes:
        return orjson.dumps({name: value for name, value in zip(self._fields, self, strict=True) if value})

    @classmethod
    def from_json(cls, json: bytes) -> "Claim":
        return cls(**orjson.loads(json))


def readable(number: str) -> str:
    """A local number as a cataloguer writes it."""
    if not is_local(number):
        return number
    organization, _, own = number.removeprefix(LOCAL).partition(":")
    if not own:
        return "the number of an authority record or of a version"
    return f"({organization}){own}" if organization else f"local number {own}"


def review_kind(kind: str) -> str:
    return "concept" if kind in ("period", "event") else kind
