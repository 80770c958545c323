"""The dates of originInfo. 008 takes those that it can hold, 046 the other encoded ones, and 264 the words."""

import re

from marc2la.intake.read.mods.builder import Builder
from marc2la.intake.read.mods.element import Part

_CODED_DATE = re.compile(r"([\duX]{4})(?:-?(\d\d)(?:-?(\d\d))?)?(?:T.*)?[?~%]?")
_YEAR_BEFORE_ONE = re.compile(r"(?:-(\d{4})|0000)[?~%]?")
_OUR_CALENDARS = ("", "gregorian", "julian")


def dates_of(origin: Part) -> list[Part]:
    """Those of the event itself."""
    others = [date for date in origin.all("dateOther") if _is_key(date) or date["type"] in ("", origin["eventType"])]
    return origin.all("dateIssued") or origin.all("dateCreated") or others


def display_date(dates: list[Part]) -> str:
    written = [date for date in dates if date.take() and not date["encoding"] and not date["point"]]
    points = {date["point"]: _in_words(date) for date in reversed(dates)}
    if written or not points.keys() & {"start", "end"}:
        return ", ".join(map(_in_words, written or dates[:1]))
    return f"{points.get('start', '')}-{points.get('end', '')}".removesuffix("9999")


def _in_words(date: Part) -> str:
    match = _YEAR_BEFORE_ONE.fullmatch(date.peek()) if date["encoding"] else None
    return f"{int(match[1] or 0) + 1} B.C." if match else date.peek()


def _is_key(date: Part) -> bool:
    return date["keyDate"] == "yes"


def add_dates(origins: list[tuple[str, Part]], record: Builder) -> None:
    """Each origin comes with its event, as the second indicator of 264."""
    issued = [date for event, origin in origins if event in "01" for date in origin.all("dateIssued")]
    created = [date for _, origin in origins for date in origin.all("dateCreated")]
    others = [date for _, origin in origins for date in origin.all("dateOther")]
    keyed = any(map(_is_key, others))
    own = [date for event, origin in origins if event in "01" for date in dates_of(origin)]
    main = _chosen(others if keyed else issued or created or own)
    if not _set_fixed(main, record):
        _add_special("3 ", main, record)
    if created and (issued or keyed):
        _add_special("1 ", _chosen(created), record)


def _chosen(dates: list[Part]) -> list[Part]:
    """The key date, with the other end of its range; else all of them, the encoded ones first."""
    key = next(filter(_is_key, dates), None)
    if key is None:
        return sorted(dates, key=lambda date: not date["encoding"])
    return [key, *(date for date in dates if key["point"] and date["point"] not in ("", key["point"]))]


def _set_fixed(dates: list[Part], record: Builder) -> bool:
    points = {date["point"]: date for date in reversed(dates)}
    wanted = [points[point] for point in ("start", "end") if point in points] if "start" in points else dates[:1]
    coded = [match for date in wanted if (match := _coded(date))]
    if not coded or len(coded) < len(wanted) or wanted[0]["point"] == "end":
        return False
    years = [match[1].replace("X", "u") for match in coded]
    if "start" in points:
        is_guess = any(date["qualifier"] for date in dates)
        record.set_fixed(6, ("q" if is_guess else "m") + "".join([*years, "9999"][:2]))
    else:
        record.set_fixed(6, ("e" if coded[0][2] else "s") + years[0] + (coded[0][2] or "") + (coded[0][3] or ""))
    return True


def _coded(date: Part) -> re.Match[str] | None:
    """With no encoding, 1906-07 is two years rather than a month."""
    match = _CODED_DATE.fullmatch(date.peek())
    is_declared = date["encoding"] or date["point"]
    if not match or int(match[2] or 1) > 12 or match[1] == "0000" or date["calendar"].casefold() not in _OUR_CALENDARS:
        return None
    return match if is_declared or (_is_key(date) and not match[2]) or len(match[0]) >= 10 else None


def _add_special(indicators: str, dates: list[Part], record: Builder) -> None:
    points = {date["point"]: date for date in reversed(dates)}
    first, last = (points["start"], points.get("end")) if "start" in points else (points.get(""), None)
    if first is None:
        return
    calendar = first["calendar"] if first["calendar"].casefold() not in _OUR_CALENDARS else ""
    if calendar or first["encoding"] or first["point"] or re.fullmatch(r"\d{4}", first.peek()):
        end = last.take() if last else ".." * bool(first["point"])
        record.add("046", indicators, [("k", first.take()), ("l", end), ("2", calendar or first["encoding"] or "edtf")])
