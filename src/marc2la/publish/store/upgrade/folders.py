"""An output folder of format 1 or 2, written again in the present format in a temporary folder."""

import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import msgspec
import orjson

from marc2la.basics.database import connect_scratch, new_catalogue
from marc2la.basics.errors import Marc2LaError
from marc2la.basics.iri import digest
from marc2la.basics.profile import Profile
from marc2la.identity.authorities import Authority
from marc2la.identity.identify import Evidence, Register, Settings
from marc2la.identity.identify.decisions import Decision
from marc2la.identity.identify.register.rows import new_mention
from marc2la.identity.identify.register.sources import NamedIndex
from marc2la.publish.store.output import Run
from marc2la.publish.store.upgrade.rows import (
    add_draft,
    draft_of_documents,
    draft_of_format_2,
    old_bib,
    old_held,
    old_holdings,
    pinned_mention,
)
from marc2la.publish.write.output_folder import CATALOGUE, FORMAT_VERSION, PROBLEMS, read_summary
from marc2la.publish.write.parts import DOCUMENTS, RECORDS
from marc2la.publish.write.record_rows import Bib, Failed, LoneHoldings, Row, line_of

_FRAGMENTS = "fragments.jsonl"  # of format 1
_MENTIONS, _AUTHORITIES, _IDENTITY = "mentions.jsonl", "authorities.jsonl", "identity.json"  # of format 2


@contextmanager
def opened_run(path: Path) -> Iterator[Run]:
    run = Run(path, read_summary(path))
    version = run.summary["format"]
    if version not in range(1, FORMAT_VERSION + 1):
        raise Marc2LaError(f"{path}: the output has format {version}, which needs a newer marc2la")
    run.check_sizes(RECORDS, DOCUMENTS, CATALOGUE, _MENTIONS, _AUTHORITIES)
    if version == FORMAT_VERSION:
        yield run
        return
    with tempfile.TemporaryDirectory() as scratch:
        new = Run(Path(scratch), run.summary | {"files": [CATALOGUE, RECORDS], "bytes": {}})
        new.is_decided = False
        new.summary["holds_suppressed"] = [one for one in run.summary.get("notices", ()) if "as suppressed" in one]
        with closing(new_catalogue(new.catalogue)) as catalogue, (new.path / RECORDS).open("wb") as records:
            register = Register(catalogue)
            rows = _from_format_1(run, register, new) if version == 1 else _from_format_2(run, register)
            records.writelines(map(line_of, rows))
            catalogue.execute("COMMIT")
        yield new


def _from_format_2(run: Run, register: Register) -> Iterator[Row]:
    with run.reading(_IDENTITY):
        given = orjson.loads((run.path / _IDENTITY).read_bytes())
        evidence = Evidence(
            msgspec.convert(given["settings"], Settings),
            indexes=msgspec.convert(given["indexes"], list[NamedIndex]),
            decisions=msgspec.convert(given["decisions"], list[Decision] | None, strict=False),
        )
    with run.reading(_AUTHORITIES):
        pairs = map(orjson.loads, run.lines(_AUTHORITIES))
        evidence.authorities = ((Authority.from_json(orjson.dumps(one)), bool(is_copy)) for is_copy, one in pairs)
        evidence.apply(register)
    with run.reading(_MENTIONS):
        lines = map(bytes.rstrip, run.lines(_MENTIONS))
        register.tables.add(new_mention(register.tables.packer, digest(line), line, 1) for line in lines)
    with run.reading(RECORDS):
        for line in map(orjson.loads, run.record_lines()):
            row = _row(line, run.base)
            if isinstance(row, Bib) and row.documents:
                row.mentions = line["mentions"]
                add_draft(row, draft_of_format_2(line["draft"], line["listing"]))
                _check_mentions(row, register, run, _MENTIONS)
            yield row


def _from_format_1(run: Run, register: Register, new: Run) -> Iterator[Row]:
    Evidence(Settings.of(Profile(base=run.base))).apply(register)
    new.has_settings = False
    with run.reading(_FRAGMENTS):
        lines = map(bytes.rstrip, run.lines(_FRAGMENTS))
        packer = register.tables.packer
        register.tables.add(new_mention(packer, digest(line), pinned_mention(line, run.base), 1) for line in lines)
    has_documents = False
    with closing(_documents_by_iri(run, new.path / "documents")) as documents, run.reading(RECORDS):
        for line in map(orjson.loads, run.record_lines()):
            row = _row(line, run.base)
            if isinstance(row, Bib) and row.documents:
                query = "SELECT json FROM document WHERE iri = ?"
                found = [json for iri in line["documents"] for (json,) in documents.execute(query, (iri,))]
                if len(found) < len(row.documents):
                    raise run.damaged(DOCUMENTS)
                row.mentions, has_documents = line["fragments"], True
                add_draft(row, draft_of_documents(found))
                _check_mentions(row, register, run, _FRAGMENTS)
            yield row
    with run.reading(PROBLEMS):
        for problem in map(orjson.loads, run.lines(PROBLEMS)):
            if problem["cause"] == "no-bib" or (problem["cause"] == "deleted-holdings" and not has_documents):
                new.notes.append(f"holdings {problem['id']} changed nothing ({problem['reason']})")


def _documents_by_iri(run: Run, path: Path) -> sqlite3.Connection:
    documents = connect_scratch(path)
    documents.execute("CREATE TABLE document (iri TEXT PRIMARY KEY, json BLOB)")
    with run.reading(DOCUMENTS):
        rows = ((orjson.loads(line)["id"], line) for line in run.lines(DOCUMENTS))
        documents.executemany("REPLACE INTO document VALUES (?, ?)", rows)
    return documents


def _row(line: dict[str, Any], base: str) -> Row:
    """A bib's is without its mentions and its draft."""
    if line.get("failed"):
        return Failed(line["number"])
    if "holdings_key" in line:
        return LoneHoldings(old_held(line["holdings_key"], line["version"]), line["bibs"], line["deleted"])
    bib = old_bib(
        line["number"], line["source"], line["version"], line.get("own_number", ""), is_deleted=line["deleted"]
    )
    bib.documents = [iri.removeprefix(base) for iri in line["documents"]]
    carriers = {key: [iri.removeprefix(base) for iri in own] for key, own in line.get("carriers", {}).items()}
    bib.holdings = old_holdings(line["holdings"], carriers)
    bib.moved = {old.removeprefix(base): new.removeprefix(base) for old, new in line.get("moved", {}).items()}
    return bib


def _check_mentions(bib: Bib, register: Register, run: Run, name: str) -> None:
    if not all(register.has(bytes.fromhex(one)) for one in bib.mentions):
        raise run.damaged(name)
