"""A long list as the pages of an Activity Streams collection."""

from collections.abc import Iterable

from marc2la.basics.node import Node
from marc2la.publish.serve.site import NoSuchPage
from marc2la.publish.store.catalogue import Brief

PAGE_SIZE = 100
SEARCH_CONTEXT = "https://linked.art/ns/v1/search.json"


class Paging:
    def __init__(self, address: str, total: int, number: int, size: int = PAGE_SIZE, joint: str = "/") -> None:
        """A page's address is the collection's, the joint and its number. An empty list has one page."""
        self.address, self.total, self.number, self.joint = address, total, number, joint
        self.last = max(-(-total // size), 1)
        self.start = (number - 1) * size
        if number > self.last:
            raise NoSuchPage

    def collection(self) -> Node:
        ends = {"first": self._link(1), "last": self._link(self.last)}
        return {"id": self.address, "type": "OrderedCollection", **ends, "totalItems": self.total}

    def page(self, whole: Node, items: list[Node]) -> Node:
        others = (("prev", self.number - 1), ("next", self.number + 1))
        neighbours = {name: self._link(other) for name, other in others if 1 <= other <= self.last}
        return {
            **self._link(self.number),
            "partOf": whole,
            **neighbours,
            "startIndex": self.start,
            "orderedItems": items,
        }

    def search_page(self, base: str, members: Iterable[Brief]) -> Node:
        items = [{"id": base + member.path, "type": member.class_} for member in members]
        return {"@context": SEARCH_CONTEXT} | self.page(self.collection(), items)

    def nearby(self) -> list[int]:
        """The page numbers to offer a reader."""
        return sorted({1, self.last, *range(max(self.number - 2, 1), min(self.number + 2, self.last) + 1)})

    def _link(self, number: int) -> Node:
        return {"id": f"{self.address}{self.joint}{number}", "type": "OrderedCollectionPage"}
