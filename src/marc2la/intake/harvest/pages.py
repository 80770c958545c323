"""The harvest folder: pages that hold the latest version of every record once, and an index that knows where.

A page is written before the index names it, and an old version leaves its page only afterwards. So a kill at any
moment leaves at worst a page to write again or to tidy, which the next run does first.
"""

import gzip
import hashlib
import os
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from marc2la.basics.errors import Marc2LaError
from marc2la.intake.harvest import index
from marc2la.intake.harvest.numbers import Numbers, deletion_of, numbers_of
from marc2la.intake.harvest.responses import Listed, Response, page_of

_NO_PAGE = ""  # of a deletion that must not be passed on
_BATCH = 1000
_SAME_RECORD = """number = :number AND (agency = :agency OR '' IN (agency, :agency))
    AND (own_number = :own_number OR '' IN (own_number, :own_number))"""
_SET_NUMBERS = "UPDATE record SET (number, agency, own_number, short_version) = (?, ?, ?, ?) WHERE identifier = ?"
_UNLISTED = "seen < ? AND digest IS NOT NULL"


class Pages:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._index = index.opened(folder)
        self.state = index.read_state(self._index)
        if index.version_of(self._index) < index.FORMAT:
            self._upgrade()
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
        state, counts = self.state, Counter(self.state.counts)
        written: list[Listed] = []
        old_pages: dict[str, dict[str, Listed]] = {}
        # Deletions go last, so that they see a record that has come back under another identifier.
        for record in sorted({one.identifier: one for one in records}.values(), key=lambda one: one.is_deleted):
            digest = None if record.is_deleted else hashlib.blake2b(record.content, digest_size=16).digest()
            query = "SELECT digest, page FROM record WHERE identifier = ?"
            known = self._index.execute(query, (record.identifier,)).fetchone()
            page = known[1] if known else None
            has_changed = not known or known[0] != digest
            if has_changed:
                counts["deleted" if record.is_deleted else "changed" if known else "new"] += 1
            self._index.execute(
                "INSERT INTO record (identifier, digest, seen) VALUES (?, ?, ?)"
                " ON CONFLICT (identifier) DO UPDATE SET digest = excluded.digest, seen = excluded.seen",
                (record.identifier, digest, state.run),
            )
            if record.is_deleted and has_changed:
                written += self._delete(record, page, old_pages)
            elif has_changed or (digest and state.is_full and page and page <= state.loaded):
                written.append(self._keep(record, page))
        state.counts = dict(counts)
        self._commit(written)

    def _keep(self, record: Listed, old_page: str | None) -> Listed:
        self._move(record.identifier, old_page, self._next_page())
        numbers = self._note_numbers(record)
        query = f"SELECT identifier, page FROM record WHERE digest IS NULL AND {_SAME_RECORD}"
        for identifier, page in self._index.execute(query, numbers._asdict()).fetchall():
            self._move(identifier, page, _NO_PAGE)
        return record

    def _delete(self, header: Listed, old_page: str | None, old_pages: dict[str, dict[str, Listed]]) -> list[Listed]:
        """A header does not say which record it deletes, so the record's last version goes with it."""
        query = "SELECT number, agency, own_number, short_version FROM record WHERE identifier = ?"
        numbers = Numbers(*self._index.execute(query, (header.identifier,)).fetchone())
        if not old_page and header.content:
            numbers = self._note_numbers(header)
        if self._lives_on(numbers):
            self._move(header.identifier, old_page, _NO_PAGE)
            return []
        if old_page and old_page not in old_pages:
            old_pages[old_page] = {one.identifier: one for one in self._read(old_page)}
        last = old_pages[old_page].get(header.identifier) if old_page else None
        content = last.content if last else numbers.content() or header.content
        self._move(header.identifier, old_page, self._next_page() if content else None)
        return [header._replace(content=content)] if content else []

    def _lives_on(self, numbers: Numbers) -> bool:
        """Whether a deleted record is in the repository under another identifier."""
        query = f"SELECT 1 FROM record WHERE digest IS NOT NULL AND {_SAME_RECORD}"
        return bool(self._index.execute(query, numbers._asdict()).fetchone())

    def _move(self, identifier: str, old_page: str | None, page: str | None) -> None:
        if old_page:
            self._index.execute("INSERT OR IGNORE INTO untidy VALUES (?)", (old_page,))
        self._index.execute("UPDATE record SET page = ? WHERE identifier = ?", (page, identifier))

    def _note_numbers(self, record: Listed) -> Numbers:
        numbers = numbers_of(record.content)
        self._index.execute(_SET_NUMBERS, (*numbers, record.identifier))
        if not record.is_deleted:
            self.state.learn_stem(numbers.stem_of(record.identifier))
        return numbers

    def count_live(self) -> int:
        return int(self._index.execute("SELECT count(digest) FROM record").fetchone()[0])

    def count_unlisted(self) -> int:
        query = f"SELECT count(*) FROM record WHERE {_UNLISTED}"
        return int(self._index.execute(query, (self.state.run,)).fetchone()[0])

    def unlisted(self) -> Iterator[list[Listed]]:
        """As deletions, in batches: the records that this run has not met."""
        query = f"SELECT identifier FROM record WHERE identifier > ? AND {_UNLISTED} ORDER BY 1 LIMIT ?"
        last = ""
        while rows := self._index.execute(query, (last, self.state.run, _BATCH)).fetchall():
            yield [Listed(identifier, is_deleted=True) for (identifier,) in rows]
            last = rows[-1][0]

    def count_waiting_deletions(self) -> int:
        """Those of records that were never harvested, which a store may have from an export."""
        return int(self._index.execute("SELECT count(*) FROM record WHERE page IS NULL").fetchone()[0])

    def write_waiting_deletions(self, stem: str | None) -> int:
        """Each 001 is its identifier without the stem. Returns how many are written with no 001."""
        query, unnumbered = "SELECT identifier FROM record WHERE page IS NULL LIMIT ?", 0
        while identifiers := [row[0] for row in self._index.execute(query, (_BATCH,))]:
            records = []
            for identifier in identifiers:
                number = identifier.removeprefix(stem) if stem is not None and identifier.startswith(stem) else ""
                records.append(Listed(identifier, True, content=deletion_of(number) if number else b""))
                self._note_numbers(records[-1])
                self._move(identifier, None, self._next_page())
                unnumbered += not number
            self._commit(records)
        return unnumbered

    def unloaded(self) -> list[Path]:
        """Oldest first."""
        return [self._folder / page for page in self._pages() if page > self.state.loaded]

    def has_every_record(self) -> bool:
        query = "SELECT 1 FROM record WHERE digest IS NOT NULL AND page <= ?"
        return not self._index.execute(query, (self.state.loaded,)).fetchone()

    def clear_up_to(self, last: Path) -> None:
        self.state.loaded = max(self.state.loaded, f"{last.parent.name}/{last.name}")
        self.save()
        for page in self._pages():
            if page <= self.state.loaded:
                self._write(page, [])

    def save(self) -> None:
        self._commit([])

    def _upgrade(self) -> None:
        """Format 1 kept no numbers, nor the size of a list that was under way."""
        index.add_numbers(self._index)
        query = "SELECT 1 FROM record WHERE identifier = ? AND page = ?"
        for page in self._pages():
            for record in self._read(page):
                if self._index.execute(query, (record.identifier, page)).fetchone():
                    self._note_numbers(record)
        query = "SELECT identifier, page, number, agency, own_number FROM record WHERE digest IS NULL"
        for identifier, page, *numbers in self._index.execute(query).fetchall():
            if self._lives_on(Numbers(*numbers)):
                self._move(identifier, page, _NO_PAGE)
        if self.state.is_full:
            self.state.token, self.state.received = "", 0
        self.save()

    def _pages(self) -> list[str]:
        return sorted(f"{path.parent.name}/{path.name}" for path in self._folder.glob("[0-9]*/[0-9]*.xml.gz"))

    def _commit(self, records: list[Listed]) -> None:
        if records:
            self._write(self._next_page(), records)
            self.state.pages += 1
        index.write_state(self._index, self.state)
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
