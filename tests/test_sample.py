"""The sample's whole output, so that any change to it shows as a diff. `make expected` writes it again."""

import json
import os

from support import SAMPLES

EXPECTED = SAMPLES / "expected.json"


def test_the_sample_gives_the_expected_documents(sample):
    documents = sorted(sample.documents, key=lambda one: (one["type"], one["_label"], one["id"]))
    text = json.dumps(documents, indent=1, ensure_ascii=False) + "\n"
    if os.environ.get("MARC2LA_WRITE_EXPECTED"):
        EXPECTED.write_text(text, "utf-8")
    assert text.splitlines() == EXPECTED.read_text("utf-8").splitlines()
