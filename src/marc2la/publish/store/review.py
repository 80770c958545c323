"""A store's review.csv. It has the doubts of all its sources together, and so those between them too."""

from contextlib import closing
from pathlib import Path

from marc2la.basics.errors import disk_errors
from marc2la.identity.identify import Reader, Register
from marc2la.identity.identify.review import Review
from marc2la.identity.identify.review.examples import Example
from marc2la.publish.store.folder import Store
from marc2la.publish.store.records import MENTION_KEY_BYTES
from marc2la.publish.write.record_rows import decode_bib

_MOST_RECORDS, _MOST_REFERRING = 50, 10  # that are looked at for one example


def write_review(store: Store, path: Path) -> int:
    """Of a store in the present format, which it only reads. Returns the number of rows."""
    with disk_errors(path), closing(store.ledger()) as ledger:
        ledger.execute("BEGIN")  # a load may commit meanwhile
        review = Review(Register(ledger), _example)
        for _ in review.conflicts():
            pass  # the conversions have reported them
        return review.write(path)


def _example(reader: Reader, digest: bytes) -> Example:
    """A place in a subdivided subject is used by a record only through that subject."""
    query = "SELECT record FROM mention JOIN edition ON mention = id WHERE digest = ?"
    for (record,) in reader.sql(query, (digest,)):
        return _example_of(reader, record)[0]
    query = (
        "SELECT other.digest FROM mention JOIN refers ON target = mention.id JOIN mention AS other ON other.id = source"
        " WHERE mention.digest = ? AND other.uses LIMIT ?"
    )
    for (own,) in [(digest,), *reader.sql(query, (digest, _MOST_REFERRING))]:
        users = reader.sql(
            "SELECT record FROM mention_use WHERE mention = ? LIMIT ?", (own[:MENTION_KEY_BYTES], _MOST_RECORDS)
        )
        for (record,) in users:
            example, mentions = _example_of(reader, record)
            if digest.hex() in mentions:
                return example
    return Example()


def _example_of(reader: Reader, record: int) -> tuple[Example, list[str]]:
    """With the digests of the record's mentions."""
    (json,) = reader.sql("SELECT unpacked(row) FROM record WHERE id = ?", (record,)).fetchone()
    bib = decode_bib(json)
    title = bib.draft.listing.target.label if bib.draft and bib.draft.listing else ""
    return Example(f"{bib.number} ({bib.source})" if bib.source else bib.number, title), bib.mentions
