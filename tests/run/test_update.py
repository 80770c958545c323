"""`update`: a night with nobody watching."""

import itertools

import oai_server
import pytest
from formats import parsed
from stores import documents, titles
from support import authority, book, holdings, record, run

import marc2la
from marc2la import Marc2LaError
from marc2la.run import update as nightly

SECRET = record(9, "245 00$aSecret", "942 __$n1", "952 __$aMAIN$bMAIN$oA1$93$p77", "999 __$c9$d9")


@pytest.fixture
def store(tmp_path):
    return tmp_path / "store"


@pytest.fixture
def update(write, store):
    names = itertools.count()

    def update(*parts, **options):
        return marc2la.update(write(f"night{next(names)}.mrk", "".join(parts)), store, no_graph=True, **options)

    return update


def test_later_nights_need_only_the_input_and_read_the_files_afresh(update, write, store, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("library.yaml", "extends: koha\nbase: https://example.org/")
    write("names.mrk", authority("n3", "100 1_$aWriter, Ann"))
    write("decided.csv", "kind,heading,decision,other")
    first = book(1, "100 1_$aScribe, Annie."), book(2, "100 1_$aGull, A.", "700 1_$aGull, Ann.")
    assert update(*first, profile="library.yaml", authorities="names.mrk", decisions="decided.csv").created
    write("names.mrk", authority("n3", "100 1_$aWriter, Ann", "400 1_$wnne$aScribe, Annie"))
    write("decided.csv", 'kind,heading,decision,other\nperson,"Gull, A.",same,"Gull, Ann"')
    monkeypatch.chdir("/")
    night = update(SECRET)
    assert (titles(store), titles(store, "Person")) == (["Book 1", "Book 2"], ["Gull, Ann", "Writer, Ann"])
    assert night.ok and night.warnings == () and (night.reports / "report.html").exists()


@pytest.mark.parametrize(
    "quiet", ["", "\n", '<?xml version="1.0"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim"/>']
)
def test_a_quiet_night_is_fine(update, store, quiet):
    update(book(1))
    night = update(quiet)
    assert (night.ok, night.conversion.read, night.created, night.deleted) == (True, 0, 0, 0)


def test_a_night_with_no_input_says_so(update, store):
    update(book(1))
    assert "no input was given" in marc2la.update([], store).warnings[0]


def test_a_record_that_gains_its_003_as_it_loses_its_medium_is_one_record(update, store):
    update(record(1, "245 00$aEngines$h[electronic resource]"))
    update(record(1, "003 GPO", "245 00$aEngines."))
    assert titles(store) == ["Engines"]


def test_a_file_that_is_not_records_and_an_empty_whole_catalogue_are_refused(update, store):
    update(book(1))
    with pytest.raises(Marc2LaError, match="holds no MARC"):
        update("<html>Service unavailable</html>")
    with pytest.raises(Marc2LaError, match="has no records"):
        update("", full=True)
    assert titles(store) == ["Book 1"]


def test_the_command_prints_a_few_lines(write, store):
    done = run("update", write("a.mrk", book(1)), "--store", store, "--jobs", 1)
    read, changed, report = done.stdout.splitlines()
    assert (read[:29], changed[:21], report.endswith("report.html")) == (
        "1 record(s) read: 1 converted",
        "Documents created: 2;",
        True,
    )
    assert run("update", write("b.mrk", ""), "--store", store, "-q", "--jobs", 1).stdout == ""


def test_suppressed_records_are_not_published_unasked(update, write, store, tmp_path):
    with pytest.raises(Marc2LaError, match=r"would publish suppressed records.*koha.*--yes.*report\.html"):
        update(book(1), SECRET)
    update(book(1))
    assert any("would be refused" in warning for warning in update(SECRET, dry_run=True).warnings)
    marc2la.convert(write("secret.mrk", SECRET), tmp_path / "out")
    assert "--yes" in run("load", tmp_path / "out", "--store", store, status=2, input="").stderr
    assert titles(store) == ["Book 1"]
    update(SECRET, yes=True)
    assert titles(store) == ["Book 1", "Secret"]


@pytest.mark.parametrize("way", ["missing", "deleted"])
def test_over_a_tenth_of_the_catalogue_is_not_removed_unasked(update, store, way):
    update(*map(book, range(1, 111)), validate=False)

    def remove(count, **options):
        if way == "missing":
            return update(*map(book, range(count + 1, 111)), full=True, **options)
        return update(*(record(number, leader="dam") for number in range(1, count + 1)), **options)

    with pytest.raises(Marc2LaError, match="would remove 12 of the catalogue's 110 records"):
        remove(12)
    assert (remove(12, dry_run=True).deleted, len(titles(store))) == (24, 110)
    assert (remove(5).deleted, remove(50, yes=True).deleted) == (10, 90)


def test_only_what_has_changed_is_mapped_again(update, convert, write, store):
    write("shelves.csv", "code,name\nmain,Main Library")
    profile = write("p.yaml", "tables: {locations: shelves.csv}")
    export = [book(number) + holdings(f"h{number}", number, "852 __$bmain") for number in (1, 2, 3, 4)]
    update(*export, profile=profile)
    export[0], export[1] = export[0].replace("Book 1", "Retitled"), export[1].replace("main", "annex")
    del export[3]
    night = update(*export, full=True)
    assert (night.conversion.converted, night.unchanged) == (6, 2)
    assert documents(store) == convert(*export, profile=profile).by_id
    write("shelves.csv", "code,name\nmain,Quayside")
    night = update(export[2])
    assert night.unchanged == 0 and "whole export" in night.warnings[0]
    assert (update(*export, full=True).unchanged, update(*export, force=True).unchanged) == (2, 0)
    assert documents(store) == convert(*export, profile=profile).by_id


def test_one_of_two_books_with_one_001_can_come_alone(update, convert, store):
    first, second = (record(1, f"245 00$a{title}", f"999 __$c{own}") for title, own in (("Ebb", 10), ("Flood", 11)))
    update(first, profile="koha")
    assert update(second).warnings == ()
    assert documents(store) == convert(first, second, profile="koha").by_id


def test_several_sources_are_remembered_apart(update, store):
    for name in "ab":
        update(record(1, f"245 00$aOf {name}"), profile={"source": name})
    with pytest.raises(Marc2LaError, match=r"several sources \(a, b\)"):
        update(book(2))
    update(book(2), source="a", full=True)
    assert titles(store) == ["Book 2", "Of b"]


def test_a_store_of_an_unknown_profile_asks_for_it(update, write, store, tmp_path):
    marc2la.convert(write("a.mrk", book(1)), tmp_path / "out", profile=write("p.yaml", "extends: koha"))
    run("load", tmp_path / "out", "--store", store, "--no-graph")
    with pytest.raises(Marc2LaError, match="give --profile this once"):
        update(SECRET)


def test_only_the_last_reports_are_kept(update, store, monkeypatch):
    monkeypatch.setattr(nightly, "KEPT_REPORTS", 2)
    update(book(1))
    for name in ("2020-01-01T000000", "2020-01-02T000000", "my notes"):
        (store / "reports" / name).mkdir()
    last = update(book(2)).reports
    assert {"my notes", last.name} < {path.name for path in (store / "reports").iterdir()}
    assert len(list((store / "reports").iterdir())) == 3


def test_a_harvest_that_was_not_loaded_is_not_lost(store):
    with oai_server.running(oai_server.Catalogue()) as repository:
        repository.put(1, parsed(book(1)), stamp=oai_server.LONG_AGO)
        marc2la.update(repository.address, store, no_graph=True)
        repository.put(2, parsed(book(2)))
        repository.put(9, parsed(SECRET))
        with pytest.raises(Marc2LaError, match="suppressed"):
            marc2la.update(repository.address, store)
        repository.put(2, parsed(book(2)), stamp=oai_server.LONG_AGO)  # so that it is not listed again
        repository.put(1, None)
        marc2la.update(repository.address, store, profile="koha")
        assert titles(store) == ["Book 2"]
        assert marc2la.update(repository.address, store).ok
