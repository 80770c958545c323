"""Report: a run, or a validation, as one page for a person."""

from marc2la.publish.report.findings import Findings
from marc2la.publish.report.page import run_report, validation_report

__all__ = ["Findings", "run_report", "validation_report"]
