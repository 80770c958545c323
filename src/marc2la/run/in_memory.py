"""Mapping one record in memory."""

import warnings
from collections.abc import Iterable
from contextlib import closing
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from marc2la.basics.database import new_catalogue
from marc2la.basics.errors import Marc2LaError, RecordError
from marc2la.basics.node import CONTEXT_IRI, Node
from marc2la.basics.profile import Profile
from marc2la.basics.record import Origin, Problem, Record, from_pymarc
from marc2la.identity.identify import Draft, Evidence, Finisher, Register, Settings, text_iri
from marc2la.identity.identify.finishing.drafts import mention_digests
from marc2la.identity.identify.register.rows import new_mention
from marc2la.intake.join import Entry, Unit, keyed, settle_holdings
from marc2la.intake.read.formats import other_kind
from marc2la.intake.read.repair import repaired
from marc2la.intake.read.scan import opened
from marc2la.linked_art.graph import Resources, TripleWriter
from marc2la.map import Mapped, Mapper

if TYPE_CHECKING:
    import pymarc
    import rdflib


def unit_of(bib: Record, holdings: Iterable[Record], profile: Profile) -> Unit:
    """The holdings are the bib's, whatever their 004 says or lacks."""
    entry = keyed(Origin(0, "the record", 1), bib, profile)
    by_number: dict[str, list[Entry]] = {}
    for place, record in enumerate(holdings, 2):
        controls = record.controls if record.control("004") else [*record.controls, ("004", entry.number)]
        leader = record.leader if record.is_holdings else f"{record.leader[:6]}u{record.leader[7:]}"
        part = keyed(Origin(place, "the holdings", place), Record(leader, controls, record.fields), profile)
        by_number.setdefault(part.whole_number, []).append(part)
    settled = [own for parts in by_number.values() for own in settle_holdings([*parts], [])]
    return Unit(entry, sorted(settled, key=lambda own: own.key))


def add_mapped(register: Register, record: int, mapped: Mapped, base: str) -> Draft:
    draft, digests = Draft.of(mapped, base), mention_digests(mapped)
    new = [pair for pair in zip(digests, mapped.fragments, strict=True) if not register.has(bytes.fromhex(pair[0]))]
    register.tables.add([new_mention(register.tables.packer, digest, json) for digest, json in new])
    register.use((bytes.fromhex(digest), 1) for digest in digests)
    register.listings.replace(record, None, draft.listing)
    return draft


def all_documents(mapped: Mapped, profile: Profile, evidence: Evidence | None = None) -> list[Node]:
    """Its content, its carriers and its entities, as if it were the whole catalogue. A skipped record has none."""
    if not mapped.documents:
        return []
    with closing(new_catalogue()) as catalogue:
        register = Register(catalogue)
        (evidence or Evidence(Settings.of(profile))).apply(register)
        draft = add_mapped(register, 1, mapped, profile.base)
        register.assign_entities()
        finisher = Finisher(register.reader())
        paths = catalogue.execute(
            "SELECT entity FROM mention WHERE entity IS NOT NULL GROUP BY entity ORDER BY min(id)"
        )
        entities = [entity.document for (path,) in paths.fetchall() if (entity := finisher.entity(path))]
        return [{"@context": CONTEXT_IRI} | node for node in (*finisher.documents(draft).documents, *entities)]


def _warn(problem: Problem) -> None:
    warnings.warn(f"{problem.origin}: {problem.reason}", stacklevel=1)


@lru_cache(maxsize=8)
def _compiled(profile: str, base: str | None, folder: Path) -> tuple[Mapper, object]:
    mapper = Mapper(Profile(profile, base), text_iri)
    return mapper, _stamp(mapper)


def _stamp(mapper: Mapper) -> object:
    layers = mapper.profile.layers
    paths = [*layers.paths, *layers.plugins, *(path for _, path in layers.tables)]
    return [path.stat().st_mtime_ns if path.exists() else None for path in paths]


def _mapper(profile: str, base: str | None) -> Mapper:
    """Compiled once, and again when one of its files changes."""
    mapper, stamp = _compiled(profile, base, Path.cwd())
    if stamp != _stamp(mapper):
        _compiled.cache_clear()
    return _compiled(profile, base, Path.cwd())[0]


def documents_of(
    record: "pymarc.Record",
    holdings: Iterable["pymarc.Record"],
    profile: str,
    base: str | None,
    authorities: list[str],
    decisions: str | None,
) -> list[Node]:
    mapper = _mapper(profile, base)
    try:
        bib, *others = (repaired(*from_pymarc(given)[:3], []) for given in (record, *holdings))
    except RecordError as error:
        raise Marc2LaError(str(error)) from None
    if kind := "a holdings" if bib.is_holdings else other_kind(bib):
        raise Marc2LaError(f"this is {kind} record, not a MARC 21 bib")
    mapped = mapper.map(unit_of(bib, others, mapper.profile))
    if not mapped.documents:
        raise Marc2LaError(f"record {bib.control('001')} is skipped: {mapped.problems[0].reason}")
    with opened(authorities) as files, opened(filter(None, [decisions])) as tables:
        evidence = Evidence.from_files(mapper.profile, files, next(iter(tables), None), _warn)
        return all_documents(mapped, mapper.profile, evidence)


def graph_of(documents: list[Node]) -> "rdflib.Graph":
    from marc2la.linked_art.graph.rdf_libraries import to_rdflib

    writer = TripleWriter(documents[0]["id"].rsplit("/", 2)[0] + "/")
    lines = [line for document in documents for line in writer.lines(document)]
    return to_rdflib(Resources.from_ntriples("".join(lines + sorted(writer.shared))))
