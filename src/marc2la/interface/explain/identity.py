"""Why each heading of a record became the entity that it did."""

import sqlite3
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path

from marc2la.basics.errors import RecordError
from marc2la.basics.identifiers import Identifiers, is_local
from marc2la.basics.mention import UNDECIDED
from marc2la.basics.record import Problem
from marc2la.identity.authorities import from_marc
from marc2la.identity.identify import Draft, Register, Resolver, Settings
from marc2la.identity.identify.claims import Claim, readable
from marc2la.identity.identify.verdicts import Verdict
from marc2la.intake.join import Unit, keyed
from marc2la.intake.read import Input, parse, raw_records
from marc2la.map import Mapped, Mapper
from marc2la.run.evidence import Evidence
from marc2la.run.identifying import scratch_database
from marc2la.run.in_memory import add_mapped

_USUAL_RECORDS = 20_000
_SHOWN = 5


def identities(
    unit: Unit, mapped: Mapped, mapper: Mapper, inputs: Sequence[Input], evidence: Evidence, *, reads_all: bool
) -> Iterator[str]:
    profile = mapper.profile
    problems: list[Problem] = []
    with tempfile.TemporaryDirectory() as scratch, closing(scratch_database(Path(scratch) / "register")) as database:
        register = Register(database, Settings.of(profile))
        evidence.put_into(register, profile, problems.append)
        draft = add_mapped(register, 0, mapped, profile.base)
        is_whole = _add_others(unit, register, mapper, inputs, reads_all)
        register.settle()
        yield from ("", "Identity:")
        if not is_whole:
            yield f"  (decided among the first {_USUAL_RECORDS:,} records only; --all reads the rest)"
        resolver = Resolver(database, profile.base)
        names = [id_.removeprefix(UNDECIDED) for id_, _ in mapped.fragments.values() if id_.startswith(UNDECIDED)]
        for block in dict.fromkeys(tuple(_heading(database, resolver, name)) for name in names):
            yield from block
        yield from _links(draft, resolver)
    yield from (f"warning: {problem.origin}: {problem.reason}" for problem in problems[:_SHOWN])


def _add_others(own: Unit, register: Register, mapper: Mapper, inputs: Sequence[Input], reads_all: bool) -> bool:
    """Whether all were read. Holdings play no part in identity."""
    profile, seen = mapper.profile, {own.key}
    identifiers = Identifiers(profile.vocabulary)
    for where, raw in (pair for given in inputs for pair in raw_records(given)):
        if len(seen) > _USUAL_RECORDS and not reads_all:
            return False
        origin, record, _ = parse(where, raw, authorities=profile.identity["authorities"])
        if record and record.is_authority:
            with suppress(RecordError):
                register.sources.put_authority(from_marc(record, identifiers, profile.trim))
        elif record and not record.is_holdings and (unit := Unit(keyed(origin, record, profile))).key not in seen:
            seen.add(unit.key)
            try:
                mapped = mapper.map(unit)
            except Exception:  # it would fail in a conversion too, and so count for nothing
                continue
            if mapped.documents:
                add_mapped(register, len(seen), mapped, profile.base)
    return True


def _heading(database: sqlite3.Connection, resolver: Resolver, name: str) -> Iterator[str]:
    query = "SELECT entity, claim, verdict FROM mention WHERE digest = ?"
    path, claim_json, verdict_json = database.execute(query, (bytes.fromhex(name),)).fetchone()
    claim, verdict = Claim.from_json(claim_json), Verdict.from_json(verdict_json)
    yield f'  {claim.kind} "{claim.heading}"'
    if not (entity := path and resolver.entity(path)):
        yield "    no work is made, since nothing else shares its creator and title, a number or a linking entry"
        return
    yield f'    is {entity.document["id"]} "{entity.document["_label"]}"'
    if claim.class_ == "Place" and (around := entity.document.get("part_of")):
        yield f"    as a name within {around[0]['_label']}"
    rows = database.execute("SELECT claim FROM mention WHERE entity = ? LIMIT 1000", (path,))
    others = sorted({Claim.from_json(json).heading for (json,) in rows if json} - {claim.heading})
    yield f"    by {', '.join(verdict.evidence) or 'its text alone'}"
    if others:
        yield f"    together with: {'; '.join(others[:_SHOWN])}" + (" and more" if others[_SHOWN:] else "")
    if numbers := [number for number in verdict.numbers if not (is_local(number) and number.endswith(":"))]:
        yield f"    its identifiers: {', '.join(map(readable, numbers))}"
    yield from (f"    not used: {fault}" for fault in verdict.faults)
    yield from (f"    in doubt: {other} ({reason})" for other, reason in verdict.doubts)


def _links(draft: Draft, resolver: Resolver) -> Iterator[str]:
    for link, found in resolver.links_of(draft):
        targets = [f'"{record.label}" ({record.path})' for record in found.records]
        otherwise = "several records, so it is a statement" if found.ambiguous else "no record, so it is a statement"
        yield f"  {link['tag']} {link['label']}: finds {', '.join(targets) or otherwise}"
