"""The command that lists a store's doubts."""

from pathlib import Path

import click

from marc2la.basics.errors import Marc2LaError
from marc2la.interface.cli.options import PATH, example
from marc2la.interface.cli.terminal import say, warn


@click.command(epilog=example("marc2la review store --out review.csv"))
@click.argument("store", type=PATH)
@click.option(
    "--out", default="review.csv", type=PATH, metavar="FILE", help="The table to write. [default: review.csv]"
)
def review(store: str, out: str) -> None:
    """List a store's doubtful pairs, for you to decide.

    Unlike the review.csv of a conversion, it has those of all nights and all sources, and so near misses of editions.
    """
    from marc2la.publish.store import Store
    from marc2la.publish.store.readiness import make_ready
    from marc2la.publish.store.review import write_review

    if Path(out).exists():
        raise Marc2LaError(f"{out} exists already, and may hold your decisions; move it, or choose another --out")
    opened = Store(Path(store))
    make_ready(opened, warn)
    say(f"{write_review(opened, Path(out)):,} doubtful pair(s) to review: {out}")


COMMANDS = (review,)
