"""MADS/RDF, in which id.loc.gov gives the most."""

import re

from marc2la.basics.identifiers import Identifiers
from marc2la.identity.authorities.authority import Authority, Parts, Related, Trim
from marc2la.identity.authorities.models.description import Described, as_version, divided, numbers
from marc2la.identity.authorities.models.life import edtf, life_dates
from marc2la.identity.authorities.names import personal_name

_LABEL, _VARIANT_LABEL, _COMPONENTS = "madsrdf:authoritativeLabel", "madsrdf:variantLabel", "madsrdf:componentList"
_VARIANT, _EARLIER = "madsrdf:hasVariant", "madsrdf:hasEarlierEstablishedForm"
_THING, _SAME = "madsrdf:identifiesRWO", "madsrdf:hasExactExternalAuthority"
_NOTES = ("madsrdf:note", "madsrdf:definitionNote", "madsrdf:scopeNote")

FOLLOWED = (
    *(_VARIANT, _EARLIER, _THING, _COMPONENTS, "rdf:first", "rdf:rest"),
    *("madsrdf:adminMetadata", "madsrdf:hasBroaderAuthority", "madsrdf:birthPlace", "madsrdf:deathPlace"),
    *("madsrdf:birthDate", "madsrdf:deathDate"),
)
USED = (
    *(_LABEL, _VARIANT_LABEL, _SAME, *_NOTES, "rdfs:label", "ri:recordChangeDate"),
    *("madsrdf:isMemberOfMADSCollection", "madsrdf:useInstead"),
)
MARKS = (_LABEL, _VARIANT_LABEL, "madsrdf:useInstead")

# A record may have several classes; the first here decides.
_CLASSES = {
    "ComplexSubject": ("concept", ""),
    "NameTitle": ("work", ""),
    "Title": ("work", ""),
    "PersonalName": ("person", ""),
    "FamilyName": ("group", "family"),
    "CorporateName": ("group", "organization"),
    "ConferenceName": ("group", "meeting"),
    "Geographic": ("place", ""),
    "HierarchicalGeographic": ("place", ""),
    "Temporal": ("period", ""),
    "GenreForm": ("concept", "genre"),
    "Topic": ("concept", ""),
}
# Older downloads put the 370's or the 046's $2 before the value.
_SOURCE = re.compile(r"^\(\w+\) ")


def authority(node: Described, identifiers: Identifiers, trim: Trim) -> Authority | None:
    types = node.types()
    own = numbers([node.iri], identifiers)
    # 781s are given as authorities of their own, under the place's number.
    if not own or node.iri.endswith("-781") or types & {"MADSScheme", "MADSCollection"}:
        return None
    version = as_version(record.text("ri:recordChangeDate") for record in node.follow("madsrdf:adminMetadata"))
    kind, term = _kind(types)
    if "DeprecatedAuthority" in types:
        successors = numbers(node.links("madsrdf:useInstead"), identifiers)
        return Authority(own[0], kind, (), own, version=version, is_deleted=True, replaced_by=successors)
    labels = node.texts(_LABEL)
    if not labels or not (kind or "Authority" in types):
        return None
    parts, creator_kind = _parts(node, labels[0], types, trim)
    variants = dict.fromkeys([divided(trim(label)) for label in labels[1:]], False)
    variants |= dict.fromkeys(_variants(node, _VARIANT, kind, trim), False)
    variants |= dict.fromkeys(_variants(node, _EARLIER, kind, trim), True)
    variants.pop(parts, None)
    outside = [number for number in numbers(node.links(_SAME, _THING), identifiers) if identifiers.thesaurus_of(number)]
    collections = " ".join(node.links("madsrdf:isMemberOfMADSCollection"))
    found = Authority(
        own[0],
        kind or "concept",
        parts,
        tuple(dict.fromkeys((*own, *outside))),
        identifiers.thesaurus_of(own[0]) or own[0].rpartition("/")[0],
        version,
        tuple(variants),
        term=term,
        creator_kind=creator_kind,
        earlier=tuple(at for at, was_heading in enumerate(variants.values()) if was_heading),
        notes=tuple(node.texts(*_NOTES)),
        is_undifferentiated="collection_NamesUndifferentiated" in collections,
        is_by_number_only="collection_Subdivisions" in collections,
    )
    if kind == "person":
        return _with_life(found, node.follow(_THING), identifiers, trim)
    broader = [(_kind(one.types())[0], one) for one in node.follow("madsrdf:hasBroaderAuthority")]
    if kind == "place":
        places = [_related("place", one, identifiers, trim) for other_kind, one in broader if other_kind == "place"]
        return found._replace(within=places[0]) if len(places) == 1 else found
    concepts = [_related("concept", one, identifiers, trim) for other, one in broader if other in ("concept", "")]
    return found._replace(broader=tuple(filter(None, concepts))) if found.kind == "concept" else found


def _kind(types: set[str]) -> tuple[str, str]:
    for name, kind in _CLASSES.items():
        if name in types:
            return kind
    return "", ""


def _parts(node: Described, label: str, types: set[str], trim: Trim) -> tuple[Parts, str]:
    """With the kind of a name/title's creator. Only a subject is divided at its dashes."""
    if "NameTitle" in types:
        components = list(node.members(_COMPONENTS))
        texts = [trim(component.text(_LABEL, _VARIANT_LABEL)) for component in components]
        if len(texts) == 2 and all(texts):
            return tuple(texts), _kind(components[0].types())[0] or "person"
    if "--" in label and _kind(types)[0] not in ("person", "group", "work"):
        return tuple(map(trim, divided(label))), ""
    return (trim(label),), ""


def _variants(node: Described, predicate: str, kind: str, trim: Trim) -> list[Parts]:
    found = []
    for variant in node.follow(predicate):
        types = variant.types()
        other = _kind(types)[0] or kind
        if other == kind or {kind, other}.isdisjoint(("person", "work")):
            found += [_parts(variant, label, types, trim)[0] for label in variant.texts(_VARIANT_LABEL)]
    return sorted(found)


def _related(kind: str, node: Described, identifiers: Identifiers, trim: Trim) -> Related | None:
    label = trim(_SOURCE.sub("", node.text(_LABEL) or node.text("rdfs:label")))
    own = numbers([node.iri], identifiers)
    return Related(kind, divided(label) if label else (), own) if label or own else None


def _date(thing: Described, predicate: str) -> str:
    """It is a literal, or a node with a label."""
    texts = thing.texts(predicate) or [node.text("rdfs:label", _LABEL) for node in thing.follow(predicate)]
    return edtf(_SOURCE.sub("", texts[0] if texts else ""))


def _with_life(found: Authority, things: list[Described], identifiers: Identifiers, trim: Trim) -> Authority:
    life = personal_name(found.parts[0]).dates
    stated = [(_date(thing, "madsrdf:birthDate"), _date(thing, "madsrdf:deathDate")) for thing in things]
    born, died = life_dates(stated, life)
    birth_place, death_place = (
        _related("place", places[0], identifiers, trim) if len(places) == 1 else None
        for predicate in ("madsrdf:birthPlace", "madsrdf:deathPlace")
        for places in [[place for thing in things for place in thing.follow(predicate)]]
    )
    return found._replace(life=life, born=born, died=died, birth_place=birth_place, death_place=death_place)
