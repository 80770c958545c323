"""The lines of records.jsonl, which tell a store what each record gave. The store keeps each Bib as it is."""

import msgspec

from marc2la.identity.identify import Draft
from marc2la.identity.identify.finishing.drafts import mention_digests
from marc2la.intake.join import Holdings, Unit
from marc2la.map import Mapped


class Bib(msgspec.Struct, tag="bib", omit_defaults=True, gc=False):
    """With no draft, the record is not published. Documents are named by their paths."""

    number: str
    source: str = ""
    own_number: str = ""
    version: str = ""
    is_deleted: bool = False
    holdings: dict[str, str] = {}  # the version of each part, by its key
    carriers: dict[str, list[str]] = {}  # what each holdings record made
    moved: dict[str, str] = {}  # from a path that a carrier or a role used to have to its own
    documents: list[str] = []  # the content first
    mentions: list[str] = []  # digests
    draft: Draft | None = None

    @classmethod
    def of(cls, unit: Unit, mapped: Mapped, base: str) -> "Bib":
        bib, start = unit.bib, len(base)
        row = cls(bib.number, bib.source, bib.own_number, bib.version, bib.record.is_deleted)
        row.holdings = {f"{part.source}\t{part.number}": part.version for own in unit.holdings for part in own.parts}
        if mapped.documents:
            alone = (own.key for own in unit.holdings if len(own.bibs) == 1)
            row.carriers = {key: [iri[start:] for iri in mapped.carriers_of.get(key, ())] for key in alone}
            row.moved = {old[start:]: new[start:] for old, new in mapped.moved.items()}
            row.documents = [document["id"][start:] for document in mapped.documents]
            row.mentions, row.draft = mention_digests(mapped), Draft.of(mapped, base)
        return row

    def unpublished(self) -> "Bib":
        return Bib(self.number, self.source, self.own_number, self.version)


class Failed(msgspec.Struct, tag="failed"):
    """A record that could not be converted is neither changed nor missing."""

    number: str


class LoneHoldings(msgspec.Struct, tag="holdings"):
    """Holdings that are deleted, or that came without their bib."""

    key: str
    number: str
    version: str
    bibs: list[str]
    is_gone: bool

    @classmethod
    def of(cls, holdings: Holdings) -> "LoneHoldings":
        first = holdings.parts[0]
        is_gone = first.record.is_deleted or bool(first.record.hidden)
        return cls(holdings.key, first.number, first.version, holdings.bibs, is_gone)


Row = Bib | Failed | LoneHoldings

decode_row = msgspec.json.Decoder(Row).decode
decode_bib = msgspec.json.Decoder(Bib).decode
_encode = msgspec.json.Encoder().encode_lines


def line_of(row: Row) -> bytes:
    return _encode([row])
