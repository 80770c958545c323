"""Holdings that change without their bib. A store keeps no MARC, so it can take carriers away but not make them."""

from collections.abc import Callable

import msgspec
from msgspec.structs import replace

from marc2la.basics.node import Node
from marc2la.identity.identify import Draft, Register
from marc2la.publish.store.changes import Changes
from marc2la.publish.store.records import Records, Stored
from marc2la.publish.write.record_rows import Bib, Held, LoneHoldings, line_of

_STATEMENTS_OF_ONE_COPY = 2  # a first carrier with more than this beyond the last has what is true of them all

_decode_lone = msgspec.json.Decoder(LoneHoldings).decode


class HoldingsChanges:
    """Unless it `heeds_dates`, the run is right whatever its 005s say."""

    def __init__(self, records: Records, register: Register, changes: Changes, *, heeds_dates: bool) -> None:
        self._sql, self._source = register.tables.sql, records.source
        self._records, self._register, self._changes, self._heeds_dates = records, register, changes, heeds_dates
        self._note: Callable[[str], None] = changes.note
        self._sql("CREATE TEMP TABLE lone (line BLOB)")
        self._sql("CREATE TEMP TABLE lost (number TEXT, line BLOB)")
        self._sql("CREATE INDEX temp.lost_by_number ON lost (number)")
        self._sql("CREATE TEMP TABLE taken (number TEXT, record INTEGER, PRIMARY KEY (number, record)) WITHOUT ROWID")

    def came_alone(self, holdings: LoneHoldings) -> None:
        self._sql("INSERT INTO lone VALUES (?)", (line_of(holdings),))

    def came_with(self, record: int, replaced: list[Bib], new: Bib) -> None:
        by_number: dict[str, list[Held]] = {}
        for held in new.holdings:
            by_number.setdefault(held.number, []).append(held)
            self._sql("INSERT OR IGNORE INTO taken VALUES (?, ?)", (held.number, record))
        for held in (held for old in replaced for held in old.holdings) if new.draft else ():
            if not any(map(held.is_same_on_one_bib, by_number.get(held.number, ()))):
                self._sql(
                    "INSERT INTO lost VALUES (?, ?)", (held.number, line_of(LoneHoldings(held, [new.number], False)))
                )

    def apply(self, *, is_full: bool) -> None:
        """After all the records. A full load has said all there is to say, and only its deletions are remembered."""
        if is_full:
            self._sql("DELETE FROM gone_holdings WHERE source = ?", (self._source,))
            self._sql("DELETE FROM lost")
        else:
            has_rival = (
                "EXISTS (SELECT 1 FROM held WHERE held.number = taken.number AND held.record != taken.record)"
                " OR EXISTS (SELECT 1 FROM gone_holdings WHERE gone_holdings.number = taken.number)"
            )
            for number, record in self._sql(f"SELECT number, record FROM taken WHERE {has_rival}").fetchall():
                self._choose_bib(number, record)
        for (line,) in self._sql("SELECT line FROM lone"):
            self._follow(_decode_lone(line), is_quiet=is_full)
        for (line,) in self._sql("SELECT line FROM lost"):
            lost = _decode_lone(line)
            if not self._holders(lost):
                self._note(
                    f"record {lost.bibs[0]} came without the holdings {lost.held.number} that it had, and has lost them"
                )

    def _choose_bib(self, number: str, record: int) -> None:
        """Holdings that came with a bib stay there, unless the store knows that they have since moved or gone."""
        bib = self._records.with_id(record).bib
        for held in (held for held in bib.holdings if held.number == number and not held.is_bound_with):
            arrived = LoneHoldings(held, [bib.number], False)
            for row_id, gone in self._gone(arrived):
                if self._heeds_dates and held.is_older_than(gone.held):
                    self._take_away(
                        record, held, "are deleted or hidden", is_hidden=gone.held.is_hidden and bib.number in gone.bibs
                    )
                    break
                self._sql("DELETE FROM gone_holdings WHERE rowid = ?", (row_id,))
            else:
                self._take_from_other_bibs(record, arrived)

    def _take_from_other_bibs(self, record: int, arrived: LoneHoldings) -> None:
        for stored, known in self._holders(arrived):
            if stored.row_id == record:
                continue
            if self._heeds_dates and arrived.held.is_older_than(known):
                self._take_away(record, arrived.held, f"have moved to record {stored.bib.number}")
            else:
                self._take_away(stored.row_id, known, f"have moved to record {arrived.bibs[0]}")

    def _follow(self, lone: LoneHoldings, *, is_quiet: bool) -> None:
        held, holders = lone.held, self._holders(lone)
        if len({known.key for _, known in holders}) > 1 and not lone.bibs:
            self._note(f"holdings {held.number} were not deleted: several have that 001; send them with their 004")
            return
        is_gone = lone.is_deleted or held.is_hidden
        is_at_home = any(stored.bib.number in lone.bibs for stored, _ in holders)
        if not is_quiet and held.is_hidden and not is_at_home and not self._is_of_a_hidden_bib(lone):
            advice = f"export bib {', '.join(lone.bibs)} with all of its holdings"
            self._note(f"holdings {held.number} are hidden, and their bib should be too if it has no others; {advice}")
        elif not is_quiet and not is_gone:
            bibs = ", ".join(dict.fromkeys([*lone.bibs, *(stored.bib.number for stored, _ in holders)]))
            self._note(
                f"holdings {held.number} changed nothing without their bib; export bib {bibs}, if there is one,"
                " with all of its holdings"
            )
        if not is_gone and not self._is_of_a_hidden_bib(lone):
            return
        lost = self._forget_lost(lone)
        earlier = [*lost, *(known for _, known in holders), *(gone.held for _, gone in self._gone(lone))]
        if self._heeds_dates and any(map(held.is_older_than, earlier)):
            self._note(f"holdings {held.number} were not deleted: the store has a later version (005) of them")
            return
        if lone.is_deleted and not earlier and not is_quiet:
            self._note(f"holdings {held.number} are deleted, but were not in the store")
        for stored, known in holders:
            is_hidden = held.is_hidden and stored.bib.number in lone.bibs
            self._take_away(stored.row_id, known, "are deleted or hidden", is_hidden=is_hidden)
        self._remember_gone(lone, earlier)

    def _remember_gone(self, lone: LoneHoldings, earlier: list[Held]) -> None:
        """So that an older export cannot bring them back."""
        for row_id, _ in self._gone(lone):
            self._sql("DELETE FROM gone_holdings WHERE rowid = ?", (row_id,))
        held = lone.held
        time = held.time or max((known.time for known in earlier), default="")
        line = line_of(replace(lone, held=replace(held, time=time)))
        self._sql("INSERT INTO gone_holdings VALUES (?, ?, ?)", (held.number, self._source, line))

    def _is_of_a_hidden_bib(self, lone: LoneHoldings) -> bool:
        bibs = [stored.bib for number in lone.bibs for stored in self._records.numbered(number)]
        return bool(bibs) and all(bib.is_hidden for bib in bibs)

    def _holders(self, lone: LoneHoldings) -> list[tuple[Stored, Held]]:
        return [
            (stored, known)
            for stored in self._records.holding(lone.held.number)
            for known in stored.bib.holdings
            if _is_same(lone, known, [stored.bib.number])
        ]

    def _gone(self, lone: LoneHoldings) -> list[tuple[int, LoneHoldings]]:
        query = "SELECT rowid, line FROM gone_holdings WHERE number = ? AND source = ?"
        rows = [(row_id, _decode_lone(line)) for row_id, line in self._sql(query, (lone.held.number, self._source))]
        return [(row_id, gone) for row_id, gone in rows if _is_same(lone, gone.held, gone.bibs)]

    def _forget_lost(self, lone: LoneHoldings) -> list[Held]:
        """A bib that came without them has lost them on purpose."""
        found = []
        for row_id, line in self._sql("SELECT rowid, line FROM lost WHERE number = ?", (lone.held.number,)).fetchall():
            lost = _decode_lone(line)
            if _is_same(lone, lost.held, lost.bibs) and not lone.held.is_older_than(lost.held):
                self._sql("DELETE FROM lost WHERE rowid = ?", (row_id,))
                found.append(lost.held)
        return found

    def _take_away(self, record: int, held: Held, what: str, *, is_hidden: bool = False) -> None:
        """Hidden holdings stay with their bib, which is not published once it has no others."""
        stored = self._records.with_id(record)
        old, advice = stored.bib, f"export bib {stored.bib.number} with all of its holdings"
        kept = [other for other in old.holdings if other.key != held.key]
        kept += [replace(held, is_hidden=True, carriers=[])] if is_hidden else []
        new = replace(old, holdings=kept, fingerprint=0)
        gone = held.carriers or []
        if not old.draft:
            if not old.is_hidden and not (kept and all(other.is_hidden for other in kept)):
                self._note(f"holdings {held.number} {what}, and their bib may now be public; {advice}")
        elif kept and all(other.is_hidden for other in kept) and len(old.documents) == 1 + len(gone):
            new = new.unpublished()
            self._changes.removed_records += 1
        elif not held.is_hidden and (held.carriers is None or old.documents[0].startswith("set/")):
            self._note(
                f"holdings {held.number} {what}, but their copy cannot be taken out of its record here; {advice}"
            )
            return
        elif gone and not self._remove_carriers(new, old.draft, gone):
            self._note(
                f"holdings {held.number} {what}, and their copy is removed; to update the rest of the record, {advice}"
            )
        self._records.replace(stored, new)

    def _remove_carriers(self, bib: Bib, draft: Draft, paths: list[str]) -> bool:
        """Returns whether the rest of the record is then as a conversion would make it."""
        reader = self._register.reader()
        iris = {reader.settings.base + path for path in paths}
        before = draft.nodes()
        after = [document for document in before if document["id"] not in iris]
        unused = reader.reached_from(before, bib.mentions) - reader.reached_from(after, bib.mentions)
        bib.documents = [path for path in bib.documents if reader.settings.base + path not in iris]
        bib.mentions = [digest for digest in bib.mentions if digest not in unused]
        bib.draft = Draft.from_nodes(after, draft.listing, draft.has_spellings)
        return len(after) > 1 and not _said_alone(before[1:], iris)


def _is_same(lone: LoneHoldings, known: Held, its_bibs: list[str]) -> bool:
    """A deletion may give no 004."""
    is_on_one_bib = not lone.bibs or not its_bibs or not set(lone.bibs).isdisjoint(its_bibs)
    return lone.held.key == known.key or (is_on_one_bib and lone.held.is_same_on_one_bib(known))


def _said_alone(carriers: list[Node], gone: set[str]) -> bool:
    """Whether a carrier that goes may have been the only one to say what is true of them all, as a bib's first does."""
    first, last = carriers[0], carriers[-1]
    return first["id"] in gone and any(
        len(first.get(key, ())) > len(last.get(key, ())) + _STATEMENTS_OF_ONE_COPY
        for key in ("subject_of", "referred_to_by", "attributed_by")
    )
