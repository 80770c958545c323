"""The placeholders that one rule may use, each compiled to a function of a run."""

from collections.abc import Callable

from marc2la.basics.errors import nearest
from marc2la.basics.profile import Profile
from marc2la.map.templates.scope import TEXT, Placeholder, Scope, Text, joined, pieces_of

RECORD_NUMBER, INSTITUTION, CLASS = "001", "institution", "class"


class Placeholders:
    """It notes the subfields and columns that the rule asks for, so that only those are read and counted as mapped."""

    def __init__(self, profile: Profile, trims: bool, are_literal: bool = False) -> None:
        """With `are_literal`, a dollar sign is only a dollar sign."""
        self.names = {TEXT}
        self.columns: dict[str, list[str]] = {}  # by the tables that are looked up
        self.codes = ""
        self.uses_text = False
        self.trim: Callable[[str], str] = profile.trim if trims else str
        self._institution = profile.institution
        self._are_literal = are_literal

    def pieces(self, written: str) -> list[str | Placeholder]:
        return [written] if self._are_literal else pieces_of(written)

    def text(self, written: str) -> str | Text:
        """The text itself if it has no placeholder."""
        parts = [piece if isinstance(piece, str) else self.one(piece) for piece in self.pieces(written)]
        constants = [part for part in parts if isinstance(part, str)]
        return "".join(constants) if len(constants) == len(parts) else joined(parts)

    def is_from_the_profile(self, written: str) -> bool:
        return all(isinstance(piece, str) or piece == (INSTITUTION, False) for piece in self.pieces(written))

    def one(self, placeholder: Placeholder) -> Text:
        name, trim = placeholder.name, self.trim
        if placeholder.is_subfields:
            self.codes += name
            return lambda scope: trim(" ".join(scope.values(name)))
        table, _, column = name.partition(".")
        if column:
            if table not in self.columns:
                raise ValueError(f"$({name}): the rule looks up no table '{table}'{nearest(table, self.columns)}")
            self.columns[table] += [column] * (column not in self.columns[table])
        elif name not in self.names:
            return self._of_the_record(name)
        self.uses_text |= name == TEXT
        return lambda scope: scope.names.get(name, "")

    def _of_the_record(self, name: str) -> Text:
        if name == INSTITUTION:
            return lambda _: self._institution
        if name == CLASS:
            return lambda scope: scope.conversion.content["type"]
        if name != RECORD_NUMBER:
            known = [*self.names, RECORD_NUMBER, INSTITUTION, CLASS]
            raise ValueError(f"$({name}): the rule's patterns have no group '{name}'{nearest(name, known)}")
        return _record_number


def _record_number(scope: Scope) -> str:
    bib = scope.conversion.unit.bib
    return bib.number if bib.is_numbered else ""
