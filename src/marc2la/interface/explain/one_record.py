"""One record's fields, each beside the rules that took it and what they gave."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from marc2la.basics.errors import Marc2LaError
from marc2la.basics.node import as_list
from marc2la.basics.profile import Profile
from marc2la.basics.record import ItemRow, Problem
from marc2la.identity.identify import text_iri
from marc2la.intake.join import Entry, Holdings, Unit, gather, keyed, settle_holdings
from marc2la.intake.read import Input
from marc2la.intake.read.lists import item_rows
from marc2la.intake.read.scan import opened, records_in
from marc2la.interface.explain.identity import identities
from marc2la.map import FieldAccounts, Mapped, Mapper
from marc2la.map.accounts import MAPPED
from marc2la.map.fields import Field, Fields
from marc2la.map.trace import Output, Step, Trace

_Identity = Callable[[Unit, Mapped], Iterator[str]]

_INDENT = " " * 7


def explanation(
    names: Sequence[str],
    number: str,
    profile: Profile,
    items: str | None,
    authorities: Sequence[str] = (),
    decisions: str | None = None,
    reads_all: bool = False,
) -> Iterator[str]:
    mapper = Mapper(profile, text_iri)
    with opened(names) as inputs, opened(authorities) as files, opened(filter(None, [decisions])) as tables:
        identity = partial(
            identities,
            mapper=mapper,
            inputs=inputs,
            authorities=files,
            decisions=next(iter(tables), None),
            reads_all=reads_all,
        )
        yield from _explanation(inputs, number, mapper, items, identity)


def _explanation(
    inputs: list[Input], number: str, mapper: Mapper, items: str | None, identity: _Identity
) -> Iterator[str]:
    problems: list[Problem] = []
    entries = _mentioning(inputs, number, mapper.profile, problems)
    own = [entry for entry in entries if number in (entry.number, entry.whole_number)]
    if own and all(entry.record.is_holdings for entry in own) and (bib := own[0].record.control("004")):
        problems.clear()
        number, entries = bib, _mentioning(inputs, bib, mapper.profile, problems)
    units = _units(entries, number, items, problems)
    numbers = {
        number,
        *(entry.number for entry in own),
        *(p.number for u in units for h in u.holdings for p in h.parts),
    }
    problems = [problem for problem in problems if problem.origin.number in numbers]
    if not units and not problems:
        raise Marc2LaError(f"no record has the 001 '{number}' in {', '.join(given.name for given in inputs)}")
    for unit in units:
        yield from _explained(unit, mapper, problems, identity)
    yield from (f"{problem.outcome}: {problem.origin}: {problem.reason}" for problem in problems)


def _mentioning(inputs: list[Input], number: str, profile: Profile, problems: list[Problem]) -> list[Entry]:
    clue = max(re.findall("[0-9A-Za-z]+", number), key=len, default="").encode()
    entries = (keyed(origin, record, profile) for origin, record in records_in(inputs, problems.append, clue))
    return [entry for entry in entries if entry.record.is_holdings or entry.number == number]


def _units(entries: list[Entry], number: str, items: str | None, problems: list[Problem]) -> list[Unit]:
    by_number: dict[str, list[Entry | ItemRow]] = {}
    for entry in entries:
        if entry.record.is_holdings:
            by_number.setdefault(entry.whole_number, []).append(entry)
    for row in item_rows(Input(Path(items), items)) if items else ():
        if not isinstance(row, Problem) and row.holdings_number in by_number:
            by_number[row.holdings_number].append(row)
    rows: list[Entry | Holdings] = [entry for entry in entries if not entry.record.is_holdings]
    rows += [own for parts in by_number.values() for own in settle_holdings(parts, problems) if number in own.bibs]
    units, orphans = gather(rows, problems)
    problems += [problem for holdings in orphans for problem in holdings.orphaned()]
    return units


def _explained(unit: Unit, mapper: Mapper, problems: list[Problem], identity: _Identity) -> Iterator[str]:
    trace = Trace()
    yield str(unit.bib.origin)
    try:
        mapped = mapper.map(unit, trace)
    except Exception as error:
        problems.append(unit.bib.origin.problem("failed", "mapping", f"{type(error).__name__}: {error}"))
        return
    problems += mapped.problems + [p for holdings, why in mapped.holdings if why for p in holdings.skipped(*why)]
    yield from (f"  {document['type']} {document['id']}" for document in mapped.documents)
    if mapped.documents:
        yield f"  Supertypes: {', '.join(mapped.supertypes)}"
        page = _Page(trace, FieldAccounts(mapper.profile), mapped.documents[0]["id"])
        for fields in mapped.records:
            yield from page.record(fields)
        yield from page.the_rest()
        yield from identity(unit, mapped)
    yield ""


class _Page:
    def __init__(self, trace: Trace, accounts: FieldAccounts, content: str) -> None:
        self._accounts = accounts
        self._content = content
        self._steps = trace.steps
        self._outputs: dict[tuple[str, Field | str | None], list[Output]] = {}
        for step in trace.steps:
            first = step.controls[0] if step.controls else next(iter(step.read), None)
            for output in step.outputs:
                self._outputs.setdefault((step.rule, output.field or first), []).append(output)

    def record(self, fields: Fields) -> Iterator[str]:
        record = fields.record
        yield ""
        if record.mods:
            yield f"Principal name: {record.mods.principal_name}"
            for path, verdict, reason in dict.fromkeys(self._accounts.elements(fields)):
                yield from [] if verdict == MAPPED else [f"{path}: {_in_words(verdict, reason)}"]
            yield from ("", "The MODS record was read as these MARC fields:")
        yield f"LDR    {record.leader}" + ("  (holdings)" if record.is_holdings else "")
        for tag, value in record.controls:
            yield f"{tag}    {value}"
            steps = [step for step in self._steps if tag in step.controls and not record.is_holdings]
            yield from (
                line for step in steps if (step.rule, tag) in self._outputs for line in self._rule(step, tag, "")
            )
            verdict, reason = self._accounts.of_control(fields, tag)
            yield from [] if verdict == MAPPED else [_INDENT + _in_words(verdict, reason)]
        for field in fields.all:
            yield from self._field(field)

    def _field(self, field: Field) -> Iterator[str]:
        tag, indicators, subfields = field.source
        text = " ".join(f"${code} {'[withheld]' if code in field.withheld else value}" for code, value in subfields)
        yield f"{tag} {indicators.replace(' ', '_')} {text}"
        for step in self._steps:
            if step.read.get(field) or (step.rule, field) in self._outputs:
                yield from self._rule(step, field, step.read.get(field, ""))
        verdicts: dict[tuple[str, str], list[str]] = {}
        for code in dict.fromkeys(code for code, _ in subfields):
            verdicts.setdefault(self._accounts.of_subfield(field, code), []).append(f"${code}")
        for (verdict, reason), codes in verdicts.items():
            yield from [] if verdict == MAPPED else [f"{_INDENT}{' '.join(codes)} {_in_words(verdict, reason)}"]

    def _rule(self, step: Step, source: Field | str | None, codes: str) -> Iterator[str]:
        yield f"{_INDENT}{step.rule} {' '.join(f'${code}' for code in codes)}".rstrip()
        lines = (self._output(output) for output in self._outputs.pop((step.rule, source), []))
        yield from dict.fromkeys(lines)

    def _output(self, output: Output) -> str:
        on = "content" if output.on.get("id") == self._content else output.on.get("type", "carrier")
        return f"{_INDENT}  -> {on}.{output.property}: {_brief(output.value)}"

    def the_rest(self) -> Iterator[str]:
        left = [(step, source) for step in self._steps for rule, source in self._outputs if rule == step.rule]
        yield from ("", "From the record as a whole:") if left else ()
        yield from (line for step, source in left for line in self._rule(step, source, ""))


def _in_words(verdict: str, reason: str) -> str:
    return verdict.replace("_", " ") + (f": {reason}" if reason else "")


def _brief(value: Any) -> str:
    if not isinstance(value, dict):
        return str(value)
    kinds = ", ".join(term["_label"] for term in value.get("classified_as", ()))
    text = value.get("content") or value.get("_label") or value.get("id") or value.get("value")
    if value["type"] == "TimeSpan":
        ends = (value.get(key, "unknown").partition("T")[0] for key in ("begin_of_the_begin", "end_of_the_end"))
        text = " to ".join(ends).replace("to unknown", "to an open end")
    keys = (
        "carried_out_by",
        "took_place_at",
        "created_by",
        "timespan",
        "assigned",
        "digitally_carried_by",
        "access_point",
    )
    inner = "; ".join(_brief(member) for key in keys for member in as_list(value.get(key)))
    return (
        str(value["type"])
        + (f' "{text}"' if text else "")
        + (f" ({kinds})" if kinds else "")
        + (f": {inner}" if inner else "")
    )
