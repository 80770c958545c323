"""How to get something: its links, if it is online, and its copies, location by location."""

from collections import Counter
from typing import NamedTuple

from marc2la.basics.iri import web_address
from marc2la.basics.node import Node, is_classified
from marc2la.basics.profile.vocabulary import builtin_term
from marc2la.publish.search import description
from marc2la.publish.search.filing import shelf_order
from marc2la.publish.serve.lists import copies_in_order
from marc2la.publish.serve.pages.facts import Fact, Rows, facts_of, locations_of, relationships, rows_of, web_links
from marc2la.publish.serve.pages.libraries import holder_of
from marc2la.publish.serve.pages.wording import Text, linked
from marc2la.publish.serve.site import Site
from marc2la.publish.store.relations import CARRYING

IN_PLACE, _ONLINE = "In the Library", "Online"  # as the rule for access statements words them

_ACCESS, _SUDOCS = builtin_term("access_statement"), builtin_term("sudocs_number")
# Rows, by their labels in vocab/labels.csv.
_SHOWN_APART = ("Location", "Call number", "Copy of", "Format", "Access", "Language", "Image")
_ONLY_ON_ITS_OWN_PAGE = ("Record number", "Items")
_KEEPER = "Kept by"
_HOLDINGS = ("The library has", "Materials held", "Supplements", "Indexes")
_WAYS_TO_IT = (*_HOLDINGS, "Shelving location", "Public note", "Restrictions", "Copy number", "Shelving title")
_OF_THE_EDITION = ("Type", "Physical description", "Height", "Width", "Depth", "System details")


class Copy(NamedTuple):
    link: str | None
    call_numbers: list[str]
    part: str  # which volume it is
    status: str
    rows: Rows

    @property
    def is_in_place(self) -> bool:
        return self.status in ("", IN_PLACE)


class Location(NamedTuple):
    library: Text | None  # where the store has sources
    names: list[Text]
    rows: Rows  # its statements of holdings, and what is true of all its copies
    copies: list[Copy]
    run: tuple[str, str]  # the first volume and the last
    absent: dict[str, int]  # how many copies have each status, of those that are not in place


class Access(NamedTuple):
    online: list[Text]
    manifests: list[Text]
    other_links: list[Text]
    locations: list[Location]
    class_mark: str  # the record's own call number, where no copy on a shelf has one
    digital: list[Rows]  # of each copy that is on no shelf
    details: list[Fact]  # what the copies say that describes the thing, and is no way to get it


def carriers_of(site: Site, content: Node) -> list[Node]:
    """In the order of the shelves."""
    relations = [one for one in CARRYING if one.endswith("shows") == (content["type"] == "VisualItem")]
    nested = sorted(content.get("members_exemplified_by", ()), key=shelf_order)
    return [*copies_in_order(site, site.path_of(content) or "", *relations), *nested]


def carriers_of_all(site: Site, records: list[Node]) -> list[Node]:
    return [carrier for record in records for carrier in carriers_of(site, record)]


def status_of(carrier: Node) -> str:
    notes = (note for note in carrier.get("referred_to_by", ()) if is_classified(note, _ACCESS))
    return "; ".join(description.contents_of(notes))


def is_on_a_shelf(carrier: Node) -> bool:
    """A disc is a digital object too."""
    if carrier["type"] != "DigitalObject":
        return True
    status = status_of(carrier)
    has_only_a_status = bool(status) and not description.online_addresses(carrier)
    return status != _ONLINE and (has_only_a_status or bool(description.call_numbers(carrier)))


def online_links(carriers: list[Node]) -> dict[str, Text]:
    links: dict[str, Text] = {}
    for carrier in carriers:
        if addresses := description.online_addresses(carrier):
            known = web_links(carrier)
            links |= {one: known[one] for one in addresses if web_address(one)}
    return links


def thumbnails(site: Site, nodes: list[Node]) -> list[str]:
    """They come from other hosts, which would learn what each reader looks at."""
    addresses = (web_address(image) for node in nodes for image in description.images(node))
    return list(dict.fromkeys(filter(None, addresses))) if site.shows_images else []


def access_to(site: Site, content: Node, carriers: list[Node]) -> Access:
    nodes = [content, *carriers]
    online = online_links(nodes)
    if "equivalent" in content:
        online |= _with_their_libraries(site, carriers)
    links = {address: link for node in nodes for address, link in web_links(node).items() if address not in online}
    manifests = [
        address for node in nodes for address, page in description.web_pages(node) if description.is_manifest(page)
    ]
    rows = [rows_of([*facts_of(site, carrier), *relationships(site, carrier)]) for carrier in carriers]
    details = _details(rows)
    shelved: dict[tuple[Text | None, tuple[Text, ...]], list[Copy]] = {}
    libraries: dict[str, Text | None] = {}  # by what a copy is a member of
    digital = []
    for carrier, own in zip(carriers, rows, strict=True):
        own = _without(own, *details, *_SHOWN_APART, *_ONLY_ON_ITS_OWN_PAGE)
        if is_on_a_shelf(carrier):
            names = tuple(linked(site, location) for location in locations_of(site, carrier))
            if (key := repr(names)) not in libraries:
                holder = holder_of(site, carrier)
                libraries[key] = linked(site, holder) if holder else None
            if (library := libraries[key]) and [one.text for one in own.get(_KEEPER, ())] == [library.text]:
                del own[_KEEPER]
            shelved.setdefault((library, names), []).append(_copy(site, content, carrier, own))
        else:
            digital.append(own)
    return Access(
        list(online.values()),
        [link for address, link in links.items() if address in manifests],
        [link for address, link in links.items() if address not in manifests],
        sorted(
            (_location(library, names, copies) for (library, names), copies in shelved.items()),
            key=lambda location: location.library.text if location.library else "",
        ),
        "" if not shelved or any(map(description.call_numbers, carriers)) else _own_call_number(content),
        digital,
        [(name, text) for name, texts in details.items() for text in texts],
    )


def _with_their_libraries(site: Site, carriers: list[Node]) -> dict[str, Text]:
    """A link that only one library gives may be for its own readers alone."""
    holders: dict[str, dict[str, None]] = {}
    for carrier in carriers:
        for address in description.online_addresses(carrier):
            if holder := holder_of(site, carrier):
                holders.setdefault(address, {})[holder["_label"]] = None
    links = online_links(carriers).items()
    return {
        address: link._replace(detail=" · ".join(filter(None, (link.detail, *holders.get(address, ())))))
        for address, link in links
    }


def _own_call_number(content: Node) -> str:
    """A whole one, or for want of any, a class number."""
    identifiers = content.get("identified_by", ())
    whole = [one for one in identifiers if description.is_class_number(one) or is_classified(one, _SUDOCS)]
    classes = [term["_label"] for term in content.get("classified_as", ()) if description.is_class_number(term)]
    return next(iter(description.call_numbers(content) + description.contents_of(whole) + classes), "")


def _details(copies: list[Rows]) -> Rows:
    """What all copies say alike, and what is true of the edition unless they disagree."""
    details = _without(_common(copies), *_WAYS_TO_IT, *_SHOWN_APART, *_ONLY_ON_ITS_OWN_PAGE)
    for name in _OF_THE_EDITION:
        details |= _common([{name: rows[name]} for rows in copies if name in rows])
    return details | rows_of(
        (name, text) for rows in copies for name in ("Type", "Image") for text in rows.get(name, ())
    )


def _common(copies: list[Rows]) -> Rows:
    first = copies[0] if copies else {}
    return {name: texts for name, texts in first.items() if all(rows.get(name) == texts for rows in copies)}


def _without(rows: Rows, *names: str) -> Rows:
    return {name: texts for name, texts in rows.items() if name not in names}


def _copy(site: Site, content: Node, carrier: Node, rows: Rows) -> Copy:
    numbers = description.call_numbers(carrier)
    own, title = carrier.get("_label", ""), content["_label"]
    if "equivalent" in content:  # another library's copy has that library's title
        title = next(iter(description.carried(carrier)), content).get("_label", title)
    part = own.removeprefix(title).strip(" []") if own.startswith(title) else ""
    is_in_the_number = any(part in number for number in numbers)
    return Copy(site.link_to(carrier), numbers, "" if is_in_the_number else part, status_of(carrier), rows)


def _location(library: Text | None, names: tuple[Text, ...], copies: list[Copy]) -> Location:
    holdings = rows_of((name, text) for copy in copies for name in _HOLDINGS for text in copy.rows.get(name, ()))
    shared = holdings | _without(_common([copy.rows for copy in copies]), *_HOLDINGS)
    absent = Counter(copy.status for copy in copies if not copy.is_in_place)
    first, last = (" ".join([*copy.call_numbers[:1], copy.part]).split() for copy in (copies[0], copies[-1]))
    alike = next(
        (place for place, words in enumerate(zip(first, last, strict=False)) if words[0] != words[1]), len(last)
    )
    run = " ".join(first[alike:]), " ".join(last[alike:])
    copies = [one._replace(rows=_without(one.rows, *shared)) for one in copies]
    return Location(library, [name for name in names if name != library], shared, copies, run, absent)
