"""What the releases stored can be exported and compared, and is not changed by that."""

from pathlib import Path

from support import Output

import marc2la
from marc2la.publish.store.load import LoadOptions, load


def test_an_earlier_store_is_exported_as_it_is(release):
    before = Path("store/ledger.sqlite").read_bytes(), Path("store/store.json").read_bytes()
    assert marc2la.export("store", "exported", to=["site", "tables"]).documents == len(Output(Path("exported")).by_id)
    load(Path("exported"), LoadOptions(store=Path("again"), no_graph=True))
    assert not load(Path("exported"), LoadOptions(store=Path("again"))).documents
    assert not list(marc2la.diff("store", "again"))
    changes = list(marc2la.diff("out", "store"))
    assert changes == list(marc2la.diff("out", "exported")) and any(change.record for change in changes)
    assert (Path("store/ledger.sqlite").read_bytes(), Path("store/store.json").read_bytes()) == before
