"""What each release offered, and what users stored with it."""

import json
import shutil
import tarfile
from pathlib import Path

import pytest

HERE = Path(__file__).parent


class Release:
    def __init__(self, name):
        self.name, self.folder = name, HERE / name
        self.offered = json.loads((self.folder / "offered.json").read_bytes())


@pytest.fixture(params=["1838d2a", "2b951cd"])
def release(request, tmp_path, monkeypatch):
    """The test runs among the inputs, and the folders that this release stored."""
    shutil.copytree(HERE / "inputs", tmp_path, dirs_exist_ok=True)
    with tarfile.open(HERE / request.param / "stored.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(HERE / request.param)
    return Release(request.param)
