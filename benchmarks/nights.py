"""A first conversion and load beside an earlier version's, and a later night that brings the whole export again."""

import argparse
import resource
import shutil
import tempfile
from pathlib import Path
from statistics import mean

from corpus import multiplied, read_records, write_xml
from measure import Cost, command, cpu_of, kilobytes

import marc2la
from marc2la.basics.record import Record
from marc2la.basics.workers import collect_rarely

CHANGED_EVERY = 100


def first_night(source: Path, scratch: Path, checkout: Path | None) -> tuple[Cost, Cost]:
    out, store = scratch / "out", scratch / "store"
    for folder in (out, store):
        shutil.rmtree(folder, ignore_errors=True)
    converted = command("convert", source, "--out", out, checkout=checkout)
    return converted, command("load", out, "--store", store, "--no-graph", "--yes", checkout=checkout)


def beside(earlier: Path, source: Path, count: int, scratch: Path, rounds: int) -> None:
    """In turns, since the speed of a shared machine drifts."""
    turns = [[first_night(source, scratch, checkout) for checkout in (earlier, None)] for _ in range(rounds)]
    totals = []
    for name, nights in zip(("earlier", "this"), zip(*turns, strict=True), strict=True):
        costs = [Cost(*map(mean, zip(*step, strict=True))) for step in zip(*nights, strict=True)]
        for step, cost in zip(("convert", "load --no-graph"), costs, strict=True):
            print(f"  {name:<8}{step:<16}{cost.cpu:>7.1f} CPU-s{cost.seconds:>7.1f} s{cost.megabytes:>6.0f} MB")
        totals.append((sum(cost.cpu for cost in costs), sum(cost.seconds for cost in costs)))
    (their_cpu, their_time), (cpu, time) = totals
    print(f"This version takes {cpu / their_cpu:.2f} of the CPU and {time / their_time:.2f} of the time")
    print(f"Its store has {kilobytes(scratch / 'store') / count:.1f} KB a record")


def serial_share(source: Path, count: int, scratch: Path) -> None:
    """All that the coordinating process does counts, though much of it overlaps with the workers' tasks."""

    def of_workers() -> float:
        used = resource.getrusage(resource.RUSAGE_CHILDREN)
        return used.ru_utime + used.ru_stime

    collect_rarely()
    before = of_workers()
    own, _ = cpu_of(lambda: marc2la.convert(source, scratch / "packed", jobs=2, compress="zstd", only="documents"))
    print(f"The coordinating process uses {own / (own + of_workers() - before):.0%} of a conversion's CPU")
    print(f"Its folder has {kilobytes(scratch / 'packed') / count:.1f} KB a record, compressed and with no triples")


def whole_export(records: list[Record], source: Path, scratch: Path) -> None:
    def noted(record: Record) -> Record:
        return record._replace(fields=[*record.fields, ("500", "  ", [("a", "Changed.")])])

    later = (one if at % CHANGED_EVERY else noted(one) for at, one in enumerate(records))
    options = "--store", scratch / "updated", "--no-graph", "--full", "--yes"
    first, second = (command("update", file, *options) for file in (source, write_xml(scratch / "later.xml", later)))
    print(f"update: {first.cpu:.1f} CPU-s at first; with 1% changed, {second.cpu:.1f} ({second.cpu / first.cpu:.2f})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--earlier", type=Path, metavar="CHECKOUT", help="another version to compare with")
    parser.add_argument("--records", type=int, metavar="N", help="repeat the records, with new numbers and names")
    parser.add_argument("--rounds", type=int, default=2)
    options = parser.parse_args()
    records = read_records(options.files)
    records = list(multiplied(records, options.records or len(records)))
    print(f"{len(records):,} records")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        source = write_xml(scratch / "records.xml", records)
        if options.earlier:
            beside(options.earlier, source, len(records), scratch, options.rounds)
        serial_share(source, len(records), scratch)
        whole_export(records, source, scratch)


if __name__ == "__main__":
    main()
