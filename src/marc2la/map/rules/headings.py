"""Reading a heading field: the entity that it names, in each of its scripts, and its links to authorities."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from marc2la.basics.dates import life_of, period_of, timespan_node
from marc2la.basics.mention import Clues, Mention
from marc2la.basics.node import Node, equivalent
from marc2la.basics.profile import Rule
from marc2la.basics.record import Subfields
from marc2la.map.conversion import Conversion, scripts
from marc2la.map.cues import Cue
from marc2la.map.fields import Field
from marc2la.map.rules.bodies import bodies_above
from marc2la.map.rules.heading_numbers import HEAD, NAME, WHOLE, numbers_by_part

__all__ = ["HEAD", "KINDS", "WHOLE", "Heading", "aligned"]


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
WORK_CODES = "dfghklmnoprst"

_TIME = re.compile(r"\d\w{0,3}(?:-\w{3,4})? centur(?:y|ies)|(?:To )?\d{3,4}(?:-\d{0,4})?")
_THESAURI = {"0": "lcsh", "1": "lcshac", "2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}


class Heading:
    """`names` and `titles` have one text for each script. `titles` is empty unless a title follows a name."""

    def __init__(self, rule: Rule, conversion: Conversion, field: Field, codes: str) -> None:
        self.conversion = conversion
        self.field = field
        self.codes = codes
        profile = conversion.profile
        kind = profile.heading_kinds[field.tag]
        self._is_as_meant = conversion.patterns["headingsAsMeant"]
        self.kind_name = "family" if kind == "person" and field.indicators[0] == "3" else kind
        self._former_class = KINDS[self.kind_name].class_
        if kind == "meeting" and field.tag[0] == "6" and self._is_as_meant and self._is_an_event():
            self.kind_name = "event"
        self.kind = KINDS[self.kind_name]
        self.versions = scripts(rule, field)
        self.trim = profile.trim if rule.trims else str
        self.present = dict(field.subfields).keys()  # its subfield codes
        self._title_code = self._starts_title() if self.kind.class_ in ("Person", "Group") else ""
        self.has_title = bool(self._title_code)
        self.names: list[str] = []
        self.titles: list[str] = []
        self._links: list[tuple[int, str]] = []
        self._written = ""  # the name with any attribution or aside
        link_codes = "017" + profile.identity["localNumber"]
        for version in self.versions:
            name, title = self._split_at_title(version.subfields) if self.has_title else (version.subfields, [])
            self.names.append(self._name(version, name))
            if self.has_title:
                self.titles.append(self.text(version, title, WORK_CODES))
            if not dict(version.subfields).keys().isdisjoint(link_codes):
                self._links += numbers_by_part(conversion, version, codes, self._title_code, self.kind.class_)

    def _is_an_event(self) -> bool:
        """FAST once put wars and disasters in 611, among the meetings."""
        field, cues = self.field, self.conversion.mentions.cues
        if any(map(field.peek, "nekt")) or cues.is_in(Cue.MEETING, field.peek("a")):
            return False
        return self._thesaurus() == "fast" or cues.is_in(Cue.EVENT, field.peek("a"))

    def _name(self, version: Field, subfields: Subfields) -> str:
        written = self.text(version, subfields, self.kind.codes)
        if self._is_as_meant and self.kind.class_ in ("Person", "Group") and not version.peek("a"):
            return ""
        if not self._is_as_meant or ("[" not in written and not version.peek("j")):
            return written
        self._written = self._written or written
        without_aside = self.conversion.mentions.cues.without_aside
        kept = [(code, text) for code, value in subfields if code != "j" and (text := without_aside(value))]
        return self.text(version, kept, self.kind.codes)

    @property
    def attribution(self) -> str:
        """The words of $j, unless they only confirm that the person is the one."""
        if not self._is_as_meant or "j" not in self.kind.codes or "j" not in self.codes:
            return ""
        words = self.conversion.profile.trim(self.field.peek("j"))
        return "" if self.conversion.mentions.cues.is_all_of(Cue.ATTRIBUTION_CONFIRMED, words) else words

    def _redirect(self) -> None:
        """From the IRI that all the words of the field would give. A follower's does not lead to his master."""
        mentions = self.conversion.mentions
        if not self.attribution or mentions.cues.is_all_of(Cue.ATTRIBUTION_DOUBTED, self.attribution):
            former = mentions.iri(Mention(self._former_class, "heading", (self._written or self.name,)))
            if former != (own := mentions.iri(Mention(self.kind.class_, "heading", (self.name,)))):
                self.conversion.moved[former] = own

    def _starts_title(self) -> str:
        """A form such as Manuscript, in $k, is a title of the body before it."""
        if "t" in self.codes and "t" in self.present:
            return "t"
        return "k" if "k" in self.codes and "k" in self.present and self.conversion.profile.identity["works"] else ""

    def _split_at_title(self, subfields: Subfields) -> tuple[Subfields, Subfields]:
        at = next((at for at, (code, _) in enumerate(subfields) if code == self._title_code), len(subfields))
        return subfields[:at], subfields[at:]

    def text(self, version: Field, subfields: Subfields, allowed: str) -> str:
        codes = self.codes
        parts = []
        for code, value in subfields:
            if code in allowed and code in codes:
                parts.append(value)
                version.taken += code
        text = self.trim(" ".join(parts))
        return text if text[:1].isalnum() or any(map(self.trim, parts)) else ""

    @property
    def has_subdivisions(self) -> bool:
        for code, value in self.versions[0].subfields:
            if code in "vxyz" and code in self.codes and self.trim(value):
                return True
        return False

    def subdivisions(self, version: Field) -> list[tuple[str, str]]:
        """Each with its code. A century or a span of years in $z is a slip for $y."""
        codes = "".join([code for code in "vxyz" if code in self.codes])
        bare = self.conversion.mentions.cues.without_aside if self._is_as_meant else str
        found = [(code, text) for code, value in version.pairs(codes) if (text := self.trim(bare(value)))]
        if self.conversion.mentions.gazetteer is None:
            return found
        return [("y" if code == "z" and _TIME.fullmatch(text) else code, text) for code, text in found]

    @property
    def name(self) -> str:
        return self.names[0] if self.names else ""

    def entity(self, formerly: Sequence[str] = ()) -> Node:
        """`formerly` is for the clue of that name."""
        kind, conversion = self.kind, self.conversion
        if self.kind_name == "hierarchy":
            levels = [[self.trim(value) for value in version.values(kind.codes)] for version in self.versions]
            *around, last = aligned(levels)
            return self.place([*((texts, []) for texts in around), (last, [HEAD])])
        if self._written or kind.class_ != self._former_class:
            self._redirect()
        if kind.class_ == "Place":
            return self.place([(self.names, [HEAD])])
        more: dict[str, Any] = (
            self._life() if kind.class_ == "Person" else {"classified_as": kind.term and [conversion.terms[kind.term]]}
        )
        if self.kind_name == "organization" and "b" in self.present and conversion.profile.identity["facts"]:
            more["member_of"] = self._above()
        return self.mention(kind.class_, self.names, [NAME if self.has_title else HEAD], formerly=formerly, **more)

    def _above(self) -> list[Node]:
        subfields, codes = self._split_at_title(self.versions[0].subfields)[0], self.kind.codes
        parts = tuple([pair for pair in subfields if pair[0] in codes and pair[0] in self.codes])
        return bodies_above(self.conversion, parts, is_under_a_jurisdiction=self.field.indicators[0] not in "02")

    def mention(
        self,
        class_: str,
        texts: Sequence[str],
        parts: Sequence[int],
        *key: str,
        is_genre: bool = False,
        formerly: Sequence[str] = (),
        **more: Any,
    ) -> Node:
        """Of what these parts of the heading name, with their text in each script."""
        conversion = self.conversion
        if class_ == "Period" and conversion.profile.identity["facts"] and (span := period_of(texts[0])):
            more["timespan"] = timespan_node(span, conversion.terms["display_title"])
        more |= self.evidence(class_, parts)
        if is_genre or (self.kind_name == "genre" and parts[0] <= HEAD):
            more["clues"]["is_genre"] = True
        if formerly:
            more["clues"]["formerly"] = list(formerly)
        return conversion.mentions.add(class_, texts[0], "heading", *key, parallels=texts[1:], **more)

    def place(self, levels: list[tuple[list[str], list[int]]], formerly: Sequence[str] = ()) -> Node:
        """The last of these places, each within the one before, given by its texts and its parts of the heading."""
        mentions, path = self.conversion.mentions, [texts[0] for texts, _ in levels]
        meant = self._with_county(path) if self.kind_name == "hierarchy" else path
        found: Node = {}
        for depth, (texts, parts) in enumerate(levels, 1):
            if mentions.gazetteer is None:
                found = self.mention("Place", texts, parts, *path[:depth], part_of=found and [found])
                continue
            evidence = self.evidence("Place", parts)
            if formerly and depth == len(levels):
                evidence["clues"]["formerly"] = list(formerly)
            token = depth, repr(evidence), *meant, *path, *texts
            found = mentions.recall(token, self._located, path, meant, depth, texts[1:], evidence)
        return found

    def _with_county(self, path: list[str]) -> list[str]:
        """752 $c gives an American county by its name alone, which is often a town's too."""
        codes = [code for code, value in self.field.subfields if code in self.kind.codes and self.trim(value)]
        cues = self.conversion.mentions.cues
        is_american_county = codes[:3] == ["a", "b", "c"] and len(path) > 2 and path[0] == "United States"
        if not is_american_county or cues.is_in(Cue.DISTRICT, path[2]):
            return path
        kind = "Parish" if cues.is_all_of(Cue.HAS_PARISHES, path[1]) else "County"
        return [*path[:2], f"{path[2]} {kind}", *path[3:]]

    def _located(
        self, path: list[str], meant: list[str], depth: int, parallels: list[str], evidence: dict[str, Any]
    ) -> Node:
        mentions = self.conversion.mentions
        assert mentions.gazetteer
        place, clues = mentions.gazetteer.of_heading(meant, depth), evidence["clues"]
        if depth == 1 and place.kind:  # Great Britain is the authority's name for the United Kingdom
            clues["heading"] = [path[0] if "(" in path[0] or place.kind == "country" else place.heading]
        return mentions.place(place, path[:depth], parallels, clues, evidence.get("equivalent", []))

    def evidence(self, class_: str, parts: Sequence[int]) -> dict[str, Any]:
        """The clues to what these parts name. Where identifiers decide nothing, they are only equivalents."""
        clues: Clues = {}
        if self.field.tag[0] == "6":
            clues["thesaurus"] = self._thesaurus()
        numbers = list(dict.fromkeys(number for at, number in self._links if at in parts)) if self._links else []
        if numbers and not self.conversion.profile.identity["identifiers"]:
            return {"clues": clues, "equivalent": [equivalent(iri, class_) for iri in numbers]}
        if numbers:
            clues["numbers"] = numbers
        return {"clues": clues}

    def _thesaurus(self) -> str:
        return _THESAURI.get(self.field.indicators[1]) or self.field.source_code or "unknown"

    def _life(self) -> dict[str, Node]:
        if not self.conversion.profile.identity["facts"] or not (written := self.field.peek("d")):
            return {}
        if self.has_title and all(code != "d" for code, _ in self._split_at_title(self.field.subfields)[0]):
            return {}
        term = self.conversion.terms["display_title"]
        life = life_of(self.conversion.mentions.cues.without_aside(written))
        events = zip((("born", "Birth"), ("died", "Death")), life, strict=True)
        return {key: {"type": class_, "timespan": timespan_node(span, term)} for (key, class_), span in events if span}


def aligned(versions: list[list[str]]) -> list[list[str]]:
    """From the parts of a heading in each script to the scripts of each part. An 880 with other parts is left."""
    fitting = [parts for parts in versions if len(parts) == len(versions[0])]
    return [list(texts) for texts in zip(*fitting, strict=True) if texts[0]]
