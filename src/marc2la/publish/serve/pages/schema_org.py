"""A document in schema.org's terms, for search engines."""

from marc2la.basics.node import Node, is_classified
from marc2la.basics.profile.vocabulary import builtin_term
from marc2la.publish.search import description
from marc2la.publish.search.description import SORTING, contents_of, follow, kind_of

_OF_CLASS = {"Person": "Person", "Group": "Organization", "Place": "Place", "Event": "Event", "Set": "Collection"}
_OF_KIND = {"subject": "DefinedTerm", "event": "DefinedTerm", "series": "CreativeWorkSeries"}
_OF_FORMAT = {
    builtin_term(term): name
    for name, terms in {
        "Book": "books",
        "Periodical": "journals",
        "Newspaper": "newspapers",
        "Thesis": "theses",
        "Map": "maps cartographic_works",
        "Atlas": "atlases",
        "SheetMusic": "notated_music",
        "MusicRecording": "music",
        "Movie": "motion_pictures",
        "Photograph": "photographs",
        "VisualArtwork": "visual_works",
        "Dataset": "datasets",
    }.items()
    for term in terms.split()
}
_ISBN, _ISSN, _ABSTRACT, _BIOGRAPHY = map(builtin_term, ("isbn", "issn", "abstract", "biography_statement"))
_MOST = 25


def schema_org(document: Node, carriers: list[Node]) -> Node:
    names = [one for one in description.names_of(document) if not is_classified(one, SORTING)]
    primary = description.primary_names(document)
    notes = document.get("referred_to_by", ())
    data = {
        "@context": "https://schema.org",
        "@type": _type(document, carriers),
        "@id": document["id"],
        "url": document["id"],
        "name": primary[0],
        "alternateName": primary[1:] + contents_of(one for one in names if not one.get("classified_as")),
        "description": contents_of(
            one for one in notes if is_classified(one, _ABSTRACT) or is_classified(one, _BIOGRAPHY)
        ),
        "sameAs": [other["id"] for other in document.get("equivalent", ()) if "id" in other],
        "birthDate": _year(next(iter(follow(document, "born", "timespan")), None)),
        "deathDate": _year(next(iter(follow(document, "died", "timespan")), None)),
        "containedInPlace" if document["type"] == "Place" else "isPartOf": _things(document.get("part_of", [])),
    }
    if kind_of(document) in ("record", "work"):
        data |= _creative_work(document, carriers)
    return {key: value[0] if type(value) is list and len(value) == 1 else value for key, value in data.items() if value}


def _creative_work(work: Node, carriers: list[Node]) -> Node:
    identifiers = work.get("identified_by", ())
    return {
        "author": _things(description.creators(work, carriers)),
        "publisher": _things([one for act in description.publications(work) for one in act.get("carried_out_by", ())]),
        "datePublished": _year(description.main_timespan(work)),
        "inLanguage": [{"@type": "Language", "name": one.get("_label")} for one in work.get("language", ())],
        "about": _things(work.get("about", [])),
        "isbn": contents_of(one for one in identifiers if is_classified(one, _ISBN)),
        "issn": contents_of(one for one in identifiers if is_classified(one, _ISSN)),
    }


def _type(document: Node, carriers: list[Node]) -> str:
    terms = (term.get("id") for node in (*carriers, document) for term in node.get("classified_as", ()))
    of_format = next((_OF_FORMAT[term] for term in terms if term in _OF_FORMAT), None)
    return of_format or _OF_CLASS.get(document["type"]) or _OF_KIND.get(kind_of(document), "CreativeWork")


def _things(references: list[Node]) -> list[Node]:
    named = (one for one in references[:_MOST] if "id" in one and "_label" in one)
    return [{"@type": _type(one, []), "@id": one["id"], "name": one["_label"]} for one in named]


def _year(timespan: Node | None) -> str | None:
    """As ISO 8601 has it, and only if the span lies within one year."""
    years = {
        (timespan or {}).get(bound, "").partition("T")[0][:-6] for bound in ("begin_of_the_begin", "end_of_the_end")
    }
    return years.pop() if len(years) == 1 else None
