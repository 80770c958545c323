"""Refusing JSON that is nested too deeply, before a JSON-LD processor spends minutes and gigabytes on it."""

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate

DEEPEST = 100

_ESCAPED = re.compile(rb"\\.", re.DOTALL)
_NO_BRACKETS = bytes(byte for byte in range(256) if byte not in b"[]{}")
_STEPS = dict(zip(b"[{]}", (1, 1, -1, -1), strict=True))


class TooDeep(ValueError):
    def __str__(self) -> str:
        return f"the JSON is nested too deeply, past the limit of {DEEPEST} levels"


def within_depth(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """The blocks of a JSON text. Raises TooDeep instead of giving one that passes the limit."""
    depth, is_in_string, escape = 0, False, b""
    for block in blocks:
        text = _ESCAPED.sub(b"", escape + block)
        escape = b"\\" if text.endswith(b"\\") else b""
        runs = text.split(b'"')
        brackets = b"".join(runs[is_in_string::2]).translate(None, _NO_BRACKETS)
        depths = list(accumulate(map(_STEPS.__getitem__, brackets), initial=depth))
        if max(depths) > DEEPEST:
            raise TooDeep
        depth, is_in_string = depths[-1], is_in_string ^ (len(runs) % 2 == 0)
        yield block


def checked_depth(text: bytes) -> bytes:
    """The text, or TooDeep."""
    return next(within_depth([text]))
