"""Every count leads to that many, and every list is whole."""

import pytest
from counts import Reader
from shelves import Shelves, copy_of, made_by, path, ref, related, text, thing

from marc2la.publish.search import results


def heading(key, *parts):
    label = " -- ".join(part["_label"] for part in parts)
    return thing("Type", key, label, created_by={"type": "Creation", "influenced_by": list(map(ref, parts))})


AUSTEN, MAIN = thing("Person", "austen", "Austen, Jane"), thing("Set", "main", "Main")
ENGLAND, POETS = thing("Place", "england", "England"), thing("Type", "poets", "Poets")
BATH = thing("Place", "bath", "Bath", part_of=[ENGLAND])
PERIOD, NO_PLACE = thing("Period", "c19", "19th century"), thing("Place", "c19", "19th century")
EMMA = thing("LinguisticObject", "emma", "Emma", created_by=made_by(AUSTEN))
OMNIBUS = text("omnibus", "Three novels")
SANDITON = thing("LinguisticObject", "sanditon", "Sanditon", created_by=made_by(AUSTEN), part_of=[OMNIBUS])
HEADINGS = [heading("h1", POETS, ENGLAND, NO_PLACE, PERIOD), heading("h2", AUSTEN, POETS), heading("h3", EMMA, POETS)]
EDITIONS = [text(f"e{n}", f"{'Emma' if n % 2 else 'Miss'} {n}", year=1900 + n, part_of=[EMMA]) for n in range(26)]
RECORDS = [
    OMNIBUS,
    text("letters", "Letters", by=AUSTEN, year=1884, about=[ENGLAND]),
    *(text(f"on-{n}", f"Study {n}", year=2000, about=[one]) for n, one in enumerate(HEADINGS)),
    text("on-emma", "Reading a novel", about=[EMMA, BATH]),
    text("film", "A film", attributed_by=related("Based on", EMMA)),
    *EDITIONS,
]
ENTITIES = [AUSTEN, MAIN, ENGLAND, POETS, BATH, PERIOD, NO_PLACE, EMMA, SANDITON, *HEADINGS]


@pytest.fixture(scope="module")
def reader(tmp_path_factory):
    copies = [copy_of(one, "PR1", MAIN) for one in EDITIONS]
    return Reader(Shelves(tmp_path_factory.mktemp("counts") / "store", [*ENTITIES, *RECORDS, *copies]).store)


def test_every_count_on_every_kind_of_page(reader):
    for address in ("/", "/search?kind=entity", *(f"/{path(one)}" for one in (*ENTITIES, OMNIBUS, EDITIONS[0]))):
        reader.check_counts(address, 3)
    assert reader.followed > 60


@pytest.mark.parametrize("sort", results.SORTS)
def test_editions_beyond_those_that_are_gathered(reader, sort, monkeypatch):
    monkeypatch.setattr(results, "_GATHERED", 10)
    monkeypatch.setattr(results, "_GATHERED_BY_TITLE", 10)
    assert "All 26 editions" in reader.read("/search", q="emma", sort=sort)
    reader.check_counts(f"/search?q=emma&sort={sort}", 5)
    reader.check_whole(f"/search?q=emma&sort={sort}")


@pytest.mark.parametrize(
    ("document", "key", "members"),
    [
        (ENGLAND, "records.about", "letters on-0"),
        (AUSTEN, "records.about", "on-1 on-2 on-emma"),
        (AUSTEN, "records.related", "film"),
        (AUSTEN, "works.by", "emma sanditon"),
        (EMMA, "records.about", "on-2 on-emma"),
        (NO_PLACE, "records.about", ""),
        (PERIOD, "records.about", "on-0"),
    ],
)
def test_a_list_takes_in_subdivisions_and_titles(reader, document, key, members):
    assert sorted(reader.keys(f"{path(document)}/{key}/1")) == members.split()


@pytest.mark.parametrize(
    ("document", "said"),
    [
        (AUSTEN, "32 records in all"),
        (AUSTEN, "Records by (28)"),
        (SANDITON, "1 record in all"),
        (ENGLAND, "names only a place within England is counted on that place’s page"),
        (OMNIBUS, "Contents (1) Sanditon Austen, Jane"),
        (RECORDS[5], "Subjects Emma · Austen, Jane"),
    ],
)
def test_what_the_counts_are(reader, document, said):
    assert said in reader.read(path(document))
