"""No record, however odd, makes a rule raise or gives a document that breaks the shapes."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from marc2la.basics.node import walk
from marc2la.basics.profile import Profile
from marc2la.basics.record import Record
from marc2la.basics.text import clean
from marc2la.identity.identify import text_iri
from marc2la.linked_art.validate import Validator
from marc2la.map import Mapper
from marc2la.run.in_memory import all_documents, unit_of

MAPPERS = {name: Mapper(Profile(name), text_iri) for name in ("default", "yale", "koha")}
VALIDATOR = Validator(Profile())
TAGS = sorted(
    {tag for rule in MAPPERS["yale"].profile.rules for tag in rule.bib_specs} | {"024", "082", "647", "648", "952"}
)
AWKWARD = [
    ".",
    ",",
    " ",
    "()",
    "[?]",
    "/",
    "--",
    "+",
    "(Cont.)",
    "(LC)",
    "<<The>>",
    "\u0301",
    "²",
    "٣",
    "ß",
    "depicted",
    "prt",
]
AWKWARD += [
    "x.",
    "A",
    "1999",
    "c1999-",
    "W0611800",
    "N0153000",
    "eng",
    "http://a/b",
    "(DLC)n1",
    "withdrawn",
    "QA1",
    "551",
]


def fields(tags):
    subfields = st.lists(
        st.tuples(st.sampled_from("aaaabbcdefghijkntuvxyz01348"), st.sampled_from(AWKWARD)), max_size=5
    )
    plain = st.tuples(st.sampled_from(tags), st.text(" 012347", min_size=2, max_size=2), subfields)

    def with_880(field, other):
        tag, indicators, own = field
        return [(tag, indicators, [("6", "880-01"), *own]), ("880", indicators, [("6", f"{tag}-01"), *other])]

    groups = plain.map(lambda field: [field]) | st.builds(with_880, plain, subfields)
    return st.lists(groups, max_size=8).map(lambda found: [field for group in found for field in group])


def assert_sound(record, holdings, mapper):
    documents = all_documents([mapper.map(unit_of(record, holdings, mapper.profile))], mapper.profile)
    iris = {document["id"] for document in documents}
    for document in documents:
        assert VALIDATOR.check_document(document) == []
        for node in (document, *(node for _, node in walk(document))):
            assert all(text and text == clean(text) for text in node.values() if isinstance(text, str)), node
            assert [] not in node.values()
            assert node.get("id") in iris or not node.get("id", "").startswith(mapper.profile.base)


@pytest.mark.parametrize("profile", MAPPERS)
@settings(max_examples=200)
@given(
    st.sampled_from("aekmpr"),
    st.text("01u9cest ", max_size=14),
    fields(TAGS),
    fields(["014", "852", "856", "866", "876"]),
)
def test_any_record_gives_sound_documents(profile, kind, dates, own, held):
    bib = Record(f"00000n{kind}m a2200000 a 4500", [("001", "1"), ("008", f"260101{dates}")], own)
    holdings = Record("00000nx  a2200000 n 4500", [("001", "2")], [("852", "  ", [("b", "sml")]), *held])
    assert_sound(bib, [holdings], MAPPERS[profile])
    assert_sound(bib._replace(fields=own + held), [], MAPPERS[profile])


@pytest.mark.parametrize("field", [("028", "  ", [("a", ","), ("b", ".")]), ("752", "  ", [("a", "."), ("b", "/")])])
def test_fields_of_nothing_but_punctuation(field):
    assert_sound(Record("00000nam a2200000 a 4500", [], [field]), [], MAPPERS["default"])
