"""Why each heading of a record became the entity that it did."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from itertools import chain
from pathlib import Path

from marc2la.basics.database import new_catalogue
from marc2la.basics.errors import RecordError
from marc2la.basics.identifiers import Identifiers, is_local
from marc2la.basics.mention import LINKS, UNDECIDED
from marc2la.basics.record import Problem
from marc2la.identity.authorities import Authority, from_marc
from marc2la.identity.identify import Draft, Evidence, Finisher, Reader, Register
from marc2la.identity.identify.candidates.candidate import readable
from marc2la.identity.identify.clustering.assignments import Grounds
from marc2la.identity.identify.finishing.drafts import parsed
from marc2la.identity.identify.register.reader import is_entity
from marc2la.intake.join import Unit, keyed
from marc2la.intake.read import Input, parse, raw_records
from marc2la.map import Mapped, Mapper
from marc2la.run.in_memory import add_mapped

_USUAL_RECORDS = 20_000
_SHOWN = 5


def identities(
    unit: Unit,
    mapped: Mapped,
    mapper: Mapper,
    inputs: Sequence[Input],
    authorities: Sequence[Input],
    decisions: Input | None,
    *,
    reads_all: bool,
) -> Iterator[str]:
    profile = mapper.profile
    problems: list[Problem] = []
    with tempfile.TemporaryDirectory() as scratch, closing(new_catalogue(Path(scratch) / "catalogue")) as catalogue:
        register, evidence = Register(catalogue), Evidence.from_files(profile, authorities, decisions, problems.append)
        draft = add_mapped(register, 0, mapped, profile.base)
        among_records: list[Authority] = []
        is_whole = _add_others(unit, register, mapper, inputs, among_records, reads_all)
        evidence.authorities = chain(evidence.authorities, ((one, False) for one in among_records))
        evidence.apply(register)
        register.assign_entities()
        yield from ("", "Identity:")
        if not is_whole:
            yield f"  (decided among the first {_USUAL_RECORDS:,} records only; --all reads the rest)"
        reader = register.reader()
        digests = [iri.removeprefix(UNDECIDED) for iri, _ in mapped.fragments.values() if iri.startswith(UNDECIDED)]
        for block in dict.fromkeys(tuple(_heading(reader, digest)) for digest in digests):
            yield from block
        yield from _links(draft, reader)
    yield from (f"warning: {problem.origin}: {problem.reason}" for problem in problems[:_SHOWN])


def _add_others(
    own: Unit,
    register: Register,
    mapper: Mapper,
    inputs: Sequence[Input],
    authorities: list[Authority],
    reads_all: bool,
) -> bool:
    """Whether all were read. Holdings play no part in identity."""
    profile, seen = mapper.profile, {own.key}
    identifiers = Identifiers(profile.vocabulary, profile.source)
    for where, raw in (pair for given in inputs for pair in raw_records(given)):
        if len(seen) > _USUAL_RECORDS and not reads_all:
            return False
        origin, record, _ = parse(where, raw, authorities=profile.identity["authorities"])
        if record and record.is_authority:
            with suppress(RecordError):
                authorities.append(from_marc(record, identifiers, profile.trim))
        elif record and not record.is_holdings and (unit := Unit(keyed(origin, record, profile))).key not in seen:
            seen.add(unit.key)
            try:
                mapped = mapper.map(unit)
            except Exception:  # it would fail in a conversion too, and so count for nothing
                continue
            if mapped.documents:
                add_mapped(register, len(seen), mapped, profile.base)
    return True


def _heading(reader: Reader, digest: str) -> Iterator[str]:
    query = "SELECT entity, row, grounds FROM mention WHERE digest = ?"
    path, packed, grounds_json = reader.sql(query, (bytes.fromhex(digest),)).fetchone()
    candidate, grounds = reader.candidate_in(packed), Grounds.decode(grounds_json)
    yield f'  {candidate.kind} "{candidate.heading}"'
    if not (entity := path and Finisher(reader).entity(path)):
        yield "    no work is made, since nothing else shares its creator and title, a number or a linking entry"
        return
    yield f'    is {entity.document["id"]} "{entity.document["_label"]}"'
    if candidate.class_ == "Place" and (around := entity.document.get("part_of")):
        yield f"    as a name within {around[0]['_label']}"
    rows = reader.sql(f"SELECT row FROM mention WHERE {is_entity('?1')} LIMIT 1000", (path,))
    others = sorted({one.heading for (row,) in rows if (one := reader.row_in(row).candidate)} - {candidate.heading})
    yield f"    by {', '.join(grounds.evidence) or 'its text alone'}"
    if others:
        yield f"    together with: {'; '.join(others[:_SHOWN])}" + (" and more" if others[_SHOWN:] else "")
    if identifiers := [one for one in grounds.identifiers if not (is_local(one) and one.endswith(":"))]:
        yield f"    its identifiers: {', '.join(map(readable, identifiers))}"
    yield from (f"    not used: {fault}" for fault in grounds.faults)
    yield from (
        f"    in doubt: {' '.join(filter(None, (one.other, one.label)))} ({one.reason})" for one in grounds.doubts
    )


def _links(draft: Draft, reader: Reader) -> Iterator[str]:
    content = parsed(draft.documents[0])
    for link in content.get(LINKS, ()):
        found = reader.links.find(link["numbers"], content["id"].removeprefix(reader.settings.base))
        targets = [f'"{record.label}" ({record.path})' for record in found.records]
        otherwise = "several records, so it is a statement" if found.ambiguous else "no record, so it is a statement"
        yield f"  {link['tag']} {link['label']}: finds {', '.join(targets) or otherwise}"
