"""MARC and MODS in, validated Linked Art out. Only the names in `__all__` are public."""

from marc2la.api import (
    Summary,
    Validation,
    Violation,
    convert,
    frame_graph,
    register_function,
    to_documents,
    to_graph,
    validate_graph,
)
from marc2la.errors import Marc2LaError
from marc2la.heading import normalize_heading

__all__ = [
    "Marc2LaError",
    "Summary",
    "Validation",
    "Violation",
    "convert",
    "frame_graph",
    "normalize_heading",
    "register_function",
    "to_documents",
    "to_graph",
    "validate_graph",
]
