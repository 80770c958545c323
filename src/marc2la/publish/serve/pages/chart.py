"""Records over time, as a few bars that each lead to their records."""

from collections import Counter
from itertools import accumulate
from typing import NamedTuple

from marc2la.publish.serve.pages.wording import year_text, years_text
from marc2la.publish.serve.search_address import SearchAddress

_MOST_BARS = 12
_STEPS = (1, 2, 5, 10, 20, 25, 50, 100, 200, 500, 1000, 10_000, 100_000, 1_000_000)
_STRAYS = 0.02  # this share at either end may have a bar to itself, so that one incunable does not flatten the rest


class Bar(NamedTuple):
    label: str
    tick: str
    records: int
    percent: int  # of the tallest
    link: str


def bars(counts: list[tuple[int, int]], address: SearchAddress) -> list[Bar]:
    if not counts:
        return []
    counts = sorted(counts)
    low, high = _without_strays(counts), _without_strays(counts[::-1])
    step = next(step for step in _STEPS if high // step - low // step < _MOST_BARS - 2)
    first, last = low // step, high // step
    heights: Counter[int] = Counter()
    for year, count in counts:
        heights[min(max(year // step, first - 1), last + 1)] += count
    made = []
    for slot in range(min(heights), max(heights) + 1):
        start, end = slot * step or 1, (slot + 1) * step - 1
        if not end:
            continue  # there was no year 0
        if slot < first:
            start, label, tick = counts[0][0], f"Before {year_text(end + 1 or 1)}", "Earlier"
        elif slot > last:
            end, label, tick = counts[-1][0], f"{year_text(start)} and later", "Later"
        else:
            label, tick = years_text(start, end), year_text(start)
        percent = -(-100 * heights[slot] // max(heights.values()))
        made.append(Bar(label, tick, heights[slot], percent, str(_narrowed(address, start, end))))
    return made


def _without_strays(counts: list[tuple[int, int]]) -> int:
    so_far = list(accumulate(count for _, count in counts))
    return next(year for (year, _), passed in zip(counts, so_far, strict=True) if passed > _STRAYS * so_far[-1])


def _narrowed(address: SearchAddress, start: int, end: int) -> SearchAddress:
    """Never wider than the years already chosen, or the bar's count would not be its link's."""
    earliest, latest = address.years
    start, end = max(start, earliest or start), min(end, latest or end)
    return address.setting("from", start).setting("to", end)
