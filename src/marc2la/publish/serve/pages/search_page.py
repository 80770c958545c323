"""The page of a search's results."""

from typing import Any

from marc2la.publish.search.filing import LETTERS
from marc2la.publish.search.question import Question
from marc2la.publish.search.results import SORTS, Results
from marc2la.publish.search.spelling import suggestion
from marc2la.publish.serve.pages.facets import chosen, facets_of
from marc2la.publish.serve.pages.summaries import summaries, summaries_of_groups
from marc2la.publish.serve.paging import Paging
from marc2la.publish.serve.search_address import KINDS, SearchAddress
from marc2la.publish.serve.site import Site

_PER_PAGE = 20
_ENTITIES = 4


def search_page(site: Site, asked: SearchAddress, number: int = 1) -> str:
    searcher, address = site.index.searcher(), asked
    results = Results(searcher, asked.question(site), asked.sort)
    if meant := None if results.total else suggestion(searcher, asked.question(site)):
        address = asked.setting("q", meant)
        results = Results(searcher, address.question(site), address.sort)
    text, is_of_records = address.get("q"), address.kind == "record"
    paging = Paging(str(address), results.group_count, number, _PER_PAGE, "&page=")
    choices = chosen(site, address)
    values: dict[str, Any] = {
        "search": asked.get("q"),
        "kept": address.without("q", "letter", "sort").pairs,
        "address": address,
        "meant": meant,
        "total": results.total,
        "found": summaries_of_groups(site, address, results, results.grouped(paging.start, _PER_PAGE)),
        "paging": paging,
        "chosen": choices,
        "facets": facets_of(site, results, address) if is_of_records and results.total else [],
        "sorts": [sort for sort in SORTS if (text or sort != "relevance") and (is_of_records or "est" not in sort)],
        "kinds": KINDS,
        "letters": () if is_of_records or text else LETTERS,
        "entities": [],
        "is_behind": not site.index.is_open or site.catalogue.is_index_behind(),
    }
    if text and is_of_records and number == 1 and not choices:
        names = Results(searcher, Question(text, kind="entity"))
        values["entities"] = summaries(site, site.catalogue.numbered(names.ranked(0, _ENTITIES)).values())
        values["entity_total"] = names.total
    return site.render("search.html", **values)
