"""Building or extending an index. The new one is made beside the old, and takes its place only when it is whole."""

import datetime
import os
import shutil
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from marc2la.basics.errors import Marc2LaError, disk_errors
from marc2la.basics.locks import FileLock
from marc2la.basics.profile import Profile
from marc2la.basics.record import Problem
from marc2la.identity.authorities.formats import NOT_AN_AUTHORITY, holds_none, pieces
from marc2la.identity.authorities.index import FORMAT, SCHEMA, Index, SourceFile, is_index
from marc2la.identity.authorities.progress import ReadingBar, sorting_bar
from marc2la.identity.authorities.rows import rows_of
from marc2la.intake.read import Input
from marc2la.intake.read.formats import rereadable

Note = Callable[[Problem], None]

# What most authorities' JSON has in it, the commonest last.
_DICTIONARY = (
    b'"https://sws.geonames.org/","http://vocab.getty.edu/ulan/500","http://www.idref.fr/","https://orcid.org/0000-000'
    b'","http://data.bnf.fr/ark:/12148/cb1","https://id.oclc.org/worldcat/entity/E39P","https://isni.org/isni/00000000'
    b'"],"wikidata","http://id.worldcat.org/fast/","local:de-101:","https://d-nb.info/gnd/1"],"gnd","POINT(",'
    b'"http://id.loc.gov/authorities/subjects/sh","concept",["History","United States"],"lcsh","work","meeting",'
    b'"group",["University of ","organization","","",[],[],["place",[" (N.Y.)"],[]],null,null,[],null,[],'
    b'"http://www.wikidata.org/entity/Q","http://viaf.org/viaf/","local:ocolc:oca0"],"naf","20'
    b'["http://id.loc.gov/authorities/names/no20","person",["'
)
# Of one record's versions the latest stays; of equals, the one added by the later build.
_SUPERSEDE = """
CREATE TABLE work.superseded (id INTEGER PRIMARY KEY);
INSERT INTO work.superseded SELECT id FROM (
    SELECT id, row_number() OVER (PARTITION BY key ORDER BY version DESC, id > {old} DESC, checksum, id) AS place
    FROM authorities
) WHERE place > 1;
DELETE FROM authorities WHERE id IN work.superseded;
DELETE FROM keys WHERE authority IN work.superseded;
INSERT OR IGNORE INTO keys SELECT value, found.id FROM work.found, json_each(hashes)
    WHERE found.id NOT IN work.superseded ORDER BY 1, 2;
UPDATE about SET (authorities, fingerprint) = (
    SELECT count(*), printf('%x-%x', count(*), sum(checksum)) FROM authorities
);
"""


def build_index(
    files: Sequence[str | Input],
    path: Path,
    profile: Profile,
    note: Note,
    *,
    jobs: int = 1,
    progress: bool = False,
) -> list[SourceFile]:
    """Adds the files to the index at `path`, which is made if need be, and says what each gave."""
    with disk_errors(path):
        path = path.resolve() if path.is_symlink() else path
        if path.exists() and not is_index(path) and (path.is_dir() or path.stat().st_size):
            raise Marc2LaError(f"{path}: is there already, and is not an index of authorities; name a new file")
        with _work_folder(path) as work:
            inputs = [one if isinstance(one, Input) else rereadable(one, at, work) for at, one in enumerate(files, 1)]
            with closing(_opened(path, work)) as database:
                [(old,)] = database.execute("SELECT coalesce(max(id), 0) FROM authorities")
                added = [_add(database, given, profile, note, jobs, progress) for given in inputs]
                if added and not any(file.authorities for file in added):
                    raise holds_none(inputs[0], None)
                database.executemany("INSERT INTO sources VALUES (?, ?, ?, ?, ?, ?)", added)
                with sorting_bar(database, progress):
                    database.executescript(_SUPERSEDE.format(old=old))
            with (work / "index").open("rb+") as file:
                os.fsync(file.fileno())
            (work / "index").replace(path)
    return added


@contextmanager
def _work_folder(path: Path) -> Iterator[Path]:
    """What a killed build left there is cleared by the next."""
    folder = path.with_name(f".{path.name}.building")
    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / "lock")
    if not lock.acquire(exclusive=True, wait=0):
        raise Marc2LaError(f"{path}: another build of this index is running")
    try:
        shutil.rmtree(folder / "files", ignore_errors=True)
        (folder / "files").mkdir()
        yield folder / "files"
    finally:
        shutil.rmtree(folder, ignore_errors=True)
        lock.release()
        if os.name == "nt":  # where an open file cannot be removed
            shutil.rmtree(folder, ignore_errors=True)


def _opened(path: Path, work: Path) -> sqlite3.Connection:
    if extends := is_index(path):
        Index(path).close()  # refuses another format
        shutil.copyfile(path, work / "index")
    database = sqlite3.connect(work / "index")
    database.execute("ATTACH ? AS work", (str(work / "found"),))
    for name in ("main", "work"):
        database.executescript(f"PRAGMA {name}.journal_mode = OFF; PRAGMA {name}.synchronous = OFF")
    database.executescript("PRAGMA cache_size = -20000; CREATE TABLE work.found (id INTEGER PRIMARY KEY, hashes TEXT)")
    database.execute(f"PRAGMA user_version = {FORMAT}")
    if not extends:
        database.executescript(SCHEMA)
        database.execute("INSERT INTO about (dictionary) VALUES (?)", (_DICTIONARY,))
    return database


def _add(
    database: sqlite3.Connection, given: Input, profile: Profile, note: Note, jobs: int, progress: bool
) -> SourceFile:
    [(dictionary,)] = database.execute("SELECT dictionary FROM about")
    [(start,)] = database.execute("SELECT coalesce(max(id), 0) + 1 FROM authorities")
    files = [given.path] if given.path.is_file() else [one for one in given.path.rglob("*") if one.is_file()]
    size = sum(file.stat().st_size for file in files)
    count, warnings, formats, first = 0, 0, set(), None
    with closing(ReadingBar(given.name, size, progress)) as bar:
        for rows, problems, named in rows_of(pieces(given, bar.opened), profile, dictionary, jobs):
            numbered = list(enumerate(rows, start + count))
            database.executemany("INSERT INTO authorities VALUES (?,?,?,?,?)", [(at, *row[:4]) for at, row in numbered])
            database.executemany("INSERT INTO work.found VALUES (?, ?)", [(at, row[4]) for at, row in numbered])
            count, warnings = count + len(rows), warnings + len(problems)
            formats |= named
            bar.show(count)
            for problem in problems:
                first = first or problem
                note(problem)
    if not count and not (first and first.cause == NOT_AN_AUTHORITY):
        raise holds_none(given, first)
    name = given.name.encode(errors="backslashreplace").decode()
    kinds = ", ".join(sorted(formats)) or "no authorities"
    return SourceFile(name, kinds, size, count, warnings, datetime.date.today().isoformat())
