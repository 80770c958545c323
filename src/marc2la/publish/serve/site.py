"""What every page and list is made from: the catalogue, its index and the templates. Nothing here knows of HTTP."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import orjson

from marc2la.basics.node import Node
from marc2la.publish.report.page import environment
from marc2la.publish.search.index_folder import IndexReader
from marc2la.publish.store import Store
from marc2la.publish.store.catalogue import Catalogue

DEFAULT_NAME = "Catalogue"


class NoSuchPage(Exception):
    def __init__(self, message: str = "There is no such page.") -> None:
        super().__init__(message)


class Site:
    is_served = True  # and so can search, and give a document in any syntax
    joint = "/"  # between a document's path, the name of one of its lists, and a page's number
    page_ending = ""

    def __init__(self, store: Store, name: str = DEFAULT_NAME, *, shows_images: bool = False) -> None:
        self.base = store.base
        self.prefix = urlsplit(store.base).path  # documents are at the path of their IRI
        self.shows_images = shows_images
        self.catalogue = Catalogue(store)
        self.index = IndexReader(store.index_path)
        self._templates = environment(Path(__file__).parent / "templates")
        self._templates.globals |= {"prefix": self.prefix, "site_name": name, "is_served": self.is_served}
        self._templates.globals |= {"has_graph": store.has_graph and self.is_served, "page_ending": self.page_ending}

    def path_of(self, node: Node) -> str | None:
        """Of a reference to a document of this catalogue."""
        iri: str = node.get("id", "")
        return iri[len(self.base) :] if iri.startswith(self.base) else None

    def link_to(self, node: Node) -> str | None:
        path = self.path_of(node)
        return path and self.prefix + path

    def read(self, path: str | None) -> Node | None:
        json = self.catalogue.document(path) if path else None
        return orjson.loads(json) if json else None

    def read_linking(self, path: str, relations: Iterable[str], most: int) -> list[Node]:
        """The first documents of these lists."""
        members = [one for relation in relations for one in self.catalogue.linking(path, relation, 0, most)]
        return [document for member in members[:most] if (document := self.read(member.path))]

    def render(self, template: str, **values: Any) -> str:
        return self._templates.get_template(template).render({"search": "", "kept": (), **values})
