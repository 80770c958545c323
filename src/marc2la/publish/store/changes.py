"""What a load did, or would do."""

from collections import Counter
from dataclasses import dataclass, field

_NOTES = 20


@dataclass
class Changes:
    documents: Counter[str] = field(default_factory=Counter)  # by Create, Update, Delete and Move
    examples: dict[str, list[str]] = field(default_factory=dict)
    documents_before: int = 0
    missing_records: int = 0  # those that a full load removes
    note_count: int = 0
    notes: list[str] = field(default_factory=list)  # the first few

    def note(self, text: str) -> None:
        self.note_count += 1
        if len(self.notes) < _NOTES:
            self.notes.append(text)
