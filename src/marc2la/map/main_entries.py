"""Each record's main entry as an ORBIS heading."""

from collections.abc import Callable, Iterator

from marc2la.basics.orbis import normalize_heading
from marc2la.basics.record import Problem, Record
from marc2la.basics.text import clean, drop_non_sort, drop_nonfiling, has_non_sort
from marc2la.intake.read.scan import opened, records_in

_NAMES = {"100": "abcdq", "110": "abcdgn", "111": "acdegnq"}
_TITLES = {"130": ("adfgklmnoprs", 0), "245": ("abfgknps", 1)}  # with the indicator that counts nonfiling characters


def main_entries(name: str, max_length: int | None, fail: Callable[[str], None]) -> Iterator[tuple[str, str]]:
    def note(problem: Problem) -> None:
        if problem.outcome == "failed":
            fail(f"{problem.origin}: {problem.reason}")

    with opened([name]) as inputs:
        for origin, record in records_in(inputs, note):
            if not record.is_holdings:
                yield origin.number or "", main_entry(record, max_length)


def main_entry(record: Record, max_length: int | None) -> str:
    for tag, indicators, subfields in sorted(
        (f for f in record.fields if f[0] in _NAMES | _TITLES), key=lambda f: f[0]
    ):
        codes, indicator = _TITLES.get(tag) or (_NAMES[tag], None)
        text = " ".join(value for code, value in subfields if code in codes)
        is_title = indicator is not None
        if indicator is not None and has_non_sort(text):
            text, is_title = drop_non_sort(text), False
        elif indicator is not None and indicators[indicator] in "123456789":
            text, is_title = drop_nonfiling(clean(text), int(indicators[indicator])), False
        if heading := normalize_heading(text, title=is_title, max_length=max_length):
            return heading
    return ""
