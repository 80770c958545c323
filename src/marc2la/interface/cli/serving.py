"""The command that serves a store."""

import sys
from pathlib import Path

import click

from marc2la.basics.errors import require_extra
from marc2la.interface.cli.options import PATH, example
from marc2la.interface.cli.terminal import say


@click.command(epilog=example("marc2la serve store --port 8000"))
@click.argument("store", type=PATH)
@click.option(
    "--port", default=8000, type=click.IntRange(0, 65535), metavar="N", help="[default: 8000; 0 for any free one]"
)
@click.option("--host", default="127.0.0.1", metavar="ADDRESS", help="The address to listen on. [default: 127.0.0.1]")
@click.option("--name", default="Catalogue", metavar="TEXT", help="What the pages call the site. [default: Catalogue]")
@click.option("--images", is_flag=True, help="Show thumbnails, which readers' browsers fetch from other hosts.")
@click.option(
    "--query-seconds",
    default=10.0,
    type=click.FloatRange(1),
    metavar="N",
    help="Time for one SPARQL query. [default: 10]",
)
@click.option(
    "--query-rows",
    default=10_000,
    type=click.IntRange(1),
    metavar="N",
    help="Rows in one SPARQL result. [default: 10000]",
)
def serve(store: str, port: int, host: str, name: str, images: bool, query_seconds: float, query_rows: int) -> None:
    """Serve a store as Linked Art, web pages and SPARQL."""
    require_extra("serve", "marc2la serve", "starlette", "uvicorn", "mimeparse")
    from marc2la.publish.serve.app import application
    from marc2la.publish.serve.app import serve as run_server
    from marc2la.publish.serve.sparql import Limits
    from marc2la.publish.store import Store
    from marc2la.publish.store.readiness import make_ready

    limits = Limits(query_seconds, query_rows)
    opened = Store(Path(store))
    if sys.stderr.isatty():  # for a script, the first line is the address
        make_ready(opened, say)
    app = application(opened, limits, name, shows_images=images)
    run_server(app, host, port, lambda address: say(f"Serving {store} at {address} (Ctrl-C to stop)"))


COMMANDS = (serve,)
