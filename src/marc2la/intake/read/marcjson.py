"""MARC-in-JSON."""

import json
import re
from typing import Any

import orjson

from marc2la.basics.errors import RecordError
from marc2la.basics.record import DataField, Record, Remark
from marc2la.intake.read.encoding import decode_text
from marc2la.intake.read.raw import MAX_NESTING, Raw
from marc2la.intake.read.repair import repaired

_TOO_DEEP = f"the JSON is nested past the limit of {MAX_NESTING} levels"
_CONTROL_NUMBER = re.compile(rb'"001"\s*:\s*"([^"]*)"')


def parse(raw: Raw, remarks: list[Remark]) -> Record:
    return record_of(loaded(raw.data, remarks), remarks)


def loaded(data: bytes, remarks: list[Remark]) -> Any:
    try:
        return orjson.loads(data)
    except ValueError as error:
        if str(error).startswith("depth limit"):
            raise RecordError(_TOO_DEEP) from None
    try:
        return json.loads(decode_text(data, "", remarks), strict=False)  # which forgives more
    except RecursionError:
        raise RecordError(_TOO_DEEP) from None
    except ValueError as error:
        raise RecordError(f"the JSON is cut short or not well-formed: {getattr(error, 'msg', error)}") from None


def record_of(source: Any, remarks: list[Remark]) -> Record:
    controls: list[tuple[str, str]] = []
    fields: list[DataField] = []
    try:
        for field in source["fields"]:
            for tag, content in field.items():
                if isinstance(content, dict):
                    subfields = [
                        (code, _text(v)) for part in content.get("subfields") or [] for code, v in part.items()
                    ]
                    first, second = _text(content.get("ind1")), _text(content.get("ind2"))
                    fields.append((_text(tag), (first or " " * len(second)) + second, subfields))
                else:
                    controls.append((_text(tag), _text(content)))
        leader = _text(source.get("leader"))
    except (AttributeError, KeyError, TypeError):
        raise RecordError("the JSON is not laid out as MARC-in-JSON, or is nested too deeply") from None
    if any(len(tag) != 3 for tag, _ in controls) or any(len(field[0]) != 3 for field in fields):
        raise RecordError("the JSON is not MARC-in-JSON: its fields are not keyed by tag")
    return repaired(leader, controls, fields, remarks)


def _text(value: Any) -> str:
    if isinstance(value, dict | list):
        raise TypeError
    return "" if value is None else str(value).encode(errors="replace").decode()


def control_number(data: bytes) -> str | None:
    match = _CONTROL_NUMBER.search(data)
    return match[1].decode(errors="replace") if match else None
