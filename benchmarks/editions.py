"""How well a store finds one edition in several sources. docs/libraries.md has the method and the figures.

The records are dealt into three sources in turn, converted and loaded. With a key, which has the `cluster` of each
`position`, the pairs of equivalent records are compared with its pairs. Without one they are printed, to be read.
"""

import argparse
import csv
import tempfile
from collections import defaultdict
from contextlib import closing
from itertools import combinations
from pathlib import Path

import orjson
from corpus import read_records, write_xml

import marc2la
from marc2la.basics.record import Record
from marc2la.publish.store import Store
from marc2la.publish.store.load import LoadOptions, load
from marc2la.publish.store.review import write_review

SOURCES = 3
SHOWN = ("245", "250", "260", "264", "300")

Pairs = set[tuple[int, ...]]


def numbered(record: Record, position: int) -> Record:
    controls = [(tag, value) for tag, value in record.controls if tag not in ("001", "003")]
    return record._replace(controls=[("001", str(position)), *controls])


def store_of(records: dict[int, Record], folder: Path) -> Store:
    for source in range(SOURCES):
        export, profile, out = (folder / f"{source}{ending}" for ending in (".xml", ".yaml", ""))
        write_xml(export, (numbered(one, at) for at, one in records.items() if at % SOURCES == source))
        profile.write_text(f"source: library{source}\n")
        marc2la.convert(export, out, profile=profile, validate=False, jobs=1)
        load(out, LoadOptions(store=folder / "store", no_graph=True, jobs=1))
    return Store(folder / "store")


def equivalents(store: Store) -> Pairs:
    with closing(store.ledger()) as ledger:
        rows = ledger.execute("SELECT unpacked(json) FROM document WHERE owner AND json IS NOT NULL")
        documents = {one["id"]: one for (json,) in rows if "equivalent" in (one := orjson.loads(json))}
    return {
        tuple(sorted((position_of(one), position_of(documents[other["id"]]))))
        for one in documents.values()
        for other in one["equivalent"]
    }


def position_of(document: dict) -> int:
    return int(next(one["content"] for one in document["identified_by"] if "System-Assigned Number" in str(one)))


def true_pairs(key: Path) -> Pairs:
    """Those within one source are not looked for."""
    clusters = defaultdict(list)
    with key.open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            clusters[row["cluster"]].append(int(row["position"]))
    return {(a, b) for own in clusters.values() for a, b in combinations(sorted(own), 2) if (a - b) % SOURCES}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("--key", type=Path)
    options = parser.parse_args()
    records = dict(enumerate(read_records([options.file]), 1))
    with tempfile.TemporaryDirectory() as name:
        store = store_of(records, Path(name))
        found = equivalents(store)
        write_review(store, review := Path(name) / "review.csv")
        doubts = sum(line.startswith("edition,") for line in review.read_text("utf-8-sig").splitlines())
    true = true_pairs(options.key) if options.key else set()
    for pair in sorted(found - true):
        for at in pair:
            print(at, *(value for tag, _, own in records[at].fields if tag in SHOWN for _, value in own))
        print()
    print(f"{len(records):,} records, {len(found):,} equivalent pairs, {doubts:,} for review")
    if true:
        right = len(found & true)
        print(f"{len(true):,} true pairs: precision {right / len(found):.1%}, recall {right / len(true):.1%}")


if __name__ == "__main__":
    main()
