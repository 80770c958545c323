"""The librarian's decisions: review.csv, given back with `same` or `different` filled in."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from marc2la.basics.errors import nearest
from marc2la.basics.identifiers import Identifiers, is_local
from marc2la.basics.record import Origin, Problem
from marc2la.basics.tables import Row, read_table
from marc2la.basics.text import match_key
from marc2la.intake.read import Input

KINDS = ("person", "group", "place", "concept", "work", "edition")
COLUMNS = ("kind", "heading", "decision", "other")
EVIDENCE_COLUMNS = ("evidence", "uses", "other label", "record", "title", "other record", "other title")

_IDENTIFIER = re.compile(r"(?:\(uri\) ?)?https?://|local:|\([\w-]+\) ?[a-z]{0,3} *\d[\w-]*$", re.IGNORECASE)


class Decision(NamedTuple):
    """`heading` is a heading's key. `other` is one too, unless `is_identifier`."""

    heading: str
    is_same: bool
    other: str
    is_identifier: bool
    other_text: str

    @property
    def heading_keys(self) -> tuple[str, ...]:
        return (self.heading,) if self.is_identifier else (self.heading, self.other)

    @property
    def gives_identifier(self) -> bool:
        return self.is_same and self.is_identifier

    @property
    def joins_headings(self) -> bool:
        return self.is_same and not self.is_identifier

    @property
    def parts_namesakes(self) -> bool:
        """A heading that is different from itself: its records have nothing else in common."""
        return not self.is_same and self.heading == self.other

    def moves(self, key: str) -> bool:
        """Whether the heading with this key gives way to another, which stays."""
        return self.joins_headings and self.heading == key and self.other != key


def heading_key(kind: str, heading: str) -> str:
    """What a decision knows a heading by."""
    return f"{kind} {match_key(heading)}"


def read_decisions(
    table: Input, identifiers: Identifiers, note: Callable[[Problem], None]
) -> Iterator[tuple[Origin, Decision]]:
    """A row that cannot be used is a warning. Of two rows about one pair, the later stands."""
    whole = Origin(table.first_order, table.name, None)
    rows = read_table(
        table.path, dict.fromkeys(COLUMNS, ()), COLUMNS, lambda why: note(whole.problem("warning", "encoding", why))
    )
    for line, row in rows:
        origin = Origin(table.first_order + line, table.name, line)
        try:
            if row["decision"]:
                yield origin, _decision(row, identifiers)
        except ValueError as error:
            note(origin.problem("warning", "decision", f"the row was not used: {error}"))


def _decision(row: Row, identifiers: Identifiers) -> Decision:
    kind, verdict, other = row["kind"].casefold(), row["decision"].casefold().rstrip("."), row["other"]
    for column, value, choices in (("kind", kind, KINDS), ("decision", verdict, ("same", "different"))):
        if value not in choices:
            raise ValueError(f"the {column} is '{value}', not one of {', '.join(choices)}{nearest(value, choices)}")
    for column in ("heading", "other"):
        if not row[column]:
            raise ValueError(f"'{column}' is empty")
    heading = heading_key(kind, row["heading"])
    if not _IDENTIFIER.match(other):
        return Decision(heading, verdict == "same", heading_key(kind, other), False, other)
    if not (identifier := identifiers.own(other) if is_local(other) else identifiers.spelled(other)):
        raise ValueError(f"'{other}' is not a valid IRI")
    return Decision(heading, verdict == "same", identifier, True, "")
