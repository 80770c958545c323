import os
import re
import subprocess
import sys
from importlib.metadata import version

import pytest
from support import COMMAND, ROOT, SAMPLES, Output, book, holdings, run

from marc2la.interface.cli import commands
from marc2la.publish.report.page import causes


@pytest.mark.parametrize("name", sorted(commands.commands))
def test_every_help_has_an_example(name):
    assert re.search(rf"Example:\s+marc2la {name} ", run(name, "--help").stdout)


def test_version_and_completion():
    assert run("--version").stdout == f"marc2la {version('marc2la')}\n"
    asking = {"_MARC2LA_COMPLETE": "bash_complete", "COMP_WORDS": "marc2la con", "COMP_CWORD": "1"}
    assert run(env=os.environ | asking).stdout == "plain,convert\n"


@pytest.mark.parametrize("arguments", [["--help"], ["heading", "x"]])
def test_the_quick_commands_import_nothing_heavy(arguments):
    imports = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], *arguments], capture_output=True, text=True
    ).stderr
    assert "click" in imports
    assert not re.findall(r"rdflib|pyld|pyshacl|pymarc|lxml|pyoxigraph|yaml|jinja2", imports)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["convert", "none.mrc", "--out", "out"], "none.mrc: no such file"),
        (["convert", SAMPLES / "items.csv", "--out", "out"], "items.csv: holds no MARC"),
        (["convert", SAMPLES / "mods.xml"], "--out"),
        (["convert", "--out", "out"], "nothing to convert"),
        (["convert", SAMPLES / "mods.xml", "--out", SAMPLES / "mods.xml"], "must be a folder"),
        (["convert", SAMPLES / "mods.xml", "--out", "out", "--base", "a b"], "base IRI"),
        (["convert", SAMPLES / "mods.xml", "--out", "out", "--profile", "kohha"], "did you mean 'koha'"),
        (["explain", SAMPLES / "mods.xml", "--id", "7"], "no record has the 001 '7'"),
        (["validate", SAMPLES / "items.csv"], "neither JSON-LD nor RDF"),
        (["frame", "none.nt"], "none.nt"),
        (["load", SAMPLES, "--store", "store"], "not the finished output"),
        (["query", SAMPLES, "ASK {}"], "not a marc2la store"),
        (["serve", SAMPLES], "not a marc2la store"),
        (["convrt"], "convrt"),
    ],
)
def test_what_cannot_run_gives_one_line_and_leaves_nothing(tmp_path, arguments, cause):
    (line,) = run(*arguments, status=2, cwd=tmp_path).stderr.splitlines()
    assert cause in line
    assert not list(tmp_path.iterdir())


def test_standard_input_quiet_and_no_validation(tmp_path):
    done = run("convert", "-", "--out", tmp_path / "é 語", "--quiet", "--no-validate", input=book(1))
    assert (done.stdout, done.stderr, Output(tmp_path / "é 語").summary["conforms"]) == ("", "", None)


def test_exit_status_one(write, tmp_path):
    assert (
        "0 converted"
        in run("convert", write("a.mrk", holdings(1, 2, "852 __$bx")), "--out", tmp_path / "a", status=1).stderr
    )
    broken = write("b.json", '{"leader": "", "fields": [{"001": "1"}]}\n{"leader": "", "fields": [{"001": "2"')
    assert "1 failed" in run("convert", broken, "--out", tmp_path / "b", status=1).stderr


def test_output_is_utf8_in_any_locale():
    assert run("heading", "Война", env=os.environ | {"PYTHONIOENCODING": "cp1252", "LC_ALL": "C"}).stdout == "ВОИНА\n"


def test_a_closed_pipe_ends_the_command_quietly(sample):
    with subprocess.Popen(
        [*COMMAND, "frame", sample.path / "graph.nt"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.skipif(sys.platform == "win32", reason="uses a pseudo-terminal")
@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_progress_and_colour_unless_told(write, tmp_path, no_color):
    import pty
    import termios

    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    line = [*COMMAND, "convert", write("a.mrk", holdings(1, 2, "852 __$bx")), "--out", tmp_path / "out"]
    subprocess.run(line, stderr=theirs, env=os.environ | {"NO_COLOR": no_color, "TERM": "xterm"})
    shown = os.read(ours, 65536)
    assert b"Mapping" in shown
    assert (b"\x1b[31m" in shown) == (not no_color)


def test_explain_shows_each_field_with_its_rule(write):
    text = run("explain", SAMPLES / "catalogue.mrk", "--id", "h1", "--profile", SAMPLES / "profile.yaml").stdout
    assert re.search(r"245 10 .*\n +PrimaryName \$a\n +-> content.identified_by: Name \"Pride and prejudice\"", text)
    assert re.search(
        r"650 _0 \$a Courtship.*\n +SubjectHeadings \$a \$v\n +-> content.about: Type \"Courtship -- Fiction\"", text
    )
    assert "PR4034 .P7 1894 [Rare Books Room]" in text
    assert "private seller" not in text
    assert "$a left over" in run("explain", write("local.mrk", book(1, "949 __$aLocal")), "--id", 1).stdout
    assert "all of its holdings are withdrawn" in run("explain", SAMPLES / "catalogue.mrk", "--id", "b12").stdout


def test_a_record_cannot_steer_the_terminal(write):
    assert "\x1b" not in run("explain", write("a.mrk", book(1, "500 __$aRed \x1b[31m")), "--id", 1).stdout


def test_every_cause_has_advice():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "src").rglob("*.py"))
    used = re.findall(r'(?:remarks.append\(\s*\(|\.warn\(|\.skipped\(|problem\(\s*"\w+", )\s*"([a-z-]+)",', source)
    assert len(set(used)) > 15
    assert set(used) <= causes().keys()
    assert all(f'"{cause}"' in source for cause in causes())
