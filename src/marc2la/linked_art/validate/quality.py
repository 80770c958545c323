"""The shapes of shapes/quality/ and a profile's own. They find mistakes for cataloguers, and decide nothing."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from marc2la.basics import data_folders
from marc2la.basics.node import Node
from marc2la.basics.profile import Profile
from marc2la.linked_art.graph import Literal, Resource, Resources, context
from marc2la.linked_art.validate.comparisons import Comparison, comparison_of
from marc2la.linked_art.validate.results import SH
from marc2la.linked_art.validate.shapes import TARGETS, is_active_alone
from marc2la.linked_art.validate.validator import Validator, read_shapes

UNNAMED = "unnamed-shape"


class QualityShape(NamedTuple):
    name: str  # the last part of its IRI
    field: str  # its sh:name
    message: str


class Part(NamedTuple):
    """What a document has to do with a comparison, if it has this key. At step 0 it asks, and later it answers."""

    key: str
    shape: QualityShape
    comparison: Comparison
    step: int


class QualityShapes:
    def __init__(self, profile: Profile) -> None:
        files = [*sorted(data_folders.SHAPES.glob("quality/*.ttl")), *profile.quality_shapes]
        source = Resources(quad for file in files for quad in read_shapes(file))
        shapes = list(filter(is_active_alone, source.by_label.values()))
        self._by_label = {shape.label: _described(shape) for shape in shapes}
        for shape in shapes:
            for inner in shape.properties.get(SH + "property", ()):
                if isinstance(inner, Resource) and inner.iri:
                    self._by_label.setdefault(inner.label, _described(inner))
                elif isinstance(inner, Resource):  # it is reported, and turned off, by the name of its node shape
                    outer = self._by_label[shape.label]
                    self._by_label[inner.label] = outer._replace(field=_text(inner, "name") or outer.field)
        self.by_name = {shape.name: shape for shape in reversed(self._by_label.values())}
        self._off = frozenset(profile.disabled_checks)
        self._comparisons: list[tuple[QualityShape, Comparison]] = []
        for shape in shapes:
            described, comparison = self._by_label[shape.label], comparison_of(shape)
            if comparison and described.name not in self._off:
                self._comparisons.append((described, comparison))
            if comparison or described.name in self._off:
                shape.properties = {key: values for key, values in shape.properties.items() if key not in TARGETS}
        self._validator = self._validator_of(source, profile) if any(map(is_active_alone, shapes)) else None
        self.has_other_shapes = self._validator is not None
        self.parts_for = cache(self._parts_for)

    def _validator_of(self, source: Resources, profile: Profile) -> Validator:
        from marc2la.linked_art.graph.rdf_libraries import to_rdflib

        # A result names its shape only if that has an IRI.
        for label in [label for label in self._by_label if not label.startswith("<")]:
            shape = source.by_label[label]
            shape.iri = f"urn:marc2la:quality:{label[2:]}"
            shape.label = f"<{shape.iri}>"
            self._by_label[shape.label] = self._by_label[label]
        return Validator(files=[to_rdflib(source)], only_own=True, base=profile.base)

    def _parts_for(self, class_: str) -> list[Part]:
        known = context.properties_by_iri(class_)
        return [
            Part(known[predicate].term, shape, comparison, step)
            for shape, comparison in self._comparisons
            for step, predicate in enumerate(comparison.to_date)
            if predicate in known
        ]

    def faults(self, document: Node) -> Iterator[QualityShape]:
        """By the shapes that are not comparisons, which see one document at a time. Each has its result's message."""
        for violation in self._validator.check_document(document) if self._validator else ():
            shape = self._by_label.get(violation.shape) or QualityShape(UNNAMED, "", "")
            value = f", {violation.value[:200]}" if violation.value.startswith('"') else ""
            if shape.name not in self._off:
                yield shape._replace(message=f"{violation.message} ({document['_label']}{value})")


def _described(shape: Resource) -> QualityShape:
    name = re.split("[/#:]", shape.iri.rstrip("/#"))[-1] if shape.iri else UNNAMED
    return QualityShape(name, _text(shape, "name"), _text(shape, "message") or "Two dates are in the wrong order.")


def _text(shape: Resource, parameter: str) -> str:
    value = shape.first(SH + parameter)
    return value.text if isinstance(value, Literal) else ""
