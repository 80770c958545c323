"""The cost of building an index of generated authorities, and of converting with it. Needs Linux.

docs/authorities.md has the figures.
"""

import argparse
import filecmp
import shutil
import subprocess
import sys
import tempfile
import time
from collections import deque
from itertools import chain
from pathlib import Path

import pymarc
import pyoxigraph
from corpus import read_records, write_xml
from generated_authorities import WRITERS, Name, names, write_names
from measure import command, cpu_of

from marc2la.basics.compressed import decompressed
from marc2la.basics.identifiers import Identifiers
from marc2la.basics.profile import Profile
from marc2la.basics.record import Record
from marc2la.identity.authorities import read_authorities
from marc2la.identity.authorities.models.marc_headings import heading
from marc2la.intake.read import Input

ROUNDS = 3
PROFILE = Profile()


def named_in(records: list[Record]) -> list[Name]:
    """The bibs' own people, so that converting finds something."""
    fields = [field for record in records for field in record.fields if field[0] in ("100", "600", "700")]
    found = {
        parts[0]
        for kind, _, parts, _ in (heading(field, PROFILE.trim) for field in fields)
        if kind == "person" and parts
    }
    plain = sorted(name for name in found if '"' not in name and "\\" not in name)
    return [
        Name(f"n{90_000_000 + at}", name, viaf=str(10**10 + at), birth_place="Dunmere (N.Y.)")
        for at, name in enumerate(plain)
    ]


def parse_with_library(source: Path, layout: str) -> None:
    with source.open("rb") as file:
        stream = decompressed(file)
        deque(
            pymarc.MARCReader(stream) if layout == "marc" else pyoxigraph.parse(stream, pyoxigraph.RdfFormat.N_TRIPLES),
            0,
        )


def build(source: Path, index: Path, count: int, jobs: int) -> float:
    cost = command("authorities", source, "--index", index, "--jobs", jobs)
    size = index.stat().st_size / count
    print(f"  {count:>9,}: {count / cost.cpu:,.0f} a CPU-second, {count / cost.seconds:,.0f} a second, ", end="")
    print(f"{cost.megabytes:.0f} MB of memory, {size:.0f} bytes each", flush=True)
    return cost.cpu


def survives_a_kill(source: Path, index: Path) -> bool:
    before = shutil.copyfile(index, index.with_suffix(".before"))
    with subprocess.Popen([sys.executable, "-m", "marc2la", "-q", "authorities", source, "--index", index]) as process:
        time.sleep(5)
        was_running = process.poll() is None
        process.kill()
    return was_running and filecmp.cmp(index, before, shallow=False)


def slowdown(bibs: Path, index: Path, out: Path) -> float:
    def cpu(*more: object) -> float:
        shutil.rmtree(out, ignore_errors=True)
        return command("convert", bibs, "--out", out, "--jobs", 1, *more).cpu

    without, with_index = zip(*[(cpu(), cpu("--authorities", index)) for _ in range(ROUNDS)], strict=True)
    return min(with_index) / min(without) - 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bibs", nargs="*", help="records to convert with and without the index")
    parser.add_argument("--count", type=int, default=1_000_000)
    parser.add_argument("--layout", choices=WRITERS, default="nt")
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()
    count, layout, records = arguments.count, arguments.layout, read_records(arguments.bibs)
    real = named_in(records)
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        tenth = write_names(scratch / "tenth.gz", layout, names(count // 10))
        whole = write_names(scratch / "whole.gz", layout, chain(real, names(count - len(real))))
        print("Building")
        build(tenth, scratch / "tenth.index", count // 10, arguments.jobs)
        seconds = build(whole, scratch / "whole.index", count, arguments.jobs)
        found = read_authorities(Input(tenth, "tenth"), Identifiers(PROFILE.vocabulary), PROFILE.trim, print)
        for title, parse in (
            ("parsing to authorities", lambda: deque(found, 0)),
            ("the library's bare parse", lambda: parse_with_library(tenth, layout)),
        ):
            rate = count / 10 / cpu_of(parse)[0]
            print(f"Only {title}: {rate:,.0f} a CPU-second; building has {count / seconds / rate:.0%} of that rate")
        print("A killed build leaves the old index whole:", survives_a_kill(whole, scratch / "tenth.index"), flush=True)
        if records:
            slower = slowdown(write_xml(scratch / "bibs.xml", records), scratch / "whole.index", scratch / "out")
            print(f"Converting {len(records):,} records, {len(real):,} people found: {slower:+.0%} CPU time")


if __name__ == "__main__":
    main()
