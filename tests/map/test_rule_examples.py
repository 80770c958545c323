import pytest
from support import ROOT, run

from marc2la.basics.profile import Profile
from marc2la.identity.identify import text_iri
from marc2la.interface.explain.examples import Example, examples_of, failure_of
from marc2la.map import Mapper

MAPPERS = {name: Mapper(Profile(name), text_iri) for name in ("default", "yale")}
EXAMPLES = [(name, example) for name, mapper in MAPPERS.items() for example in examples_of(mapper)]


@pytest.mark.parametrize(("profile", "example"), EXAMPLES, ids=[f"{name}-{one.rule}" for name, one in EXAMPLES])
def test_example(profile, example):
    assert failure_of(example, MAPPERS[profile]) is None


def test_every_rule_has_an_example():
    assert {rule.name for mapper in MAPPERS.values() for rule in mapper.profile.rules} <= {e.rule for _, e in EXAMPLES}


@pytest.mark.parametrize("gives", [["3rd ed."], []])
def test_a_wrong_example_fails(gives):
    example = Example("EditionStatement", "here", ["250 __ $a2nd ed."], gives)
    assert "2nd ed." in failure_of(example, MAPPERS["default"])


def test_the_reference_page_is_current():
    assert run("check", "default", "--reference").stdout == (ROOT / "docs" / "mapping.md").read_text("utf-8")
