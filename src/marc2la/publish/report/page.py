"""Filling in the report's template."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import yaml

from marc2la.basics.data_folders import VOCAB
from marc2la.basics.text import printable
from marc2la.publish.report.findings import Findings

TEMPLATES = Path(__file__).parent / "templates"

_OUTCOMES = ("failed", "skipped", "warning")
_LEFT_OVER_ROWS = 60


def environment(*folders: Path) -> jinja2.Environment:
    """Everything that a template shows is escaped."""
    loader = jinja2.FileSystemLoader([*folders, TEMPLATES])
    templates = jinja2.Environment(
        loader=loader,
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    templates.filters |= {"number": "{:,}".format, "brief": lambda text: printable(str(text)[:300])}
    return templates


@cache
def causes() -> dict[str, dict[str, str]]:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    files = (yaml.load(path.read_bytes(), loader) for path in sorted((VOCAB / "causes").glob("*.yaml")))
    return {cause: advice for file in files for cause, advice in file.items()}


def run_report(summary: dict[str, Any], inputs: Sequence[str], findings: Findings) -> str:
    cells = [(tag, code, counts) for tag, codes in summary["fields"].items() for code, counts in codes.items()]
    left_over: dict[str, dict[str, int]] = {}
    for tag, code, counts in cells:
        if counts["left_over"]:
            row, part = (code, "") if tag == "mods" else (tag, code)
            left_over.setdefault(row, {})[part] = counts["left_over"]
    rows = sorted(left_over.items(), key=lambda row: -sum(row[1].values()))
    return _render(
        findings,
        summary=summary,
        inputs=inputs,
        verdicts={name: sum(counts[name] for _, _, counts in cells) for name in ("mapped", "ignored", "left_over")},
        left_over=rows[:_LEFT_OVER_ROWS],
        more_left_over=len(rows[_LEFT_OVER_ROWS:]),
    )


def validation_report(inputs: Sequence[str], findings: Findings) -> str:
    return _render(findings, summary=None, inputs=inputs)


@cache
def _template() -> jinja2.Template:
    return environment().get_template("report.html")


def _render(findings: Findings, **values: Any) -> str:
    problems = sorted(findings.problems.items(), key=lambda pair: (_OUTCOMES.index(pair[0][0]), -pair[1].count))
    violations = sorted(findings.violations.items(), key=lambda pair: -pair[1].count)
    return _template().render(findings=findings, problems=problems, violations=violations, causes=causes(), **values)
