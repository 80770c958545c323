"""What a load did, or would do."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from marc2la.publish.differences import Differences
from marc2la.publish.write.record_rows import Bib

_NOTES = 10_000


@dataclass
class Changes:
    documents: Counter[str] = field(default_factory=Counter)  # by Create, Update, Delete and Move
    examples: dict[str, list[str]] = field(default_factory=dict)
    documents_before: int = 0
    missing_records: int = 0  # those that a full load removes
    records_before: int = 0  # of the run's source
    removed_records: int = 0  # those that the run deletes or hides
    unmatched_in_list: int = 0
    note_count: int = 0
    notes: list[str] = field(default_factory=list)  # all but the later ones of a great many
    differences: Differences = field(default_factory=Differences)

    def not_in_store(self, deletion: Bib) -> None:
        self.unmatched_in_list += deletion.is_listed
        self.note(f"record {deletion.number} is deleted, but was not in the store")

    def note(self, text: str) -> None:
        self.note_count += 1
        if len(self.notes) < _NOTES:
            self.notes.append(text)

    def lines(self, *, is_full: bool, dry_run: bool) -> Iterator[str]:
        """The account for a person. A dry run begins with the summary that `diff` gives."""
        if dry_run:
            by_property = list(self.differences.property_lines())
            yield from [*by_property, ""] if by_property else []
            for change, examples in self.examples.items():
                yield from (f"{change} {one}" for one in examples)
                yield from [f"... and {more:,} more"] if (more := self.documents[change] - len(examples)) else []
        created, updated, deleted = (self.documents[change] for change in ("Create", "Update", "Delete"))
        if is_full:
            yield f"{self.missing_records:,} record(s) of the store are missing from the run."
        moved = f"; moved: {self.documents['Move']:,}" if self.documents["Move"] else ""
        start = "Dry run, nothing changed. Documents to be" if dry_run else "Documents"
        yield f"{start} created: {created:,}; updated: {updated:,}; deleted: {deleted:,}{moved}."
