"""Relationships, which a page shows from both ends even where only one record states them."""

from collections.abc import Iterator

from marc2la.basics.node import Node
from marc2la.publish.search import description
from marc2la.publish.search.description import follow
from marc2la.publish.serve.pages import wording
from marc2la.publish.serve.pages.facts import Fact
from marc2la.publish.serve.pages.wording import date_text, linked
from marc2la.publish.serve.site import Site

RELATING = ("work.related", "set.related", "object.related")
MOST_RELATED = 50


def stated_by_others(site: Site, documents: list[Node]) -> Iterator[Fact]:
    """The relationships that lead to these, as they read from this end."""
    paths = site.catalogue.linked_among(filter(None, map(site.path_of, documents)), RELATING)
    for path in sorted(paths):
        for other in site.read_linking(path, RELATING, MOST_RELATED * len(RELATING)):
            for link in follow(other, "attributed_by") + follow(other, "members_exemplified_by", "attributed_by"):
                if path in map(site.path_of, follow(link, "assigned")):
                    _, inverse = wording.relationship(link.get("_label", ""))
                    yield inverse, linked(site, other, date_text(description.main_timespan(other)))


def each_once(related: list[Fact]) -> list[Fact]:
    """Both ends often state a relationship, and "Related to" adds nothing to a better word."""
    named = {text.link for name, text in related if name != "Related to"}
    kept = {
        (name, text.link or text.text): text for name, text in related if name != "Related to" or text.link not in named
    }
    return [(name, text) for (name, _), text in kept.items()]
