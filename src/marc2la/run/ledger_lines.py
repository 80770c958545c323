"""The lines of records.jsonl, which tell `load` what each record gave. docs/architecture.md describes them."""

from typing import Any

import orjson

from marc2la.basics.iri import digest
from marc2la.basics.mention import UNDECIDED
from marc2la.identity.identify import Draft
from marc2la.intake.join import Holdings, Unit
from marc2la.map import Mapped

_DRAFT = b',"draft":'


def mention_digests(mapped: Mapped) -> list[str]:
    return [
        id_[len(UNDECIDED) :] if id_.startswith(UNDECIDED) else digest(json)
        for json, (id_, _) in mapped.fragments.items()
    ]


def record_line(unit: Unit, mapped: Mapped, mentions: list[str], draft: Draft | None) -> list[bytes]:
    """With no documents, the record is to be removed. The draft comes last, and is neither parsed nor copied."""
    bib = unit.bib
    line = {
        "number": bib.number,
        "source": bib.source,
        "own_number": bib.own_number,
        "version": bib.version,
        "deleted": bib.record.is_deleted,
        "holdings": {f"{part.source}\t{part.number}": part.version for own in unit.holdings for part in own.parts},
        "carriers": {own.key: mapped.carriers_of.get(own.key, []) for own in unit.holdings if len(own.bibs) == 1},
        "moved": mapped.moved,
        "documents": [document["id"] for document in mapped.documents],
        "mentions": mentions,
        "listing": draft and draft.listing and tuple(draft.listing),
    }
    return [orjson.dumps(line)[:-1] + _DRAFT, draft.json if draft else b"[]", b"}\n"]


def split_line(line: bytes) -> tuple[dict[str, Any], bytes]:
    """All but the draft, and the draft."""
    head, has_draft, draft = line.rstrip().partition(_DRAFT)
    return orjson.loads(head + b"}" if has_draft else head), draft[:-1]


def draft_in(line: bytes) -> bytes:
    return line[line.index(_DRAFT) + len(_DRAFT) : -2]


def failed_line(number: str) -> bytes:
    """A record that could not be converted is neither changed nor missing."""
    return orjson.dumps({"number": number, "failed": True}) + b"\n"


def holdings_line(holdings: Holdings) -> bytes:
    """Holdings that are deleted, or that came without their bib."""
    first = holdings.parts[0]
    is_gone = first.record.is_deleted or bool(first.record.hidden)
    line = {"holdings_key": holdings.key, "number": first.number, "version": first.version, "bibs": holdings.bibs}
    return orjson.dumps(line | {"deleted": is_gone}) + b"\n"
