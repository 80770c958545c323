"""What framing an output's graph should give back."""

import copy

from marc2la.basics.node import walk


def with_own_labels(output):
    """A reference may keep its record's spelling, but in RDF an IRI has one label, its document's."""
    documents = copy.deepcopy(output.by_id)
    for _, node in (found for document in documents.values() for found in walk(document)):
        if node.get("id") in documents:
            node["_label"] = documents[node["id"]]["_label"]
    return documents
