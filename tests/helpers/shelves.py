"""A store filled with documents written here, and served in process."""

import asyncio
import atexit
import html
import re

import httpx
import orjson

from marc2la.basics.iri import PATH_OF_CLASS
from marc2la.basics.packing import TrainingPacker
from marc2la.basics.profile.vocabulary import builtin_term
from marc2la.basics.workers import Workers
from marc2la.publish.serve.app import application
from marc2la.publish.serve.sparql import Limits
from marc2la.publish.store import Store
from marc2la.publish.store.documents import Documents
from marc2la.publish.store.indexing import catch_up_index
from marc2la.publish.store.readiness import changing

BASE = "http://localhost:8000/"
_LOOP = asyncio.Runner()  # one for all requests, since each new one would start threads that open the ledger again
atexit.register(_LOOP.close)


def term(name, kind=None):
    node = {"id": builtin_term(name), "type": "Type", "_label": name.replace("_", " ").title()}
    return node | ({"classified_as": [term(kind)]} if kind else {})


def named(content, *kinds, type="Name"):
    return {"type": type, "content": content} | ({"classified_as": list(map(term, kinds))} if kinds else {})


def number(content, kind):
    return named(content, kind, type="Identifier")


def note(content, kind="note"):
    return named(content, kind, type="LinguisticObject")


def ref(document):
    return {key: document[key] for key in ("id", "type", "_label")}


def path(document):
    return document["id"].removeprefix(BASE)


def thing(class_, key, label, *names, **properties):
    """A property given as a list of documents becomes references to them."""
    identity = {"id": f"{BASE}{PATH_OF_CLASS[class_]}/{key}", "type": class_, "_label": label}
    rest = {
        name: [ref(one) if "identified_by" in one and "id" in one else one for one in value]
        if type(value) is list
        else value
        for name, value in properties.items()
    }
    return identity | {"identified_by": [named(label, "primary_name"), *names]} | rest


def span(year):
    iso = f"{year:05}" if year < 0 else f"{year:04}"
    return {
        "type": "TimeSpan",
        "begin_of_the_begin": f"{iso}-01-01T00:00:00Z",
        "end_of_the_end": f"{iso}-12-31T23:59:59Z",
    }


def made_by(*agents):
    return {"type": "Creation", "part": [{"type": "Creation", "carried_out_by": [ref(one)]} for one in agents]}


def text(key, title, *names, by=None, year=None, **properties):
    if by:
        properties["created_by"] = made_by(by)
    if year:
        properties["used_for"] = [{"type": "Activity", "classified_as": [term("publishing")], "timespan": span(year)}]
    return thing("LinguisticObject", key, title, *names, classified_as=[term("information_artifact")], **properties)


def copy_of(content, call_number, location, key=""):
    key, shelved = path(content).partition("/")[2] + key, number(f"{call_number} [{location['_label']}]", "call_number")
    format_ = [term("books", "type_of_object")]
    return thing(
        "HumanMadeObject",
        key,
        content["_label"],
        shelved,
        classified_as=format_,
        member_of=[location],
        carries=[content],
    )


def online(content, address):
    point = [{"id": address, "type": "DigitalObject"}]
    return thing(
        "DigitalObject",
        path(content).partition("/")[2],
        content["_label"],
        access_point=point,
        digitally_carries=[content],
    )


def related(label, other):
    return [{"type": "AttributeAssignment", "_label": label, "assigned": [ref(other)]}]


def words_of(page):
    body = re.sub("</?bdi[^>]*>", "", page.partition('<main id="main">')[2].partition("</main>")[0])
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())


class Visitor:
    def __init__(self, store, **options):
        self._app = application(store, Limits(), **options)

    def get(self, address, accept="text/html", headers=None, **parameters):
        async def ask():
            async with httpx.AsyncClient(transport=httpx.ASGITransport(self._app), base_url=BASE) as client:
                return await client.get(
                    address, params=parameters or None, headers={"Accept": accept, **(headers or {})}
                )

        return _LOOP.run(ask())

    def json(self, address, **parameters):
        return self.get(address, "application/ld+json", **parameters).json()

    def read(self, address, **parameters):
        return words_of(self.get(address, **parameters).raise_for_status().text)

    def keys(self, address, **parameters):
        return [item["id"].rpartition("/")[2] for item in self.json(address, **parameters)["orderedItems"]]

    def find(self, words="", **parameters):
        return self.keys("/search", q=words, **parameters)


class Shelves(Visitor):
    def __init__(self, folder, documents=(), **options):
        self.store = Store(folder) if Store.exists(folder) else Store.create(folder, BASE, has_graph=False)
        self.load(documents)
        super().__init__(self.store, **options)

    def load(self, put=(), remove=(), redirect=(), end="COMMIT", index=True):
        """`remove` and `redirect` are pairs of a document and those that it leads to."""
        with changing(self.store) as ledger:
            ledger.execute("BEGIN")
            load = ledger.execute("INSERT INTO load VALUES (NULL, '2030-01-01T00:00:00Z')").lastrowid
            documents = Documents(ledger, TrainingPacker(ledger), BASE, load, False)
            for document in put:
                documents.put(orjson.dumps(document), document, None)
            for document, successors in remove:
                documents.remove(path(document), None, list(map(path, successors)))
            for document, targets in redirect:
                documents.redirect(path(document), list(map(path, targets)))
            documents.finish()
            ledger.execute(end)
            if index:
                catch_up_index(self.store, ledger, Workers())
        return documents.changes
