"""The two promises: what the release offered still works, and what users stored with it still opens."""

import inspect
import json
import runpy
import shlex
import shutil
import tarfile
from pathlib import Path

import httpx
import pyoxigraph
import pytest
from click.testing import CliRunner
from support import Output, canonical, convert_files, serving, triples_of

import marc2la
from marc2la.basics.profile import Profile
from marc2la.interface.cli import commands

RELEASE = Path(__file__).parent / "1838d2a"
OFFERED = json.loads((RELEASE / "offered.json").read_bytes())
BASE = "http://localhost:8000/"


@pytest.fixture(autouse=True)
def among_the_stored_folders(tmp_path, monkeypatch):
    shutil.copytree(RELEASE.parent / "inputs", tmp_path, dirs_exist_ok=True)
    with tarfile.open(RELEASE / "stored.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    monkeypatch.chdir(tmp_path)


def command(line):
    result = CliRunner().invoke(commands, shlex.split(line), standalone_mode=False, catch_exceptions=False)
    assert not result.return_value, f"{line}\n{result.output}"
    return result.stdout


def graph_of(store):
    return canonical(pyoxigraph.Store.read_only(f"{store}/graph"))


def without_links(response):
    return {key: value for key, value in response.json().items() if key != "_links"}


def test_the_program_runs():
    runpy.run_path(str(RELEASE / "program.py"))


def test_the_commands_run():
    lines = [line for line in (RELEASE / "commands.txt").read_text("utf-8").splitlines() if line[0] != "#"]
    printed = {line: command(line) for line in lines}
    assert all(text for line, text in printed.items() if line.startswith(("query", "frame", "explain", "heading")))
    assert "Austen, Jane" in printed["query store works-by-person --match austen --format csv"]
    promised = "documents.jsonl graph.nt graph.ttl graph.nq json shacl-report.ttl problems.jsonl report.html"
    assert {path.name for path in Path("new").iterdir()} >= set(promised.split())
    assert Output(Path("new")).summary.keys() >= Output(Path("out")).summary.keys()


def test_every_argument_and_flag_is_still_there():
    for name, arguments in OFFERED["arguments"].items():
        present = inspect.signature(getattr(marc2la, name)).parameters
        assert [one for one in present if one in arguments] == arguments
        assert all(one.default is not one.empty for one in present.values() if one.name not in arguments)
    for name, flags in OFFERED["flags"].items():
        assert {flag for parameter in commands.commands[name].params for flag in parameter.opts} >= set(flags)


@pytest.mark.parametrize("name", OFFERED["rules"])
def test_the_built_in_profiles_keep_their_rules(name):
    assert {rule.name for rule in Profile(name).rules} >= set(OFFERED["rules"][name])


def test_a_profile_may_name_every_term_and_shape():
    rules = [{"name": f"Own {term}", "fieldSpec": "599a", "statement": term} for term in OFFERED["terms"]]
    Path("names.yaml").write_text(json.dumps({"rules": rules, "disableShapes": OFFERED["shapes"]}))
    assert marc2la.convert("changes.mrk", "named", profile="names.yaml").ok


def test_the_store_serves_what_it_served():
    stored = Output(Path("out")).by_id | Output(Path("night")).by_id
    with serving("store", "--host", "127.0.0.1", "--query-seconds", 20, "--query-rows", 100) as address:
        client = httpx.Client(base_url=address, timeout=30)
        for path in OFFERED["served"]:
            document = without_links(client.get(path))
            assert document["id"] == BASE + path
            # An entity is merged from both loads, so neither folder has the whole of it.
            assert document == stored[BASE + path] or not path.startswith(("object", "digital", "visual"))
        assert {client.get(path).status_code for path in OFFERED["deleted"]} == {410}
        for path in OFFERED["lists"]:
            pages = [client.get(f"{one}/1") for one in (path, path.replace("/object.", "/digital."))]
            assert pages[0].status_code == 200  # though digital copies now have a list of their own
            assert any(page.json().get("orderedItems") for page in pages), path
        one = OFFERED["served"][0]
        routes = ["/", "/search?q=austen", "/activity/collection", "/activity/collection/1", OFFERED["lists"][0]]
        for route in (*routes, *(f"{one}.{suffix}" for suffix in ("json", "ttl", "nt", "html"))):
            assert client.get(route).status_code == 200, route
        assert "Austen, Jane" in client.get("/search?q=austen").text
        assert client.get("/sparql", params={"query": 'ASK { [] rdfs:label "Reed, Tom, 1901-1980" }'}).json()["boolean"]
        client.close()


def test_the_output_folders_load_as_they_did():
    command("load out --store fresh")
    assert graph_of("fresh") == canonical(triples_of(Output(Path("out")).triples))
    command("load night --store fresh")
    assert graph_of("fresh") == graph_of("store")


@pytest.mark.parametrize("store", ["store", "behind"])
def test_loading_the_same_again_changes_nothing_and_finishes_a_killed_load(store):
    expected = graph_of("store")
    assert "created: 0; updated: 0; deleted: 0" in command(f"load night --store {store}")
    assert graph_of(store) == expected


@pytest.mark.parametrize("is_full", [False, True])
def test_no_published_iri_is_lost_to_a_new_conversion(is_full):
    inputs = ["catalogue.mrk", "mods.xml", "changes.mrk"] if is_full else ["changes.mrk"]
    items = "items.csv" if is_full else None
    new = convert_files(inputs, Path("new"), items=items, deleted="deleted.txt", profile="profile.yaml")
    command("load new --store store" + " --full --yes" * is_full)
    with serving("store") as address, httpx.Client(base_url=address) as client:
        answers = {path: client.get(path) for path in OFFERED["served"] + OFFERED["deleted"]}
        assert [path for path, answer in answers.items() if answer.status_code not in (200, 300, 301, 410)] == []
        for answer in answers.values():
            if answer.status_code == 301:
                assert client.get(httpx.URL(answer.headers["location"]).path).status_code in (200, 300, 301)
        for document in new.documents if is_full else new.all("HumanMadeObject") + new.all("DigitalObject"):
            assert without_links(client.get(document["id"].removeprefix(BASE))) == document
    assert not is_full or graph_of("store") == canonical(triples_of(new.triples))
