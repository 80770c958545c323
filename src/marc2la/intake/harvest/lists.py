"""Going through one list of a repository, page by page, and telling its end from a failure."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice

from marc2la.basics.errors import Marc2LaError, nearest
from marc2la.basics.retries import PassingFailure, Patience, with_retries
from marc2la.intake.harvest.index import State
from marc2la.intake.harvest.repository import CARRY_ON, OaiError, Repository
from marc2la.intake.harvest.responses import Listed, Response

_MOST_RESTARTS = 3  # that get no further than before
_SAMPLED_PAGES = 3
_PATIENCE = Patience((1, 2, 4))
# FOLIO answers noRecordsMatch when it fails to build a page, with the exception's message as the text.
_SAYS_FAILED = re.compile(r"exception|error|fail|time[d ]*out|respond|refused|closed|status|cannot|null", re.IGNORECASE)
_SAYS_EMPTY = re.compile(r"\bno\s?(?:\w+ )?(?:record|match|item|result)|empty", re.IGNORECASE)


def responses(
    repository: Repository, state: State, spec: str, start: str, tell: Callable[[str], None], is_confirmed: bool
) -> Iterator[Response]:
    """From the state's token on, which the caller keeps up to date."""
    furthest = restarts = 0
    met: set[int] = set()
    while True:
        # A token from an earlier run may only have expired, whatever the repository calls that.
        has_old_token = bool(state.token) and not met
        attempt = partial(_next_page, repository, state, spec, start, has_old_token, is_confirmed)
        advice = CARRY_ON + ("; if its lists always end so, add --yes" if state.token else "")
        try:
            response = with_retries(attempt, _PATIENCE, repository.name, advice, tell)
        except OaiError as error:
            if not state.token or error.code not in ("badResumptionToken", "badArgument", "noRecordsMatch"):
                raise _with_advice(error, repository) from None
            restarts = restarts + 1 if state.received <= furthest else 1
            if restarts > _MOST_RESTARTS:
                raise Marc2LaError(f"{error}; its tokens keep expiring, so harvest smaller sets") from None
            # A list is in no order, so there is no safe place to take it up. What we have is not written again.
            tell("the resumption token has expired; starting the list again")
            furthest, state.token, state.received, met = max(furthest, state.received), "", 0, set()
            continue
        page = hash((response.text("resumptionToken"), *(record.identifier for record in response.records)))
        if page in met:
            raise Marc2LaError(f"{repository.name} gives the same page and token again and again")
        met.add(page)
        yield response
        if not state.token:
            return


def sample(repository: Repository, state: State) -> list[Listed]:
    """Some live records of any date, if the repository readily gives them."""
    trial = state.starting("", "", is_full=False)
    pages = responses(repository, trial, state.sets[0] if state.sets else "", "", lambda _: None, is_confirmed=True)
    with suppress(Marc2LaError):
        for response in islice(pages, _SAMPLED_PAGES):
            if live := [record for record in response.records if not record.is_deleted]:
                return live
            trial.token = response.text("resumptionToken")
    return []


def _next_page(
    repository: Repository, state: State, spec: str, start: str, has_old_token: bool, is_confirmed: bool
) -> Response:
    opening = {"metadataPrefix": state.prefix, "set": spec, "from": start}
    arguments = {"resumptionToken": state.token} if state.token else opening
    try:
        return repository.ask("ListRecords", {name: value for name, value in arguments.items() if value})
    except OaiError as error:
        if error.code != "noRecordsMatch" or has_old_token:
            raise
        says_failed = _SAYS_FAILED.search(error.text) and not _SAYS_EMPTY.search(error.text)
        is_early = state.token and not 0 < state.size <= state.received
        if says_failed or (is_early and not is_confirmed):
            where = "in the middle of a list" if state.token else "for a failure"
            raise PassingFailure(f"noRecordsMatch {where} ({error.text or 'no reason is given'})") from None
    state.is_short |= bool(is_early)
    _check_set(repository, "" if state.token or state.since else spec)
    return Response(b"")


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
