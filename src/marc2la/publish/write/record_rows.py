"""The lines of records.jsonl, which tell a store what each record gave. The store keeps each Bib as it is."""

import msgspec

from marc2la.basics.mention import Mention
from marc2la.identity.identify import Draft
from marc2la.identity.identify.finishing.drafts import mention_digests
from marc2la.identity.identify.keys import text_path
from marc2la.intake.join import Holdings, Unit
from marc2la.intake.join.versions import Version, plausible_time
from marc2la.map import Mapped
from marc2la.map.carrier_groups import WITHDRAWN


class Held(msgspec.Struct, omit_defaults=True, gc=False):
    """A holdings record."""

    key: str
    number: str
    organization: str = ""  # its 003
    time: str = ""  # its 005
    is_hidden: bool = False
    is_bound_with: bool = False
    carriers: list[str] | None = None  # the paths of the documents that it made, where they are its bib's own

    @classmethod
    def of(cls, holdings: Holdings, *, is_hidden: bool) -> "Held":
        first, time = holdings.parts[0], plausible_time(max(part.version for part in holdings.parts))
        return cls(
            holdings.key, first.whole_number, first.record.control("003"), time, is_hidden, len(holdings.bibs) > 1
        )

    def is_same_on_one_bib(self, other: "Held") -> bool:
        """Exports add and drop the 003."""
        return self.key == other.key or (
            self.number == other.number and bool(self.organization) != bool(other.organization)
        )

    def is_older_than(self, other: "Held") -> bool:
        return "" < self.time < other.time


class Bib(msgspec.Struct, tag="bib", omit_defaults=True, gc=False):
    """With no draft, the record is not published. Documents are named by their paths."""

    number: str
    version: Version
    earlier: list[Version] = []
    source: str = ""
    is_hidden: bool = False  # by its own mark, and not for want of holdings
    is_listed: bool = False  # whether it is a line in a list of deletions
    is_guess: bool = False  # a bare deletion, taken to mean the one record with its 001 that the run has
    holdings: list[Held] = []
    moved: dict[str, str] = {}  # from a path that it, a carrier or a role used to have to the present one
    documents: list[str] = []  # the content first
    mentions: list[str] = []  # digests
    fingerprint: int = 0  # of the record, its holdings and the rules, if mapping those again could be spared
    draft: Draft | None = None

    @classmethod
    def of(cls, unit: Unit, mapped: Mapped, base: str) -> "Bib":
        row, start = (
            cls(unit.bib.number, unit.version, unit.earlier, unit.bib.source, is_listed=unit.bib.is_listed),
            len(base),
        )
        row.is_guess = (
            unit.version.is_deleted and Version.of(unit.bib).is_bare_deletion != unit.version.is_bare_deletion
        )
        for holdings, refusal in mapped.holdings:
            row.holdings.append(held := Held.of(holdings, is_hidden=refusal == WITHDRAWN))
            if mapped.documents and not held.is_bound_with:
                held.carriers = [iri[start:] for iri in mapped.carriers_of[held.key]]
        if not mapped.documents:
            row.is_hidden = mapped.problems[0].cause in ("deleted", "suppressed")
            return row
        row.documents = [document["id"][start:] for document in mapped.documents]
        row.moved = {old[start:]: new[start:] for old, new in mapped.moved.items()}
        for scope in sorted({version.scope for version in unit.earlier} - {unit.bib.scope}):
            key = unit.bib._replace(scope=scope).key(unit.bib.number)
            row.moved[text_path(Mention(mapped.documents[0]["type"], "bib", (key,)))] = row.documents[0]
        row.mentions, row.draft = mention_digests(mapped), Draft.of(mapped, base)
        return row

    def unpublished(self) -> "Bib":
        holdings = [msgspec.structs.replace(held, carriers=None) for held in self.holdings]
        return Bib(self.number, self.version, self.earlier, self.source, self.is_hidden, holdings=holdings)


class Unchanged(msgspec.Struct, tag="unchanged"):
    """A record that was not mapped, since the store that the run is for has it with this fingerprint."""

    number: str
    fingerprint: int


class Failed(msgspec.Struct, tag="failed"):
    """A record that could not be converted is neither changed nor missing."""

    number: str


class LoneHoldings(msgspec.Struct, tag="holdings"):
    """Holdings that are deleted, or that came without their bib."""

    held: Held
    bibs: list[str]
    is_deleted: bool

    @classmethod
    def of(cls, holdings: Holdings, *, is_hidden: bool) -> "LoneHoldings":
        return cls(Held.of(holdings, is_hidden=is_hidden), holdings.bibs, holdings.parts[0].record.is_deleted)


Row = Bib | Unchanged | Failed | LoneHoldings

decode_row = msgspec.json.Decoder(Row).decode
decode_bib = msgspec.json.Decoder(Bib).decode
_encode = msgspec.json.Encoder().encode_lines


def line_of(row: Row) -> bytes:
    return _encode([row])
