"""Read: bytes in any supported format become records, each with its file and position."""

from marc2la.intake.read.formats import Input, parse, raw_records
from marc2la.intake.read.raw import Raw

__all__ = ["Input", "Raw", "parse", "raw_records"]
