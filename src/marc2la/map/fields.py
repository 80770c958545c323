"""A record's fields as the rules see them: tidied, paired with their 880s, and without what is never published."""

import re
from itertools import count

from marc2la.basics.node import Node
from marc2la.basics.profile.fieldspec import FieldSpec, SpecsByTag
from marc2la.basics.record import DataField, Record, Subfields
from marc2la.basics.text import clean, is_plain

_LINKAGE = re.compile(r"\W*(\d{3})\W*(\d*)")
_LENGTH_OF_008 = 40
_COLLAPSED = re.compile(r"\d{6}.{11,}([a-z]{3})(?:[ |][ |cdu]?)? *")


class Field:
    """Reading a subfield through `text`, `values` or `pairs` is what counts it as mapped."""

    __slots__ = (
        "carrier",
        "indicators",
        "is_880",
        "is_in_holdings",
        "parallels",
        "place",
        "source",
        "subfields",
        "tag",
        "taken",
        "withheld",
    )

    def __init__(self, source: DataField, place: int) -> None:
        self.source = source
        self.place = place
        self.tag, self.indicators, self.subfields = source
        for _, value in self.subfields:
            if not is_plain(value):
                self.subfields = [(code, text) for code, value in self.subfields if (text := clean(value))]
                break
        self.parallels: tuple[Field, ...] = ()
        self.is_880 = self.is_in_holdings = False
        self.taken = ""
        self.withheld = ""
        self.carrier: Node | None = None  # where it describes some of the carriers only

    def pairs(self, codes: str) -> Subfields:
        self.taken += codes
        return [pair for pair in self.subfields if pair[0] in codes]

    def values(self, codes: str) -> list[str]:
        self.taken += codes
        return [value for code, value in self.subfields if code in codes]

    def text(self, codes: str) -> str:
        self.taken += codes
        text = ""
        for code, value in self.subfields:
            if code in codes:
                text = f"{text} {value}" if text else value
        return text

    def first(self, codes: str) -> str:
        """The value of the first of these codes that the field has."""
        for code in codes:
            if value := self.peek(code):
                self.taken += code
                return value
        return ""

    @property
    def source_code(self) -> str:
        """The thesaurus or scheme in $2, which often has the field's closing period."""
        return self.peek("2").rstrip(" .").lower()

    def peek(self, wanted: str) -> str:
        for code, value in self.subfields:
            if code == wanted:
                return value
        return ""


class Fields:
    """One record's fields. An 880 goes by the tag of the field that it stands for."""

    def __init__(self, record: Record, withheld: SpecsByTag) -> None:
        self.record = record
        self.all = list(map(Field, record.fields, count()))
        self.by_tag: dict[str, list[Field]] = {}
        self.controls_taken: set[str] = set()
        for field in self.all:
            self.by_tag.setdefault(field.tag, []).append(field)
        for field in self.all if record.is_holdings else ():
            field.is_in_holdings = True
        if "880" in self.by_tag:
            self._pair(self.by_tag.pop("880"))
        for tag in withheld.keys() & self.by_tag.keys():
            for field in self.by_tag[tag]:
                _withhold(field, withheld[tag])

    def controls(self, spec: FieldSpec) -> list[str]:
        """Not tidied, since their positions count."""
        tag = spec.tags[0]
        values = [self.record.leader] if tag == "ldr" else [v for t, v in self.record.controls if t == tag]
        self.controls_taken.add(tag)
        return [value[spec.positions] for value in values] if spec.positions else values

    def fixed_field(self) -> str:
        """The first 008, not tidied."""
        return next((text for tag, text in self.record.controls if tag == "008"), "")

    def collapsed_008(self) -> re.Match[str] | None:
        """Where each run of blanks has become one, so that the codes are out of place. Group 1 is its language."""
        text = self.fixed_field()
        return _COLLAPSED.fullmatch(text) if len(text) < _LENGTH_OF_008 - 2 and "  " not in text.rstrip() else None

    def imprints(self) -> list[Field]:
        return self.by_tag.get("260", []) + self.by_tag.get("264", [])

    def _pair(self, others: list[Field]) -> None:
        linked: dict[tuple[str, int], Field] = {}
        for field in self.all:
            if field.tag != "880" and (link := _linkage(field))[1]:
                linked.setdefault((field.tag, link[1]), field)
        parallels: dict[Field, list[Field]] = {}
        for other in others:
            other.tag, number = _linkage(other)
            other.is_880 = True
            if partner := linked.get((other.tag, number)):
                parallels.setdefault(partner, []).append(other)
            else:
                self.by_tag.setdefault(other.tag, []).append(other)
        for partner, found in parallels.items():
            partner.parallels = tuple(found)


def _linkage(field: Field) -> tuple[str, int]:
    match = _LINKAGE.match(field.peek("6"))
    return (match[1], int(match[2][:6] or 0)) if match else ("880", 0)


def _withhold(field: Field, specs: list[FieldSpec]) -> None:
    """What is private in a field is private in its 880s, whatever their own indicators say."""
    versions = (field, *field.parallels)
    for spec in specs:
        if any(spec.accepts(version.indicators, version.subfields) for version in versions):
            for version in versions:
                codes = spec.codes if spec.names_codes else "".join(code for code, _ in version.subfields)
                version.withheld += codes
                version.subfields = [pair for pair in version.subfields if pair[0] not in codes]
