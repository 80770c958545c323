"""mapping/unimarc.yaml and vocab/unimarc-codes.csv, read when the first UNIMARC record is met."""

import re
from fnmatch import fnmatchcase
from functools import cache
from typing import Any, NamedTuple

from marc2la.basics import data_folders
from marc2la.basics.tables import read_table

_TEMPLATE = re.compile(r"([^${(]*)(?:\$(.))?(.*)")


class Step(NamedTuple):
    """What one subfield becomes."""

    mark: str  # the punctuation before it
    code: str  # or nothing, if it is added to the subfield before
    form: str
    pattern: re.Pattern[str] | None = None
    replacement: str = ""


class Row(NamedTuple):
    targets: list[tuple[re.Pattern[str], str]]
    steps: dict[str, Step]
    once: str
    last: str
    order: str
    brackets: str
    each: str

    def target(self, indicators: str) -> tuple[str, str] | None:
        to = next((to for pattern, to in self.targets if pattern.match(indicators)), "").replace("_", " ")
        if not to:
            return None
        return to[:3], "".join(own if new == "*" else new for new, own in zip(to[3:], indicators, strict=True))


class Crosswalk(NamedTuple):
    rows: dict[str, Row]
    embedded: dict[str, dict[str, str]]
    statuses: dict[str, str]
    types: dict[str, str]
    date_types: dict[str, str]
    coded: list[dict[str, Any]]
    codes: dict[tuple[str, str], str]  # by list and UNIMARC code
    levels: dict[str, dict[str, str]]
    name_titles: dict[str, str]

    def row(self, tag: str, leader: str) -> Row | None:
        by_level = self.levels.get(tag, {})
        level = leader.ljust(9)[7:9]
        return self.rows.get(next((other for fit, other in by_level.items() if fnmatchcase(level, fit)), tag))


@cache
def crosswalk() -> Crosswalk:
    import yaml

    data = yaml.safe_load((data_folders.MAPPING / "unimarc.yaml").read_bytes())
    columns = ("list", "unimarc", "marc21")
    codes = read_table(data_folders.VOCAB / "unimarc-codes.csv", dict.fromkeys(columns, ()), columns, lambda _: None)
    return Crosswalk(
        {tag: _row(row) for tags, row in data["fields"].items() for tag in tags.split()},
        {tag: row for tags, row in data["embedded"].items() for tag in tags.split()},
        data["leader"]["status"],
        data["leader"]["type"],
        data["dateTypes"],
        data["coded"],
        {(row["list"], row["unimarc"]): row["marc21"] for _, row in codes},
        data["levels"],
        data["nameTitles"],
    )


def _row(row: dict[str, Any]) -> Row:
    targets = row["to"] if isinstance(row["to"], dict) else {"??": row["to"]}
    templates = {code: f"${code}" for code in row.get("same", "")} | row.get("subfields", {})
    return Row(
        [(re.compile(indicators.replace("?", ".").replace("_", " ")), to) for indicators, to in targets.items()],
        {code: _step(*([given] if isinstance(given, str) else given)) for code, given in templates.items()},
        *(row.get(key, "") for key in ("once", "last", "order", "brackets", "each")),
    )


def _step(template: str, pattern: str = "", replacement: str = "") -> Step:
    mark, code, form = _TEMPLATE.findall(template)[0]
    return Step(mark, code, form or "{}", re.compile(pattern) if pattern else None, replacement)
