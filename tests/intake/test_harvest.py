import threading

import pytest
from formats import read, simple, titles
from oai_server import LONG_AGO, Catalogue, running
from support import COMMAND, convert_files, run, started, wait_for

from marc2la import Marc2LaError
from marc2la.intake.harvest import Request, harvest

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
    monkeypatch.setattr("marc2la.intake.harvest.repository.sleep", slept.append)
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
