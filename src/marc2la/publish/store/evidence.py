"""The authorities, indexes and decisions of a store, as each load changes them."""

import sqlite3
from collections.abc import Callable
from pathlib import Path
from typing import Any

import orjson

from marc2la.basics.profile import Profile
from marc2la.identity.authorities import Authority, Index, is_index
from marc2la.identity.identify import Register, Settings
from marc2la.identity.identify.decisions import Decision
from marc2la.publish.store.output import Run
from marc2la.publish.write.parts import AUTHORITIES


class Evidence:
    """What a run does not bring stays as it was, unless the load is full."""

    def __init__(self, ledger: sqlite3.Connection, run: Run, *, is_full: bool) -> None:
        self._sql = ledger.execute
        self._run, self._is_full = run, is_full
        self._given = run.identity()
        has_settings = self._sql("SELECT 1 FROM sqlite_master WHERE name = 'setting'").fetchone()
        rows = self._sql("SELECT name, json FROM setting") if has_settings else ()
        self._stored: dict[str, Any] = {name: orjson.loads(json) for name, json in rows}
        settings = self._given["settings"] or self._stored.get("settings")
        self.settings = Settings(**settings) if settings else Settings.of(Profile(base=run.base))

    def update(self, register: Register, note: Callable[[str], None], *, force: bool) -> None:
        self._open_indexes(register, note)
        self._take_authorities(register, note, force or self._is_full)
        decisions = self._given["decisions"]
        if (decisions is not None or self._is_full) and (
            withdrawn := register.sources.replace_decisions(Decision(*row) for row in decisions or ())
        ):
            note(f"{withdrawn:,} decision(s) of earlier loads are not in this run's table, and no longer apply")

    def _open_indexes(self, register: Register, note: Callable[[str], None]) -> None:
        named = self._given["indexes"] or ([] if self._is_full else self._stored.get("indexes", []))
        indexes = [Index(Path(path)) for path, _ in named if is_index(Path(path))]
        register.sources.indexes, register.sources.uses_copies = indexes, len(indexes) < len(named)
        present = {str(index.path): index.fingerprint for index in indexes}
        for path in (path for path, _ in named if path not in present):
            note(f"the index {path} is not here, so only the authorities that conversions found in it are used")
        now = {
            "settings": self.settings._asdict(),
            "indexes": [[path, present.get(path, mark)] for path, mark in named],
        }
        marks = [sorted(mark for _, mark in one.get("indexes", ())) for one in (now, self._stored)]
        if self._stored and (now["settings"] != self._stored["settings"] or marks[0] != marks[1]):
            register.reconsider_all()
        for name, value in now.items():
            self._sql("REPLACE INTO setting VALUES (?, ?)", (name, orjson.dumps(value)))

    def _take_authorities(self, register: Register, note: Callable[[str], None], force: bool) -> None:
        self._sql("CREATE TEMP TABLE given (name TEXT PRIMARY KEY) WITHOUT ROWID")
        with self._run.reading(AUTHORITIES):
            for line in self._run.lines(AUTHORITIES):
                is_copy, authority = line[1:2] == b"1", Authority.from_json(line[3:-1])
                self._sql("INSERT OR IGNORE INTO given VALUES (?)", (authority.key,))
                if not register.sources.put_authority(authority, is_copy=is_copy, force=force or is_copy):
                    note(f"authority {authority.key} was not loaded: the store has a later version (005) of it")
        if self._is_full:
            register.sources.remove_authorities_but("given")
