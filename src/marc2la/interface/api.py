"""The public functions. Each imports its stages when it is called, so that importing the package is quick."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from marc2la.interface import arguments

if TYPE_CHECKING:
    import pymarc
    import rdflib

StrPath: TypeAlias = str | os.PathLike[str]
ProfileGiven: TypeAlias = StrPath | Mapping[str, Any]
Records: TypeAlias = "pymarc.Record | Iterable[pymarc.Record]"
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
    inputs: StrPath | Iterable[StrPath] | Records,
    out: StrPath,
    *,
    profile: ProfileGiven = "default",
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
    """Convert files or pymarc records into the folder `out`, as `marc2la convert` does. `jobs=None` uses every core."""
    from marc2la import run

    summary = run.convert(
        run.Options(
            inputs=arguments.paths_or_records(inputs),
            out=Path(arguments.path(out, "out")),
            profile=arguments.profile(profile),
            base=base,
            items=arguments.optional_path(items, "items"),
            deleted=arguments.optional_path(deleted, "deleted"),
            authorities=arguments.paths(authorities, "authorities"),
            decisions=arguments.optional_path(decisions, "decisions"),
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
    return summary_of(summary)


def summary_of(summary: dict[str, Any]) -> Summary:
    figures = {name: summary[name] for name in ("deletions", "warnings", "documents", "triples", "conforms")}
    figures |= {name: summary["identity"][name] for name in ("authorities", "decisions", "doubts")}
    return Summary(**summary["records"], **figures, notices=tuple(summary["notices"]))


def to_documents(
    record: Records,
    holdings: Iterable[pymarc.Record] = (),
    *,
    profile: ProfileGiven = "default",
    base: str | None = None,
    authorities: StrPath | Iterable[StrPath] = (),
    decisions: StrPath | None = None,
) -> list[Document]:
    """The documents of one bib or many: each one's content and carriers, and then the entities that they name.

    One bib that a conversion would skip raises Marc2LaError with the reason. Among many, it is a warning.
    """
    from marc2la.run.in_memory import documents_of

    return documents_of(
        record if arguments.is_record(record) else arguments.several(record),
        arguments.several(holdings),
        arguments.profile(profile),
        base,
        arguments.paths(authorities, "authorities"),
        arguments.optional_path(decisions, "decisions"),
    )


def to_graph(
    record: Records,
    holdings: Iterable[pymarc.Record] = (),
    *,
    profile: ProfileGiven = "default",
    base: str | None = None,
    authorities: StrPath | Iterable[StrPath] = (),
    decisions: StrPath | None = None,
) -> rdflib.Graph:
    """The same as `to_documents`, as an rdflib graph."""
    from marc2la.run.in_memory import graph_of

    return graph_of(
        to_documents(record, holdings, profile=profile, base=base, authorities=authorities, decisions=decisions)
    )


def index_authorities(files: StrPath | Iterable[StrPath], index: StrPath, *, profile: ProfileGiven = "default") -> int:
    """Build or extend an index for `authorities=`, as `marc2la authorities` does. Returns how many it holds."""
    from marc2la.basics.profile import Profile
    from marc2la.identity.authorities import Index
    from marc2la.identity.authorities.building import build_index

    build_index(
        arguments.paths(files, "files"),
        Path(index),
        Profile(arguments.profile(profile)),
        lambda problem: warnings.warn(f"{problem.origin}: {problem.reason}", stacklevel=1),
    )
    with closing(Index(Path(index))) as built:
        return built.count


def validate_graph(
    data: LinkedArt,
    *,
    profile: ProfileGiven | None = None,
    shapes: StrPath | rdflib.Graph | Iterable[StrPath | rdflib.Graph] = (),
    only_shapes: bool = False,
) -> Validation:
    """Check a file, a graph or documents against the shapes, as `marc2la validate` does."""
    from marc2la.linked_art.foreign_data import violations_in
    from marc2la.linked_art.validate.results import report_turtle, shape_name

    found = list(
        violations_in(
            [data],
            None if profile is None else arguments.profile(profile),
            [one if arguments.is_graph(one) else arguments.path(one, "shapes") for one in arguments.several(shapes)],
            only_shapes=only_shapes,
        )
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


def register_function(name: str, function: Callable[[Any], Any]) -> None:
    """Let a rule say `text: name` or `function: name`, or a profile `finish: name`."""
    from marc2la.map.plugins import register

    register(name, function)
