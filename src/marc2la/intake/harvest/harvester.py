"""One run of a harvest: what to ask for, and what to conclude from the lists."""

import re
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from marc2la.basics.errors import Marc2LaError, disk_errors
from marc2la.intake.harvest.index import State
from marc2la.intake.harvest.lists import responses, sample
from marc2la.intake.harvest.numbers import numbers_of
from marc2la.intake.harvest.pages import Pages
from marc2la.intake.harvest.repository import Repository
from marc2la.intake.harvest.responses import Response

# The richest first. After these, a format is known by its namespace.
_PREFIXES = (
    "marc21_withholdings",
    "marc21",
    "marcxml",
    "marc_xml",
    "marcxchange",
    "oai_marc",
    "unimarc",
    "mods",
    "mets",
)
_NAMESPACES = ("marc21/slim", "marcxchange", "oai_marc", "loc.gov/mods", "loc.gov/mets")
_MOST_MISSING = 0.1  # of the records, to be taken as deleted without --yes
_SECONDS, _DAYS = "%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%d"


class Request(NamedTuple):
    address: str
    out: Path
    prefix: str | None = None
    sets: Sequence[str] = ()
    start: str | None = None
    is_full: bool = False
    is_confirmed: bool = False  # by --yes


class Harvested(NamedTuple):
    changes: Path | None  # the folder of this run, if anything has changed
    new: int
    changed: int
    deleted: int


def harvest(request: Request, tell: Callable[[str], None], *, progress: bool = False) -> Harvested:
    if request.start and request.is_full:
        raise Marc2LaError("--full fetches everything, so it cannot go with --from")
    if request.start and not _moment(request.start):
        raise Marc2LaError(f"--from {request.start}: write a date as 2026-01-31, or as 2026-01-31T23:00:00Z")
    with closing(Repository(request.address, tell)) as repository:
        identity = repository.ask("Identify")
        with disk_errors(request.out), closing(Pages(request.out)) as pages:
            _settle_source(request, repository, pages)
            _Run(request, repository, identity, pages, tell).complete(progress)
            counts = (pages.state.counts.get(name, 0) for name in ("new", "changed", "deleted"))
            return Harvested(pages.changes if pages.changes.exists() else None, *counts)


def _settle_source(request: Request, repository: Repository, pages: Pages) -> None:
    state = pages.state
    prefix = request.prefix or repository.given.get("metadataPrefix")
    sets = sorted(set(request.sets or repository.given.get_list("set")))
    if pages.is_empty() and not state.since:
        pages.state = State(repository.digest, _prefix(repository, prefix), sets)
    elif repository.digest != state.source:
        raise Marc2LaError(f"{request.out} was harvested from another address; name a new folder")
    elif (prefix or state.prefix, sets or state.sets) != (state.prefix, state.sets):
        options = " ".join([f"--prefix {state.prefix}", *(f"--set {spec}" for spec in state.sets)])
        raise Marc2LaError(f"{request.out} was harvested with {options}; for anything else, name a new folder")


def _prefix(repository: Repository, wanted: str | None) -> str:
    if wanted:
        return wanted
    formats = repository.ask("ListMetadataFormats")
    offered = formats.texts("metadataPrefix")
    spaces = list(zip(offered, formats.texts("metadataNamespace"), strict=False))
    fitting = [prefix for known in _PREFIXES for prefix in offered if prefix.lower() == known]
    fitting += [prefix for known in _NAMESPACES for prefix, space in spaces if known in space.lower()]
    if not fitting:
        raise Marc2LaError(f"{repository.name} offers no MARC or MODS, only {', '.join(offered) or 'nothing'}")
    return fitting[0]


class _Run:
    def __init__(
        self, request: Request, repository: Repository, identity: Response, pages: Pages, tell: Callable[[str], None]
    ) -> None:
        self._request = request
        self._repository = repository
        self._identity = identity
        self._pages = pages
        self._tell = tell

    def complete(self, progress: bool) -> None:
        state = self._pages.state
        if not state.began or self._request.start or (self._request.is_full and not state.is_full):
            self._begin()
        else:
            self._tell(f"carrying on with the harvest that began at {state.began}")
        state = self._pages.state
        for spec in (state.sets or [""])[state.sets_done :]:
            self._go_through_list(spec, progress)
        if state.is_full and state.is_short:
            self._tell("the repository's list ended early, so nothing was taken as deleted for being missing")
        elif state.is_full:
            self._delete_missing()
        self._delete_unharvested()
        if not state.start:
            state.is_whole = not state.is_short and (self._request.is_confirmed or not state.has_empty_list)
        # A --from that is later than the last run has left a gap, which the next run fills.
        leaves_gap = state.since and state.start > state.since
        state.since, state.began = state.since if leaves_gap else state.began, ""
        self._pages.save()

    def _begin(self) -> None:
        request, old = self._request, self._pages.state
        start = "" if request.is_full else self._datestamp(request.start or old.since)
        if start and self._identity.text("deletedRecord") != "persistent":
            self._tell("the repository does not promise to report deletions; harvest with --full from time to time")
        # The repository's own clock, read before its first list: what changes during this run is in the next.
        began = (_moment(self._identity.text("responseDate")) or datetime.now(UTC)).strftime(_SECONDS)
        if old.began and old.start == start and not request.is_full:
            return
        # An unfinished run keeps its folder, so that its changes are among those that are announced.
        kept = old if old.began else replace(old, run=old.run + 1, pages=0, counts={})
        self._pages.state = kept.starting(began, start, is_full=request.is_full)
        self._pages.save()

    def _datestamp(self, text: str) -> str:
        moment = _moment(text)
        return moment.strftime(_SECONDS if "hh" in self._identity.text("granularity") else _DAYS) if moment else ""

    def _go_through_list(self, spec: str, progress: bool) -> None:
        state, start = self._pages.state, self._pages.state.start
        if spec in state.owed and not self._request.start:
            start = min(start, self._datestamp(state.owed[spec]))
        with tqdm(
            desc=spec or "Harvesting", initial=state.received, unit=" records", leave=False, disable=not progress
        ) as bar:
            for response in responses(self._repository, state, spec, start, self._tell, self._request.is_confirmed):
                if not all(record.identifier for record in response.records):
                    raise Marc2LaError(f"{self._repository.name} lists a record with no identifier")
                state.token = response.text("resumptionToken")
                state.received += len(response.records)
                given = response.attribute("resumptionToken", "completeListSize")
                state.size = int(given) if given.isdecimal() else state.size
                bar.total = state.size or None
                bar.update(state.received - bar.n)
                if not state.token:
                    self._end_list(spec, start)
                self._pages.add(response.records)

    def _end_list(self, spec: str, start: str) -> None:
        """A list that is empty or short may hide a failure, so the next run asks for the same changes again."""
        state = self._pages.state
        is_short, is_empty = state.received < state.size, not state.received
        asked = start or state.since
        if is_empty or (is_short and not self._request.is_confirmed):
            state.owed[spec] = min(asked, state.owed.get(spec, asked))
        elif start <= state.owed.get(spec, ""):
            state.owed.pop(spec, None)
        if is_short and spec in state.owed:
            self._tell(
                f"the repository gave fewer records ({state.received:,}) than it said that it would ({state.size:,});"
                " the next run asks for them again, and --yes accepts a list that is short"
            )
        state.is_short |= is_short
        state.has_empty_list |= is_empty
        state.sets_done, state.received, state.size = state.sets_done + 1, 0, 0

    def _delete_missing(self) -> None:
        pages, state = self._pages, self._pages.state
        missing, held = pages.count_unlisted(), pages.count_live()
        if missing and not self._request.is_confirmed and (missing > _MOST_MISSING * held or state.has_empty_list):
            # The run stays unfinished, as one of changes only, so that the next announces what this has fetched.
            pages.state = state.starting(state.began, self._datestamp(state.since), is_full=False)
            pages.save()
            doubt = "gives an empty list" if state.has_empty_list else "lacks over a tenth of the records"
            raise Marc2LaError(
                f"{self._repository.name} {doubt}: {missing:,} of {held:,} are missing, and none was taken as deleted;"
                " if they are really gone, run it again with --full --yes"
            )
        for deletions in pages.unlisted():
            pages.add(deletions)

    def _delete_unharvested(self) -> None:
        """It waits for the end of the run, when other records have shown whether an identifier tells the 001."""
        state, waiting = self._pages.state, self._pages.count_waiting_deletions()
        if not waiting:
            return
        if self._repository.is_koha:
            state.learn_stem(None)
        for record in sample(self._repository, state) if state.start and not state.stems else ():
            state.learn_stem(numbers_of(record.content).stem_of(record.identifier))
        if not state.stems:
            self._tell(f"{waiting:,} deletion(s) wait for a run with a record that shows what the identifiers mean")
        elif unnumbered := self._pages.write_waiting_deletions(state.stems[0] if len(state.stems) == 1 else None):
            self._tell(
                f"{unnumbered:,} deleted record(s) were never harvested, and their identifiers do not tell their 001s,"
                " so they remove nothing; convert lists them in problems.jsonl"
            )


def _moment(text: str) -> datetime | None:
    try:
        moment = datetime.fromisoformat(text) if re.match(r"[12]\d{3}-", text) else None
    except ValueError:
        return None
    return moment and (moment.astimezone(UTC) if moment.tzinfo else moment)
