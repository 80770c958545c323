"""Loading a run, and looking into the store."""

import json
from contextlib import closing

from marc2la.publish.store import Store
from marc2la.publish.store.load import LoadOptions, load


def apply(out, store, full=False, **options):
    return load(out.path, LoadOptions(store=store, is_full=full, **{"confirm": lambda _: True} | options))


def ask(store, query):
    with closing(Store(store).ledger()) as ledger:
        return sorted(ledger.execute(query))


def documents(store):
    rows = ask(store, "SELECT unpacked(json) FROM document WHERE json IS NOT NULL")
    return {one["id"]: one for one in (json.loads(text) for (text,) in rows)}


def titles(store, class_="LinguisticObject"):
    return sorted(one["_label"] for one in documents(store).values() if one["type"] == class_)
