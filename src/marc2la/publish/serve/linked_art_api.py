"""The JSON of the Linked Art API: a document with its links, a list of what links to it, and a search."""

from marc2la.basics.node import Node
from marc2la.publish.search.results import Results
from marc2la.publish.search.spelling import suggestion
from marc2la.publish.serve.lists import listing_of
from marc2la.publish.serve.paging import PAGE_SIZE, SEARCH_CONTEXT, Paging
from marc2la.publish.serve.search_address import SearchAddress
from marc2la.publish.serve.site import Site
from marc2la.publish.store.relations import api_name

TURTLE, TRIPLES = "text/turtle", "application/n-triples"
ALTERNATES = {"ttl": TURTLE, "nt": TRIPLES, "html": "text/html"}

_CURIE = {"name": "la", "href": "https://linked.art/api/rels/1/{rel}", "templated": True}
_VERSIONS = {
    "la:modelVersion": {"href": "https://linked.art/model/1.0/", "name": "v1.0.0"},
    "la:apiVersion": {"href": "https://linked.art/api/1.0/", "name": "v1.0.0"},
}


def with_links(site: Site, root: str, path: str, document: Node) -> Node:
    suffixes = ALTERNATES if site.is_served else ["html"]
    alternates = [{"href": f"{root}{path}.{suffix}", "type": ALTERNATES[suffix]} for suffix in suffixes]
    curies = [_CURIE, {"name": "local", "href": f"{root}data{site.page_ending}#{{rel}}", "templated": True}]
    links: Node = {"self": {"href": document["id"]}, "curies": curies, **_VERSIONS, "alternate": alternates}
    links["collection"] = {"href": f"{root}activity/collection"}
    for relation in site.catalogue.relations_to(path):
        if name := api_name(relation, document["type"]):
            links[name] = {"href": root + site.joint.join((path, relation, "1"))}
    return document | {"_links": links}


def list_json(site: Site, root: str, path: str, document: Node, key: str, number: int | None) -> Node:
    """A page of the list, or with no number, the collection."""
    listing = listing_of(site, path, document, key)
    paging = Paging(f"{root}{path}{site.joint}{key}", listing.total, number or 1, joint=site.joint)
    if number is None:
        return {"@context": SEARCH_CONTEXT} | paging.collection()
    return paging.search_page(site.base, listing.members(paging.start, PAGE_SIZE))


def search_json(site: Site, root: str, address: SearchAddress, number: int) -> Node:
    searcher, question = site.index.searcher(), address.question(site)
    results = Results(searcher, question, address.sort)
    paging = Paging(str(address._replace(prefix=root)), results.total, number, joint="&page=")
    page = paging.search_page(site.base, site.catalogue.numbered(results.ranked(paging.start, PAGE_SIZE)).values())
    if not results.total and (meant := suggestion(searcher, question)):
        page["partOf"]["summary"] = {"en": [f"Did you mean: {meant}"]}
    return page
