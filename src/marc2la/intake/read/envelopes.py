"""The JSON in which FOLIO and Alma wrap a record, and say whether it may be shown."""

from typing import Any

from marc2la.basics.errors import RecordError
from marc2la.basics.record import Record, Remark
from marc2la.intake.read import marcjson, marcxml
from marc2la.intake.read.raw import Raw, Skipped

ALMA_SUPPRESSED = "Alma's suppress_from_publishing is true"

_CODED = ("006", "007", "008")


def parse_folio(raw: Raw, remarks: list[Remark]) -> Record:
    envelope = marcjson.loaded(raw.data, remarks)
    state = str(_member(envelope, "state") or "ACTUAL").upper()
    if state not in ("ACTUAL", "DELETED"):
        # It must neither stand for the version that is ACTUAL nor remove it.
        raise Skipped("superseded", f"FOLIO's state for this version of the record is {state[:20]}, not ACTUAL")
    content = _member(envelope, "parsedRecord", "content")
    if not content:
        raise RecordError("FOLIO's envelope has no parsedRecord")
    if isinstance(content, str):
        content = marcjson.loaded(content.encode(errors="replace"), remarks)
    record = marcjson.record_of(content, remarks)
    record = record._replace(
        leader=record.leader.replace("\\", " "),
        controls=[(tag, value.replace("\\", " ") if tag in _CODED else value) for tag, value in record.controls],
    )
    if state == "DELETED" or _is_true(_member(envelope, "deleted")):
        return record.as_deleted()
    is_suppressed = _is_true(_member(envelope, "additionalInfo", "suppressDiscovery"))
    return record._replace(hidden="FOLIO's suppressDiscovery is true") if is_suppressed else record


def parse_alma(raw: Raw, remarks: list[Remark]) -> Record:
    envelope = marcjson.loaded(raw.data, remarks)
    texts = _member(envelope, "anies")
    text = texts[0] if isinstance(texts, list) and texts else texts
    if not isinstance(text, str) or "tag=" not in text:
        raise RecordError("Alma's envelope has no MARCXML in anies")
    # The declaration says UTF-16, of text that is no longer bytes.
    xml = text.partition("?>")[2] if text.lstrip().startswith("<?xml") else text
    record = marcxml.parse(Raw("marcxml", xml.strip().encode(errors="replace"), "utf-8"), remarks)
    is_suppressed = _is_true(_member(envelope, "suppress_from_publishing"))
    return record._replace(hidden=ALMA_SUPPRESSED) if is_suppressed else record


def _member(value: Any, *path: str) -> Any:
    for key in path:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _is_true(value: Any) -> bool:
    return value is True or (isinstance(value, str) and value.lower() == "true")
