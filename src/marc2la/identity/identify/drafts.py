"""From drafts to documents: mentions become references to their entities, and linking entries become links."""

import io
import re
import sqlite3
from binascii import unhexlify
from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from operator import itemgetter
from typing import Any, NamedTuple

import orjson

from marc2la.basics.identifiers import is_local
from marc2la.basics.mention import LINKS, NUMBERS, OPEN_KINDS, UNDECIDED, WORK, Mentioned
from marc2la.basics.node import Node, distinct, equivalent, ordered
from marc2la.basics.record import Remark, level_of
from marc2la.identity.identify.claims import Claim
from marc2la.identity.identify.merging import merge_fragments, preference, without_repeats
from marc2la.identity.identify.packing import PLAIN, Packing
from marc2la.identity.identify.record_links import Found, Listing, RecordLinks
from marc2la.identity.identify.verdicts import AUTHORITY, Verdict
from marc2la.map import Mapped

_REFERENCE = re.compile(rb'"id":"%s([0-9a-f]{20})"(,"type":"\w+","_label":)("(?:[^"\\]++|\\.)*+")' % UNDECIDED.encode())
_OF_ENTITIES = "SELECT entity, json, claim, verdict, origin FROM mention WHERE entity"
_REMEMBERED = 10_000
# A long draft is written and read in pieces, to bound memory. No other tab in its JSON is unescaped.
_DOCUMENTS_IN_A_PIECE = 500
_BETWEEN_PIECES = b",\t"


class Draft(NamedTuple):
    """A record's own documents, before anything is decided."""

    json: bytes
    listing: Listing | None

    @classmethod
    def of(cls, mapped: Mapped, base: str) -> "Draft":
        content, listing = dict(mapped.documents[0]), None
        if (numbers := content.pop(NUMBERS, None)) is not None:
            links, record = content.get(LINKS, ()), mapped.records[0].record
            listing = Listing(
                content["id"].removeprefix(base),
                content["type"],
                content["_label"],
                level_of(record.leader),
                content[WORK]["id"].removeprefix(UNDECIDED) if WORK in content else "",
                numbers,
                bool(numbers and record.control("001").strip("0 .")),
                [value for link in links for _, value in link["numbers"]],
                [link["numbers"] for link in links if link["is"] == "part"],
            )
        spellings = set(mapped.fragments.values())
        if len(spellings) > len(dict(spellings)):
            content["_has_repeats"] = True
        return cls(draft_json([content, *mapped.documents[1:]]), listing)

    def pieces(self) -> Iterator[bytes]:
        """Each is a JSON list of some of its documents."""
        start = 1
        while (stop := self.json.find(_BETWEEN_PIECES, start)) > 0:
            yield b"[%s]" % self.json[start:stop]
            start = stop + len(_BETWEEN_PIECES)
        yield b"[" + self.json[start:]


def draft_json(documents: list[Node]) -> bytes:
    json = io.BytesIO()
    for at in range(0, len(documents), _DOCUMENTS_IN_A_PIECE):
        json.write(_BETWEEN_PIECES if at else b"[")
        json.write(orjson.dumps(documents[at : at + _DOCUMENTS_IN_A_PIECE])[1:-1])
    json.write(b"]")
    return json.getvalue()


class Finished(NamedTuple):
    documents: Iterator[Node]
    remarks: list[Remark]


class Entity(NamedTuple):
    document: Node
    origin: bytes | None
    verdicts: list[Verdict]
    is_decided: bool  # unlike a language or a role
    headings: int  # how many different texts it gathers


class Resolver:
    """Reads a register that is settled."""

    def __init__(self, database: sqlite3.Connection, base: str, packing: Packing = PLAIN) -> None:
        self._sql = database.execute
        self._base = base
        self._packing = packing
        self._links = RecordLinks(database, is_kept=False, packing=packing)
        self._decided: dict[bytes, tuple[bytes, bytes | None]] = {}

    def documents(self, draft: Draft) -> Finished:
        pieces = draft.pieces()
        json, has_repeats = self._resolved(next(pieces))
        content, *carriers = orjson.loads(json)
        remarks: list[Remark] = []
        has_repeats |= content.pop("_has_repeats", False)
        if (work := content.pop(WORK, None)) and work["id"]:
            _make_part_of(content, work, "part of")
        links = content.pop(LINKS, ())
        for link in links:
            self._follow(link, content, remarks)
        for whole in self._links.wholes_of(draft.listing) if draft.listing else ():
            _make_part_of(content, self._reference(whole), "In")
            has_repeats = True
        content = without_repeats(ordered(content)) if has_repeats or links else ordered(content)
        first = map(without_repeats, carriers) if has_repeats else carriers
        return Finished(chain([content], first, self._further_carriers(pieces, has_repeats)), remarks)

    def _further_carriers(self, pieces: Iterator[bytes], all_have_repeats: bool) -> Iterator[Node]:
        for json, has_repeats in map(self._resolved, pieces):
            carriers = orjson.loads(json)
            yield from map(without_repeats, carriers) if all_have_repeats or has_repeats else carriers

    def links_of(self, draft: Draft) -> list[tuple[Node, Found]]:
        content = orjson.loads(next(draft.pieces()))[0]
        own = content["id"].removeprefix(self._base)
        return [(link, self._links.find(link["numbers"], own)) for link in content.get(LINKS, ())]

    def entity(self, path: str) -> Entity | None:
        """The query suits either kind of index. With `=`, SQLite would not use the one by the path's end."""
        rows = self._sql(
            f"{_OF_ENTITIES} BETWEEN ?1 AND ?1 AND substr(entity, -8) = substr(?1, -8)", (path,)
        ).fetchall()
        return self._entity(path, rows) if rows else None

    def entities(self, start: str, stop: str) -> Iterator[Entity]:
        """Those whose paths lie in a range, in order."""
        rows = self._sql(f"{_OF_ENTITIES} >= ? AND entity < ? ORDER BY entity", (start, stop))
        return (self._entity(path, own) for path, own in groupby(rows, itemgetter(0)))

    def _entity(self, path: str, rows: Iterable[tuple[Any, ...]]) -> Entity:
        ranked, verdicts, texts, origins, may_repeat = [], [], set(), [], False
        for _, packed, packed_claim, verdict_json, origin in rows:
            json, verdict = self._packing.mention_in(packed), Verdict.from_json(verdict_json)
            resolved, has_repeats = self._resolved(json)
            mention, _, fragment = Mentioned.from_json(resolved)
            may_repeat |= has_repeats or path.encode() in resolved
            if links := [equivalent(number, mention.class_) for number in verdict.numbers if not is_local(number)]:
                fragment["equivalent"] = links + fragment.get("equivalent", [])
            claim_json = verdict.has_facts and self._packing.unpack_mention(packed, packed_claim)[1]
            facts = Claim.from_json(self._resolved(claim_json)[0]).facts if claim_json else ()
            own = [*facts, fragment] if verdict.rank == AUTHORITY else [fragment, *facts]
            # An authority's dates are better than a heading's, whichever gives the label.
            ranked += [((verdict.rank, preference(own[0]["_label"]), at, json), one) for at, one in enumerate(own)]
            verdicts.append(verdict)
            texts.add(mention.parts)
            origins += [origin] if origin else []
        ranked.sort(key=itemgetter(0))
        document = merge_fragments([{"id": self._base + path} | fragment for _, fragment in ranked])
        if may_repeat or len(ranked) > 1 or mention.kind not in OPEN_KINDS or "equivalent" in document:
            without_repeats(document)
        for key in ("part_of", "broader", "member_of"):
            if key in document and not _drop_itself(document, key):
                del document[key]
        return Entity(document, min(origins, default=None), verdicts, mention.kind in OPEN_KINDS, len(texts))

    def _look_up(self, names: set[bytes]) -> None:
        if len(self._decided) > _REMEMBERED:
            self._decided.clear()
        query = "SELECT entity, label FROM mention WHERE digest = ?"
        for name in names.difference(self._decided):
            entity, label = self._sql(query, (unhexlify(name),)).fetchone()
            self._decided[name] = b'"id":' + orjson.dumps(entity and self._base + entity), label and orjson.dumps(label)

    def _resolved(self, json: bytes) -> tuple[bytes, bool]:
        """With whether two mentions in it are one entity."""
        pieces = _REFERENCE.split(json)
        if len(pieces) == 1:
            return json, False
        names = set(pieces[1::4])
        self._look_up(names)
        for at in range(1, len(pieces), 4):
            pieces[at], label = self._decided[pieces[at]]
            if label:
                pieces[at + 2] = label
        return b"".join(pieces), len(set(pieces[1::4])) < len(names)

    def _follow(self, link: Node, content: Node, remarks: list[Remark]) -> None:
        found = self._links.find(link["numbers"], content["id"].removeprefix(self._base))
        for source, value in found.ambiguous[:1]:
            number = f"({source}){value}" if source else value
            remarks.append(("ambiguous-link", f"{link['tag']} links to nothing: several records have {number}"))
        for other in map(self._reference, found.records):
            if link["is"] == "whole":
                _make_part_of(content, other, link["label"])
            else:
                _relate(content, link["label"], other)
        if link["statements"] and (link["keeps_statement"] or not found.records):
            content.setdefault("referred_to_by", []).extend(link["statements"])

    def _reference(self, record: Listing) -> Node:
        return {"id": self._base + record.path, "type": record.class_, "_label": record.label}


def _make_part_of(content: Node, whole: Node, label: str) -> None:
    """A Set has members and no parts, and can itself be a member only."""
    if whole["type"] == "Set" or content["type"] != "Set":
        key = "member_of" if whole["type"] == "Set" else "part_of"
        content[key] = distinct([*content.get(key, ()), whole])
    else:
        _relate(content, label, whole)


def _relate(content: Node, label: str, other: Node) -> None:
    content.setdefault("attributed_by", []).append(
        {"type": "AttributeAssignment", "_label": label, "assigned": [other]}
    )


def _drop_itself(document: Node, key: str) -> list[Node]:
    others = document[key] = [other for other in document[key] if other.get("id") != document["id"]]
    return others
