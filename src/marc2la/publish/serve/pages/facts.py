"""A document as labelled rows of text and links."""

from collections.abc import Iterable, Iterator

from marc2la.basics.iri import web_address
from marc2la.basics.node import Node, is_classified
from marc2la.publish.search import description
from marc2la.publish.search.description import (
    ARTIFACT,
    CARRIERS,
    PRIMARY,
    SERIES,
    SORTING,
    WEB_PAGE,
    contents_of,
    follow,
)
from marc2la.publish.serve.pages import wording
from marc2la.publish.serve.pages.wording import Text, date_text, heading, label, linked, type_label
from marc2la.publish.serve.site import Site

Fact = tuple[str, Text]
Rows = dict[str, list[Text]]

_EVENTS = ("created_by", "produced_by", "used_for", "born", "died", "formed_by", "dissolved_by", "carried_out")
_REFERENCES = (
    *("carries", "digitally_carries", "shows", "digitally_shows", "language", "about", "represents", "part_of"),
    *("broader", "member_of", "residence", "current_owner", "current_location", "made_of", "took_place_at"),
)


def rows_of(facts: Iterable[Fact]) -> Rows:
    rows: dict[str, dict[Text, None]] = {}
    for name, text in facts:
        if text.text:
            rows.setdefault(name, {})[text] = None
    return {name: list(rows[name]) for name in sorted(rows, key=wording.rank)}


def facts_of(site: Site, node: Node) -> Iterator[Fact]:
    """All but its primary names, its links to the web and its relationships."""
    yield from _names(node)
    for key in _EVENTS:
        for event in follow(node, key):
            yield from _event(site, event)
    yield "Date", Text(date_text(node.get("timespan")))
    for term in node.get("classified_as", ()):
        if term.get("id") not in (ARTIFACT, SERIES):
            yield type_label(term, "Type"), linked(site, term)
    for key in _REFERENCES:
        name = "Location" if key == "member_of" and node["type"] in CARRIERS else label(key)
        for other in follow(node, key):
            yield from [(name, linked(site, other))] if "id" in other or "_label" in other else facts_of(site, other)
    yield from (("Copyright", Text(date_text(span))) for span in follow(node, "subject_to", "created_by", "timespan"))
    for note in node.get("referred_to_by", ()):
        name = label(heading(note)) if heading(note) else type_label(note, "Note" if "content" in note else "Citation")
        yield name, Text(note["content"]) if "content" in note else linked(site, note)
    for size in node.get("dimension", ()):
        unit = "" if heading(size) else size.get("unit", {}).get("_label", "")
        yield (
            label(heading(size)) if heading(size) else type_label(size, "Size"),
            Text(str(size.get("value", "")), None, unit),
        )


def relationships(site: Site, node: Node) -> Iterator[Fact]:
    for link in node.get("attributed_by", ()):
        name, _ = wording.relationship(link.get("_label") or heading(link))
        detail = " ".join(contents_of(link.get("referred_to_by", ())))
        yield from ((name, linked(site, other, detail)) for other in follow(link, "assigned"))


def web_links(node: Node) -> dict[str, Text]:
    """By address. Each is named by the record's words for it, or else by the address."""
    links = {point["id"]: Text(point["id"], web_address(point["id"])) for point in follow(node, "access_point")}
    for address, page in description.web_pages(node):
        name = heading(page) or ("Record in the library’s catalogue" if is_classified(page, WEB_PAGE) else address)
        links[address] = Text(name, web_address(address), " ".join(contents_of(page.get("referred_to_by", ()))))
    return links


def _names(node: Node) -> Iterator[Fact]:
    for name in node.get("identified_by", ()):
        if is_classified(name, PRIMARY) or is_classified(name, SORTING):
            continue
        assigners = follow(name, "assigned_by", "carried_out_by") + follow(name, "attributed_by", "carried_out_by")
        detail = [one.get("_label", "") for one in assigners] + contents_of(name.get("referred_to_by", ()))
        otherwise = "Other names" if name["type"] == "Name" else "Code"
        yield type_label(name, otherwise), Text(name.get("content", ""), None, "; ".join(detail))


def _event(site: Site, event: Node) -> Iterator[Fact]:
    kind = next((term["_label"] for term in event.get("classified_as", ()) if "_label" in term), event["type"])
    is_making = event["type"] in ("Creation", "Production")
    for part in event.get("part", ()):
        roles = ", ".join(term["_label"] for term in part.get("classified_as", ()) if "_label" in term)
        roles = "" if roles == "Creator" else roles
        name = "Creators" if is_making else label(f"{kind} agent")
        yield from ((name, linked(site, agent, roles.lower())) for agent in part.get("carried_out_by", ()))
    for key, part_name in (("carried_out_by", "agent"), ("took_place_at", "place")):
        yield from ((label(f"{kind} {part_name}"), linked(site, other)) for other in event.get(key, ()))
    yield label(f"{kind} date"), Text(date_text(event.get("timespan")))
    yield from (("Made up of", linked(site, facet)) for facet in event.get("influenced_by", ()))
