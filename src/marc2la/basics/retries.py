"""Asking a server again after a failure that may pass."""

from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from time import sleep
from typing import NamedTuple, TypeVar

from marc2la.basics.errors import Marc2LaError

PASSING_STATUSES = (408, 429, 500, 502, 503, 504)

_Answer = TypeVar("_Answer")


class PassingFailure(Exception):
    """A failure that may not happen again. `retry_after` is the HTTP header of that name."""

    def __init__(self, reason: str, retry_after: str = "") -> None:
        super().__init__(reason)
        self.wait = _seconds(retry_after)


class Patience(NamedTuple):
    pauses: Sequence[float]  # seconds before each further try, where the server names no wait
    longest_wait: float = 120  # that the server may ask for
    most_tries: int = 6  # however often it asks


def with_retries(
    attempt: Callable[[], _Answer],
    patience: Patience,
    server: str,
    advice: str,
    tell: Callable[[str], None] | None = None,
) -> _Answer:
    """What `attempt` returns, once it raises no PassingFailure. `advice` ends the error if it never does."""
    pauses, tries = iter(patience.pauses), 0
    while True:
        try:
            return attempt()
        except PassingFailure as failure:
            tries += 1
            pause = next(pauses, None) if failure.wait is None else failure.wait
            if pause is None or tries >= patience.most_tries:
                raise Marc2LaError(f"{server}: {failure}, after {tries} tries; {advice}") from None
            if pause > patience.longest_wait:
                raise Marc2LaError(f"{server}: {failure}, and asks for a wait of {pause:.0f} s; {advice}") from None
            if tell:
                tell(f"{server}: {failure}; trying again in {pause:.0f} s")
            sleep(pause)


def _seconds(retry_after: str) -> float | None:
    if retry_after.strip().isdecimal():
        return float(retry_after)
    try:
        return max((parsedate_to_datetime(retry_after) - datetime.now(UTC)).total_seconds(), 1)
    except (ValueError, TypeError):
        return None
