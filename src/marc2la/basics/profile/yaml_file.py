"""A profile or rule file: YAML, checked against the JSON Schema, with the line of every value."""

import json
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import jsonschema_rs
import yaml

from marc2la.basics import data_folders
from marc2la.basics.errors import Marc2LaError, nearest
from marc2la.basics.textfiles import read_text

FORMAT_VERSION = 1
GIVEN = "the profile"  # what one is called that has no file
SCHEMA_PATH = data_folders.MAPPING / "schema.json"

# What a word processor or a web page leaves where YAML needs a plain space: in the indent, or after a colon or dash.
_ODD_SPACE = re.compile(r"""(?: *(?:- +)*-?|[^#]*?[\w"'+]: *(?=[^\t]))([\t\xa0\u2000-\u200b\u202f\u3000])\s*[^\s#]""")

Address = tuple[str | int, ...]


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Numbers stay text: to YAML, the tag 010 is eight and the language code `no` is false."""


def _boolean(_: Any, node: yaml.ScalarNode) -> bool | str:
    text: str = node.value
    return text.lower() == "true" if text.lower() in ("true", "false") else text


for _kind in ("int", "float", "timestamp", "value"):
    _Loader.add_constructor(f"tag:yaml.org,2002:{_kind}", lambda _, node: node.value)
_Loader.add_constructor("tag:yaml.org,2002:bool", _boolean)


@cache
def _schema() -> dict[str, Any]:
    schema: dict[str, Any] = json.loads(SCHEMA_PATH.read_bytes())
    return schema


@cache
def _validator() -> Any:
    return jsonschema_rs.validator_for(_schema())


def patterns(style: str) -> dict[str, Any]:
    table = yaml.load((data_folders.MAPPING / "patterns.yaml").read_bytes(), _Loader)
    return {name: choices[style] for name, choices in table.items()}


class YamlFile:
    def __init__(self, path: Path, text: str | None = None) -> None:
        self.path = path
        self._has_lines = text is None
        if not (text := read_text(path) if text is None else text).strip():
            raise Marc2LaError(f"{path}: the file is empty")
        self._lines = text.split("\n")
        try:
            self._load(text)
        except Marc2LaError as error:
            for number, line in enumerate(self._lines, 1):
                if odd := _ODD_SPACE.match(line):
                    what = "a tab" if odd[1] == "\t" else f"a no-break space or the like (U+{ord(odd[1]):04X})"
                    raise Marc2LaError(
                        f"{path}, line {number}: {what} stands where YAML needs plain spaces; type them in its place "
                        f"({str(error).removeprefix(str(path)).lstrip(',: ')})"
                    ) from None
            raise

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> "YamlFile":
        """A profile that a program gives as a dict. Its paths are relative to the working folder."""
        try:
            plain = json.loads(json.dumps(dict(settings), default=os.fspath))
        except (TypeError, ValueError) as error:
            raise Marc2LaError(f"{GIVEN}: it may hold only what a YAML file could: {error}") from None
        return cls(Path(GIVEN), yaml.safe_dump(plain, sort_keys=False))

    def _load(self, text: str) -> None:
        path = self.path
        try:
            loader = _Loader(text)
            self._root = loader.get_single_node()
            for node in self._mappings(self._root, set()):
                self._refuse_repeats(node)
            self.data: Any = (loader.construct_document(self._root) if self._root else None) or {}
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else 1
            raise Marc2LaError(f"{path}, line {line}: not valid YAML: {error.problem}") from None
        except yaml.YAMLError as error:
            raise Marc2LaError(f"{path}: not YAML text ({str(error).splitlines()[0]})") from None
        self._check()

    def where(self, address: Sequence[str | int]) -> str:
        """File, line and, inside a rule, its name."""
        node, data, line, name = self._root, self.data, 0, None
        for step in address:
            if isinstance(node, yaml.MappingNode):
                pair = next(((key, value) for key, value in node.value if key.value == step), None)
                if pair is None:
                    break
                line, node = pair[0].start_mark.line, pair[1]
            elif isinstance(node, yaml.SequenceNode):
                node = node.value[int(step)]
                line = node.start_mark.line
            data = data[step]
            if isinstance(step, int) and isinstance(data, dict):
                name = data.get("name", name)
        if not self._has_lines:
            return f"{self.path}, at {'/'.join(map(str, address))}" + (f", rule {name}" if name else "")
        odd = " (which holds a no-break space)" if "\xa0" in "".join(self._lines[line : line + 1]) else ""
        return f"{self.path}, line {line + 1}{odd}" + (f", rule {name}" if name else "")

    def error(self, address: Sequence[str | int], message: str) -> Marc2LaError:
        return Marc2LaError(f"{self.where(address)}: {message}")

    def _mappings(self, node: Any, seen: set[int]) -> Iterator[yaml.MappingNode]:
        if isinstance(node, yaml.CollectionNode) and id(node) not in seen:
            seen.add(id(node))
            if isinstance(node, yaml.MappingNode):
                yield node
            for child in node.value:
                yield from self._mappings(child[1] if isinstance(child, tuple) else child, seen)

    def _refuse_repeats(self, node: yaml.MappingNode) -> None:
        keys = [key.value for key, _ in node.value]
        for place, (key, _) in enumerate(node.value):
            if key.value in keys[:place]:
                raise Marc2LaError(f"{self.path}, line {key.start_mark.line + 1}: '{key.value}' is given twice")

    def _check(self) -> None:
        if not isinstance(self.data, dict | list):
            raise Marc2LaError(f"{self.path}: not a profile or a list of rules")
        version = self.data.get("version") if isinstance(self.data, dict) else None
        if version not in (None, str(FORMAT_VERSION)):
            raise self.error(["version"], f"format version {version} is not known to this release of marc2la")
        try:
            errors = list(_validator().iter_errors(self.data))
        except ValueError as error:
            raise Marc2LaError(f"{self.path}: not a profile or a list of rules: {error}") from None
        # A misspelt key also makes the right one missing; the misspelling is the better thing to say.
        for error_ in sorted(errors, key=lambda found: found.schema_path[-1] != "additionalProperties"):
            raise self._explained(error_)

    def _explained(self, error: Any) -> Marc2LaError:
        address = self._address(error.instance_path)
        keyword = error.schema_path[-1]
        if keyword == "additionalProperties" and isinstance(error.instance, dict):
            known = _part_of_schema(address).get("properties", {})
            key = next(key for key in error.instance if key not in known)
            return self.error([*address, key], f"unknown key '{key}'{nearest(key, known)}")
        what = f"'{address[-1]}': " if address and isinstance(address[-1], str) else ""
        if keyword == "enum":
            choices = _part_of_schema(address).get("enum", [])
            hint = nearest(str(error.instance), choices)
            return self.error(address, f"{what}'{error.instance}' is not one of {', '.join(choices)}{hint}")
        return self.error(address, what + error.message[-160:])

    def _address(self, steps: Sequence[str | int]) -> Address:
        """The validator takes a key such as 650 for a place in a list."""
        data, address = self.data, []
        for step in steps:
            if isinstance(data, dict):
                step = next((key for key in data if key == step or (key.isdigit() and int(key) == step)), step)
            address.append(step)
            data = data[step]
        return tuple(address)


def read_yaml(path: Path) -> YamlFile:
    """A library's own files are read afresh. The built-in ones take a third of a small run, so they are read once."""
    return _built_in(path) if path.is_relative_to(data_folders.MAPPING) else YamlFile(path)


_built_in = cache(YamlFile)


def _part_of_schema(address: Address) -> dict[str, Any]:
    def resolved(part: dict[str, Any]) -> dict[str, Any]:
        return resolved(_schema()["$defs"][part["$ref"].rpartition("/")[2]]) if "$ref" in part else part

    part = _schema()
    for step in address:
        inner = part.get("items") if isinstance(step, int) else part.get("properties", {}).get(step)
        part = resolved(inner or part.get("additionalProperties") or {})
    return part
