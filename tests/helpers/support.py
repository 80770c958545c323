"""Records written as text, the command, and ways to look at what it made."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pyoxigraph
import pytest

import marc2la
from marc2la.basics.node import walk

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "samples"
COMMAND = [sys.executable, "-m", "marc2la"]
AAT = "http://vocab.getty.edu/aat/"
PRIMARY, SORTING, CALL_NUMBER, SYSTEM_NUMBER = 300404670, 300404672, 300311706, 300435704


def record(number, *fields, leader="nam"):
    """MarcEdit text. Fields are written "245 10$aTitle", with _ for a blank."""
    lines = [f"=LDR  00000{leader} a2200000 a 4500"] + ([f"=001  {number}"] if number else [])
    for field in fields:
        tag, text = field[:3], field[4:]
        lines.append(f"={tag}  " + (text.replace("_", "\\") if tag < "010" else text[:2].replace("_", "\\") + text[2:]))
    return "\n".join(lines) + "\n\n"


def book(number, *fields, **options):
    return record(number, f"245 10$aBook {number}.", *fields, **options)


def holdings(number, bib, *fields, leader="nx "):
    return record(number, f"004 {bib}", *fields, leader=leader)


def authority(number, *fields, leader="nz "):
    """Of the Library of Congress: a name, or with a number such as sh1 a subject."""
    own = [] if any(field.startswith("010") for field in fields) else [f"010 __$a{number}"]
    return record(number, "003 DLC", "008 900101n|_azannaabn__________|a_aaa______", *own, *fields, leader=leader)


def run(*arguments, status=0, **options):
    done = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, encoding="utf-8", **options)
    assert "Traceback" not in done.stderr and "a bug" not in done.stderr, done.stderr
    assert done.returncode == status, done.stderr
    return done


def json_lines(path):
    return [json.loads(line) for line in path.read_bytes().splitlines()]


class Output:
    def __init__(self, path):
        self.path = path
        self.summary = json.loads((path / "summary.json").read_bytes())
        self.documents = [one for part in sorted(path.glob("documents*.jsonl")) for one in json_lines(part)]
        self.problems = json_lines(path / "problems.jsonl")
        self.by_id = {document["id"]: document for document in self.documents}
        self.triples = b"".join(part.read_bytes() for part in sorted(path.glob("graph*.nt"))).decode()

    def all(self, class_):
        return sorted((one for one in self.documents if one["type"] == class_), key=lambda one: one["_label"])

    def labels(self, class_):
        return [document["_label"] for document in self.all(class_)]

    def one(self, class_, label=None):
        (found,) = [document for document in self.all(class_) if label in (None, document["_label"])]
        return found

    def outcomes(self):
        return [(problem["id"], problem["outcome"], problem["cause"]) for problem in self.problems]


def convert_files(files, out, **options):
    marc2la.convert(files, out, **options)
    return Output(out)


def contents(node, term=None, key="identified_by"):
    terms = lambda one: [kind["id"] for kind in one.get("classified_as", ())]  # noqa: E731
    return [one["content"] for one in node.get(key, ()) if term is None or f"{AAT}{term}" in terms(one)]


def labels(nodes):
    return [node["_label"] for node in nodes]


def nodes_of(document, class_):
    return [node for _, node in walk(document) if node["type"] == class_]


def canonical(quads):
    """Equal for isomorphic graphs."""
    dataset = pyoxigraph.Dataset(pyoxigraph.Quad(quad.subject, quad.predicate, quad.object) for quad in quads)
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return set(map(str, dataset))


def triples_of(text, syntax=pyoxigraph.RdfFormat.N_TRIPLES):
    return list(pyoxigraph.parse(text, syntax))


def needs(is_there, what):
    """Without it a test is skipped, except in CI, which installs everything."""
    if not is_there:
        (pytest.fail if os.environ.get("CI") and os.environ.get("MARC2LA_TEST_DATA") else pytest.skip)(f"needs {what}")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_for(condition, seconds=60):
    end = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < end, "waited in vain"
        time.sleep(0.01)
    return result


@contextmanager
def started(line, **options):
    with subprocess.Popen(list(map(str, line)), **options) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def serving(store, *options):
    with started([*COMMAND, "serve", store, "--port", 0, *options], stderr=subprocess.PIPE, text=True) as server:
        yield next(word for word in server.stderr.readline().split() if word.startswith("http://127.0.0.1:"))


def many_books(count, start=0):
    return "".join(
        book(
            n,
            f"100 1_$aAuthor {n % 97}.",
            f"650 _0$aTopic {n % 31}$zPlace {n % 7}.",
            f"856 40$uhttps://example.org/{n}",
        )
        + holdings(f"h{n}", n, f"852 00$bmain$hA{n}")
        for n in range(start + 1, start + count + 1)
    )
