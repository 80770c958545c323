"""/sparql, and `validate` and `frame` on N-Triples, each beside its baseline."""

import argparse
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import httpx
from corpus import multiplied, read_records, write_xml
from measure import command

from marc2la.publish.store import Store
from marc2la.publish.store.query import prefixes, shipped_query

QUERIES = ("top-subjects", "languages", "no-date")


def seconds_to_answer(client: httpx.Client, address: str, query: str) -> float:
    declared = "".join(f"PREFIX {prefix}: <{iri}>\n" for prefix, iri in prefixes().items())
    answer = client.post(address, data={"query": declared + query}).raise_for_status()
    if len(answer.text.splitlines()) < 2:
        sys.exit(f"{address} found nothing for: {query}")
    return answer.elapsed.total_seconds()


def queries(store: Store, remote: str | None) -> None:
    line = [sys.executable, "-m", "marc2la", "serve", store.path, "--port", "0"]
    line += ["--query-seconds", "600", "--query-rows", "1000000"]
    with (
        subprocess.Popen(line, stderr=subprocess.PIPE, text=True) as server,
        httpx.Client(timeout=600, headers={"Accept": "text/csv"}) as client,
    ):
        try:
            own = next(word for word in server.stderr.readline().split() if word.startswith("http:")) + "sparql"
            client.get(own)  # waits for the server, and starts no query
            first, *later = (seconds_to_answer(client, own, "ASK { ?s ?p ?o }") for _ in range(201))
            print(f"A trivial query: {statistics.median(later) * 1000:.1f} ms; in a new process, {first * 1000:.0f} ms")
            for name in QUERIES:
                for engine, address in (("embedded", own), ("remote", remote))[: 2 if remote else 1]:
                    query = shipped_query(name, "a")  # to Virtuoso, no text contains the empty one
                    best = min(seconds_to_answer(client, address, query) for _ in range(2))
                    print(f"{name}, {engine}: {best:.2f} s")
        finally:
            server.terminate()


def streaming(graph: Path, scratch: Path) -> None:
    """A line of Turtle at its start makes the same file one to be held in memory."""
    turtle = scratch / "graph.ttl"
    with turtle.open("wb") as copy, graph.open("rb") as original:
        copy.write(b"@prefix ex: <http://example.org/> .\n")
        shutil.copyfileobj(original, copy)
    for name in ("validate", "frame"):
        for place, file in (("on disk", graph), ("in memory", turtle)):
            cost = command(name, file)
            print(f"{name}, {place}: {cost.cpu:.1f} CPU-s, {cost.megabytes:.0f} MB of memory")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", help="records, which are repeated with new numbers and names")
    parser.add_argument("--records", type=int, default=20_000)
    parser.add_argument("--remote", nargs=2, metavar=("GRAPH_STORE", "SPARQL"), help="an empty server to compare")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        out, path = scratch / "out", scratch / "store"
        source = write_xml(scratch / "in.xml", multiplied(read_records(arguments.files), arguments.records))
        command("convert", source, "--out", out, "--no-validate")
        with (out / "graph.nt").open("rb") as lines:
            print(f"{arguments.records:,} records, {sum(1 for _ in lines):,} triples")
        command("load", out, "--store", path)
        if arguments.remote:
            cost = command("load", out, "--store", path, "--endpoint", arguments.remote[0])
            print(f"Sending it to the remote store: {cost.seconds:.1f} s")
        queries(Store(path), arguments.remote and arguments.remote[1])
        streaming(out / "graph.nt", scratch)


if __name__ == "__main__":
    main()
