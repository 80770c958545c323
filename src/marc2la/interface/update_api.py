"""The public function behind `marc2la update`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from marc2la.interface import arguments
from marc2la.interface.api import ProfileGiven, StrPath, Summary, summary_of

if TYPE_CHECKING:
    import pymarc

    from marc2la.run.update import Night


@dataclass(frozen=True, kw_only=True)
class Updated:
    """What a night changed in a store, or with `dry_run` would have."""

    conversion: Summary
    unchanged: int  # of the converted records, those that the store had already
    created: int  # this and the next three count documents
    updated: int
    deleted: int
    moved: int
    warnings: tuple[str, ...]  # about the run as a whole, and from the load
    reports: Path | None  # the folder of this night's report.html

    @property
    def ok(self) -> bool:
        """No record failed, and nothing violates the shapes. A night with no changes is fine."""
        return not self.conversion.failed and self.conversion.conforms is not False


def update(
    inputs: StrPath | Iterable[StrPath] | Iterable[pymarc.Record],
    store: StrPath,
    *,
    profile: ProfileGiven | None = None,
    source: str | None = None,
    base: str | None = None,
    items: StrPath | None = None,
    deleted: StrPath | None = None,
    authorities: StrPath | Iterable[StrPath] = (),
    decisions: StrPath | None = None,
    full: bool = False,
    dry_run: bool = False,
    yes: bool = False,
    force: bool = False,
    no_graph: bool = False,
    endpoint: str | None = None,
    sets: str | Iterable[str] = (),
    prefix: str | None = None,
    engine: Literal["fast", "reference"] = "fast",
    validate: bool = True,
    jobs: int | None = 1,
    scheduler: str | None = None,
    progress: bool = False,
) -> Updated:
    """Bring a store up to date, as `marc2la update` does. A run that it refuses is a Marc2LaError."""
    night = run_update(**locals())
    documents = night.changes.documents
    return Updated(
        conversion=summary_of(night.summary),
        unchanged=night.summary["unchanged"],
        created=documents["Create"],
        updated=documents["Update"],
        deleted=documents["Delete"],
        moved=documents["Move"],
        warnings=(*night.summary["notices"], *night.changes.notes),
        reports=night.reports,
    )


def run_update(**given: Any) -> Night:
    """Takes the arguments of `update`, all of them."""
    from marc2la.publish.store.load import LoadOptions
    from marc2la.run import Options
    from marc2la.run import update as nightly

    store = Path(arguments.path(given["store"], "store"))
    conversion = Options(
        inputs=arguments.paths_or_records(given["inputs"]),
        out=store,
        profile="default" if given["profile"] is None else arguments.profile(given["profile"]),
        authorities=arguments.paths(given["authorities"], "authorities"),
        items=arguments.optional_path(given["items"], "items"),
        deleted=arguments.optional_path(given["deleted"], "deleted"),
        decisions=arguments.optional_path(given["decisions"], "decisions"),
        **{name: given[name] for name in ("base", "engine", "validate", "jobs", "scheduler", "progress")},
    )
    loading = LoadOptions(
        is_full=given["full"],
        confirm=lambda _: given["yes"],
        **{name: given[name] for name in ("endpoint", "dry_run", "force", "no_graph", "jobs")},
    )
    options = nightly.UpdateOptions(
        store=store,
        conversion=conversion,
        has_profile=given["profile"] is not None,
        loading=loading,
        source=given["source"],
        sets=list(arguments.several(given["sets"])),
        prefix=given["prefix"],
        is_confirmed=given["yes"],
    )
    return nightly.update(options)
