"""Reading a register. It must not change while a Reader is in use."""

import sqlite3
from collections.abc import Iterator
from functools import cached_property

from marc2la.basics.mention import OPEN_KINDS, UNDECIDED
from marc2la.basics.node import Node, walk
from marc2la.basics.packing import Packer, Unpacker
from marc2la.identity.identify.candidates.candidate import Candidate
from marc2la.identity.identify.register.record_links import RecordLinks
from marc2la.identity.identify.register.rows import MentionRow, decode_row
from marc2la.identity.identify.register.sources import Sources, stored_setting
from marc2la.identity.identify.settings import Settings


def is_entity(path: str) -> str:
    """The condition in SQL that a mention's entity is this path. The `+` makes SQLite use the index."""
    return f"substr(entity, -8) = substr({path}, -8) AND +entity = {path} AND entity IS NOT NULL"


class Reader:
    def __init__(self, database: sqlite3.Connection) -> None:
        self.database = database
        self.sql = database.execute
        self.unpack = Unpacker(database)

    @cached_property
    def settings(self) -> Settings:
        settings = stored_setting(self.database, "settings", Settings)
        if settings is None:
            raise LookupError("the register has been given no evidence")
        return settings

    @cached_property
    def packer(self) -> Packer:
        return Packer.of(self.database)

    @cached_property
    def sources(self) -> Sources:
        return Sources(self.database)

    @cached_property
    def links(self) -> RecordLinks:
        return RecordLinks(self.database, self.unpack)

    def row_in(self, packed: bytes) -> MentionRow:
        return decode_row(self.unpack(packed))

    def candidate_in(self, packed: bytes) -> Candidate:
        candidate = self.row_in(packed).candidate
        if candidate is None:
            raise LookupError("the mention has no candidate")
        return candidate

    def used_mentions(self) -> Iterator[tuple[bytes, bytes]]:
        """The digest and the packed row of each mention that a record makes."""
        return self.sql("SELECT digest, row FROM mention WHERE uses")

    def reached_from(self, documents: list[Node], digests: list[str]) -> set[str]:
        """Those of these mentions that the documents of a draft refer to, directly or through others of them."""
        unreached: dict[str, dict[str, Node]] = {}  # the fragments of the mentions that each IRI stands for
        for digest in digests:
            query = "SELECT entity, row FROM mention WHERE digest = ?"
            entity, packed = self.sql(query, (bytes.fromhex(digest),)).fetchone()
            mention, _, fragment = self.row_in(packed).mentioned
            iri = UNDECIDED + digest if mention.kind in OPEN_KINDS else self.settings.base + entity
            unreached.setdefault(iri, {})[digest] = fragment
        reached, waiting = set[str](), list(documents)
        while waiting:
            for _, node in walk(waiting.pop()):
                found = unreached.pop(node.get("id", ""), {})
                reached.update(found)
                waiting += found.values()
        return reached
