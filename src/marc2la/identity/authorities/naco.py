"""The comparison rules of the Name Authority Cooperative Program, by which no two of its headings are alike."""

import unicodedata
from functools import lru_cache

from marc2la.basics.text import plain_letters

_DELETED = "'[]|"
_DELETED_BYTES = _DELETED.encode()
_KEPT = "#$&+@"
_ASCII = bytes(byte if chr(byte).isalnum() or chr(byte) in _KEPT + "," else 32 for byte in range(256))


def normalized(text: str) -> str:
    """With the first comma kept, unless nothing follows it."""
    first, _, rest = _plain(text).partition(",")
    first, rest = " ".join(first.split()), " ".join(rest.replace(",", " ").split())
    return f"{first}, {rest}" if first and rest else first or rest


@lru_cache(maxsize=256)  # one match asks for the same few texts many times
def words(text: str) -> str:
    """With no comma at all, since headings without punctuation have lost theirs."""
    return " ".join(_plain(text).replace(",", " ").split())


def _plain(text: str) -> str:
    if not text.isascii():
        # Marks go first: compatibility would turn a spacing accent into a space.
        text = plain_letters(text)
        text = text if unicodedata.is_normalized("NFKD", text) else plain_letters(unicodedata.normalize("NFKD", text))
    if text.isascii():
        return text.encode().lower().translate(_ASCII, _DELETED_BYTES).decode()
    return "".join([c if _is_kept(c) else " " for c in text if c not in _DELETED and unicodedata.category(c) != "Cf"])


def _is_kept(character: str) -> bool:
    return character.isalnum() or character in _KEPT + ",♭♯" or unicodedata.category(character) in ("Mn", "Mc", "Sc")
