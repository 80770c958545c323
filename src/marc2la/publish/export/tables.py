"""The catalogue as four flat tables: records, copies, entities, and the links between them."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from pathlib import Path

from marc2la.basics.node import Node, as_list, is_classified
from marc2la.basics.profile.vocabulary import builtin_term
from marc2la.publish.export.source import Share, Unit, units_in
from marc2la.publish.search import description
from marc2la.publish.search.description import contents_of, follow
from marc2la.publish.serve.pages.copies import status_of
from marc2la.publish.serve.pages.wording import date_text
from marc2la.publish.store import Store
from marc2la.publish.write.spreadsheets import BETWEEN_VALUES, Cell, csv_line, heading_line

COLUMNS = {
    "records": "record source id type title creators format date year"
    " languages edition places publishers isbn issn subjects copies",
    "copies": "record record_id id type label number location call_number status online",
    "entities": "id type kind label other_names first_year last_year authorities",
    "links": "record source_id property role target_id target_type target_label",
}

_Row = tuple[str, list[Cell]]  # with the name of its table

_ISBN, _ISSN, _EDITION, _NUMBER = map(builtin_term, ("isbn", "issn", "edition_statement", "system_number"))
_BEGINNINGS, _ENDS = ("born", "formed_by"), ("died", "dissolved_by")


def write(folder: Path, shares: Iterable[dict[str, bytes]]) -> None:
    with ExitStack() as stack:
        files = {name: stack.enter_context((folder / f"{name}.csv").open("wb")) for name in COLUMNS}
        for name, file in files.items():
            file.write(heading_line(COLUMNS[name].split()))
        for share in shares:
            for name, rows in share.items():
                files[name].write(rows)


def rows_of_share(store: Store, share: Share) -> dict[str, bytes]:
    lines: dict[str, list[bytes]] = {}
    with closing(store.ledger()) as ledger:
        for unit in units_in(ledger, share):
            for name, row in _rows(unit, store.base) if unit.documents else ():
                lines.setdefault(name, []).append(csv_line(row))
    return {name: b"".join(own) for name, own in lines.items()}


def _rows(unit: Unit, base: str) -> Iterator[_Row]:
    bib, (first, *others) = unit
    number = bib.number if bib else ""
    if bib:
        carriers = [*others, *first.get("members_exemplified_by", ())]
        yield "records", [number, bib.source, *_of_record(first, carriers)]
        yield from (("copies", [number, first["id"], *_of_copy(carrier)]) for carrier in carriers)
    else:
        yield "entities", _of_entity(first)
    for document in unit.documents:
        yield from (("links", [number, document["id"], *link]) for link in dict.fromkeys(_links(document, base)))


def _of_record(content: Node, carriers: list[Node]) -> list[Cell]:
    timespan, published = description.main_timespan(content), description.publications(content)
    return [
        content["id"],
        content["type"],
        description.primary_names(content),
        _labels(description.creators(content, carriers)),
        description.formats(content, carriers),
        date_text(timespan),
        description.first_year(timespan),
        _labels(follow(content, "language")),
        _classified(content, "referred_to_by", _EDITION),
        _labels(place for act in published for place in follow(act, "took_place_at")),
        _labels(agent for act in published for agent in follow(act, "carried_out_by")),
        _classified(content, "identified_by", _ISBN),
        _classified(content, "identified_by", _ISSN),
        _labels(follow(content, "about") + follow(content, "represents")),
        len(carriers),
    ]


def _of_copy(carrier: Node) -> list[Cell]:
    return [
        carrier.get("id"),
        carrier["type"],
        carrier.get("_label"),
        _classified(carrier, "identified_by", _NUMBER),
        _labels(follow(carrier, "member_of")),
        description.call_numbers(carrier),
        status_of(carrier),
        description.online_addresses(carrier),
    ]


def _of_entity(entity: Node) -> list[Cell]:
    starts, ends = (
        [span for key in keys for span in follow(entity, key, "timespan")] or follow(entity, "timespan")
        for keys in (_BEGINNINGS, _ENDS)
    )
    return [
        entity["id"],
        entity["type"],
        description.kind_of(entity),
        entity["_label"],
        [name for name in contents_of(description.names_of(entity)) if name != entity["_label"]],
        description.first_year(starts[0]) if starts else None,
        description.year_of(ends[0].get("end_of_the_end")) if ends else None,
        [other.get("id", "") for other in follow(entity, "equivalent")],
    ]


def _links(node: Node, base: str, route: tuple[str, ...] = ()) -> Iterator[tuple[str, ...]]:
    """Each reference to a document, by the properties that lead to it. A role is not a link of its own."""
    roles = _labels(follow(node, "classified_as")) or [node.get("_label", "")] if route else []
    is_an_act = "carried_out_by" in node
    for key, values in node.items():
        for value in (one for one in as_list(values) if isinstance(one, dict)):
            if "id" not in value:
                yield from _links(value, base, (*route, key))
            elif value["id"].startswith(base) and not (is_an_act and key == "classified_as"):
                role = "" if key == "classified_as" else BETWEEN_VALUES.join(roles)
                yield ".".join((*route, key)), role, value["id"], value["type"], value.get("_label", "")


def _labels(nodes: Iterable[Node]) -> list[str]:
    return [node.get("_label", "") for node in nodes]


def _classified(node: Node, key: str, term: str) -> list[str]:
    return contents_of(one for one in follow(node, key) if is_classified(one, term))
