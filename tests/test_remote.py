"""Loading a real Oxigraph server, by way of a proxy that wants a password and loses answers."""

import base64
import os
import shutil
import subprocess
import sysconfig
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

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
def unreliable_proxy(server):
    class Handler(BaseHTTPRequestHandler):
        puts = 0

        def forward(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            status, content = 401, b""
            if self.headers["Authorization"] == "Basic " + base64.b64encode(b"loader:hush").decode():
                headers = {name: self.headers[name] for name in ("Content-Type", "Accept") if name in self.headers}
                answer = httpx.request(
                    self.command, server + self.path.removeprefix("/store"), content=body, headers=headers
                )
                Handler.puts += self.command == "PUT"
                is_lost = self.command == "PUT" and Handler.puts == 1
                status, content = (503, b"") if is_lost else (answer.status_code, answer.content)
            self.send_response(status)
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content)

        do_GET = do_PUT = do_DELETE = forward

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as proxy:
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{proxy.server_port}/store"
        proxy.shutdown()


@pytest.mark.parametrize("with_store", [False, True])
def test_changes_are_passed_on(server, load, convert, tmp_path, with_store):
    options = ["--store", tmp_path / "store"] if with_store else []
    first = convert(many_books(120))
    for _ in range(2):
        load(first, server, *options)
    assert holds(server, first)
    load(convert(book(119, "500 __$aChanged."), book(120, leader="dam")), server, *options)
    assert holds(server, convert(many_books(118), book(119, "500 __$aChanged.")))


def test_a_retry_duplicates_nothing_and_the_password_is_never_shown(server, load, sample):
    with unreliable_proxy(server) as proxy:
        refused = load(sample, proxy, status=2, MARC2LA_USER="loader", MARC2LA_PASSWORD="wrong-hush")
        assert "401" in refused.stderr
        in_address = load(sample, proxy.replace("//", "//loader:hush@"), status=2)
        done = load(sample, proxy, MARC2LA_USER="loader", MARC2LA_PASSWORD="hush")
    assert "hush" not in "".join(one.stdout + one.stderr for one in (refused, in_address, done))
    assert holds(server, sample)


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
