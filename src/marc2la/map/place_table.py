"""vocab/places.csv as places, each a name within a jurisdiction, and the ways to find one in it."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from marc2la.basics.errors import Marc2LaError, nearest
from marc2la.basics.profile.vocabulary import Layout
from marc2la.basics.tables import Row
from marc2la.basics.text import match_key

_COLUMNS = ("name", "kind", "within", "codes", "area", "qualifier", "also", "formerly", "term")
PLACES = Layout(dict.fromkeys(_COLUMNS, ()), ("name",))

_SHORTENED = re.compile(r"\b(?:st|ft|mt)\b(?= )")
_IN_FULL = {"st": "saint", "ft": "fort", "mt": "mount"}
COUNTY = re.compile(r" (?:County|Co\.|Parish)$")


class Place(NamedTuple):
    heading: str  # in the form of the Library of Congress: Dunmere (N.Y.)
    name: tuple[str, ...]  # equal for two ways to write one place
    within: "Place | None" = None
    district: str = ""
    kind: str = ""  # only a listed place has one
    code: str = ""
    qualifier: str = ""
    term: str = ""  # the name of the term that classifies it

    def upwards(self) -> Iterator["Place"]:
        place: Place | None = self
        while place:
            yield place
            place = place.within

    def is_in(self, other: "Place") -> bool:
        return self.name == other.name or (self.within is not None and self.within.is_in(other))

    @property
    def is_city(self) -> bool:
        return self.kind.endswith("city")

    @property
    def jurisdiction(self) -> "Place | None":
        return next((p for p in self.upwards() if p.kind in ("country", "division") or p.qualifier), None)

    @property
    def country(self) -> tuple[str, ...]:
        return list(self.upwards())[-1].name


@lru_cache(maxsize=4096)
def place_key(text: str) -> str:
    return _SHORTENED.sub(lambda word: _IN_FULL[word[0]], match_key(text)).replace(" ", "")


class PlaceTable:
    def __init__(self, rows: dict[str, Row]) -> None:
        self.by_code: dict[str, Place] = {}
        self.by_area: dict[str, Place] = {}
        self._rows = rows
        self._places: dict[str, Place] = {}
        self._by_heading: dict[str, Place] = {}
        self._qualifiers: dict[str, list[Place]] = {}
        self._by_name: dict[str, list[Place]] = {}  # those whose heading has a qualifier, without it
        for name in rows:
            self._index(self._listed(name, ()), rows[name])

    def _listed(self, name: str, below: tuple[str, ...]) -> Place:
        if name not in self._rows or name in below:
            fault = "lies within itself" if name in below else f"is not in the table{nearest(name, self._rows)}"
            raise Marc2LaError(f"places table: '{below[-1]}' is within '{name}', which {fault}")
        if name not in self._places:
            row = self._rows[name]
            within = self._listed(row["within"], (*below, name)) if row["within"] else None
            code, qualifier = row["codes"].partition(" ")[0], row["qualifier"].partition("|")[0]
            kind = row["kind"] or "city"
            self._places[name] = Place(name, (place_key(name), ""), within, "", kind, code, qualifier, row["term"])
        return self._places[name]

    def _index(self, place: Place, row: Row) -> None:
        others = [place_key(text) for text in row["also"].split("|") if text]
        self.by_code |= dict.fromkeys(row["codes"].split(), place)
        self.by_area |= dict.fromkeys(row["area"].split(), place)
        self._by_heading[place.name[0]] = place
        if place.is_city or (place.kind == "region" and place.within and " : " not in place.heading):
            for key in {place_key(place.heading.partition(" (")[0]), *others}:
                self._by_name.setdefault(key, []).append(place)
            return
        self._by_heading |= dict.fromkeys(others, place)
        for key in dict.fromkeys((place.name[0], *others, *map(place_key, filter(None, row["qualifier"].split("|"))))):
            if place.kind != "region" or place.qualifier:
                found = self._qualifiers.setdefault(key, [])
                found.insert(0 if key == place.name[0] else len(found), place)

    def _jurisdiction(self, text: str, expected: Place | None, name: str) -> Place | None:
        """What a qualifier stands for. "Georgia" and "WA" are two places each."""
        found = self._qualifiers.get(place_key(text), [])
        if len(found) > 1:
            found = sorted(
                found, key=lambda p: (not self._city(name, p), not expected or p.country != expected.country)
            )
        return found[0] if found else None

    def _city(self, name: str, around: Place) -> Place | None:
        found = self._by_name.get(place_key(name), ())
        if inside := [place for place in found if place.is_in(around)]:
            own = [place for place in inside if place.within == around or place.kind == "major city"]
            # Under a country's code alone, London is not the one in Ontario.
            likely = own or ([] if self._is_major(name) else inside)
            return likely[0] if len(likely) == 1 else None
        return next((place for place in found if self._is_near(place, around)), None)

    def _is_near(self, city: Place, around: Place) -> bool:
        """Directly within the same country, or within what that country once was: Prague, Czechoslovakia."""
        if city.within is None:
            return False
        return city.within == around.within or self.was_in(city.within, around)

    def was_in(self, country: Place, around: Place) -> bool:
        formerly = self._rows.get(country.heading, {}).get("formerly")
        return any(place.heading == formerly for place in around.upwards())

    def _named(self, name: str, within: Place | None, kind: str = "", district: str = "") -> Place:
        if within is None:
            return Place(name, (place_key(name),))
        around = within.jurisdiction
        if around and not kind and (listed := self._city(name, around)):
            return listed
        between = [
            place.heading.partition(" (")[0] for place in within.upwards() if not (around and around.is_in(place))
        ]
        qualifier = ", ".join(between + ([around.qualifier or around.heading.partition(" (")[0]] if around else []))
        heading = f"{name} ({qualifier} : {kind})" if kind else f"{name} ({qualifier})"
        if around is None:
            return Place(heading, (place_key(heading),), within)
        if around.within and around.qualifier == around.within.heading:  # as both Koreas are qualified by Korea
            around = around.within
        district = place_key(" ".join(COUNTY.sub("", text) for text in ([district] if district else between)))
        return Place(heading, (place_key(name), place_key(kind), around.name[0]), within, district)

    def lists(self, name: str) -> bool:
        """Whether the table has a town or a jurisdiction of this name."""
        return place_key(name) in self._by_name or place_key(name) in self._by_heading

    def _is_major(self, name: str) -> bool:
        found: Iterable[Place] = self._by_name.get(place_key(name), ())
        return any(place.kind == "major city" for place in found)
