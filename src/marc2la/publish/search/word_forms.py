"""The other forms of a word that a search for it also finds."""

_SHORTEST = 4  # letters; "news" is not "new"
_SINGULAR_AND_PLURAL = (
    ("", "s"),
    ("y", "ies"),
    ("f", "ves"),
    ("fe", "ves"),
    ("is", "es"),
    ("man", "men"),
    *((ending, f"{ending}es") for ending in ("s", "ch", "sh", "o", "x", "z")),
)
_HEBREW_ARTICLE = "ה"  # many words begin with it anyway, so it cannot be dropped from the index as Arabic's is


def other_forms(word: str) -> list[str]:
    if "א" <= word[0] <= "ת":
        return [_HEBREW_ARTICLE + word, *([word[1:]] if word[0] == _HEBREW_ARTICLE else [])]
    changes = (change for pair in _SINGULAR_AND_PLURAL for change in (pair, pair[::-1]))
    forms = {word.removesuffix(old) + new for old, new in changes if word.endswith(old)}
    return sorted(form for form in forms if len(form) >= _SHORTEST or word == f"{form}es")
