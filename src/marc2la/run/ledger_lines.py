"""The lines of records.jsonl, which tell `load` what each record gave. docs/architecture.md describes them."""

import orjson

from marc2la.join import Unit

_LINE = orjson.OPT_APPEND_NEWLINE


def record_line(unit: Unit, documents: list[str], fragments: list[str]) -> bytes:
    """With no documents, the record is to be removed."""
    holdings = {f"{part.source}\t{part.number}": part.version for own in unit.holdings for part in own.parts}
    line = {"number": unit.bib.number, "source": unit.bib.source, "version": unit.bib.version, "holdings": holdings}
    return orjson.dumps(
        line | {"deleted": unit.bib.record.is_deleted, "documents": documents, "fragments": fragments}, option=_LINE
    )


def failed_line(number: str) -> bytes:
    """A record that could not be converted is neither changed nor missing."""
    return orjson.dumps({"number": number, "failed": True}, option=_LINE)
