"""The report of `validate`, as a page or in Turtle."""

from collections.abc import Sequence
from pathlib import Path

from marc2la.basics.errors import Marc2LaError, disk_errors
from marc2la.linked_art.validate import Violation, report_turtle
from marc2la.publish.report.findings import Findings
from marc2la.publish.report.page import validation_report


def write_report(name: str, files: Sequence[str], violations: list[Violation]) -> None:
    path = Path(name)
    if path.exists() and any(Path(file).exists() and path.samefile(file) for file in files):
        raise Marc2LaError(f"{name}: the report would overwrite the file that it is about")
    if path.suffix.lower() in (".html", ".htm"):
        findings = Findings()
        for violation in violations:
            findings.add_violation(violation)
        text = validation_report(files, findings)
    else:
        text = "".join(report_turtle(violations, not violations))
    with disk_errors(name):
        path.write_bytes(text.encode(errors="backslashreplace"))
