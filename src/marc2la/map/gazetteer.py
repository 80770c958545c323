"""The place that a heading or an imprint means, however it is written."""

import re
from collections.abc import Sequence

from marc2la.map.place_table import COUNTY, Place, PlaceTable, place_key

_QUALIFIED = re.compile(r"(.+?) ?\(([^()]+)\)")
_ADDRESS = re.compile(r" ?\([^()]*\d.*| [;:] .*|,? \d[\d -]{3,}$")
_UNQUALIFIED_KINDS = ("Extinct city", "Ancient city")  # their headings name no modern jurisdiction
_POINTS = frozenset(("north", "south", "east", "west", "northern", "southern", "eastern", "western", "central", "new"))


class Gazetteer(PlaceTable):
    def of_heading(self, levels: Sequence[str], depth: int | None = None) -> Place:
        """From a heading, or from the levels of a hierarchy, the largest first, down to `depth`."""
        place = self._level(levels[0], None, has_more=len(levels) > 1)
        for number, text in enumerate(levels[1:depth], 2):
            place = self._level(text, place, has_more=number < len(levels))
        return place

    def _level(self, text: str, within: Place | None, *, has_more: bool) -> Place:
        key, around = place_key(text), within and within.jurisdiction
        known = [self._by_heading[key]] if key in self._by_heading else []
        if has_more or (around and around.kind == "country"):  # here "New York" can only be the state
            known += self._qualifiers.get(key, ()) if len(key) > 3 else ()
        if around and (city := self._city(text, around)) and city.within == around:
            return city
        if inside := [place for place in known if around is None or place.is_in(around)]:
            return inside[0]
        if known and around and around.kind == "country" and known[0].kind in ("country", "region"):
            # Not a hierarchy: one place after another, or a slip such as Grenada for Granada.
            return known[0] if known[0].kind == "region" else self._named(text, None)
        if not (qualified := _QUALIFIED.fullmatch(text)):
            if within is None and ", " in text and place_key(text.rpartition(", ")[2]) in self._qualifiers:
                return self.of_imprint(text, "")  # Albany, N.Y., as older headings and other countries' have it
            return self._named(text, within)
        return self._qualified(text, qualified[1], qualified[2], within)

    def _qualified(self, text: str, name: str, qualifier: str, within: Place | None) -> Place:
        """A subdivision leaves out of its qualifier the jurisdiction that comes before it."""
        around = within and within.jurisdiction
        where, _, kind = qualifier.partition(" : ")
        districts = where.split(", ")
        if found := self._jurisdiction(districts[-1], around, name):
            districts.pop()
        elif within is None or qualifier in _UNQUALIFIED_KINDS:
            return Place(text, (place_key(text),), within)
        elif kind or COUNTY.search(where) or (around and self._city(districts[-1], around)):
            found = within
        else:
            return self._named(name, within, qualifier)
        for district in reversed(districts):
            found = self._named(district, found)
        return self._named(name, found, kind)

    def cities_in(self, text: str) -> list[str]:
        """Before ISBD a comma parted the places of an imprint: London, New York. But Rome, New York is one."""
        names = re.split(r",? (?:and|&) |, ", text)
        if (
            len(names) == 1
            or not self._is_major(names[0])
            or any(place_key(name) not in self._by_name for name in names)
        ):
            return [text]
        state = self._jurisdiction(names[1], None, names[0])
        return [text] if state and self._city(names[0], state) else names

    def of_imprint(self, text: str, code: str, *, is_first: bool = True) -> Place:
        """From 26X $a, with the place that 008 codes. For a later place, that only tells namesakes apart."""
        coded = self.by_code.get(code)
        city = coded and self._city(text, coded)
        if city and (is_first or city.kind == "major city" or not self._is_major(text)):
            return city
        coded = coded if is_first else None
        text = _ADDRESS.sub("", text) or text
        name, *rest = [part for part in map(str.strip, re.split(r"[,()/]", text)) if part] or [text]
        stated = self._stated(name, rest, coded)
        if (
            stated
            and not rest
            and not self._city(name, stated)
            and (part := self._by_heading.get(place_key(name)))
            and part.is_in(stated)
            and part.kind == "division"
        ):
            return part  # Hawaii, United States
        if not stated and text.startswith(f"{name} (") and (whole := self._whole_jurisdiction(name, coded)):
            return whole  # Scotland (Aberdeen?)
        if not stated and not rest:
            if whole := self._whole_jurisdiction(name, coded):
                return whole
            name, stated = self._run_together(name, coded)
        around = stated or coded
        if around and not stated and not self._city(name, around) and self._is_known_elsewhere(name, around):
            around = None  # more likely a reprint, or a slip in 008, than a namesake
        return self._named(name, around, district="".join(rest[-1:])) if around else self._named(text, None)

    def _is_known_elsewhere(self, name: str, coded: Place) -> bool:
        """A code such as xxu, for a country whose parts have their own, is too vague to make a namesake."""
        return self._is_major(name) or (coded.code.startswith("xx") and place_key(name) in self._by_name)

    def _stated(self, name: str, rest: list[str], coded: Place | None) -> Place | None:
        """The narrowest jurisdiction among the words after a name. Those that it takes leave `rest`."""
        stated = None
        if len(rest) > 1 and place_key(rest[-1]) == "ca" and self._jurisdiction(rest[-2], coded, name):
            rest.pop()  # Central America
        while rest and (found := self._jurisdiction(rest[-1], stated or coded, name)):
            is_foreign_code = (
                len(place_key(rest[-1])) < 3 and rest[-1].isalpha() and coded and found.country != coded.country
            )
            is_doubtful = is_foreign_code or (self._is_major(name) and self._is_major(rest[-1]))
            if (stated and not found.is_in(stated)) or (is_doubtful and not self._city(name, found)):
                break
            stated = found
            rest.pop()
        return coded if stated and coded and coded.is_in(stated) else stated

    def _whole_jurisdiction(self, name: str, coded: Place | None) -> Place | None:
        key = place_key(name)
        if coded and self._city(name, coded):
            return None
        if coded and (own := [place for place in self._qualifiers.get(key, ()) if coded.is_in(place)]):
            return None if self._is_major(name) else own[0]
        place = self._by_heading.get(key)
        could_be_a_town = key in self._by_name or (coded and coded.kind == "division")
        return place if place and (place.kind == "country" or not coded) and not could_be_a_town else None

    def _run_together(self, name: str, coded: Place | None) -> tuple[str, Place | None]:
        """Bath England, Washington D.C."""
        words = name.split()
        for at in range(max(len(words) - 3, 1), len(words)):
            town, last = " ".join(words[:at]), " ".join(words[at:])
            found = self._jurisdiction(last, coded, town)
            if found and not words[at - 1].islower() and town.casefold() not in _POINTS:
                is_abbreviation = last.isupper() != name.isupper() or last.endswith(".")
                if self._city(town, found) or (found.is_in(coded) if coded else is_abbreviation):
                    return town, found
        return name, None
