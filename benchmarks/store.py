"""A store's size, its first load, its updates and its server. Needs Linux; docs/performance.md has the figures."""

import argparse
import csv
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

import pyoxigraph
from corpus import multiplied, read_records, write_xml
from measure import command, cpu_of, kilobytes

from marc2la.basics.record import Record
from marc2la.basics.workers import Workers
from marc2la.publish.store import Store
from marc2la.publish.store.graph_building import build

CHANGED = 100


def converted(out: Path, records, *options: object) -> Path:
    if not (out / "summary.json").exists():
        source = write_xml(out.with_suffix(".xml"), records)
        command("convert", source, "--out", out, "--no-validate", *options)
        source.unlink()
    return out


def first_load(out: Path, store: Path, count: int) -> None:
    baseline = store.with_name("oxigraph")
    start, cpu = time.perf_counter(), time.process_time()
    graph = pyoxigraph.Store(baseline)
    graph.bulk_load(path=out / "graph.nt")
    graph.flush()
    del graph
    seconds, cpu, theirs = time.perf_counter() - start, time.process_time() - cpu, kilobytes(baseline) / count
    shutil.rmtree(baseline)
    print(f"  Oxigraph's bulk loader: {seconds:.1f} s, {cpu:.1f} CPU-s, {theirs:.1f} KB a record")
    cost = command("load", out, "--store", store, "--yes")
    ours, in_graph, in_index = (kilobytes(store / name) / count for name in ("", "graph", "index"))
    print(f"  load: {cost.seconds:.1f} s, {cost.cpu:.1f} CPU-s ({cost.cpu / cpu:.1f} times), {cost.megabytes:.0f} MB")
    print(f"  KB a record: {ours:.2f}; without the graph, {ours - in_graph:.2f}, of which the index is {in_index:.2f}")
    with closing(Store(store).ledger()) as ledger:
        alone, _ = cpu_of(lambda: build(Store(store), ledger, baseline, Workers()))
    shutil.rmtree(baseline)
    print(f"  building the graph alone: {alone:.1f} CPU-s ({alone / cpu:.1f} times)")


def updates(records: list[Record], work: Path) -> dict[str, Path]:
    noted = [one._replace(fields=[*one.fields, ("500", "  ", [("a", "Changed.")])]) for one in records]
    changed = noted[:: max(len(noted) // CHANGED, 1)][:CHANGED]
    names = [dict(subs) for one in records for tag, _, subs in one.fields if tag == "100"]
    first, second, third = [*dict.fromkeys(name["a"] for name in names if [*name] == ["a"])][:3]

    def authority(version: int) -> Record:
        fields = [("100", "1 ", [("a", first)]), ("400", "1 ", [("a", f"Variant {version}")])]
        return Record("00000nz  a2200000n  4500", [("001", "a1"), ("005", f"2020010{version}000000.0")], fields)

    decisions = work / "decisions.csv"
    with decisions.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("kind", "heading", "decision", "other"), ("person", second, "same", third)])
    return {
        f"{len(changed)} changed records": converted(work / "changed", changed),
        "a new authority record": converted(work / "new-authority", [authority(1)]),
        "a changed authority record": converted(work / "changed-authority", [authority(2)]),
        "a new decision": converted(work / "decision", changed[:1], "--decisions", decisions),
    }


def ask(store: Path, query: str) -> list:
    with closing(sqlite3.connect(store / "ledger.sqlite")) as ledger:
        return [value for (value,) in ledger.execute(query)]


def update(name: str, out: Path, store: Path) -> None:
    [before] = ask(store, "SELECT max(id) FROM activity")
    cost = command("load", out, "--store", store, "--yes")
    [after] = ask(store, "SELECT max(id) FROM activity")
    print(f"  {name}: {cost.seconds:.2f} s, {cost.cpu:.2f} CPU-s, {after - before} documents changed")


def requests(store: Path) -> None:
    paths = ask(store, "SELECT path FROM document WHERE id % 20 = 0 AND json IS NOT NULL")
    listed = ",".join(f'"/{path}"' for path in paths)
    script = store.with_name("paths.lua")
    script.write_text(
        f'paths = {{{listed}}}\nrequest = function() return wrk.format("GET", paths[math.random(#paths)]) end'
    )
    line = [sys.executable, "-m", "marc2la", "serve", store, "--port", "0"]
    with subprocess.Popen(line, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = next(word for word in server.stderr.readline().split() if word.startswith("http://127.0.0.1"))
            subprocess.run(["wrk", "-t1", "-c16", "-d10s", "--latency", "-s", script, address], check=True)
        finally:
            server.terminate()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", help="records, which are repeated with new numbers and names")
    parser.add_argument("--times", type=int, nargs="+", default=[1, 10], help="the sizes, as multiples of the records")
    parser.add_argument("--work", type=Path, help="a folder in which to keep the conversions for the next run")
    arguments = parser.parse_args()
    records = read_records(arguments.files)
    with tempfile.TemporaryDirectory() as scratch:
        work, store = arguments.work or Path(scratch), Path(scratch) / "store"
        work.mkdir(exist_ok=True)
        later = updates(records, work)
        for times in arguments.times:
            count = len(records) * times
            print(f"{count:,} records")
            shutil.rmtree(store, ignore_errors=True)
            first_load(converted(work / f"x{times}", multiplied(records, count)), store, count)
            for name, out in later.items():
                update(name, out, store)
        if shutil.which("wrk"):
            requests(store)


if __name__ == "__main__":
    main()
