import doctest
import re
import shutil

import pytest
from formats import simple, to_pymarc
from rdflib.compare import isomorphic
from support import CALL_NUMBER, ROOT, SAMPLES, contents, run

import marc2la

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_public_names():
    assert set(marc2la.__all__) == {
        *("Change", "Marc2LaError", "Summary", "Updated", "Validation", "Violation"),
        *("convert", "diff", "export", "frame_graph", "index_authorities", "normalize_heading"),
        *("register_function", "to_documents", "to_graph", "update", "validate_graph"),
    }


def test_one_record_gives_what_a_conversion_gives(convert):
    bib = simple(1, "Tides.", ("650", " 0", [("a", "Tides"), ("z", "Chile.")]))
    held = simple(2)._replace(
        leader="00000nx  a2200000 n 4500",
        controls=[("001", "2"), ("004", "1")],
        fields=[("852", "  ", [("b", "main"), ("h", "Q1")])],
    )
    records = [to_pymarc(bib), to_pymarc(held)]
    out = convert(*(record.as_marc() for record in records))
    documents, graph = marc2la.to_documents(records[0], records[1:]), marc2la.to_graph(records[0], records[1:])
    assert {document["id"]: document for document in documents} == out.by_id
    assert contents(documents[1], CALL_NUMBER) == ["Q1 [main]"]
    assert isomorphic(graph, type(graph)().parse(data=out.triples, format="nt"))
    assert {document["id"]: document for document in marc2la.frame_graph(graph)} == out.by_id
    assert marc2la.validate_graph(graph, profile="default").conforms


def test_changing_a_result_does_not_change_the_next():
    record = to_pymarc(simple(1))
    marc2la.to_documents(record)[0]["classified_as"][0]["_label"] = "Changed"
    assert marc2la.to_documents(record)[0]["classified_as"][0]["_label"] == "Textual Works"


def test_a_record_that_would_be_skipped_raises():
    with pytest.raises(marc2la.Marc2LaError, match="no holdings"):
        marc2la.to_documents(to_pymarc(simple(1)), profile="yale")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def test_the_python_in_the_manual(tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    text = "\n".join(blocks(ROOT / "docs" / "python.md", "pycon"))
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0))
    assert result.attempted > 10
    assert not result.failed


@pytest.mark.parametrize("text", [text for page in PAGES for text in blocks(page, "yaml")], ids=lambda text: text[:20])
def test_the_profiles_in_the_manual(write, text):
    write("locations.csv", (SAMPLES / "locations.csv").read_bytes())
    write("our-materials.csv", "words,iri,label\noak,aat:300012264,oak\n")
    write("local.ttl", blocks(ROOT / "docs" / "profile.md", "turtle")[0])
    assert "example(s) hold" in run("check", write("profile.yaml", text)).stderr


def test_the_commands_of_the_first_conversion(tmp_path):
    shutil.copytree(SAMPLES, tmp_path / "samples")
    lines = "".join(blocks(ROOT / "docs" / "first-conversion.md", "sh")).replace("\\\n", "").splitlines()
    commands = [line.split()[1:] for line in lines if line.startswith("marc2la") and " serve " not in line]
    assert len(commands) > 4
    for arguments in commands:
        run(*arguments, cwd=tmp_path)


def test_the_example_in_the_readme(convert):
    import json

    shown, made = json.loads(blocks(PAGES[0], "json")[0]), convert(blocks(PAGES[0], "text")[0]).one("LinguisticObject")
    assert shown == {key: made[key] for key in shown}


def test_links_in_the_manual_lead_somewhere():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))]
    assert len(links) > 10
    assert [link for page, link in links if not (page.parent / link).exists()] == []
