"""The home page, and the page for those who want the data."""

from functools import lru_cache
from typing import Any

from tantivy import Searcher

from marc2la.publish.search.question import Question
from marc2la.publish.search.results import Results, total_of
from marc2la.publish.serve.pages.facets import facets_of
from marc2la.publish.serve.pages.summaries import summaries
from marc2la.publish.serve.search_address import KINDS, SearchAddress
from marc2la.publish.serve.site import Site
from marc2la.publish.store.relations import RELATIONS, api_name

_COUNTED = ("record", "person", "group", "subject", "place")
_NEWEST = 4


def home_page(site: Site) -> str:
    return site.render("home.html", **_overview(site, site.index.searcher()))


@lru_cache(maxsize=1)  # it counts the whole catalogue, and a load brings a new searcher
def _overview(site: Site, searcher: Searcher) -> dict[str, Any]:
    everything, address = Results(searcher, Question(), "newest"), SearchAddress(site.prefix)
    totals = {kind: total_of(searcher, Question(kind=kind)) for kind in _COUNTED}
    newest = site.catalogue.numbered(members[0] for members, _ in everything.grouped(0, _NEWEST))
    return {
        "counts": [(KINDS[kind], total, str(address.adding("kind", kind))) for kind, total in totals.items() if total],
        "facets": {facet.name: facet for facet in facets_of(site, everything, address)},
        "newest": summaries(site, newest.values()),
    }


def data_page(site: Site) -> str:
    classes = ("Person", "Place", "Type", "LinguisticObject", "Set", "Event")
    names = {api_name(key, class_): one.heading for key, one in RELATIONS.items() for class_ in classes}
    local = {name.removeprefix("local:"): heading for name, heading in names.items() if name.startswith("local:")}
    return site.render("data.html", counts=site.catalogue.counts(), local=local, base=site.base)
