import json

from support import book

import marc2la
from marc2la.linked_art.frame import SLOW_FRAMES
from marc2la.publish.store.load import LoadOptions, load


def test_a_profiles_frames_lay_out_the_json_and_nothing_else(convert, write, tmp_path):
    write("brief.jsonld", '{"@explicit": true, "_label": {}}')
    records = book(1, "100 1_$aAusten, Jane.")
    plain, own = (
        convert(records),
        convert(records, to=["json"], profile=write("p.yaml", "frames: {text: brief.jsonld}")),
    )
    text = own.one("LinguisticObject")
    assert list(text) == ["@context", "id", "type", "_label"]
    assert [json.loads(path.read_bytes()) for path in own.path.glob("json/text/*")] == [text]
    assert (own.one("Person"), own.triples, own.summary["conforms"]) == (plain.one("Person"), plain.triples, True)
    assert own.summary["notices"] == [SLOW_FRAMES]
    load(own.path, LoadOptions(store=tmp_path / "store", no_graph=True))
    assert not list(marc2la.diff(plain.path, tmp_path / "store"))
