"""The little of a profile that identity needs. It travels with the output, since a store has no profile."""

from functools import cache
from typing import Any

import msgspec

from marc2la.basics.node import Node
from marc2la.basics.profile import Profile
from marc2la.basics.profile.vocabulary import Vocabulary
from marc2la.basics.tables import Row
from marc2la.map.gazetteer import Gazetteer
from marc2la.map.place_table import PLACES

_TERMS = (
    *("primary_name", "display_title", "biography_statement", "description"),
    *("family", "meeting", "organization", "genre"),
)


class Settings(msgspec.Struct):
    base: str
    switches: dict[str, Any]  # the profile's `identity`
    terms: dict[str, Node]
    places: dict[str, Row]  # the rows that are the profile's own

    @classmethod
    def of(cls, profile: Profile) -> "Settings":
        rows = (
            profile.vocabulary.table("places", PLACES) if any(k == "places" for k, _ in profile.layers.tables) else {}
        )
        own = {name: row for name, row in rows.items() if _built_in_places().get(name) != row}
        return cls(profile.base, profile.identity, {name: profile.terms[name] for name in _TERMS}, own)

    @classmethod
    def joined(cls, several: list["Settings"]) -> "Settings":
        """Of several sources: the first one's, with the places of all."""
        places = {name: row for settings in reversed(several) for name, row in settings.places.items()}
        return msgspec.structs.replace(several[0], places=places)

    def gazetteer(self) -> Gazetteer | None:
        return Gazetteer(_built_in_places() | self.places) if self.switches["places"] else None


@cache
def _built_in_places() -> dict[str, Row]:
    return Vocabulary((), {}).table("places", PLACES)
