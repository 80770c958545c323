"""What identity is decided by, besides the mentions: a profile's settings, authorities, indexes and decisions."""

import sqlite3
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import TypeVar

from marc2la.basics.identifiers import Identifiers
from marc2la.basics.profile import Profile
from marc2la.basics.record import Origin, Problem
from marc2la.identity.authorities import Authority, Index, is_index, read_authorities
from marc2la.identity.authorities.index import key_hash
from marc2la.identity.identify.decisions import Decision, read_decisions
from marc2la.identity.identify.register import Register
from marc2la.identity.identify.register.reader import Reader
from marc2la.identity.identify.register.rows import watch_hash
from marc2la.identity.identify.register.sources import (
    DECISIONS,
    AuthorityRow,
    NamedIndex,
    store_setting,
    stored_setting,
)
from marc2la.identity.identify.register.tables import Tables
from marc2la.identity.identify.settings import Settings
from marc2la.intake.read import Input

_T = TypeVar("_T")


@dataclass
class Evidence:
    settings: Settings
    authorities: Iterable[tuple[Authority, bool]] = ()  # each with whether it is a copy from an index
    indexes: list[NamedIndex] = field(default_factory=list)
    decisions: list[Decision] | None = None  # None if no table was given, which differs from an empty one
    decision_rows: list[Origin] = field(default_factory=list)
    source: str = ""

    @classmethod
    def from_files(
        cls, profile: Profile, authorities: Sequence[Input], decisions: Input | None, note: Callable[[Problem], None]
    ) -> "Evidence":
        """The authority files are read when it is applied."""
        identifiers = Identifiers(profile.vocabulary, profile.source)
        evidence = cls(Settings.of(profile), source=profile.source)
        files = []
        for given in _heeded(authorities, "authorities", profile, note):
            if is_index(given.path):
                evidence.indexes.append(NamedIndex(str(given.path.absolute()), Index(given.path).fingerprint))
            else:
                files.append(given)
        read = (read_authorities(given, identifiers, profile.trim, note) for given in files)
        evidence.authorities = ((authority, False) for authority in chain.from_iterable(read))
        for table in _heeded([decisions] if decisions else [], "decisions", profile, note):
            rows = list(read_decisions(table, identifiers, note))
            evidence.decision_rows, evidence.decisions = [row for row, _ in rows], [one for _, one in rows]
        return evidence

    @classmethod
    def of_conversion(cls, reader: Reader, source: str) -> "Evidence":
        sources = reader.sources
        decisions = sources.all_decisions() if stored_setting(reader.database, "has decisions", bool) else None
        return cls(reader.settings, sources.all_authorities(), sources.named_indexes, decisions, source=source)

    def apply(
        self,
        register: Register,
        warn: Callable[[str], None] = lambda _: None,
        *,
        is_full: bool = False,
        force: bool = False,
    ) -> None:
        """What it does not bring stays as it was in the register, unless it `is_full`. Other sources' always stays."""
        tables = register.tables
        register.renew_if_outdated()
        self._apply_settings(tables, warn, is_full)
        authorities = _Authorities(tables, self.source, register.reader().sources.uses_copies)
        for authority, is_copy in self.authorities:
            if not authorities.put(authority, is_copy=is_copy, force=force or is_full or is_copy):
                warn(f"authority {authority.key} was not loaded: the store has a later version (005) of it")
        if is_full:
            authorities.remove_the_others()
        if self.decisions is None and not is_full:
            return
        if withdrawn := _replace_decisions(tables, self.source, self.decisions or []):
            warn(f"{withdrawn:,} decision(s) of earlier loads are not in this run's table, and no longer apply")

    def _apply_settings(self, tables: Tables, warn: Callable[[str], None], is_full: bool) -> None:
        """The register goes by the settings of all its sources together, and by all their indexes."""
        database = tables.database
        settings = _by_source(database, "settings", Settings) | {self.source: self.settings}
        named = _by_source(database, "indexes", list[NamedIndex])
        if self.indexes or is_full:
            named[self.source] = self.indexes
        indexes = []
        for path, fingerprint in dict(index for source in sorted(named) for index in named[source]).items():
            if is_index(Path(path)):
                fingerprint = Index(Path(path)).fingerprint
            else:
                warn(f"the index {path} is not here, so only the authorities that conversions found in it are used")
            indexes.append(NamedIndex(path, fingerprint))
        earlier = stored_setting(database, "indexes", list[NamedIndex]) or []
        before, after = ({index.fingerprint for index in those} for those in (earlier, indexes))
        joined = Settings.joined([settings[source] for source in sorted(settings)])
        if before != after or joined != stored_setting(database, "settings", Settings):
            tables.enqueue("unprepared", "true")
        for name, value, by_source in (("settings", joined, settings), ("indexes", indexes, named)):
            store_setting(database, name, value)
            store_setting(database, f"{name} by source", by_source)


def _by_source(database: sqlite3.Connection, name: str, type_: type[_T]) -> dict[str, _T]:
    """A store that knew of no sources has its settings under the empty name."""
    found = stored_setting(database, f"{name} by source", dict[str, type_])  # type: ignore[valid-type]
    if found is None and (only := stored_setting(database, name, type_)):
        return {"": only}
    return found or {}


def _heeded(inputs: Sequence[Input], switch: str, profile: Profile, note: Callable[[Problem], None]) -> Sequence[Input]:
    if profile.identity[switch]:
        return inputs
    reason = f"not used, since the profile does not have identity: {{{switch}: true}}"
    for given in inputs:
        note(Origin(given.first_order, given.name, None).problem("warning", "identity-off", reason))
    return ()


class _Authorities:
    def __init__(self, tables: Tables, source: str, uses_copies: bool) -> None:
        self._tables, self._source, self._uses_copies = tables, source, uses_copies
        tables.sql("CREATE TEMP TABLE given (name TEXT, is_copy INTEGER, PRIMARY KEY (name, is_copy)) WITHOUT ROWID")

    def put(self, authority: Authority, *, is_copy: bool, force: bool) -> bool:
        """False if an earlier run gave a later version. With one 005 or none, the later run wins."""
        sql, row = self._tables.sql, AuthorityRow.of(authority)
        is_repeated = not sql("INSERT OR IGNORE INTO given VALUES (?, ?)", (row.name, is_copy)).rowcount
        sql("INSERT OR IGNORE INTO authority_source VALUES (?, ?)", (row.name, self._source))
        query = "SELECT id, json FROM authority WHERE name = ? AND is_copy = ?"
        for row_id, json in sql(query, (row.name, is_copy)).fetchall():
            earlier = Authority.from_json(json)
            if json == row.json or (is_repeated and _age(authority) < _age(earlier)):
                return True
            if not force and authority.version < earlier.version:
                return False
            self._remove(row_id, earlier, is_copy)
        row.insert(self._tables.database, is_copy=is_copy)
        self._changed(row.keys, is_copy)
        return True

    def remove_the_others(self) -> None:
        sql = self._tables.sql
        sql("DELETE FROM authority_source WHERE source = ? AND name NOT IN (SELECT name FROM given)", (self._source,))
        others = "SELECT id, is_copy, json FROM authority WHERE name NOT IN (SELECT name FROM authority_source)"
        sql(f"CREATE TEMP TABLE gone AS {others}")
        for row_id, is_copy, json in sql("SELECT * FROM gone"):
            self._remove(row_id, Authority.from_json(json), is_copy)

    def _remove(self, row_id: int, authority: Authority, is_copy: bool) -> None:
        keys = authority.lookup_keys()
        self._tables.many(
            "DELETE FROM authority_key WHERE key = ? AND authority = ?", [(key_hash(key), row_id) for key in keys]
        )
        self._tables.sql("DELETE FROM authority WHERE id = ?", (row_id,))
        self._changed(keys, is_copy)

    def _changed(self, keys: list[str], is_copy: bool) -> None:
        if self._uses_copies or not is_copy:
            _queue_watchers(self._tables, keys)


def _age(authority: Authority) -> tuple[str, bool, bytes]:
    """Within a run, the order of the input must not matter."""
    return authority.version, authority.is_deleted, authority.to_json()


def _replace_decisions(tables: Tables, source: str, decisions: list[Decision]) -> int:
    """Returns how many of the earlier ones are withdrawn."""
    own = f"{DECISIONS} WHERE source = ?"
    before = set(map(Decision._make, tables.sql(own, (source,))))
    tables.sql("DELETE FROM decision WHERE source = ?", (source,))
    tables.many("REPLACE INTO decision VALUES (?, ?, ?, ?, ?, ?)", [(*decision, source) for decision in decisions])
    store_setting(tables.database, "has decisions", True)
    after = set(map(Decision._make, tables.sql(own, (source,))))
    for changed in before ^ after:
        _queue_watchers(tables, [changed.heading, changed.other])
    return len({(one.heading, one.other) for one in before} - {(one.heading, one.other) for one in after})


def _queue_watchers(tables: Tables, keys: list[str]) -> None:
    watchers = "SELECT is_work, id FROM watch CROSS JOIN mention ON id = mention WHERE key = ?"
    tables.many(f"INSERT OR IGNORE INTO unprepared {watchers}", zip(map(watch_hash, keys)))
