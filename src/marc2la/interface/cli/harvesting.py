"""The command that fetches records from a library system."""

import sys
from pathlib import Path

import click

from marc2la.basics.errors import require_extra
from marc2la.interface.cli.options import PATH, example
from marc2la.interface.cli.terminal import is_quiet, print_lines, say


@click.command(
    epilog=example("marc2la harvest https://example.org/oai --out harvest", "marc2la convert harvest --out out")
)
@click.argument("url")
@click.option(
    "--out", "-o", type=PATH, required=True, metavar="DIR", help="The folder to fill, or to bring up to date."
)
@click.option("--set", "sets", multiple=True, metavar="SPEC", help="Only this set. May be repeated.")
@click.option("--prefix", "--metadata-prefix", metavar="NAME", help="The format. [default: the richest MARC or MODS]")
@click.option("--from", "start", metavar="DATE", help="Only changes from this day or time. [default: the last run]")
@click.option("--full", is_flag=True, help="Fetch everything again, and take whatever is missing as deleted.")
@click.option("--yes", is_flag=True, help="Trust a list that ends early, or that lacks over a tenth of the records.")
def harvest(
    url: str, out: str, sets: tuple[str, ...], prefix: str | None, start: str | None, full: bool, yes: bool
) -> None:
    """Fetch records over OAI-PMH, and later only their changes.

    DIR always holds the whole catalogue. The folder within it that has this run's changes is printed, if there are any.
    """
    require_extra("remote", "harvesting", "httpx")
    from marc2la.intake import harvest as harvesting

    request = harvesting.Request(url, Path(out), prefix, sets, start, full, yes)
    done = harvesting.harvest(request, say, progress=sys.stderr.isatty() and not is_quiet())
    say(f"Records new: {done.new:,}; changed: {done.changed:,}; deleted: {done.deleted:,}.")
    print_lines([str(done.changes)] if done.changes else [])


COMMANDS = (harvest,)
