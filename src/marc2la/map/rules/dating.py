"""When a thing was published, made or copyrighted."""

import re
from math import inf

from marc2la.basics import dates
from marc2la.basics.dates import Span
from marc2la.basics.node import Node, is_classified
from marc2la.basics.profile import Rule
from marc2la.map.conversion import Conversion
from marc2la.map.fields import Field
from marc2la.map.rules.activities import (
    coded_imprint,
    earlier_publication,
    event_node,
    function_of,
    gainsaid_by_imprint,
    main_event,
    stated_date,
)
from marc2la.map.rules.nodes import statement_node
from marc2la.map.rules.registry import rule_function

_LAST_DAY = 1231  # a first date up to this may be a month and a day
_MANIFESTATION = "3"  # the first indicator of 046


def _timespan(conversion: Conversion, span: Span) -> Node:
    return dates.timespan_node(span, conversion.terms["display_title"])


def _date_it(conversion: Conversion, span: Span, date_type: str = "") -> None:
    timespan = _timespan(conversion, span)
    is_range = bool(span.begin and span.end) and span.first_year != span.last_year
    event = "publication" if date_type in ("r", "t") else main_event(conversion)
    if event == "publication":
        conversion.set(event_node(conversion, event), "timespan", timespan)
    elif is_range and re.fullmatch(conversion.patterns["assembled"], f"{conversion.content['type']} {date_type}"):
        assembling = {"type": "Activity", "classified_as": [conversion.terms["assembling"]], "timespan": timespan}
        conversion.add(conversion.content, "used_for", assembling)
    else:
        conversion.set(event_node(conversion, "creation" if event == "collection" else event), "timespan", timespan)


@rule_function("fields", target="content", reads="00X")
def coded_dates(rule: Rule, conversion: Conversion) -> None:
    for text in conversion.controls(rule)[:1]:
        if text[:1] == "c" and conversion.patterns["datesAsMeant"] and _is_old_copyright_code(conversion, text):
            text = "t" + text[1:]
        found = _as_meant(conversion, text) if conversion.patterns["datesAsMeant"] else dates.coded(text)
        conversion.has_coded_date = bool(found.main) or text[:1] == "b"
        if found.main:
            _date_it(conversion, found.main, "r" if found.original else text[:1])
        if found.original and text[:1] == "r" and conversion.patterns["datesAsMeant"]:
            _date_the_original(conversion, found.original)
        elif found.original:
            conversion.set(conversion.creation(), "timespan", _timespan(conversion, found.original))
        if found.copyright:
            _claim_copyright(conversion, found.copyright)


def _is_old_copyright_code(conversion: Conversion, text: str) -> bool:
    """Until it was given to serials alone, c was what t is now."""
    return conversion.bib.record.leader[7] not in "bis" and text[5:9] not in ("9999", "uuuu")


def _date_the_original(conversion: Conversion, span: Span) -> None:
    """An earlier edition need not be the first, and a reissue's editor had no part in it: it dates no creation."""
    kind, timespan = [earlier_publication(conversion)], _timespan(conversion, span)
    if original := next(
        (one for one in conversion.content.get("used_for", ()) if one.get("classified_as") == kind), None
    ):
        conversion.set(original, "timespan", timespan)
    else:
        activity = {"type": "Activity", "classified_as": kind, "timespan": timespan}
        conversion.add(conversion.content, "used_for", activity)


def _as_meant(conversion: Conversion, text: str) -> dates.Dates:
    """Dates that cannot be right give way to 26X. Where it has none, a first date that can be right stands."""
    if text[:1] == "u" and conversion.bib.record.leader[7] == "m":  # a book has no status of publication
        text = "s" + text[1:]
    text = text[:5] if text[:1] == "s" else text
    first_alone, fault = dates.coded("s" + text[1:5]), dates.fault_of(text)
    year = first_alone.main and first_alone.main.first_year
    if not fault and (year or 0) <= _LAST_DAY and (stated := stated_date(conversion)):
        if not year and text[:1] not in tuple("brpt"):
            return dates.Dates()  # a second date alone says less than the imprint
        if year and (stated.first_year or 0) >= dates.FIRST_PRINTED_YEAR and text[:1] in tuple("serpt"):
            fault = "the first date is centuries before that of the imprint"
    if not fault and conversion.bib.record.leader[7] == "s" and _is_issued_in_another_year(conversion, text[1:5]):
        return dates.Dates()
    if not fault and gainsaid_by_imprint(conversion):
        if not coded_imprint(conversion):
            conversion.warn("coded-date", f"008/06-14 is '{text.rstrip()}': the imprint has another year")
        return dates.coded(text)._replace(main=None)
    if not fault and text[:1] == "s" and _is_only_a_limit(conversion):
        return dates.Dates()
    if not fault and text[:1] == "k" and any(field.peek("f") for field in conversion.bib.by_tag.get("245", ())):
        return dates.Dates()  # the years of the bulk, where the title has those of the whole
    if not fault:
        return _named_as_vaguely(dates.coded(text), text)
    conversion.warn("coded-date", f"008/06-14 is '{text.rstrip()}': {fault}")
    return dates.Dates() if stated_date(conversion) or dates.fault_of(text[:5]) else first_alone


def _is_only_a_limit(conversion: Conversion) -> bool:
    """Of an imprint's date such as "after 1539", which 008 codes as that year."""
    has_words = any(field.peek("c").lstrip("[")[:2].isalpha() for field in conversion.bib.imprints())
    span = stated_date(conversion) if has_words else None
    return span is not None and not (span.begin and span.end) and span.text[:1].isalpha()


def _is_issued_in_another_year(conversion: Conversion, year: str) -> bool:
    """A serial's 008 has the years that it covers: the report for 2012 may be published in 2013."""
    fields = [field for field in conversion.bib.imprints() if not field.is_880]
    if len(fields) != 1 or not year.isdecimal() or fields[0].indicators[0] in "23":
        return False
    stated = dates.worded(fields[0].peek("c")).main if year not in fields[0].peek("c")[:6] else None
    return bool(stated and stated.first_year and stated.first_year != int(year))


def _named_as_vaguely(found: dates.Dates, text: str) -> dates.Dates:
    """A serial that began in 19uu is not said to have begun in 1900, nor one that ceased in 20uu to run to 2099."""
    if not found.main or "u" not in text[1:9]:
        return found
    first, last = (f"[{year.replace('u', '-')}]" if "u" in year else year for year in (text[1:5], text[5:9]))
    if not found.main.end:
        return found._replace(main=found.main._replace(text=f"{first}-")) if "u" in text[1:5] else found
    if text[:1] in tuple("dm") and text[1:2].isdigit() and text[5:6].isdigit():
        return found._replace(main=found.main._replace(text=f"{first}-{last}"))
    return found


@rule_function("fields", target="content")
def special_dates(rule: Rule, conversion: Conversion) -> None:
    """046: years that 008 cannot hold, and the creation of the work or, with first indicator 3, of this edition."""
    created: Span | None = None
    for field, _ in conversion.fields(rule):
        if (span := _years_of(field)) and (span.first_year or 0) <= 0:
            conversion.has_coded_date = True
            _date_it(conversion, span, field.peek("a")[:1])
        first, last = field.first("ko"), field.first("lp")
        if not (first or last):
            continue
        encoding = field.peek("2")
        span = dates.encoded_range(first, last, encoding)
        if field.indicators[0] != _MANIFESTATION:
            if span:
                created = _covering(created, span) if created else span
                conversion.set(conversion.creation(), "timespan", _timespan(conversion, created))
        elif not conversion.has_coded_date:
            conversion.has_coded_date = bool(span) or encoding not in dates.ENCODINGS
            if span:
                _date_it(conversion, span)


def _covering(one: Span, other: Span) -> Span:
    """A compilation has a 046 for each of its works."""
    first = min(one, other, key=lambda span: inf if span.first_year is None else span.first_year)
    last = max(one, other, key=lambda span: -inf if span.last_year is None else span.last_year)
    return first if first is last else Span(first.begin, last.end, f"{first.first_year}-{last.last_year}")


def _years_of(field: Field) -> Span | None:
    kind = field.first("a")
    first, last = (
        f"{year} B.C." if (year := field.first(before)) else field.first(after) and f"{field.peek(after)} A.D."
        for before, after in ("bc", "de")
    )
    if kind == "x" or not first:  # x is for dates that are known to be wrong
        return None
    return dates.period_of(f"{first}-{last}" if last and kind not in tuple("prst") else first)


@rule_function("fields", target="content")
def transcribed_dates(rule: Rule, conversion: Conversion) -> None:
    """Only where 008 has no date. A publication date is preferred to one of manufacture or copyright."""
    if conversion.has_coded_date:
        return
    is_as_meant = conversion.patterns["datesAsMeant"]
    last_resorts = "0234" if is_as_meant and main_event(conversion) == "publication" else "23456789"
    for field, codes in sorted(
        conversion.fields(rule), key=lambda match: match[0].tag == "264" and match[0].indicators[1] in last_resorts
    ):
        function = function_of(conversion, field)
        if is_as_meant and function == "production" and "0" in last_resorts:
            continue  # a thing may be published long after it was made
        text = field.text("c") if "c" in codes else ""
        text = text or " ".join(value for code, value in field.subfields if code in codes)
        found = dates.worded(text) if is_as_meant else dates.transcribed(text)
        if found.main:
            _date_it(conversion, found.main)
            if found.copyright and function != "copyright" and not _copyrights(conversion):
                _claim_copyright(conversion, found.copyright)
            return


@rule_function("fields", target="content")
def copyright_date(rule: Rule, conversion: Conversion) -> None:
    is_coded = conversion.unit.bib.record.control("008")[6:7] == "t" and bool(_copyrights(conversion))
    for field, codes in conversion.fields(rule):
        text = conversion.profile.trim(field.text(codes))
        span = dates.transcribed(text).main
        if span and not (is_coded and _is_claimed(conversion, span)):
            _claim_copyright(conversion, span._replace(text=text))
        elif text and not span:
            conversion.add(conversion.content, "referred_to_by", _rights_statement(conversion, text))


def _copyrights(conversion: Conversion) -> list[Node]:
    rights = conversion.content.get("subject_to", ())
    return [right for right in rights if is_classified(right, conversion.terms["copyright"]["id"])]


def _is_claimed(conversion: Conversion, span: Span) -> bool:
    timespans = (right.get("created_by", {}).get("timespan", {}) for right in _copyrights(conversion))
    is_same = any(timespan.get("begin_of_the_begin", "").startswith(span.begin or "") for timespan in timespans)
    return is_same or not conversion.patterns["secondCopyright"]


def _claim_copyright(conversion: Conversion, span: Span) -> None:
    if conversion.content["type"] == "Set":  # which cannot be subject to a right
        text = f"©{span.text}" if span.text[0].isdigit() else span.text
        conversion.add(conversion.content, "referred_to_by", _rights_statement(conversion, text))
        return
    creation = {"type": "Creation", "timespan": _timespan(conversion, span)}
    right = {"type": "Right", "classified_as": [conversion.terms["copyright"]], "created_by": creation}
    conversion.add(conversion.content, "subject_to", right)


def _rights_statement(conversion: Conversion, text: str) -> Node:
    return statement_node(conversion, text, [conversion.terms["rights_statement"]], "Copyright Date")
