"""What the page of a record, or of one copy, shows."""

from typing import Any

from marc2la.basics.node import Node
from marc2la.publish.search import description
from marc2la.publish.search.description import kind_of
from marc2la.publish.search.entry import neighbour_of, works_among
from marc2la.publish.serve.lists import Listing, listing_of
from marc2la.publish.serve.pages import wording
from marc2la.publish.serve.pages.copies import access_to, carriers_of, carriers_of_all, thumbnails
from marc2la.publish.serve.pages.facts import Fact, facts_of, rows_of
from marc2la.publish.serve.pages.libraries import holder_of, records_of_edition
from marc2la.publish.serve.pages.related import each_once, stated_by_others
from marc2la.publish.serve.pages.schema_org import schema_org
from marc2la.publish.serve.pages.summaries import Group, byline, group_of, publication_line
from marc2la.publish.serve.pages.wording import Text, linked
from marc2la.publish.serve.site import Site
from marc2la.publish.store.relations import CARRYING

_WHOLE_LABELS = {"series": "Series", "record": "In"}
_TITLES = ("text/", "visual/", "set/", "object/", "digital/")


def record_values(site: Site, path: str, record: Node, related: list[Fact], lists: list[Listing]) -> dict[str, Any]:
    is_carrier = kind_of(record) == "carrier"
    carriers = [record] if is_carrier else carriers_of(site, record)
    _, *others = same_edition = records_of_edition(site, record)
    access = access_to(site, record, carriers)
    if others:  # their copies are ways to get it, but the description stays this record's own
        access = access_to(site, record, carriers + carriers_of_all(site, others))._replace(details=access.details)
    wholes, editions = ([], []) if is_carrier else _wholes(site, record, same_edition)
    related = related if is_carrier else [*related, *stated_by_others(site, carriers)]
    of_agents_and_the_like = [fact for fact in related if not _leads_to_a_title(site, fact)]
    own = facts_of(site, record if is_carrier else record | {"part_of": []})
    rows = rows_of([*own, *of_agents_and_the_like, *([] if is_carrier else access.details)])
    if "Physical description" in rows:
        rows = {name: texts for name, texts in rows.items() if name not in ("Extent", "Dimensions")}
    if not is_carrier:
        rows["Format"] = [Text(wording.label(name)) for name in description.formats(record, carriers)]
    unlinked = [(name, text) for name in [*rows] if wording.is_relationship(name) for text in rows.pop(name)]
    line = [wording.kind_label(record)] if is_carrier else publication_line(record, carriers)
    titles = each_once([fact for fact in related if _leads_to_a_title(site, fact)])
    return {
        "line": [part for part in line if part],
        "creators": byline(site, record, carriers),
        "images": thumbnails(site, [record, *carriers]),
        "access": access,
        "summary": rows.pop("Summary", []),
        "subjects": rows.pop("Subjects", []),
        "related": rows_of([*wholes, *titles, *unlinked]),
        "rows": {name: rows[name] for name in sorted(rows, key=wording.rank) if rows[name]},
        "groups": [group_of(site, path, one) for one in lists if one.key not in CARRYING] + editions,
        "other_records": [_in_its_library(site, other) for other in others],
        "schema_org": schema_org(record, carriers),
    }


def _in_its_library(site: Site, record: Node) -> Text:
    library = next(filter(None, (holder_of(site, carrier) for carrier in carriers_of(site, record)[:1])), None)
    return Text(f"{library['_label']}’s record" if library else record["_label"], site.link_to(record))


def _leads_to_a_title(site: Site, fact: Fact) -> bool:
    return (fact[1].link or "").removeprefix(site.prefix).startswith(_TITLES)


def _wholes(site: Site, record: Node, same_edition: list[Node]) -> tuple[list[Fact], list[Group]]:
    """What a record is part of, and the editions of its work."""
    found = [site.read(site.path_of(one)) or {"_label": "", **one} for one in record.get("part_of", ())]
    works = [one.number for one in works_among(record, [neighbour_of(*pair) for pair in enumerate(found)])]
    facts, groups = [], []
    for number, whole in enumerate(found):
        facts.append(("Work" if number in works else _WHOLE_LABELS.get(kind_of(whole), "Part of"), linked(site, whole)))
        if number in works and (path := site.path_of(whole)):
            editions = group_of(site, path, listing_of(site, path, whole, "records.editions"))
            if editions.total > 1:
                here = set(map(site.link_to, same_edition))
                members = [one._replace(is_this_one=one.link in here) for one in editions.members]
                groups.append(editions._replace(heading="Editions of this work", members=members))
    return facts, groups
