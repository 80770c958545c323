"""The end of a run: problems.jsonl, corrections.csv, the SHACL report, the report for a person, and the summary."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import orjson

from marc2la.basics.errors import Marc2LaError
from marc2la.basics.record import Problem
from marc2la.linked_art.frame import SLOW_FRAMES
from marc2la.linked_art.validate import Violation, report_turtle
from marc2la.map.accounts import IGNORED, LEFT_OVER, MAPPED
from marc2la.publish.report import Findings, run_report
from marc2la.publish.write.output_folder import CORRECTIONS, PROBLEMS, REPORT, SHACL_REPORT
from marc2la.run.corrections import Finding, corrections_table
from marc2la.run.finishing import LARGEST_MERGES
from marc2la.run.job import Counts, Job


def summarize(job: Job, counts: Counts, inputs: Sequence[str], ready: Path) -> dict[str, Any]:
    findings = Findings()
    outcomes = _write_problems(job, findings, ready)
    conforms = job.spool("violations").is_empty() if job.validate else None
    with (ready / SHACL_REPORT).open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(report_turtle(_violations(job, findings), conforms))
    records = {"read": counts.totals["read"], "converted": counts.totals["converted"]}
    records |= {"skipped": outcomes["skipped"], "failed": outcomes["failed"]}
    if records["read"] != records["converted"] + records["skipped"] + records["failed"]:
        raise Marc2LaError(f"records went missing ({records}); do all workers share the output folder?")
    summary = {
        "base": job.tools().profile.base,
        "profile": Path(job.tools().profile.name).name,
        "records": records,
        "deletions": counts.totals["deletions"],
        "warnings": outcomes["warning"],
        "documents": counts.document_types.total(),
        "ledger_lines": counts.totals["ledger_lines"],
        "triples": counts.totals["triples"],
        "conforms": conforms,
        "violations": findings.violation_count,
        "document_types": _largest_first(counts.document_types),
        "supertypes": _largest_first(counts.supertypes),
        "identity": _identity(counts),
        "notices": sorted(findings.notices)[:10],
        "holds_suppressed": sorted(findings.unheeded_marks),
        "corrections": {"records": findings.records_to_correct, "checks": _largest_first(findings.corrections)},
        "fields": _fields(counts.subfields),
    }
    if job.tools().frames:
        summary |= {"has_own_frames": True, "notices": [*sorted(findings.notices)[:10], SLOW_FRAMES]}
    findings.check_titles = job.tools().checks.titles() if findings.corrections else {}
    (ready / REPORT).write_bytes(run_report(summary, inputs, findings).encode(errors="backslashreplace"))
    return summary


def _write_problems(job: Job, findings: Findings, ready: Path) -> Counter[str]:
    """And the corrections. Each group is of one record."""
    outcomes: Counter[str] = Counter()
    checks = job.tools().checks
    with (ready / PROBLEMS).open("wb") as file, corrections_table(ready / CORRECTIONS) as write_rows:
        for _, rows in job.spool("problems").groups(0):
            problems = [row for row in rows if isinstance(row, Problem)]
            for problem in sorted(problems, key=lambda problem: (problem[1:], problem.origin.file)):
                file.write(_line(problem))
                outcomes[problem.outcome] += 1
                findings.add_problem(problem)
            if mistakes := checks.mistakes_in(problems, [row for row in rows if isinstance(row, Finding)]):
                # While it is being read, a record that has no 001 does not yet have its number.
                write_rows(max((row.origin for row in rows), key=lambda origin: origin.number or ""), mistakes)
                findings.corrections.update(mistake.check for mistake in mistakes)
                findings.records_to_correct += 1
    return outcomes


def _line(problem: Problem) -> bytes:
    origin, outcome, cause, reason = problem
    name, reason = (text.encode(errors="backslashreplace").decode() for text in (origin.file, reason))
    line = {"file": name, "position": origin.position, "id": origin.number, "outcome": outcome}
    return orjson.dumps(line | {"reason": reason, "cause": cause}, option=orjson.OPT_APPEND_NEWLINE)


def _violations(job: Job, findings: Findings) -> Iterator[Violation]:
    """A fault in a shared term is found in every document that uses it, and is reported once."""
    for _, found in job.spool("violations").groups(0):
        for violation in {v[:-1]: v for v in sorted(found, reverse=True)}.values():
            findings.add_violation(violation)
            yield violation


def _largest_first(counter: Counter[str]) -> dict[str, int]:
    return dict(sorted(counter.items(), key=lambda pair: (-pair[1], pair[0])))


def _identity(counts: Counts) -> dict[str, Any]:
    classes: dict[str, dict[str, int]] = {}
    for (class_, fact), count in sorted(counts.identity.items()):
        classes.setdefault(class_, {})[fact] = count
    merges = sorted(counts.merges.items(), key=lambda pair: (-pair[1], pair[0]))[:LARGEST_MERGES]
    totals = ("authorities", "decisions", "idle_decisions", "conflicts", "doubts", "redirects")
    return {name: counts.totals[name] for name in totals} | {
        "classes": classes,
        "largest_merges": [{"type": class_, "label": label, "headings": n} for (class_, label), n in merges],
    }


def _fields(tally: Counter[tuple[str, str, str]]) -> dict[str, dict[str, dict[str, int]]]:
    fields: dict[str, dict[str, dict[str, int]]] = {}
    for (tag, code, verdict), count in sorted(tally.items()):
        fields.setdefault(tag, {}).setdefault(code, dict.fromkeys((MAPPED, IGNORED, LEFT_OVER), 0))[verdict] = count
    return fields
