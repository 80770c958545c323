"""Taking back what a mention put into the register, and removing the mentions that nothing uses."""

from marc2la.identity.authorities.index import key_hash
from marc2la.identity.identify.register.reader import Reader
from marc2la.identity.identify.register.rows import MentionRow
from marc2la.identity.identify.register.tables import Tables


def withdraw(tables: Tables, row_id: int, entity: str | None, row: MentionRow) -> None:
    sql, many = tables.sql, tables.many
    if entity:
        sql("INSERT OR IGNORE INTO stale_entity VALUES (?)", (entity,))
    for digest in map(bytes.fromhex, row.references):
        for (target,) in sql("SELECT id FROM mention WHERE digest = ?", (digest,)).fetchall():
            sql("INSERT OR IGNORE INTO maybe_unused VALUES (?)", (target,))
            sql("DELETE FROM refers WHERE target = ? AND source = ?", (target, row_id))
    if candidate := row.candidate:
        keys = list(map(key_hash, candidate.all_keys()))
        identifiers = set(map(key_hash, candidate.crowdable_keys()))
        many("DELETE FROM clue WHERE key = ? AND mention = ?", [(key, row_id) for key in keys])
        many("DELETE FROM watch WHERE key = ? AND mention = ?", [(key, row_id) for key in row.watched])
        many("INSERT INTO touched VALUES (?, ?)", [(key, key in identifiers) for key in keys])
        tables.enqueue("unprepared", "is_work AND id IN (SELECT source FROM refers WHERE target = ?)", row_id)


def remove_unused(tables: Tables) -> None:
    """In rounds, since what a removed mention referred to may then be unused too."""
    reader = Reader(tables.database)
    while unused := _unused(tables):
        for row_id in unused:
            entity, packed = tables.sql("SELECT entity, row FROM mention WHERE id = ?", (row_id,)).fetchone()
            row = reader.row_in(packed)
            withdraw(tables, row_id, entity, row)
            if entity:
                keys = [(entity, key_hash(key)) for key in _successor_keys(row, entity)]
                tables.many("INSERT INTO successor VALUES (?, NULL, ?)", keys)
            tables.sql("DELETE FROM refers WHERE target = ?", (row_id,))
            tables.sql("DELETE FROM mention WHERE id = ?", (row_id,))
            tables.sql("DELETE FROM undecided WHERE is_work IN (0, 1) AND id = ?", (row_id,))


def _unused(tables: Tables) -> list[int]:
    """Those of the queue, and of all that refer to them, that no used mention leads to. It empties the queue.

    Broader terms can run in a circle, so it is not enough to count a mention's references.
    """
    query = "SELECT id FROM maybe_unused CROSS JOIN mention USING (id) WHERE NOT uses"
    waiting = [row_id for (row_id,) in tables.sql(query)]
    tables.clear("maybe_unused")
    suspects, living = set(waiting), []
    targets_of: dict[int, list[int]] = {}
    while waiting:
        target = waiting.pop()
        sources = []
        for source, uses in tables.sql(
            "SELECT id, uses FROM refers JOIN mention ON id = source WHERE target = ?", (target,)
        ):
            if uses:
                living.append(target)
                break
            sources.append(source)
        else:
            for source in sources:
                targets_of.setdefault(source, []).append(target)
            waiting += set(sources) - suspects
            suspects.update(sources)
    while living:
        suspects.discard(source := living.pop())
        living += targets_of.pop(source, ())
    return sorted(suspects)


def _successor_keys(row: MentionRow, entity: str) -> list[str]:
    """What another mention must have, to carry on an entity whose own mentions are gone."""
    candidate = row.candidate
    if candidate is None:
        return [entity, *(f"={link['id']}" for link in row.mentioned.fragment.get("equivalent", ()))]
    return [candidate.identifier_key(one) for one in candidate.identifiers] or [candidate.text_key]
