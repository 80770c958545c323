"""The commands that link a catalogue to outside authorities."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from marc2la.basics.errors import require_extra
from marc2la.interface.cli import options
from marc2la.interface.cli.options import PATH, example
from marc2la.interface.cli.terminal import is_quiet, print_lines, warn

if TYPE_CHECKING:
    from marc2la.basics.record import Problem
    from marc2la.identity.authorities import Index

_MOST_WARNINGS = 100
_MOST_JOBS = 4


@click.command(
    epilog=example(
        "marc2la authorities names.madsrdf.nt.gz subjects.madsrdf.nt.gz --index lc.index",
        "marc2la convert export.mrc --out out --authorities lc.index",
    )
)
@click.argument("files", nargs=-1, type=PATH, metavar="FILE...")
@click.option("--index", "path", type=PATH, required=True, metavar="PATH", help="The index, which is made if need be.")
@click.option("--jobs", type=click.IntRange(1), metavar="N", help="Processes. [default: one a core, up to 4]")
@options.profile
def authorities(files: tuple[str, ...], path: str, jobs: int | None, profile: str) -> None:
    """Index authority files for convert --authorities.

    Reads MARC authority records, MADS/RDF, SKOS, the GND, Wikidata's dump and a museum's Linked Art. With no FILE, says
    what the index holds.
    """
    from marc2la.basics.profile import Profile
    from marc2la.identity.authorities import Index
    from marc2la.identity.authorities.building import build_index

    warnings = 0

    def note(problem: "Problem") -> None:
        nonlocal warnings
        warnings += 1
        if warnings <= _MOST_WARNINGS:
            warn(f"{problem.origin}: {problem.reason}", always=True)

    if files:
        jobs = jobs or min(os.cpu_count() or 1, _MOST_JOBS)
        build_index(files, Path(path), Profile(profile), note, jobs=jobs, progress=_is_watched())
    if warnings > _MOST_WARNINGS:
        warn(f"and {warnings - _MOST_WARNINGS:,} more", always=True)
    if not files or not is_quiet():
        print_lines(_contents(Index(Path(path))))


@click.command(epilog=example("marc2la reconcile out --service https://reconcile.gnd.network --kind person"))
@click.argument("folder", type=PATH, metavar="DIR")
@click.option("--service", required=True, metavar="URL", help="A server of the W3C Reconciliation Service API.")
@click.option(
    "--kind",
    "kinds",
    multiple=True,
    type=click.Choice(["person", "group", "place", "concept"]),
    help="Ask only about these; may be repeated.",
)
@click.option("--limit", type=click.IntRange(1), metavar="N", help="Ask only about the N most used.")
@click.option("--cache", type=PATH, metavar="FILE", help="Where answers are kept. [default: DIR.reconcile-cache]")
def reconcile(folder: str, service: str, kinds: tuple[str, ...], limit: int | None, cache: str | None) -> int:
    """Ask a server about unlinked entities.

    Sends their headings to the server, and adds its candidates to review.csv in DIR, the output of convert.
    """
    require_extra("remote", "reconcile", "httpx")
    from marc2la.identity.reconcile import reconcile as ask

    kept = Path(cache) if cache else None
    done = ask(Path(folder), service, warn, kinds=kinds, limit=limit, cache=kept, progress=_is_watched())
    if not is_quiet():
        unanswered = f"; {done.unanswered:,} got no answer" if done.unanswered else ""
        asked = f"Asked about {done.entities:,} unlinked entities ({done.cached:,} from the cache){unanswered}."
        found = f"{done.with_candidates:,} have candidates: {done.rows:,} new row(s) in {Path(folder, 'review.csv')}."
        print_lines([asked, found])
    return 1 if done.unanswered else 0


def _is_watched() -> bool:
    return sys.stderr.isatty() and not is_quiet()


def _contents(index: "Index") -> Iterator[str]:
    size = _size(index.path.stat().st_size)
    yield f"{index.path}: {index.count:,} authorities in {size}, format {index.format}, from:"
    for file in index.sources():
        warnings = f", {file.warnings:,} warning(s)" if file.warnings else ""
        yield f"  {file.added}  {file.name} ({file.format}, {_size(file.bytes)}): {file.authorities:,} read{warnings}"
    if index.format == 1 and any("MARC" in file.format for file in index.sources()):
        yield "Its MARC references that are marked as not displayed are published; add those files again to mend that."


def _size(count: int) -> str:
    return f"{count / 1e6:,.0f} MB" if count >= 1e7 else f"{count / 1e3:,.0f} kB"


COMMANDS = (authorities, reconcile)
