"""A bar on the terminal for work that comes in steps."""

from collections.abc import Iterable
from typing import TypeVar

_T = TypeVar("_T")


def with_progress(steps: Iterable[_T], title: str, count: int, *, shown: bool) -> Iterable[_T]:
    if not shown or not count:
        return steps
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # no thread, since workers are forked
    return tqdm(steps, title, count, leave=False, bar_format="{l_bar}{bar}| {elapsed}<{remaining}")
