"""The harvest folder: pages that hold the latest version of every record once, and an index that knows where.

A page is written before the index names it, and an old version leaves its page only afterwards. So a kill at any
moment leaves at worst a page to write again or to tidy, which the next run does first.
"""

import gzip
import hashlib
import html
import json
import os
import sqlite3
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from marc2la.basics.errors import Marc2LaError
from marc2la.intake.harvest.responses import Listed, Response, page_of
from marc2la.intake.read.marcxml import control_number

FORMAT = 1

_INDEX = ".harvest.sqlite"
_SCHEMA = f"""
BEGIN;
CREATE TABLE state (json TEXT NOT NULL);
CREATE TABLE record (
    identifier TEXT PRIMARY KEY,
    digest BLOB,  -- NULL for a deleted record
    page TEXT,  -- NULL for a deletion that is yet to be written
    seen INTEGER NOT NULL  -- the last run that listed it
) WITHOUT ROWID;
CREATE INDEX unwritten ON record (identifier) WHERE page IS NULL;
CREATE TABLE untidy (page TEXT PRIMARY KEY);
PRAGMA user_version = {FORMAT};
COMMIT;
"""
_DELETION = (
    '<metadata><record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000dam a2200000 a 4500</leader>'
    '<controlfield tag="001">{}</controlfield></record></metadata>'
)
_BATCH = 1000


@dataclass
class State:
    source: str = ""  # a digest of the address, which may hold a key
    prefix: str = ""
    sets: list[str] = field(default_factory=list)
    since: str = ""  # the repository's time when the last finished run began
    stems: list[str] = field(default_factory=list)  # what identifiers have before the 001; two, if there is no rule
    run: int = 0
    # Of the run in hand:
    began: str = ""  # or nothing, if it has finished
    start: str = ""  # what it asks for changes from
    is_full: bool = False
    is_short: bool = False  # a list ended before the size that it gave
    sets_done: int = 0
    token: str = ""
    received: int = 0
    pages: int = 0
    counts: dict[str, int] = field(default_factory=dict)


class Pages:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        if not (folder / _INDEX).exists() and folder.exists() and any(p.name[0] != "." for p in folder.iterdir()):
            raise Marc2LaError(f"{folder}: not empty, and not a harvest; name a new folder")
        folder.mkdir(parents=True, exist_ok=True)
        self._index = sqlite3.connect(folder / _INDEX, timeout=0)
        try:
            self._index.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT")
        except sqlite3.OperationalError as error:
            self._index.close()
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            raise Marc2LaError(f"{folder}: another harvest is writing to it") from None
        (version,) = self._index.execute("PRAGMA user_version").fetchone()
        if version > FORMAT:
            self._index.close()
            raise Marc2LaError(f"{folder}: harvested by a later release of marc2la")
        if not version:
            self._index.executescript(_SCHEMA)
        stored = self._index.execute("SELECT json FROM state").fetchone()
        self.state = State(**json.loads(stored[0])) if stored else State()
        self._write(self._next_page(), [])
        self._tidy()

    def close(self) -> None:
        self._index.close()

    @property
    def changes(self) -> Path:
        return self._folder / f"{self.state.run:06}"

    def is_empty(self) -> bool:
        return not self._index.execute("SELECT 1 FROM record LIMIT 1").fetchone()

    def add(self, records: list[Listed]) -> None:
        """Keeps what has changed, and the state, as one step."""
        page, state, counts = self._next_page(), self.state, Counter(self.state.counts)
        changed, old_pages = [], dict[str, dict[str, Listed]]()
        for record in {record.identifier: record for record in records}.values():
            digest = None if record.is_deleted else hashlib.blake2b(record.content, digest_size=16).digest()
            query = "SELECT digest, page FROM record WHERE identifier = ?"
            known = self._index.execute(query, (record.identifier,)).fetchone()
            place = known[1] if known else None
            if not known or known[0] != digest:
                counts["deleted" if record.is_deleted else "changed" if known else "new"] += 1
                if place:
                    self._index.execute("INSERT OR IGNORE INTO untidy VALUES (?)", (place,))
                if place and record.is_deleted:
                    # A header does not say which record it deletes, so the record's last version goes with it.
                    old_pages[place] = old_pages.get(place) or {one.identifier: one for one in self._read(place)}
                    record = record._replace(content=old_pages[place].get(record.identifier, record).content)
                elif not record.is_deleted:
                    self._learn_from(record)
                place = page if record.content or not record.is_deleted else None
                changed += [record] if place else []
            row = record.identifier, digest, place, state.run
            self._index.execute("INSERT OR REPLACE INTO record VALUES (?, ?, ?, ?)", row)
        state.counts = dict(counts)
        self._commit(changed)

    def unlisted(self) -> Iterator[list[Listed]]:
        """As deletions, in batches: the records that this run has not met."""
        query = (
            "SELECT identifier FROM record WHERE identifier > ? AND seen < ? AND digest IS NOT NULL ORDER BY 1 LIMIT ?"
        )
        last = ""
        while rows := self._index.execute(query, (last, self.state.run, _BATCH)).fetchall():
            yield [Listed(identifier, is_deleted=True) for (identifier,) in rows]
            last = rows[-1][0]

    def write_deletions(self) -> None:
        """Those of records that were never harvested, which a store may have from an export. They wait for the end of
        the run, when the other records have shown whether an identifier tells the 001."""
        stem = self.state.stems[0] if len(self.state.stems) == 1 else None
        query = "SELECT identifier FROM record WHERE page IS NULL LIMIT ?"
        while identifiers := [row[0] for row in self._index.execute(query, (_BATCH,))]:
            records = []
            for identifier in identifiers:
                number = identifier.removeprefix(stem) if stem is not None and identifier.startswith(stem) else ""
                content = _DELETION.format(html.escape(number)).encode() if number else b""
                records.append(Listed(identifier, True, content=content))
                self._index.execute("UPDATE record SET page = ? WHERE identifier = ?", (self._next_page(), identifier))
            self._commit(records)

    def save(self) -> None:
        self._commit([])

    def _learn_from(self, record: Listed) -> None:
        if len(self.state.stems) < 2:
            number = (control_number(record.content) or "").strip()
            stem = record.identifier.removesuffix(number)
            fits = stem != record.identifier and stem[-1:] in ":/"
            self.state.stems = sorted({*self.state.stems, stem}) if fits else [stem, stem]

    def _commit(self, records: list[Listed]) -> None:
        if records:
            self._write(self._next_page(), records)
            self.state.pages += 1
        self._index.execute("DELETE FROM state")
        self._index.execute("INSERT INTO state VALUES (?)", (json.dumps(asdict(self.state)),))
        self._index.commit()
        self._tidy()

    def _tidy(self) -> None:
        query = "SELECT 1 FROM record WHERE identifier = ? AND page = ?"
        for (page,) in self._index.execute("SELECT page FROM untidy").fetchall():
            kept = [one for one in self._read(page) if self._index.execute(query, (one.identifier, page)).fetchone()]
            self._write(page, kept)
            self._index.execute("DELETE FROM untidy WHERE page = ?", (page,))
        self._index.commit()

    def _next_page(self) -> str:
        return f"{self.changes.name}/{self.state.pages + 1:06}.xml.gz"

    def _read(self, page: str) -> list[Listed]:
        try:
            return Response(gzip.decompress((self._folder / page).read_bytes())).records
        except FileNotFoundError:
            return []  # a user who loads only the changes may clear old ones away
        except (EOFError, zlib.error, gzip.BadGzipFile):
            raise Marc2LaError(f"{self._folder / page}: the file is damaged; harvest into a new folder") from None

    def _write(self, page: str, records: list[Listed]) -> None:
        path, temporary = self._folder / page, self._folder / ".page"
        if not records:
            path.unlink(missing_ok=True)
            with suppress(OSError):
                path.parent.rmdir()
            return
        with temporary.open("wb") as file:
            file.write(gzip.compress(page_of(records), 4, mtime=0))
            file.flush()
            os.fsync(file.fileno())
        path.parent.mkdir(exist_ok=True)
        temporary.replace(path)
