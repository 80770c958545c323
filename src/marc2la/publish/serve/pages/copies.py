"""How to get something: its links, if it is online, and its copies."""

from typing import NamedTuple

from marc2la.basics.iri import web_address
from marc2la.basics.node import Node
from marc2la.publish.search import description
from marc2la.publish.serve.pages.facts import Rows, facts_of, relationships, rows_of, web_links
from marc2la.publish.serve.pages.wording import Text, linked
from marc2la.publish.serve.site import Site
from marc2la.publish.store.relations import CARRYING

_SHOWN_APART = ("Location", "Call number", "Copy of", "Format", "Access", "Language")
_ONLY_ON_ITS_OWN_PAGE = ("Record number", "Items")


class Copy(NamedTuple):
    link: str | None
    locations: list[Text]
    call_numbers: list[str]
    part: str  # which volume it is
    status: str
    rows: Rows


class Access(NamedTuple):
    online: list[Text]
    other_links: list[Text]
    copies: list[Copy]
    digital: list[Copy]
    shared_rows: Rows  # what is true of every copy


def carriers_of(site: Site, content: Node, most: int) -> list[Node]:
    """Up to so many digital ones, and as many physical."""
    path = site.path_of(content) or ""
    relations = [one for one in CARRYING if one.endswith("shows") == (content["type"] == "VisualItem")]
    found = [carrier for relation in relations for carrier in site.read_linking(path, [relation], most)]
    return [*found, *content.get("members_exemplified_by", ())]


def online_links(carriers: list[Node]) -> dict[str, Text]:
    links: dict[str, Text] = {}
    for carrier in carriers:
        known = web_links(carrier)
        links |= {one: known[one] for one in description.online_addresses(carrier) if web_address(one)}
    return links


def access_to(site: Site, content: Node, carriers: list[Node]) -> Access:
    online = online_links([content, *carriers])
    links = {address: link for node in (content, *carriers) for address, link in web_links(node).items()}
    copies = [_copy(site, content, carrier) for carrier in carriers]
    first = copies[0].rows if copies else {}
    shared = {name: texts for name, texts in first.items() if all(copy.rows.get(name) == texts for copy in copies)}
    shared = {name: texts for name, texts in shared.items() if len(copies) > 1 or name == "Physical description"}
    copies = [
        copy._replace(rows={name: copy.rows[name] for name in copy.rows if name not in shared}) for copy in copies
    ]
    is_digital = [carrier["type"] == "DigitalObject" for carrier in carriers]
    return Access(
        list(online.values()),
        [link for address, link in links.items() if address not in online],
        [copy for copy, digital in zip(copies, is_digital, strict=True) if not digital],
        [copy for copy, digital in zip(copies, is_digital, strict=True) if digital],
        shared,
    )


def _copy(site: Site, content: Node, carrier: Node) -> Copy:
    rows = rows_of([*facts_of(site, carrier), *relationships(site, carrier)])
    numbers = description.call_numbers(carrier)
    own, title = carrier.get("_label", ""), content["_label"]
    part = own.removeprefix(title).strip(" []") if own.startswith(title) else ""
    return Copy(
        linked(site, carrier).link,
        rows.get("Location", []),
        numbers,
        "" if any(part in number for number in numbers) else part,
        "; ".join(text.text for text in rows.get("Access", ()) if text.text != "Online"),
        {name: texts for name, texts in rows.items() if name not in _SHOWN_APART + _ONLY_ON_ITS_OWN_PAGE},
    )
