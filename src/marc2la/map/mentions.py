"""The people, subjects, places and works that the record in hand names, each with a fragment of its document."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from marc2la.basics.errors import Marc2LaError, nearest
from marc2la.basics.identifiers import Identifiers
from marc2la.basics.iri import digest
from marc2la.basics.mention import OPEN_KINDS, UNDECIDED, Clues, Mention, Mentioned, mention_json
from marc2la.basics.node import Node
from marc2la.basics.profile import Profile
from marc2la.basics.profile.vocabulary import Layout
from marc2la.basics.text import match_key
from marc2la.map.body_names import BodyNames
from marc2la.map.cues import cues_of
from marc2la.map.gazetteer import Gazetteer
from marc2la.map.place_table import PLACES, Place

LANGUAGES = "http://id.loc.gov/vocabulary/languages/"
COUNTRIES = "http://id.loc.gov/vocabulary/countries/"

_T = TypeVar("_T")
_REMEMBERED = 1000

Fragments = dict[bytes, tuple[str, str]]  # each mention as JSON, with the id and label of a reference to it


class ImprintName(NamedTuple):
    text: str  # the name alone
    parallels: Sequence[str] = ()
    written: str = ""  # the text that its IRI is made from, where that has more words than the name

    @property
    def iri_text(self) -> str:
        return self.written or self.text


class MentionList:
    """What is needed for the things that an authority names, too, where there is no profile."""

    def __init__(self, iri: Callable[[Mention], str], primary_name: Node) -> None:
        self.iri = iri
        self.fragments: Fragments = {}
        self._primary = [primary_name]
        self._place_types: dict[str, list[Node]] = {}  # by the name of a term
        self._language_iris: dict[str, str] = {}  # in the AAT, by code
        self._memory: dict[Hashable, tuple[Any, Fragments]] = {}

    def add(
        self,
        class_: str,
        label: str,
        kind: str = "heading",
        *parts: str,
        parallels: Sequence[str] = (),
        clues: Any = None,
        **more: Any,
    ) -> Node:
        """Returns a reference to it. With no `parts`, the label is the only one."""
        fragment = self.fragment(class_, label, parallels, more)
        mention = Mention(class_, kind, parts or (label,))
        own: Clues = clues or Clues()
        json = mention_json(mention, own, fragment)
        id_ = UNDECIDED + digest(json) if kind in OPEN_KINDS else self.iri(mention)
        label = own.get("shown", label)
        self.fragments[json] = id_, label
        return {"id": id_, "type": class_, "_label": label}

    def fragment(self, class_: str, label: str, parallels: Sequence[str], more: dict[str, Any]) -> Node:
        names = [{"type": "Name", "content": label, "classified_as": self._primary}]
        for text in parallels:
            if text and all(text != name["content"] for name in names):
                names.append({"type": "Name", "content": text, "language": self.undetermined()})
        fragment = {"type": class_, "_label": label, "identified_by": names}
        for name, value in more.items():
            if name == "identified_by":
                names += value
            elif value:
                fragment[name] = value
        return fragment

    def keep(self, document: Node) -> None:
        """A document that has its IRI, and that other records may add to."""
        path = "/".join(document["id"].split("/")[-2:])
        fragment = {key: value for key, value in document.items() if key != "id"}
        json = mention_json(Mention(document["type"], "path", (path,)), {}, fragment)
        self.fragments[json] = document["id"], document["_label"]

    def recall(self, token: Hashable, build: Callable[..., _T], *arguments: Any) -> _T:
        """What `build` gives, with the mentions it adds. Catalogues repeat themselves, so the last results are kept.

        The token must hold all that the result depends on, and the result must never be changed.
        """
        known = self._memory.get(token)
        if known is None:
            outer, self.fragments = self.fragments, {}
            known = build(*arguments), self.fragments
            self.fragments = outer
            if len(self._memory) > _REMEMBERED:
                self._memory = dict(islice(self._memory.items(), _REMEMBERED // 2, None))
            self._memory[token] = known
        self.fragments.update(known[1])
        result: _T = known[0]
        return result

    def language(self, code: str, name: str) -> Node:
        return self.recall(("language", code), self._language, code, name)

    def _language(self, code: str, name: str) -> Node:
        identifier = {"type": "Identifier", "content": code}
        links = [{"id": iri, "type": "Language"} for iri in (LANGUAGES + code, self._language_iris.get(code)) if iri]
        label = code if code == "und" else name
        return self.add("Language", label, "language", code, identified_by=[identifier], equivalent=links)

    def undetermined(self) -> list[Node]:
        """The language of everything that is in a parallel script."""
        return [self.language("und", "")]

    def place(
        self,
        place: Place,
        written: Sequence[str] = (),
        parallels: Sequence[str] = (),
        clues: Clues | None = None,
        equivalent: Sequence[Node] = (),
    ) -> Node:
        """`written` is the record's own text for each level. The places around it are mentioned with it."""
        own: Clues = {"name": list(place.name), "heading": [place.heading]} | (clues or {})
        if place.code:
            own["numbers"] = [*own.get("numbers", ()), COUNTRIES + place.code]
        if place.district:
            own["district"] = place.district
        if place.kind:
            own["is_listed"] = True
        shown = own.pop("shown", written[-1] if written else place.heading)
        if shown != place.heading:
            own["shown"] = shown
        names = [{"type": "Name", "content": shown}] if shown != place.heading else []
        around = place.within and [self.recall(place.within, self.place, place.within)]
        more: dict[str, Any] = {"identified_by": names, "part_of": around, "parallels": parallels, "clues": own}
        more["classified_as"] = self._place_types.get(place.term)
        return self.add("Place", place.heading, "heading", *written, equivalent=equivalent, **more)


class Mentions(MentionList):
    def __init__(self, profile: Profile, iri_of: Callable[[str, Mention], str]) -> None:
        super().__init__(partial(iri_of, profile.base), profile.terms["primary_name"])
        self._profile = profile
        table = profile.vocabulary.table
        self.body_names = BodyNames(profile.vocabulary)
        self.cues = cues_of(profile)
        self.identifiers = Identifiers(profile.vocabulary, profile.source)
        places = table("places", PLACES) if profile.identity["places"] else {}
        self.gazetteer = Gazetteer(places) if places else None
        for name, row in places.items():
            if (term := row["term"]) and term not in profile.terms:
                raise Marc2LaError(
                    f"places table: '{name}' has the unknown term '{term}'{nearest(term, profile.terms)}"
                )
            self._place_types[term] = [profile.terms[term]] if term else []
        self._language_iris = profile.vocabulary.language_iris if profile.identity["facts"] else {}
        self.generic_titles = frozenset(map(match_key, table("generic-titles", Layout({"title": ()}, ("title",)))))
        self._generic_words = frozenset(map(match_key, table("generic-words", Layout({"word": ()}, ("word",)))))

    def group(self, name: str, kind: str = "organization", source: str = "", **more: Any) -> Node:
        """A group that the profile names, with what the groups table knows of it. One with a `source` is its alone."""
        row = self._profile.vocabulary.groups.get(name, {})
        links = row.get("equivalent", "").split()
        clues: Clues = {"is_unmatched": True}  # a location called "Music" is nobody's authority
        if links and self._profile.identity["identifiers"]:
            clues, links = {"numbers": [self.identifiers.spelled(iri) or iri for iri in links]}, []
        label = {"_label": name} if self._profile.patterns["labelledEquivalents"] else {}
        more["equivalent"] = [{"id": iri, "type": "Group"} | label for iri in links]
        more["classified_as"] = [self._profile.terms[row.get("kind") or kind]]
        return self.add("Group", name, "heading", *((name, source) if source else ()), clues=clues, **more)

    def country(self, code: str, name: str) -> Node:
        if self.gazetteer and (place := self.gazetteer.by_code.get(code)):
            return self.recall(("country", code), self.place, place, [name])
        return self.add("Place", name, equivalent=[{"id": COUNTRIES + code, "type": "Place"}])

    def imprint_places(self, name: ImprintName, country_code: str, is_first: bool = True) -> list[Node]:
        """`country_code` is that of 008, which is about the first place of the record's own publication."""
        token = name.text, *name.parallels, name.written, country_code, is_first
        return self.recall(token, self._imprint, name, country_code, is_first)

    def _imprint(self, name: ImprintName, country_code: str, is_first: bool) -> list[Node]:
        written = name.iri_text
        if self.gazetteer is None:
            return [self.add("Place", name.text, "heading", written, parallels=name.parallels)]
        if len(cities := self.gazetteer.cities_in(name.text)) > 1:
            names = enumerate(ImprintName(city, (), written) for city in cities)
            return [place for at, one in names for place in self._imprint(one, country_code, is_first and not at)]
        place = self.gazetteer.of_imprint(name.text, country_code, is_first=is_first)
        # With no jurisdiction it may be any town of that name, and not the one that an authority has.
        clues: Clues = (
            {"shown": name.text} if place.within or place.kind else {"shown": name.text, "is_unmatched": True}
        )
        return [self.place(place, [written], name.parallels, clues)]

    def publisher(self, name: ImprintName, place: Node | None, heading: str = "") -> Node | None:
        """`place` is the reference to the place before it in the imprint, and `heading` the record's own for it."""
        label, clues = name.text, Clues()
        if self._profile.identity["publishers"]:
            listed = self.body_names.headings_of(name.text)
            is_generic = self._generic_words.issuperset(match_key(name.text).split())
            where = self._heading_of(place) if place and (listed or is_generic) else ""
            label = heading or listed.get(where) or listed.get("", "")
            clues = {"is_publisher": True, "name": [label or name.text]}
            if not label and is_generic:
                if place is None:
                    return None
                label = f"{name.text.removeprefix('The ')} ({where.replace(' (', ', ').replace(')', '')})"
                clues = {"name": [label], "is_unmatched": True}
            if (label := label or name.text) != name.text:
                clues["shown"] = name.text
        return self.add("Group", label, "heading", name.iri_text, parallels=name.parallels, clues=clues)

    def _heading_of(self, place: Node) -> str:
        json = next(json for json, (id_, _) in reversed(self.fragments.items()) if id_ == place["id"])
        heading: str = Mentioned.from_json(json).fragment["_label"]
        return heading
