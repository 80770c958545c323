"""Options that several commands share."""

from typing import Any

import click


def _note_quiet(context: click.Context, _: Any, value: bool) -> None:
    context.meta["quiet"] = value or context.meta.get("quiet")


def example(*lines: str) -> str:
    return "\b\nExample:\n" + "\n".join(f"  {line}" for line in lines)


PATH = click.Path()  # not checked here, so that every missing file gets the same one-line message

quiet = click.option(
    "-q", "--quiet", is_flag=True, expose_value=False, callback=_note_quiet, help="Print only results and errors."
)
profile = click.option(
    "--profile",
    default="default",
    type=PATH,
    metavar="NAME|PATH",
    help="default, yale, a library system's (alma, folio, koha, sierra and others), or your own file.",
)
base = click.option(
    "--base", metavar="IRI", help="The start of every IRI. [default: the profile's, or http://localhost:8000/]"
)
items = click.option("--items", type=PATH, metavar="TABLE", help="Items as CSV, TSV or xlsx, with item_id and mfhd_id.")
authorities = click.option(
    "--authorities", multiple=True, type=PATH, metavar="PATH", help="Authority records, or an index; may be repeated."
)
decisions = click.option("--decisions", type=PATH, metavar="TABLE", help="A review.csv with its decisions filled in.")
engine = click.option(
    "--engine",
    type=click.Choice(["fast", "reference"]),
    default="fast",
    help="reference uses plain rdflib, pySHACL and PyLD.",
)
deleted = click.option("--deleted", type=PATH, metavar="LIST", help="A list or table of the 001s of deleted records.")
no_validate = click.option("--no-validate", is_flag=True, help="Skip the SHACL check.")
jobs = click.option("--jobs", type=click.IntRange(1), metavar="N", help="Worker processes. [default: all cores]")
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
