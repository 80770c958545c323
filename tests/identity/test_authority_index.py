import os
import pickle
import sqlite3
import subprocess
import time
from contextlib import closing

import pytest
from authority_files import NAMES, PROFILE, authority, lookup_in, read
from support import COMMAND, run

from marc2la import Marc2LaError
from marc2la.identity.authorities import Index, is_index, rows
from marc2la.identity.authorities.building import build_index
from marc2la.identity.authorities.index import key_hash

ANN = authority("n90000001", "100 1_$aWriter, Ann,$d1900-", "400 1_$aScribe, Annie")
LATER = authority("n90000001", "100 1_$aAuthor, Ann", version="20210101000000.0")
TOM = authority("7", "100 1_$aReed, Tom", source="ABC")


@pytest.fixture
def build(write, tmp_path):
    def build(*contents, name="index", **options):
        files = [str(write(f"file{at}", content)) for at, content in enumerate(contents)]
        build_index(files, tmp_path / name, PROFILE, lambda _: None, **options)
        return Index(tmp_path / name)

    return build


def labels(authorities):
    return sorted(one.parts[0] for one in authorities)


def test_an_index_gives_what_its_files_do(build, write):
    index, authorities = pickle.loads(pickle.dumps(build(ANN, TOM))), read(write("both", ANN + TOM))[0]
    for key in (key for one in authorities for key in one.lookup_keys()):
        assert index.lookup(key) == lookup_in(authorities)(key)
    assert index.lookup("=no one") == [] and read(index.path)[0] == authorities


def test_the_format_is_pinned(write):
    """A change to any of these needs a new FORMAT, and a migration."""
    [ann], _ = read(write("file", ANN))
    own = NAMES + "n90000001"
    assert ann.lookup_keys() == [own, "=writer ann 1900", "=scribe annie", "~writer ann", "~writer ann|1900"]
    assert ann.to_json().decode() == (
        f'["{own}","person",["Writer, Ann, 1900-"],["{own}"],"naf","20200101000000.0",'
        '[["Scribe, Annie"]],"1900-","1900"]'
    )
    assert key_hash("=scribe annie") == -7323301633732533988


def test_the_later_version_stays_in_any_order(build):
    indexes = [build(ANN, LATER, TOM, name="a"), build(TOM + LATER + ANN, name="b")]
    for name, first, second in (("c", ANN, LATER), ("d", LATER, ANN)):
        build(first, name=name)
        indexes.append(build(second + TOM, name=name))
    for index in indexes:
        assert labels(index) == ["Author, Ann", "Reed, Tom"] and not index.lookup("=scribe annie")
    assert (
        len({index.fingerprint for index in indexes}) == 1 != len({indexes[0].fingerprint, build(ANN, TOM).fingerprint})
    )


def test_of_one_version_the_later_build_stays(build):
    for name in ("Reed, Tom", "Reed, Thomas", "Reed, Tom"):
        assert labels(build(authority("7", f"100 1_$a{name}"))) == [name]


def test_a_common_name_gives_a_short_list(build):
    index = build("".join(authority(f"n9000{year}", f"100 1_$aReed, Tom,$d{year}-") for year in range(1900, 1950)))
    assert len(index.lookup("~reed tom")) == 13 and len(index.lookup("~reed tom|1920")) == 1


def test_workers_give_the_same_index(build, monkeypatch):
    monkeypatch.setattr(rows, "_BATCH_PIECES", 2)
    many = "".join(authority(f"n9000{number}", f"100 1_$aReed, Tom {number}") for number in range(1000, 1040))
    assert list(build(many, name="a", jobs=2)) == list(build(many, name="b"))


def test_a_failed_build_changes_nothing(build, tmp_path):
    before = build(ANN).path.read_bytes()
    with pytest.raises(Marc2LaError, match="holds no authorities"):
        build(TOM, "not a catalogue")
    assert (tmp_path / "index").read_bytes() == before and not list(tmp_path.glob(".*"))


def test_a_killed_build_leaves_the_old_index_whole(build, tmp_path):
    before = build(ANN).path.read_bytes()
    line = [*COMMAND, "authorities", "-", "--index", tmp_path / "index"]
    with subprocess.Popen(line, stdin=subprocess.PIPE) as process:
        deadline = time.monotonic() + 60
        while not list(tmp_path.glob(".index.building/files/*")) and time.monotonic() < deadline:
            time.sleep(0.02)
        with pytest.raises(Marc2LaError, match="another build"):
            build(TOM)
        process.kill()
    assert (tmp_path / "index").read_bytes() == before
    assert build(TOM).count == 2 and not list(tmp_path.glob(".*"))


def test_what_is_not_an_index_is_left_alone(build, write):
    catalogue = write("index", TOM)
    with pytest.raises(Marc2LaError, match="is not an index"):
        build(ANN)
    assert catalogue.read_text() == TOM and not is_index(catalogue)


def test_a_newer_or_a_damaged_index_is_refused(build):
    path = build(ANN, name="newer").path
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 3")
    with pytest.raises(Marc2LaError, match="has format 3"):
        build(TOM, name="newer")
    path = build(ANN, name="cut").path
    os.truncate(path, 5000)
    with pytest.raises(Marc2LaError, match="is damaged"):
        Index(path)


def test_the_command_says_what_the_index_was_built_from(write, tmp_path):
    write("names.mrk", ANN + authority("2", "670 __$aNo heading") + TOM)
    built = run("authorities", "names.mrk", "--index", "new/index", cwd=tmp_path)
    assert "names.mrk, record 2: the authority record has no heading" in built.stderr
    assert "2 authorities" in built.stdout and "names.mrk (MARC" in built.stdout and "1 warning" in built.stdout
    assert run("authorities", "--index", "new/index", cwd=tmp_path).stdout == built.stdout


def test_an_index_of_format_1_opens_and_is_mended_by_adding_its_file_again(write, tmp_path):
    path, heading = tmp_path / "index", "100 1_$aWriter, Ann"
    build_index([str(write("old.mrk", authority("n1", heading, "400 1_$aScribe, Ann")))], path, PROFILE, print)
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 1")
    assert "add those files again" in run("authorities", "--index", path).stdout
    build_index([str(write("new.mrk", authority("n1", heading, "400 1_$wnnna$aScribe, Ann")))], path, PROFILE, print)
    with closing(Index(path)) as index:
        assert (index.format, [one.undisplayed for one in index]) == (2, [(0,)])
