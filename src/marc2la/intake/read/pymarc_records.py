"""Records that a Python program hands over as pymarc's objects."""

from collections.abc import Iterable
from pathlib import Path

import orjson
import pymarc

from marc2la.basics.errors import Marc2LaError
from marc2la.intake.read.formats import Input, rereadable

NAME = "the records"

_UNREADABLE = b'{"leader": "", "fields": "pymarc could not read this record"}'


def checked(record: object) -> pymarc.Record | None:
    """pymarc's reader gives None for a record that it cannot read."""
    if record is None or isinstance(record, pymarc.Record):
        return record
    raise Marc2LaError(f"a record must be a pymarc.Record, not {type(record).__name__}")


def as_input(records: Iterable[object], place: int, scratch: Path) -> Input:
    """They go to disk one at a time, as MARC-in-JSON, so that all the workers can read them."""
    path = scratch / f"input-{place}"
    with path.open("wb") as file:
        for record in map(checked, records):
            file.write((_UNREADABLE if record is None else _as_json(record)) + b"\n")
    return rereadable(str(path), place, scratch)._replace(name=NAME)


def _as_json(record: pymarc.Record) -> bytes:
    try:
        return orjson.dumps(record.as_dict())
    except TypeError:
        return _UNREADABLE
