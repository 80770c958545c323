"""A document as one of a list, with what tells it from another of its name."""

from collections.abc import Iterable
from typing import NamedTuple

from marc2la.basics.node import Node, is_classified
from marc2la.basics.profile.vocabulary import builtin_term
from marc2la.publish.search import description
from marc2la.publish.search.description import contents_of, follow, kind_of
from marc2la.publish.search.results import Results, total_of
from marc2la.publish.serve.lists import Listing, naming
from marc2la.publish.serve.pages import copies, wording
from marc2la.publish.serve.pages.facts import locations_of
from marc2la.publish.serve.pages.libraries import holder_of, records_of_edition, with_library
from marc2la.publish.serve.pages.wording import Text, counted, date_text, kind_label, label, linked, script_of
from marc2la.publish.serve.search_address import SearchAddress
from marc2la.publish.serve.site import Site
from marc2la.publish.store.catalogue import Brief

_MEMBERS, _NAMES = 6, 24
_CREATORS, _LANGUAGES, _SHELVES = 3, 3, 2
_EDITION = builtin_term("edition_statement")


class Shelf(NamedTuple):
    location: str
    call_number: str
    status: str  # unless it is in place


class Summary(NamedTuple):
    link: str
    names: list[str]
    creators: list[Text]
    details: list[str]  # format, date, language, edition and publisher
    online: str | None = None
    shelves: tuple[Shelf, ...] = ()
    has_more_shelves: bool = False
    image: str | None = None
    records: Text | None = None  # of an entity, how many name it
    editions: Text | None = None
    is_this_one: bool = False


class Group(NamedTuple):
    heading: str
    members: list[Summary]
    total: int
    address: str
    is_of_names: bool = False


def group_of(site: Site, path: str, listing: Listing, start: int = 0, size: int = 0) -> Group:
    """Part of a list; with no size, as much as a document's page has room for."""
    briefs = listing.members(start, size or (_NAMES if listing.is_of_names else _MEMBERS))
    if listing.is_of_names:
        members = [Summary(site.prefix + brief.path, [brief.label], [], []) for brief in briefs]
    else:
        members = summaries(site, briefs)
    return Group(listing.heading, members, listing.total, f"{site.prefix}{path}/{listing.key}", listing.is_of_names)


def summaries(site: Site, briefs: Iterable[Brief]) -> list[Summary]:
    return [summary_of(site, document) for brief in briefs if (document := site.read(brief.path))]


def summaries_of_groups(
    site: Site, address: SearchAddress, results: Results, groups: Iterable[tuple[list[int], int | None]]
) -> list[Summary]:
    """The first of each group of editions, with a link to them all."""
    found = []
    for members, work in groups:
        briefs = site.catalogue.numbered((members[0], work or 0))
        for summary in summaries(site, [briefs[members[0]]] if members[0] in briefs else []):
            if len(members) > 1 and work in briefs:
                link = str(address.adding("work", briefs[work].path))
                summary = summary._replace(editions=Text(f"All {results.editions(work):,} editions", link))
            found.append(summary)
    return found


def summary_of(site: Site, document: Node) -> Summary:
    kind, path = kind_of(document), site.path_of(document) or ""
    if kind not in ("record", "carrier"):
        total = total_of(site.index.searcher(), naming(site, path))
        records = Text(counted(total, "record"), str(SearchAddress(site.prefix).adding("with", path)))
        names, creators = [document["_label"], *wording.parallel_names(document)[:1]], byline(site, document, [])
        return Summary(site.prefix + path, names, creators, _gloss(document), records=records if total else None)
    carriers = copies.carriers_of_all(site, records_of_edition(site, document)) if kind == "record" else [document]
    shelved = list(dict.fromkeys(_shelf(site, carrier) for carrier in carriers if copies.is_on_a_shelf(carrier)))
    shelves = _one_for_each_location(shelved)[:_SHELVES]
    return Summary(
        site.prefix + path,
        description.primary_names(document)[:2] if kind == "record" else [document["_label"]],
        byline(site, document, carriers, _CREATORS),
        [one for one in (publication_line(document, carriers) if kind == "record" else _gloss(document)) if one],
        next((link.link for link in copies.online_links([document, *carriers]).values()), None),
        tuple(shelf for shelf in shelves if any(shelf)),
        len(shelved) > len(shelves),
        next(iter(copies.thumbnails(site, [document, *carriers])), None),
    )


def byline(site: Site, content: Node, carriers: list[Node], most: int = 5) -> list[Text]:
    """Each name has as its detail the same name in the record's other script."""
    return [linked(site, one, _in_own_script(site, one, content)) for one in responsible_for(content, carriers)[:most]]


def _in_own_script(site: Site, agent: Node, content: Node) -> str:
    """An agent gathers the 880s of all its records, and an English edition has no use for a Russian one's."""
    path = site.path_of(agent) or ""
    if not (document := site.read(path)) or not (names := wording.parallel_names(document)):
        return ""
    scripts = set(map(script_of, contents_of(follow(content, "identified_by") + follow(content, "referred_to_by"))))
    is_named_only_here = total_of(site.index.searcher(), naming(site, path)) == 1
    return next((name for name in names if is_named_only_here or script_of(name) in scripts), "")


def responsible_for(content: Node, carriers: list[Node]) -> list[Node]:
    """Its creators, or for want of any, the body that issued it."""
    links = (link for link in content.get("attributed_by", ()) if label(link.get("_label", "")) == "Issued by")
    return description.creators(content, carriers) or [body for link in links for body in follow(link, "assigned")]


def publication_line(record: Node, carriers: list[Node]) -> list[str]:
    editions = contents_of(note for note in record.get("referred_to_by", ()) if is_classified(note, _EDITION))
    publishers = [
        one.get("_label", "") for act in description.publications(record) for one in act.get("carried_out_by", ())
    ]
    return [
        ", ".join(map(label, description.formats(record, carriers))),
        date_text(description.main_timespan(record)),
        ", ".join(one.get("_label", "") for one in record.get("language", ())[:_LANGUAGES]),
        *editions[:1],
        *publishers[:1],
    ]


def life_dates(agent: Node) -> str:
    """Unless its label has them."""
    if any(map(str.isdigit, agent["_label"])):
        return ""
    start, end = (
        "".join(date_text(span) for key in keys for span in follow(agent, key, "timespan"))
        for keys in (("born", "formed_by"), ("died", "dissolved_by"))
    )
    return f"{start} – {end}".strip() if start or end else date_text(agent.get("timespan"))


def _gloss(entity: Node) -> list[str]:
    within = [one.get("_label", "") for one in entity.get("part_of", ())] if entity["type"] == "Place" else []
    return [one for one in (kind_label(entity), life_dates(entity), *within[:1]) if one]


def _shelf(site: Site, carrier: Node) -> Shelf:
    location = ", ".join(one.get("_label", "") for one in locations_of(site, carrier))
    location, status = with_library(location, holder_of(site, carrier)), copies.status_of(carrier)
    return Shelf(location, "".join(description.call_numbers(carrier)[:1]), "" if status == copies.IN_PLACE else status)


def _one_for_each_location(shelves: list[Shelf]) -> list[Shelf]:
    """Those that are in place come first."""
    first: dict[str, Shelf] = {}
    for shelf in sorted(shelves, key=lambda shelf: bool(shelf.status)):
        first.setdefault(shelf.location, shelf)
    return list(first.values())
