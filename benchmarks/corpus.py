"""Input for the benchmarks: the given records as MARCXML, as many times over as is wanted."""

from collections.abc import Iterable, Iterator
from itertools import count, islice
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

from marc2la.basics.record import Record
from marc2la.basics.text import clean
from marc2la.intake.read.scan import opened, records_in

_BRIEF = ("010", "100", "110", "245")
_MADE_NEW = ("100", "110", "111", "130", "240", "245", "600", "610", "650", "700", "710", "830")


def read_records(names: Iterable[str]) -> list[Record]:
    with opened(names) as inputs:
        return [record for _, record in records_in(inputs, lambda _: None)]


def multiplied(records: list[Record], total: int) -> Iterator[Record]:
    """Each round has new numbers, names, subjects and links, so that the entities grow with the records."""
    return islice((_variant(record, round_) for round_ in count() for record in records), total)


def _variant(record: Record, round_: int) -> Record:
    if not round_:
        return record
    controls = [(tag, f"r{round_}-{value}" if tag in ("001", "004") else value) for tag, value in record.controls]
    fields = [
        (tag, indicators, [(c, _new_value(tag, c, v, round_)) for c, v in subs])
        for tag, indicators, subs in record.fields
    ]
    return Record(record.leader, controls, fields)


def _new_value(tag: str, code: str, value: str, round_: int) -> str:
    if (code == "a" and tag in _MADE_NEW) or (code == "b" and tag in ("260", "264")):
        return f"R{round_} {value}"
    is_record_number = (tag in ("010", "035") and code == "a") or (tag >= "760" and code == "w")
    if is_record_number or (code == "0" and tag in _MADE_NEW):
        return f"{value.rstrip()}{round_:03}"
    return f"{value}{round_}" if code == "u" else value


def brief(record: Record) -> Record:
    """Its numbers, main entry, title and first subject, so that a million take less long."""
    subjects = [field for field in record.fields if field[0] == "650"]
    return record._replace(fields=[field for field in record.fields if field[0] in _BRIEF] + subjects[:1])


def serial_with(items: int) -> list[Record]:
    bib = Record("00000nas a2200000 a 4500", [("001", "1")], [("245", "00", [("a", "Transactions")])])
    fields = [("852", "00", [("b", "main"), ("h", "Q41")])]
    fields += [("866", "  ", [("a", f"v.{number}")]) for number in range(0, items, 10)]
    fields += [("876", "  ", [("a", str(number)), ("3", f"v.{number}")]) for number in range(items)]
    return [bib, Record("00000ny  a2200000 n 4500", [("001", "2"), ("004", "1")], fields)]


def as_xml(record: Record) -> str:
    parts = [f"<record><leader>{escape(record.leader)}</leader>"]
    parts += [f'<controlfield tag="{tag}">{escape(value)}</controlfield>' for tag, value in record.controls]
    for tag, indicators, subfields in record.fields:
        parts.append(f'<datafield tag="{tag}" ind1={quoteattr(indicators[0])} ind2={quoteattr(indicators[1])}>')
        parts += [
            f"<subfield code={quoteattr(code)}>{escape(v if v.isprintable() else clean(v))}</subfield>"
            for code, v in subfields
        ]
        parts.append("</datafield>")
    return "".join(parts) + "</record>\n"


def write_xml(path: Path, records: Iterable[Record]) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.write('<collection xmlns="http://www.loc.gov/MARC21/slim">\n')
        file.writelines(map(as_xml, records))
        file.write("</collection>\n")
    return path
