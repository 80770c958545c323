"""What a reader wants to know of a document, read out of any valid one."""

import re
from collections.abc import Callable, Iterable, Iterator

from marc2la.basics.node import Node, is_classified
from marc2la.basics.profile.vocabulary import builtin_term

CARRIERS = ("HumanMadeObject", "DigitalObject")
AGENTS = ("Person", "Group")
PRIMARY, SORTING, SERIES, CALL_NUMBER, ARTIFACT, PUBLISHING, WEB_PAGE = map(
    builtin_term,
    ("primary_name", "sorting_name", "series_title", "call_number", "information_artifact", "publishing", "web_page"),
)

CLASS_SCHEMES = frozenset(
    builtin_term(f"{scheme}_classification") for scheme in ("lc", "dewey", "nlm", "nal", "udc", "other")
)
COPYRIGHT = builtin_term("copyright")

_IIIF = re.compile(r"https?://iiif\.io/api/presentation")
_AROUND_A_LICENCE = re.compile(r"^https?://(?:www\.)?|/(?:deed|legalcode)[\w.-]*$|/?(?:\?language=\w+)?$")
_TYPE_OF_OBJECT = builtin_term("type_of_object")
_CARRYING = ("carries", "shows", "digitally_carries", "digitally_shows")
_KINDS = {
    "Person": "person",
    "Group": "group",
    "Place": "place",
    "Period": "event",
    "Event": "event",
    "Activity": "event",
    "Set": "collection",
    "LinguisticObject": "work",
    "VisualItem": "work",
    "HumanMadeObject": "carrier",
    "DigitalObject": "carrier",
}
_THE_THING_ITSELF, _SOMETHING_ELSE = "Online Version", "Related Resource"  # as the rule for 856 labels its links
_YEAR = re.compile(r"-?[0-9]{4,6}(?=-)")


def follow(node: Node, *route: str) -> list[Node]:
    nodes = [node]
    for key in route:
        parents, nodes = nodes, []
        for parent in parents:
            if value := parent.get(key):
                for child in value if type(value) is list else (value,):
                    if type(child) is dict:
                        nodes.append(child)
    return nodes


def kind_of(document: Node) -> str:
    """A `record` is the content of a bib, as against a `work` or `series` that records belong to."""
    kind = _KINDS.get(document["type"], "subject")
    if kind in ("work", "collection") and is_classified(document, ARTIFACT):
        return "record"
    return "series" if kind == "work" and is_classified(document, SERIES) else kind


def records_of_edition(record: Node, read: Callable[[str], Node | None]) -> list[Node]:
    """It and the other libraries' records of its edition, in one order for them all. `read` takes an IRI."""
    found, waiting = {record["id"]: record}, [record]
    while waiting:
        one = waiting.pop()
        for iri in _equivalents(one):
            if iri not in found and (other := read(iri)) and one["id"] in _equivalents(other):
                found[iri] = other
                waiting.append(other)
    return [found[iri] for iri in sorted(found)]


def _equivalents(record: Node) -> list[str]:
    return (
        [other["id"] for other in record.get("equivalent", ()) if "id" in other] if kind_of(record) == "record" else []
    )


def is_library(document: Node) -> bool:
    """Of the Set of all that one source holds, which has the source as its identifier."""
    if document["type"] != "Set" or "used_for" not in document or kind_of(document) != "collection":
        return False
    return any(one["type"] == "Identifier" and "classified_as" not in one for one in document.get("identified_by", ()))


def is_class_number(node: Node) -> bool:
    return "classified_as" in node and any(scheme.get("id") in CLASS_SCHEMES for scheme in node["classified_as"])


def contents_of(nodes: Iterable[Node]) -> list[str]:
    return [node["content"] for node in nodes if node.get("content")]


def names_of(node: Node) -> list[Node]:
    return [name for name in node.get("identified_by", ()) if name["type"] == "Name"]


def primary_names(document: Node) -> list[str]:
    return contents_of(name for name in names_of(document) if is_classified(name, PRIMARY)) or [document["_label"]]


def carried(carrier: Node) -> list[Node]:
    return [content for key in _CARRYING for content in carrier.get(key, ()) if "id" in content]


def creators(content: Node, carriers: Iterable[Node] = ()) -> list[Node]:
    """In the record's order. The maker of an image or object is on its carrier."""
    events, agents = follow(content, "created_by"), {}
    for carrier in carriers:
        events += follow(carrier, "produced_by")
    for event in events:
        for part in (event, *event.get("part", ())):
            for agent in part.get("carried_out_by", ()):
                agents[agent.get("id")] = agent
    return list(agents.values())


def components(heading: Node) -> list[Node]:
    """The parts of a subdivided heading. An earlier release's document may have one both as period and as place."""
    parts = follow(heading, "created_by", "influenced_by")
    if not parts:
        return parts
    periods = [part.get("_label") for part in parts if part.get("type") == "Period"]
    return [part for part in parts if part.get("type") != "Place" or part.get("_label") not in periods]


def publications(content: Node) -> list[Node]:
    return [activity for activity in content.get("used_for", ()) if is_classified(activity, PUBLISHING)]


def main_timespan(content: Node) -> Node | None:
    events = (*publications(content), *follow(content, "created_by"), *content.get("used_for", ()))
    return next((event["timespan"] for event in events if "timespan" in event), None)


def year_of(moment: str | None) -> int | None:
    """As historians count, with no year 0: ISO 8601's -0383 is -384, for 384 BCE."""
    if not moment or not (match := _YEAR.match(moment)):
        return None
    year = int(match[0])
    return year if year > 0 else year - 1


def first_year(timespan: Node | None) -> int | None:
    return year_of(timespan.get("begin_of_the_begin") or timespan.get("end_of_the_end")) if timespan else None


def formats(content: Node, carriers: Iterable[Node]) -> list[str]:
    """A carrier's type ("Books") says more than its content's ("Textual Works")."""
    return _object_types(carriers) or _object_types([content])


def _object_types(nodes: Iterable[Node]) -> list[str]:
    terms = (term for node in nodes for term in node.get("classified_as", ()) if is_classified(term, _TYPE_OF_OBJECT))
    return list(dict.fromkeys(term["_label"] for term in terms if "_label" in term))


def web_pages(node: Node) -> Iterator[tuple[str, Node]]:
    """Each address that a node links to, with the node that describes it."""
    for page in follow(node, "subject_of", "digitally_carried_by"):
        yield from ((point["id"], page) for point in page.get("access_point", ()) if "id" in point)


def is_manifest(page: Node) -> bool:
    return any(_IIIF.match(standard.get("id", "")) for standard in page.get("conforms_to", ()))


def images(node: Node) -> list[str]:
    points = follow(node, "representation", "digitally_shown_by", "access_point")
    return [point["id"] for point in points if "id" in point]


def licences(node: Node) -> list[str]:
    """The addresses of the licences and rights statements that it is under."""
    terms = follow(node, "subject_to", "classified_as") if "subject_to" in node else ()
    return [term["id"] for term in terms if term.get("id", COPYRIGHT) != COPYRIGHT]


def licence_key(address: str) -> str:
    """One for all the ways of writing it, such as creativecommons.org/licenses/by/4.0."""
    return _AROUND_A_LICENCE.sub("", address).replace("rightsstatements.org/page/", "rightsstatements.org/vocab/")


def online_addresses(carrier: Node) -> list[str]:
    """Where the thing itself is. An unmarked link of a physical copy may as well lead to a review of it."""
    links = [
        (address, page.get("_label"))
        for address, page in web_pages(carrier)
        if not is_classified(page, WEB_PAGE) and not is_manifest(page)
    ]
    own = [point["id"] for point in carrier.get("access_point", ()) if "id" in point]
    own += [address for address, label in links if label == _THE_THING_ITSELF]
    if own or carrier["type"] != "DigitalObject":
        return own
    return [address for address, label in links if label != _SOMETHING_ELSE]


def call_numbers(carrier: Node) -> list[str]:
    """Without the location in brackets that ends each."""
    numbers = contents_of(name for name in carrier.get("identified_by", ()) if is_classified(name, CALL_NUMBER))
    for location in carrier.get("member_of", ()):
        numbers = [number.removesuffix(f" [{location.get('_label')}]") for number in numbers]
    return list(dict.fromkeys(numbers))
