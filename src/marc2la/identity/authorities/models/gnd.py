"""The ontology of the Gemeinsame Normdatei."""

import re

from marc2la.basics.identifiers import Identifiers, file_of
from marc2la.identity.authorities.authority import Authority, Related, Trim
from marc2la.identity.authorities.models.coordinates import point
from marc2la.identity.authorities.models.description import Described, numbers
from marc2la.identity.authorities.models.life import edtf

# By the ending of preferredNameFor and variantNameFor.
_KINDS = {
    "ThePerson": ("person", ""),
    "TheFamily": ("group", "family"),
    "TheCorporateBody": ("group", "organization"),
    "TheConferenceOrEvent": ("group", "meeting"),
    "ThePlaceOrGeographicName": ("place", ""),
    "TheSubjectHeading": ("concept", ""),
    "TheWork": ("work", ""),
}
_NAMES = tuple(f"gndo:preferredNameFor{ending}" for ending in _KINDS)
_CREATORS = ("gndo:firstAuthor", "gndo:firstComposer", "gndo:firstArtist")
_BROADER = ("gndo:broaderTermGeneral", "gndo:broaderTermGeneric", "gndo:broaderTermInstantial")
_WITHIN = ("gndo:broaderTermPartitive", "gndo:hierarchicalSuperiorOfPlaceOrGeographicName")
_NOTES = ("gndo:biographicalOrHistoricalInformation", "gndo:definition")
_OLD_NUMBERS = ("gndo:oldAuthorityNumber", "dnbt:deprecatedUri")

FOLLOWED = (*_CREATORS, *_BROADER, *_WITHIN, "gndo:placeOfBirth", "gndo:placeOfDeath", "geo:hasGeometry")
USED = (
    *(*_NAMES, *(f"gndo:variantNameFor{ending}" for ending in _KINDS), *_NOTES, *_OLD_NUMBERS),
    *("gndo:dateOfBirth", "gndo:dateOfDeath", "geo:asWKT", "owl:sameAs", "dnbt:canonicalUri"),
)
MARKS = (*_NAMES, "dnbt:canonicalUri")

_POINT = re.compile(r"Point ?\( ?([+-]?\d+\.?\d*) +([+-]?\d+\.?\d*) ?\)", re.IGNORECASE)


def authority(node: Described, identifiers: Identifiers, trim: Trim) -> Authority | None:
    own = numbers([node.iri], identifiers)
    ending, name, life = _heading(node)
    if not own:
        return None
    if not name:
        successors = numbers(node.texts("dnbt:canonicalUri") + node.links("dnbt:canonicalUri"), identifiers)
        return Authority(own[0], "", (), own, is_deleted=True, replaced_by=successors) if successors else None
    kind, term = _KINDS[ending]
    creators = [_heading(creator) for creator in node.follow(*_CREATORS)]
    creator = tuple(_dated(name, life) for _, name, life in creators[:1] if name)
    same = numbers(node.links("owl:sameAs"), identifiers)
    old = [identifiers.spelled(text) for text in node.texts(*_OLD_NUMBERS) + node.links(*_OLD_NUMBERS)]
    old += [number for number in same if file_of(number) == file_of(own[0])]
    broader = [_related(kind, one, identifiers) for one in node.follow(*_BROADER)] if kind == "concept" else []
    return Authority(
        own[0],
        kind,
        (*creator, _dated(name, life)),
        (*own, *(number for number in same if identifiers.thesaurus_of(number) not in ("", "gnd"))),
        "gnd",
        variants=tuple((*creator, _dated(text, life)) for text in node.texts(f"gndo:variantNameFor{ending}")),
        life=life,
        born=_date(node, "gndo:dateOfBirth"),
        died=_date(node, "gndo:dateOfDeath"),
        term=term,
        creator_kind=_KINDS[creators[0][0]][0] if creator else "",
        replaces=tuple(dict.fromkeys(number for number in old if number and number not in own)),
        birth_place=_one_place(node, identifiers, "gndo:placeOfBirth"),
        death_place=_one_place(node, identifiers, "gndo:placeOfDeath"),
        broader=tuple(filter(None, broader)),
        within=_one_place(node, identifiers, *_WITHIN) if kind == "place" else None,
        notes=tuple(node.texts(*_NOTES)),
        wkt=_point(node) if kind == "place" else "",
        is_undifferentiated="UndifferentiatedPerson" in node.types(),
        is_by_number_only=bool(creators) and not creator,
    )


def _heading(node: Described) -> tuple[str, str, str]:
    """Which kind of name it has, the name, and a person's years."""
    for ending, predicate in zip(_KINDS, _NAMES, strict=True):
        if predicate in node.statements:
            born, died = (_date(node, f"gndo:dateOf{event}")[:4].lstrip("0") for event in ("Birth", "Death"))
            has_years = (born + died).isdigit() and ending == "ThePerson"
            return ending, node.text(predicate), f"{born}-{died}" if has_years else ""
    return "", "", ""


def _dated(name: str, life: str) -> str:
    """As the GND's MARC records have it, and so the bibs that copy them."""
    return f"{name} {life}" if life else name


def _date(node: Described, predicate: str) -> str:
    return max(map(edtf, node.texts(predicate)), key=len, default="")


def _related(kind: str, node: Described, identifiers: Identifiers) -> Related | None:
    ending, name, _ = _heading(node)
    own = numbers([node.iri], identifiers)
    if (name and _KINDS[ending][0] != kind) or not (name or own):
        return None
    return Related(kind, (name,) if name else (), own)


def _one_place(node: Described, identifiers: Identifiers, *predicates: str) -> Related | None:
    places = node.follow(*predicates)
    return _related("place", places[0], identifiers) if len(places) == 1 else None


def _point(node: Described) -> str:
    for geometry in node.follow("geo:hasGeometry"):
        if found := _POINT.fullmatch(geometry.text("geo:asWKT")):
            return point(float(found[1]), float(found[2]))
    return ""
