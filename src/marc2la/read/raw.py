"""One record's bytes, cut out of a file but not yet parsed, and the limits on input."""

from typing import NamedTuple

MAX_RECORD_BYTES = 16 * 2**20
MAX_NESTING = 100
MAX_ARCHIVE_DEPTH = 4
MAX_EXPANSION = 500  # times the size of the file on disk, once past FREE_EXPANSION
FREE_EXPANSION = 64 * 2**20


class Raw(NamedTuple):
    """`kind` is a format, or the verdict (failed, skipped or warning) on something that is not to be parsed."""

    kind: str
    data: bytes
    note: str = ""  # a format's declared encoding, or the reason for a verdict


def cut_short(data: bytes | bytearray) -> Raw:
    return Raw("failed", bytes(data[:4096]), "the record is cut short")


def too_large(data: bytes | bytearray) -> Raw:
    return Raw("failed", bytes(data[:4096]), f"the record is larger than the limit of {MAX_RECORD_BYTES >> 20} MB")
