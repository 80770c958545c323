"""What a service has answered, kept so that a run that is stopped or repeated need not ask again."""

import sqlite3
import time
from pathlib import Path

import orjson

from marc2la.basics.errors import Marc2LaError, disk_errors
from marc2la.basics.iri import digest
from marc2la.identity.reconcile.service import Answers, Candidate

FORMAT = 1

_APPLICATION_ID = int.from_bytes(b"m2lR")
_KEPT_SECONDS = 90 * 24 * 3600
_SCHEMA = f"""
BEGIN;
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {FORMAT};
CREATE TABLE IF NOT EXISTS answers (
    service TEXT, query TEXT, asked REAL, candidates BLOB, PRIMARY KEY (service, query)
);
COMMIT;
"""


class Cache:
    def __init__(self, path: Path, address: str) -> None:
        self._service = digest(address.encode(errors="replace"))  # the address may hold a key
        with disk_errors(path):
            is_new = not path.exists() or not path.stat().st_size
            self._database = sqlite3.connect(path, timeout=30)
            if is_new:
                self._database.executescript(_SCHEMA)
            marks = self._database.execute("SELECT * FROM pragma_application_id, pragma_user_version").fetchone()
        if marks != (_APPLICATION_ID, FORMAT):
            raise Marc2LaError(f"{path}: not a cache that this marc2la can read; name another with --cache")

    def get(self, queries: list[str]) -> Answers:
        find = "SELECT candidates FROM answers WHERE service = ? AND query = ? AND asked > ?"
        return {
            query: [Candidate(*values) for values in orjson.loads(candidates)]
            for query in queries
            for (candidates,) in self._database.execute(find, (self._service, query, time.time() - _KEPT_SECONDS))
        }

    def put(self, answers: Answers) -> None:
        rows = [(self._service, query, time.time(), orjson.dumps(found, tuple)) for query, found in answers.items()]
        with self._database:
            self._database.executemany("INSERT OR REPLACE INTO answers VALUES (?, ?, ?, ?)", rows)

    def close(self) -> None:
        self._database.close()
