"""How well and how fast a store is searched, as whole pages from the application in this process.

    python benchmarks/search.py STORE [--records 500000] [--keep FOLDER]

STORE holds real records. For speed, a copy of it is multiplied: the index is filled directly from its entries, so that
nothing is converted or loaded again. Each round has new numbers and a new word in its titles and names, and every third
has new entities but for the commonest.
"""

import argparse
import html
import random
import re
import shutil
import statistics
import string
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import httpx
import orjson
from starlette.testclient import TestClient

from marc2la.basics.node import Node
from marc2la.publish.search import description, index_folder
from marc2la.publish.search.entry import Entry
from marc2la.publish.search.filing import initial_of
from marc2la.publish.search.layout import DOCUMENT_FILTERS
from marc2la.publish.serve.app import application
from marc2la.publish.serve.sparql import Limits
from marc2la.publish.store import Store
from marc2la.publish.store.indexing import Entries
from marc2la.publish.store.readiness import make_ready

_DRAWN, _READERS, _SEED = 200, 150, 1
_COMMON_ENTITIES, _ROUNDS_PER_ENTITY = 300, 3


def served(store: Path) -> closing[TestClient]:
    return closing(TestClient(application(Store(store), Limits())))


def records_of(store: Store) -> list[Node]:
    with closing(store.ledger()) as ledger:
        rows = ledger.execute("SELECT unpacked(json) FROM document WHERE json NOT NULL ORDER BY path")
        return [one for (json,) in rows if description.kind_of(one := orjson.loads(json)) == "record"]


def title_words(record: Node) -> list[str]:
    words = (word.strip(string.punctuation) for word in description.primary_names(record)[0].split())
    return list(dict.fromkeys(word for word in words if sum(map(str.isalpha, word)) >= 4))


def known_item(record: Node, chance: random.Random) -> str | None:
    """The first person's surname and any two title words of four letters or more."""
    people = [one["_label"] for one in description.creators(record) if one["type"] == "Person"]
    words = title_words(record)
    return " ".join([people[0].partition(",")[0], *chance.sample(words, 2)]) if people and len(words) > 1 else None


def accuracy(store: Store, records: list[Node]) -> None:
    chance = random.Random(_SEED)
    askable = [(record, text) for record in records if (text := known_item(record, chance))]
    itself = grouped = 0
    with served(store.path) as client:
        for record, text in chance.sample(askable, min(_DRAWN, len(askable))):
            page = client.get("/search", params={"q": text}).text.partition('<ol class="results">')[2]
            first_three = "".join(page.split("<li>")[1:4])
            own, *wholes = (one["id"].removeprefix(store.base) for one in (record, *record.get("part_of", ())))
            itself += own in first_three
            if is_there := own in first_three or any(f"work={whole}" in first_three for whole in wholes):
                grouped += is_there
            else:
                print(f"  missed: {text}")
    print(f"Of {min(_DRAWN, len(askable))} known items, in the first three: {grouped} ({itself} under their own title)")


def multiply(store: Store, total: int) -> None:
    with closing(store.ledger(writable=True)) as ledger:
        (size,) = ledger.execute("SELECT max(id) FROM document").fetchone()
        query = f"SELECT id, path, unpacked(json) FROM document WHERE class NOT IN {description.CARRIERS}"
        entries = [orjson.loads(entry) for _, entry in Entries(ledger, store.base).of(ledger.execute(query)) if entry]
        records = [entry for entry in entries if entry["kind"] == ["record"]]
        uses = Counter(number for record in records for number in record.get("with", ()))
        common = {number for number, _ in uses.most_common(_COMMON_ENTITIES)}
        entities = [entry for entry in entries if entry["kind"] != ["record"] and entry["id"] not in common]

        def rounds() -> Iterator[tuple[int, bytes]]:
            for round_ in range(1, -(-total // len(records))):
                originals = records[: total - round_ * len(records)] + entities * (round_ % _ROUNDS_PER_ENTITY == 0)
                ledger.execute(
                    "INSERT INTO document SELECT id + ?, path || '-' || ?, class, filing, owner, json"
                    " FROM document WHERE id IN (SELECT value FROM json_each(?))",
                    (round_ * size, round_, orjson.dumps([entry["id"] for entry in originals]).decode()),
                )
                for entry in originals:
                    yield entry["id"] + round_ * size, orjson.dumps(_variant(entry, round_, size, common))

        ledger.execute("PRAGMA synchronous = OFF")
        index_folder.write(store.index_path, rounds())


def _variant(entry: Entry, round_: int, size: int, common: set[int]) -> Entry:
    shift = (round_ - round_ % _ROUNDS_PER_ENTITY) * size
    copy = entry | {"id": entry["id"] + round_ * size, "filing": f"{entry['filing']:6} {round_}"}
    copy["initial"] = initial_of(copy["filing"])
    copy["recency"] ^= round_
    for field in DOCUMENT_FILTERS:
        copy[field] = [number if number in common else number + shift for number in entry.get(field, ())]
    for field in ("title", "names", "numbers"):
        joint = "" if field == "numbers" else " "
        copy[field] = [f"{text}{joint}r{round_}" for text in entry.get(field, ())]
    return copy


def speed(store: Path, records: list[Node]) -> None:
    """Each reader searches, chooses two of the facets on offer in turn, and sorts. Every page has all its facets."""
    chance = random.Random(_SEED)
    times: dict[str, list[float]] = {}
    with served(store) as client:

        def visit(kind: str, address: str) -> str:
            start = time.process_time()
            page = client.get(address).raise_for_status().text
            times.setdefault(kind, []).append(1000 * (time.process_time() - start))
            return page

        for record in chance.sample([one for one in records if title_words(one)], _READERS):
            subjects = [one["_label"].partition(" -- ")[0] for one in record.get("about", ())]
            texts = [known_item(record, chance), chance.choice(title_words(record)), *subjects[:1]]
            address = str(httpx.URL("/search", params={"q": chance.choice([text for text in texts if text])}))
            page = visit("words", address)
            for _ in range(2):
                if links := re.findall(r'<a href="(/search[^"]*)"', page.partition('id="facets"')[2]):
                    page = visit("words and facets", address := html.unescape(chance.choice(links)))
            visit("sorted", f"{address}&sort={chance.choice(['newest', 'oldest', 'title'])}")
        times["all of those"] = [one for some in times.values() for one in some]
        visit("the whole catalogue", "/search")
        last = max(map(int, re.findall(r"page=([0-9]+)", visit("the same by title", "/search?sort=title"))), default=1)
        visit("its last page", f"/search?sort=title&page={last}")
    for kind, some in times.items():
        median, high = statistics.median(some), sorted(some)[int(0.95 * len(some))]
        print(f"{kind:20} {len(some):4} pages: median {median:4.0f} ms of CPU, 95th percentile {high:4.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("store", type=Path)
    parser.add_argument("--records", type=int, default=500_000, help="0 to measure only accuracy")
    parser.add_argument("--keep", type=Path, help="where to keep the multiplied store, or to find it")
    options = parser.parse_args()
    store = Store(options.store)
    make_ready(store)
    records = records_of(store)
    accuracy(store, records)
    if not options.records:
        return
    with tempfile.TemporaryDirectory() as scratch:
        large = options.keep or Path(scratch) / "store"
        if not large.exists():
            shutil.copytree(store.path, large, ignore=shutil.ignore_patterns("graph"))
            multiply(Store(large), options.records)
        size = sum(file.stat().st_size for file in Store(large).index_path.iterdir())
        print(f"{options.records:,} records; the index has {size / options.records:,.0f} bytes for each")
        speed(large, records)


if __name__ == "__main__":
    main()
