"""One record's bytes, cut out of a file but not yet parsed, and the limits on input."""

from typing import NamedTuple

MAX_RECORD_BYTES = 16 * 2**20
MAX_NESTING = 100
MAX_ARCHIVE_DEPTH = 4
MAX_EXPANSION = 500  # times what has been read of the file on disk, once past FREE_EXPANSION
FREE_EXPANSION = 64 * 2**20


class Raw(NamedTuple):
    """`kind` is a format, or the verdict (failed, skipped or warning) on something that is not to be parsed."""

    kind: str
    data: bytes
    note: str = ""  # a format's declared encoding, or the reason for a verdict
    is_deleted: bool = False  # by the word of what the record was wrapped in
    hidden: str = ""


class Skipped(Exception):
    """Raised by a parser, with a cause and a reason, for a record that is sound but is not to be converted."""


def passed_over(data: bytes) -> Raw:
    return Raw("warning", b"", f"{len(data)} bytes that are not part of a record were passed over")


def cut_short(data: bytes | bytearray) -> Raw:
    return Raw("failed", bytes(data[:4096]), "the record is cut short")


def too_large(data: bytes | bytearray) -> Raw:
    return Raw("failed", bytes(data[:4096]), f"the record is larger than the limit of {MAX_RECORD_BYTES >> 20} MB")
