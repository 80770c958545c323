"""The hidden index of a harvest folder: its format on disk, and how far the harvest has come."""

import json
import sqlite3
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from marc2la.basics.errors import Marc2LaError

FORMAT = 2

_FILE = ".harvest.sqlite"
# A new index starts as format 1, and is upgraded like any other.
_FORMAT_1 = """
BEGIN;
CREATE TABLE state (json TEXT NOT NULL);
CREATE TABLE record (
    identifier TEXT PRIMARY KEY,
    digest BLOB,  -- NULL for a deleted record
    page TEXT,  -- NULL for a deletion that is yet to be written; empty for one that never will be
    seen INTEGER NOT NULL  -- the last run that listed it
) WITHOUT ROWID;
CREATE INDEX unwritten ON record (identifier) WHERE page IS NULL;
CREATE TABLE untidy (page TEXT PRIMARY KEY);
PRAGMA user_version = 1;
COMMIT;
"""
_FORMAT_2 = """
BEGIN;
ALTER TABLE record ADD COLUMN number TEXT;
ALTER TABLE record ADD COLUMN agency TEXT NOT NULL DEFAULT '';
ALTER TABLE record ADD COLUMN own_number TEXT NOT NULL DEFAULT '';
ALTER TABLE record ADD COLUMN short_version BLOB;
CREATE INDEX by_number ON record (number, digest);
PRAGMA user_version = 2;
"""


@dataclass
class State:
    source: str = ""  # a digest of the address, which may hold a key
    prefix: str = ""
    sets: list[str] = field(default_factory=list)
    since: str = ""  # the repository's time when the last finished run began
    owed: dict[str, str] = field(default_factory=dict)  # an earlier time, for a set whose list was in doubt
    stems: list[str] = field(default_factory=list)  # what identifiers have before the 001; two, if there is no rule
    run: int = 0
    is_whole: bool = False  # the last list of everything was sound
    loaded: str = ""  # the last page that was loaded and cleared away
    # Of the run in hand:
    began: str = ""  # or nothing, if it has finished
    start: str = ""  # what it asks for changes from
    is_full: bool = False
    is_short: bool = False  # a list ended before the size that it gave
    has_empty_list: bool = False
    sets_done: int = 0
    pages: int = 0
    counts: dict[str, int] = field(default_factory=dict)
    # Of the list in hand:
    token: str = ""
    received: int = 0
    size: int = 0

    def starting(self, began: str, start: str, *, is_full: bool) -> "State":
        """At the head of the first list."""
        state = replace(self, began=began, start=start, is_full=is_full, is_short=False, has_empty_list=False)
        return replace(state, sets_done=0, token="", received=0, size=0)

    def learn_stem(self, stem: str | None) -> None:
        """None is for an identifier that does not tell the 001."""
        if len(self.stems) < 2:
            self.stems = ["", ""] if stem is None else sorted({*self.stems, stem})


def opened(folder: Path) -> sqlite3.Connection:
    """Locked against any other harvest. The folder is made if need be."""
    if not (folder / _FILE).exists() and folder.exists() and any(path.name[0] != "." for path in folder.iterdir()):
        raise Marc2LaError(f"{folder}: not empty, and not a harvest; name a new folder")
    folder.mkdir(parents=True, exist_ok=True)
    index = sqlite3.connect(folder / _FILE, timeout=0)
    try:
        index.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT")
    except sqlite3.OperationalError as error:
        index.close()
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise
        raise Marc2LaError(f"{folder}: another harvest is writing to it") from None
    if version_of(index) > FORMAT:
        index.close()
        raise Marc2LaError(f"{folder}: harvested by a later release of marc2la")
    if not version_of(index):
        index.executescript(_FORMAT_1)
    return index


def version_of(index: sqlite3.Connection) -> int:
    return int(index.execute("PRAGMA user_version").fetchone()[0])


def add_numbers(index: sqlite3.Connection) -> None:
    """The caller fills the new columns and commits, so that a kill leaves format 1 as it was."""
    index.executescript(_FORMAT_2)


def read_state(index: sqlite3.Connection) -> State:
    stored = index.execute("SELECT json FROM state").fetchone()
    return State(**json.loads(stored[0])) if stored else State()


def write_state(index: sqlite3.Connection, state: State) -> None:
    index.execute("DELETE FROM state")
    index.execute("INSERT INTO state VALUES (?)", (json.dumps(asdict(state)),))
