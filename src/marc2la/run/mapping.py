"""The task that maps the units of one partition to drafts and mentions."""

from collections.abc import Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from marc2la.basics.record import Problem
from marc2la.basics.workers import batched
from marc2la.intake.join import Holdings, Unit, gather
from marc2la.map import FieldAccounts, Mapped
from marc2la.publish.write import PartWriter
from marc2la.publish.write.parts import RECORDS
from marc2la.publish.write.record_rows import Bib, Failed, LoneHoldings, Row, Unchanged, line_of
from marc2la.run.intake import report
from marc2la.run.job import Counts, Job
from marc2la.run.row_files import writing_rows
from marc2la.run.task_output import HoldingsOutcome, count_holdings
from marc2la.run.unchanged import StoredRecords, fingerprint

_REMEMBERED_MENTIONS = 5000
# Doing each step for several records before the next step keeps its code in the processor's cache.
_RECORDS_AT_ONCE = 32


class FirstUse(NamedTuple):
    """The record that made a mention."""

    order: int  # in the input
    partition: int
    place: int  # among the partition's bibs


@dataclass(slots=True)
class _Use:
    first: FirstUse
    json: bytes
    count: int = 0


def task_name(partition: int) -> str:
    return f"map-{partition:05}"


def listings_path(job: Job, partition: int) -> Path:
    """Of the file that has each bib's origin and listing, so that identity need not read the drafts."""
    return job.work / f"{task_name(partition)}.listings"


class _Units:
    def __init__(self, job: Job, partition: int, stack: ExitStack) -> None:
        task = task_name(partition)
        self.counts = Counts()
        self._job, self._partition = job, partition
        self._mapper, self._checks = job.tools().mapper, job.tools().checks
        self._parts = stack.enter_context(PartWriter(job.work, task, job.layout))
        self.problems, self._mention_rows, self._outcomes, self._moved = (
            stack.enter_context(job.spool(name).writer(task)) for name in ("problems", "mentions", "bound", "moved")
        )
        self._write_listing = stack.enter_context(writing_rows(listings_path(job, partition)))
        self._uses: dict[str, _Use] = {}
        self._said: set[str] = set()
        self.stored = None
        if job.store:
            self.stored = StoredRecords(stack.enter_context(closing(job.store.ledger())), self._mapper.profile.source)
        self.accounts = FieldAccounts(self._mapper.profile)

    def convert(self, units: list[Unit]) -> None:
        base = self._mapper.profile.base
        changed = [(unit, fingerprint(unit, self._job.rules)) for unit in units]
        changed = [(unit, mark) for unit, mark in changed if not self._pass_over(unit, mark)]
        results = self._map([unit for unit, _ in changed])
        done = [(unit, mark, mapped) for (unit, mark), mapped in zip(changed, results, strict=True) if mapped]
        bibs = [Bib.of(unit, mapped, base) for unit, _, mapped in done]
        for (unit, mark, mapped), bib in zip(done, bibs, strict=True):
            if bib.draft and not any(refusal for _, refusal in mapped.holdings):
                bib.fingerprint = mark  # if it comes again, all of it can be counted as converted
            self._write(bib)
            for old, new in bib.moved.items():
                self._moved.add(base + old, base + new)
            self._write_listing((tuple(unit.bib.origin), bib.draft and bib.draft.listing))
            self._note_mentions(
                FirstUse(unit.bib.origin.order, self._partition, self.counts.totals["bibs"]), bib, mapped
            )
            self.counts.totals["bibs"] += 1
        for unit, _, mapped in done:
            self._count(unit, mapped)
        for unit, _, mapped in done:
            self._checks.check_records(unit, mapped, self.problems)

    def orphan(self, holdings: Holdings) -> None:
        is_hidden = self._mapper.hides(holdings)
        self._write(LoneHoldings.of(holdings, is_hidden=is_hidden))
        self.counts.totals["deletions"] += is_hidden
        self._account_for(holdings, holdings.orphaned())

    def flush(self) -> None:
        """Each partition has one stretch of the digests, so that the register gets them in order."""
        for digest, use in self._uses.items():
            partition = int(digest[:4], 16) * self._job.partitions >> 16
            self._mention_rows.add(digest, (tuple(use.first), use.count, use.json), partition)
        self._uses.clear()

    def _pass_over(self, unit: Unit, mark: int) -> bool:
        if not (mark and self.stored and not self._job.maps_all and self.stored.has(unit.bib.number, mark)):
            return False
        self._write(Unchanged(unit.bib.number, mark))
        records = 1 + len(unit.parts) + sum(len(holdings.parts) for holdings in unit.holdings)
        self.counts.totals["converted"] += records
        self.counts.totals["unchanged"] += records
        return True

    def _write(self, row: Row) -> None:
        self.counts.totals["ledger_lines"] += 1
        self._parts.write(RECORDS, line_of(row))

    def _map(self, units: list[Unit]) -> Sequence[Mapped | None]:
        """None for one that fails."""
        try:
            return self._mapper.map_all(units)
        except MemoryError:
            raise
        except Exception as error:  # one bad record, or a fault in a user's function, never stops a run
            if len(units) > 1:
                return [mapped for unit in units for mapped in self._map([unit])]
            self._fail(units[0], f"the record could not be mapped: {type(error).__name__}: {error}")
            return [None]

    def _account_for(self, holdings: Holdings, problems: list[Problem]) -> None:
        outcome = HoldingsOutcome(problems, len(holdings.parts))
        if len(holdings.bibs) > 1:
            self._outcomes.add(holdings.key, outcome)
        else:
            count_holdings(outcome, self.counts, self.problems)

    def _note_mentions(self, record: FirstUse, bib: Bib, mapped: Mapped) -> None:
        for digest, json in zip(bib.mentions, mapped.fragments, strict=True):
            if digest not in self._uses:
                self._uses[digest] = _Use(record, json)
            self._uses[digest].count += 1
        if len(self._uses) > _REMEMBERED_MENTIONS:
            self.flush()

    def _count(self, unit: Unit, mapped: Mapped) -> None:
        self.counts.totals["converted"] += bool(mapped.documents) * (1 + len(unit.parts))
        self.counts.totals["deletions"] += unit.bib.record.is_deleted
        self.counts.totals["listed"] += unit.bib.is_listed
        self.counts.supertypes.update(mapped.supertypes)
        for fields in mapped.records:
            if not fields.record.is_holdings or fields.record.control("004") in ("", unit.bib.number):
                self.accounts.count(fields)
        # Under a wrong profile every record has the same warning, which is about the run.
        problems = [one for one in mapped.problems if one.cause != "wrong-profile" or one.reason not in self._said]
        self._said.update(one.reason for one in problems if one.cause == "wrong-profile")
        report(self.problems, problems)
        for holdings, refusal in mapped.holdings:
            self._account_for(holdings, holdings.skipped(*refusal) if refusal else [])

    def _fail(self, unit: Unit, reason: str) -> None:
        report(
            self.problems, [origin.problem("failed", "mapping", reason) for origin in (unit.bib.origin, *unit.parts)]
        )
        self._write(Failed(unit.bib.number))
        for holdings in unit.holdings:
            self._account_for(holdings, holdings.skipped("bib-skipped", f"its bib, {unit.bib.number}, failed"))


def map_partition(job: Job, partition: int) -> Counts:
    problems: list[Problem] = []
    with ExitStack() as stack:
        units = _Units(job, partition, stack)
        for batch in batched(job.spool("bibs").groups(partition), _RECORDS_AT_ONCE):
            gathered = [gather(rows, problems, units.stored.versions if units.stored else None) for _, rows in batch]
            report(units.problems, problems)
            units.convert([unit for found, _ in gathered for unit in found])
            for holdings in (holdings for _, orphans in gathered for holdings in orphans):
                units.orphan(holdings)
        units.flush()
        units.counts.subfields = units.accounts.drain()
    return units.counts
