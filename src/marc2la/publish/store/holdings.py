"""Holdings that change without their bib. A store keeps no MARC, so it can take carriers away but not make them."""

from collections.abc import Callable

import msgspec
from msgspec.structs import replace

from marc2la.basics.node import Node
from marc2la.identity.identify import Draft, Register
from marc2la.publish.store.records import Records, Stored
from marc2la.publish.write.record_rows import Bib, LoneHoldings, line_of

_STATEMENTS_OF_ONE_COPY = 2  # a first carrier with more than this beyond the last has what is true of them all


class HoldingsChanges:
    def __init__(self, records: Records, register: Register, base: str, note: Callable[[str], None]) -> None:
        self._sql = register.tables.sql
        self._records, self._register, self._base, self._note = records, register, base, note
        self._sql("CREATE TEMP TABLE lone (line BLOB)")
        self._sql("CREATE TEMP TABLE lost (holdings TEXT, number TEXT)")
        self._sql("CREATE TEMP TABLE taken (holdings TEXT PRIMARY KEY, record INTEGER)")

    def came_alone(self, holdings: LoneHoldings) -> None:
        self._sql("INSERT INTO lone VALUES (?)", (line_of(holdings),))

    def came_with(self, record: int, old: Bib | None, new: Bib) -> None:
        for key in new.carriers:
            self._sql("REPLACE INTO taken VALUES (?, ?)", (key, record))
        for key in sorted(old.holdings.keys() - new.holdings.keys()) if old and old.draft and new.draft else ():
            self._sql("INSERT INTO lost VALUES (?, ?)", (key, new.number))

    def apply(self) -> None:
        """After all the records of a load that is not full."""
        query = "SELECT DISTINCT taken.* FROM taken CROSS JOIN held USING (holdings) WHERE held.record != taken.record"
        for key, record in self._sql(query).fetchall():
            for stored in self._records.holding(key):
                if stored.row_id != record:
                    self._take_away(stored, key, f"have moved to record {self._records.with_id(record).bib.number}")
        for (line,) in self._sql("SELECT line FROM lone"):
            self._follow(msgspec.json.decode(line, type=LoneHoldings))
        for key, number in self._sql("SELECT * FROM lost WHERE holdings NOT IN (SELECT holdings FROM taken)"):
            self._note(f"record {number} came without the holdings {_number_in(key)} that it had, and has lost them")

    def _follow(self, holdings: LoneHoldings) -> None:
        key, number = holdings.key, holdings.number
        holders = self._records.holding(key)
        if not holdings.is_gone:
            bibs = ", ".join(dict.fromkeys([*holdings.bibs, *(stored.bib.number for stored in holders)]))
            self._note(
                f"holdings {number} changed nothing without their bib; export bib {bibs} with all of its holdings"
            )
            return
        source = key.partition("\t")[0]
        was_lost = self._sql("DELETE FROM lost WHERE holdings IN (?, ?)", (key, f"{source}\t{number}")).rowcount
        if not holders and not was_lost:
            self._note(f"holdings {number} are deleted, but were not in the store")
        for stored in holders:
            if holdings.version and holdings.version < stored.bib.holdings.get(key, ""):
                self._note(f"holdings {number} were not deleted: the store has a later version (005) of them")
            else:
                self._take_away(stored, key, "are deleted")

    def _take_away(self, stored: Stored, key: str, what: str) -> None:
        old, name = stored.bib, _number_in(key)
        gone, advice = old.carriers.get(key), f"export bib {old.number} with all of its holdings"
        if old.draft is None or gone is None or old.documents[0].startswith("set/"):
            self._note(f"holdings {name} {what}, but their copy cannot be taken out of its record here; {advice}")
            return
        iris = {self._base + path for path in gone}
        before = old.draft.nodes()
        after = [document for document in before if document["id"] not in iris]
        unused = self._mentions_in(before, old.mentions) - self._mentions_in(after, old.mentions)
        new = replace(
            old,
            holdings={
                part: version for part, version in old.holdings.items() if key not in (part, part.rpartition(".")[0])
            },
            carriers={other: paths for other, paths in old.carriers.items() if other != key},
            documents=[path for path in old.documents if self._base + path not in iris],
            mentions=[digest for digest in old.mentions if digest not in unused],
            draft=Draft.from_nodes(after, old.draft.listing, old.draft.has_spellings),
        )
        self._records.replace(stored, new)
        if gone and (len(after) == 1 or _said_alone(before[1:], iris)):
            self._note(f"holdings {name} {what}, and their copy is removed; to update the rest of the record, {advice}")

    def _mentions_in(self, documents: list[Node], digests: list[str]) -> set[str]:
        return self._register.reader().reached_from(documents, digests)


def _number_in(key: str) -> str:
    return key.partition("\t")[2]


def _said_alone(carriers: list[Node], gone: set[str]) -> bool:
    """Whether a carrier that goes may have been the only one to say what is true of them all, as a bib's first does."""
    first, last = carriers[0], carriers[-1]
    return first["id"] in gone and any(
        len(first.get(key, ())) > len(last.get(key, ())) + _STATEMENTS_OF_ONE_COPY
        for key in ("subject_of", "referred_to_by", "attributed_by")
    )
