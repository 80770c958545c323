"""MARC and MODS in, validated Linked Art out. Only the names in `__all__` are public."""

from marc2la.basics.errors import Marc2LaError
from marc2la.basics.orbis import normalize_heading
from marc2la.interface.api import (
    Summary,
    Validation,
    Violation,
    convert,
    frame_graph,
    index_authorities,
    register_function,
    to_documents,
    to_graph,
    validate_graph,
)
from marc2la.interface.store_api import diff, export
from marc2la.interface.update_api import Updated, update
from marc2la.publish.differences import Change

__all__ = [
    "Change",
    "Marc2LaError",
    "Summary",
    "Updated",
    "Validation",
    "Violation",
    "convert",
    "diff",
    "export",
    "frame_graph",
    "index_authorities",
    "normalize_heading",
    "register_function",
    "to_documents",
    "to_graph",
    "update",
    "validate_graph",
]
