"""Ways to make text of a field, other than joining its subfields. A rule names one under `text`."""

import re
from collections.abc import Callable, Iterable, Iterator

from marc2la.basics.profile import Rule
from marc2la.basics.text import clean, trim_separators
from marc2la.map.conversion import Conversion, scripts
from marc2la.map.fields import Field

TextFunction = Callable[[Field, str], list[str]]
FieldText = tuple[Field | None, str, bool]

_CONTINUED = re.compile(r"^\(cont(?:inued|'d)?\.?\)\s*", re.IGNORECASE)
_PERFORMERS = {
    "b": "Soloist",
    "d": "Doubling",
    "p": "Alternative",
    "r": "Performers beside ensembles",
    "s": "Total number of performers",
    "t": "Total number of ensembles",
}
_ROLES_OF_MEDIA = {"b": "solo", "d": "doubling", "p": "alternative"}
_OCLC_NUMBER = re.compile(r"\(OCoLC\) ?[a-z]{0,3}\d+|oc[mn]\d+|on\d{10,}", re.IGNORECASE)


def texts_of(rule: Rule, conversion: Conversion) -> Iterator[FieldText]:
    """Each text that a rule gives, with its field and whether it is in a parallel script."""
    make = TEXTS[rule.text] if rule.text else joined
    for field, codes in conversion.fields(rule):
        first = None
        for version in scripts(rule, field):
            for text in make(version, codes):
                if rule.trims:
                    text = conversion.profile.trim(text)
                if text and text != first:
                    yield field, text, version.is_880
                first = first or text
    if rule.reads_controls:
        yield from ((None, text, False) for value in conversion.controls(rule) if (text := clean(value)))


def joined_by(separator: str, texts: Iterable[FieldText]) -> Iterator[FieldText]:
    """One text for each script, of all the fields."""
    found = list(texts)
    for script in (False, True):
        if parts := [text for _, text, is_parallel in found if is_parallel == script]:
            trimmed = [text.removesuffix(separator.rstrip()) for text in parts[:-1]]
            yield found[0][0], separator.join([*trimmed, parts[-1]]), script


def joined(field: Field, codes: str) -> list[str]:
    """The materials specified, $3, go first and end in a colon."""
    if "3" not in codes or not field.peek("3"):
        return [field.text(codes)]
    text = field.text(codes.replace("3", ""))
    return [text and f"{trim_separators(field.text('3'))}: {text}"]


def each_subfield(field: Field, codes: str) -> list[str]:
    return field.values(codes)


def with_semicolons(field: Field, codes: str) -> list[str]:
    """For subfields that MARC gives no punctuation: a semicolon parts those that nothing else does."""
    values = field.values(codes.replace("3", ""))
    text = " ".join([value if value[-1] in ".,;:" else f"{value};" for value in values[:-1]] + values[-1:])
    return [f"{trim_separators(field.text('3'))}: {text}" if text and "3" in codes and field.peek("3") else text]


def with_dashes(field: Field, codes: str) -> list[str]:
    return [" -- ".join(field.values(codes))]


def as_hours(field: Field, codes: str) -> list[str]:
    """306: hhmmss."""
    return ["; ".join(re.sub(r"^(\d\d)(\d\d)(\d\d)$", r"\1:\2:\3", value) for value in field.values(codes))]


def qualified_number(field: Field, codes: str) -> list[str]:
    """$a, then each other kind of subfield in parentheses."""
    if not field.peek("a"):
        return []
    qualifiers = [trim_separators(field.text(code)) for code in codes if code != "a"]
    ending = "".join(f" {q}" if q[0] + q[-1] == "()" else f" ({q})" for q in qualifiers if q)
    return [number + ending for number in map(trim_separators, field.values("a")) if number]


def standard_number(field: Field, codes: str) -> list[str]:
    """Nothing for a DOI that an earlier rule has published as one."""
    return [] if "a" in field.taken and field.source_code == "doi" else qualified_number(field, codes)


def oclc_number(field: Field, codes: str) -> list[str]:
    return field.values(codes) if _OCLC_NUMBER.match(field.peek("a")) else []


def contents(field: Field, codes: str) -> list[str]:
    return [_CONTINUED.sub("", field.text(codes))]


def performers(field: Field, codes: str) -> list[str]:
    """382: an instrument followed by $n is counted, and $s is the total."""
    sentences: list[str] = []
    medium = ""
    for code, value in field.pairs(codes):
        value = trim_separators(value).rstrip(".")
        if code in "ne" and medium:
            sentences[-1] = f"Number of {medium} {'performers' if code == 'n' else 'ensembles'}: {value}."
        elif code in _PERFORMERS:
            sentences.append(f"{_PERFORMERS[code]}: {value}.")
        elif code not in "ne":
            sentences.append(f"{value}.")
        medium = value if code == "a" else f"{_ROLES_OF_MEDIA[code]} {value}" if code in _ROLES_OF_MEDIA else ""
    return [sentences[0][:-1] if medium and len(sentences) == 1 else " ".join(sentences)]


def imprint(field: Field, codes: str) -> list[str]:
    """A 264 that holds only a copyright date is no statement of production."""
    is_copyright = field.tag == "264" and field.indicators[1] == "4" and not (field.peek("a") or field.peek("b"))
    return [] if is_copyright else joined(field, codes)


def physical_description(field: Field, codes: str) -> list[str]:
    """Where $b is left out, the mark that ends it takes the place of the one before it."""
    if "b" in codes or not field.peek("b"):
        return joined(field, codes)
    parts: list[str] = []
    for code, value in field.subfields:
        if code == "b" and parts:
            parts[-1] = trim_separators(parts[-1]) + (f" {value[-1]}" if value[-1] in ";+" else "")
        elif code in codes and code != "3":
            parts.append(value)
    field.taken += codes
    prefix = f"{trim_separators(field.peek('3'))}: " if parts and "3" in codes and field.peek("3") else ""
    return [prefix + " ".join(parts)]


def measure(field: Field, codes: str) -> list[str]:
    """Without the plus sign that leads to accompanying material."""
    return [text.rstrip(" +") for text in joined(field, codes)]


_BUILT_IN = (
    *(each_subfield, with_semicolons, with_dashes, as_hours, qualified_number, standard_number, oclc_number),
    *(contents, performers, imprint, physical_description, measure),
)
TEXTS: dict[str, TextFunction] = {function.__name__: function for function in _BUILT_IN}
