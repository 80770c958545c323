import csv
import gzip
import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs

import pytest
from support import book, run

from marc2la import Marc2LaError
from marc2la.basics.retries import Patience
from marc2la.identity.reconcile import reconcile, service

MANIFEST = {
    "versions": ["0.2"],
    "name": "Tide names",
    "identifierSpace": "http://example.org/ids",
    "schemaSpace": "http://example.org/schema",
    "view": {"url": "https://www.wikidata.org/wiki/{{id}}"},
    "defaultTypes": [{"id": "/people/person", "name": "Person"}],
    "batchSize": 2,
}
KNOWN = {
    "Writer, Ann": [{"id": "Q1", "name": "Ann Writer", "description": "poet", "score": 98.5, "match": True}],
    "=Tides": [{"id": "https://example.org/tides", "name": "Tides\x1b"}, {"name": "No id"}],
}
HEADER = ["kind", "heading", "decision", "other", "evidence", "uses"]


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.answer(200, self.server.manifest)

    def do_POST(self):
        queries = json.loads(parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())["queries"][0])
        if self.server.failures and (status := self.server.failures.pop(0)):
            return self.answer(status, {})
        if any(query["query"] == self.server.refused for query in queries.values()):
            return self.answer(*self.server.refusal)
        self.server.batches.append(list(queries.values()))
        return self.answer(200, {name: {"result": KNOWN.get(query["query"], [])} for name, query in queries.items()})

    def answer(self, status, value):
        self.send_response(status)
        self.end_headers()
        self.wfile.write(json.dumps(value).encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(service, "_PATIENCE", Patience((0, 0)))
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.manifest, server.failures, server.refused, server.batches = MANIFEST, [], None, []
        server.url = f"http://127.0.0.1:{server.server_port}/reconcile"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def folder(write):
    def entity(path, class_, label, **more):
        return {"id": f"http://localhost/{path}", "type": class_, "_label": label} | more

    ann, tides = entity("person/1", "Person", "Writer, Ann"), entity("concept/2", "Type", "=Tides")
    linked = entity("person/3", "Person", "Reed, Tom", equivalent=[{"id": "http://viaf.org/viaf/1"}])
    texts = [
        entity(f"text/{at}", "LinguisticObject", "A", about=about) for at, about in enumerate([[ann, tides], [ann]])
    ]
    parts = [[ann, linked, *texts], [tides, entity("place/4", "Place", "Dunmere")]]
    for at, part in enumerate(parts):
        lines = "".join(json.dumps(document) + "\n" for document in part)
        path = write(f"out/documents-0000{at}.jsonl.gz", gzip.compress(lines.encode()))
    return path.parent


def rows(folder):
    return list(csv.reader((folder / "review.csv").read_text("utf-8-sig").splitlines()))


def test_candidates_join_the_rows_that_are_there(server, folder):
    decided = ["group", "ABC", "same", "Alpha Book Club", "", "1"]
    (folder / "review.csv").write_text(",".join(HEADER) + "\n" + ",".join(decided) + "\n", "utf-8-sig")
    assert reconcile(folder, server.url, pytest.fail) == (3, 0, 2, 2, 0)
    evidence = "Tide names: Ann Writer (poet); score 98.5; a match, by the service's account"
    expected = [
        HEADER,
        ["person", "Writer, Ann", "", "http://www.wikidata.org/entity/Q1", evidence, "2"],
        decided,
        ["concept", "'=Tides", "", "https://example.org/tides", "Tide names: Tides", "1"],
    ]
    assert rows(folder) == expected
    assert [[query.get("type") for query in batch] for batch in server.batches] == [["/people/person", None], [None]]
    assert reconcile(folder, server.url, pytest.fail) == (3, 3, 2, 0, 0)
    assert rows(folder) == expected and len(server.batches) == 2


def test_a_busy_server_is_tried_again_and_a_stopped_run_goes_on(server, folder):
    server.failures = [429, 503, 0, 500, 500, 500]
    with pytest.raises(Marc2LaError, match="500 Internal Server Error, after 3 tries"):
        reconcile(folder, server.url, pytest.fail)
    assert not (folder / "review.csv").exists()
    assert reconcile(folder, server.url, pytest.fail) == (3, 2, 2, 2, 0)


def test_a_server_that_forbids_us_stops_the_run(server, folder):
    server.failures = [403]
    with pytest.raises(Marc2LaError, match="403 Forbidden"):
        reconcile(folder, server.url, pytest.fail)


@pytest.mark.parametrize("refusal", [(400, {}), (403, {"status": "error", "message": "invalid query"})])
def test_a_refused_heading_costs_only_itself(server, folder, refusal):
    server.refused, server.refusal, warnings = "=Tides", refusal, []
    assert reconcile(folder, server.url, warnings.append) == (3, 0, 1, 1, 1)
    assert warnings == [f"{server.url}: no answer for =Tides"]


@pytest.mark.parametrize(
    ("manifest", "cause"), [([], "gives no manifest"), (MANIFEST | {"versions": ["9"]}, "does not offer version")]
)
def test_what_is_no_service(server, folder, manifest, cause):
    server.manifest = manifest
    with pytest.raises(Marc2LaError, match=cause) as error:
        reconcile(folder, server.url + "?key=secret", pytest.fail)
    assert "secret" not in str(error.value)


def test_nothing_is_asked_if_the_folder_will_not_do(server, folder, tmp_path):
    with pytest.raises(Marc2LaError, match=r"has no documents\.jsonl"):
        reconcile(tmp_path, server.url, pytest.fail)
    (folder / "review.csv").write_text(";".join(HEADER))
    with pytest.raises(Marc2LaError, match="no longer as convert wrote it"):
        reconcile(folder, server.url, pytest.fail)
    assert not server.batches


def test_the_command_on_a_conversion(server, convert):
    out = convert(book("1", "100 1_$aWriter, Ann.", "700 1_$aReed, Tom.") + book("2", "700 1_$aWriter, Ann.")).path
    done = run("reconcile", out, "--service", server.url, "--kind", "person", "--limit", 1)
    assert "1 new row" in done.stdout and [query["query"] for query in server.batches[0]] == ["Writer, Ann"]
    assert [row[:4] + row[5:9] for row in rows(out)[1:]] == [
        ["person", "Writer, Ann", "", "http://www.wikidata.org/entity/Q1", "2", "Ann Writer", "1", "Book 1"]
    ]
