"""The commands that read records: convert, explain and heading."""

import sys
from pathlib import Path
from typing import Any

import click

from marc2la.basics.orbis import normalize_heading
from marc2la.basics.textfiles import text_lines
from marc2la.interface import api
from marc2la.interface.cli import options
from marc2la.interface.cli.options import PATH, example
from marc2la.interface.cli.terminal import is_quiet, print_data, print_lines, say, warn


@click.command(epilog=example("marc2la convert bibs.mrc holdings.mrc --out out --base https://data.example.org/"))
@click.argument("inputs", nargs=-1, type=PATH, metavar="INPUT...")
@click.option("--out", required=True, type=PATH, metavar="DIR", help="The folder for the output.")
@options.profile
@options.base
@options.items
@options.deleted
@click.option(
    "--to", multiple=True, type=click.Choice(["turtle", "nquads", "json"]), help="A further format; may be repeated."
)
@options.authorities
@options.decisions
@click.option("--compress", type=click.Choice(["zstd", "gzip"]), help="Compress the large files.")
@click.option("--only", type=click.Choice(["documents", "triples"]), help="Leave the other one out.")
@options.engine
@options.no_validate
@options.jobs
@options.scheduler
def convert(inputs: tuple[str, ...], out: str, no_validate: bool, **settings: Any) -> int:
    """Convert MARC or MODS records to Linked Art.

    An INPUT is a file, an archive, a folder, or - for standard input.
    """
    from marc2la.basics.workers import collect_rarely

    collect_rarely()
    done = api.convert(
        inputs, out, validate=not no_validate, progress=sys.stderr.isatty() and not is_quiet(), **settings
    )
    for notice in done.notices:
        warn(notice, always=True)
    verdict = {True: "the graph conforms", False: "the graph does NOT conform", None: "not validated"}[done.conforms]
    records = f"{done.converted:,} converted, {done.skipped:,} skipped, {done.failed:,} failed"
    say(
        f"{done.read:,} records read: {records}; {done.warnings:,} warning(s).",
        None if done.ok else "red",
        always=not done.ok,
    )
    say(f"{done.documents:,} documents, {done.triples:,} triples; {verdict}.", always=not done.ok)
    if done.doubts:
        say(f"{done.doubts:,} doubtful pair(s) to review: {Path(out) / 'review.csv'}")
    say(f"Report: {Path(out) / 'report.html'}", always=not done.ok)
    return 0 if done.ok else 1


@click.command(epilog=example("marc2la explain catalogue.mrc --id b1024"))
@click.argument("inputs", nargs=-1, required=True, type=PATH, metavar="INPUT...")
@click.option("--id", "number", required=True, metavar="001", help="The number of a bib or of a holdings record.")
@options.profile
@options.base
@options.items
@options.authorities
@options.decisions
@click.option("--all", "reads_all", is_flag=True, help="Decide identity among all records, however many there are.")
def explain(inputs: tuple[str, ...], number: str, profile: str, base: str | None, **settings: Any) -> None:
    """Show what each rule made of one record's fields, and which entity each heading became."""
    from marc2la.basics.profile import Profile
    from marc2la.interface.explain.one_record import explanation

    print_lines(explanation(inputs, number, Profile(profile, base), **settings))


@click.command(
    epilog=example("marc2la heading --title 'The Café'", "marc2la heading --from catalogue.mrc --max-length 40")
)
@click.argument("texts", nargs=-1, metavar="[TEXT]...")
@click.option("--title", is_flag=True, help="Drop a leading article.")
@click.option("--from", "source", type=PATH, metavar="FILE", help="Print the 001 and main entry of each record.")
@click.option("--max-length", type=click.IntRange(1), metavar="N", help="Cut at a word, to at most N characters.")
def heading(texts: tuple[str, ...], title: bool, source: str | None, max_length: int | None) -> int:
    """Normalize headings by the ORBIS rules.

    With no TEXT, each line of standard input is one.
    """
    if source and texts:
        raise click.UsageError("give either TEXT or --from, not both")
    if source:
        from marc2la.map.main_entries import main_entries

        failures: list[str] = []
        print_data(
            f"{number}\t{entry}\n".encode() for number, entry in main_entries(source, max_length, failures.append)
        )
        for failure in failures:
            warn(failure)
        return 1 if failures else 0
    print_lines(
        normalize_heading(text, title=title, max_length=max_length) for text in texts or text_lines(sys.stdin.buffer)
    )
    return 0


COMMANDS = (convert, explain, heading)
