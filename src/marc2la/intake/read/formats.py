"""Telling a file's format by its content, cutting it into records, and parsing one."""

import codecs
import re
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from marc2la.basics.errors import Marc2LaError, RecordError
from marc2la.basics.record import Origin, Problem, Record, Remark
from marc2la.basics.text import clean
from marc2la.basics.textfiles import wide_encoding
from marc2la.intake.read import (
    aleph,
    envelopes,
    iso2709,
    json_split,
    lines,
    marcjson,
    marcxml,
    mrk,
    repository_objects,
    turbomarc,
    unreadable,
    xml_split,
    yaz_line,
)
from marc2la.intake.read.encoding import as_utf8
from marc2la.intake.read.raw import Raw, Skipped
from marc2la.intake.read.sources import Source, sources
from marc2la.intake.read.unimarc import kinds


class Format(NamedTuple):
    """A format is found by its XML `element`, by its JSON `key`, or by its `signature` and its own `split`."""

    parse: Callable[[Raw, list[Remark]], Record]
    element: bytes = b""
    key: bytes = b""
    signature: re.Pattern[bytes] | None = None  # in the head of the file; an element may need one too
    split: Callable[[Iterator[bytes]], Iterator[Raw]] | None = None

    def may_be_in(self, head: bytes) -> bool:
        return not self.signature or bool(self.signature.search(head))


FORMATS = {
    "iso2709": Format(iso2709.parse, signature=iso2709.SIGNATURE, split=iso2709.split),
    "mrk": Format(mrk.parse, signature=mrk.SIGNATURE, split=mrk.split),
    "aleph": Format(aleph.parse, signature=aleph.SIGNATURE, split=aleph.split),
    "yaz-line": Format(yaz_line.parse, signature=yaz_line.SIGNATURE, split=yaz_line.split),
    "marcxml": Format(marcxml.parse, element=b"record"),
    "turbomarc": Format(turbomarc.parse, element=b"r", signature=turbomarc.SIGNATURE),
    "oai_marc": Format(aleph.parse_oai_marc, element=b"oai_marc"),
    "mods": Format(repository_objects.parse_mods, element=b"mods"),
    "mets": Format(repository_objects.parse_mets, element=b"mets"),
    "foxml": Format(repository_objects.parse_foxml, element=b"digitalObject"),
    "folio": Format(envelopes.parse_folio, key=b"parsedRecord|rawRecord|errorRecord"),
    "alma": Format(envelopes.parse_alma, key=b"anies"),
    "marcjson": Format(marcjson.parse),  # any other object that has fields
}

_DECLARED = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["']([^"']+)""")
_MARKUP = re.compile(rb"(?:<!--[^>]*-->\s*)*+<")
_NUMBER_FINDERS = (marcxml.control_number, marcjson.control_number, lines.control_number, iso2709.control_number)
_BLANK = b" \t\r\n\0"
_NOT_BIBLIOGRAPHIC = {"z": "an authority", "w": "a classification", "q": "a community information"}
_HEAD = 200_000
_HELD_BACK = 10_000
_ORDERS_PER_INPUT = 2**40

_EMPTY = re.compile(
    rb"|\[\s*\]|(?:<\?xml[^>]*>\s*)?(?:<(?:\w+:)?(?:collection|modsCollection)\b[^<>]*>\s*(?:</[\w:]+>)?"
    rb"|<OAI-PMH\b.*code=.noRecordsMatch.*)",
    re.DOTALL,
)


class Input(NamedTuple):
    path: Path
    name: str  # as the user wrote it
    first_order: int = 0


class Parsed(NamedTuple):
    origin: Origin
    record: Record | None  # None if it failed or is skipped
    problems: list[Problem]


def rereadable(name: str, place: int, scratch: Path) -> Input:
    """The input that a user names. Standard input or a pipe is copied, since it may have to be read again."""
    path = Path(name).absolute()
    if name != "-" and not path.exists():
        raise Marc2LaError(f"{name}: no such file or folder")
    if name == "-" or not (path.is_file() or path.is_dir()):
        with nullcontext(sys.stdin.buffer) if name == "-" else path.open("rb") as stream:
            path = scratch / f"input-{place}"
            with path.open("wb") as copy:
                shutil.copyfileobj(stream, copy)
    return Input(path, name, place * _ORDERS_PER_INPUT)


def raw_records(
    given: Input, leave_out: Path | None = None, *, may_be_empty: bool = False
) -> Iterator[tuple[Origin, Raw]]:
    """Every record of a file, archive or folder. Refuses one that holds none, unless it may be and is empty."""
    order, total, refusal, is_empty = given.first_order, 0, None, True
    for source in sources(given.path, given.name, leave_out):
        name, position = shown_name(source.name), 0
        try:
            for raw in records_of(source):
                order += 1
                position += raw.kind != "warning"
                yield Origin(order, name, position or None), raw
        except NoRecords as error:
            if may_be_empty and isinstance(error, Empty):
                continue
            is_empty = False
            if source.name == given.name or (";" in str(error) and not refusal):
                refusal = f"{name}: {error}"
            order += 1
            yield Origin(order, name, None), Raw("warning", b"", f"passed over: {error}")
        except Marc2LaError as error:
            raise error if str(error).startswith(given.name) else Marc2LaError(f"{name}: {error}") from None
        total += position
    if not total and not (may_be_empty and is_empty):
        raise Marc2LaError(refusal or f"{given.name}: holds no MARC or MODS records")


def shown_name(name: str) -> str:
    return name.encode(errors="backslashreplace").decode()


def parse(origin: Origin, raw: Raw, *, authorities: bool = False, with_pymarc: bool = False) -> Parsed:
    """Authority records are skipped unless `authorities` asks for them too.

    `with_pymarc` has pymarc read ISO 2709 and MARCXML, except for a record that needs a repair.
    """
    if raw.kind == "warning":
        return Parsed(origin, None, [origin.problem("warning", "not-a-record", raw.note)])
    if raw.kind == "skipped":
        return Parsed(origin, None, [origin.problem("skipped", "deleted-at-source", raw.note)])
    remarks: list[Remark] = []
    try:
        if raw.kind not in FORMATS:
            raise RecordError(raw.note)
        record = FORMATS[raw.kind].parse(raw, remarks)
        if with_pymarc and not remarks:
            from marc2la.intake.read.reference import read_with_pymarc

            record = read_with_pymarc(raw) or record
    except Skipped as verdict:
        return Parsed(_numbered(origin, raw), None, [_numbered(origin, raw).problem("skipped", *verdict.args)])
    except RecordError as error:
        origin = _numbered(origin, raw)
        return Parsed(origin, None, [origin.problem("failed", "unreadable", str(error))])
    origin = Origin(*origin[:3], record.control("001") or None)
    kind = other_kind(record)
    if kind and not (authorities and kind == _NOT_BIBLIOGRAPHIC["z"]):
        reason = f"{kind} record, not a MARC 21 bibliographic or holdings record"
        return Parsed(origin, None, [origin.problem("skipped", "not-bibliographic", reason)])
    if raw.is_deleted:
        record = record.as_deleted()
    if raw.hidden:
        record = record._replace(hidden=raw.hidden)
    return Parsed(origin, record, [origin.problem("warning", *remark) for remark in dict.fromkeys(remarks)])


def _numbered(origin: Origin, raw: Raw) -> Origin:
    number = next(filter(None, (find(raw.data) for find in _NUMBER_FINDERS)), "")
    return origin._replace(number=clean(number)[:100] or None)


def other_kind(record: Record) -> str | None:
    if kind := kinds.kind_of(record.leader, record.controls, record.fields):
        return kind
    return "a MAB" if "M2.0" in record.leader[:12] else _NOT_BIBLIOGRAPHIC.get(record.leader[6])


class NoRecords(Exception):
    """One file is not a catalogue."""


class Empty(NoRecords):
    """It is blank, or a list of no records."""


def records_of(source: Source) -> Iterator[Raw]:
    """Nothing is given out until one piece proves that the file is a catalogue at all."""
    held: list[Raw] | None = []
    last = None
    head, pieces = _split(source)
    for last in pieces:
        if held is None:
            yield last
            continue
        held.append(last)
        if last.kind not in ("foreign", "warning"):
            yield from held
            held = None
        elif len(held) > _HELD_BACK:
            break
    if source.stream.damage and held is not None:
        raise Marc2LaError(f"the file is damaged or cut short: {source.stream.damage}")
    if held is not None:
        raise (Empty if _EMPTY.fullmatch(head.strip()) else NoRecords)(
            f"holds no MARC or MODS records{unreadable.named(head)}"
        )
    if source.stream.damage and last:
        verdict = "warning" if last.kind == "failed" else "failed"
        yield Raw(verdict, b"", f"the file is damaged or cut short from here on: {source.stream.damage}")


def _split(source: Source) -> tuple[bytes, Iterator[Raw]]:
    """The head of the file, and its pieces."""
    blocks = source.stream.blocks()
    if wide := wide_encoding(source.stream.head(8)):
        blocks = as_utf8(blocks, wide)
    unmarked = (block.removeprefix(codecs.BOM_UTF8) for block in blocks)
    first = next((block for block in unmarked if block.translate(None, _BLANK)), b"")
    if len(first.lstrip(_BLANK)) < _HEAD:
        first += next(blocks, b"")
    head = first.lstrip(_BLANK)[:_HEAD]
    blocks = chain([first], blocks)
    if head.startswith((b"{", b"[")):
        return head, json_split.split(blocks, {row.key: name for name, row in FORMATS.items() if row.key})
    for row in () if _MARKUP.match(head) else FORMATS.values():
        if row.split and row.may_be_in(head):
            return head, row.split(blocks)
    if not head.startswith(b"<") and b"<?xml" not in head[:2000]:
        return head, iter(())
    encoding = "utf-8" if wide else xml_encoding(head)
    if encoding.startswith("iso2022"):
        blocks, encoding = as_utf8(blocks, encoding), "utf-8"
    return head, xml_split.split(blocks, encoding, xml_elements(head))


def xml_elements(head: bytes) -> dict[bytes, str]:
    return {row.element: name for name, row in FORMATS.items() if row.element and row.may_be_in(head[:8192])}


def xml_encoding(head: bytes) -> str:
    declared = _DECLARED.search(head[:2200])
    name = declared[1].decode("latin-1") if declared else "utf-8"
    try:
        b"<".decode(name, "replace")
        encoding = codecs.lookup(name).name
    except (LookupError, ValueError):
        raise Marc2LaError(f"the XML declares an unknown encoding, {name!r}") from None
    # A declaration that could be read byte by byte is not in a wide encoding, whatever it says.
    return "utf-8" if encoding.startswith("utf") else encoding
