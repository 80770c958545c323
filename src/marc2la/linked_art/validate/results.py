"""Violations, and the sh:ValidationReport that lists them."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from marc2la.linked_art.graph import Literal

SH = "http://www.w3.org/ns/shacl#"
OUR_SHAPES = "urn:marc2la:shape:"


class Violation(NamedTuple):
    """One SHACL result. `focus`, `path`, `value`, `shape` and `severity` are Turtle, or empty."""

    focus: str
    path: str
    value: str
    shape: str
    component: str  # such as MinCount
    severity: str
    message: str
    place: str = ""  # for a blank focus node, the way to it from an IRI
    source: str = ""  # the record or the file that it is from
    wordings: str = ""  # the messages in Turtle, where there are several or they have a language


def wordings_of(messages: Iterable[Literal]) -> str:
    terms = sorted(map(str, messages))
    return "" if len(terms) == 1 and terms[0].endswith('"') else ", ".join(terms)


def shape_name(shape: str) -> str:
    return shape.strip("<>").removeprefix(OUR_SHAPES) if shape.startswith("<") else "(unnamed shape)"


def report_turtle(violations: Iterable[Violation], conforms: bool | None) -> Iterator[str]:
    """With `conforms` None the report says only that nothing was checked."""
    yield f"@prefix sh: <{SH}> .\n@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n\n"
    yield "[] a sh:ValidationReport ;\n"
    yield '    rdfs:comment "Not validated."' if conforms is None else f"    sh:conforms {str(conforms).lower()}"
    for violation in violations:
        component = violation.component
        properties = {
            "sh:focusNode": violation.focus,
            "sh:resultPath": violation.path,
            "sh:value": violation.value,
            "sh:sourceShape": violation.shape if violation.shape.startswith("<") else "[]",
            "sh:sourceConstraintComponent": component if component[0] == "<" else f"sh:{component}ConstraintComponent",
            "sh:resultSeverity": violation.severity,
            "sh:resultMessage": violation.wordings or str(Literal(violation.message)),
            "rdfs:comment": violation.source and str(Literal(f"From {violation.source}")),
        }
        lines = "".join(f" ;\n        {name} {value}" for name, value in properties.items() if value)
        yield f" ;\n    sh:result [\n        a sh:ValidationResult{lines}\n    ]"
    yield " .\n"
