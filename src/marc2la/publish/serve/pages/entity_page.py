"""What the page of a person, group, place, subject or work shows."""

from typing import Any

from marc2la.basics.node import Node
from marc2la.publish.search.description import kind_of
from marc2la.publish.search.results import Results
from marc2la.publish.serve.lists import Listing, naming
from marc2la.publish.serve.pages import wording
from marc2la.publish.serve.pages.copies import thumbnails
from marc2la.publish.serve.pages.facets import facets_of
from marc2la.publish.serve.pages.facts import Fact, facts_of, rows_of, web_links
from marc2la.publish.serve.pages.locator_map import locator_map
from marc2la.publish.serve.pages.related import each_once
from marc2la.publish.serve.pages.schema_org import schema_org
from marc2la.publish.serve.pages.summaries import byline, group_of, life_dates, summaries_of_groups
from marc2la.publish.serve.pages.wording import linked
from marc2la.publish.serve.search_address import SearchAddress
from marc2la.publish.serve.site import Site

_ANCESTORS, _WEIGHED, _FOREMOST, _LATEST = 10, 1000, 3, 6
_ABOVE = {"Place": "part_of", "Group": "member_of"}


def entity_values(site: Site, path: str, entity: Node, related: list[Fact], lists: list[Listing]) -> dict[str, Any]:
    address = SearchAddress(site.prefix).adding("with", path)
    results = Results(site.index.searcher(), naming(site, path), "newest")
    facets = {one.name: one for one in facets_of(site, results, address, ("year", "person", "subject", "place"))}
    ancestors = _ancestors(site, entity)
    groups, of_editions = [group_of(site, path, one) for one in lists], results.grouped(0, _WEIGHED)
    if all(group.is_of_names for group in groups):  # records name it in a way that has no list, such as a role
        heading, foremost = "Latest records", of_editions[:_LATEST]
    else:
        reprinted = [one for one in of_editions if len(one[0]) > 2 and kind_of(entity) in ("person", "subject")]
        heading, foremost = "Most often published", sorted(reprinted, key=lambda one: -len(one[0]))[:_FOREMOST]
    links = [("Links", link) for link in web_links(entity).values()]
    rows = rows_of([*facts_of(site, entity), *each_once(related), *links])
    if [text.text for text in rows.get("Type", ())] == [wording.kind_label(entity)]:
        del rows["Type"]
    if entity["type"] == "Group" and "Member of" in rows:
        rows["Part of"] = rows.pop("Member of")
    if len(rows.get("Part of", ())) == 1 and ancestors:
        del rows["Part of"]
    creators = byline(site, entity, [])
    if len(rows.get("Creators", ())) == len(creators) == 1:
        del rows["Creators"]
    return {
        "line": [part for part in (wording.kind_label(entity), life_dates(entity)) if part],
        "creators": creators,
        "images": thumbnails(site, [entity]),
        "has_places_within": any(one.key == "place.partOf" for one in lists),
        "biography": rows.pop("Biography or history", []),
        "rows": rows,
        "ancestors": [linked(site, place) for place in reversed(ancestors)],
        "map": next(filter(None, map(locator_map, (entity, *ancestors))), None),
        "records": results.total,
        "address": address,
        "bars": facets.pop("year").bars if "year" in facets else [],
        "company": [
            facet._replace(values=values)
            for facet in facets.values()
            if (values := [value for value in facet.values if value.value != path])
        ],
        "foremost_heading": heading,
        "foremost": summaries_of_groups(site, address, results, foremost),
        "groups": groups,
        "schema_org": schema_org(entity, []),
    }


def _ancestors(site: Site, entity: Node) -> list[Node]:
    """The places that a place is in, or the bodies above a body."""
    chain, key = [entity], _ABOVE.get(entity["type"])
    while key and len(chain) <= _ANCESTORS:
        parent = next(filter(None, (site.read(site.path_of(one)) for one in chain[-1].get(key, ()))), None)
        if parent is None or parent in chain:
            break
        chain.append(parent)
    return chain[1:]
