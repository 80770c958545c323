"""A document as one of a list, with what tells it from another of its name."""

from collections.abc import Iterable
from typing import NamedTuple

from marc2la.basics.node import Node, is_classified
from marc2la.basics.profile.vocabulary import builtin_term
from marc2la.publish.search import description
from marc2la.publish.search.description import contents_of, follow, kind_of
from marc2la.publish.serve.pages.copies import carriers_of, online_links
from marc2la.publish.serve.pages.wording import Text, counted, date_text, kind_label, label, linked
from marc2la.publish.serve.search_address import SearchAddress
from marc2la.publish.serve.site import Site
from marc2la.publish.store.catalogue import Brief
from marc2la.publish.store.relations import RELATIONS

_CARRIERS_READ = 12
_MEMBERS, _NAMES = 6, 24
_CREATORS, _LANGUAGES, _SHELVES = 3, 3, 2
_EDITION = builtin_term("edition_statement")


class Summary(NamedTuple):
    link: str
    names: list[str]
    creators: list[str]
    details: list[str]  # format, date, language, edition and publisher
    online: str | None = None
    shelves: tuple[Text, ...] = ()  # each a location, with a call number as its detail
    has_more_shelves: bool = False
    editions: Text | None = None


class Group(NamedTuple):
    heading: str
    members: list[Summary]
    total: int
    address: str
    is_of_names: bool = False


def summaries(site: Site, briefs: Iterable[Brief]) -> list[Summary]:
    return [summary_of(site, document) for brief in briefs if (document := site.read(brief.path))]


def summaries_of_groups(
    site: Site, address: SearchAddress, groups: Iterable[tuple[list[int], int | None]]
) -> list[Summary]:
    """The first of each group of editions, with a link to them all."""
    found = []
    for members, work in groups:
        briefs = site.catalogue.numbered((members[0], work or 0))
        for summary in summaries(site, [briefs[members[0]]] if members[0] in briefs else []):
            if len(members) > 1 and work in briefs:
                link = str(address.adding("work", briefs[work].path))
                summary = summary._replace(editions=Text(counted(len(members) - 1, "other edition"), link))
            found.append(summary)
    return found


def summary_of(site: Site, document: Node) -> Summary:
    kind = kind_of(document)
    carriers = carriers_of(site, document, _CARRIERS_READ) if kind == "record" else [document] * (kind == "carrier")
    creators = [linked(site, agent).text for agent in responsible_for(document, carriers)[:_CREATORS]]
    shelves = list(dict.fromkeys(shelf for carrier in carriers if (shelf := _shelf(carrier))))
    return Summary(
        linked(site, document).link or "",
        description.primary_names(document)[:2] if kind in ("record", "carrier") else [document["_label"]],
        creators,
        [one for one in (publication_line(document, carriers) if kind == "record" else _gloss(document)) if one],
        next((link.link for link in online_links([document, *carriers]).values()), None),
        tuple(shelves[:_SHELVES]),
        len(shelves) > _SHELVES,
    )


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


def groups_of(site: Site, path: str, target: Node, totals: dict[str, int]) -> list[Group]:
    """The start of each of these lists."""
    starts = {key: site.catalogue.linking(path, key, 0, _NAMES if _is_of_names(key) else _MEMBERS) for key in totals}
    return [group_of(site, target, key, members, totals[key]) for key, members in starts.items()]


def group_of(site: Site, target: Node, relation: str, members: list[Brief], total: int) -> Group:
    is_work = relation == "work.partOf" and kind_of(target) == "work"
    return Group(
        "Editions" if is_work else RELATIONS[relation].heading,
        summaries(site, members),
        total,
        f"{linked(site, target).link}/{relation}",
        _is_of_names(relation),
    )


def _is_of_names(relation: str) -> bool:
    """Rather than of records or copies, which need more room each."""
    return relation.partition(".")[0] in ("type", "place", "person", "group", "agent", "event")


def _gloss(entity: Node) -> list[str]:
    within = [one.get("_label", "") for one in entity.get("part_of", ())] if entity["type"] == "Place" else []
    return [kind_label(entity), life_dates(entity), *within[:1]]


def _shelf(carrier: Node) -> Text | None:
    if carrier["type"] == "DigitalObject":
        return None
    location = ", ".join(one.get("_label", "") for one in carrier.get("member_of", ()))
    number = "; ".join(description.call_numbers(carrier)[:1])
    return Text(location, None, number) if location or number else None
