import csv
import json
import threading
from contextlib import closing
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urldefrag, urljoin

import httpx
import lxml.html
import pyoxigraph
import pytest
from shelves import BASE, Shelves, Visitor, path, text, thing
from support import AAT, Output, book, canonical, holdings, json_lines, many_books, run, triples_of

import marc2la
from marc2la.publish.export import static_site
from marc2la.publish.store import Store
from marc2la.publish.store.load import LoadOptions, load

LINKED = book(1, "100 1_$aAusten, Jane.$0http://id.loc.gov/authorities/names/n79032879")
SHAPE = """@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix crm: <http://www.cidoc-crm.org/cidoc-crm/> .
<urn:born> a sh:NodeShape ; sh:targetClass crm:E21_Person ; sh:property [ sh:path crm:P98i_was_born ; sh:minCount 1 ] .
"""


@pytest.fixture
def store(tmp_path):
    return tmp_path / "store"


@pytest.fixture
def loaded(convert, store):
    def loaded(*records, **options):
        out = convert(*records, **options)
        load(out.path, LoadOptions(store=store, no_graph=True))
        return out

    return loaded


def exported(store, out, **options):
    marc2la.export(store, out, **options)
    return Output(out)


def table(out, name):
    with (out / "tables" / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_after_updates_it_is_what_a_fresh_conversion_gives_and_it_loads(convert, loaded, store, tmp_path):
    kept = LINKED + holdings("h1", 1, "852 00$bmain$hA1")
    loaded(kept, book(2, "650 _0$aTides."), book(3, "650 _0$aGone."))
    loaded(night := book(2, "650 _0$aTides$zChile.") + book(4), book(3, leader="dam"))
    out, fresh = exported(store, tmp_path / "export"), convert(kept, night)
    assert out.by_id == fresh.by_id
    assert canonical(triples_of(out.triples)) == canonical(triples_of(fresh.triples))
    for key in ("records", "documents", "triples", "conforms", "document_types"):
        assert out.summary[key] == fresh.summary[key]
    for name in ("void.ttl", "shacl-report.ttl", "redirects.jsonl"):
        assert (out.path / name).read_bytes() == (fresh.path / name).read_bytes()
    assert not load(out.path, LoadOptions(store=store)).documents
    load(out.path, LoadOptions(store=tmp_path / "second", no_graph=True))
    later = convert(book(1, "650 _0$aTides."), book(4, leader="dam")).path
    for one in (store, tmp_path / "second"):
        assert load(later, LoadOptions(store=one)).documents["Delete"]
    assert not list(marc2la.diff(store, tmp_path / "second"))


def test_the_formats_of_convert(sample, sample_store, tmp_path):
    out = tmp_path / "out"
    run("export", sample_store, "--out", out, "--to", "turtle", "--to", "json", "--only", "triples", "--jobs", 2)
    turtle = triples_of((out / "graph.ttl").read_text("utf-8"), pyoxigraph.RdfFormat.TURTLE)
    assert canonical(turtle) == canonical(triples_of(sample.triples))
    assert len(list(out.glob("json/*/*.json"))) == len(sample.documents) and not (out / "documents.jsonl").exists()
    marc2la.export(sample_store, out, to=["nquads"], compress="gzip")
    assert {"graph.nq.gz", "documents.jsonl.gz"} <= {one.name for one in out.iterdir()} and not (out / "json").exists()
    assert not list(marc2la.diff(out, sample.path))


def test_a_store_remembers_its_licence_and_shapes(loaded, store, write, tmp_path):
    write("local.ttl", SHAPE)
    licence = "https://creativecommons.org/publicdomain/zero/1.0/"
    loaded(book(9, "100 1_$aOther.$0http://viaf.org/viaf/12"))
    profile = write("profile.yaml", f"licence: {licence}\nshapes: local.ttl\n")
    loaded(LINKED, book(9, leader="dam"), profile=profile)
    (tmp_path / "local.ttl").unlink()
    assert marc2la.export(store, tmp_path / "out").conforms is False
    assert "P98i" in (tmp_path / "out/shacl-report.ttl").read_text()
    for void in ((tmp_path / "out/void.ttl").read_text(), Visitor(Store(store)).get("/void.ttl").text):
        graph = pyoxigraph.Store()
        graph.load(void, pyoxigraph.RdfFormat.TURTLE)
        query = """PREFIX void: <http://rdfs.org/ns/void#> SELECT ?licence ?people ?space ?links {
            ?data <http://purl.org/dc/terms/license> ?licence ;
                void:classPartition [ void:entities ?people ;
                    void:class <http://www.cidoc-crm.org/cidoc-crm/E21_Person> ] ;
                void:subset [ void:objectsTarget/void:uriSpace ?space ; void:triples ?links ] } ORDER BY ?space"""
        rows = [[term.value for term in row] for row in graph.query(query)]
        spaces = ("http://id.loc.gov/authorities/names/", AAT)  # the second is of her role
        assert rows == [[licence, "1", space, "1"] for space in spaces]


def test_a_load_under_way_is_neither_seen_nor_waited_for(loaded, store, tmp_path):
    out = loaded(LINKED)
    with Store(store).loading(), closing(Store(store).ledger(writable=True)) as ledger:
        ledger.executescript("BEGIN IMMEDIATE; DELETE FROM document")
        assert exported(store, tmp_path / "out", to=["site"]).by_id == out.by_id


def test_a_failure_leaves_the_earlier_export_as_it_was(loaded, store, tmp_path, monkeypatch):
    def files():
        return {one: one.read_bytes() for one in out.rglob("*") if one.is_file()}

    loaded(LINKED)
    marc2la.export(store, out := tmp_path / "out", to=["site", "tables"])
    before = files()
    loaded(book(2))
    monkeypatch.setattr(static_site, "home_page", lambda _: (tmp_path / "no/such").read_text())
    with pytest.raises(marc2la.Marc2LaError):
        marc2la.export(store, out, to=["site", "tables"])
    assert files() == before


def test_what_it_refuses(loaded, store, write, tmp_path):
    out = loaded(LINKED).path
    write("mine/site/index.html", "My own.")
    for source, target, formats, said in (
        (out, tmp_path / "a", [], "not a marc2la store"),
        (store, store / "a", [], "cannot go into a store"),
        (store, tmp_path / "a", ["pdf"], "no format 'pdf'"),
        (store, tmp_path / "mine", ["site"], "not from an earlier export"),
    ):
        with pytest.raises(marc2la.Marc2LaError, match=said):
            marc2la.export(source, target, to=formats)
    assert not (tmp_path / "a").exists()


def test_the_tables(loaded, store, tmp_path):
    fields = ("100 1_$aŌe, Ken,$d1935-2023,$etranslator.", "020 __$a0140449132", "650 _0$aTides.")
    bib = book("007", *fields).replace("Book 007.", '=SUM(1), "so".')
    loaded(bib, holdings("h1", "007", "852 00$bmain$hGC301"), book(8))
    marc2la.export(store, out := tmp_path / "out", to=["tables"])
    records, entities = table(out, "records"), {row["id"]: row for row in table(out, "entities")}
    (one,) = [row for row in records if row["record"] == "007"]
    assert (len(records), one["title"], one["isbn"]) == (2, '\'=SUM(1), "so"', "0140449132")
    assert ("007", "main", "GC301") in [(r["record"], r["location"], r["call_number"]) for r in table(out, "copies")]
    links = {row["property"]: row for row in table(out, "links") if row["source_id"] == one["id"]}
    maker = links["created_by.part.carried_out_by"]
    assert (maker["role"], entities[links["about"]["target_id"]]["label"]) == ("Translator", "Tides")
    assert [entities[maker["target_id"]][key] for key in ("first_year", "last_year")] == ["1935", "2023"]


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


def addresses_in(value):
    if isinstance(value, dict):
        yield from (value[key] for key in ("id", "href") if key in value and not value.get("templated"))
    for one in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from addresses_in(one)


def test_behind_a_file_server_no_link_is_dead(loaded, store, tmp_path):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=tmp_path / "out")) as server:
        base = f"http://127.0.0.1:{server.server_port}/site/"
        alike = "".join(book(f"a{n}", "100 1_$aProlific.", '500 __$a<a href="/search">x</a>') for n in range(8))
        out = loaded(many_books(3), alike, base=base)
        marc2la.export(store, tmp_path / "out", to=["site"], name="Harbour")
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            seen, waiting = {}, [base]
            with httpx.Client(trust_env=False) as client:
                while waiting:
                    if (address := urldefrag(waiting.pop()).url) not in seen and address.startswith("http://127.0.0.1"):
                        answer = seen[address] = client.get(address).raise_for_status()
                        if "html" in answer.headers["content-type"]:
                            page = lxml.html.fromstring(answer.content)
                            assert not page.forms
                            waiting += [urljoin(address, link) for _, _, link, _ in page.iterlinks()]
                        elif address.endswith(".xml"):
                            waiting += lxml.html.fromstring(answer.content).xpath("//loc/text()")
                        elif not address.endswith(".ttl"):
                            waiting += addresses_in(answer.json())
        finally:
            server.shutdown()
    for iri, document in out.by_id.items():
        served = seen[iri].json()
        assert served.pop("_links") and served == document and "Harbour" in seen[f"{iri}.html"].text
    prolific = out.one("Person", "Prolific")["id"]
    assert seen[f"{prolific}-records.by-1.html"].text.count("<h3>") == 8
    assert len(seen[seen[f"{base}activity/collection"].json()["first"]["id"]].json()["orderedItems"]) == len(out.by_id)


def test_old_addresses_lead_on_and_only_changes_are_written(store, tmp_path):
    def stamps():
        return {one.relative_to(site).as_posix(): one.stat().st_ino for one in site.rglob("*") if one.is_file()}

    ann, bo, merged, split, gone = (thing("Person", letter * 20, f"{letter} name") for letter in "abcde")
    shelves = Shelves(store, [ann, bo, merged, split, gone, text("f" * 20, "Tides", by=gone), text("1" * 20, "Same")])
    marc2la.export(store, out := tmp_path / "out", to=["site"], validate=False)
    site = out / "site"
    (site / "CNAME").write_text("example.org")
    before = stamps()
    marc2la.export(store, out, to=["site"], validate=False)
    assert stamps() == before
    shelves.load([text("f" * 20, "Tides")], remove=[(merged, [ann]), (split, [ann, bo]), (gone, [])])
    marc2la.export(store, out, to=["site"], validate=False)
    after = stamps()
    assert all(after[name] == before[name] for name in ("CNAME", f"text/{'1' * 20}.html", path(bo)))
    assert {name.partition("-")[0] for name in before.keys() - after.keys()} == {path(gone), "browse/person"}
    json_of = {one["id"]: json.loads((site / path(one)).read_bytes()) for one in (merged, split, gone)}
    assert json_of[merged["id"]]["id"] == ann["id"] and json_of[gone["id"]]["type"] == "Tombstone"
    assert [one["id"] for one in json_of[split["id"]]["choices"]] == [ann["id"], bo["id"]]
    assert f'url=../{path(ann)}.html"' in (site / f"{path(merged)}.html").read_text("utf-8")
    assert "no longer in the catalogue" in (site / f"{path(gone)}.html").read_text("utf-8")
    assert json_lines(out / "redirects.jsonl") == [
        {"from": BASE + path(merged), "to": [ann["id"]]},
        {"from": BASE + path(split), "to": [ann["id"], bo["id"]]},
    ]


def test_an_export_of_several_sources_makes_only_a_new_store(loaded, store, write, tmp_path):
    for source in ("north", "south"):
        loaded(LINKED, book(2, leader="dam"), profile=write("profile.yaml", f"source: {source}\n"))
    marc2la.export(store, out := tmp_path / "out", to=["tables"])
    assert [(row["record"], row["source"]) for row in table(out, "records")] == [("1", "north"), ("1", "south")]
    load(out, LoadOptions(store=tmp_path / "second", no_graph=True))
    assert not list(marc2la.diff(store, tmp_path / "second"))
    with pytest.raises(marc2la.Marc2LaError, match="can only make a new store"):
        load(out, LoadOptions(store=store))
