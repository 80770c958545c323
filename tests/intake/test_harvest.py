import json
import sqlite3
import threading
from contextlib import closing

import pytest
from formats import read, simple, titles
from oai_server import LONG_AGO, Catalogue, running
from support import COMMAND, convert_files, run, started, wait_for

from marc2la import Marc2LaError
from marc2la.intake.harvest import Request, backlog, harvest, mark_loaded

BOOKS = [f"Book {number}" for number in range(1, 9)]


@pytest.fixture
def catalogue():
    with running(Catalogue()) as catalogue:
        for number, title in enumerate(BOOKS, 1):
            catalogue.put(number, simple(number, title), ["odd" if number % 2 else "even", "all"], LONG_AGO)
        yield catalogue


@pytest.fixture
def pauses(monkeypatch):
    slept = []
    monkeypatch.setattr("marc2la.basics.retries.sleep", slept.append)
    return slept


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "harvest"


@pytest.fixture
def fetch(catalogue, folder, pauses):
    return lambda **options: harvest(Request(options.pop("address", catalogue.address), folder, **options), print)


def held(folder):
    return sorted(titles(record for record in read(folder)[0] if not record.is_deleted))


def deleted(folder):
    return sorted(record.control("001") for record in read(folder)[0] if record.is_deleted)


def at_page(catalogue, number, action):
    def is_the_page(arguments):
        return arguments["verb"] == "ListRecords" and len(catalogue.lists()) == number

    catalogue.interfere = lambda arguments: action(arguments) if is_the_page(arguments) else None


def test_the_next_run_has_only_the_changes_and_the_folder_has_everything(catalogue, fetch, folder):
    assert fetch()[1:] == (8, 0, 0)
    assert fetch() == (None, 0, 0, 0)
    catalogue.put(2, simple(2, "Changed"))
    catalogue.put(5, None)
    catalogue.put(9, simple(9, "New"))
    changes, *counts = fetch()
    assert (counts, held(changes), deleted(changes)) == ([1, 1, 1], ["Changed", "New"], ["5"])
    assert held(folder) == [*(f"Book {number}" for number in (1, 3, 4, 6, 7, 8)), "Changed", "New"]
    assert "from" in catalogue.lists()[-1]
    assert fetch().changes is None
    catalogue.put(5, simple(5, "Back"))
    assert (held(fetch().changes), deleted(folder)) == (["Back"], [])


def test_a_deletion_reaches_a_store_whatever_the_identifier(catalogue, fetch, tmp_path):
    catalogue.records.clear()
    catalogue.put("uuid-a", simple(1, "Stays"), stamp=LONG_AGO)
    catalogue.put("uuid-b", simple(2, "Goes"), stamp=LONG_AGO)
    for name in ("first", "second"):
        convert_files(fetch().changes, tmp_path / name)
        run("load", tmp_path / name, "--store", tmp_path / "store")
        catalogue.put("uuid-b", None)
    found = run("query", tmp_path / "store", "SELECT ?o { ?s ?p ?o FILTER (?o IN ('Stays', 'Goes')) }").stdout
    assert "Stays" in found
    assert "Goes" not in found


@pytest.mark.parametrize(("identifier", "expected"), [(9, ["77"]), ("uuid", [])])
def test_a_record_never_harvested_is_deleted_only_if_identifiers_tell_the_001(catalogue, fetch, identifier, expected):
    catalogue.put(77, None)
    catalogue.put(identifier, simple(9))
    changes = fetch(start="2021-01-01").changes
    assert deleted(changes) == expected
    assert [problem.cause for problem in read(changes)[1]] == ([] if expected else ["deleted-at-source"])


def test_full_finds_what_vanished_without_a_word(catalogue, fetch):
    fetch()
    del catalogue.records["oai:test:3"]
    assert fetch().changes is None
    catalogue.put(9, simple(9))
    catalogue.put(10, simple(10))
    assert deleted(fetch(is_full=True).changes) == ["3"]


def test_full_deletes_nothing_after_a_list_that_is_short(catalogue, fetch):
    fetch()
    del catalogue.records["oai:test:3"]
    catalogue.alter = lambda body: body.replace(b"<resumptionToken", b'<resumptionToken completeListSize="8"')
    assert fetch(is_full=True).changes is None


def test_sets(catalogue, fetch, folder):
    with pytest.raises(Marc2LaError, match="no set 'evn'; did you mean 'even'"):
        fetch(sets=["evn"])
    assert fetch(sets=["even", "all"]).new == 8
    assert held(folder) == BOOKS
    with pytest.raises(Marc2LaError, match="--set all --set even"):
        fetch(sets=["odd"])


def test_a_token_that_expires(catalogue, fetch, folder):
    at_page(catalogue, 3, lambda arguments: arguments.update(resumptionToken="expired"))
    assert (fetch().new, held(folder)) == (8, BOOKS)


def test_tokens_that_always_expire(catalogue, fetch):
    catalogue.interfere = lambda sent: sent.update(resumptionToken="expired") if "resumptionToken" in sent else None
    with pytest.raises(Marc2LaError, match="keep expiring"):
        fetch()


@pytest.mark.parametrize(
    ("answer", "pause"),
    [
        ((503, {"Retry-After": "120"}, b""), 120),
        ((429, {"Retry-After": "Wed, 01 Jan 2020 00:00:00 GMT"}, b""), 1),
        ((502, {}, b"<html/>"), 1),
        ((200, {}, b"<OAI-PMH><ListRecords><record>"), 1),
    ],
)
def test_a_passing_failure_is_waited_out(catalogue, fetch, folder, pauses, answer, pause):
    at_page(catalogue, 2, lambda _: answer)
    fetch()
    assert (held(folder), pauses) == (BOOKS, [pause])


def test_xml_that_is_not_well_formed_costs_no_record(catalogue, fetch, folder):
    catalogue.alter = lambda body: body.replace(b"Book 2", b"Book\x01 2")
    fetch()
    assert held(folder) == BOOKS


def test_carrying_on_after_a_kill(catalogue, folder):
    killed = threading.Event()
    at_page(catalogue, 3, lambda _: killed.wait(60) and None)
    with started([*COMMAND, "harvest", catalogue.address, "--out", folder]):
        wait_for(lambda: len(catalogue.lists()) == 3)
        with pytest.raises(Marc2LaError, match="another harvest"):
            harvest(Request(catalogue.address, folder), print)
    killed.set()
    done = run("harvest", catalogue.address, "--out", folder)
    assert (held(folder), len(catalogue.lists())) == (BOOKS, 4)
    assert done.stdout.strip() == str(folder / "000001")
    assert "new: 8" in done.stderr


REFUSED = {
    "page": ((200, {}, b"<html>Welcome</html>"), "not OAI-PMH"),
    "no entry": ((403, {}, b""), "HTTP 403"),
    "down": ((500, {}, b""), "HTTP 500"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_errors_name_the_cause_and_never_the_key(catalogue, fetch, folder, name):
    catalogue.interfere = lambda _: REFUSED[name][0]
    with pytest.raises(Marc2LaError, match=REFUSED[name][1]) as error:
        fetch(address=f"{catalogue.address}?apikey=secret&verb=ListSets")
    assert catalogue.requests[0] == {"apikey": "secret", "verb": "Identify"}
    assert "secret" not in str(error.value)
    assert not folder.exists()


def test_mistakes(catalogue, fetch, folder, write):
    with pytest.raises(Marc2LaError, match="it offers oai_dc, slim"):
        fetch(prefix="marc")
    with pytest.raises(Marc2LaError, match="write a date"):
        fetch(start="31/01/2026")
    fetch()
    with pytest.raises(Marc2LaError, match="another address"):
        fetch(address=f"{catalogue.address}2")
    with pytest.raises(Marc2LaError, match="not a harvest"):
        harvest(Request(catalogue.address, write("mine/notes.txt", "x").parent), print)


def no_records(text="There were no records found matching the search criteria"):
    return 200, {}, f'<OAI-PMH><error code="noRecordsMatch">{text}</error></OAI-PMH>'.encode()


def after_the_first_page(answer):
    return lambda sent: answer if "resumptionToken" in sent else None


def with_size(size):
    return lambda body: body.replace(b"<resumptionToken", b'<resumptionToken completeListSize="%d"' % size)


@pytest.mark.parametrize("is_full", [True, False])
def test_no_records_in_the_middle_of_a_list_is_a_failure(catalogue, fetch, folder, is_full):
    fetch()
    for number in range(1, 9):
        catalogue.put(number, simple(number, "Changed"))
    catalogue.interfere = after_the_first_page(no_records())
    for _ in range(2):
        with pytest.raises(Marc2LaError, match="noRecordsMatch in the middle of a list"):
            fetch(is_full=is_full)
    assert (deleted(folder), backlog(folder).is_complete) == ([], False)
    catalogue.interfere = lambda _: None
    assert held(fetch().changes) == ["Changed"] * 8


def test_a_list_may_end_with_no_records_at_its_size_or_with_yes(catalogue, fetch, folder):
    fetch()
    catalogue.interfere = after_the_first_page(no_records())
    assert fetch(is_full=True, is_confirmed=True).changes is None
    catalogue.alter = with_size(3)
    assert len(deleted(fetch(is_full=True, is_confirmed=True).changes)) == 5


def test_an_empty_or_short_night_is_asked_for_again(catalogue, fetch):
    fetch(start="2021-01-01")
    catalogue.put(2, simple(2, "Changed"), stamp=LONG_AGO.replace(year=2022))
    assert held(fetch().changes) == ["Changed"]
    assert fetch().changes is None
    assert catalogue.lists()[-1]["from"] > "2022"
    catalogue.alter = with_size(20)
    fetch(start="2019-01-01")
    fetch(is_confirmed=True)
    assert [asked["from"][:4] for asked in catalogue.lists() if "from" in asked][-2:] == ["2019", "2019"]
    fetch()
    assert catalogue.lists()[-1]["from"] > "2022"


def test_no_records_that_tells_of_a_failure(catalogue, fetch):
    fetch()
    catalogue.interfere = lambda sent: no_records("Connection refused") if sent["verb"] == "ListRecords" else None
    with pytest.raises(Marc2LaError, match="Connection refused"):
        fetch(is_full=True, is_confirmed=True)


def test_a_resumed_full_harvest_remembers_the_size(catalogue, fetch, folder):
    fetch()
    catalogue.alter = with_size(8)
    catalogue.interfere = after_the_first_page((500, {}, b""))
    with pytest.raises(Marc2LaError, match="HTTP 500"):
        fetch(is_full=True)
    catalogue.interfere = after_the_first_page((200, {}, b"<OAI-PMH><ListRecords/></OAI-PMH>"))
    fetch(is_full=True, is_confirmed=True)
    assert held(folder) == BOOKS


def test_over_a_tenth_is_not_deleted_without_yes(catalogue, fetch, folder):
    fetch()
    del catalogue.records["oai:test:3"]
    catalogue.put(2, simple(2, "Changed"))
    with pytest.raises(Marc2LaError, match=r"1 of 8 are missing.*--full --yes"):
        fetch(is_full=True)
    assert (held(fetch().changes), deleted(folder)) == (["Changed"], [])
    run("harvest", catalogue.address, "--out", folder, "--full", "--yes")
    assert deleted(folder) == ["3"]


@pytest.mark.parametrize("nights", [["old new"], ["new old"], ["old", "new"], ["new", "old"]])
def test_a_record_imported_again_outlives_its_old_identifier(catalogue, fetch, folder, nights):
    fetch()
    for night in nights:
        for step in night.split():
            catalogue.put(*((2, None) if step == "old" else ("again", simple(2, "Book 2"))))
        changes = fetch().changes
    assert not changes or deleted(changes) == []
    assert (held(folder), deleted(folder)) == (BOOKS, [])
    catalogue.put("again", None)
    assert deleted(fetch().changes) == ["2"]


def koha(biblionumber, number):
    return simple(number, f"Biblio {biblionumber}", ("999", "  ", [("c", str(biblionumber))]))


def test_the_deletion_of_one_of_two_books_with_one_001_is_passed_on(catalogue, fetch):
    catalogue.put(20, koha(20, 77))
    catalogue.put(21, koha(21, 77))
    fetch()
    catalogue.put(20, None)
    assert titles(read(fetch().changes)[0]) == ["Biblio 20"]


def test_a_biblionumber_is_never_taken_for_a_001(catalogue, fetch, capsys):
    catalogue.put(7, None)
    catalogue.put(900, koha(900, 900))
    assert deleted(fetch(start="2021-01-01").changes) == []
    assert "1 deleted record(s) were never harvested" in capsys.readouterr().out


def test_a_first_run_of_only_deletions(catalogue, fetch, folder):
    catalogue.put(77, None)
    assert (deleted(fetch(start="2021-01-01").changes), held(folder)) == (["77"], [])


def test_deletions_wait_until_a_record_shows_what_identifiers_mean(catalogue, fetch, capsys):
    catalogue.records.clear()
    catalogue.put(77, None)
    assert fetch(start="2021-01-01").changes is None
    assert "1 deletion(s) wait" in capsys.readouterr().out
    catalogue.put(9, simple(9))
    assert deleted(fetch().changes) == ["77"]


def test_a_key_in_the_path_is_never_shown(catalogue, fetch, capsys):
    key = "bWFkZS11cC1rZXk="
    answers = [(200, {}, f'<OAI-PMH><error code="badArgument">/oai/{key}</error></OAI-PMH>'.encode()), (503, {}, b"")]
    catalogue.interfere = lambda _: answers.pop()
    with pytest.raises(Marc2LaError, match="badArgument") as error:
        fetch(address=f"{catalogue.address}/{key}")
    shown = capsys.readouterr().out + str(error.value)
    assert "trying again" in shown and key[:8] not in shown


def test_the_backlog_stays_until_it_is_marked_as_loaded(catalogue, fetch, folder):
    def records():
        return [record for file in backlog(folder).files for record in read(file)[0]]

    assert backlog(folder) == ([], False)
    catalogue.put(20, koha(20, 77))
    fetch()
    catalogue.put(2, simple(2, "Changed"))
    fetch()
    assert (len(records()), titles(records())[-1], backlog(folder).is_complete) == (9, "Changed", True)
    mark_loaded(folder, backlog(folder))
    fetch()
    assert (backlog(folder), list(folder.glob("0*"))) == (([], False), [])
    catalogue.put(20, None)
    fetch()
    assert (records(), backlog(folder).is_complete) == ([koha(20, 77).as_deleted()], False)
    fetch(is_full=True)
    assert (len(records()), backlog(folder).is_complete) == (9, True)


def test_a_folder_of_format_1_opens(catalogue, fetch, folder):
    fetch()
    with closing(sqlite3.connect(folder / ".harvest.sqlite")) as index, index:
        state = json.loads(index.execute("SELECT json FROM state").fetchone()[0])
        old = {key: state[key] for key in state.keys() - {"owed", "is_whole", "loaded", "has_empty_list", "size"}}
        index.execute("UPDATE state SET json = ?", (json.dumps(old),))
        index.execute("DROP INDEX by_number")
        for column in ("number", "agency", "own_number", "short_version"):
            index.execute(f"ALTER TABLE record DROP COLUMN {column}")
        index.execute("PRAGMA user_version = 1")
    catalogue.put("again", simple(2, "Book 2"))
    catalogue.put(2, None)
    catalogue.put(3, None)
    assert fetch()[1:] == (1, 0, 2)
    assert (held(folder), deleted(folder)) == ([title for title in BOOKS if title != "Book 3"], ["3"])
