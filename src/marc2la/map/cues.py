"""The cataloguers' words that rules look out for, from vocab/cues.csv. docs/statements.md says what each cue does."""

import re
from collections.abc import Iterable
from enum import Enum
from functools import lru_cache

from marc2la.basics.errors import Marc2LaError, nearest
from marc2la.basics.profile import Profile
from marc2la.basics.profile.vocabulary import Layout
from marc2la.basics.text import match_key

_CUES = Layout({"words": (), "cue": ()}, ("words", "cue"))


class Cue(Enum):
    ADAPTATION = "adaptation"
    AFTER_A_FORM = "after a form"
    AND = "and"
    AND_OTHERS = "and others"
    ARTICLE = "article"
    ASIDE = "aside"
    ATTRIBUTION_CONFIRMED = "attribution confirmed"
    ATTRIBUTION_DOUBTED = "attribution doubted"
    BEFORE_A_NAME = "before a name"
    BEGINS_A_FORM = "begins a form"
    BETWEEN_NAMES = "between names"
    COLLECTION = "collection"
    CONTAINED_IN = "contained in"
    CONTAINS = "contains"
    COPYIST = "copyist"
    CORRECTION = "correction"
    CRITICISM = "criticism"
    DISTRIBUTOR = "distributor"
    DISTRICT = "district"
    EDITION = "edition"
    ENDS_A_FORM = "ends a form"
    EVENT = "event"
    FIRM = "firm"
    FORM_OF_FILM = "form of film"
    FORM_OF_MAP = "form of map"
    FORM_OF_MUSIC = "form of music"
    FORM_OF_PICTURE = "form of picture"
    FORM_OF_TEXT = "form of text"
    GENERAL_SUBDIVISION = "general subdivision"
    HAS_PARISHES = "has parishes"
    JOINT = "joint"
    KIND_OF_BODY = "kind of body"
    MEETING = "meeting"
    NUMBER = "number"
    OR = "or"
    PARTICLE = "particle"
    PHRASE = "phrase"
    PIECE = "piece"
    PLATFORM = "platform"
    PUBLISHES_FOR_OTHERS = "publishes for others"
    SELECTIONS = "selections"
    STREET_AFTER = "street after its name"
    STREET_BEFORE = "street before its name"
    STREET_ENDING = "street ending"
    TOPIC_IN_A_FORM = "topic in a form"


class Cues:
    def __init__(self, profile: Profile) -> None:
        self._written: dict[Cue, list[str]] = {cue: [] for cue in Cue}
        names = {cue.value: cue for cue in Cue}
        for words, row in profile.vocabulary.table("cues", _CUES).items():
            for name in filter(None, (name.strip().casefold() for name in row["cue"].split(";"))):
                if name not in names:
                    raise Marc2LaError(f"cues table: '{words}' has the unknown cue '{name}'{nearest(name, names)}")
                self._written[names[name]].append(words)
        self.keys = {cue: frozenset(map(match_key, words)) for cue, words in self._written.items()}
        self._patterns = {cue: re.compile(rf"\b{_any_of(keys)}\b") for cue, keys in self.keys.items()}
        self._endings = {cue: tuple(f" {key}" for key in keys) for cue, keys in self.keys.items()}
        self._aside = re.compile(rf" ?\[{self.choices(Cue.ASIDE)}\]\.?", re.IGNORECASE)

    def is_in(self, cue: Cue, text: str) -> bool:
        """Whether the text has any of the cue's words, whatever their case and punctuation."""
        return bool(text and self._patterns[cue].search(match_key(text)))

    def begins(self, cue: Cue, text: str) -> bool:
        return bool(text and self._patterns[cue].match(match_key(text)))

    def ends(self, cue: Cue, text: str) -> bool:
        return f" {match_key(text)}".endswith(self._endings[cue])

    def is_all_of(self, cue: Cue, text: str) -> bool:
        return match_key(text) in self.keys[cue]

    def without_aside(self, text: str) -> str:
        return self._aside.sub("", text) if "[" in text else text

    def choices(self, cue: Cue) -> str:
        """The words just as they are written, as a part of a regular expression."""
        return _any_of(self._written[cue])


@lru_cache(maxsize=8)
def cues_of(profile: Profile) -> Cues:
    return Cues(profile)


def _any_of(words: Iterable[str]) -> str:
    longest_first = sorted(words, key=lambda one: (-len(one), one))
    return f"(?:{'|'.join(map(re.escape, longest_first)) or '(?!)'})"
