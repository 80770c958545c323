"""The commands that give back what a store holds: export and diff."""

import sys
from collections.abc import Iterable, Iterator
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from marc2la.interface import store_api
from marc2la.interface.cli.options import PATH, example
from marc2la.interface.cli.terminal import is_quiet, print_data, print_lines, say
from marc2la.publish.differences import Change, Differences


@click.command(epilog=example("marc2la export store --out today", "marc2la export store --out today --to site"))
@click.argument("store", type=PATH)
@click.option("--out", required=True, type=PATH, metavar="DIR", help="The folder for the output.")
@click.option(
    "--to",
    multiple=True,
    type=click.Choice(["turtle", "nquads", "json", "site", "tables"]),
    help="A further format; may be repeated.",
)
@click.option("--compress", type=click.Choice(["zstd", "gzip"]), help="Compress the large files.")
@click.option("--only", type=click.Choice(["documents", "triples"]), help="Leave the other one out.")
@click.option("--no-validate", is_flag=True, help="Skip the SHACL check.")
@click.option("--name", default="Catalogue", metavar="TEXT", help="What the pages call the site. [default: Catalogue]")
@click.option("--images", is_flag=True, help="Let the site show thumbnails, which come from other hosts.")
@click.option("--jobs", type=click.IntRange(1), metavar="N", help="Worker processes. [default: all cores]")
def export(store: str, out: str, no_validate: bool, **settings: Any) -> int:
    """Write what a store holds as files, a static site or tables."""
    done = store_api.export(store, out, validate=not no_validate, progress=_shows_progress(), **settings)
    is_sound = done.conforms is not False
    verdict = {True: "the graph conforms", False: "the graph does NOT conform", None: "not validated"}[done.conforms]
    say(f"{done.documents:,} documents, {done.triples:,} triples; {verdict}.", always=not is_sound)
    if not is_sound:
        say(f"Violations: {Path(out) / 'shacl-report.ttl'}", always=True)
    if done.doubts:
        say(f"{done.doubts:,} doubtful pair(s) to review: {Path(out) / 'review.csv'}")
    for name in ("site", "tables"):
        if name in settings["to"]:
            say(f"{name.capitalize()}: {Path(out) / name}")
    return 0 if is_sound else 1


@click.command(epilog=example("marc2la diff store out", "marc2la diff old new --format csv > changes.csv"))
@click.argument("old", type=PATH)
@click.argument("new", type=PATH)
@click.option(
    "--format", "form", type=click.Choice(["text", "csv"]), default="text", help="A summary, or every change."
)
def diff(old: str, new: str, form: str) -> None:
    """Compare two output folders or stores."""
    changes = store_api.diff(old, new, progress=_shows_progress())
    if form == "csv":
        print_data(_table(changes))
        return
    differences = Differences()
    for change in changes:
        differences.add(change)
    print_lines(differences.lines())


def _shows_progress() -> bool:
    return sys.stderr.isatty() and not is_quiet()


def _table(changes: Iterable[Change]) -> Iterator[bytes]:
    """The heading waits for the comparison, so that one which fails prints nothing."""
    from marc2la.publish.write.spreadsheets import csv_line, heading_line

    names = [field.name for field in fields(Change)]
    heading = heading_line(names)
    for change in changes:
        yield heading + csv_line(getattr(change, name) for name in names)
        heading = b""
    yield heading


COMMANDS = (export, diff)
