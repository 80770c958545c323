"""A candidate: all that one mention brings to the matching, once its authorities and decisions have been looked up."""

from typing import NamedTuple

import msgspec

from marc2la.basics.identifiers import AT_SOURCE, LOCAL, is_local
from marc2la.basics.node import Node
from marc2la.identity.identify.decisions import Decision, heading_key
from marc2la.identity.identify.editions.edition import EDITION, Edition

KIND_OF_CLASS = {
    **{"Person": "person", "Group": "group", "Place": "place", "Type": "concept"},
    **{"LinguisticObject": "work", "Period": "period", "Event": "event", "Activity": "event"},
    EDITION: "edition",
    # Only a profile's own rules name these.
    **dict.fromkeys(("Material", "Language", "Currency", "MeasurementUnit"), "concept"),
    **{"Set": "set", "VisualItem": "image", "HumanMadeObject": "object", "DigitalObject": "object"},
}


class Doubt(NamedTuple):
    other: str  # a heading or an IRI
    reason: str
    label: str = ""  # of an IRI
    digest: str = ""  # of the other mention, if there is one


class SameWork(NamedTuple):
    """The work of a record that a linking entry names."""

    digest: str
    text: str


class Candidate(msgspec.Struct, omit_defaults=True, gc=False):
    class_: str
    label: str
    text: str  # the path of its IRI by text alone
    name: str = ""  # equal for mentions that match by text, if it is not `text`
    preferred: str = ""  # the path that suits the entity, should it merge or split
    parts: list[str] = []  # its heading, if that is more than the label
    identifiers: list[str] = []
    vouched: list[str] = []  # those of its identifiers that an authority or a decision vouches for
    thesaurus: str = ""
    is_genre: bool = False
    district: str = ""
    traits: dict[str, str] = {}  # namesakes that differ in one, such as an ISSN, are two things
    facets: str = ""  # the classes of a subdivided heading's parts, unless all are concepts
    is_listed: bool = False
    firm: str = ""  # the path of a group's name without its legal form, if it has one
    is_publisher: bool = False
    is_unusual: bool = False  # in its punctuation
    creator: str = ""  # the path of a work's
    is_tentative: bool = False
    same_works: list[SameWork] = []
    edition: Edition | None = None
    decisions: list[Decision] = []
    formerly: str = ""
    authority: str = ""  # the label that it gives
    evidence: str = ""
    facts: list[Node] = []
    doubts: list[Doubt] = []
    faults: list[str] = []

    @property
    def kind(self) -> str:
        return KIND_OF_CLASS[self.class_]

    @property
    def is_work(self) -> bool:
        return self.class_ == "LinguisticObject"

    @property
    def text_key(self) -> str:
        """Equal for candidates that match by text."""
        return self.name or self.text

    @property
    def distinction(self) -> str:
        """What tells it from its namesakes, besides identifiers."""
        return "\t".join(filter(None, (self.district, *self.traits.values())))

    @property
    def heading(self) -> str:
        """As review.csv shows it."""
        return " -- ".join(self.parts) if self.is_work and self.parts else self.label

    @property
    def heading_key(self) -> str:
        return heading_key(review_kind(self.kind), self.heading)

    def own_decisions(self) -> list[Decision]:
        """Those that have its heading in the column `heading`."""
        return [decision for decision in self.decisions if decision.heading == self.heading_key]

    def identifier_key(self, identifier: str) -> str:
        """Works are decided after their creators, and so apart from all else."""
        return f"work={identifier}" if self.is_work else name_identifier_key(identifier)

    def _identifier_keys(self, identifier: str, *, is_vouched: bool) -> list[str]:
        """The second holds even when the identifier has been put on too many headings."""
        key = self.identifier_key(identifier)
        return [key, f"sure {key}"] if is_vouched else [key]

    def crowdable_keys(self) -> list[str]:
        """Those that are not followed once too many different things have them."""
        return self.edition.keys() if self.edition else list(map(self.identifier_key, self.identifiers))

    def all_keys(self) -> set[str]:
        """Candidates that could match share one of these."""
        keys = {self.text, self.name, self.preferred, self.firm, self.formerly}
        if self.edition:
            keys.update(self.edition.keys())
        for work in self.same_works:
            keys.add(work.text)
        for identifier in self.identifiers:
            keys.update(self._identifier_keys(identifier, is_vouched=identifier in self.vouched))
        for decision in self.decisions:
            keys.update(decision.heading_keys)
            if decision.is_identifier:
                keys.update(self._identifier_keys(decision.other, is_vouched=True))
        keys.discard("")
        return keys


def name_identifier_key(identifier: str) -> str:
    """Of anything but a work."""
    return f"={identifier}"


def readable(identifier: str) -> str:
    """A local number as a cataloguer writes it."""
    if not is_local(identifier):
        return identifier
    organization, _, own = identifier.removeprefix(LOCAL).partition(AT_SOURCE)[0].partition(":")
    if identifier.endswith(":"):
        return "the number of an authority record or of a version"
    return f"({organization}){own}" if organization else f"local number {own}"


def review_kind(kind: str) -> str:
    return "concept" if kind in ("period", "event") else kind
