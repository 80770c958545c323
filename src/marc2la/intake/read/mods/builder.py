"""The MARC record that a MODS record is turned into."""

import re
import unicodedata
from collections.abc import Callable, Iterable

from marc2la.basics.record import DataField, Remark, Subfields
from marc2la.intake.read.mods.element import Part

Group = list[Part]  # one thing in each of its scripts, the Latin one first

_PRIVATE_NOTES = re.compile("admin|internal|private|staff|non-?public", re.IGNORECASE)


class Builder:
    def __init__(self, remarks: list[Remark]) -> None:
        self.leader = list("00000nam a2200000 a 4500")
        self.fixed = [" "] * 40
        self.controls: list[tuple[str, str]] = []
        self.fields: list[DataField] = []
        self.remarks = remarks
        self._links = 0

    def set_fixed(self, position: int, text: str) -> None:
        self.fixed[position : position + len(text)] = text

    def add(self, tag: str, indicators: str, *scripts: Subfields) -> None:
        """A field, and an 880 for each further script."""
        versions = [kept for subfields in scripts if (kept := [(code, text) for code, text in subfields if text])]
        if len(versions) == 1:
            self.fields.append((tag, indicators, versions[0]))
        elif versions:
            self._links += 1
            self.fields.append((tag, indicators, [("6", f"880-{self._links:02}"), *versions[0]]))
            self.fields += [("880", indicators, [("6", f"{tag}-{self._links:02}"), *other]) for other in versions[1:]]

    def add_group(self, tag: str, indicators: str, group: Group, subfields: Callable[[Part], Subfields]) -> None:
        self.add(tag, indicators, *map(subfields, group))


def groups(parts: Iterable[Part]) -> list[Group]:
    """By altRepGroup. As in MARC's $6, 00 links nothing by itself, but two such of one type and two scripts pair."""
    found: dict[object, Group] = {}
    for part in parts:
        link = part["altRepGroup"]
        found.setdefault((link, part["type"] if link == "00" else "") if link else part, []).append(part)
    result = []
    for group in found.values():
        is_pair = len(group) == 2 and _is_latin(group[0]) != _is_latin(group[1])
        if group[0]["altRepGroup"] == "00" and not is_pair:
            result += [[part] for part in group]
        else:
            result.append(sorted(group, key=lambda part: not _is_latin(part)))
    return result


def _is_latin(part: Part) -> bool:
    if part["script"]:
        return part["script"].casefold() in ("latn", "latin")
    text = " ".join(child.raw for child in part.children if child.name != "role") or part.raw
    letters = [character for character in text if unicodedata.category(character) in ("Lu", "Ll", "Lo")]
    return 2 * sum(unicodedata.name(letter, "").startswith("LATIN") for letter in letters) >= len(letters)


def authority_link(part: Part) -> Subfields:
    return [("0", part["valueURI"])]


def is_private(note: Part) -> bool:
    return bool(_PRIVATE_NOTES.search(note["type"])) or note["shareable"] == "no"
