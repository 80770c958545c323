"""A MARC record as the stages hand it on, and where it came from.

Records are plain tuples rather than pymarc objects because each is written to disk and read back during the join;
docs/performance.md has the measurement.
"""

from typing import TYPE_CHECKING, Literal, NamedTuple

from marc2la.basics.text import clean

if TYPE_CHECKING:
    import pymarc

Subfields = list[tuple[str, str]]
DataField = tuple[str, str, Subfields]  # tag, the two indicators, subfields
Outcome = Literal["failed", "skipped", "warning"]
Remark = tuple[str, str]  # a cause from vocab/causes/, and the reason in words


class ModsDetail(NamedTuple):
    principal_name: str  # which name, and by which rule
    mapped: list[str]
    unused: list[str]


class Record(NamedTuple):
    leader: str
    controls: list[tuple[str, str]]
    fields: list[DataField]
    mods: ModsDetail | None = None
    hidden: str = ""  # why, if the export itself says that the record is not to be shown
    from_unimarc: bool = False

    def control(self, tag: str) -> str:
        for found, value in self.controls:
            if found == tag:
                return clean(value)
        return ""

    @property
    def is_holdings(self) -> bool:
        return self.leader[6] in "uvxy"

    @property
    def is_authority(self) -> bool:
        return self.leader[6] == "z"

    @property
    def is_deleted(self) -> bool:
        return self.leader[5] == "d"

    def as_deleted(self) -> "Record":
        return self._replace(leader=f"{self.leader[:5]}d{self.leader[6:]}")


class Origin(NamedTuple):
    order: int  # the place in the whole input
    file: str
    position: int | None
    number: str | None = None

    def problem(self, outcome: Outcome, cause: str, reason: str) -> "Problem":
        return Problem(self, outcome, cause, reason)

    def __str__(self) -> str:
        return (
            self.file
            + (f", record {self.position}" if self.position else "")
            + (f" (001 {self.number})" if self.number else "")
        )


class Problem(NamedTuple):
    origin: Origin
    outcome: Outcome
    cause: str
    reason: str


class Item(NamedTuple):
    number: str
    enumeration: str  # with the chronology
    barcode: str = ""


class ItemRow(NamedTuple):
    origin: Origin
    holdings_number: str
    item: Item


def from_pymarc(record: "pymarc.Record") -> Record:
    return Record(
        str(record.leader).ljust(24),
        [(field.tag, field.data or "") for field in record.fields if field.is_control_field()],
        [
            (field.tag, (field.indicator1 or " ") + (field.indicator2 or " "), [(c, v) for c, v in field.subfields])
            for field in record.fields
            if not field.is_control_field()
        ],
    )


def level_of(leader: str) -> str:
    return "serial" if leader[7] in "si" else "monograph"
