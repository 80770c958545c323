"""The two promises: what the release offered still works, and what users stored with it still opens."""

import inspect
import json
import runpy
import shlex
from contextlib import closing
from pathlib import Path

import httpx
import pyoxigraph
import pytest
import zstandard
from click.testing import CliRunner
from support import Output, canonical, contents, convert_files, holdings, record, serving, triples_of

import marc2la
from marc2la.basics.profile import Profile
from marc2la.identity.reconcile import cache
from marc2la.interface.cli import commands
from marc2la.publish.store import Store

BASE = "http://localhost:8000/"


def command(line):
    result = CliRunner().invoke(commands, shlex.split(line), standalone_mode=False, catch_exceptions=False)
    assert not result.return_value, f"{line}\n{result.output}"
    return result.stdout


def graph_of(store):
    return canonical(pyoxigraph.Store.read_only(f"{store}/graph"))


def stored_documents(store):
    """Format 1 kept them plain, and format 2 packed."""
    with closing(Store(Path(store)).ledger()) as ledger:
        json_of = "json" if ledger.execute("PRAGMA user_version").fetchone() < (2,) else "unpacked(json)"
        rows = ledger.execute(f"SELECT path, {json_of} FROM document WHERE json IS NOT NULL")
        return {path: json.loads(text) for path, text in rows}


def without_links(response):
    return {key: value for key, value in response.json().items() if key != "_links"}


def test_the_program_runs(release):
    runpy.run_path(str(release.folder / "program.py"))


def test_the_commands_run(release):
    lines = [line for line in (release.folder / "commands.txt").read_text("utf-8").splitlines() if line[0] != "#"]
    printed = {line: command(line) for line in lines}
    assert all(text for line, text in printed.items() if line.startswith(("query", "frame", "explain", "heading")))
    assert "Austen, Jane" in printed["query store works-by-person --match austen --format csv"]
    promised = "documents.jsonl graph.nt graph.ttl graph.nq json shacl-report.ttl problems.jsonl report.html"
    assert {path.name for path in Path("new").iterdir()} >= set(promised.split())
    assert Output(Path("new")).summary.keys() >= Output(Path("out")).summary.keys()


def test_every_argument_and_flag_is_still_there(release):
    for name, arguments in release.offered["arguments"].items():
        present = inspect.signature(getattr(marc2la, name)).parameters
        assert [one for one in present if one in arguments] == arguments
        assert all(one.default is not one.empty for one in present.values() if one.name not in arguments)
    for name, flags in release.offered["flags"].items():
        assert {flag for parameter in commands.commands[name].params for flag in parameter.opts} >= set(flags)


def test_the_built_in_profiles_keep_their_rules(release):
    for name, rules in release.offered["rules"].items():
        assert {rule.name for rule in Profile(name).rules} >= set(rules)


def test_a_profile_may_name_every_term_and_shape(release):
    rules = [{"name": f"Own {term}", "fieldSpec": "599a", "statement": term} for term in release.offered["terms"]]
    Path("names.yaml").write_text(json.dumps({"rules": rules, "disableShapes": release.offered["shapes"]}))
    assert marc2la.convert("changes.mrk", "named", profile="names.yaml").ok


def test_the_store_serves_what_it_served(release):
    stored = stored_documents("store")
    assert sorted(stored) == release.offered["served"]
    with serving("store", "--host", "127.0.0.1", "--query-seconds", 20, "--query-rows", 100) as address:
        client = httpx.Client(base_url=address, timeout=30)
        for path in release.offered["served"]:
            assert without_links(client.get(path)) == stored[path]
        assert {client.get(path).status_code for path in release.offered["deleted"]} - {301} == {410}
        for path in release.offered["lists"]:
            pages = [client.get(f"{one}/1") for one in (path, path.replace("/object.", "/digital."))]
            assert pages[0].status_code == 200  # though digital copies now have a list of their own
            assert any(page.json().get("orderedItems") for page in pages), path
        one = release.offered["served"][0]
        routes = [
            "/",
            "/search?q=austen",
            "/activity/collection",
            "/activity/collection/1",
            release.offered["lists"][0],
        ]
        for route in (*routes, *(f"{one}.{suffix}" for suffix in ("json", "ttl", "nt", "html"))):
            assert client.get(route).status_code == 200, route
        assert "Austen, Jane" in client.get("/search?q=austen").text
        assert client.get("/sparql", params={"query": 'ASK { [] rdfs:label "Reed, Tom, 1901-1980" }'}).json()["boolean"]
        client.close()


def test_the_output_folders_load_as_they_did(release):
    command("load out --store fresh")
    assert graph_of("fresh") == canonical(triples_of(Output(Path("out")).triples))
    command("load night --store fresh")
    assert graph_of("fresh") == graph_of("store")


@pytest.mark.parametrize("store", ["store", "behind"])
def test_loading_the_same_again_changes_nothing_and_finishes_a_killed_load(release, store):
    expected = graph_of("store")
    assert "created: 0; updated: 0; deleted: 0" in command(f"load night --store {store}")
    assert graph_of(store) == expected


@pytest.mark.parametrize("is_full", [False, True])
def test_no_published_iri_is_lost_to_a_new_conversion(release, is_full):
    inputs = ["catalogue.mrk", "mods.xml", "changes.mrk"] if is_full else ["changes.mrk"]
    items = "items.csv" if is_full else None
    new = convert_files(inputs, Path("new"), items=items, deleted="deleted.txt", profile="profile.yaml")
    command("load new --store store" + " --full --yes" * is_full)
    with serving("store") as address, httpx.Client(base_url=address) as client:
        answers = {path: client.get(path) for path in release.offered["served"] + release.offered["deleted"]}
        assert [path for path, answer in answers.items() if answer.status_code not in (200, 300, 301, 410)] == []
        for answer in answers.values():
            if answer.status_code == 301:
                assert client.get(httpx.URL(answer.headers["location"]).path).status_code in (200, 300, 301)
        for document in new.documents if is_full else new.all("HumanMadeObject") + new.all("DigitalObject"):
            assert without_links(client.get(document["id"].removeprefix(BASE))) == document
    assert not is_full or graph_of("store") == canonical(triples_of(new.triples))


second_release = pytest.mark.parametrize("release", ["2b951cd"], indirect=True)


def labels(store, class_):
    return sorted(one["_label"] for one in stored_documents(store).values() if one["type"] == class_)


@second_release
@pytest.mark.parametrize("store", ["store", "migrated"])
def test_a_migrated_store_keeps_its_drafts_authorities_and_decisions(release, store):
    """Its index of authorities is no longer where it was, so the copies are used."""
    Path("night.mrk").write_text(
        record("c4", "100 1_$aScribe, Annie.", "245 10$aNeaps.", "700 1_$aGull, A.", "650 _0$aSea-weed.")
        + record("c2", "003 HL", "005 20260501", "100 1_$aWriter, Ann,$d1920-1999.", "245 14$aThe longer ebb.")
        + holdings("ch2", "c1", "003 HL", leader="dx ")
    )
    people = labels(store, "Person")
    convert_files("night.mrk", Path("new"), profile="profile.yaml")
    command(f"load new --store {store}")
    assert labels(store, "Person") == people and "Sea-weed" not in labels(store, "Type")
    assert labels(store, "HumanMadeObject").count("The long ebb") == 1
    first = next(one for one in stored_documents(store).values() if "c1" in contents(one))
    assert [link["assigned"][0]["_label"] for link in first["attributed_by"]] == ["The longer ebb"]


@second_release
def test_a_folder_with_no_documents_loads(release):
    command("load linked --store fresh")
    triples = zstandard.open("linked/graph.nt.zst").read()
    assert graph_of("fresh") == canonical(triples_of(triples))


@second_release
def test_a_harvest_goes_on_and_a_cache_still_answers(release, monkeypatch):
    import harbour_server

    with harbour_server.running({"o1": "Ebb tide", "o2": None}) as server:
        command(f"harvest {harbour_server.REPOSITORY} --out harvest")
        assert [one["from"][0][:7] for one in server.asked if one["verb"] == ["ListRecords"]] in (
            ["2026-01"],
            ["2026-02"],
        )
        server.asked.clear()
        monkeypatch.setattr(cache, "_KEPT_SECONDS", float("inf"))
        command(f"reconcile out --service {harbour_server.SERVICE} --kind person --cache answers.cache")
        assert server.asked == []
    assert "https://example.org/ids/7" in Path("out/review.csv").read_text("utf-8")
    assert convert_files("harvest", Path("new")).labels("LinguisticObject") == ["Ebb tide", "Slack water"]
