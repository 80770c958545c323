"""The readers: records per CPU-second, and the cost of input past the limits. python benchmarks/reading.py [FILE...]

With the package rmarc installed, it is measured on the ISO 2709 files too.
"""

import gzip
import importlib.util
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import zstandard

sys.path.insert(0, str(Path(__file__).parent.parent / "tests" / "helpers"))
import formats

from marc2la import Marc2LaError

MEGABYTE = 2**20
RUNS = {
    "spaces": b" " * MEGABYTE,
    "line breaks": b"\n" * MEGABYTE,
    "both, and a letter": b" \r\n" * (MEGABYTE // 3) + b"x",
    "letters": b"x" * MEGABYTE,
}


def ours(path):
    return len(formats.read(path)[0])


def with_rmarc(path):
    """As far as the tuples that the later stages take."""
    import rmarc

    from marc2la.basics.record import from_pymarc

    with path.open("rb") as file:
        return len([from_pymarc(record) for record in rmarc.MARCReader(file, hide_utf8_warnings=True) if record])


def speed(reader, path):
    def once():
        start = time.process_time()
        return reader(path) / (time.process_time() - start)

    return max(once() for _ in range(5))


def cost_of(path):
    """CPU-seconds and peak megabytes, in a process of its own."""
    return tuple(map(float, subprocess.check_output([sys.executable, __file__, "--one", path]).split()))


def report_own_cost(path):
    import resource

    with suppress(Marc2LaError):
        formats.read(path)
    print(time.process_time(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)


def worst_case(name, folder):
    """A gigabyte of each run, inside a record and between two."""
    one = formats.WRITERS[name](formats.simple(1, "@"))
    whole = formats.whole_file(name, [one, one + b"^", one])
    costs = []
    for label, run in RUNS.items():
        for place, cut in (("inside", whole.rindex(b"@")), ("between", whole.rindex(b"^", 0, -len(one)))):
            compress = zstandard.compress if place == "between" else gzip.compress
            (folder / "input").write_bytes(compress(whole[:cut]) + compress(run) * 1024 + compress(whole[cut + 1 :]))
            costs.append((*cost_of(folder / "input"), f"{label}, {place}"))
    return max(costs), max(memory for _, memory, _ in costs)


def main(names):
    for path in map(Path, names):
        is_iso = importlib.util.find_spec("rmarc") and path.suffix == ".mrc"
        theirs = f"; rmarc {speed(with_rmarc, path):,.0f}" if is_iso else ""
        print(f"{path.name}: {speed(ours, path):,.0f} records per CPU-second{theirs}")
    with tempfile.TemporaryDirectory() as folder:
        for name in () if names else formats.WRITERS:
            (seconds, _, label), memory = worst_case(name, Path(folder))
            print(f"{name}: at worst {seconds:.1f} CPU-seconds ({label}), and {memory:.0f} MB", flush=True)


if __name__ == "__main__":
    report_own_cost(Path(sys.argv[2])) if sys.argv[1:2] == ["--one"] else main(sys.argv[1:])
