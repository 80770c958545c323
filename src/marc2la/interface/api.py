"""The public functions. Each imports its stages when it is called, so that importing the package is quick."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

if TYPE_CHECKING:
    import pymarc
    import rdflib

StrPath: TypeAlias = str | os.PathLike[str]
Document: TypeAlias = dict[str, Any]
LinkedArt: TypeAlias = "StrPath | rdflib.Graph | Document | Iterable[Document]"


@dataclass(frozen=True, kw_only=True)
class Summary:
    """A conversion in figures. The first four count records, and `read` is the sum of the other three."""

    read: int
    converted: int
    skipped: int
    failed: int
    deletions: int
    warnings: int
    documents: int
    triples: int
    conforms: bool | None  # None if the run was not validated
    authorities: int = 0  # read from files or from the inputs, not from an index
    decisions: int = 0
    doubts: int = 0  # the rows of review.csv
    notices: tuple[str, ...] = ()  # warnings that concern the whole run

    @property
    def ok(self) -> bool:
        """No record failed, nothing violates the shapes, and there is something to load."""
        has_evidence_alone = not self.read and bool(self.authorities or self.decisions)
        return (
            not self.failed
            and self.conforms is not False
            and bool(self.converted or self.deletions or has_evidence_alone)
        )


@dataclass(frozen=True, kw_only=True)
class Violation:
    message: str
    focus: str  # this and the next two as N-Triples writes them; the path and the value may be empty
    path: str
    value: str
    shape: str
    source: str  # the file and line, or the document


@dataclass(frozen=True, kw_only=True)
class Validation:
    conforms: bool
    violations: list[Violation]
    report: str  # the sh:ValidationReport, in Turtle


def convert(
    inputs: StrPath | Iterable[StrPath],
    out: StrPath,
    *,
    profile: StrPath = "default",
    base: str | None = None,
    items: StrPath | None = None,
    deleted: StrPath | None = None,
    to: Iterable[Literal["turtle", "nquads", "json"]] = (),
    engine: Literal["fast", "reference"] = "fast",
    validate: bool = True,
    jobs: int | None = 1,
    scheduler: str | None = None,
    progress: bool = False,
    authorities: StrPath | Iterable[StrPath] = (),
    decisions: StrPath | None = None,
    compress: Literal["zstd", "gzip"] | None = None,
    only: Literal["documents", "triples"] | None = None,
) -> Summary:
    """Convert files of records into the folder `out`, as `marc2la convert` does. `jobs=None` uses every core."""
    from marc2la import run

    summary = run.convert(
        run.Options(
            inputs=_paths(inputs),
            out=Path(out),
            profile=os.fspath(profile),
            base=base,
            items=None if items is None else os.fspath(items),
            deleted=None if deleted is None else os.fspath(deleted),
            authorities=_paths(authorities),
            decisions=None if decisions is None else os.fspath(decisions),
            compress=compress,
            only=only,
            engine=engine,
            validate=validate,
            formats=[to] if isinstance(to, str) else list(to),
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
        )
    )
    figures = {name: summary[name] for name in ("deletions", "warnings", "documents", "triples", "conforms")}
    figures |= {name: summary["identity"][name] for name in ("authorities", "decisions", "doubts")}
    return Summary(**summary["records"], **figures, notices=tuple(summary["notices"]))


def to_documents(
    record: pymarc.Record,
    holdings: Iterable[pymarc.Record] = (),
    *,
    profile: StrPath = "default",
    base: str | None = None,
    authorities: StrPath | Iterable[StrPath] = (),
    decisions: StrPath | None = None,
) -> list[Document]:
    """One bib's documents: its content first, then its carriers and the entities it names.

    Raises Marc2LaError, with the reason, for a record that a conversion would skip.
    """
    from marc2la.run.in_memory import documents_of

    return documents_of(
        record,
        holdings,
        os.fspath(profile),
        base,
        _paths(authorities),
        None if decisions is None else os.fspath(decisions),
    )


def to_graph(
    record: pymarc.Record,
    holdings: Iterable[pymarc.Record] = (),
    *,
    profile: StrPath = "default",
    base: str | None = None,
    authorities: StrPath | Iterable[StrPath] = (),
    decisions: StrPath | None = None,
) -> rdflib.Graph:
    """The same as `to_documents`, as an rdflib graph."""
    from marc2la.run.in_memory import graph_of

    return graph_of(
        to_documents(record, holdings, profile=profile, base=base, authorities=authorities, decisions=decisions)
    )


def index_authorities(files: StrPath | Iterable[StrPath], index: StrPath, *, profile: StrPath = "default") -> int:
    """Build or extend an index for `authorities=`, as `marc2la authorities` does. Returns how many it holds."""
    from marc2la.basics.profile import Profile
    from marc2la.identity.authorities import Index
    from marc2la.identity.authorities.building import build_index

    build_index(
        _paths(files),
        Path(index),
        Profile(os.fspath(profile)),
        lambda problem: warnings.warn(f"{problem.origin}: {problem.reason}", stacklevel=1),
    )
    with closing(Index(Path(index))) as built:
        return built.count


def validate_graph(
    data: LinkedArt,
    *,
    profile: StrPath | None = None,
    shapes: StrPath | Iterable[StrPath] = (),
    only_shapes: bool = False,
) -> Validation:
    """Check a file, a graph or documents against the shapes, as `marc2la validate` does."""
    from marc2la.linked_art.foreign_data import violations_in
    from marc2la.linked_art.validate.results import report_turtle, shape_name

    found = list(
        violations_in([data], None if profile is None else os.fspath(profile), _paths(shapes), only_shapes=only_shapes)
    )
    violations = [
        Violation(
            message=v.message, focus=v.focus, path=v.path, value=v.value, shape=shape_name(v.shape), source=v.source
        )
        for v in found
    ]
    return Validation(conforms=not found, violations=violations, report="".join(report_turtle(found, not found)))


def frame_graph(data: LinkedArt, frame: StrPath | Mapping[str, Any] | None = None) -> Iterator[Document]:
    """The Linked Art documents in a file or a graph, or what a JSON-LD frame of your own matches there."""
    from marc2la.linked_art.foreign_data import framed

    return framed(data, frame)


def register_function(name: str, function: Callable[[pymarc.Field], str | Iterable[str] | None]) -> None:
    """Let rules say `text: name`. The function gets a field with the subfields that the rule's fieldSpec names."""
    from marc2la.map.plugins import register

    register(name, function)


def _paths(given: StrPath | Iterable[StrPath]) -> list[str]:
    return [os.fspath(path) for path in ([given] if isinstance(given, str | os.PathLike) else given)]
