"""What an entity gains from its authorities, as fragments, with mentions of the things that those name."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

from marc2la.basics.dates import encoded, life_of, timespan_node
from marc2la.basics.mention import Clues
from marc2la.basics.node import Node
from marc2la.identity.authorities import Authority, Match, Query, Related
from marc2la.identity.identify.keys import text_iri
from marc2la.identity.identify.settings import Settings
from marc2la.map.gazetteer import Gazetteer
from marc2la.map.mentions import MentionList

_MOST_NAMES = 200


class AuthorityFacts:
    def __init__(self, settings: Settings, match: Callable[[Query], Match]) -> None:
        self.mentions = MentionList(partial(text_iri, settings.base), settings.terms["primary_name"])
        self._settings = settings
        self._terms = settings.terms
        self._match = match

    @cached_property
    def _gazetteer(self) -> Gazetteer | None:
        return self._settings.gazetteer()

    def label(self, authority: Authority, parts: tuple[str, ...] = ()) -> str:
        parts = parts or authority.parts
        if authority.kind == "place" and len(parts) > 1 and self._gazetteer:
            return self._gazetteer.of_heading(parts).heading
        return parts[-1] if authority.kind == "work" else " -- ".join(parts)

    def fragment(self, class_: str, authority: Authority, own_label: str) -> Node:
        label = self.label(authority) if authority.gives_label else own_label
        variants = [self.label(authority, parts) for parts in authority.variants[:_MOST_NAMES] if parts]
        names = dict.fromkeys([*variants, *([" -- ".join(authority.parts)] if class_ == "LinguisticObject" else ())])
        note = self._terms["biography_statement" if class_ in ("Person", "Group") else "description"]
        more: dict[str, Any] = {
            "identified_by": [{"type": "Name", "content": name} for name in names if name != label],
            "referred_to_by": [
                {"type": "LinguisticObject", "content": text, "classified_as": [note]} for text in authority.notes
            ],
            "classified_as": [self._terms[authority.term]] if authority.term and class_ in ("Group", "Type") else None,
        }
        if class_ == "Person":
            more |= self._life(authority)
        elif class_ == "Place":
            around = [authority.within] if authority.within else [b for b in authority.broader if b.kind == "place"]
            more |= {"defined_by": authority.wkt, "part_of": self._all(around, "")}
        elif class_ == "Type":
            more["broader"] = self._all(
                [b for b in authority.broader if b.kind in ("concept", "")], authority.thesaurus
            )
        return self.mentions.fragment(class_, label, (), more)

    def _life(self, authority: Authority) -> dict[str, Node]:
        life, events = life_of(authority.life), {}
        for key, class_, coded, written, place in (
            ("born", "Birth", authority.born, life.born, authority.birth_place),
            ("died", "Death", authority.died, life.died, authority.death_place),
        ):
            event: Node = {"type": class_}
            if places := self._all([place] if place else [], ""):
                event["took_place_at"] = places
            if span := (encoded(coded, "edtf") if coded else None) or written:
                event["timespan"] = timespan_node(span, self._terms["display_title"])
            if len(event) > 1:
                events[key] = event
        return events

    def _all(self, related: list[Related], thesaurus: str) -> list[Node]:
        return [found for one in related if (found := self._mention(one, thesaurus))]

    def _mention(self, related: Related, thesaurus: str) -> Node | None:
        kind, parts = related.kind or "concept", related.parts
        if not parts:
            found = self._match(Query(kind, (), thesaurus, related.identifiers)).authorities
            if not found or not (parts := found[0].parts):
                return None
        clues: Clues = {"numbers": list(related.identifiers)} if related.identifiers else {}
        if thesaurus:
            clues["thesaurus"] = thesaurus
        if kind == "place" and self._gazetteer:
            return self.mentions.place(self._gazetteer.of_heading(parts), parts, (), clues)
        class_, label = ("Place", parts[-1]) if kind == "place" else ("Type", " -- ".join(parts))
        return self.mentions.add(class_, label, "heading", *parts, clues=clues)
