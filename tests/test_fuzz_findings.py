"""Inputs on which the readers or the rules once raised, or made a document that does not conform."""

import pytest
from formats import read

from marc2la import Marc2LaError
from marc2la.graph import Resources, document_triples
from marc2la.map import Mapper
from marc2la.profile import Profile
from marc2la.tools.single import all_documents, unit_of
from marc2la.validate import Validator

MAPPER = Mapper(Profile())
VALIDATOR = Validator(MAPPER.profile)

FINDINGS = []


def survives(path):
    try:
        records, _ = read(path)
    except Marc2LaError:
        return
    for record in records:
        documents = all_documents(MAPPER.map(unit_of(record, [], MAPPER.profile)))
        assert [violation for document in documents for violation in VALIDATOR.check_document(document)] == []
        Resources.from_ntriples(document_triples(documents))


@pytest.mark.parametrize("data", FINDINGS)
def test_finding(write, data):
    survives(write("input", data))
