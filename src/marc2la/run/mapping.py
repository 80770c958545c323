"""The task that maps the units of one partition to drafts and mentions."""

from contextlib import ExitStack

from marc2la.basics.record import Origin, Problem
from marc2la.identity.identify import Draft
from marc2la.intake.join import Holdings, Unit, gather
from marc2la.map import FieldAccounts, Mapped
from marc2la.publish.write import PartWriter
from marc2la.publish.write.parts import RECORDS
from marc2la.run.intake import batched, report
from marc2la.run.job import Counts, Job
from marc2la.run.ledger_lines import failed_line, holdings_line, mention_digests, record_line
from marc2la.run.row_files import writing_rows
from marc2la.run.task_output import Verdict, settle

_REMEMBERED_MENTIONS = 5000
# Doing each step for several records before the next step keeps its code in the processor's cache.
_RECORDS_AT_ONCE = 16


def task_name(partition: int) -> str:
    return f"map-{partition:05}"


class _Units:
    def __init__(self, job: Job, task: str, stack: ExitStack) -> None:
        self.counts = Counts()
        self._mapper = job.tools().mapper
        self._parts = stack.enter_context(PartWriter(job.work, task, job.layout))
        self.problems, self._mention_rows, self._verdicts, self._moved = (
            stack.enter_context(job.spool(name).writer(task)) for name in ("problems", "mentions", "verdicts", "moved")
        )
        self._write_listing = stack.enter_context(writing_rows(job.work / f"{task}.listings"))
        self._mentions: dict[str, tuple[bytes, list[int], Origin]] = {}
        self._said: set[str] = set()
        self.accounts = FieldAccounts(self._mapper.profile)

    def convert(self, units: list[Unit]) -> None:
        done = [(unit, mapped) for unit in units if (mapped := self._map(unit))]
        for unit, mapped in done:
            draft = Draft.of(mapped, self._mapper.profile.base) if mapped.documents else None
            digests = mention_digests(mapped)
            self._write(record_line(unit, mapped, digests, draft), unit.bib.origin if draft else None, draft)
            self._note_mentions(unit.bib.origin, digests, mapped)
        for unit, mapped in done:
            self._count(unit, mapped)

    def orphan(self, holdings: Holdings) -> None:
        self._write([holdings_line(holdings)])
        self.counts.totals["deletions"] += bool(holdings.parts[0].record.hidden)
        self._judge(holdings, holdings.orphaned())

    def flush(self) -> None:
        for name, (json, (uses,), origin) in self._mentions.items():
            self._mention_rows.add(name, (tuple(origin), uses, json))
        self._mentions.clear()

    def _write(self, line: list[bytes], origin: Origin | None = None, draft: Draft | None = None) -> None:
        """Beside each line goes what the later stages need of it."""
        self.counts.totals["ledger_lines"] += 1
        for part in line:
            self._parts.write(RECORDS, part)
        self._write_listing((origin and tuple(origin), draft and draft.listing and tuple(draft.listing)))

    def _map(self, unit: Unit) -> Mapped | None:
        try:
            return self._mapper.map(unit)
        except MemoryError:
            raise
        except Exception as error:  # one bad record, or a fault in a user's function, never stops a run
            self._fail(unit, f"the record could not be mapped: {type(error).__name__}: {error}")
            return None

    def _judge(self, holdings: Holdings, problems: list[Problem]) -> None:
        verdict = Verdict(problems, len(holdings.parts))
        if len(holdings.bibs) > 1:
            self._verdicts.add(holdings.key, verdict)
        else:
            settle(verdict, self.counts, self.problems)

    def _note_mentions(self, origin: Origin, digests: list[str], mapped: Mapped) -> None:
        for name, json in zip(digests, mapped.fragments, strict=True):
            if known := self._mentions.get(name):
                known[1][0] += 1
            else:
                self._mentions[name] = json, [1], origin
        if len(self._mentions) > _REMEMBERED_MENTIONS:
            self.flush()

    def _count(self, unit: Unit, mapped: Mapped) -> None:
        self.counts.totals["converted"] += bool(mapped.documents) * (1 + len(unit.parts))
        self.counts.totals["deletions"] += unit.bib.record.is_deleted
        self.counts.supertypes.update(mapped.supertypes)
        for fields in mapped.records:
            if not fields.record.is_holdings or fields.record.control("004") in ("", unit.bib.number):
                self.accounts.count(fields)
        for old, new in mapped.moved.items():
            self._moved.add(old, new)
        # Under a wrong profile every record has the same warning, which is about the run.
        problems = [one for one in mapped.problems if one.cause != "wrong-profile" or one.reason not in self._said]
        self._said.update(one.reason for one in problems if one.cause == "wrong-profile")
        report(self.problems, problems)
        for holdings, refusal in mapped.holdings:
            self._judge(holdings, holdings.skipped(*refusal) if refusal else [])

    def _fail(self, unit: Unit, reason: str) -> None:
        report(
            self.problems, [origin.problem("failed", "mapping", reason) for origin in (unit.bib.origin, *unit.parts)]
        )
        self._write([failed_line(unit.bib.number)])
        for holdings in unit.holdings:
            self._judge(holdings, holdings.skipped("bib-skipped", f"its bib, {unit.bib.number}, failed"))


def map_partition(job: Job, partition: int) -> Counts:
    problems: list[Problem] = []
    with ExitStack() as stack:
        units = _Units(job, task_name(partition), stack)
        for batch in batched(job.spool("bibs").groups(partition), _RECORDS_AT_ONCE):
            gathered = [gather(rows, problems) for _, rows in batch]
            report(units.problems, problems)
            units.convert([unit for found, _ in gathered for unit in found])
            for holdings in (holdings for _, orphans in gathered for holdings in orphans):
                units.orphan(holdings)
        units.flush()
        units.counts.subfields = units.accounts.drain()
    return units.counts
