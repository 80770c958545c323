"""A program written against the release, to run among its inputs and stored folders."""

import pymarc

import marc2la

assert marc2la.index_authorities(files=["names.mrk"], index="names.index", profile="default") == 1
summary = marc2la.convert(
    "linked.mrk", "converted", authorities="names.index", decisions="decisions.csv", compress="zstd", only="documents"
)
assert summary.ok and (summary.authorities, summary.decisions, summary.notices) == (1, 1, ())
assert summary.doubts >= 0

bib = pymarc.Record(leader="00000nam a2200000 a 4500")
for tag, text in (("100", "Scribe, Annie."), ("245", "Tide tables.")):
    bib.add_field(pymarc.Field(tag, pymarc.Indicators("1", "0"), [pymarc.Subfield("a", text)]))
documents = marc2la.to_documents(record=bib, authorities=["names.index"], decisions="decisions.csv")
assert [one["_label"] for one in documents if one["type"] == "Person"] == ["Writer, Ann, 1920-1999"]
graph = marc2la.to_graph(bib, authorities="names.mrk", decisions=None)
assert marc2la.validate_graph(graph).conforms
assert isinstance(marc2la.validate_graph(graph, shapes="local.ttl", only_shapes=True), marc2la.Validation)
