from support import book, record, run

PLUGIN = """
import marc2la

def without_makers(documents):
    if documents[0]["_label"] == "Broken":
        raise KeyError("no")
    del documents[0]["created_by"]

marc2la.register_function("without_makers", without_makers)
"""


def test_a_name_that_a_function_takes_out_is_in_no_output_or_store(convert, write, tmp_path):
    write("hide.py", PLUGIN)
    fields = "100 1_$aSecret, Sam.", "240 10$aTides.", "650 _0$aOceans$zFrance.", "730 02$aSalt road."
    records = book("1", *fields), record("2", "245 00$aBroken")
    output = convert(*records, profile=write("profile.yaml", "plugins: hide.py\nfinish: without_makers\n"))
    assert {"Oceans -- France", "France", "Salt road"} <= {document["_label"] for document in output.documents}
    assert "Secret" not in str(output.documents)
    assert ["without_makers failed" in p["reason"] for p in output.problems if p["outcome"] == "failed"] == [True]
    run("load", output.path, "--store", tmp_path / "store")
    labels = run("query", tmp_path / "store", "SELECT ?o { ?s ?p ?o FILTER isLiteral(?o) }", "--format", "csv").stdout
    assert "Oceans" in labels
    assert "Secret" not in labels
