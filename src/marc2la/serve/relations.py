"""The reverse relations: their names in the Linked Art API, and their headings on a page."""

from typing import NamedTuple

_KINDS = {
    "Person": "Agent",
    "Group": "Agent",
    "Place": "Place",
    "Type": "Concept",
    "Language": "Concept",
    "LinguisticObject": "Work",
    "VisualItem": "Work",
    "Set": "Set",
    "Period": "Activity",
    "Event": "Activity",
}


class Relation(NamedTuple):
    heading: str
    name: str = ""  # {} stands for the kind of thing that is linked to; a relation that the API lacks has no name


RELATIONS = {
    "object.carries": Relation("Copies", "objectCarriesWork"),
    "object.shows": Relation("Copies", "objectShowsWork"),
    "work.createdBy": Relation("Works by", "workCreatedByAgent"),
    "set.createdBy": Relation("Collections by", "setCreatedByAgent"),
    "object.producedBy": Relation("Copies made by", "objectProducedByAgent"),
    "object.createdBy": Relation("Digital copies made by"),
    "work.about": Relation("Works about", "workAbout{}"),
    "set.about": Relation("Collections about"),
    "work.represents": Relation("Images of", "workRepresents{}"),
    "work.publishedBy": Relation("Published by", "workPublishedByAgent"),
    "set.publishedBy": Relation("Collections kept or issued by"),
    "work.publishedAt": Relation("Published in", "workPublishedAtPlace"),
    "set.publishedAt": Relation("Collections issued in"),
    "work.createdAt": Relation("Created in", "workCreatedAtPlace"),
    "set.createdAt": Relation("Collections created in", "setCreatedAtPlace"),
    "work.partOf": Relation("Editions, volumes and parts", "workPartOfWork"),
    "place.partOf": Relation("Places within", "placePartOfPlace"),
    "object.memberOf": Relation("Copies held", "objectMemberOfSet"),
    "work.memberOf": Relation("Works included", "workMemberOfSet"),
    "set.memberOf": Relation("Collections held", "setMemberOfSet"),
    "group.memberOf": Relation("Members", "agentMemberOfGroup"),
    "work.classifiedAs": Relation("Works classed as", "workClassifiedAsConcept"),
    "set.classifiedAs": Relation("Collections classed as", "setClassifiedAsConcept"),
    "work.language": Relation("Works in", "workLanguageLanguage"),
    "type.influencedBy": Relation("Subjects that include", "conceptInfluencedBy{}"),
    "work.related": Relation("Works associated with"),
    "set.related": Relation("Collections associated with"),
}


def api_name(relation: str, class_: str) -> str:
    return RELATIONS[relation].name.format(_KINDS.get(class_, "Object")) if relation in RELATIONS else ""
