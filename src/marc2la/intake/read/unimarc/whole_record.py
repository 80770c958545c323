"""A UNIMARC bib as a MARC 21 one: the leader, the 008, the main entry and the parallel scripts."""

import re
from collections import Counter
from collections.abc import Iterator

from marc2la.basics.record import DataField, Record, Remark, Subfields
from marc2la.intake.read.unimarc.crosswalk import crosswalk
from marc2la.intake.read.unimarc.kinds import first_value
from marc2la.intake.read.unimarc.one_field import translated

_READ_FOR_008 = ("100", "102")
_TWO_DATES = "demqrtpinu"
_LATIN = "ba"


def as_marc21(record: Record, remarks: list[Remark]) -> Record:
    leader = _leader(record, remarks)
    controls = [(tag if tag in ("001", "005") else f"U{tag}", text) for tag, text in record.controls]
    if first_value(record.fields, "135")[1:2] == "r":
        controls.append(("007", "cr"))
    controls.append(("008", _fixed_data(record.fields, leader[6])))
    fields = list(_with_parallels(_main_entries(list(_fields(record)))))
    biblionumber = first_value(record.fields, "090", "9") or first_value(record.fields, "090")
    if not record.control("001") and biblionumber.isdigit():
        fields.append(("999", "  ", [("c", biblionumber)]))  # where Koha has it in MARC 21
    return Record(leader, controls, sorted(fields, key=lambda field: field[0]), from_unimarc=True)


def _leader(record: Record, remarks: list[Remark]) -> str:
    status, kind, level = list(record.leader.ljust(8)[5:8])
    if kind not in crosswalk().types:
        remarks.append(("leader", f"leader/06 is {kind!r}; the record was taken as language material"))
    # In MARC 21 an electronic text is a text first.
    is_text = kind == "l" and (
        first_value(record.fields, "135")[:1] == "d" or first_value(record.fields, "181", "c") == "txt"
    )
    kind = "a" if is_text else crosswalk().types.get(kind, "a")
    return f"00000{crosswalk().statuses.get(status, 'n')}{kind}{level if level in 'acims' else 'm'} a2200000 i 4500"


def _fixed_data(fields: list[DataField], kind: str) -> str:
    general = first_value(fields, "100").ljust(17)
    date_type = crosswalk().date_types.get(general[8], "n")
    first, second = (re.sub(r"\D", "u", general[at : at + 4]) for at in (9, 13))
    if first == "uuuu" and date_type == "s":
        date_type = "n"
    elif first != "uuuu" and date_type == "n":
        date_type = "s"
    second = "9999" if date_type == "c" else second if date_type in _TWO_DATES else "    "
    country = crosswalk().codes.get(("country", first_value(fields, "102").strip().upper()), "xx")
    language = first_value(fields, "101").strip().lower()
    fixed = list(
        f"{general[2:8]}{date_type}{first}{second}{country:3}{'':17}{language if len(language) == 3 else '':3} d"
    )
    for row in crosswalk().coded:
        tag, position = row["from"].split("/")
        if kind in row["types"]:
            fixed[row["to"]] = row["codes"].get(first_value(fields, tag)[int(position) :][:1], fixed[row["to"]])
    return "".join(fixed)


_Linked = tuple[DataField, str, bool]  # with what pairs it with its other scripts, and whether it is in Latin


def _fields(record: Record) -> Iterator[_Linked]:
    for field in record.fields:
        tag, indicators, subfields = field
        row = crosswalk().row(tag, record.leader)
        left_over: Subfields = [] if row or tag in _READ_FOR_008 else subfields
        script, link = (first_value([field], tag, code) for code in "76")
        link = re.sub(r"\D", "", link)[:2] if script or link.startswith("a") else ""
        is_latin = script[:2] in (_LATIN, "")
        for place, made in enumerate(translated(field, row, left_over) if row else ()):
            yield made, link and f"{tag}{link}{place}", is_latin
        if left_over:
            yield (tag if tag[0] == "9" else f"U{tag}", indicators, left_over), "", True


def _main_entries(fields: list[_Linked]) -> list[list[DataField]]:
    """Each field with its other scripts. MARC 21 allows one 1XX, one 245, and a 240 only beside a 1XX."""
    by_link: dict[object, list[_Linked]] = {}
    for place, one in enumerate(fields):
        by_link.setdefault(one[1] or place, []).append(one)
    groups = [[field for field, _, _ in sorted(group, key=lambda one: not one[2])] for group in by_link.values()]
    counts = Counter(group[0][0] for group in groups)
    has_name = any(tag in counts for tag in ("100", "110", "111"))
    seen: set[str] = set()
    for group in groups:
        tag, indicators, _ = group[0]
        family = "1" if tag[0] == "1" else tag
        if tag == "240" and counts[tag] > 1:
            tag, indicators = "740", "02"  # nothing says whose each work is
            group[:] = [(tag, indicators, [pair for pair in subs if pair[0] in "anp"]) for _, _, subs in group]
        elif tag == "240" and not has_name:
            tag, indicators = "130", "0 "
        elif tag == "245":
            tag, indicators = ("246", "3 ") if tag in seen else (tag, f"{has_name:d}0")
        elif family == "1" and family in seen:
            tag = f"7{tag[1:]}"
        seen.add(family)
        group[:] = [
            (tag, indicators, _for_a_meeting(subs) if tag in ("111", "611", "711") else subs) for _, _, subs in group
        ]
    return groups


def _for_a_meeting(subfields: Subfields) -> Subfields:
    return [({"b": "e", "e": "j"}.get(code, code), text) for code, text in subfields]


def _with_parallels(groups: list[list[DataField]]) -> Iterator[DataField]:
    links = 0
    for (tag, indicators, subfields), *others in groups:
        links += bool(others)
        yield tag, indicators, [("6", f"880-{links:02}"), *subfields] if others else subfields
        yield from (("880", indicators, [("6", f"{tag}-{links:02}"), *other[2]]) for other in others)
