"""A profile laid over the ones it extends, as plain data that still knows which file said what."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from marc2la.basics import data_folders
from marc2la.basics.errors import Marc2LaError, nearest
from marc2la.basics.node import as_list
from marc2la.basics.profile.yaml_file import Address, YamlFile, read_yaml

PROFILES = data_folders.MAPPING / "profiles"
OUTPUT_KEYS = frozenset({"statement", "identifier", "title", "function", "make"})  # a rule has one of these
STEP_KEYS = ("each", "split", "parse", "match", "lookUp")  # these lead up to `make`
_A_SLIP = 0.8  # how alike two names are, from 0 to 1
_CONDITION_KEYS = (
    "when",
    "unless",
    "suppressWhen",
    "suppressHoldingsWhen",
    "onlineWhen",
    "onlineUnless",
    "alwaysOnlineWhen",
)


@dataclass
class Entry:
    """A rule, a supertype or the settings, after every overlay."""

    values: dict[str, Any] = field(default_factory=dict)
    places: dict[str, tuple[YamlFile, Address]] = field(default_factory=dict)
    is_fallback: bool = False  # a rule that gives way to what a library says of its fields

    def overlay(self, values: dict[str, Any], file: YamlFile, address: Address) -> None:
        for written, value in values.items():
            key = written.removesuffix("+")
            old = self.values.get(key)
            if key != written:
                value = as_list(old) + as_list(value)
            elif isinstance(old, dict) and isinstance(value, dict) and key not in _CONDITION_KEYS:
                value = old | value
            self.values[key] = value
            self.places[key] = file, (*address, written)

    def where(self, key: str = "name", within: Address = ()) -> str:
        file, address = self.places.get(key) or self.places["name"]
        return file.where((*address, *within))

    def error(self, key: str, message: str, within: Address = ()) -> Marc2LaError:
        return Marc2LaError(f"{self.where(key, within)}: {message}")


@dataclass
class Layers:
    paths: list[Path] = field(default_factory=list)  # the profiles, from `default` upwards
    settings: Entry = field(default_factory=Entry)
    rules: dict[str, Entry] = field(default_factory=dict)
    supertypes: dict[str, Entry] = field(default_factory=dict)
    tables: list[tuple[str, Path]] = field(default_factory=list)
    table_places: dict[str, YamlFile] = field(default_factory=dict)
    ignored: set[str] = field(default_factory=set)  # the fieldSpecs under `ignore`, but for the default profile's
    shapes: list[Path] = field(default_factory=list)
    quality_shapes: list[Path] = field(default_factory=list)
    frames: dict[str, Path] = field(default_factory=dict)  # by the kind of document
    plugins: list[Path] = field(default_factory=list)
    own_examples: list[tuple[str, dict[str, Any], YamlFile, Address]] = field(default_factory=list)


def builtin_profiles() -> list[str]:
    return sorted(path.stem for path in PROFILES.glob("*.yaml"))


def find_profile(name: str, folder: Path = Path()) -> Path:
    if name in builtin_profiles():
        return PROFILES / f"{name}.yaml"
    if (folder / name).is_dir() and (folder / name / "profile.yaml").is_file():
        return folder / name / "profile.yaml"
    if (folder / name).is_file():
        return folder / name
    names = builtin_profiles()
    raise Marc2LaError(f"no profile '{name}': it is neither a file nor one of {', '.join(names)}{nearest(name, names)}")


def read_layers(source: Path | Mapping[str, Any], above: tuple[Path, ...] = ()) -> Layers:
    file = read_yaml(source) if isinstance(source, Path) else YamlFile.of(source)
    path = file.path
    if not isinstance(file.data, dict):
        raise Marc2LaError(f"{path}: this is a list of rules, not a profile; name it under 'include' in a profile")
    if path.resolve() in above:
        raise file.error(["extends"], "the profile extends itself")
    if path.resolve() == (PROFILES / "default.yaml").resolve():
        layers = Layers()
    else:
        try:
            parent = find_profile(file.data.get("extends", "default"), path.parent)
        except Marc2LaError as error:
            raise file.error(["extends"], str(error)) from None
        layers = read_layers(parent, (*above, path.resolve()))
    layers.paths.append(path)
    layers.own_examples.clear()
    _lay(file, layers, ())
    if not above:
        _refuse_misspelt_tables(layers)
    return layers


def _refuse_misspelt_tables(layers: Layers) -> None:
    """Any name will do, but one that no rule looks up and that is nearly a built-in table's is a slip."""
    built_in = [path.stem for path in data_folders.VOCAB.glob("*.csv")]
    looked_up = {name for rule in layers.rules.values() for name in rule.values.get("lookUp") or ()}
    for name, file in layers.table_places.items():
        if name not in built_in and name not in looked_up and get_close_matches(name.lower(), built_in, cutoff=_A_SLIP):
            raise file.error(["tables", name], f"unknown key '{name}'{nearest(name, built_in)}")


def _lay(file: YamlFile, layers: Layers, including: tuple[Path, ...]) -> None:
    if isinstance(file.data, list):
        _lay_entries(file.data, layers.rules, file, (), layers)
        return
    settings = dict(file.data)
    for name in as_list(settings.pop("include", None)):
        path = _existing(file, "include", name).resolve()
        if path in including:
            raise file.error(["include"], f"{name} includes itself")
        _lay(read_yaml(path), layers, (*including, path))
    for key, entries in (("rules", layers.rules), ("fallbackRules", layers.rules), ("supertypes", layers.supertypes)):
        _lay_entries(settings.pop(key, []), entries, file, (key,), layers)
    for kind, name in settings.pop("tables", {}).items():
        layers.tables.append((kind, _existing(file, "tables", name)))
        layers.table_places[kind] = file
    for kind, name in settings.pop("frames", {}).items():
        layers.frames[kind] = _existing(file, "frames", name)
    files = {"shapes": layers.shapes, "qualityShapes": layers.quality_shapes, "plugins": layers.plugins}
    for key, paths in files.items():
        paths.extend(_existing(file, key, name) for name in as_list(settings.pop(key, None)))
    if "license" in settings:
        settings["licence"] = settings.pop("license")
    if len(layers.paths) > 1:
        layers.ignored.update(spec for key in settings.get("ignore") or () for spec in key.split())
    layers.settings.overlay(settings, file, ())


def _lay_entries(
    written: list[dict[str, Any]], entries: dict[str, Entry], file: YamlFile, address: Address, layers: Layers
) -> None:
    seen = set()
    for place, values in enumerate(written):
        name, here = values["name"], (*address, place)
        if name in seen:
            raise file.error(here, "a second rule of this name in one file")
        if name not in entries and not values.keys() & {"fieldSpec", "function", "term"}:
            raise file.error(
                here, f"no rule of this name to change, and no fieldSpec for a new one{nearest(name, entries)}"
            )
        seen.add(name)
        if name in entries and entries[name].is_fallback and "fieldSpec" in values and values.keys() & OUTPUT_KEYS:
            del entries[name]  # a whole rule that happens to have its name takes nothing from it
        entry = entries.setdefault(name, Entry(is_fallback=address == ("fallbackRules",)))
        if values.keys() & OUTPUT_KEYS:
            replaced = OUTPUT_KEYS if "make" in values else OUTPUT_KEYS.union(STEP_KEYS)
            entry.values = {key: value for key, value in entry.values.items() if key not in replaced}
        entry.overlay(values, file, here)
        for number, example in enumerate(values.get("examples", [])):
            layers.own_examples.append((name, example, file, (*here, "examples", number)))


def _existing(file: YamlFile, key: str, name: str) -> Path:
    path = file.path.parent / name
    if not path.is_file():
        raise file.error([key], f"there is no file {path}")
    return path
