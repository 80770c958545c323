"""Loading a real Oxigraph server, by way of a proxy that wants a password and loses answers."""

import base64
import itertools
import os
import shutil
import subprocess
import sysconfig
import threading
from collections import defaultdict
from contextlib import contextmanager, suppress
from hashlib import md5
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.request import parse_http_list, parse_keqv_list

import httpx
import pyoxigraph
import pytest
from support import book, canonical, free_port, many_books, needs, run, started, triples_of, wait_for


@pytest.fixture
def server():
    program = shutil.which("oxigraph", path=sysconfig.get_path("scripts"))
    needs(program, "the oxigraph package")
    address = f"127.0.0.1:{free_port()}"

    def answers():
        with suppress(httpx.TransportError):
            return httpx.get(f"http://{address}/")

    with started([program, "serve", "--bind", address], stderr=subprocess.DEVNULL):
        wait_for(answers)
        yield f"http://{address}/store"


@pytest.fixture
def load(tmp_path):
    def load(out, endpoint, *options, status=0, **variables):
        environment = os.environ | {"XDG_STATE_HOME": str(tmp_path / "state")} | variables
        return run("load", out.path, "--endpoint", endpoint, *options, env=environment, status=status)

    return load


def holds(server, out):
    quads = triples_of(
        httpx.get(server, headers={"Accept": "application/n-quads"}).content, pyoxigraph.RdfFormat.N_QUADS
    )
    return len(quads) == out.summary["triples"] and canonical(quads) == canonical(triples_of(out.triples))


@contextmanager
def listening(respond):
    class Handler(BaseHTTPRequestHandler):
        def handle_any(self):
            status, headers, content = respond(self, self.rfile.read(int(self.headers.get("Content-Length", 0))))
            self.send_response(status)
            for name, value in {**headers, "Content-Length": str(len(content))}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(content)

        do_GET = do_PUT = do_DELETE = handle_any

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as proxy:
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{proxy.server_port}/store"
        proxy.shutdown()


def knows_the_password(request, scheme):
    given = request.headers.get("Authorization", "")
    if scheme == "Basic":
        return given == "Basic " + base64.b64encode(b"loader:hush").decode()
    assert not given.startswith("Basic")
    field = defaultdict(str, parse_keqv_list(parse_http_list(given.removeprefix("Digest "))))
    secret, target = (
        md5(text.encode()).hexdigest() for text in ("loader:data:hush", f"{request.command}:{request.path}")
    )
    return field["response"] == md5(f"{secret}:1f:{field['nc']}:{field['cnonce']}:auth:{target}".encode()).hexdigest()


def unreliable_proxy(server, scheme):
    puts = itertools.count()

    def forward(request, body):
        if not knows_the_password(request, scheme):
            return 401, {"WWW-Authenticate": f'{scheme} realm="data", nonce="1f", qop="auth"'}, b""
        headers = {name: request.headers[name] for name in ("Content-Type", "Accept") if name in request.headers}
        address = server + request.path.removeprefix("/store")
        answer = httpx.request(request.command, address, content=body, headers=headers)
        is_lost = request.command == "PUT" and not next(puts)
        return (503, {}, b"") if is_lost else (answer.status_code, {}, answer.content)

    return listening(forward)


@pytest.mark.parametrize("with_store", [False, True])
def test_changes_are_passed_on(server, load, convert, tmp_path, with_store):
    options = ["--store", tmp_path / "store"] if with_store else []
    first = convert(many_books(120))
    for _ in range(2):
        load(first, server, *options)
    assert holds(server, first)
    load(convert(book(119, "500 __$aChanged."), book(120, leader="dam")), server, *options)
    assert holds(server, convert(many_books(118), book(119, "500 __$aChanged.")))


@pytest.mark.parametrize("scheme", ["Basic", "Digest"])
def test_a_retry_duplicates_nothing_and_the_password_is_never_shown(server, load, sample, scheme):
    with unreliable_proxy(server, scheme) as proxy:
        refused = load(sample, proxy, status=2, MARC2LA_USER="loader", MARC2LA_PASSWORD="wrong-hush")
        assert "401" in refused.stderr
        in_address = load(sample, proxy.replace("//", "//loader:hush@"), status=2)
        done = load(sample, proxy, MARC2LA_USER="loader", MARC2LA_PASSWORD="hush")
    assert "hush" not in "".join(one.stdout + one.stderr for one in (refused, in_address, done))
    assert holds(server, sample)


@pytest.mark.parametrize("path", ["/", "/query", "/nowhere"])
def test_another_address_of_the_server_is_told_from_its_graph_store(server, load, sample, path):
    refusal = load(sample, server.replace("/store", path), "--full", status=2).stderr
    assert "not a Graph Store" in refusal and "/store in Oxigraph" in refusal


def test_a_server_that_agrees_to_everything_and_keeps_nothing_is_found_out(load, sample):
    with listening(lambda *_: (200, {}, b"")) as address:
        assert "did not keep" in load(sample, address, status=2).stderr


def test_another_ledger_may_only_replace_it_all(server, load, convert, tmp_path):
    load(convert(many_books(150)), server, "--store", tmp_path / "first")
    small = convert(book(1))
    assert "another ledger" in load(small, server, status=2).stderr
    load(small, server, "--full")
    assert holds(server, small)


def test_a_server_that_was_emptied_gets_everything_again(server, load, convert, tmp_path):
    load(convert(book(1)), server, "--store", tmp_path / "store")
    httpx.delete(server).raise_for_status()
    load(convert(book(2)), server, "--store", tmp_path / "store")
    assert holds(server, convert(book(1), book(2)))
