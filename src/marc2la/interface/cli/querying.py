"""The command that asks a store a question."""

import sys
import unicodedata
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import click

from marc2la.basics.errors import Marc2LaError, disk_errors
from marc2la.basics.text import printable
from marc2la.interface.cli.options import PATH, example
from marc2la.interface.cli.terminal import print_data, print_lines, warn

_WAIT_FOR_A_LOAD = 60
_WIDEST_COLUMN = 70


@click.command(
    epilog=example(
        "marc2la query store 'SELECT ?name { ?p a crm:E21_Person ; rdfs:label ?name } LIMIT 5'",
        "marc2la query store works-by-person --match austen --format csv",
    )
)
@click.argument("store", type=PATH)
@click.argument("sparql")
@click.option(
    "--format", "format_", type=click.Choice(["table", "csv", "json"]), default="table", help="[default: table]"
)
@click.option("--match", default="", metavar="TEXT", help="Narrow a shipped query to names that hold this.")
def query(store: str, sparql: str, format_: str, match: str) -> None:
    """Ask a store a question.

    SPARQL is a query, a file that holds one, - for standard input, or the name of a shipped query: works-by-person,
    at-location, top-subjects, no-date, languages, unlinked-people or wide-maps.
    """
    from marc2la.basics.textfiles import read_text, text_lines
    from marc2la.publish.store import Store
    from marc2la.publish.store import query as queries

    if sparql == "-":
        sparql = "".join(text_lines(sys.stdin.buffer))
    elif "{" not in sparql and "<" not in sparql and len(sparql) < 250 and Path(sparql).is_file():
        sparql = read_text(Path(sparql))
    elif len(sparql.split()) == 1 and "{" not in sparql:
        sparql, match = queries.shipped_query(sparql, match), ""
    if match:
        raise Marc2LaError("--match works only with a shipped query")
    reader = queries.GraphReader(Store(Path(store)))
    with disk_errors(store), reader.answer(sparql, _WAIT_FOR_A_LOAD, partial(warn, always=True)) as result:
        if format_ == "table":
            print_lines(_table(list(queries.rows_of(result))))
        else:
            print_data(queries.csv_lines(result) if format_ == "csv" else (queries.json_of(result), b"\n"))


def _table(rows: list[list[str]]) -> Iterator[str]:
    rows = [[printable(cell) for cell in row] for row in rows]
    widths = [min(max(map(_width, column)), _WIDEST_COLUMN) for column in zip(*rows, strict=True)]
    for row in (rows[0], ["-" * width for width in widths], *rows[1:]):
        yield "  ".join(cell + " " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)).rstrip()


def _width(text: str) -> int:
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


COMMANDS = (query,)
