"""The commands for anyone's Linked Art: validate and frame."""

import click

from marc2la.interface.cli import options
from marc2la.interface.cli.options import PATH, example
from marc2la.interface.cli.terminal import print_data, print_lines, say, warn


@click.command(epilog=example("marc2la validate out/documents.jsonl --report report.html"))
@click.argument("files", nargs=-1, required=True, type=PATH, metavar="FILE...")
@click.option(
    "--profile",
    type=PATH,
    metavar="NAME|PATH",
    help="Also check what binds marc2la's own output, and the profile's shapes.",
)
@click.option(
    "--shapes", multiple=True, type=PATH, metavar="FILE", help="Further SHACL shapes, in Turtle; may be repeated."
)
@click.option("--only-shapes", is_flag=True, help="Use your own shapes alone, on RDF of any kind.")
@click.option(
    "--report", type=PATH, metavar="FILE", help="Write the SHACL report in Turtle, or a page if FILE ends in .html."
)
@options.engine
def validate(
    files: tuple[str, ...],
    profile: str | None,
    shapes: tuple[str, ...],
    only_shapes: bool,
    report: str | None,
    engine: str,
) -> int:
    """Check Linked Art against the SHACL shapes.

    A FILE is JSON-LD, JSON Lines or RDF, and may be compressed with gzip or zstd.
    """
    from marc2la.linked_art.foreign_data import described, violations_in
    from marc2la.publish.report.validation import write_report

    violations = list(violations_in(files, profile, shapes, warn, engine, only_shapes))
    if report:
        write_report(report, files, violations)
    print_lines(line for violation in violations for line in described(violation))
    say(
        f"Does not conform: {len(violations):,} violation(s)." if violations else "Conforms.",
        "red" if violations else "green",
    )
    return 1 if violations else 0


@click.command(epilog=example("marc2la frame out/graph.nt > documents.jsonl"))
@click.argument("rdf_file", type=PATH)
@click.option("--frame", "own_frame", type=PATH, metavar="FILE", help="A JSON-LD frame of your own.")
@options.engine
def frame(rdf_file: str, own_frame: str | None, engine: str) -> None:
    """Turn RDF into Linked Art documents, one a line."""
    import orjson

    from marc2la.linked_art.foreign_data import framed

    print_data(orjson.dumps(document) + b"\n" for document in framed(rdf_file, own_frame, warn, engine))


COMMANDS = (validate, frame)
