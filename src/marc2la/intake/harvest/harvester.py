"""One run of a harvest: what to ask for, and going through the lists."""

import hashlib
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from marc2la.basics.errors import Marc2LaError, disk_errors, nearest
from marc2la.intake.harvest.pages import Pages, State
from marc2la.intake.harvest.repository import OaiError, Repository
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
_MOST_RESTARTS = 3  # that get no further than before


class Request(NamedTuple):
    address: str
    out: Path
    prefix: str | None = None
    sets: Sequence[str] = ()
    start: str | None = None
    is_full: bool = False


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
            if not pages.state.began or request.start or (request.is_full and not pages.state.is_full):
                _begin(request, identity, pages, tell)
            else:
                tell(f"carrying on with the harvest that began at {pages.state.began}")
            state = pages.state
            while state.sets_done < len(state.sets or [""]):
                _go_through_list(repository, pages, tell, progress)
            _finish(pages, tell)
            counts = (state.counts.get(name, 0) for name in ("new", "changed", "deleted"))
            return Harvested(pages.changes if pages.changes.exists() else None, *counts)


def _settle_source(request: Request, repository: Repository, pages: Pages) -> None:
    state = pages.state
    source = hashlib.sha256(repository.name.partition("//")[2].rstrip("/").encode()).hexdigest()
    prefix = request.prefix or repository.given.get("metadataPrefix")
    sets = sorted(set(request.sets or repository.given.get_list("set")))
    if pages.is_empty() and not state.since:
        pages.state = State(source, _prefix(repository, prefix), sets)
    elif source != state.source:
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


def _begin(request: Request, identity: Response, pages: Pages, tell: Callable[[str], None]) -> None:
    old = pages.state
    moment = None if request.is_full else _moment(request.start or old.since)
    has_seconds = "hh" in identity.text("granularity")
    start = moment.strftime("%Y-%m-%dT%H:%M:%SZ" if has_seconds else "%Y-%m-%d") if moment else ""
    if start and identity.text("deletedRecord") != "persistent":
        tell("the repository does not promise to report deletions; harvest with --full from time to time")
    # The repository's own clock, read before its first list: what changes during this run is in the next.
    began = (_moment(identity.text("responseDate")) or datetime.now(UTC)).strftime("%Y-%m-%dT%H:%M:%SZ")
    if old.began and old.start == start and not request.is_full:
        return
    # An unfinished run keeps its folder, so that its changes are among those that are announced.
    kept = old if old.began else State(old.source, old.prefix, old.sets, old.since, old.stems, old.run + 1)
    pages.state = replace(kept, began=began, start=start, is_full=request.is_full, sets_done=0, token="", received=0)
    pages.save()


def _moment(text: str) -> datetime | None:
    try:
        moment = datetime.fromisoformat(text) if re.match(r"[12]\d{3}-", text) else None
    except ValueError:
        return None
    return moment and (moment.astimezone(UTC) if moment.tzinfo else moment)


def _go_through_list(repository: Repository, pages: Pages, tell: Callable[[str], None], progress: bool) -> None:
    state, size = pages.state, 0
    spec = state.sets[state.sets_done] if state.sets else ""
    with tqdm(
        desc=spec or "Harvesting", initial=state.received, unit=" records", leave=False, disable=not progress
    ) as bar:
        for response in _responses(repository, state, spec, tell):
            if not all(record.identifier for record in response.records):
                raise Marc2LaError(f"{repository.name} lists a record with no identifier")
            state.token = response.text("resumptionToken")
            state.received += len(response.records)
            given = response.attribute("resumptionToken", "completeListSize")
            size = int(given) if given.isdecimal() else size
            bar.total = size or None
            bar.update(state.received - bar.n)
            if not state.token:
                state.is_short |= state.received < size
                state.sets_done, state.received = state.sets_done + 1, 0
            pages.add(response.records)


def _responses(repository: Repository, state: State, spec: str, tell: Callable[[str], None]) -> Iterator[Response]:
    """From the state's token on, which the caller keeps up to date."""
    arguments = {"metadataPrefix": state.prefix, "set": spec, "from": state.start}
    opening = {name: value for name, value in arguments.items() if value}
    furthest = restarts = 0
    met: set[int] = set()
    while True:
        try:
            response = repository.ask("ListRecords", {"resumptionToken": state.token} if state.token else opening)
        except OaiError as error:
            if error.code == "noRecordsMatch":
                _check_set(repository, "" if state.token or state.since else spec)
                response = Response(b"")
            elif state.token and error.code in ("badResumptionToken", "badArgument"):
                restarts = restarts + 1 if state.received <= furthest else 1
                if restarts > _MOST_RESTARTS:
                    raise Marc2LaError(f"{error}; its tokens keep expiring, so harvest smaller sets") from None
                # A list is in no order, so there is no safe place to take it up. What we have is not written again.
                tell("the resumption token has expired; starting the list again")
                furthest, state.token, state.received, met = max(furthest, state.received), "", 0, set()
                continue
            else:
                raise _with_advice(error, repository) from None
        page = hash((response.text("resumptionToken"), *(record.identifier for record in response.records)))
        if page in met:
            raise Marc2LaError(f"{repository.name} gives the same page and token again and again")
        met.add(page)
        yield response
        if not state.token:
            return


def _check_set(repository: Repository, spec: str) -> None:
    """A set that does not exist gets the same answer as an empty one."""
    if not spec:
        return
    sets = repository.ask("ListSets")
    known = sets.texts("setSpec")
    if spec not in known and not sets.text("resumptionToken"):
        advice = nearest(spec, known) or f"; it has {', '.join(known[:20]) or 'none'}"
        raise Marc2LaError(f"{repository.name} has no set '{spec}'{advice}")


def _with_advice(error: OaiError, repository: Repository) -> Marc2LaError:
    if error.code != "cannotDisseminateFormat":
        return error
    offered = repository.ask("ListMetadataFormats").texts("metadataPrefix")
    return Marc2LaError(f"{str(error).rstrip('.')}; it offers {', '.join(offered)}")


def _finish(pages: Pages, tell: Callable[[str], None]) -> None:
    state = pages.state
    if state.is_short:
        consequence = ", so nothing was taken as deleted for being missing" if state.is_full else ""
        tell(f"the repository gave fewer records than it said that it would{consequence}")
    elif state.is_full:
        for deletions in pages.unlisted():
            pages.add(deletions)
    pages.write_deletions()
    # A --from that is later than the last run has left a gap, which the next run fills.
    leaves_gap = state.since and state.start > state.since
    state.since, state.began = state.since if leaves_gap else state.began, ""
    pages.save()
