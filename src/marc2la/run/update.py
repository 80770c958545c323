"""A night's update: harvest if need be, convert in the store's own folder, load, and keep the reports."""

import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from marc2la.basics.errors import Marc2LaError, disk_errors, require_extra
from marc2la.basics.profile import Profile
from marc2la.basics.profile.layers import builtin_profiles
from marc2la.publish.store import Store
from marc2la.publish.store.changes import Changes
from marc2la.publish.store.folder import HARVESTS, REPORTS, WORK
from marc2la.publish.store.load import LoadOptions, Refused, load
from marc2la.publish.store.remembered import Remembered, remembered_in
from marc2la.publish.write.output_folder import CATALOGUE
from marc2la.run.pipeline import Options, convert
from marc2la.run.unchanged import rules_digest

if TYPE_CHECKING:
    from marc2la.intake.harvest import Backlog

KEPT_REPORTS = 30

_NEW_RULES = "the profile or marc2la has changed; to apply that to all records, give a whole export with --full"
_NO_INPUT = "no input was given, so only the authorities and decisions were read again"
_ADDRESS = re.compile(r"https?://", re.IGNORECASE)
_REPORT_FOLDER = re.compile(r"\d{4}-\d\d-\d\dT\d{6}")
_LARGE_FILES = ("documents", "records", "graph", "redirects", "void", Path(CATALOGUE).stem)


@dataclass(frozen=True, kw_only=True)
class UpdateOptions:
    """What `conversion` leaves unsaid of the profile, base, authorities and decisions is as the store remembers it."""

    store: Path
    conversion: Options
    has_profile: bool
    loading: LoadOptions
    source: str | None = None
    sets: Sequence[str] = ()
    prefix: str | None = None
    is_confirmed: bool = False


@dataclass(frozen=True)
class Night:
    summary: dict[str, Any]
    changes: Changes
    reports: Path | None  # None after a dry run


def update(options: UpdateOptions) -> Night:
    path, dry_run = options.store, options.loading.dry_run
    with disk_errors(path), tempfile.TemporaryDirectory() as scratch:
        settings, profile = _settings(options)
        home = Path(scratch) if dry_run and not Store.exists(path) else path
        notes: list[str] = []
        harvests = home / HARVESTS / (profile.source or "catalogue.default")
        with Store.updating(home), _inputs(options, harvests, notes) as (inputs, is_full):
            return _convert_and_load(options, settings, profile, home, inputs, is_full, notes)


def _convert_and_load(
    options: UpdateOptions,
    settings: Remembered,
    profile: Profile,
    home: Path,
    inputs: Sequence[Any],
    is_full: bool,
    notes: list[str],
) -> Night:
    store, loading, out = Store(options.store) if Store.exists(options.store) else None, options.loading, home / WORK
    conversion = replace(
        options.conversion,
        inputs=inputs,
        out=out,
        profile=settings.profile,
        base=profile.base,
        authorities=settings.authorities,
        decisions=settings.decisions,
        only="documents",
        compress="zstd",
        store=store if store and not store.is_of_earlier_format() else None,
        maps_all=loading.force,
        may_be_empty=True,
    )
    rules, earlier_rules = rules_digest(profile), settings.rules
    if is_full or not earlier_rules:
        settings.rules = rules
    shutil.rmtree(out, ignore_errors=True)
    try:
        summary = convert(conversion)
        loading = replace(loading, store=options.store, is_full=is_full, is_nightly=True, remembered=settings)
        try:
            changes = load(out, loading)
        except Refused as refusal:
            report = _keep_reports(out, home, profile.source, [str(refusal)]) / "report.html"
            raise Refused(f"{refusal}. The report is {report}") from None
        if settings.rules != rules and summary["records"]["converted"]:
            notes.append(_NEW_RULES)
        for note in notes:
            changes.note(note)
        reports = None if loading.dry_run else _keep_reports(out, home, profile.source, changes.notes)
        return Night(summary, changes, reports)
    finally:
        shutil.rmtree(out, ignore_errors=True)


def _settings(options: UpdateOptions) -> tuple[Remembered, Profile]:
    given, store = options.conversion, Store(options.store) if Store.exists(options.store) else None
    known, sources = _known_to(store) if store else ({}, set())
    if options.has_profile or not sources:
        named = _absolute_profile(given.profile)
    else:
        named = known[_chosen_source(options, sources, known)].profile
    profile = Profile(named)
    if options.source is not None and profile.source != options.source:
        raise Marc2LaError(f"--source is {options.source}, but the profile does not say 'source: {options.source}'")
    earlier = known.get(profile.source, Remembered(named))
    settings = Remembered(
        named,
        given.base or earlier.base,
        [_absolute(name) for name in given.authorities] or earlier.authorities,
        _absolute(given.decisions) if given.decisions else earlier.decisions,
        earlier.rules,
    )
    for name in filter(None, [*settings.authorities, settings.decisions]):
        if not Path(name).exists():
            raise Marc2LaError(f"{name}: no such file or folder; say where it is with --authorities or --decisions")
    base = settings.base or (store.base if store and not profile.layers.settings.values.get("base") else None)
    profile = Profile(named, base) if base and base != profile.base else profile
    if store and profile.base != store.base:
        raise Marc2LaError(f"the base would be {profile.base}, but the store's is {store.base}; a store has one base")
    return settings, profile


def _known_to(store: Store) -> tuple[dict[str, Remembered], set[str]]:
    """What it remembers, and all the sources that it has been given."""
    if store.is_of_earlier_format():
        return {}, {""}
    with closing(store.ledger()) as ledger:
        known = remembered_in(ledger)
        return known, {*known, *(source for (source,) in ledger.execute("SELECT source FROM record_count"))}


def _chosen_source(options: UpdateOptions, sources: set[str], known: dict[str, Remembered]) -> str:
    if options.source is None and len(sources) > 1:
        names = ", ".join(sorted(source or "one with no name" for source in sources))
        raise Marc2LaError(f"{options.store} has several sources ({names}); say which with --source or --profile")
    source = min(sources) if options.source is None else options.source
    if source not in known:
        raise Marc2LaError(f"{options.store} does not know the profile for these records; give --profile this once")
    return source


def _absolute_profile(profile: Any) -> Any:
    return (
        _absolute(profile)
        if isinstance(profile, str) and profile not in builtin_profiles() and Path(profile).exists()
        else profile
    )


def _absolute(name: str) -> str:
    return str(Path(name).absolute())


@contextmanager
def _inputs(options: UpdateOptions, folder: Path, notes: list[str]) -> Iterator[tuple[Sequence[Any], bool]]:
    """With whether they are the whole catalogue. What was harvested is cleared away only once it has been loaded."""
    given, is_full = options.conversion.inputs, options.loading.is_full
    addresses = [one for one in given if isinstance(one, str) and _ADDRESS.match(one)]
    if not addresses:
        if options.sets or options.prefix:
            raise Marc2LaError("--set and --prefix are for an OAI-PMH address, and the input is not one")
        if not (given or options.conversion.deleted):
            notes.append(_NO_INPUT)  # as from an empty variable in a script
        yield given, is_full
        return
    if len(given) > 1:
        raise Marc2LaError("an OAI-PMH address must be the only input")
    require_extra("remote", "harvesting", "httpx")
    from marc2la.intake.harvest import Request, backlog, harvest, mark_loaded

    folder.parent.mkdir(exist_ok=True)
    request = Request(addresses[0], folder, options.prefix, tuple(options.sets), None, is_full, options.is_confirmed)
    harvest(request, notes.append, progress=options.conversion.progress)
    waiting: Backlog = backlog(folder)
    yield list(map(str, waiting.files)), is_full and waiting.is_complete
    if not options.loading.dry_run:
        mark_loaded(folder, waiting)


def _keep_reports(out: Path, store: Path, source: str, notes: Sequence[str]) -> Path:
    """In a folder named for the time. Only the last few of each source stay."""
    parent = store / REPORTS / source
    folder = parent / datetime.now().strftime("%Y-%m-%dT%H%M%S")
    folder.mkdir(parents=True, exist_ok=True)
    for file in out.iterdir():
        if file.name.partition(".")[0] not in _LARGE_FILES and file.is_file():
            file.replace(folder / file.name)
    (folder / "load.txt").write_text(
        "".join(f"{note}\n" for note in notes), encoding="utf-8", errors="backslashreplace"
    )
    for old in sorted(one for one in parent.iterdir() if _REPORT_FOLDER.fullmatch(one.name))[:-KEPT_REPORTS]:
        shutil.rmtree(old)
    return folder
