"""/sparql, on a real server."""

import shutil
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from xml.etree import ElementTree

import httpx
import pyoxigraph
import pytest
from shelves import term, thing
from support import book, run, serving, triples_of

from marc2la.basics.iri import AAT
from marc2la.linked_art.graph import document_triples
from marc2la.publish.store import Store
from marc2la.publish.store.folder import Busy
from marc2la.publish.store.query import GraphReader, example_query, prefixes, rows_of, shipped_query

COUNT = "SELECT (COUNT(*) AS ?n) { [] a crm:E21_Person ; rdfs:label [] }"
IMAGES = "CONSTRUCT { ?p a crm:E36_Visual_Item } WHERE { ?p a crm:E36_Visual_Item FILTER isIRI(?p) }"


@pytest.fixture(scope="module")
def client(sample_store):
    with (
        serving(sample_store, "--query-seconds", 4, "--query-rows", 50) as address,
        httpx.Client(base_url=address, timeout=30) as client,
    ):
        yield client


def ask(client, query, accept="*/*", **parameters):
    return client.get("/sparql", params={"query": query, **parameters}, headers={"Accept": accept})


def test_the_protocol(client, sample):
    people = str(len(sample.all("Person")))
    responses = [
        ask(client, COUNT),
        client.post("/sparql", data={"query": COUNT}),
        client.post("/sparql", content=COUNT, headers={"Content-Type": "Application/SPARQL-Query"}),
    ]
    assert [response.json()["results"]["bindings"][0]["n"]["value"] for response in responses] == [people] * 3
    assert ask(client, COUNT, "Text/CSV").text == f"n\r\n{people}\r\n"
    assert len(triples_of(ask(client, IMAGES).content, pyoxigraph.RdfFormat.TURTLE)) == 1


def test_the_answer_is_of_a_type_that_was_asked_for(client):
    assert ElementTree.fromstring(ask(client, COUNT, "application/xml").content).tag.endswith("}sparql")
    assert len(triples_of(ask(client, IMAGES, "application/xml").content, pyoxigraph.RdfFormat.RDF_XML)) == 1
    assert ask(client, COUNT, "image/png").status_code == 406


def test_only_a_download_is_altered_for_spreadsheets(client):
    query = 'SELECT ("-ism" AS ?x) {}'
    assert ask(client, query, "text/csv").text == "x\r\n-ism\r\n"
    table, data = (ask(client, query, "text/html", download=kind) for kind in ("csv", "json"))
    assert table.content.decode("utf-8-sig") == "x\r\n'-ism\r\n"
    assert table.headers["content-disposition"] == 'attachment; filename="results.csv"'
    assert data.json()["results"]["bindings"][0]["x"]["value"] == "-ism"
    assert (
        ask(client, IMAGES, download="csv").content.decode("utf-8-sig").startswith("subject,predicate,object\r\nhttp")
    )
    assert ask(client, query, download="exe").status_code == 400


@pytest.mark.parametrize("parameter", ["named-graph-uri", "default-graph-uri"])
def test_naming_a_graph_leaves_out_the_stores_own(client, parameter):
    assert ask(client, "ASK { ?s ?p ?o }", **{parameter: "http://example.org/g"}).json()["boolean"] is False
    assert ask(client, "ASK { ?s ?p ?o }").json()["boolean"] is True


def test_it_is_read_only_and_bounded(client):
    assert client.post("/sparql", data={"update": "CLEAR ALL"}).status_code == 403
    assert client.post("/sparql", data={"query": "CLEAR ALL"}).status_code == 400
    assert client.post("/sparql", data={"query": " " * 200_000}).status_code == 413
    assert "limit of 50 rows" in ask(client, "SELECT * { ?s ?p ?o }").text
    assert ask(client, "SELECT * { ?s ?p ?o } LIMIT 50").status_code == 200


@pytest.mark.parametrize(
    "keyword", ["SERVICE", "service silent", "?s ?p ?o.SeRvIcE#\n", r"\u0053ERVICE", "?s ?p 1SERVICE"]
)
def test_it_never_calls_out(client, keyword):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        query = f"ASK {{ {keyword} <http://127.0.0.1:{listener.getsockname()[1]}/> {{ ?a ?b ?c }} }}"
        assert ask(client, query).status_code == 400
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ("SELECT * {\n  ?s ?p ?o\n} LIMT 5", "not a valid SPARQL query at line 3: } ▶LIMT 5"),
        ('SELEC * { ?s ?p "service" }', 'at line 1: ▶SELEC * { ?s ?p "service" }'),
        ("SELECT * { ?s rdf:type cmr:E21 }", "unknown prefix 'cmr' (did you mean 'crm'?) at line 1"),
        ("PREFIX a: <x:> ASK { ?s a:b 'c:d' ; zz:e 1 }", "unknown prefix 'zz' (declare it with PREFIX)"),
        ("SELECT ?x (COUNT(*) AS ?n) { ?x ?p ?o }", "contains a variable that is unbound"),
        ("PREFIX a: <x:> INSERT DATA { a:a a:b a:c }", "updates are not allowed"),
    ],
)
def test_a_mistake_is_pointed_out(client, query, said):
    answer = ask(client, query)
    assert (answer.status_code, said in answer.text) == (400, True), answer.text


@pytest.mark.skipif(not Path("/proc/self/fd").exists(), reason="needs /proc")
def test_no_file_of_the_graph_stays_open_after_a_query(sample_store):
    def open_files():
        return [one for one in Path("/proc/self/fd").iterdir() if sample_store / "graph" in one.resolve().parents]

    reader = GraphReader(Store(sample_store))
    with reader.answer(COUNT, 1) as result:
        assert list(result) and open_files()
    del result
    assert not open_files()


def test_a_graph_that_stays_open_holds_up_a_load_only_until_it_is_closed(sample_store):
    store = Store(sample_store)
    with closing(GraphReader(store, stays_open=True)) as reader:
        for _ in range(2):
            with reader.answer(COUNT, 1) as result:
                assert list(result)
        with pytest.raises(Busy), store.graph_lock(writing=True, wait=0):
            pass
    with store.graph_lock(writing=True, wait=30):  # the server of the other tests has to close it too
        pass


def test_maps_over_a_metre_wide():
    def map_(key, value, unit):
        size = {"type": "Dimension", "classified_as": [{"id": f"{AAT}300055647", "type": "Type"}], "value": value}
        return thing(
            "HumanMadeObject",
            key,
            key,
            classified_as=[term("maps")],
            dimension=[size | {"unit": {"id": AAT + unit, "type": "MeasurementUnit"}}],
        )

    maps = [
        map_("cm", 120.5, "300379098"),
        map_("small", 100, "300379098"),
        map_("in", 40, "300379100"),
        map_("mm", 900, "300379097"),
    ]
    graph = pyoxigraph.Store()
    graph.load(document_triples(maps), pyoxigraph.RdfFormat.N_TRIPLES)
    for query in (shipped_query("wide-maps"), example_query("wide-maps")):
        rows = list(rows_of(graph.query(query, prefixes=prefixes())))
        assert [row[:2] for row in rows[1:]] == [["cm", "120.5"], ["in", "101.6"]]


def test_the_word_service_is_not_the_keyword(client):
    query = 'SELECT ?service ?Service { BIND ("civil service"@en-service AS ?service) BIND (1 AS ?Service) }'
    assert ask(client, query, "text/csv").text == "service,Service\r\ncivil service,1\r\n"
    assert "SERVICE" not in ask(client, "SELECT ?Service ?x { ?Service ?x }").text


def test_an_endless_query_is_stopped_and_stalls_nothing(client):
    endless = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }"
    with ThreadPoolExecutor() as pool:
        slow = pool.submit(ask, client, endless)
        assert client.get("/").status_code == 200
        assert not slow.done()
        assert (slow.result().status_code, "time limit" in slow.result().text) == (503, True)
    assert ask(client, COUNT).status_code == 200


def test_it_follows_each_load_and_says_when_the_graph_is_behind(convert, tmp_path):
    store, query = tmp_path / "store", 'ASK { [] rdfs:label "Book 2" }'
    run("load", convert(book(1)).path, "--store", store)
    with serving(store) as address, httpx.Client(base_url=address, timeout=30) as client:
        assert ask(client, query).json()["boolean"] is False
        second = convert(book(2))
        run("load", second.path, "--store", store)
        assert ask(client, query).json()["boolean"] is True
        with closing(Store(store).ledger(writable=True)) as ledger:  # as a load leaves it, if killed
            ledger.execute("INSERT INTO pending (document) VALUES (1)")
        behind = ask(client, query)
        assert (behind.status_code, "behind" in behind.text) == (503, True)
        shutil.rmtree(store / "graph")
        run("load", second.path, "--store", store)
        assert ask(client, query).json()["boolean"] is True


def test_a_store_with_no_graph_says_so(tmp_path):
    store = Store.create(tmp_path / "store", "http://localhost:8000/", has_graph=False).path
    assert "--no-graph" in run("query", store, "languages", status=2).stderr
    with serving(store) as address:
        answer = httpx.get(f"{address}sparql", params={"query": COUNT})
    assert (answer.status_code, "--no-graph" in answer.text) == (501, True)
