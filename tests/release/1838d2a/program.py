"""A program written against the release, to run among its inputs and stored folders."""

from pathlib import Path

import rdflib
from pymarc import Field, Indicators, Record, Subfield

import marc2la

summary = marc2la.convert(
    inputs=["changes.mrk", Path("catalogue.mrk")],
    out="converted",
    profile="profile.yaml",
    base="https://data.example.org/",
    items="items.csv",
    deleted="deleted.txt",
    to=["turtle"],
    engine="fast",
    validate=True,
    jobs=1,
    scheduler=None,
    progress=False,
)
assert isinstance(summary, marc2la.Summary)
assert summary.ok and summary.conforms and not summary.failed
assert summary.read == summary.converted + summary.skipped == 26
assert summary.triples > summary.documents > summary.deletions == 1 and summary.warnings >= 0
assert marc2la.Summary(
    read=1, converted=1, skipped=0, failed=0, deletions=0, warnings=0, documents=1, triples=1, conforms=None
).ok

bib = Record(leader="00000nam a2200000 a 4500")
bib.add_field(Field("001", data="b1"), Field("245", Indicators("1", "0"), [Subfield("a", "Tide tables.")]))
held = Record(leader="00000nx  a2200000 n 4500")
held.add_field(Field("852", Indicators("0", "0"), [Subfield("b", "main"), Subfield("h", "GC301")]))
documents = marc2la.to_documents(record=bib, holdings=[held], profile="default", base="https://data.example.org/")
assert [(one["type"], one["_label"]) for one in documents[:2]] == [
    ("LinguisticObject", "Tide tables"),
    ("HumanMadeObject", "Tide tables"),
]
graph = marc2la.to_graph(bib, [held], profile="default", base=None)
assert isinstance(graph, rdflib.Graph)

for data in (graph, documents, documents[0], "out/graph.nt"):
    assert marc2la.validate_graph(data=data, profile="default", shapes=["local.ttl"]).conforms
result = marc2la.validate_graph({"id": "https://example.org/1", "type": "Person", "identified_by": [{"type": "Name"}]})
(violation,) = result.violations
assert isinstance(result, marc2la.Validation) and isinstance(violation, marc2la.Violation)
assert (violation.shape, violation.value, violation.source) == ("name-content", "", "document 1")
assert violation.focus.startswith("_:") and violation.path.endswith("symbolic_content>") and violation.message
assert "sh:conforms false" in result.report

assert len(list(marc2la.frame_graph(graph))) == len(documents)
assert [group["_label"] for group in marc2la.frame_graph(data=graph, frame={"type": "Group"})] == ["main"]

assert marc2la.normalize_heading("The Œuvres of Corneille", title=True, max_length=12) == "OEUVRES OF"

marc2la.register_function(name="medal", function=lambda field: f"Winner of the {field['a']}")
Path("medals.yaml").write_text("rules: [{name: Medal, fieldSpec: 595a, text: medal, statement: note}]")
bib.add_field(Field("595", Indicators(" ", " "), [Subfield("a", "Harbour Medal")]))
notes = marc2la.to_documents(bib, profile="medals.yaml")[0]["referred_to_by"]
assert "Winner of the Harbour Medal" in [note["content"] for note in notes]

try:
    marc2la.convert("missing.mrc", "nothing")
except marc2la.Marc2LaError as error:
    assert "missing.mrc" in str(error)
else:
    raise AssertionError("a missing file must raise Marc2LaError")
