"""Reading a heading field: the entity that it names, in each of its scripts, and its links to authorities."""

from typing import NamedTuple

from marc2la.iri import web_address
from marc2la.map.conversion import Conversion, scripts
from marc2la.map.fields import Field
from marc2la.node import Node
from marc2la.profile import Rule
from marc2la.record import Subfields
from marc2la.text import match_key


class HeadingKind(NamedTuple):
    class_: str
    codes: str  # the subfields that can be part of its name
    term: str = ""
    role_code: str = "e"


KINDS = {
    "person": HeadingKind("Person", "abcdgjq"),
    "family": HeadingKind("Group", "abcdgjq", "family"),
    "organization": HeadingKind("Group", "abcdgn", "organization"),
    "meeting": HeadingKind("Group", "acdegnqu", "meeting", "j"),
    "title": HeadingKind("LinguisticObject", "adfghklmnoprst"),
    "topic": HeadingKind("Type", "abcdg"),
    "genre": HeadingKind("Type", "ab", "genre"),
    "place": HeadingKind("Place", "ag"),
    "hierarchy": HeadingKind("Place", "abcdfgh"),
    "period": HeadingKind("Period", "a"),
    "event": HeadingKind("Event", "acdg"),
}
_WORK_CODES = "dfghklmnoprst"


class Heading:
    """`names` and `titles` have one text for each script. `titles` is empty unless a name is followed by $t."""

    def __init__(self, rule: Rule, conversion: Conversion, field: Field, codes: str) -> None:
        self.conversion = conversion
        self.field = field
        self.codes = codes
        kind = conversion.profile.heading_kinds[field.tag]
        self.kind_name = "family" if kind == "person" and field.indicators[0] == "3" else kind
        self.kind = KINDS[self.kind_name]
        self.versions = scripts(rule, field)
        self.trim = conversion.profile.trim if rule.trims else str
        self.has_title = self.kind.class_ in ("Person", "Group") and "t" in codes and bool(field.peek("t"))
        self.names: list[str] = []
        self.titles: list[str] = []
        for version in self.versions:
            name, title = _split_at_title(version.subfields) if self.has_title else (version.subfields, [])
            self.names.append(self._text(version, name, self.kind.codes))
            if self.has_title:
                self.titles.append(self._text(version, title, _WORK_CODES))

    def _text(self, version: Field, subfields: Subfields, allowed: str) -> str:
        codes = self.codes
        parts = []
        for code, value in subfields:
            if code in allowed and code in codes:
                parts.append(value)
                version.taken += code
        return self.trim(" ".join(parts))

    @property
    def name(self) -> str:
        return self.names[0] if self.names else ""

    def entity(self, *, linked: bool = True) -> Node:
        """`linked` says that $0 and $1 are about this entity, and not about a longer heading that it begins."""
        kind, conversion = self.kind, self.conversion
        if self.kind_name == "hierarchy":
            levels = [[self.trim(v) for v in version.values(kind.codes)] for version in self.versions]
            return place_chain(conversion, aligned(levels), self.equivalents("Place") if linked else [])
        return conversion.entities.add(
            kind.class_,
            self.name,
            parallels=self.names[1:],
            classified_as=kind.term and [conversion.terms[kind.term]],
            equivalent=linked and self.equivalents(kind.class_),
        )

    def equivalents(self, class_: str) -> list[Node]:
        iris = []
        for version in self.versions:
            for code, value in version.subfields:
                if code in "01" and code in self.codes and (iri := _authority_iri(self.conversion, value)):
                    iris.append(iri)
                    version.taken += code
        class_ = "Activity" if class_ in ("Period", "Event") else class_  # the only one that the schema allows here
        return [{"id": iri, "type": class_} for iri in dict.fromkeys(iris)]


def _split_at_title(subfields: Subfields) -> tuple[Subfields, Subfields]:
    at = next((at for at, (code, _) in enumerate(subfields) if code == "t"), len(subfields))
    return subfields[:at], subfields[at:]


def _authority_iri(conversion: Conversion, text: str) -> str | None:
    text = text.removeprefix("(uri)").strip().rstrip(".")
    if text.startswith("("):
        text = text.replace(" ", "")
        for pattern, template in conversion.profile.vocabulary.authorities:
            if match := pattern.fullmatch(text):
                text = match.expand(template)
                break
    iri = web_address(text)
    return None if iri is None or iri.startswith(conversion.profile.base) else iri


def aligned(versions: list[list[str]]) -> list[list[str]]:
    """From the parts of a heading in each script to the scripts of each part. An 880 of another length cannot be told."""
    fitting = [parts for parts in versions if len(parts) == len(versions[0])]
    return [list(texts) for texts in zip(*fitting, strict=True) if texts[0]]


def place_chain(conversion: Conversion, levels: list[list[str]], equivalents: list[Node]) -> Node:
    """The last place, which is part of the one before it. Its key holds them all: there is more than one Springfield."""
    key, within = "", []
    for depth, (name, *parallels) in enumerate(levels, 1):
        key = f"{key} -- {match_key(name)}" if key else match_key(name)
        links = equivalents if depth == len(levels) else []
        within = [conversion.entities.add("Place", name, key, parallels, part_of=within, equivalent=links)]
    return within[0]
