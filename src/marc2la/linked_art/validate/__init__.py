"""Validate: a graph and shapes/ give the results of a standard SHACL report."""

from marc2la.linked_art.validate.results import Violation, report_turtle
from marc2la.linked_art.validate.validator import Validator

__all__ = ["Validator", "Violation", "report_turtle"]
