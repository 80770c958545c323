"""pySHACL: the reference engine, and the check of any shape that cannot be compiled."""

import logging
import warnings
from collections.abc import Collection
from datetime import datetime
from typing import Any

import pyshacl
import rdflib
from rdflib.namespace import RDF, SH

from marc2la.basics.errors import Marc2LaError
from marc2la.linked_art.graph import Literal, Resource, Resources
from marc2la.linked_art.graph.context import XSD
from marc2la.linked_art.graph.rdf_libraries import ntriples_term, rdflib_term, to_rdflib
from marc2la.linked_art.validate.date_times import DATE_TIME, moment, order
from marc2la.linked_art.validate.results import Violation, wordings_of
from marc2la.linked_art.validate.shapes import TARGETS

logging.getLogger("pyshacl-validate").disabled = True  # it logs what it also raises

_PATH_KINDS = (SH.inversePath, SH.alternativePath, SH.zeroOrMorePath, SH.oneOrMorePath, SH.zeroOrOnePath)


class _AnyYear(datetime):
    """Stands in for a date-time's value, of which pySHACL then asks only the class."""


class _DateTime(rdflib.Literal):
    """Well-formed and ordered as XML Schema says, where rdflib would follow Python."""

    __slots__ = ()

    @property
    def ill_typed(self) -> bool:
        return moment(str(self)) is None

    @property
    def value(self) -> datetime | None:
        return None if self.ill_typed else _AnyYear(1, 1, 1)

    def toPython(self) -> Any:
        return super().value or self

    def eq(self, other: Any) -> bool:
        if isinstance(other, rdflib.Literal) and self._order(other) is None:
            raise TypeError("these have no order")
        return self._order(other) == 0

    def __lt__(self, other: Any) -> bool:
        return self._order(other) == -1

    def __le__(self, other: Any) -> bool:
        return self._order(other) in (-1, 0)

    def __gt__(self, other: Any) -> bool:
        return self._order(other) == 1

    def __ge__(self, other: Any) -> bool:
        return self._order(other) in (0, 1)

    def _order(self, other: Any) -> int | None:
        return order(str(self), str(other)) if getattr(other, "datatype", None) == self.datatype else None


def _term(value: Resource | Literal) -> rdflib.term.Identifier:
    if isinstance(value, Literal) and value.datatype == DATE_TIME:
        return _DateTime(value.text, datatype=DATE_TIME, normalize=False)
    return rdflib_term(value)


class PyShacl:
    def __init__(self, shapes: Resources, checked_elsewhere: Collection[Resource]) -> None:
        self._shapes = to_rdflib(shapes, _term)
        # SHACL takes only the word true, and pySHACL a 1 as well.
        self._shapes.remove((None, SH.uniqueLang, rdflib_term(Literal("1", XSD + "boolean"))))
        for shape in checked_elsewhere:
            for target in TARGETS:
                self._shapes.remove((rdflib_term(shape), rdflib.URIRef(target), None))

    def violations(self, data: Resources) -> list[Violation]:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                _, report, text = pyshacl.validate(to_rdflib(data, _term), shacl_graph=self._shapes, inplace=True)
        except Exception as error:  # pySHACL passes on whatever a SPARQL parser or a regular expression raises
            raise Marc2LaError(f"pySHACL cannot check these shapes: {str(error).splitlines()[0]}") from None
        if not isinstance(report, rdflib.Graph):
            raise Marc2LaError(f"pySHACL cannot check these shapes: {text}")
        return [_violation(report, result) for result in report.objects(None, SH.result)]


def _violation(report: rdflib.Graph, result: rdflib.term.Node) -> Violation:
    def term(predicate: rdflib.URIRef) -> str:
        found = report.value(result, predicate)
        return "" if found is None else ntriples_term(found)

    component, path = term(SH.sourceConstraintComponent), report.value(result, SH.resultPath)
    messages = [
        Literal(str(one), language=getattr(one, "language", None) or "")
        for one in report.objects(result, SH.resultMessage)
    ]
    is_standard = component.startswith(f"<{SH}")
    return Violation(
        focus=term(SH.focusNode),
        path="" if path is None else _path(report, path),
        value=term(SH.value),
        shape=term(SH.sourceShape),
        component=component.removeprefix(f"<{SH}").removesuffix("ConstraintComponent>") if is_standard else component,
        severity=term(SH.resultSeverity),
        message=" ".join(sorted(message.text for message in messages)),
        wordings=wordings_of(messages),
    )


def _path(report: rdflib.Graph, path: rdflib.term.Node) -> str:
    """In Turtle, as a shape would have it."""
    if not isinstance(path, rdflib.BNode):
        return ntriples_term(path)
    if (path, RDF.first, None) in report:
        return f"( {' '.join(_path(report, step) for step in report.items(path))} )"
    steps = (
        f"sh:{kind.fragment} {_path(report, inner)}" for kind in _PATH_KINDS for inner in report.objects(path, kind)
    )
    return f"[ {' ; '.join(steps)} ]"
