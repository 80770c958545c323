"""Stores of earlier formats, as the releases made them."""

import json
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from shelves import Shelves

from marc2la.basics.errors import Marc2LaError
from marc2la.publish.store import Store
from marc2la.publish.store.catalogue import Catalogue
from marc2la.publish.store.readiness import make_ready

KILLED_AT = """
import os, sys
from pathlib import Path
from marc2la.publish.store import Store, readiness, indexing, upgrade
setattr(eval(sys.argv[2]), sys.argv[3], lambda *_: os._exit(9))
readiness.make_ready(Store(Path(sys.argv[1])))
"""


@pytest.fixture
def old(release, tmp_path):
    return tmp_path / "store"


def rows(store, query):
    with closing(Store(store).ledger()) as ledger:
        return ledger.execute(query).fetchall()


def kept(store):
    tables = ("bucket", "class_count")
    unpacked = "unpacked" if rows(store, "PRAGMA user_version") >= [(2,)] else ""  # format 1 packed nothing
    queries = [
        "SELECT id, number FROM record ORDER BY id",
        f"SELECT id, path, class, owner, {unpacked}(json) FROM document",
        f"SELECT id, CAST({unpacked}(CAST(line AS BLOB)) AS TEXT), uses FROM shared_triple",
        "SELECT id, type, document, load FROM activity",
    ]
    return [rows(store, query) for query in (*queries, *(f"SELECT * FROM {table}" for table in tables))]


@pytest.mark.parametrize("moment", [None, ("upgrade.stores.Records", "finish"), ("indexing.index_folder", "write")])
def test_it_is_migrated_whole_even_after_a_kill(old, moment):
    before = kept(old)
    if moment:
        shutil.rmtree(old / "index", ignore_errors=True)
        assert subprocess.run([sys.executable, "-c", KILLED_AT, old, *moment]).returncode == 9
        assert kept(old) == before
    shelves = Shelves(old)
    assert (kept(old), json.loads((old / "store.json").read_bytes())["format"]) == (before, 3)
    assert "Pride and prejudice Austen, Jane" in shelves.read("/search", q="austen prejudice")


def test_links_are_derived_again_when_their_table_changes(old):
    make_ready(Store(old))
    before = rows(old, "SELECT * FROM link")
    with closing(sqlite3.connect(old / "ledger.sqlite")) as ledger:
        ledger.executescript("UPDATE derived SET version = ''; UPDATE link SET relation = relation + 1000")
    make_ready(Store(old))
    assert rows(old, "SELECT * FROM link") == before != []


def test_a_store_that_cannot_be_written(old, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(os, "access", lambda *_: False)  # since permissions do not bind root
        with pytest.raises(Marc2LaError, match="from an earlier release and is read-only"):
            make_ready(Store(old))
    shelves = Shelves(old)
    monkeypatch.setattr(os, "access", lambda *_: False)
    make_ready(Store(old))
    assert Catalogue(Store(old)).counts()
    assert shelves.find("austen prejudice")
