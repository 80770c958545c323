import csv
import json
import signal
import sqlite3
import sys
from contextlib import closing, suppress

import pyoxigraph
import pytest
from support import COMMAND, book, canonical, many_books, run, started, triples_of, wait_for

from marc2la.linked_art.graph import TripleWriter
from marc2la.publish.store.graph import _apply


def graph_of(store):
    return canonical(pyoxigraph.Store.read_only(str(store / "graph")))


def rows(store, *query):
    return list(csv.reader(run("query", store, *query, "--format", "csv").stdout.splitlines()))[1:]


def test_the_store_holds_the_graph_and_loading_twice_changes_nothing(sample, tmp_path):
    store = tmp_path / "store"
    run("load", sample.path, "--store", store)
    assert run("load", sample.path, "--store", store).stdout == "Documents created: 0; updated: 0; deleted: 0.\n"
    assert graph_of(store) == canonical(triples_of(sample.triples))


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        (
            ["works-by-person", "--match", "thomson"],
            [["Thomson, Hugh, 1860-1920", "Illustrator", "Pride and prejudice"]],
        ),
        (
            ["at-location", "--match", "quayside"],
            [
                ["Quayside Store", f"QH1 .H3 [{part}] [Quayside Store]"]
                for part in ("Index, v.1/40", "v.1(1901)-v.40(1940)")
            ],
        ),
        (["top-subjects", "--match", "princes"], [["Princes -- Denmark -- Drama", "2"]]),
        (["no-date"], [["b11", "Tide tables"]]),
        (["languages", "--match", "en"], [["English", "7"], ["French", "1"], ["No linguistic content", "1"]]),
        (
            ["unlinked-people", "--match", "s"],
            [
                ["Katsushika, Hokusai, 1760-1849"],
                ["Murasaki Shikibu, 978?-"],
                ["Schumann, Clara, 1819-1896"],
                ["Shakespeare, William, 1564-1616"],
                ["Thomson, Hugh, 1860-1920"],
            ],
        ),
        (["unlinked-people", "--match", '")) } # '], []),
    ],
)
def test_the_shipped_queries(sample_store, query, expected):
    assert [row[: len(expected[0])] for row in rows(sample_store, *query)] == expected


def test_query_formats(sample_store, write):
    query = 'SELECT ?name { [] a crm:E21_Person ; rdfs:label ?name FILTER STRSTARTS(?name, "Austen") }'
    assert run("query", sample_store, query).stdout.splitlines() == ["name", "-" * 23, "Austen, Jane, 1775-1817"]
    answer = json.loads(run("query", sample_store, write("own.rq", query), "--format", "json").stdout)
    assert answer["results"]["bindings"] == [{"name": {"type": "literal", "value": "Austen, Jane, 1775-1817"}}]
    assert rows(sample_store, "ASK { [] crm:P2_has_type aat:300028094 }") == [["true"]]
    assert rows(sample_store, 'SELECT ("=1+1" AS ?x) {}') == [["'=1+1"]]
    assert "updates are not allowed" in run("query", sample_store, "DELETE WHERE { ?s ?p ?o }", status=2).stderr


def test_another_base_a_later_format_and_a_foreign_folder_are_refused(convert, write, tmp_path):
    store, out = tmp_path / "store", convert(book(1))
    run("load", out.path, "--store", store)
    other = convert(book(1), base="https://example.org/")
    assert "the store's is http://localhost:8000/" in run("load", other.path, "--store", store, status=2).stderr
    assert "neither empty nor" in run("load", out.path, "--store", write("mine/notes.txt", "").parent, status=2).stderr
    (store / "store.json").write_text('{"format": 99}')
    assert "newer release" in run("load", out.path, "--store", store, status=2).stderr


@pytest.mark.parametrize("name", ["documents.jsonl", "catalogue.sqlite", "records.jsonl"])
def test_output_that_lost_lines_is_refused(convert, tmp_path, name):
    out = convert(many_books(3))
    (out.path / name).write_bytes((out.path / name).read_bytes().splitlines(True)[0])
    assert name in run("load", out.path, "--store", tmp_path / "store", status=2).stderr
    assert not (tmp_path / "store" / "store.json").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="uses signals")
@pytest.mark.parametrize("moment", ["ledger", "graph"])
def test_a_load_that_is_killed_can_be_run_again(convert, tmp_path, moment):
    store, first, second = tmp_path / "store", convert(book("x")), convert(book("x") + many_books(1200))
    run("load", first.path, "--store", store)

    def is_under_way():
        with closing(sqlite3.connect(store / "ledger.sqlite")) as ledger:
            if moment == "graph":
                return ledger.execute("SELECT count(*) FROM pending").fetchone()[0]
        return (store / "ledger.sqlite-wal").exists()

    with started([*COMMAND, "load", second.path, "--store", store]) as process:
        wait_for(is_under_way)
    assert process.returncode == -signal.SIGKILL
    assert rows(store, 'ASK { [] rdfs:label "Book x" }') == [["true"]]
    run("load", second.path, "--store", store)
    assert rows(store, "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }") == [[str(second.summary["triples"])]]


def test_a_change_to_the_graph_that_stops_at_any_triple_can_be_repeated(convert):
    first, second = (convert(book(1, *fields)) for fields in (["500 __$aOld.", "260 __$c1900."], ["250 __$aNew."]))
    old, new = (out.one("LinguisticObject") for out in (first, second))
    base, path = "http://localhost:8000/", new["id"].removeprefix("http://localhost:8000/")
    change = [(1, path, json.dumps(new).encode(), None, 0)]

    class Stopping:
        def __init__(self, graph, removals):
            self.graph, self.left = graph, iter(range(removals))
            self.quads_for_pattern, self.extend = graph.quads_for_pattern, graph.extend

        def remove(self, quad):
            next(self.left)
            self.graph.remove(quad)

    expected = pyoxigraph.Store()
    _apply(expected, change, base)
    for removals in range(len(lines := TripleWriter(base).lines(old))):
        graph = pyoxigraph.Store()
        graph.load("".join(lines), pyoxigraph.RdfFormat.N_TRIPLES)
        with suppress(StopIteration):
            _apply(Stopping(graph, removals), change, base)
        _apply(graph, change, base)
        assert set(graph) == set(expected) != set()
