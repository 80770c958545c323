"""Putting a run's bibs in the place of the store's, by the rule in intake/join/versions.py."""

from collections import Counter
from collections.abc import Iterable
from itertools import groupby
from operator import attrgetter

from marc2la.intake.join.latest import UNCLEAR_DELETION, age_order
from marc2la.intake.join.versions import MIXED_LIBRARIES, Known, Standing, absorb, deletion_of
from marc2la.publish.store.changes import Changes
from marc2la.publish.store.holdings import HoldingsChanges
from marc2la.publish.store.records import Records, Stored
from marc2la.publish.write.record_rows import Bib

_SHARED_NUMBER = (
    "export all the books that have it together, or add it to sharedNumbers in the profile and load in full"
)


class Replacing:
    """Unless it `heeds_dates`, the run is right whatever its 005s say."""

    def __init__(
        self, records: Records, holdings: HoldingsChanges, changes: Changes, *, heeds_dates: bool, is_full: bool
    ) -> None:
        self._records, self._holdings, self._changes = records, holdings, changes
        self._heeds_dates, self._is_full = heeds_dates, is_full

    def take(self, bibs: Iterable[Bib]) -> None:
        """Those with one 001 come together."""
        for number, group in groupby(bibs, attrgetter("number")):
            described = []
            for bib in group:
                if bib.version.is_bare_deletion:
                    self._delete(bib)
                else:
                    described.append(bib)
            if described:
                self._take_together(described, Known(self._records.numbered(number)))

    def _delete(self, deletion: Bib) -> None:
        stored = self._records.numbered(deletion.number)
        if not stored and deletion.is_listed:
            stored = self._records.numbered_with_any_zeros(deletion.number)
        known = Known(stored)
        meant = known.meant_by(deletion.version)
        if not meant:
            self._changes.not_in_store(deletion)
        elif len(meant) > 1 or len({one.bib.number for one in stored}) > 1:
            self._changes.note(f"record {deletion.number} was not deleted: {UNCLEAR_DELETION}")
        else:
            deletion.number, deletion.version = meant[0].bib.number, deletion_of(meant[0], deletion.version)
            self._take_together([deletion], Known(one for one in stored if one.bib.number == deletion.number))

    def _take_together(self, bibs: list[Bib], known: Known[Stored]) -> None:
        """The run has decided among its own records, so each is held only against the store's."""
        accepted = []
        for bib in bibs:
            standing = known.standing_of(bib, heeds_dates=self._heeds_dates)
            if self._is_outdated(bib, standing):
                reason = "the store has a later version (005) of it or its holdings; --force loads it anyway"
                self._changes.note(f"record {bib.number} was not loaded: {reason}")
                continue
            for old in standing.replaced:
                known.remove(old)
            accepted.append((bib, standing.replaced))
        others = [] if self._is_full else list(known)  # a full load is about to remove them
        taken_keys = {one.version.scope for one in others if one.bib.draft}
        oldest = min((age_order(one.version.own_number) for one in others if one.version.own_number), default=None)
        for bib, replaced in accepted:
            version = bib.version
            if bib.draft and version.scope in taken_keys:
                self._changes.note(f"record {bib.number} was not loaded: another book has this 001; {_SHARED_NUMBER}")
                continue
            has_plain_key = bib.draft and version.own_number and version.scope == version.organization
            was_another = any(one.own_number not in ("", version.own_number) for old in replaced for one in old.earlier)
            if has_plain_key and (was_another or (oldest and oldest < age_order(version.own_number))):
                self._changes.note(
                    f"record {bib.number} may have taken the IRI of a book with its 001; {_SHARED_NUMBER}"
                )
            self._put(bib, replaced)
        namesakes = [bib for bib, _ in accepted] + [one.bib for one in others if not one.version.is_bare_deletion]
        if accepted and len(namesakes) > len(accepted):
            self._warn_of_guesses([bib for bib, _ in accepted], namesakes)

    def _warn_of_guesses(self, arrived: list[Bib], namesakes: list[Bib]) -> None:
        """A run that has only one of the records with a 001 takes whatever names that 001 to mean this one."""
        organizations = Counter(bib.version.organization for bib in namesakes)
        is_unclear = any(
            held.organization != bib.version.organization or organizations[held.organization] > 1
            for bib in namesakes
            for held in bib.holdings
        )
        if is_unclear or any(bib.is_guess for bib in arrived):
            self._changes.note(
                f"record {arrived[0].number} shares its 001 with another, so holdings or a deletion may have reached"
                " the wrong one; export both again together, or give each library's profile its own `source`"
            )

    def _is_outdated(self, bib: Bib, standing: Standing[Stored]) -> bool:
        """Older holdings never keep a record published that is itself deleted or suppressed."""
        if standing.outdated_by:
            return True
        if not self._heeds_dates or bib.is_hidden:
            return False
        stored = {held.key: held for old in standing.replaced for held in old.bib.holdings}
        by_number = {held.number: held for held in stored.values()}
        for held in bib.holdings:
            old = stored.get(held.key) or by_number.get(held.number)
            if old and held.is_same_on_one_bib(old) and held.is_older_than(old):
                return True
        return False

    def _put(self, bib: Bib, replaced: list[Stored]) -> None:
        for old in replaced:
            if bib.version.seems_another_book(old.version):
                self._changes.note(f"record {bib.number} replaces one that has {MIXED_LIBRARIES}")
            absorb(bib, old)
        if bib.is_hidden and not bib.holdings:  # they come back with it, and their 005s still count
            bib.holdings = [held for old in replaced for held in old.bib.unpublished().holdings]
        if not replaced and bib.version.is_deleted:
            self._changes.not_in_store(bib)
        if any(old.bib.draft for old in replaced) and not bib.draft:
            self._changes.removed_records += 1
        row_id = self._records.put(bib, replaced)
        self._holdings.came_with(row_id, [old.bib for old in replaced], bib)
