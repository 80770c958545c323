"""/search, as a page or as a Linked Art search response."""

from typing import Any

from starlette.requests import Request
from starlette.responses import Response
from tantivy import Searcher

from marc2la.publish.search.question import Question
from marc2la.publish.search.results import SORTS, Results
from marc2la.publish.search.spelling import suggestion
from marc2la.publish.serve.negotiation import negotiate
from marc2la.publish.serve.pages.facets import chosen, facets_of
from marc2la.publish.serve.pages.summaries import Summary, summaries, summaries_of_groups
from marc2la.publish.serve.paging import PAGE_SIZE, SEARCH_CONTEXT, Paging
from marc2la.publish.serve.search_address import KINDS, SearchAddress
from marc2la.publish.serve.site import HTML, JSON_LD, Site, cacheable, json_response, page_number

_PER_PAGE = 20
_ENTITIES_WEIGHED, _ENTITIES_SHOWN = 30, 4
_MANY_USES = 2000


def search(site: Site, request: Request) -> Response:
    address = SearchAddress.of(site, request)
    number = page_number(request.query_params.get("page") or "1")
    searcher, question = site.index.searcher(), address.question(site)
    results = Results(searcher, question, address.sort)
    meant = None if results.total else suggestion(searcher, question)
    if negotiate(request.headers.get("accept", ""), (HTML, JSON_LD, "application/json")) in (HTML, None):
        return cacheable(request, _page(site, searcher, address, results, meant, number))
    paging = Paging(str(address._replace(prefix=site.root(request))), results.total, number, joint="&page=")
    page = paging.search_page(site.base, site.catalogue.numbered(results.ranked(paging.start, PAGE_SIZE)).values())
    if meant:
        page["partOf"]["summary"] = {"en": [f"Did you mean: {meant}"]}
    return json_response(request, page, SEARCH_CONTEXT)


def _page(
    site: Site, searcher: Searcher, asked: SearchAddress, results: Results, meant: str | None, number: int
) -> Response:
    address = asked.setting("q", meant) if meant else asked
    if meant:
        results = Results(searcher, address.question(site), address.sort)
    text, is_of_records = address.get("q"), address.kind == "record"
    paging = Paging(str(address), results.group_count, number, _PER_PAGE, "&page=")
    choices = chosen(site, address)
    values: dict[str, Any] = {
        "search": asked.get("q"),
        "address": address,
        "meant": meant,
        "total": results.total,
        "found": summaries_of_groups(site, address, results.grouped(paging.start, _PER_PAGE)),
        "paging": paging,
        "chosen": choices,
        "facets": facets_of(site, results, address) if is_of_records and results.total else [],
        "sorts": [sort for sort in SORTS if (text or sort != "relevance") and (is_of_records or "est" not in sort)],
        "kinds": KINDS,
        "entities": [],
        "is_behind": not site.index.is_open or site.catalogue.is_index_behind(),
    }
    if text and is_of_records and number == 1 and not choices:
        values["entities"], values["entity_total"] = _entities(site, searcher, text)
    return site.page("search.html", **values)


def _entities(site: Site, searcher: Searcher, text: str) -> tuple[list[Summary], int]:
    """Of the names that match best, those that the catalogue uses most."""
    results = Results(searcher, Question(text, kind="entity"))
    briefs = site.catalogue.numbered(results.ranked(0, _ENTITIES_WEIGHED)).values()
    most_used = sorted(briefs, key=lambda brief: -site.catalogue.uses(brief.path, _MANY_USES))
    return summaries(site, most_used[:_ENTITIES_SHOWN]), results.total
