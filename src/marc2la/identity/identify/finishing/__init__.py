"""Finishing: a record's documents from its draft, and an entity's from its mentions, once the register has decided."""

from collections.abc import Iterator
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

from marc2la.basics.identifiers import is_local
from marc2la.basics.mention import LINKS, OPEN_KINDS, WORK, digest_in, undecided_references
from marc2la.basics.node import Node, equivalent, ordered
from marc2la.basics.record import Remark
from marc2la.identity.authorities.index import key_hash
from marc2la.identity.identify.clustering.assignments import AUTHORITY, Grounds, preference
from marc2la.identity.identify.editions.edition import edition_key
from marc2la.identity.identify.finishing.drafts import Draft, parsed
from marc2la.identity.identify.finishing.linking import Linking, make_part_of
from marc2la.identity.identify.finishing.merging import merge_fragments, without_repeats
from marc2la.identity.identify.finishing.references import References
from marc2la.identity.identify.register.reader import Reader, is_entity

_MENTIONS_OF = f"SELECT row, grounds, origin FROM mention WHERE {is_entity('?1')}"


class Finished(NamedTuple):
    documents: Iterator[Node]
    remarks: list[Remark]


class Entity(NamedTuple):
    document: Node
    origins: list[int]  # the records that first made its mentions
    grounds: list[Grounds]
    is_decided: bool  # unlike a language or a role
    headings: int  # how many different texts it gathers


class Finisher:
    def __init__(self, reader: Reader) -> None:
        self._reader, self._base = reader, reader.settings.base
        self._references = References(reader)
        self._linking = Linking(reader.links, self._base)
        self._has_editions = bool(reader.sql("SELECT 1 FROM edition LIMIT 1").fetchall())

    def documents(self, draft: Draft) -> Finished:
        content, remarks = parsed(draft.documents[0]), list[Remark]()
        self._references.resolve(content)
        has_repeats = draft.has_spellings or self._references.are_repeated(draft.references)
        if (work := content.pop(WORK, None)) and work["id"]:
            make_part_of(content, work, "part of")
        links = content.pop(LINKS, ())
        for link in links:
            self._linking.follow(link, content, remarks)
        if draft.listing and self._linking.add_wholes(draft.listing, content):
            has_repeats = True
        if self._has_editions and (others := self._equivalents(content["id"].removeprefix(self._base))):
            content["equivalent"] = [*content.get("equivalent", ()), *others]
        content = without_repeats(ordered(content)) if has_repeats or links else ordered(content)
        return Finished(chain([content], self._carriers(draft, has_repeats)), remarks)

    def _equivalents(self, path: str) -> list[Node]:
        query = "SELECT grounds FROM clue JOIN mention ON id = mention WHERE key = ?"
        rows = self._reader.sql(query, (key_hash(edition_key(path)),))
        others = (one for (grounds,) in rows for one in Grounds.decode(grounds).equivalents)
        return [{"id": self._base + one.path, "type": one.class_, "_label": one.label} for one in others]

    def _carriers(self, draft: Draft, has_repeats: bool) -> Iterator[Node]:
        for carrier in map(parsed, draft.documents[1:]):
            self._references.resolve(carrier)
            yield without_repeats(carrier) if has_repeats else carrier

    def entity(self, path: str) -> Entity | None:
        iri = self._base + path
        ranked, all_grounds, texts, origins, may_repeat = [], [], set(), [], False
        facets = []
        for packed, grounds_json, origin in self._reader.sql(_MENTIONS_OF, (path,)).fetchall():
            row, grounds = self._reader.row_in(packed), Grounds.decode(grounds_json)
            mention, _, fragment = row.mentioned
            facts = row.candidate.facts if row.candidate and grounds.has_facts else []
            if row.references:
                digests = set(map(digest_in, undecided_references(fragment, [])))
                iris = self._references.resolve(fragment)
                may_repeat |= iri in iris or len(iris) < len(digests)
                for fact in facts:
                    self._references.resolve(fact)
            if links := [equivalent(one, mention.class_) for one in grounds.identifiers if not is_local(one)]:
                fragment["equivalent"] = links + fragment.get("equivalent", [])
            # An authority's dates are better than a heading's, whichever gives the label.
            own = [*facts, fragment] if grounds.rank == AUTHORITY else [fragment, *facts]
            rank = grounds.rank, preference(own[0]["_label"])
            ranked += [((rank, at, bytes(row.json)), one) for at, one in enumerate(own)]
            if "influenced_by" in fragment.get("created_by", ()):
                facets.append(((grounds.is_outvoted, rank, bytes(row.json)), fragment["created_by"]))
            all_grounds.append(grounds)
            texts.add(mention.parts)
            origins += [origin] if origin else []
        if not ranked:
            return None
        ranked.sort(key=itemgetter(0))
        document = merge_fragments([{"id": iri} | fragment for _, fragment in ranked])
        if len(facets) > 1:  # the parts of a subdivided heading are those of one reading of it
            document["created_by"]["influenced_by"] = min(facets, key=itemgetter(0))[1]["influenced_by"]
        is_decided = mention.kind in OPEN_KINDS
        if may_repeat or len(ranked) > 1 or not is_decided or "equivalent" in document:
            without_repeats(document)
        _drop_links_to_itself(document)
        return Entity(document, origins, all_grounds, is_decided, len(texts))


def _drop_links_to_itself(document: Node) -> None:
    for key in ("part_of", "broader", "member_of"):
        if key in document:
            document[key] = [other for other in document[key] if other.get("id") != document["id"]]
            if not document[key]:
                del document[key]
