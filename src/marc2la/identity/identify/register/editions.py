"""Keeping each record's mention as an edition in the register."""

from marc2la.basics.iri import digest
from marc2la.identity.identify.register import Register
from marc2la.identity.identify.register.rows import new_mention


def replace_edition(register: Register, record: int, json: bytes | None) -> None:
    sql = register.tables.sql
    new = [bytes.fromhex(digest(json))] if json else []
    query = "SELECT digest FROM edition JOIN mention ON id = mention WHERE record = ?"
    if new == (old := [one for (one,) in sql(query, (record,))]):
        return
    sql("DELETE FROM edition WHERE record = ?", (record,))
    register.use((one, -1) for one in old)
    if json:
        register.tables.add([new_mention(register.tables.packer, digest(json), json)])
        sql("UPDATE mention SET uses = 1 WHERE digest = ?", new)  # it has the record's path, so it is no other's
        sql("REPLACE INTO edition SELECT id, ? FROM mention WHERE digest = ?", (record, new[0]))
