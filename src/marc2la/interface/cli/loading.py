"""The commands that fill a store."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from marc2la.basics.text import printable
from marc2la.interface.cli import options
from marc2la.interface.cli.options import PATH, example
from marc2la.interface.cli.terminal import is_quiet, print_lines, warn_of

_Command = TypeVar("_Command", bound=Callable[..., Any])

_STORE = "The store's folder, which is made if need be."
_LOAD_OPTIONS = (
    click.option("--endpoint", metavar="URL", help="A remote store's Graph Store Protocol address."),
    click.option("--full", is_flag=True, help="The run is the whole catalogue: delete whatever it lacks."),
    click.option("--yes", "-y", is_flag=True, help="Load a run that would be refused for what it removes or exposes."),
    click.option("--force", is_flag=True, help="Take every record, even one that is unchanged or older by its 005."),
    click.option("--no-graph", is_flag=True, help="Make a small store with no SPARQL, for browsing and harvesting."),
    click.option("--dry-run", is_flag=True, help="Show what would change, and change nothing."),
    options.jobs,
)


def _with_load_options(command: _Command) -> _Command:
    for option in reversed(_LOAD_OPTIONS):
        command = option(command)
    return command


@click.command(
    epilog=example("marc2la load out --store store", "marc2la load out --endpoint http://localhost:7878/store")
)
@click.argument("folder", type=PATH, metavar="DIR")
@click.option("--store", type=PATH, metavar="PATH", help=_STORE)
@_with_load_options
def load(folder: str, store: str | None, full: bool, yes: bool, **settings: Any) -> None:
    """Load the output of convert into a new or existing store."""
    from marc2la.basics.workers import collect_rarely
    from marc2la.publish.store import load as loading

    def confirm(reason: str) -> bool:
        question = f"{printable(reason[0].upper() + reason[1:])}. Load it all the same?"
        return yes or (sys.stdin.isatty() and click.confirm(question, err=True))

    if not store and not settings["endpoint"]:
        raise click.UsageError("give --store, --endpoint or both")
    collect_rarely()
    path = Path(store) if store else None
    changes = loading.load(Path(folder), loading.LoadOptions(store=path, is_full=full, confirm=confirm, **settings))
    warn_of(changes.notes, changes.note_count)
    if settings["dry_run"] or not is_quiet():
        print_lines(changes.lines(is_full=full, dry_run=settings["dry_run"]))


@click.command(
    epilog=example(
        "marc2la update export.mrc --store store --profile library",
        "marc2la update changes.mrc --store store",
        "marc2la update https://example.org/oai --store store",
    )
)
@click.argument("inputs", nargs=-1, type=PATH, metavar="INPUT...")
@click.option("--store", required=True, type=PATH, metavar="PATH", help=_STORE)
@click.option("--profile", type=PATH, metavar="NAME|PATH", help="A library system's, or your own. [default: as before]")
@click.option("--source", metavar="NAME", help="Whose records these are, where the store has several sources.")
@options.base
@options.items
@options.deleted
@options.authorities
@options.decisions
@_with_load_options
@click.option("--set", "sets", multiple=True, metavar="SPEC", help="Harvest only this set. May be repeated.")
@click.option("--prefix", metavar="NAME", help="The format to harvest. [default: the richest MARC or MODS]")
@options.engine
@options.no_validate
@options.scheduler
def update(no_validate: bool, **settings: Any) -> int:
    """Convert records and load them into a store, in one step.

    An INPUT is a file, an archive, a folder, or an OAI-PMH address. The store remembers the profile, authorities and
    decisions, so later nights need only the input.
    """
    from marc2la.basics.workers import collect_rarely
    from marc2la.interface.update_api import run_update

    collect_rarely()
    night = run_update(validate=not no_validate, progress=sys.stderr.isatty() and not is_quiet(), **settings)
    summary, changes = night.summary, night.changes
    warn_of([*summary["notices"], *changes.notes], len(summary["notices"]) + changes.note_count)
    is_well = not summary["records"]["failed"] and summary["conforms"] is not False
    if settings["dry_run"] or not is_quiet() or not is_well:
        print_lines([_records_line(summary), *changes.lines(is_full=settings["full"], dry_run=settings["dry_run"])])
        print_lines([f"Report: {night.reports / 'report.html'}"] if night.reports else [])
    return 0 if is_well else 1


def _records_line(summary: dict[str, Any]) -> str:
    records = summary["records"]
    unchanged = f" ({summary['unchanged']:,} unchanged)" if summary["unchanged"] else ""
    return (
        f"{records['read']:,} record(s) read: {records['converted']:,} converted{unchanged},"
        f" {records['skipped']:,} skipped, {records['failed']:,} failed;"
        f" {summary['warnings']:,} warning(s) in the report."
    )


COMMANDS = (load, update)
