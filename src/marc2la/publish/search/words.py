"""Text as the index knows it: without case, diacritics or punctuation, in any script."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cache, lru_cache

from marc2la.basics.text import plain_letters

_UNSPACED = re.compile(
    r"([\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af\U00020000-\U0003ffff])"
)
_IDEOGRAPH = re.compile(r"[\u3400-\u9fff\U00020000-\U0003ffff]")
_APOSTROPHE = re.compile("['’]")
# Arabic and Persian are typed with or without hamza and tatweel, and with either language's yeh and kaf.
_ARABIC = str.maketrans("ةىیک", "هييك", "\u0640\u0653\u0654\u0655\u0670")
# The article, with any preposition or "and" that is joined to it, unless that leaves less than a word.
_ARABIC_ARTICLE = re.compile(r"(?<![^ ])(?:و?[بكف]?ال|و?لل)+(?=[^ ]{2})")
_SIGNS = "+#&♭♯"
_SIGN_BEFORE_A_WORD = re.compile(r"(?<![^ ])[+#]+")


class _Folding(dict[int, str]):
    """What each character becomes, worked out when it is first met."""

    def __missing__(self, code: int) -> str:
        plain = unicodedata.normalize("NFC", plain_letters(chr(code)).translate(_ARABIC))
        if has_ideographs(plain):
            plain = _simplifier()(plain)
        kept = (one if one.isalnum() or one in _SIGNS or unicodedata.category(one)[0] == "M" else " " for one in plain)
        return self.setdefault(code, "".join(kept))


_FOLDING = _Folding()
_ASCII_FOLDING = bytes(byte if chr(byte).isalnum() or chr(byte) in _SIGNS else 32 for byte in range(256)).lower()


@cache
def _simplifier() -> Callable[[str], str]:
    """From traditional Chinese characters to simplified ones."""
    import opencc

    return opencc.OpenCC("t2s").convert


def has_ideographs(text: str) -> bool:
    return _IDEOGRAPH.search(text) is not None


def spaced_words(text: str) -> list[str]:
    """One for each word as it was written, in which a script without spaces has one between its characters."""
    return [" ".join(_UNSPACED.sub(r" \1 ", word).split()) for word in _folded(text).split()]


@lru_cache(maxsize=4096)  # a name comes as label, title and whole, and again in what refers to it
def indexed(text: str) -> str:
    folded = _folded(text)
    return " ".join((folded if folded.isascii() else _UNSPACED.sub(r" \1 ", folded)).split())


def all_indexed(texts: Iterable[str]) -> list[str]:
    """d'Hamlet is found both as dhamlet and as hamlet."""
    found: dict[str, None] = {}
    for text in texts:
        found[indexed(text)] = None
        if "'" in text or "’" in text:
            found[indexed(_APOSTROPHE.sub(" ", text))] = None
    return list(found)


def _folded(text: str) -> str:
    if text.isascii():
        folded = text.encode().translate(_ASCII_FOLDING, b"'`").decode()
    else:
        folded = unicodedata.normalize("NFKC", text).translate(_FOLDING)
    if not folded.isascii():
        folded = _ARABIC_ARTICLE.sub("", folded)
    if "&" in folded or "+" in folded or "#" in folded:  # C++ is not C, but #5 is 5
        return _SIGN_BEFORE_A_WORD.sub("", folded.replace("&", " and "))
    return folded
