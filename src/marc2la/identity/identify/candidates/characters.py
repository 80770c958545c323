"""The Chinese characters of a name, which tell apart people whose names romanize alike."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache

from marc2la.basics.node import Node

_IN_CHARACTERS = re.compile(r"[\u3400-\u9fff\U00020000-\U0003134f々]+")
_NO_PART_OF_IT = re.compile(r"\(.*|[\W_]+")


def characters_of(fragment: Node) -> str:
    """Of its first name that is all in them: simplified, and sorted, since the surname may come first or last."""
    for name in fragment["identified_by"][1:]:
        text = _NO_PART_OF_IT.sub("", unicodedata.normalize("NFKC", name.get("content", "")))
        if "language" in name and _IN_CHARACTERS.fullmatch(text):
            for convert in _converters():
                text = convert(text)
            return "".join(sorted(set(text) - {"々"}))
    return ""


@cache
def _converters() -> list[Callable[[str], str]]:
    """Japanese forms are simplified otherwise than Chinese ones, so they go by way of the traditional."""
    import opencc

    return [opencc.OpenCC(name).convert for name in ("jp2t", "tw2t", "t2s")]
