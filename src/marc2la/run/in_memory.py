"""A conversion in memory, for a few records that a program hands over."""

import uuid
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

from marc2la.basics.database import new_catalogue
from marc2la.basics.errors import Marc2LaError, RecordError
from marc2la.basics.identifiers import Identifiers
from marc2la.basics.node import CONTEXT_IRI, Node
from marc2la.basics.profile import Profile
from marc2la.basics.record import ItemRow, Origin, Problem, Record, from_pymarc
from marc2la.identity.authorities import Authority, from_marc
from marc2la.identity.identify import Draft, Evidence, Finisher, Register, Settings, text_iri
from marc2la.identity.identify.finishing.drafts import mention_digests
from marc2la.identity.identify.register.rows import new_mention
from marc2la.intake.join import Entry, Holdings, Unit, gather, keyed, settle_holdings
from marc2la.intake.read.formats import other_kind
from marc2la.intake.read.pymarc_records import NAME, checked
from marc2la.intake.read.repair import repaired
from marc2la.intake.read.scan import opened
from marc2la.linked_art.graph import Resources, TripleWriter
from marc2la.map import Mapped, Mapper

if TYPE_CHECKING:
    import pymarc
    import rdflib

_REMEMBERED_PROFILES = 8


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


def all_documents(records: Iterable[Mapped], profile: Profile, evidence: Evidence | None = None) -> list[Node]:
    """Each record's content and carriers, and then their entities, as if they were the whole catalogue."""
    with closing(new_catalogue()) as catalogue:
        register = Register(catalogue)
        (evidence or Evidence(Settings.of(profile))).apply(register)
        published = (mapped for mapped in records if mapped.documents)
        drafts = [add_mapped(register, place, mapped, profile.base) for place, mapped in enumerate(published, 1)]
        register.assign_entities()
        finisher = Finisher(register.reader())
        query = "SELECT entity FROM mention WHERE entity IS NOT NULL GROUP BY entity ORDER BY min(id)"
        entities = [
            entity.document for (path,) in catalogue.execute(query).fetchall() if (entity := finisher.entity(path))
        ]
        own = [document for draft in drafts for document in finisher.documents(draft).documents]
        return [{"@context": CONTEXT_IRI} | document for document in own + entities]


def _warn(problem: Problem) -> None:
    warnings.warn(f"{problem.origin}: {problem.reason}", stacklevel=1)


class _Compiled:
    """The last few profiles, each compiled again when one of its files changes."""

    def __init__(self) -> None:
        self._mappers: dict[str, tuple[Mapper, object]] = {}

    def mapper(self, profile: str | Mapping[str, Any], base: str | None) -> Mapper:
        key = repr((profile, base, Path.cwd()))
        known = self._mappers.pop(key, None)
        mapper = known[0] if known and known[1] == _stamp(known[0]) else Mapper(Profile(profile, base), text_iri)
        self._mappers = dict(list(self._mappers.items())[-_REMEMBERED_PROFILES:]) | {key: (mapper, _stamp(mapper))}
        return mapper


def _stamp(mapper: Mapper) -> object:
    layers = mapper.profile.layers
    paths = [*layers.paths, *layers.plugins, *(path for _, path in layers.tables)]
    return [path.stat().st_mtime_ns if path.exists() else None for path in paths]


_compiled = _Compiled()


def documents_of(
    records: "pymarc.Record | Iterable[Any]",
    holdings: Iterable[Any],
    profile: str | Mapping[str, Any],
    base: str | None,
    authorities: list[str],
    decisions: str | None,
) -> list[Node]:
    mapper, among_records = _compiled.mapper(profile, base), list[Authority]()
    if hasattr(records, "leader"):
        mapped = [_one_mapped(records, holdings, mapper)]
    else:
        mapped = _all_mapped(chain(records, holdings), mapper, among_records)
    with opened(authorities) as files, opened(filter(None, [decisions])) as tables:
        evidence = Evidence.from_files(mapper.profile, files, next(iter(tables), None), _warn)
        evidence.authorities = chain(evidence.authorities, ((one, False) for one in among_records))
        return all_documents(mapped, mapper.profile, evidence)


def _record_of(given: object) -> Record:
    if (record := checked(given)) is None:
        raise RecordError("pymarc could not read this record")
    return repaired(*from_pymarc(record)[:3], [])


def _one_mapped(record: object, holdings: Iterable[object], mapper: Mapper) -> Mapped:
    try:
        bib, *others = map(_record_of, (record, *holdings))
    except RecordError as error:
        raise Marc2LaError(str(error)) from None
    if kind := "a holdings" if bib.is_holdings else other_kind(bib):
        raise Marc2LaError(f"this is {kind} record, not a MARC 21 bib")
    try:
        mapped = mapper.map(unit_of(bib, others, mapper.profile))
    except Exception as error:
        raise Marc2LaError(f"record {bib.control('001')} could not be mapped: {error}") from error
    if not mapped.documents:
        raise Marc2LaError(f"record {bib.control('001')} is skipped: {mapped.problems[0].reason}")
    return mapped


def _all_mapped(given: Iterable[object], mapper: Mapper, authorities: list[Authority]) -> list[Mapped]:
    """Bibs and holdings are joined as in a conversion. Each record that gives nothing is a warning."""
    problems: list[Problem] = []
    mapped = []
    for unit in _units(_entries(given, mapper.profile, authorities, problems), problems):
        try:
            mapped.append(mapper.map(unit))
            problems += mapped[-1].problems
        except Exception as error:
            problems.append(unit.bib.origin.problem("failed", "mapping", f"the record could not be mapped: {error}"))
    for problem in problems:
        if problem.outcome != "warning":
            _warn(problem)
    return mapped


def _entries(
    given: Iterable[object], profile: Profile, authorities: list[Authority], problems: list[Problem]
) -> Iterator[Entry]:
    identifiers = Identifiers(profile.vocabulary, profile.source)
    for place, one in enumerate(given, 1):
        origin = Origin(place, NAME, place)
        try:
            record = _record_of(one)
            if record.is_authority and profile.identity["authorities"]:
                authorities.append(from_marc(record, identifiers, profile.trim))
            elif kind := other_kind(record):
                raise RecordError(f"{kind} record, not a MARC 21 bibliographic or holdings record")
            else:
                yield keyed(origin._replace(number=record.control("001") or None), record, profile)
        except RecordError as error:
            problems.append(origin.problem("failed", "unreadable", str(error)))


def _units(entries: Iterable[Entry], problems: list[Problem]) -> list[Unit]:
    bibs: defaultdict[str, list[Entry | Holdings]] = defaultdict(list)
    parts: defaultdict[str, list[Entry | ItemRow]] = defaultdict(list)
    for entry in entries:
        (parts[entry.whole_number] if entry.record.is_holdings else bibs[entry.number]).append(entry)
    for holdings in (one for rows in parts.values() for one in settle_holdings(rows, problems)):
        for number in holdings.bibs:
            bibs[number].append(holdings)
    units = []
    for rows in bibs.values():
        found, orphans = gather(rows, problems)
        units += found
        problems += [problem for holdings in orphans for problem in holdings.orphaned()]
    return units


def graph_of(documents: list[Node]) -> "rdflib.Graph":
    """Its blank nodes are its own, so that graphs can be added together."""
    from marc2la.linked_art.graph.rdf_libraries import to_rdflib

    writer = TripleWriter(documents[0]["id"].rsplit("/", 2)[0] + "/" if documents else None, f"x{uuid.uuid4().hex}x")
    lines = [line for document in documents for line in writer.lines(document)]
    return to_rdflib(Resources.from_ntriples("".join(lines + sorted(writer.shared))))
