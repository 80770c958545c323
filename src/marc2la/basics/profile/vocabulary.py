"""The terms and code lists of vocab/, with a profile's own tables laid over them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext, suppress
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from marc2la.basics import data_folders
from marc2la.basics.errors import Marc2LaError, nearest
from marc2la.basics.iri import AAT, web_address
from marc2la.basics.node import Node
from marc2la.basics.tables import Columns, Row, first_header, read_table
from marc2la.basics.text import match_key


class Layout(NamedTuple):
    columns: Columns  # the first is the key
    required: tuple[str, ...]


_LAYOUTS = {
    "terms": Layout({"name": (), "id": (), "label": (), "kind": ()}, ("name", "id", "label")),
    "locations": Layout(
        {
            "code": ("location code", "loc code"),
            "name": ("location display name", "display name", "location name", "location", "label"),
            "division": ("campus division", "library"),
            "status": (),
        },
        ("code", "name"),
    ),
    "roles": Layout({"term": (), "code": (), "equivalent": (), "makes": (), "use": ()}, ("term",)),
    "languages": Layout({"code": (), "name": (), "iso": (), "also": (), "aat": ()}, ("code", "name")),
    "countries": Layout({"code": (), "name": ()}, ("code", "name")),
    "authorities": Layout({"pattern": (), "iri": ()}, ("pattern", "iri")),
    "abbreviations": Layout({"abbreviation": (), "after": (), "further": ()}, ("abbreviation",)),
    "groups": Layout({"name": (), "kind": (), "equivalent": ()}, ("name",)),
    "role-words": Layout({"words": (), "use": ()}, ("words", "use")),
    "stand-ins": Layout({"words": (), "language": ()}, ("words",)),
    "imprint-words": Layout({"words": (), "stand": (), "activity": ()}, ("words", "stand")),
    "punctuation": Layout({"place": (), "mark": ()}, ("place", "mark")),
    "rda-types": Layout({"code": (), "term": ()}, ("code", "term")),
}
_MAKERS = ("work", "content", "carrier")
_CHOICES = {
    "status": ("", "online", "withdrawn"),
    "makes": ("", *_MAKERS, "binding", "copy", "publication", "distribution", "manufacture", "nothing"),
    "after": ("", "comma", "number"),
    "stand": ("", "before a place", "before a name", "after a name", "a name"),
    "used": ("", "alone", "at the end", "after music", "of literature", "of manuscripts"),
    "activity": ("", "distribution", "manufacture"),
}
_MARK_PLACE = re.compile(r"(\d{3}(?: \d{3})*) \$([a-z]+)(?: after \$([a-z]))?( in a title)?")


class Location(NamedTuple):
    name: str
    division: str = ""
    status: str = ""


class Role(NamedTuple):
    term: str
    equivalent: str = ""
    makes: str = ""  # as in the roles table; empty for a term that is not in it


class Vocabulary:
    def __init__(self, own_tables: Iterable[tuple[str, Path]], own_terms: dict[str, dict[str, str]]) -> None:
        self.warnings: list[tuple[str, str]] = []
        self._own_tables = list(own_tables)
        rows = {kind: self.table(kind, layout) for kind, layout in _LAYOUTS.items()}
        for name, term in own_terms.items():
            rows["terms"][name] = rows["terms"].get(name, {"id": "", "label": "", "kind": ""}) | term
        self.terms = _terms(rows["terms"])
        self.locations = {
            code.casefold(): Location(row["name"] or row["division"] or code, row["division"], row["status"])
            for code, row in rows["locations"].items()
        }
        self.roles, self.role_codes = _roles(rows["roles"])
        self.role_words = {match_key(words): match_key(row["use"]) for words, row in rows["role-words"].items()}
        # A row with no name turns a code off.
        self.countries = {code: row["name"] for code, row in rows["countries"].items() if row["name"]}
        self.languages = {
            spelling.casefold(): (row["code"], row["name"])
            for column in ("also", "name", "iso", "code")
            for row in reversed(rows["languages"].values())
            for spelling in (row[column].split() if column == "iso" else row[column].split("; "))
            if row["name"] and spelling
        }
        self.language_iris = {
            code: _term_iri(code, row["aat"]) for code, row in rows["languages"].items() if row["aat"]
        }
        self.authorities = [(_regex(row["pattern"]), row["iri"]) for row in rows["authorities"].values() if row["iri"]]
        self.abbreviations = {word: row["after"] for word, row in rows["abbreviations"].items()}
        self.basic_abbreviations = {w: row["after"] for w, row in rows["abbreviations"].items() if not row["further"]}
        self.stand_ins = [words for words, row in rows["stand-ins"].items() if row["language"] != "none"]
        self.imprint_words = rows["imprint-words"]
        self.punctuation = _marks(rows["punctuation"])
        self.rda_types = {code: row["term"] for code, row in rows["rda-types"].items()}
        self.groups = rows["groups"]
        for row in self.groups.values():
            if row["kind"] and row["kind"] not in self.terms:
                raise Marc2LaError(f"group '{row['name']}': no term '{row['kind']}'{nearest(row['kind'], self.terms)}")

    def table(self, kind: str, layout: Layout) -> dict[str, Row]:
        """The rows of a table in vocab/ by their first column, with the profile's own laid over them."""
        rows = {key: row.copy() for key, row in _builtin_rows(kind, layout).items()}
        for name, path in self._own_tables:
            if name == kind:
                rows.update(_rows(layout, path, self.warnings))
        return rows

    def table_names(self) -> list[str]:
        return [*(path.stem for path in data_folders.VOCAB.glob("*.csv")), *(name for name, _ in self._own_tables)]

    def rows_by_text(self, name: str, columns: Sequence[str]) -> dict[str, Row]:
        """These columns of a table of any name, by the text of its first column in lower case. The first row stands."""
        built_in = data_folders.VOCAB / f"{name}.csv"
        paths = [path for own, path in self._own_tables if own == name]
        if name in _LAYOUTS and set(columns) <= _LAYOUTS[name].columns.keys():
            return {key.casefold(): row for key, row in self.table(name, _LAYOUTS[name]).items()}
        rows: dict[str, Row] = {}
        if built_in.is_file():
            # A library's table with columns of its own may only happen to have a built-in name.
            with suppress(Marc2LaError) if paths else nullcontext():
                rows = self._by_first_column(built_in, columns)
        for path in paths:
            rows |= self._by_first_column(path, columns)
        return rows

    def _by_first_column(self, path: Path, columns: Sequence[str]) -> dict[str, Row]:
        key, warn = first_header(path, columns), partial(_note, self.warnings, path)
        rows = list(read_table(path, dict.fromkeys((key, *columns), ()), columns or [key], warn))
        return {row[key].casefold(): row for _, row in reversed(rows) if row[key]}

    def term(self, name: str) -> Node:
        if name not in self.terms:
            raise ValueError(f"no term '{name}' in the vocabulary{nearest(name, self.terms)}")
        return self.terms[name]


def builtin_term(name: str) -> str:
    """The IRI of a term, for code that has no profile at hand."""
    return _term_iri(name, _builtin_rows("terms", _LAYOUTS["terms"])[name]["id"])


_BUILTIN: dict[tuple[str, ...], dict[str, Row]] = {}  # by table and columns


def _builtin_rows(kind: str, layout: Layout) -> dict[str, Row]:
    """Read once in a process, however many profiles it loads."""
    key = kind, *layout.columns
    if key not in _BUILTIN:
        _BUILTIN[key] = dict(_rows(layout, data_folders.VOCAB / f"{kind}.csv", []))
    return _BUILTIN[key]


def _rows(layout: Layout, path: Path, warnings: list[tuple[str, str]]) -> Iterator[tuple[str, Row]]:
    key = next(iter(layout.columns))
    for line, row in read_table(path, *layout, partial(_note, warnings, path)):
        if not row[key]:
            raise Marc2LaError(f"{path}, row {line}: the {key} is missing")
        for column in row.keys() & _CHOICES.keys():
            row[column] = row[column].casefold()
            if row[column] not in _CHOICES[column]:
                choices = " or ".join(_CHOICES[column][1:])
                raise Marc2LaError(f"{path}, row {line}: the {column} is '{row[column]}', not {choices}")
        yield row[key], row


def _note(warnings: list[tuple[str, str]], path: Path, reason: str) -> None:
    warnings.append((str(path), reason))


def _term_iri(name: str, written: str) -> str:
    number = written.removeprefix("aat:")
    iri = AAT + number if number.isdigit() else written
    if web_address(iri) != iri:
        raise Marc2LaError(f"term '{name}': its id must be an AAT number or an IRI, not '{written}'")
    return iri


def _terms(rows: dict[str, Row]) -> dict[str, Node]:
    """One node for each IRI, since a graph has only one: where two names share it, the later row describes it."""
    iris = {name: _term_iri(name, row["id"]) for name, row in rows.items()}
    described = {iris[name]: (name, row) for name, row in rows.items()}
    nodes: dict[str, Node] = {iri: {"id": iri, "type": "Type"} for iri in described}
    for iri, (name, row) in described.items():
        if not row["label"]:
            raise Marc2LaError(f"term '{name}' has no label")
        nodes[iri]["_label"] = row["label"]
        if row["kind"] == "unit":
            nodes[iri]["type"] = "MeasurementUnit"
        elif kind := row["kind"]:
            if kind not in rows:
                raise Marc2LaError(f"term '{name}': no term '{kind}' to be its kind{nearest(kind, rows)}")
            if described[iris[kind]][1]["kind"]:
                raise Marc2LaError(f"term '{name}': its kind '{kind}' must not have a kind of its own")
            nodes[iri]["classified_as"] = [nodes[iris[kind]]]
    return {name: nodes[iri] for name, iri in iris.items()}


def _roles(rows: dict[str, Row]) -> tuple[dict[str, Role], dict[str, Role]]:
    roles = {
        match_key(term): Role(term, row["equivalent"] and _term_iri(term, row["equivalent"]), _makes(row))
        for term, row in rows.items()
        if not row["use"]
    }
    for term, row in rows.items():
        if row["use"]:
            roles[match_key(term)] = roles.get(match_key(row["use"]), Role(row["use"]))
    return roles, {row["code"]: roles[match_key(term)] for term, row in rows.items() if row["code"]}


def _makes(row: Row) -> str:
    """A row that leaves it empty makes content, unless it is laid over a role that makes nothing of the kind."""
    if row["makes"]:
        return row["makes"]
    usual = _builtin_makes().get(match_key(row["term"]), "content")
    return "content" if usual in _MAKERS else usual


@cache
def _builtin_makes() -> dict[str, str]:
    makes = {term: row["makes"] for term, row in _builtin_rows("roles", _LAYOUTS["roles"]).items()}
    return {
        match_key(term): makes.get(row["use"] or term) or "content"
        for term, row in _builtin_rows("roles", _LAYOUTS["roles"]).items()
    }


def _marks(rows: dict[str, Row]) -> dict[str, dict[str, str]]:
    marks: dict[str, dict[str, str]] = {}
    for place, row in rows.items():
        if not (match := _MARK_PLACE.fullmatch(place)):
            raise Marc2LaError(f"punctuation table: write a place like '245 246 $np' or '245 $p after $n': '{place}'")
        start = ("t:" if match[4] else "") + (match[3] or "")
        for tag in match[1].split():
            marks.setdefault(tag, {}).update({start + code: row["mark"] or "none" for code in match[2]})
    return marks


def _regex(pattern: str) -> re.Pattern[str]:
    try:
        return re.compile(pattern, re.IGNORECASE)
    except re.error as error:
        raise Marc2LaError(f"authorities table: '{pattern}' is not a regular expression: {error}") from None
