"""The site as files: what the server would answer, but for search and SPARQL, and with an A to Z in their place."""

from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import orjson

from marc2la.basics.iri import PATH_OF_CLASS
from marc2la.basics.node import CONTEXT_IRI, Node
from marc2la.publish.export.source import Share, units_in
from marc2la.publish.export.static_links import JOINT, relinked
from marc2la.publish.search.filing import LETTERS
from marc2la.publish.search.question import Question
from marc2la.publish.search.results import Results, total_of
from marc2la.publish.serve import activity, sitemap
from marc2la.publish.serve.linked_art_api import list_json, with_links
from marc2la.publish.serve.lists import listing_of
from marc2la.publish.serve.pages.document_page import choices_page, document_page, gone_page, list_page
from marc2la.publish.serve.pages.home import data_page, home_page
from marc2la.publish.serve.pages.summaries import Group, Summary, summaries
from marc2la.publish.serve.paging import PAGE_SIZE, Paging
from marc2la.publish.serve.search_address import KINDS
from marc2la.publish.serve.site import Site
from marc2la.publish.store import Store
from marc2la.publish.store.relations import api_name
from marc2la.publish.write.void import VOID

OUR_FILES = (
    *(f"{kind}/{'[0-9a-f]' * 20}*" for kind in dict.fromkeys(PATH_OF_CLASS.values())),
    *("browse/*.html", "activity/collection*", "sitemap-*.xml"),
)

_BROWSED = [kind for kind in KINDS if kind != "entity"]
_OF_TITLES = ("record", "work", "series")  # which a name alone does not tell apart
_ACTIVITY_STREAMS = "https://www.w3.org/ns/activitystreams"

_Task = Callable[["StaticSite"], None]


class Plan(NamedTuple):
    """What a worker needs to write any part of the site."""

    store: Store
    folder: Path
    name: str
    shows_images: bool

    def tasks(self, shares: Sequence[Share]) -> list[_Task]:
        return [
            *(partial(StaticSite.write_share, share=share) for share in shares),
            *(partial(StaticSite.write_a_to_z, kind=kind) for kind in _BROWSED),
            *(StaticSite.write_former_paths, StaticSite.write_feed, StaticSite.write_front),
        ]

    def write(self, task: _Task) -> None:
        site = StaticSite(self)
        with closing(site.catalogue):
            task(site)


class StaticSite(Site):
    is_served, joint, page_ending = False, JOINT, ".html"

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan.store, plan.name, shows_images=plan.shows_images)
        self._folder = plan.folder

    def write_share(self, share: Share) -> None:
        with closing(self.catalogue.store.ledger()) as ledger:
            for unit in units_in(ledger, share):
                for document in unit.documents:
                    self._write_document(self.path_of(document) or "", {"@context": CONTEXT_IRI} | document)

    def write_a_to_z(self, kind: str) -> None:
        searcher = self.index.searcher()
        kinds = {one: KINDS[one] for one in _BROWSED if total_of(searcher, Question(kind=one))}
        letters = [one for one in LETTERS if total_of(searcher, Question(kind=kind, letter=one))]
        for letter in letters or (LETTERS[1:2] if kind == "record" else ()):  # every page links to the records
            results = Results(searcher, Question(kind=kind, letter=letter), "title")
            members = results.ranked(0, results.total) if results.total else []
            for number in _pages(results.total):
                paging = Paging(f"{self.prefix}browse/{kind}{JOINT}{letter}", results.total, number, joint=JOINT)
                shown = self._summaries(kind, members[paging.start : paging.start + PAGE_SIZE])
                group = Group(KINDS[kind], shown, results.total, f"{self.prefix}browse/{kind}", kind not in _OF_TITLES)
                page = self.render(
                    "browse.html", group=group, kinds=kinds, letters=letters, letter=letter, paging=paging
                )
                self._write_page(f"browse/{kind}{JOINT}{letter}{JOINT}{number}", page)
                if number == 1 and letter == min(letters or [letter], key=lambda one: (len(one), one)):  # A before 0-9
                    self._write_page(f"browse/{kind}", page)

    def write_former_paths(self) -> None:
        """A file server cannot redirect, so an old path has what a redirect would have led to."""
        for path in self.catalogue.former_paths():
            successors = self.catalogue.successors(path) or []
            if len(successors) == 1:
                now = successors[0]
                self._write_json(path, with_links(self, self.base, now.path, self.read(now.path) or {}))
                self._write_page(path, self.render("moved.html", successor=now, iri=self.base + now.path))
            elif successors:
                choices = [{"id": self.base + one.path, "type": one.class_, "_label": one.label} for one in successors]
                self._write_json(path, {"id": self.base + path, "choices": choices})
                self._write_page(path, choices_page(self, successors))
            else:
                tombstone = {"type": "Tombstone", "summary": "This document has been deleted."}
                self._write_json(path, {"@context": _ACTIVITY_STREAMS, "id": self.base + path} | tombstone)
                self._write_page(path, gone_page(self, path))

    def write_feed(self) -> None:
        self._write_json("activity/collection", activity.feed(self, self.base))
        for number in _pages(self.catalogue.activity_count()):
            self._write_json(f"activity/collection{JOINT}{number}", activity.feed_page(self, self.base, number))

    def write_front(self) -> None:
        self._write_page("index", home_page(self))
        self._write_page("data", data_page(self))
        self._write(VOID, self.catalogue.void().encode())
        self._write("robots.txt", sitemap.robots(self, self.base).encode())
        self._write("sitemap.xml", sitemap.sitemap_index(self, self.base).encode())
        for number in range(1, sitemap.file_count(self) + 1):
            self._write(f"sitemap-{number}.xml", sitemap.sitemap(self, self.base, number).encode())

    def _write_document(self, path: str, document: Node) -> None:
        self._write_json(path, with_links(self, self.base, path, document))
        self._write_page(path, document_page(self, path, document))
        for key in self.catalogue.relations_to(path):
            if api_name(key, document["type"]):
                collection = list_json(self, self.base, path, document, key, None)
                self._write_json(f"{path}{JOINT}{key}", collection)
                for number in _pages(collection["totalItems"]):
                    page = list_json(self, self.base, path, document, key, number)
                    self._write_json(f"{path}{JOINT}{key}{JOINT}{number}", page)

    def _summaries(self, kind: str, numbers: list[int]) -> list[Summary]:
        briefs = self.catalogue.numbered(numbers).values()
        if kind in _OF_TITLES:
            return summaries(self, briefs)
        return [Summary(self.prefix + brief.path, [brief.label], [], []) for brief in briefs]

    def _write_page(self, name: str, page: str) -> None:
        """With any list that it links to, unless that is there."""
        page, lists = relinked(page, self.prefix, f"{name}.html")
        self._write(f"{name}.html", page.encode(errors="replace"))
        for path, key in lists:
            if not name.startswith(start := f"{path}{JOINT}{key}{JOINT}"):
                self._write_list(start, path, key)

    def _write_list(self, start: str, path: str, key: str) -> None:
        document = self.read(path) or {}
        numbers = _pages(listing_of(self, path, document, key).total)
        for number in numbers if not (self._folder / f"{start}{numbers[-1]}.html").exists() else ():
            self._write_page(f"{start}{number}", list_page(self, path, document, key, number))

    def _write_json(self, name: str, value: Any) -> None:
        self._write(name, orjson.dumps(value))

    def _write(self, name: str, content: bytes) -> None:
        path = self._folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content)


def _pages(total: int) -> range:
    return range(1, Paging("", total, 1).last + 1)
