"""A first profile for a library, from a look at its export."""

import csv
import json
from collections.abc import Sequence
from pathlib import Path

from marc2la.basics.errors import Marc2LaError, disk_errors
from marc2la.basics.iri import DEFAULT_BASE, checked_base
from marc2la.basics.profile.model import checked_source
from marc2la.basics.profile.yaml_file import FORMAT_VERSION, SCHEMA_PATH
from marc2la.basics.tables import spreadsheet_safe
from marc2la.basics.text import printable
from marc2la.intake.read.scan import opened
from marc2la.interface.survey.export import Survey, surveyed

PROFILE, LOCATIONS = "profile.yaml", "locations.csv"

_TEMPLATE = """\
# yaml-language-server: $schema={schema}
# After editing this file, run: marc2la check {name}
version: {version}

# {found}
extends: {parent}
{differences}
# The start of every IRI. Settle it before you publish, since IRIs must not change afterwards.
base: {base}

# The library that assigns the record numbers and holds the collections.{hint}
{institution}

# A short name that keeps this library's numbers apart from others' in one store. It is part of every record's IRI.
{source}

# A link from each copy to its record in your catalogue.
# catalogueLink: https://catalogue.example.org/record/{{id}}

# The {codes} location code(s) in the export. Fill in their names, and mark any as online or withdrawn.
tables:
  locations: {locations}

# Rules of your own, or changes to the built-in ones. report.html lists the fields that no rule takes.
# rules:
#   - name: LocalNote
#     fieldSpec: 590a
#     statement: note
#     displayName: Local Note
#     examples:
#       - marc: "590 __ $aSigned by the author."
#         gives: Signed by the author.
"""


def _differences(survey: Survey) -> str:
    """Where the export is not as its system's profile expects."""
    text = ""
    if survey.item_tag:
        text += (
            f'\nitemField: {{tag: "{survey.item_tag}"}}\nignore: {{"{survey.item_tag}": circulation data of an item}}\n'
        )
    if survey.counts["no 001"]:
        specs = json.dumps([spec.text for spec in survey.profile.own_number])
        text += (
            f"\n# Some records have no 001, and are known by the library system's own number.\nrecordNumber: {specs}\n"
        )
    if survey.shared_number:
        text += (
            f"\n# Different books share a 001, such as {printable(survey.shared_number)}, so each record is also\n"
            "# known by the library system's own number. That changes IRIs: leave it out if you have published any.\n"
            'sharedNumbers: ".*"\n'
        )
    if survey.subject_numbers.are_for_whole_strings:
        text += (
            "\n# Here the $0 at the end of a subdivided subject is the whole string's, not its main heading's.\n"
            "identity: {numbersForWholeStrings: true}\n"
        )
    return text


def write_profile(
    exports: Sequence[str], folder: Path, base: str | None, institution: str | None, source: str | None = None
) -> str:
    """Returns what was found, in words."""
    for name in (PROFILE, LOCATIONS):
        if (folder / name).exists():
            raise Marc2LaError(f"{folder / name} exists already; move it, or choose another --out")
    base = checked_base(base or DEFAULT_BASE)
    try:
        source = source and checked_source(source)
    except ValueError as error:
        raise Marc2LaError(f"--source: {error}") from None
    with opened(exports) as inputs:
        survey = surveyed(inputs)
    codes: dict[str, tuple[str, int]] = {}
    for code, count in survey.locations.most_common():
        spelling, before = codes.get(code.casefold(), (code, 0))
        codes |= {code.casefold(): (spelling, before + count)} if code else {}
    owner = next((name for name, _ in survey.owners.most_common(2) if name), "")
    text = _TEMPLATE.format(
        schema=SCHEMA_PATH.as_uri(),
        name=printable((folder / PROFILE).as_posix()),
        version=FORMAT_VERSION,
        found=survey.in_words(),
        parent=survey.profile.name,
        differences=_differences(survey),
        base=json.dumps(base),
        hint=printable(f" The export's 852 $a says: {owner}") if owner and not institution else "",
        institution=f"institution: {json.dumps(institution, ensure_ascii=False)}"
        if institution
        else "# institution: Your Library",
        source=f"source: {json.dumps(source)}" if source else "# source: your-library",
        codes=len(codes),
        locations=LOCATIONS,
    )
    known = survey.profile.vocabulary.locations
    with disk_errors(folder):
        folder.mkdir(parents=True, exist_ok=True)
        with (folder / LOCATIONS).open(
            "w", encoding="utf-8-sig", newline=""
        ) as file:  # Excel needs the byte-order mark
            table = csv.writer(file)
            table.writerow(["code", "name", "division", "status", "times seen"])
            for key, (code, count) in sorted(codes.items()):
                table.writerow([spreadsheet_safe(code), "", "", known[key].status if key in known else "", count])
        (folder / PROFILE).write_text(text, encoding="utf-8")
    return survey.in_words()
