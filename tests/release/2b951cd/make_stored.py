"""How stored.tar.xz and offered.json were made, with commit 2b951cd installed:

    python tests/release/2b951cd/make_stored.py

They stand for what users have on their disks, so they are never made again with a later version.
"""

import json
import os
import shutil
import sqlite3
import subprocess
import sys
import tarfile
import tempfile
from contextlib import closing
from inspect import signature
from pathlib import Path
from unittest.mock import patch

import harbour_server
from marc2la.store import Store, load
from marc2la.store.catalogue import Catalogue

import marc2la
from marc2la.basics import profile
from marc2la.interface import cli

HERE = Path(__file__).resolve().parent
PROFILE = "--profile profile.yaml --jobs 1"


def command(line):
    subprocess.run([sys.executable, "-m", "marc2la", *line.split()], check=True)


def make_folders():
    """`store` has loaded `out` and `night`. In `behind`, the second load ended before it reached the graph.

    `migrated` is the store of the release before, which then loaded `linked`.
    """
    evidence = "--authorities names.index --decisions decisions.csv"
    with tarfile.open(HERE.parent / "1838d2a" / "stored.tar.xz") as archive:
        archive.extractall("earlier", filter="data")
    shutil.move("earlier/store", "migrated")
    command("authorities names.mrk --index names.index")
    command(f"convert catalogue.mrk mods.xml linked.mrk --items items.csv --out out {evidence} {PROFILE}")
    command(f"convert changes.mrk --deleted deleted.txt --out night {PROFILE}")
    command(f"convert linked.mrk --out linked --compress zstd --only triples {evidence} {PROFILE}")
    command("load out --store store")
    shutil.copytree("store", "behind")
    command("load night --store store")
    command("load linked --store migrated")
    with patch.object(sys.modules[load.__name__], "catch_up"):
        load.load(Path("night"), Path("behind"), None, is_full=False, dry_run=False, confirm=bool)
    with harbour_server.running({"o1": "Ebb", "o2": "Flood", "o3": "Slack water"}):
        command(f"harvest {harbour_server.REPOSITORY} --out harvest")
        shutil.copytree("out", "asked")
        command(f"reconcile asked --service {harbour_server.SERVICE} --kind person --cache answers.cache")
    for log in Path().glob("*/graph/LOG*"):
        log.unlink()


def anonymous(member):
    member.uname = member.gname = ""
    return member


def offered():
    shapes = "".join(path.read_text() for path in (Path(marc2la.__file__).parents[2] / "shapes").rglob("*.ttl"))
    with closing(sqlite3.connect("store/ledger.sqlite")) as ledger:
        documents = ledger.execute("SELECT path, json IS NOT NULL FROM document ORDER BY path").fetchall()
    catalogue = Catalogue(Store(Path("store")))
    lists = [f"{path}/{one}" for path, is_there in documents if is_there for one in catalogue.relations_to(path)]
    profiles = {name: profile.Profile(name) for name in ("default", "yale", "koha", "koha-unimarc", "folio")}
    return {
        "arguments": {
            name: list(signature(getattr(marc2la, name)).parameters) for name in marc2la.__all__ if name[0].islower()
        },
        "flags": {
            name: [flag for parameter in one.params for flag in parameter.opts if flag[0] == "-"]
            for name, one in cli.commands.commands.items()
        },
        "rules": {name: [rule.name for rule in one.rules] for name, one in profiles.items()},
        "terms": [line.split(",")[0] for line in Path(marc2la.__file__).parents[2].joinpath("vocab/terms.csv").open()][
            1:
        ],
        "shapes": sorted(line.split()[0][6:] for line in shapes.splitlines() if line.startswith("shape:")),
        "served": [path for path, is_there in documents if is_there],
        "deleted": [path for path, is_there in documents if not is_there],
        "lists": lists,
    }


with tempfile.TemporaryDirectory() as scratch:
    shutil.copytree(HERE.parent / "inputs", scratch, dirs_exist_ok=True)
    os.chdir(scratch)
    make_folders()
    with tarfile.open(HERE / "stored.tar.xz", "w:xz", preset=9) as archive:
        for folder in (
            "out",
            "night",
            "linked",
            "store",
            "behind",
            "migrated",
            "names.index",
            "harvest",
            "answers.cache",
        ):
            archive.add(folder, filter=anonymous)
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in offered().items())
    (HERE / "offered.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
