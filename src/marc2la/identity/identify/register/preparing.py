"""Preparing mentions: the workers make their candidates, and the register files them under their keys."""

from dataclasses import dataclass, field
from functools import lru_cache

import orjson

from marc2la.basics.database import Staged, among
from marc2la.basics.iri import digest
from marc2la.basics.mention import OPEN_KINDS, digest_in, undecided_references
from marc2la.basics.packing import MANY_SAMPLES
from marc2la.identity.authorities import Authority
from marc2la.identity.authorities.index import key_hash
from marc2la.identity.identify.candidates.candidate import SameWork, name_identifier_key
from marc2la.identity.identify.candidates.making import CandidateMaker, Creator
from marc2la.identity.identify.clustering.assignments import Assignment, assign_alone
from marc2la.identity.identify.decisions import Decision
from marc2la.identity.identify.keys import text_path
from marc2la.identity.identify.register.reader import Reader
from marc2la.identity.identify.register.removing import withdraw
from marc2la.identity.identify.register.rows import (
    MentionRow,
    NewMention,
    decode_row,
    encode_row,
    new_mention,
    watch_hash,
)
from marc2la.identity.identify.register.sources import AuthorityRow
from marc2la.identity.identify.register.tables import Tables
from marc2la.map.mentions import Fragments
from marc2la.map.record_numbers import Number

KIND_OF_ROW = {False: "candidate", True: "work"}  # each has its own dictionary

_REMEMBERED_WORKS = 256
_TEMPORARY_TABLES = (
    "prepared (id INTEGER PRIMARY KEY, is_renewed, is_undecided, entity, grounds, row)",
    "named (digest, is_work, uses, entity, origin, row)",
    "reference (digest, source)",
    "copied (name TEXT PRIMARY KEY, json, keys)",
)


@dataclass
class Prepared:
    """What a task found, as rows for the temporary tables."""

    mentions: list[tuple[int, bool, bool, str | None, bytes | None, bytes]] = field(default_factory=list)
    clues: list[tuple[int, int]] = field(default_factory=list)
    watched: list[tuple[int, int]] = field(default_factory=list)
    identifiers: list[tuple[int]] = field(default_factory=list)
    references: list[tuple[bytes, int]] = field(default_factory=list)
    named: list[NewMention] = field(default_factory=list)  # the mentions that authorities make
    copies: list[AuthorityRow] = field(default_factory=list)


class _Lookups:
    """Notes what is asked for, so that a candidate is made again when the answer changes."""

    def __init__(self, reader: Reader) -> None:
        self.watched: set[int] = set()
        self._reader = reader
        self._text_of = lru_cache(_REMEMBERED_WORKS)(self._read_text)

    def authorities(self, key: str) -> tuple[Authority, ...]:
        self.watched.add(watch_hash(key))
        return self._reader.sources.authorities(key)

    def decisions(self, heading_key: str) -> list[Decision]:
        self.watched.add(watch_hash(heading_key))
        return self._reader.sources.decisions(heading_key)

    def creator(self, digest: str) -> Creator:
        query = "SELECT row, entity FROM mention WHERE digest = ?"
        packed, entity = self._reader.sql(query, (bytes.fromhex(digest),)).fetchone()
        return Creator(self._reader.candidate_in(packed), entity)

    def is_on_a_person(self, identifier: str) -> bool:
        self.watched.add(key := key_hash(name_identifier_key(identifier)))
        rows = self._reader.sql("SELECT row FROM clue JOIN mention ON id = mention WHERE key = ?", (key,))
        return any(self._reader.candidate_in(packed).class_ == "Person" for (packed,) in rows)

    def works_found_by(self, numbers: list[Number], level: str) -> list[SameWork]:
        """One book and the serial that it came out in are no editions of each other."""
        records = self._reader.links.find(numbers).records
        return [SameWork(one.work, self._text_of(one.work)) for one in records if one.work and one.level == level]

    def _read_text(self, digest: str) -> str:
        (packed,) = self._reader.sql("SELECT row FROM mention WHERE digest = ?", (bytes.fromhex(digest),)).fetchone()
        return text_path(self._reader.row_in(packed).mentioned.mention)


def prepare_batch(reader: Reader, row_ids: list[int]) -> Prepared:
    """Each step is done for all before the next, which keeps its code and tables in the processor's cache."""
    lookups, prepared = _Lookups(reader), Prepared()
    maker = CandidateMaker(reader.settings, lookups)
    query = f"SELECT id, is_work, uses, entity, origin, unpacked(row) FROM mention WHERE id IN {among(row_ids)}"
    changed = []
    for row_id, is_work, uses, entity, origin, earlier_json in reader.sql(query, row_ids).fetchall():
        earlier = decode_row(earlier_json)
        row, named = _prepared_row(earlier, maker, lookups)
        json, candidate = encode_row(row), row.candidate
        is_renewed = earlier.candidate is not None
        if is_renewed and json == earlier_json:
            continue
        assignment: Assignment | None = Assignment(entity, None, None)
        if candidate:
            assignment = None if is_renewed else assign_alone(candidate, uses)
            prepared.clues += [(key_hash(key), row_id) for key in candidate.all_keys()]
            prepared.watched += [(key, row_id) for key in row.watched]
            prepared.identifiers += [(key_hash(key),) for key in candidate.crowdable_keys()]
        path, _, grounds = assignment or Assignment(None, None, None)
        changed.append(((row_id, is_renewed, not assignment, path, grounds), json, KIND_OF_ROW[is_work]))
        prepared.references += [(bytes.fromhex(other), row_id) for other in row.references]
        prepared.named += [new_mention(reader.packer, digest(other), other, 0, origin) for other in named]
    prepared.mentions = [(*columns, reader.packer.pack(json, kind)) for columns, json, kind in changed]
    prepared.copies = list(map(AuthorityRow.of, reader.sources.found_in_indexes.values()))
    reader.sources.found_in_indexes.clear()
    return prepared


def _prepared_row(earlier: MentionRow, maker: CandidateMaker, lookups: _Lookups) -> tuple[MentionRow, Fragments]:
    """With the mentions that its authorities make."""
    mentioned = earlier.mentioned
    named: Fragments = {}
    lookups.watched, maker.facts.mentions.fragments = set(), named
    candidate = maker.make(mentioned) if mentioned.mention.kind in OPEN_KINDS else None
    references = {*map(digest_in, undecided_references(mentioned.fragment, [])), *map(digest, named)}
    return MentionRow(earlier.json, sorted(references), sorted(lookups.watched), candidate), named


class Preparing:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._clues, self._watched = (Staged(tables.database, name) for name in ("clue", "watch"))
        for table in _TEMPORARY_TABLES:
            tables.sql(f"CREATE TEMP TABLE IF NOT EXISTS {table}")

    def prepare_all(self, *, with_works: bool) -> None:
        """In rounds, since an authority names others: a broader term, or a place of birth."""
        tables = self._tables
        while tables.sql("SELECT 1 FROM unprepared WHERE is_work <= ? LIMIT 1", (with_works,)).fetchall():
            self._train(with_works)
            for prepared in tables.run(prepare_batch, tables.queued("unprepared", with_works=with_works)):
                self._stage(prepared)
            tables.sql("DELETE FROM unprepared WHERE is_work <= ?", (with_works,))
            self._move_in()

    def _train(self, with_works: bool) -> None:
        """The workers need the dictionary before they can pack a candidate."""
        tables, kind = self._tables, KIND_OF_ROW[with_works]
        if tables.packer.wants_samples(kind):
            sample = next(tables.queued("unprepared", with_works=with_works))[:MANY_SAMPLES]
            if tables.packer.wants_samples(kind, len(sample)):
                reader = Reader(tables.database)
                rows = [reader.unpack(mention[-1]) for mention in prepare_batch(reader, sample).mentions]
                tables.packer.train(kind, rows)

    def _stage(self, prepared: Prepared) -> None:
        many = self._tables.many
        many("INSERT INTO prepared VALUES (?, ?, ?, ?, ?, ?)", prepared.mentions)
        many("INSERT INTO touched VALUES (?, 1)", prepared.identifiers)
        many("INSERT INTO reference VALUES (?, ?)", prepared.references)
        many("INSERT INTO named VALUES (?, ?, ?, ?, ?, ?)", prepared.named)
        copies = [(name, json, orjson.dumps(keys)) for name, json, keys in prepared.copies]
        many("INSERT OR IGNORE INTO copied VALUES (?, ?, ?)", copies)
        self._clues.add(prepared.clues)
        self._watched.add(prepared.watched)

    def _move_in(self) -> None:
        tables, sql = self._tables, self._tables.sql
        reader = Reader(tables.database)
        query = "SELECT id, mention.entity, mention.row FROM prepared CROSS JOIN mention USING (id) WHERE is_renewed"
        for row_id, entity, packed in sql(query):
            withdraw(tables, row_id, entity, reader.row_in(packed))
        tables.update_from("prepared", "row", "is_undecided")
        tables.update_from("prepared", "entity, grounds, row", "NOT is_undecided")
        sql("INSERT OR IGNORE INTO stale_entity SELECT entity FROM prepared WHERE entity IS NOT NULL ORDER BY 1")
        self._clues.move_in()
        self._watched.move_in()
        shares_a_key = "EXISTS (SELECT 1 FROM clue WHERE key = own.key AND mention != own.mention)"
        tables.enqueue("undecided", f"id IN (SELECT mention FROM new_clue AS own WHERE {shares_a_key})")
        tables.enqueue("undecided", "id IN (SELECT id FROM prepared WHERE is_undecided)")
        tables.add(sql("SELECT * FROM named"))
        references = "SELECT id, source FROM reference CROSS JOIN mention USING (digest) ORDER BY 1, 2"
        sql(f"INSERT OR IGNORE INTO refers {references}")
        for name, json, keys in sql("SELECT * FROM copied"):
            AuthorityRow(name, json, orjson.loads(keys)).insert(tables.database, is_copy=True)
        tables.clear("prepared", "named", "reference", "copied", "new_clue", "new_watch")
