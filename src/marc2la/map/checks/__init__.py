"""Checks: the mistakes in a record that a cataloguer should mend. None of them changes what is converted."""

from marc2la.map.checks.checker import CHECK_NAMES, Mistake, RecordChecker

__all__ = ["CHECK_NAMES", "Mistake", "RecordChecker"]
