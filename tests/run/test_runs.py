"""Workers, clusters, interruptions and the output folder."""

import os
import signal
import subprocess
import sys

import pytest
from support import COMMAND, Output, book, many_books, run, started, wait_for

import marc2la
from marc2la.intake.join import spool

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="uses signals or resource limits")

# The rule acts in whichever process maps the marked record, and only the first time.
TRAP = """
import os, signal, time, marc2la
from pathlib import Path
def trap(field):
    mark = Path(field["a"])
    if not mark.exists():
        mark.touch()
        {action}
marc2la.register_function("trap", trap)
"""


@pytest.fixture
def trapped(write, tmp_path):
    def make(action):
        write("trap.py", TRAP.format(action=action))
        profile = write(
            "trap.yaml", "plugins: trap.py\nrules: [{name: Trap, fieldSpec: 599a, text: trap, statement: note}]"
        )
        source = write("books.mrk", many_books(300) + book("x", f"599 __$a{tmp_path / 'sprung'}"))
        return ["convert", source, "--profile", profile]

    return make


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_any_number_of_workers_gives_the_same_bytes(write, tmp_path):
    source = write("books.mrk", many_books(400) + many_books(5))
    for jobs in (1, 2, 5):
        run(
            "convert",
            source,
            "--out",
            tmp_path / str(jobs),
            "--jobs",
            jobs,
            "--to",
            "turtle",
            env=os.environ | {"PYTHONHASHSEED": str(jobs)},
        )
    assert files(tmp_path / "1") == files(tmp_path / "2") == files(tmp_path / "5")


def test_sorting_on_disk_gives_the_same(convert, monkeypatch):
    in_memory = convert(many_books(60))
    monkeypatch.setattr(spool, "_SORT_IN_MEMORY_BYTES", 100)
    monkeypatch.setattr(spool, "_BUFFER_BYTES", 1000)
    assert convert(many_books(60)).documents == in_memory.documents


@posix_only
def test_a_worker_that_dies_is_reported_and_nothing_is_lost(trapped, tmp_path):
    line = trapped("os.kill(os.getpid(), signal.SIGKILL)")
    assert "worker" in run(*line, "--out", tmp_path / "hit", "--jobs", 2).stderr
    run(*line, "--out", tmp_path / "calm", "--jobs", 1)
    hit = Output(tmp_path / "hit")
    assert (hit.documents, hit.outcomes()) == (Output(tmp_path / "calm").documents, [(None, "warning", "worker")])


@posix_only
def test_a_dask_cluster_gives_the_same_with_a_worker_killed(trapped, tmp_path):
    from distributed import LocalCluster

    line = trapped("os.kill(os.getpid(), signal.SIGKILL)")
    with LocalCluster(
        n_workers=2, threads_per_worker=2, host="127.0.0.1", dashboard_address=None, silence_logs=100
    ) as cluster:
        run(*line, "--out", tmp_path / "cluster", "--scheduler", cluster.scheduler_address)
    run(*line, "--out", tmp_path / "local")
    far, near = Output(tmp_path / "cluster"), Output(tmp_path / "local")
    assert (far.documents, far.triples, far.outcomes()) == (near.documents, near.triples, [(None, "warning", "worker")])
    assert f"created: {len(far.documents):,}" in run("load", far.path, "--store", tmp_path / "store").stdout


@posix_only
@pytest.mark.parametrize(("sign", "status"), [("SIGKILL", -9), ("SIGINT", 130), ("SIGTERM", 143)])
def test_a_run_that_is_stopped_leaves_the_earlier_output_whole(trapped, write, tmp_path, sign, status):
    out = tmp_path / "out"
    run("convert", write("one.mrk", book(1)), "--out", out)
    before, line = files(out), [*trapped("time.sleep(60)"), "--out", out, "--jobs", 2]
    default_signals = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with started([*COMMAND, *line], stderr=subprocess.PIPE, preexec_fn=default_signals) as process:
        wait_for((tmp_path / "sprung").exists)
        assert "another run is writing" in run(*line, status=2).stderr
        process.send_signal(getattr(signal, sign))
        assert b"Traceback" not in process.communicate()[1]
    assert (process.returncode, files(out)) == (status, before)
    run(*line)
    assert Output(out).summary["records"]["converted"] == 601
    assert sorted(path.name for path in out.iterdir()) == Output(out).summary["files"]


@posix_only
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_full_disk_leaves_the_earlier_output_whole(write, tmp_path, jobs):
    import resource

    out = tmp_path / "out"
    run("convert", write("one.mrk", book(1)), "--out", out)
    before = files(out)
    limit = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (400_000, 400_000))  # noqa: E731
    done = run("convert", write("books.mrk", many_books(300)), "--out", out, "--jobs", jobs, status=2, preexec_fn=limit)
    assert (done.stderr.count("\n"), files(out)) == (1, before)


KILLED_AT_THE_END = """
import os, sys, marc2la
def die(event, arguments):
    if event == "os.rename" and str(arguments[1]) == os.path.join(sys.argv[2], "graph.nt"):
        os._exit(9)
sys.addaudithook(die)
marc2la.convert(sys.argv[1], sys.argv[2])
"""


def test_a_run_killed_among_its_last_renames_does_not_look_complete(write, tmp_path):
    out = tmp_path / "out"
    marc2la.convert(write("one.mrk", book(1)), out)
    assert subprocess.run([sys.executable, "-c", KILLED_AT_THE_END, write("two.mrk", book(2)), out]).returncode == 9
    assert "not the finished output" in run("load", out, "--store", tmp_path / "store", status=2).stderr
    run("convert", write("bad.mrk", "no records"), "--out", out, status=2)
    assert (Output(out).labels("LinguisticObject"), "Book 2" in Output(out).triples) == (["Book 2"], True)


def test_the_output_folder_keeps_what_is_not_ours(write, tmp_path):
    out, source = tmp_path / "out", write("one.mrk", book(1))
    own = [write("out/notes.txt", "mine"), write("out/json/text/mine.json", "mine"), write("out/graph.nq", "mine")]
    marc2la.convert(source, out, to=["turtle", "json"])
    assert len(list(out.glob("json/*/*.json"))) == 3
    marc2la.convert(source, out)
    assert not (out / "graph.ttl").exists()
    assert list(out.glob("json/*/*.json")) == [own[1]]
    with pytest.raises(marc2la.Marc2LaError, match=r"graph.nq is not from an earlier run"):
        marc2la.convert(source, out, to=["nquads"])
    assert [path.read_text() for path in own] == ["mine"] * 3


def test_a_folder_of_input_may_hold_the_output(write, tmp_path):
    write("in/a.mrk", book(1))
    write("in/deeper/b.mrk", book(2))
    write("in/readme.txt", "Exported in May.")
    for _ in range(2):
        summary = marc2la.convert(tmp_path / "in", tmp_path / "in" / "out")
        assert (summary.converted, summary.warnings) == (2, 1)


def test_the_report_stays_small(convert):
    out = convert("".join(book(n, f"{900 + n % 100} __$aLocal", "041 0_$aqqq") for n in range(1500)))
    assert out.summary["warnings"] == 1500
    assert (out.path / "report.html").stat().st_size < 20_000
