"""What the page of a record, or of one copy, shows."""

from typing import Any

from marc2la.basics.node import Node
from marc2la.publish.search import description
from marc2la.publish.search.description import kind_of
from marc2la.publish.search.entry import neighbour_of, works_among
from marc2la.publish.serve.pages import wording
from marc2la.publish.serve.pages.copies import access_to, carriers_of
from marc2la.publish.serve.pages.facts import Fact, facts_of, rows_of
from marc2la.publish.serve.pages.related import each_once, stated_by_others
from marc2la.publish.serve.pages.schema_org import schema_org
from marc2la.publish.serve.pages.summaries import (
    Group,
    groups_of,
    publication_line,
    responsible_for,
    summaries,
)
from marc2la.publish.serve.pages.wording import Text, linked
from marc2la.publish.serve.site import Site
from marc2la.publish.store.relations import CARRYING, RELATIONS

_COPIES, _EDITIONS, _WHOLES = 25, 5, 50
_WHOLE_LABELS = {"series": "Series", "record": "In"}


def record_values(site: Site, path: str, record: Node, related: list[Fact], lists: dict[str, int]) -> dict[str, Any]:
    is_carrier = kind_of(record) == "carrier"
    carriers = [record] if is_carrier else carriers_of(site, record, _COPIES)
    access = access_to(site, record, carriers)
    wholes, editions = _wholes(site, path, record)
    for carrier in [] if is_carrier else carriers:
        related += stated_by_others(site, site.path_of(carrier), carrier)
    shared = [(name, text) for name, texts in access.shared_rows.items() for text in texts]
    of_agents_and_the_like = [fact for fact in related if not _leads_to_a_title(site, fact)]
    own = facts_of(site, record if is_carrier else record | {"part_of": []})
    rows = rows_of([*own, *of_agents_and_the_like, *shared])
    if "Physical description" in rows:
        rows = {name: texts for name, texts in rows.items() if name not in ("Extent", "Dimensions")}
    if not is_carrier:
        rows["Format"] = [Text(wording.label(name)) for name in description.formats(record, carriers)]
    unlinked = [(name, text) for name in [*rows] if wording.is_relationship(name) for text in rows.pop(name)]
    line = [wording.kind_label(record)] if is_carrier else publication_line(record, carriers)
    return {
        "line": [part for part in line if part],
        "creators": [linked(site, agent) for agent in responsible_for(record, carriers)],
        "access": access,
        "all_copies": [
            Text(f"All {total:,} {RELATIONS[key].heading.lower()}", f"{site.prefix}{path}/{key}/1")
            for key, total in lists.items()
            if key in CARRYING and total > _COPIES
        ],
        "summary": rows.pop("Summary", []),
        "subjects": rows.pop("Subjects", []),
        "related": rows_of(
            [*wholes, *each_once([fact for fact in related if _leads_to_a_title(site, fact)]), *unlinked]
        ),
        "rows": {name: rows[name] for name in sorted(rows, key=wording.rank) if rows[name]},
        "groups": editions + groups_of(site, path, record, {key: lists[key] for key in lists if key not in CARRYING}),
        "schema_org": schema_org(record, carriers),
    }


def _leads_to_a_title(site: Site, fact: Fact) -> bool:
    return (
        (fact[1].link or "").removeprefix(site.prefix).startswith(("text/", "visual/", "set/", "object/", "digital/"))
    )


def _wholes(site: Site, path: str, record: Node) -> tuple[list[Fact], list[Group]]:
    """What a record is part of, and the other editions of its work."""
    found = [whole for one in record.get("part_of", ())[:_WHOLES] if (whole := site.read(site.path_of(one)))]
    works = [one.number for one in works_among(record, [neighbour_of(*pair) for pair in enumerate(found)])]
    facts, groups = [], []
    for number, whole in enumerate(found):
        facts.append(("Work" if number in works else _WHOLE_LABELS.get(kind_of(whole), "Part of"), linked(site, whole)))
        whole_path = site.path_of(whole) or ""
        if number in works and (total := site.catalogue.count_links(whole_path, "work.partOf")) > 1:
            others = [
                one for one in site.catalogue.linking(whole_path, "work.partOf", 0, _EDITIONS + 1) if one.path != path
            ]
            address = f"{site.prefix}{whole_path}/work.partOf"
            groups.append(Group("Other editions", summaries(site, others[:_EDITIONS]), total - 1, address))
    return facts, groups
