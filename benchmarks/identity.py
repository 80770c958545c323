"""Samples of what identity decides on any MARC files, to be read one by one. docs/identity.md has the method."""

import argparse
import random
import re
import sqlite3
import tempfile
from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations
from pathlib import Path

from corpus import read_records

from marc2la.basics.database import new_catalogue
from marc2la.basics.profile import Profile
from marc2la.basics.record import Origin, Record
from marc2la.basics.text import match_key
from marc2la.identity.identify import Evidence, Finisher, Register, Settings, text_iri
from marc2la.identity.identify.clustering.assignments import Grounds
from marc2la.intake.join import Unit, keyed
from marc2la.map import Mapper
from marc2la.run.in_memory import add_mapped

SHOWN = 8
MAIN_ENTRIES, UNIFORM_TITLES = ("100", "110", "111"), ("130", "240")


class Catalogue:
    def __init__(self, records: list[Record], database: sqlite3.Connection) -> None:
        profile = Profile()
        mapper, register = Mapper(profile, text_iri), Register(database)
        Evidence(Settings.of(profile)).apply(register)
        units = {unit.key: unit for unit in (Unit(keyed(Origin(0, "", 0), one, profile)) for one in records)}
        self.drafts = [
            (unit.bib.record, add_mapped(register, number, mapped, profile.base))
            for number, unit in enumerate(units.values())
            if not unit.bib.record.is_holdings and (mapped := mapper.map(unit)).documents
        ]
        register.assign_entities()
        self.database, self.reader = database, register.reader()

    def works(self) -> dict[str, list[Record]]:
        found = defaultdict(list)
        for record, draft in self.drafts:
            query = "SELECT entity FROM mention WHERE digest = ? AND entity IS NOT NULL"
            for (path,) in self.database.execute(query, (bytes.fromhex(draft.listing.target.work),)):
                found[path].append(record)
        return found


def text_of(record: Record, tags: tuple[str, ...], codes: str) -> str:
    return " ".join(value for tag, _, own in record.fields if tag in tags for code, value in own if code in codes)


def merges(catalogue: Catalogue, count: int, seed: int) -> None:
    """Each two different headings in one entity, where more than case and punctuation tells them apart."""
    entities = defaultdict(dict)
    query = "SELECT entity, grounds, row FROM mention WHERE entity NOT LIKE 'text/%' ORDER BY digest"
    for path, grounds, packed in catalogue.database.execute(query):
        row, evidence = catalogue.reader.row_in(packed), ",".join(Grounds.decode(grounds).evidence)
        if candidate := row.candidate:
            written = " -- ".join(row.mentioned.mention.parts)
            entities[path].setdefault(candidate.text, f"{written} = {candidate.label} ({evidence})")
    pairs = [(first, other) for first, *others in map(dict.values, entities.values()) for other in others]
    print(f"{len(pairs):,} merges")
    for number, pair in enumerate(random.Random(seed).sample(pairs, min(count, len(pairs))), 1):
        print(number, *pair, sep="  |  ")


def places(catalogue: Catalogue) -> None:
    """Places that share their name, among which any duplicates are."""
    by_name = defaultdict(list)
    finisher = Finisher(catalogue.reader)
    paths = catalogue.database.execute("SELECT DISTINCT entity FROM mention WHERE entity LIKE 'place/%'").fetchall()
    documents = [finisher.entity(path).document for (path,) in paths]
    named = [document for document in documents if "defined_by" not in document]
    for document in named:
        names = (name["content"] for name in document["identified_by"])
        for key in {match_key(re.split(r" \(|,", name)[0]).replace(" ", "") for name in names}:
            by_name[key].append(document["_label"])
    print(f"{len(named):,} places")
    print(*sorted({"; ".join(sorted(labels)) for labels in by_name.values() if len(labels) > 1}), sep="\n")


def clusters(catalogue: Catalogue, count: int, seed: int) -> None:
    shared = [records for _, records in sorted(catalogue.works().items()) if len(records) > 1]
    print(f"{len(shared):,} works with more than one record")
    for number, records in enumerate(random.Random(seed).sample(shared, min(count, len(shared))), 1):
        tags = (*MAIN_ENTRIES, *UNIFORM_TITLES, "245")
        lines = dict.fromkeys(
            f"{r.leader[6:8]} {dict(r.controls).get('008', '')[7:11]} {text_of(r, tags, 'abnpl')[:170]}"
            for r in records
        )
        print(f"{number} ({len(records)} records)", *list(lines)[:SHOWN], sep="\n    ")


def pairs_among(groups: Iterable[Iterable[str]]) -> set[tuple[str, ...]]:
    return {pair for group in groups for pair in combinations(sorted(set(group)), 2)}


def against(name: str, truth: dict[str, str], records: list[Record], tags: tuple[str, ...], scratch: Path) -> None:
    """`truth` gives some records' works, by their 001. They are clustered without the fields that say so."""
    stripped = [record._replace(fields=[f for f in record.fields if f[0] not in tags]) for record in records]
    works = Catalogue(stripped, new_catalogue(scratch / name)).works()
    ours = pairs_among({record.control("001") for record in own} & truth.keys() for own in works.values())
    theirs = pairs_among([number for number in truth if truth[number] == work] for work in set(truth.values()))
    print(f"{name}: {len(truth):,} records, {len(theirs)} true pairs, {len(ours)} clustered, {len(ours & theirs)} both")
    print(*sorted(ours - theirs), sep="\n")


def against_cataloguers(catalogue: Catalogue, records: list[Record], scratch: Path) -> None:
    numbers = {record.control("001"): number for record in records if (number := text_of(record, ("758",), "1"))}
    against("work ids", numbers, records, ("758",), scratch)
    titled = {
        record.control("001"): match_key(f"{text_of(record, MAIN_ENTRIES, 'abd')} {title}")
        for record, _ in catalogue.drafts
        if record.control("001") and (title := text_of(record, UNIFORM_TITLES, "admnpr"))
    }
    own = [record for record in records if record.control("001") in titled]
    against("uniform titles", titled, own, ("758", *UNIFORM_TITLES, "765", "767", "775", "776"), scratch)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    records = read_records(options.files)
    with tempfile.TemporaryDirectory() as name:
        catalogue = Catalogue(records, new_catalogue(Path(name) / "register"))
        merges(catalogue, 200, options.seed)
        places(catalogue)
        clusters(catalogue, 100, options.seed)
        against_cataloguers(catalogue, records, Path(name))


if __name__ == "__main__":
    main()
