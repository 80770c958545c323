"""A record that uses a mention, for the librarian to judge it by."""

from typing import NamedTuple

from marc2la.identity.identify.register.reader import Reader
from marc2la.identity.identify.register.record_links import decode_target


class Example(NamedTuple):
    number: str = ""
    title: str = ""


def first_example(reader: Reader, digest: bytes) -> Example:
    """In a conversion, each mention knows a record that made it."""
    query = (
        "SELECT number, unpacked(target.row) FROM mention JOIN origin ON origin.record = mention.origin"
        " LEFT JOIN target USING (record) WHERE digest = ? AND uses"
    )
    rows = reader.sql(query, (digest,)).fetchall()
    return next((Example(number or "", decode_target(json).label if json else "") for number, json in rows), Example())
