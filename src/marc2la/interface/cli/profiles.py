"""The commands for a library's own profile: init and check."""

from pathlib import Path

import click

from marc2la.interface.cli import options
from marc2la.interface.cli.options import PATH, example
from marc2la.interface.cli.terminal import print_lines, say, warn


@click.command(epilog=example("marc2la init export.mrc --out my-library --institution 'Harbour Library'"))
@click.argument("exports", nargs=-1, required=True, type=PATH, metavar="EXPORT...")
@click.option(
    "--out",
    default=".",
    type=PATH,
    metavar="DIR",
    help="Where to write profile.yaml and locations.csv. [default: here]",
)
@options.base
@click.option("--institution", metavar="NAME", help="The library's name.")
@click.option("--source", metavar="NAME", help="A short name for the library, if it will share a store with others.")
def init(exports: tuple[str, ...], out: str, base: str | None, institution: str | None, source: str | None) -> None:
    """Write a first profile and location table for an export."""
    from marc2la.interface.survey.first_profile import LOCATIONS, PROFILE, write_profile

    folder = Path(out)
    say(write_profile(exports, folder, base, institution, source))
    say(f"Wrote {folder / PROFILE} and {folder / LOCATIONS}. Name your locations there, then run:")
    say(f"  marc2la update {' '.join(exports)} --profile {folder / PROFILE} --store store")


@click.command(epilog=example("marc2la check my-library/profile.yaml"))
@click.argument("profile", type=PATH)
@click.option("--reference", is_flag=True, help="Print the profile's whole mapping as a Markdown page instead.")
def check(profile: str, reference: bool) -> int:
    """Check a profile, and run its rules' examples."""
    from marc2la.basics.profile import Profile
    from marc2la.identity.identify import text_iri
    from marc2la.interface.explain.examples import examples_of, failure_of
    from marc2la.interface.explain.mapping_reference import mapping_reference
    from marc2la.linked_art.frame import SLOW_FRAMES, ProfileFrames
    from marc2la.linked_art.validate import Validator
    from marc2la.map import Mapper
    from marc2la.map.functions import refuse_ignored_fields
    from marc2la.run.corrections import Checks

    mapper = Mapper(Profile(profile), text_iri)
    if reference:
        print_lines(mapping_reference(mapper))
        return 0
    for rule in mapper.profile.rules:
        refuse_ignored_fields(rule)
    Checks(mapper.profile)  # refuses an unknown check, and a faulty table or shape
    if ProfileFrames(mapper.profile):
        warn(SLOW_FRAMES)
    for file, reason in mapper.profile.vocabulary.warnings:
        warn(f"{file}: {reason}")
    if Validator(mapper.profile).uses_pyshacl:
        warn("a shape of this profile needs pySHACL, which makes a conversion many times slower")
    examples = examples_of(mapper)
    failures = [f"{example.where}: {failure}" for example in examples if (failure := failure_of(example, mapper))]
    print_lines(failures)
    counts = f"{len(examples) - len(failures)} of its {len(examples)} example(s) hold"
    say(f"{profile}: {len(mapper.profile.rules)} rules; {counts}.", "red" if failures else "green")
    return 1 if failures else 0


COMMANDS = (init, check)
