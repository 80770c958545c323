"""Comparing an imprint's name for a body with a heading, by vocab/short-forms.csv and vocab/publishers.csv."""

import re
from functools import lru_cache

from marc2la.basics.profile.vocabulary import Layout, Vocabulary
from marc2la.basics.text import match_key

_SHORT_FORMS = Layout({"short": (), "long": ()}, ("short", "long"))
_PUBLISHERS = Layout({"name": (), "heading": (), "place": ()}, ("name", "heading"))


class BodyNames:
    def __init__(self, vocabulary: Vocabulary) -> None:
        rows = vocabulary.table("short-forms", _SHORT_FORMS)
        self._long = {match_key(short): match_key(row["long"]) for short, row in rows.items() if row["long"]}
        choices = "|".join(map(re.escape, sorted(self._long, key=len, reverse=True))) or "(?!)"
        self._short = re.compile(rf"(?<!\S)(?:{choices})(?!\S)")
        self.words = lru_cache(maxsize=4096)(self._words)
        self._headings: dict[tuple[str, ...], dict[str, str]] = {}
        for name, row in vocabulary.table("publishers", _PUBLISHERS).items():
            self._headings.setdefault(self.words(name), {})[row["place"]] = row["heading"]

    def _words(self, name: str) -> tuple[str, ...]:
        """Spelled out and sorted, since an imprint may name an office before its ministry."""
        spelled = self._short.sub(lambda short: self._long[short[0]], match_key(name))
        return tuple(sorted(word for word in spelled.split() if word != "the"))

    def headings_of(self, name: str) -> dict[str, str]:
        """What the table has for a name, by the heading of the place where it holds, or by "" for any place."""
        return self._headings.get(self.words(name), {})
