import httpx
import pyoxigraph
import pytest
from support import book, canonical, many_books, run, serving, triples_of

LINKED_ART = 'application/ld+json;profile="https://linked.art/ns/v1/linked-art.json"'


@pytest.fixture(scope="module")
def client(sample_store):
    with (
        serving(sample_store) as address,
        httpx.Client(base_url=address, timeout=30) as client,
    ):
        yield client


def path(document):
    return httpx.URL(document["id"]).path


def without_links(response):
    return {key: value for key, value in response.json().items() if key != "_links"}


def test_every_document_is_at_the_path_of_its_iri(client, sample):
    assert [without_links(client.get(path(document))) for document in sample.documents] == sample.documents


def test_the_protocol(client, sample):
    at = path(sample.one("VisualItem"))
    got, head = client.get(at, headers={"Accept": LINKED_ART}), client.head(at)
    assert (got.headers["content-type"], head.headers["etag"], head.content) == (LINKED_ART, got.headers["etag"], b"")
    others = [
        client.get(at, headers={"If-None-Match": got.headers["etag"]}),
        client.options(at),
        client.get("/text/none"),
        client.get("/../store.json"),
        client.put(at),
        client.get(at, headers={"Accept": "image/png"}),
    ]
    assert [response.status_code for response in others] == [304, 200, 404, 404, 405, 406]
    assert {response.headers["access-control-allow-origin"] for response in (got, *others)} == {"*"}


def test_content_negotiation(client, sample):
    at = path(sample.one("VisualItem"))
    turtle, triples = (
        client.get(at, headers={"Accept": f"{kind}, */*;q=0.1"}) for kind in ("text/turtle", "application/n-triples")
    )
    assert canonical(triples_of(turtle.content, pyoxigraph.RdfFormat.TURTLE)) == canonical(triples_of(triples.content))
    assert "Under the wave" in triples.text
    assert turtle.headers["etag"] != triples.headers["etag"]
    assert 'rel="describedby"' in client.get(at, headers={"Accept": "text/html,*/*;q=0.8"}).headers["link"]


@pytest.mark.parametrize(
    ("class_", "label", "relation", "members"),
    [
        ("LinguisticObject", "源氏物語", "objectCarriesWork", ["源氏物語 [v.1]", "源氏物語 [v.2]"]),
        ("Person", "Thomson, Hugh, 1860-1920", "workCreatedByAgent", ["Pride and prejudice"]),
        ("Person", "Austen, Jane, 1775-1817", "workAboutAgent", ["Reading Jane Austen by the sea"]),
        ("Set", "Rare Books Room", "setMemberOfSet", ["Records, 1901-1950"]),
    ],
)
def test_reverse_relations(client, sample, class_, label, relation, members):
    links = client.get(path(sample.one(class_, label))).json()["_links"]
    page = client.get(links[f"la:{relation}"]["href"]).json()
    assert sorted(sample.by_id[item["id"]]["_label"] for item in page["orderedItems"]) == members


class Harvester:
    """The processing algorithm of IIIF Change Discovery 1.0: backwards from the last page, to the last crawl."""

    def __init__(self, address):
        self.address = address
        self.documents = {}
        self.last_crawl = ""

    def crawl(self):
        seen, newest = {}, self.last_crawl
        page = httpx.get(f"{self.address}activity/collection").json()["last"]
        while page:
            content = httpx.get(page["id"]).json()
            fresh = [one for one in content["orderedItems"] if one["endTime"] > self.last_crawl]
            for activity in reversed(fresh):
                newest = max(newest, activity["endTime"])
                seen.setdefault(activity["object"]["id"], activity["type"])
            page = content.get("prev") if len(fresh) == len(content["orderedItems"]) else None
        with httpx.Client(base_url=self.address) as client:
            for iri, change in seen.items():
                response = client.get(httpx.URL(iri).path)
                assert response.status_code == (410 if change == "Delete" else 200)
                self.documents.pop(iri, None)
                self.documents |= {} if change == "Delete" else {iri: without_links(response)}
        self.last_crawl = newest
        return sorted(seen.values())


def test_a_harvester_ends_with_the_stores_documents_while_it_is_updated(convert, tmp_path):
    store, base = tmp_path / "store", "https://example.org/data/"
    first = convert(many_books(110), book("x"), book("y"), base=base)
    run("load", first.path, "--store", store)
    with serving(store) as address:
        harvester = Harvester(address)
        harvester.crawl()
        assert harvester.documents == first.by_id
        changed = book("x", "100 1_$aNewcomer.")
        run("load", convert(many_books(1), changed, book("y", leader="dam"), base=base).path, "--store", store)
        assert harvester.crawl() == ["Create", "Delete", "Delete", "Update"]
        assert harvester.documents == convert(many_books(110), changed, base=base).by_id
        assert httpx.get(f"{address}sparql", params={"query": 'ASK { [] rdfs:label "Newcomer" }'}).json()["boolean"]
        page = httpx.get(
            httpx.get(address + path(first.one("Set"))[1:]).json()["_links"]["la:objectMemberOfSet"]["href"]
        ).json()
        last = httpx.get(page["next"]["id"]).json()
        assert (page["partOf"]["totalItems"], len(page["orderedItems"]), len(last["orderedItems"]), "next" in last) == (
            110,
            100,
            10,
            False,
        )
