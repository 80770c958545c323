"""Naming a format that we cannot read, by vocab/unreadable-formats.csv."""

import re
from functools import cache

from marc2la.basics import data_folders
from marc2la.basics.tables import read_table
from marc2la.intake.read.raw import Raw

_HEAD = 4096


def named(head: bytes) -> str:
    """Words to end a message with, or nothing if the format is unknown."""
    return next((words for pattern, words in _formats() if pattern.search(head, 0, _HEAD)), "")


def foreign(data: bytes, reason: str) -> Raw:
    return Raw("foreign", b"", reason + named(data))


@cache
def _formats() -> list[tuple[re.Pattern[bytes], str]]:
    columns = ("name", "pattern", "advice")
    path = data_folders.VOCAB / "unreadable-formats.csv"
    return [
        (re.compile(row["pattern"].encode()), f"; it looks like {row['name']}: {row['advice']}")
        for _, row in read_table(path, dict.fromkeys(columns, ()), columns, lambda _: None)
    ]
