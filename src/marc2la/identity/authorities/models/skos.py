"""SKOS and SKOS-XL. They do not say whether a concept is a person or a place, so the heading that matches it does."""

from marc2la.basics.identifiers import Identifiers
from marc2la.identity.authorities.authority import Authority, Parts, Related, Trim
from marc2la.identity.authorities.models.description import Described, as_version, divided, in_order, numbers
from marc2la.identity.authorities.models.life import life_dates
from marc2la.identity.authorities.names import personal_name

_NOTES = ("skos:definition", "skos:scopeNote", "skos:note")
_IN_SCHEME = ("skos:inScheme", "skos:topConceptOf")

FOLLOWED = ("skosxl:prefLabel", "skosxl:altLabel", "skos:broader", "skos:changeNote")
USED = (
    *("skos:prefLabel", "skos:altLabel", "skosxl:literalForm", "skos:exactMatch", *_NOTES, *_IN_SCHEME),
    *(
        "owl:deprecated",
        "dcterms:isReplacedBy",
        "dcterms:modified",
        "cs:createdDate",
        "cs:changeReason",
        "rdfs:seeAlso",
    ),
)
MARKS = ("skos:prefLabel", "skosxl:prefLabel", "owl:deprecated", "skos:changeNote")


def authority(node: Described, identifiers: Identifiers, trim: Trim) -> Authority | None:
    types = node.types()
    own = numbers([node.iri], identifiers)
    if not own or node.iri.endswith("-781") or types & {"ConceptScheme", "Collection", "OrderedCollection"}:
        return None
    changes = node.follow("skos:changeNote")
    version = as_version([*node.texts("dcterms:modified"), *(change.text("cs:createdDate") for change in changes)])
    labels = _labels(node, "prefLabel")
    # id.loc.gov marks a cancelled heading only by a change note, and names its successor by seeAlso.
    is_cancelled = not labels and any(change.text("cs:changeReason") == "deprecated" for change in changes)
    if is_cancelled or node.text("owl:deprecated") in ("true", "1"):
        successors = numbers(node.links("rdfs:seeAlso" if is_cancelled else "dcterms:isReplacedBy"), identifiers)
        return Authority(own[0], "", (), own, version=version, is_deleted=True, replaced_by=successors)
    if not labels or not ("Concept" in types or node.values(*_IN_SCHEME, "skos:broader", "skos:altLabel")):
        return None
    thesaurus = identifiers.thesaurus_of(own[0]) or own[0].rstrip("/").rpartition("/")[0]
    has_names = thesaurus == "naf"
    parts, *translations = dict.fromkeys(_parts(text, has_names, trim) for text, _ in labels)
    others = [_parts(text, has_names, trim) for text, _ in _labels(node, "altLabel")]
    notes = node.literals(*_NOTES)
    life = personal_name(parts[0]).dates if has_names else ""
    born, died = life_dates((), life)
    return Authority(
        own[0],
        "concept" if parts[1:] and thesaurus != "fast" else "",
        parts,
        numbers([node.iri, *node.links("skos:exactMatch")], identifiers),
        thesaurus,
        version,
        tuple(variant for variant in dict.fromkeys(translations + others) if variant != parts),
        life,
        born,
        died,
        broader=tuple(filter(None, (_broader(one, identifiers, trim) for one in node.follow("skos:broader")))),
        notes=tuple(text for text, language in notes if language == notes[0][1]),
        translations=0 if has_names else len(translations),
    )


def _labels(node: Described, name: str) -> list[tuple[str, str]]:
    extended = [pair for label in node.follow(f"skosxl:{name}") for pair in label.literals("skosxl:literalForm")]
    return in_order(node.literals(f"skos:{name}") + extended)


def _parts(label: str, is_name: bool, trim: Trim) -> Parts:
    return (trim(label),) if is_name else tuple(map(trim, divided(label)))


def _broader(node: Described, identifiers: Identifiers, trim: Trim) -> Related | None:
    labels, own = _labels(node, "prefLabel"), numbers([node.iri], identifiers)
    return Related("concept", _parts(labels[0][0], False, trim) if labels else (), own) if labels or own else None
