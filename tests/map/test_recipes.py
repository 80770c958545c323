"""Each recipe of the manual, as a user would save it."""

import re

import pytest
from support import ROOT

from marc2la.basics.profile import Profile
from marc2la.identity.identify import text_iri
from marc2la.interface.explain.examples import examples_of, failure_of, outputs_of
from marc2la.linked_art.validate import Validator
from marc2la.map import Mapper

_, *RECIPES = (ROOT / "docs" / "recipes.md").read_text("utf-8").split("\n## ")


def saved(section, write):
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", section, re.DOTALL))
    profile = write("profile.yaml", blocks.pop("yml"))
    for text in blocks.values():
        write(re.search(r"Save this as `(.+?)`", section)[1], text)
    return Mapper(Profile(profile), text_iri)


@pytest.mark.parametrize("section", RECIPES, ids=[section.partition("\n")[0] for section in RECIPES])
def test_its_examples_hold_and_make_valid_documents(section, write):
    mapper = saved(section, write)
    first, *_ = examples = examples_of(mapper)
    assert first.makes
    assert [failure_of(example, mapper) for example in examples] == [None] * len(examples)
    documents = outputs_of(first, mapper)[0].documents
    validator = Validator(mapper.profile)
    public = [{key: value for key, value in one.items() if key == "_label" or key[0] != "_"} for one in documents]
    assert [found for one in public for found in validator.check_document(one)] == []


def test_the_plugin_finishes_a_record(write):
    (content,) = saved(RECIPES[-1], write).finish.apply([{"id": "https://example.org/1", "type": "Set", "_label": "A"}])
    assert content["referred_to_by"][0]["content"] == "Described by Harbour Library."
