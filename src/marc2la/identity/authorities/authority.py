"""What one authority record knows, whatever format it came in, and the keys under which it is found."""

import zlib
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import orjson

from marc2la.basics.identifiers import LOCAL
from marc2la.identity.authorities.naco import words
from marc2la.identity.authorities.names import PersonalName, inversions, personal_name, unqualified

Parts = tuple[str, ...]
Trim = Callable[[str], str]

WIKIDATA = "wikidata"
LINKED_ART = "linked art"  # in place of a thesaurus, for a museum's documents
NEAR = "~"  # starts the keys that only near matches use
MOST_NEAR = 12  # a near key with more authorities than this tells nothing, so a lookup may stop at one more


class Related(NamedTuple):
    kind: str
    parts: Parts  # empty where a file gives only the number
    identifiers: tuple[str, ...] = ()


class Authority(NamedTuple):
    """The order of the fields is part of the index's format: add new ones at the end."""

    key: str
    kind: str  # "" where the file does not say, as in SKOS
    parts: Parts
    identifiers: tuple[str, ...] = ()
    thesaurus: str = ""
    version: str = ""
    variants: tuple[Parts, ...] = ()
    life: str = ""
    born: str = ""
    died: str = ""
    term: str = ""
    creator_kind: str = ""
    earlier: tuple[int, ...] = ()  # which of the variants were once the heading
    replaces: tuple[str, ...] = ()
    birth_place: Related | None = None
    death_place: Related | None = None
    broader: tuple[Related, ...] = ()
    within: Related | None = None
    notes: tuple[str, ...] = ()
    wkt: str = ""
    is_undifferentiated: bool = False
    is_by_number_only: bool = False  # a subdivision, or a title whose author is not given
    is_deleted: bool = False
    replaced_by: tuple[str, ...] = ()
    translations: int = 0  # how many of the first variants are the heading in other languages
    undisplayed: tuple[int, ...] = ()  # which of the variants serve for matching alone

    @property
    def gives_label(self) -> bool:
        return self.thesaurus not in (WIKIDATA, LINKED_ART)

    @property
    def is_national(self) -> bool:
        """Or a copy of a national record; as opposed to a library's own."""
        return bool(self.identifiers) and not self.identifiers[0].startswith(LOCAL)

    @property
    def forms(self) -> tuple[Parts, ...]:
        return self.parts, *self.variants

    def checksum(self) -> int:
        """Of two copies of one version, the one with the lower stays."""
        return zlib.crc32(self.to_json())

    def to_json(self) -> bytes:
        end = len(self)
        while end > 3 and not self[end - 1]:
            end -= 1
        return orjson.dumps(self[:end], default=tuple)

    @classmethod
    def from_json(cls, data: bytes | str) -> "Authority":
        values = orjson.loads(data)
        for at, convert in _FROM_JSON:
            if at >= len(values):
                break
            values[at] = convert(values[at])
        return cls(*values)

    def lookup_keys(self) -> list[str]:
        keys = [number_key(number) for number in (self.key, *self.identifiers, *self.replaces)]
        if self.thesaurus == LINKED_ART:
            keys += self.name_keys()
        elif self.gives_label and not self.is_deleted and not self.is_by_number_only:
            keys += [text_key(parts) for parts in self.forms]
            keys += self._near_keys() if len(self.parts) == 1 else ()
        return list(dict.fromkeys(keys))

    def name_keys(self) -> list[str]:
        """Of a museum's names, which for a person do not say where the surname begins."""
        if self.kind != "person":
            return [text_key(parts) for parts in self.forms if parts]
        return [text_key([name]) for parts in self.forms if parts for name in inversions(parts[0])]

    def _near_keys(self) -> list[str]:
        text = self.parts[0]
        if self.kind in ("person", "") and (name := personal_name(text)).dates:
            return [near_key(name.name), birth_key(name)] if name.born else [near_key(name.name)]
        return [near_key(unqualified(text))] if "(" in text and self.kind != "work" else []


def number_key(identifier: str) -> str:
    """A local number is filed without its organization, since a bib may leave that out."""
    return LOCAL + identifier[identifier.find(":", len(LOCAL)) :] if identifier.startswith(LOCAL) else identifier


def text_key(parts: Sequence[str]) -> str:
    """Formats divide a heading differently, and not all say its kind, so neither is in the key."""
    return "=" + words(" ".join(parts))


def is_text_key(key: str) -> bool:
    return key.startswith("=")


def birth_key(name: PersonalName) -> str:
    return f"{NEAR}{name.name}|{name.born}"


def near_key(bare_name: str) -> str:
    return NEAR + bare_name


def _related(values: Any) -> Related | None:
    return Related(values[0], tuple(values[1]), tuple(values[2])) if values else None


_CONVERTERS: dict[str, Any] = {
    **dict.fromkeys(("parts", "identifiers", "earlier", "undisplayed", "replaces", "notes", "replaced_by"), tuple),
    **dict.fromkeys(("birth_place", "death_place", "within"), _related),
    "variants": lambda variants: tuple(map(tuple, variants)),
    "broader": lambda broader: tuple(map(_related, broader)),
}
_FROM_JSON = [(at, _CONVERTERS[name]) for at, name in enumerate(Authority._fields) if name in _CONVERTERS]
