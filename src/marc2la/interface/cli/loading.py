"""The command that fills a store."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from marc2la.basics.text import printable
from marc2la.interface.cli.options import PATH, example
from marc2la.interface.cli.terminal import is_quiet, print_lines, warn_of

if TYPE_CHECKING:
    from marc2la.publish.store.changes import Changes


@click.command(
    epilog=example("marc2la load out --store store", "marc2la load out --endpoint http://localhost:7878/store")
)
@click.argument("folder", type=PATH, metavar="DIR")
@click.option("--store", type=PATH, metavar="PATH", help="The store's folder, which is made if need be.")
@click.option("--endpoint", metavar="URL", help="A remote store's Graph Store Protocol address.")
@click.option("--full", is_flag=True, help="The run is the whole catalogue: delete whatever it lacks.")
@click.option("--yes", "-y", is_flag=True, help="Load a run that would be refused for what it removes or exposes.")
@click.option("--force", is_flag=True, help="Load records even if the store has later versions (005) of them.")
@click.option("--no-graph", is_flag=True, help="Make a small store with no SPARQL, for browsing and harvesting.")
@click.option("--jobs", type=click.IntRange(1), metavar="N", help="Worker processes. [default: all cores]")
@click.option("--dry-run", is_flag=True, help="Show what would change, and change nothing.")
def load(
    folder: str, store: str | None, endpoint: str | None, full: bool, yes: bool, dry_run: bool, **settings: Any
) -> None:
    """Load the output of convert into a new or existing store."""
    from marc2la.basics.workers import collect_rarely
    from marc2la.publish.store.load import LoadOptions
    from marc2la.publish.store.load import load as load_run

    def confirm(reason: str) -> bool:
        return yes or (sys.stdin.isatty() and click.confirm(f"{printable(reason)}. Load it all the same?", err=True))

    if not store and not endpoint:
        raise click.UsageError("give --store, --endpoint or both")
    collect_rarely()
    options = LoadOptions(
        store=Path(store) if store else None,
        endpoint=endpoint,
        is_full=full,
        dry_run=dry_run,
        confirm=confirm,
        **settings,
    )
    changes = load_run(Path(folder), options)
    warn_of(changes.notes, changes.note_count)
    if dry_run or not is_quiet():
        print_lines(_account(changes, full, dry_run))


def _account(changes: "Changes", full: bool, dry_run: bool) -> Iterator[str]:
    if dry_run:
        for change, examples in changes.examples.items():
            yield from (f"{change} {one}" for one in examples)
            yield from [f"... and {more:,} more"] if (more := changes.documents[change] - len(examples)) else []
    created, updated, deleted = (changes.documents[change] for change in ("Create", "Update", "Delete"))
    if full:
        yield f"{changes.missing_records:,} record(s) of the store are missing from the run."
    moved = f"; moved: {changes.documents['Move']:,}" if changes.documents["Move"] else ""
    start = "Dry run, nothing changed. Documents to be" if dry_run else "Documents"
    yield f"{start} created: {created:,}; updated: {updated:,}; deleted: {deleted:,}{moved}."


COMMANDS = (load,)
