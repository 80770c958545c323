"""A document as labelled rows of text and links.

The properties that readers know best have a function each. Any other, at any depth, gets a row named after it:

    {"made_of": [{"_label": "Oak"}], "produced_by": {"type": "Production", "technique": [{"_label": "Carving"}]}}
    Material: Oak
    Production technique: Carving
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from marc2la.basics.iri import web_address
from marc2la.basics.node import Node, as_list, is_classified
from marc2la.publish.search import description
from marc2la.publish.search.description import ARTIFACT, CARRIERS, PRIMARY, SERIES, SORTING, WEB_PAGE, follow
from marc2la.publish.serve.pages import wording
from marc2la.publish.serve.pages.wording import Text, date_text, heading, label, linked, number_text, type_label
from marc2la.publish.serve.site import Site

Fact = tuple[str, Text]
Facts = Iterator[Fact]
Rows = dict[str, list[Text]]

_IDENTITY = ("@context", "id", "type", "_label", "equivalent")
_SHOWN_APART = ("attributed_by", "access_point", "defined_by")
_DATING = ("begin_of_the_begin", "end_of_the_begin", "begin_of_the_end", "end_of_the_end", "identified_by")
_MAKING = ("Creation", "Production")
_EVENTS = (
    *_MAKING,
    *("Activity", "Event", "Period", "Birth", "Death", "Formation", "Dissolution", "Acquisition", "Transfer"),
    *("Encounter", "Modification", "Destruction", "PartRemoval", "Move", "Payment", "RightAcquisition"),
)
_PARTS_OF_AN_EVENT = {
    "carried_out_by": "agent",
    "took_place_at": "place",
    "timespan": "date",
    "transferred_title_from": "from",
    "transferred_title_to": "to",
    "referred_to_by": "note",
}


def rows_of(facts: Iterable[Fact]) -> Rows:
    rows: dict[str, dict[Text, None]] = {}
    for name, text in facts:
        if text.text:
            rows.setdefault(name, {})[text] = None
    return {name: list(rows[name]) for name in sorted(rows, key=wording.rank)}


def facts_of(site: Site, document: Node) -> Facts:
    """All but its primary names, its links to the web and its relationships."""
    locations = locations_of(site, document)
    copies = ["members_exemplified_by"] if description.kind_of(document) == "record" else []
    for key, value in _properties(document, *_SHOWN_APART, *copies):
        if key in _READERS and type(value) is dict:
            yield from _READERS[key](site, value)
        else:
            yield from _any(site, "Location" if key == "member_of" and value in locations else label(key), value)


def locations_of(site: Site, carrier: Node) -> list[Node]:
    """A copy may be in a named collection too. A location is one that somebody keeps."""
    sets: list[Node] = carrier.get("member_of", []) if carrier["type"] in CARRIERS else []
    kept = [one for one in sets if "used_for" in (site.read(site.path_of(one)) or {})] if len(sets) > 1 else []
    return kept or sets


def relationships(site: Site, node: Node) -> Facts:
    for link in node.get("attributed_by", ()):
        name, _ = wording.relationship(link.get("_label") or heading(link) or type_label(link, ""))
        for other in as_list(link.get("assigned")):
            for found, text in _any(site, name, other):
                yield found, text._replace(detail="; ".join(filter(None, (text.detail, _notes_on(link)))))
        yield from _rest(site, name, link, "assigned", "identified_by", "classified_as", "referred_to_by")


def web_links(node: Node) -> dict[str, Text]:
    """By address. Each is named by the record's words for it, or else by the address."""
    links = {point["id"]: Text(point["id"], web_address(point["id"])) for point in follow(node, "access_point")}
    for address, page in description.web_pages(node):
        name = heading(page) or ("Record in the library’s catalogue" if is_classified(page, WEB_PAGE) else address)
        if description.is_manifest(page):
            own = "" if heading(page).casefold() in ("iiif", "manifest", "iiif manifest") else heading(page)
            links[address] = Text("IIIF manifest", web_address(address), own or _notes_on(page))
        else:
            details = (_notes_on(page), page.get("format", ""))
            links[address] = Text(name, web_address(address), "; ".join(filter(None, details)))
    return links


def _properties(node: Node, *but_not: str) -> Iterator[tuple[str, Any]]:
    keys = (key for key in node if key not in _IDENTITY and key not in but_not)
    return ((key, value) for key in keys for value in as_list(node[key]))


def _rest(site: Site, name: str, node: Node, *shown: str) -> Facts:
    """What else a node says, in rows that are named after its own."""
    for key, value in _properties(node, *shown):
        yield from _any(site, f"{name}: {wording.in_a_phrase(label(key))}", value)


def _any(site: Site, name: str, value: Any) -> Facts:
    if type(value) is not dict:
        yield name, Text(number_text(value))
    elif "id" in value:
        yield name, linked(site, value)
        yield from _rest(site, name, value, "classified_as", "identified_by", "notation")
    elif value.get("type") == "TimeSpan":
        yield name, Text(date_text(value))
        yield from _rest(site, name, value, *_DATING)
    elif value.get("type") in _EVENTS:
        yield from _event(site, value)
    else:
        kinds = ", ".join(linked(site, term).text for term in follow(value, "classified_as"))
        own = value.get("content") or _amount(value)
        words = own or heading(value) or value.get("_label")
        yield name, Text(words, None, kinds) if words else Text(kinds)
        shown = ("content", "value", "unit", "currency", "classified_as")
        yield from _rest(site, name, value, *shown, *(["identified_by"] if not own and heading(value) else []))


def _amount(node: Node) -> str:
    units = [wording.unit_label(unit) for key in ("unit", "currency") for unit in follow(node, key)]
    return " ".join([number_text(node["value"]), *units]) if "value" in node else ""


def _notes_on(node: Node) -> str:
    return " ".join(description.contents_of(node.get("referred_to_by", ())))


def _languages(node: Node) -> list[str]:
    """An 880 is in the language "und", which tells a reader nothing."""
    return [one["_label"] for one in follow(node, "language") if one.get("_label", "und") != "und"]


def _event(site: Site, event: Node, kind: str = "") -> Facts:
    kinds = [term["_label"] for term in event.get("classified_as", ()) if "_label" in term]
    kind = next(iter(kinds), kind or event["type"])
    if (name := heading(event) or event.get("_label", kind)) != kind:
        yield label(kind), Text(name)
    for key, value in _properties(event, "classified_as", "identified_by"):
        if key == "part":
            yield from _part(site, value, kind, event["type"] in _MAKING)
        elif key == "influenced_by" and event["type"] == "Creation" and "part" not in event:
            yield from _any(site, "Made up of", value)
        else:
            yield from _any(site, label(f"{kind} {_PARTS_OF_AN_EVENT.get(key, key)}"), value)


def _part(site: Site, part: Node, kind: str, is_making: bool) -> Facts:
    roles = ", ".join(term["_label"] for term in part.get("classified_as", ()) if "_label" in term)
    for agent in part.get("carried_out_by", ()):
        name = "Creators" if is_making else label(f"{kind} agent")
        yield name, linked(site, agent, "" if roles == "Creator" else roles.lower())
    yield from _event(site, {"type": kind} | part | {"carried_out_by": []}, kind)


def _name(site: Site, name: Node) -> Facts:
    if is_classified(name, PRIMARY) or is_classified(name, SORTING):
        return
    assigners = follow(name, "assigned_by", "carried_out_by") + follow(name, "attributed_by", "carried_out_by")
    detail = [*(one.get("_label", "") for one in assigners), _notes_on(name), *_languages(name)]
    row = (
        label(heading(name)) if heading(name) else type_label(name, "Other names" if name["type"] == "Name" else "Code")
    )
    yield row, Text(name.get("content", ""), None, "; ".join(filter(None, detail)))
    shown = ("content", "classified_as", "identified_by", "language", "referred_to_by", "assigned_by", "attributed_by")
    yield from _rest(site, row, name, *shown)


def _term(site: Site, term: Node) -> Facts:
    if term.get("id") not in (ARTIFACT, SERIES):
        yield type_label(term, "Type"), linked(site, term)


def _note(site: Site, note: Node) -> Facts:
    row = label(heading(note)) if heading(note) else type_label(note, "Note" if "content" in note else "Citation")
    yield row, Text(note["content"], None, ", ".join(_languages(note))) if "content" in note else linked(site, note)
    yield from _rest(site, row, note, "content", "classified_as", "identified_by", "language")


def _size(site: Site, size: Node) -> Facts:
    """A name, such as "Items in the holdings record", says what is counted better than a unit does."""
    row = label(heading(size)) if heading(size) else type_label(size, "Size")
    is_a_count = heading(size) and not size.get("classified_as")
    yield row, Text(number_text(size.get("value", "")) if is_a_count else _amount(size))
    yield from _rest(site, row, size, "value", "unit", "classified_as", "identified_by")


def _right(site: Site, right: Node) -> Facts:
    terms = [term for term in follow(right, "classified_as") if term.get("id") != description.COPYRIGHT]
    yield from (("Rights", wording.licence(term)) for term in terms)
    dates = follow(right, "created_by", "timespan")
    yield from (("Copyright", Text(date_text(date))) for date in dates)
    if not dates:
        yield "Rights", Text(heading(right) or ("" if terms else right.get("_label") or type_label(right, "Right")))
    yield from _rest(site, "Rights", right, "classified_as", "identified_by", *(["created_by"] if dates else []))


def _carried(site: Site, content: Node) -> Facts:
    """What a copy says of its content in place, as `yale` does of its language, reads as the copy's own."""
    yield "Copy of", linked(site, content)
    for key, value in _properties(content):
        yield from _READERS[key](site, value) if key in _READERS else _any(site, label(key), value)


def _page(site: Site, text: Node) -> Facts:
    """The links themselves are `web_links`."""
    if not follow(text, "digitally_carried_by", "access_point"):
        yield from _any(site, "Described in", text)
        return
    yield from _rest(site, "Link", text, "digitally_carried_by")
    for page in follow(text, "digitally_carried_by"):
        shown = ["access_point", "identified_by", "classified_as", "referred_to_by", "format"]
        yield from _rest(site, "Link", page, *shown, *(["conforms_to"] if description.is_manifest(page) else []))


def _image(site: Site, image: Node) -> Facts:
    if not (addresses := description.images({"representation": image})):
        yield from _any(site, "Image", image)
        return
    yield from (("Image", Text(heading(image) or address, web_address(address))) for address in addresses)
    yield from _rest(site, "Image", image, "digitally_shown_by", "identified_by")


_READERS: dict[str, Callable[[Site, Node], Facts]] = {
    "identified_by": _name,
    "classified_as": _term,
    "referred_to_by": _note,
    "dimension": _size,
    "subject_to": _right,
    "subject_of": _page,
    "representation": _image,
    **dict.fromkeys(("carries", "shows", "digitally_carries", "digitally_shows"), _carried),
}
