"""Checks of a MARC 21 bib as a whole. Each gives the tag and the message of what it finds."""

import re
from collections.abc import Callable, Iterator

from marc2la.basics.dates.spans import LATEST_YEAR
from marc2la.basics.profile import Profile
from marc2la.map.checks.marc_format import coded_positions, definitions
from marc2la.map.checks.values import LATEST_PUBLICATION, plain_year
from marc2la.map.fields import Field, Fields
from marc2la.map.rules.countries import lookalikes

Found = Iterator[tuple[str, str]]

_SINGLE_CONTROLS = ("001", "003", "005", "008")
_MAIN_ENTRIES = frozenset(("100", "110", "111", "130"))
_LENGTH_OF_008 = 40
_NO_COUNTRY = ("", "xx", "vp")
_REPRODUCTION_NOTES = frozenset(("533", "534"))
_LINK = re.compile(r"\W*(\d{3})\W*(\d*)")


class Standard:
    """The tables that these checks consult."""

    def __init__(self, profile: Profile) -> None:
        self.fields = {tag: one for tag, one in definitions(profile).items() if tag not in profile.item_layouts}
        self.single_tags = frozenset(tag for tag, one in self.fields.items() if not one.is_repeatable)
        self.positions = coded_positions(profile)
        # A code that looks like another country's has a warning of its own.
        self.countries = {*profile.vocabulary.countries, *lookalikes(profile), *_NO_COUNTRY}


def repeated_field(bib: Fields, standard: Standard) -> Found:
    by_tag = bib.by_tag
    for tag in standard.single_tags.intersection(by_tag):
        if len(by_tag[tag]) > 1 and (count := _count(by_tag[tag])) > 1:
            yield tag, f"{tag} occurs {count} times, and is not repeatable"
    if len(main := _MAIN_ENTRIES.intersection(by_tag)) > 1:
        tags = sorted(tag for tag in main if _count(by_tag[tag]))
        if len(tags) > 1:
            yield tags[-1], f"the record has {' and '.join(tags)}, and may have only one main entry"
    controls = bib.record.controls
    if len(dict(controls)) < len(controls):
        for tag in _SINGLE_CONTROLS:
            if (count := [found for found, _ in controls].count(tag)) > 1:
                yield tag, f"{tag} occurs {count} times, and is not repeatable"


def _count(fields: list[Field]) -> int:
    return sum(not field.is_880 for field in fields)


def fixed_code(bib: Fields, standard: Standard) -> Found:
    leader, fixed = bib.record.leader, bib.fixed_field()
    if len(fixed) != _LENGTH_OF_008:
        # Exports trim the blanks from its end. The codes of any other length may be out of place.
        if len(fixed.rstrip()) > _LENGTH_OF_008:
            yield "008", f"008 has {len(fixed.rstrip())} characters, not {_LENGTH_OF_008}"
        fixed = ""
    for tag, place, name, codes in standard.positions:
        code = (fixed if tag == "008" else leader)[place : place + 1]
        if code not in codes and code not in " |":
            yield tag, f"{tag}/{place:02} ({name}) is '{code}', which is not one of its codes"
    if (country := fixed[15:18].strip(" #|^-_\\").lower()) not in standard.countries:
        yield "008", f"008/15-17 is '{country}', which is not in the list of countries"


def coded_date(bib: Fields, _: Standard) -> Found:
    """The plain case, under any profile: a book with a single year in 008, and another in its only imprint."""
    fixed, imprints = bib.fixed_field(), bib.imprints()
    coded = fixed[7:11]
    if fixed[6:7] != "s" or len(imprints) != 1 or coded in (written := imprints[0].peek("c")):
        return
    if not coded.isdecimal() or bib.record.leader[7] != "m" or not _REPRODUCTION_NOTES.isdisjoint(bib.by_tag):
        return
    year, is_copyright = plain_year(written)
    # A book may come out at any time after its copyright, or in the year before.
    if 0 < year <= LATEST_PUBLICATION and (not is_copyright or int(coded) < year - 1):
        yield "008", f"008/07-10 is {coded}, but {imprints[0].tag} $c is '{written}'"


def future_coded_date(bib: Fields, _: Standard) -> Found:
    year = bib.fixed_field()[7:11]
    if year.isdecimal() and LATEST_PUBLICATION < int(year) <= LATEST_YEAR:
        yield "008", f"008/07-10 is {year}, which is in the future"


def unpaired(linked: list[Field]) -> Found:
    """Of the 880s and the fields that have a $6. An 880 whose number is 00 is meant to stand alone."""
    paired = {parallel for field in linked for parallel in field.parallels}
    for field in linked:
        if field.parallels or field in paired:
            continue
        link = _LINK.match(field.peek("6"))
        is_numbered = bool(link and link[2].strip("0"))
        if field.is_880 and not link:
            yield "880", "an 880 has no $6 that says which field it stands for"
        elif link and is_numbered and field.is_880:
            yield "880", f"an 880 has $6 {link[1]}-{link[2]}, but no {link[1]} has $6 880-{link[2]}"
        elif link and is_numbered and link[1] == "880":
            yield field.tag, f"{field.tag} has $6 880-{link[2]}, but no 880 has $6 {field.tag}-{link[2]}"


RECORD_CHECKS: dict[str, Callable[[Fields, Standard], Found]] = {
    "repeated-field": repeated_field,
    "fixed-code": fixed_code,
    "coded-date": coded_date,
    "future-date": future_coded_date,
}
