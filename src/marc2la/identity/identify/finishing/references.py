"""Turning references to mentions into references to their entities."""

from marc2la.basics.mention import UNDECIDED, undecided_references
from marc2la.basics.node import Node
from marc2la.identity.identify.register.reader import Reader

_REMEMBERED = 20_000


class References:
    def __init__(self, reader: Reader) -> None:
        self._sql, self._base = reader.sql, reader.settings.base
        self._known: dict[str, tuple[str | None, str | None]] = {}

    def resolve(self, node: Node) -> set[str | None]:
        """In place. Returns the IRIs that it put in; a work that is not made has None."""
        iris = set()
        for reference in undecided_references(node, []):
            digest = reference["id"][len(UNDECIDED) :]
            iri, label = self._known.get(digest) or self._look_up(digest)
            reference["id"] = iri
            if label:
                reference["_label"] = label
            iris.add(iri)
        return iris

    def are_repeated(self, digests: list[str]) -> bool:
        """Whether two of these mentions are one entity."""
        return len({(self._known.get(digest) or self._look_up(digest))[0] for digest in digests}) < len(digests)

    def _look_up(self, digest: str) -> tuple[str | None, str | None]:
        if len(self._known) > _REMEMBERED:
            self._known.clear()
        path, label = self._sql(
            "SELECT entity, label FROM mention WHERE digest = ?", (bytes.fromhex(digest),)
        ).fetchone()
        known = self._known[digest] = path and self._base + path, label
        return known
