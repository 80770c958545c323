"""An item of Wikidata. It is found only by number: its own, and those of other files that it lists."""

import re
from collections.abc import Iterator
from typing import Any

from marc2la.basics.identifiers import Identifiers
from marc2la.basics.text import clean
from marc2la.identity.authorities.authority import WIKIDATA, Authority, Related
from marc2la.identity.authorities.models.coordinates import point
from marc2la.identity.authorities.models.description import as_version
from marc2la.identity.authorities.models.life import edtf

Json = dict[str, Any]

_ENTITY = "http://www.wikidata.org/entity/"
_IS_A, _HUMAN, _EARTH, _GREGORIAN = "P31", "Q5", "Q2", "Q1985727"
_BORN, _DIED, _BIRTH_PLACE, _DEATH_PLACE, _COORDINATES = "P569", "P570", "P19", "P20", "P625"
_CIRCUMSTANCES = "P1480"  # circa, presumably and the like
_MAPPING_RELATION, _EXACT_MATCH = "P4390", "Q39893449"
_LENGTH_BY_PRECISION = {9: 4, 10: 7, 11: 10}
_LANGUAGES = ("en", "mul", "de", "fr", "es")
_MOST_NAMES = 8
_TIME = re.compile(r"\+0*(\d{4}-\d\d-\d\d)T.*")


def from_item(item: Json, identifiers: Identifiers) -> Authority | None:
    """None for the many items that could tell a catalogue nothing, such as articles."""
    claims = item.get("claims") or {}
    own = identifiers.spelled(_ENTITY + item["id"])
    if not own or not item["id"].startswith("Q"):
        return None
    listed = [
        number
        for name, files in identifiers.wikidata_properties.items()
        if name in claims
        for written in _exact_values(claims, name)
        for file in files
        if (number := file.iri(written.replace(" ", "")))
    ]
    is_person = _HUMAN in map(_item_number, _values(claims, _IS_A))
    on_earth = [at for at in _values(claims, _COORDINATES) if (at.get("globe") or _EARTH).rpartition("/")[2] == _EARTH]
    if not listed and not on_earth and not (is_person and _BORN in claims):
        return None
    label, *others = _names(item) or [item["id"]]
    found = Authority(
        own,
        "person" if is_person else "",
        (label,),
        tuple(dict.fromkeys((own, *listed))),
        WIKIDATA,
        as_version([item.get("modified", "")]),
    )
    if not is_person:
        return found._replace(wkt=point(on_earth[0]["longitude"], on_earth[0]["latitude"])) if on_earth else found
    return found._replace(
        variants=tuple((name,) for name in others[:_MOST_NAMES]),
        born=_date(claims, _BORN),
        died=_date(claims, _DIED),
        birth_place=_place(claims, _BIRTH_PLACE),
        death_place=_place(claims, _DEATH_PLACE),
    )


def _best(claims: Json, name: str) -> list[Json]:
    """The preferred statements, or else the normal ones; never those that are known to be wrong."""
    stated = [claim for claim in claims.get(name, ()) if claim.get("rank") != "deprecated"]
    preferred = [claim for claim in stated if claim.get("rank") == "preferred"]
    return [claim for claim in preferred or stated if "datavalue" in claim["mainsnak"]]


def _values(claims: Json, name: str) -> list[Any]:
    return [claim["mainsnak"]["datavalue"]["value"] for claim in _best(claims, name)]


def _exact_values(claims: Json, name: str) -> list[Any]:
    """Without the numbers of what is only a close, broad, narrow or related match."""
    return [claim["mainsnak"]["datavalue"]["value"] for claim in _best(claims, name) if _is_exact(claim)]


def _is_exact(claim: Json) -> bool:
    relations = (claim.get("qualifiers") or {}).get(_MAPPING_RELATION, ())
    return all("datavalue" in one and _item_number(one["datavalue"]["value"]) == _EXACT_MATCH for one in relations)


def _item_number(value: Json) -> str:
    return str(value.get("id") or f"Q{value['numeric-id']}")


def _names(item: Json) -> list[str]:
    labels, aliases = item.get("labels") or {}, item.get("aliases") or {}
    found = [labels[language] for language in _LANGUAGES if language in labels] or list(labels.values())[:1]
    found += [alias for language in _LANGUAGES[:2] for alias in aliases.get(language, ())]
    return list(dict.fromkeys(filter(None, (clean(name["value"]) for name in found))))


def _date(claims: Json, name: str) -> str:
    """Only as much as all the statements agree on."""
    dates = set(_dates(claims, name))
    fullest = max(dates, key=len, default="")
    if all(fullest.startswith(date) for date in dates):
        return edtf(fullest)
    return fullest[:4] if all(date[:4] == fullest[:4] and "~" not in date for date in dates) else ""


def _dates(claims: Json, name: str) -> Iterator[str]:
    for claim in _best(claims, name):
        value = claim["mainsnak"]["datavalue"]["value"]
        length, time = _LENGTH_BY_PRECISION.get(value["precision"]), _TIME.fullmatch(value["time"])
        if length and time:
            # A Julian day is not the same day in EDTF's calendar.
            date = time[1][: length if value.get("calendarmodel", _GREGORIAN).endswith(_GREGORIAN) else 4]
            yield date + "~" if _CIRCUMSTANCES in claim.get("qualifiers", ()) else date


def _place(claims: Json, name: str) -> Related | None:
    places = _values(claims, name)
    return Related("place", (), (_ENTITY + _item_number(places[0]),)) if len(places) == 1 else None
