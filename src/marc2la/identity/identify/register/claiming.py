"""Making and renewing the claims of mentions, and removing the mentions that nothing uses."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from marc2la.basics.iri import digest
from marc2la.basics.mention import OPEN_KINDS, REFERENCE, Mentioned, is_work
from marc2la.identity.authorities.index import key_hash
from marc2la.identity.identify.claimant import Claimant, Decided
from marc2la.identity.identify.claims import Claim
from marc2la.identity.identify.keys import text_path
from marc2la.identity.identify.record_links import RecordLinks
from marc2la.identity.identify.register.tables import Tables, among
from marc2la.identity.identify.settings import Settings
from marc2la.identity.identify.sources import Sources, watch_hash
from marc2la.identity.identify.verdicts import outcome_alone
from marc2la.map.mentions import Fragments


class _Made(NamedTuple):
    number: int
    uses: int
    claim: Claim
    packed: tuple[bytes, bytes | None]
    keys: list[int]
    is_first: bool


class Claiming:
    def __init__(self, tables: Tables, settings: Settings, sources: Sources, links: RecordLinks) -> None:
        self._tables = tables
        self._sources = sources
        self._claimant = Claimant(settings, sources, links, self._decided, self._text_of)

    def claim(self, numbers: list[int], *, takes_works: bool) -> None:
        tables = self._tables
        query = f"SELECT id, uses, entity, origin, json, claim FROM mention WHERE id IN {among(numbers)}"
        made, works = [], []
        for number, uses, entity, origin, *packed in tables.sql(query, numbers).fetchall():
            json, earlier = tables.unpack(*packed)
            if not takes_works and is_work(json):
                works.append((number,))
            elif (mentioned := Mentioned.from_json(json)).mention.kind not in OPEN_KINDS:
                self._note_references(number, json)
                tables.sql("INSERT OR IGNORE INTO stale_entity VALUES (?)", (entity,))
            else:
                claim, named = self._claim_of(mentioned)
                new = claim.to_json()
                if earlier != new:
                    if earlier:
                        self._withdraw(number, earlier, entity)
                    self._note_needs(number, claim, json + new, named, origin)
                    keys = list(map(key_hash, claim.all_keys()))
                    made.append(_Made(number, uses, claim, tables.pack(json, new), keys, not earlier))
        tables.many("INSERT OR IGNORE INTO unclaimed_work VALUES (?)", works)
        self._file(made)

    def _claim_of(self, mentioned: Mentioned) -> tuple[Claim, Fragments]:
        """With the mentions that its authorities make."""
        named: Fragments = {}
        self._sources.asked, self._claimant.facts.mentions.fragments = set(), named
        claim = self._claimant.claim(mentioned)
        if self._tables.is_kept:
            claim = claim._replace(asked=sorted(set(map(watch_hash, self._sources.asked))))
        return claim, named

    def _note_needs(self, number: int, claim: Claim, json: bytes, named: Fragments, origin: bytes | None) -> None:
        names = [digest(other) for other in named]
        if named:
            self._tables.add((name, other, 0, origin) for name, other in zip(names, named, strict=True))
        if self._tables.is_kept:
            self._note_references(number, json, names)
            self._tables.many("INSERT INTO watch VALUES (?, ?)", [(key, number) for key in claim.asked])
        self._touch_numbers(claim)

    def _file(self, made: list[_Made]) -> None:
        """Most mentions share no key with any other, and are decided on the spot."""
        tables = self._tables
        holders = Counter(key for one in made for key in one.keys)
        keys = str(list(holders))
        holders.update(
            key
            for (key,) in tables.sql(
                "SELECT value FROM json_each(?) WHERE EXISTS (SELECT 1 FROM clue WHERE clue.key = value)", (keys,)
            )
        )
        alone, others = [], []
        for one in made:
            is_alone = one.is_first and all(holders[key] == 1 for key in one.keys)
            if outcome := is_alone and outcome_alone(one.claim, one.uses):
                alone.append((outcome.entity, outcome.verdict, *one.packed, one.number))
            else:
                others.append((*one.packed, one.number))
        tables.many("UPDATE mention SET (entity, verdict, json, claim) = (?, ?, ?, ?) WHERE id = ?", alone)
        tables.many("UPDATE mention SET (json, claim) = (?, ?) WHERE id = ?", others)
        tables.many("INSERT OR IGNORE INTO clue VALUES (?, ?)", sorted([(k, m.number) for m in made for k in m.keys]))
        tables.many("INSERT OR IGNORE INTO undecided VALUES (?)", [row[2:] for row in others])
        if tables.is_kept:
            tables.many("INSERT OR IGNORE INTO stale_entity VALUES (?)", [row[:1] for row in alone if row[0]])

    def _decided(self, name: str) -> Decided:
        *packed, entity = self._tables.sql(
            "SELECT json, claim, entity FROM mention WHERE digest = ?", (bytes.fromhex(name),)
        ).fetchone()
        return Decided(self._tables.claim_in(*packed), entity)

    def _text_of(self, name: str) -> str:
        packed = self._tables.sql("SELECT json, claim FROM mention WHERE digest = ?", (bytes.fromhex(name),)).fetchone()
        return text_path(Mentioned.from_json(self._tables.unpack(*packed)[0]).mention)

    def _touch_numbers(self, claim: Claim) -> None:
        if claim.numbers:
            keys = [(key_hash(claim.number_key(number)),) for number in claim.numbers]
            self._tables.many("REPLACE INTO touched VALUES (?, 1)", keys)

    def _note_references(self, number: int, json: bytes, others: Iterable[str] = ()) -> None:
        names = {*others, *map(bytes.decode, REFERENCE.findall(json))}
        insert = "INSERT OR IGNORE INTO refers SELECT id, ? FROM mention WHERE digest = ?"
        if names:
            self._tables.many(insert, [(number, bytes.fromhex(name)) for name in names])

    def _withdraw(self, number: int, claim_json: bytes | None, entity: str | None) -> None:
        """Takes back all that a mention's claim put into the register."""
        if entity:
            self._tables.sql("INSERT OR IGNORE INTO stale_entity VALUES (?)", (entity,))
        self._tables.sql("INSERT OR IGNORE INTO maybe_unused SELECT target FROM refers WHERE source = ?", (number,))
        self._tables.sql("DELETE FROM refers WHERE source = ?", (number,))
        if claim_json:
            claim = Claim.from_json(claim_json)
            keys = [(key_hash(key), number) for key in claim.all_keys()]
            self._tables.many("DELETE FROM clue WHERE key = ? AND mention = ?", keys)
            self._tables.many("DELETE FROM watch WHERE key = ? AND mention = ?", [(key, number) for key in claim.asked])
            self._tables.many("INSERT OR IGNORE INTO touched VALUES (?, 0)", [key[:1] for key in keys])
            self._touch_numbers(claim)
            self._tables.sql(
                "INSERT OR IGNORE INTO unclaimed_work SELECT source FROM refers WHERE target = ?", (number,)
            )

    def remove_unused(self) -> None:
        self._tables.sql("DELETE FROM maybe_unused WHERE (SELECT uses FROM mention WHERE mention.id = maybe_unused.id)")
        for numbers in self._tables.drained("maybe_unused"):
            for number in numbers:
                for unused in self._unused_above(number):
                    self._remove(unused)

    def _unused_above(self, number: int) -> set[int]:
        """It and all that refer to it, unless a record uses one of them. Broader terms can run in a circle."""
        if self._tables.sql("SELECT uses FROM mention WHERE id = ?", (number,)).fetchone() != (0,):
            return set()
        seen, waiting = {number}, [number]
        while waiting:
            query = "SELECT id, uses FROM refers JOIN mention ON id = source WHERE target = ?"
            for source, uses in self._tables.sql(query, (waiting.pop(),)):
                if uses:
                    return set()
                waiting += [] if source in seen else [source]
                seen.add(source)
        return seen

    def _remove(self, number: int) -> None:
        *packed, entity = self._tables.sql("SELECT json, claim, entity FROM mention WHERE id = ?", (number,)).fetchone()
        json, claim = self._tables.unpack(*packed)
        self._withdraw(number, claim, entity)
        if entity:
            keys = _successor_keys(Mentioned.from_json(json), Claim.from_json(claim) if claim else None, entity)
            self._tables.many("INSERT INTO successor VALUES (?, NULL, ?)", [(entity, key_hash(key)) for key in keys])
        self._tables.sql("DELETE FROM mention WHERE id = ?", (number,))


def _successor_keys(mentioned: Mentioned, claim: Claim | None, entity: str) -> list[str]:
    """What another mention must have, to carry on an entity whose own mentions are gone."""
    if claim is None:
        return [entity, *(f"={link['id']}" for link in mentioned.fragment.get("equivalent", ()))]
    return [claim.number_key(n) for n in claim.numbers] or [claim.name or claim.text]
