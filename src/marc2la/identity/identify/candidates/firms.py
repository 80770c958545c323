"""A firm's name, and the words around it that an imprint and a heading may each have or lack."""

import re
from functools import cache

from marc2la.basics.profile.vocabulary import Layout, Vocabulary
from marc2la.basics.text import match_key

_ENDING = re.compile(
    r"(?: \(firm\)|, publishers?|,? (?:inc|incorporated|ltd|limited|llc|l\.l\.c|plc|gmbh|pty|pvt"
    r"|(?:(?:&|and) )?(?:co|company))\.?)+$",
    re.IGNORECASE,
)
_SHORT = {"incorporated": "inc", "limited": "ltd", "company": "co"}
_NO_FORM = ("firm", "publisher", "publishers", "and", "&")
_STEM = 4  # letters, so that "Univ." is "University"
_OF_THE_TRADE = ("son", "sons", "bros", "brothers", "book", "books", "publ", "corp", "corporation", "s")


def bare_name(name: str) -> str:
    return _ENDING.sub("", name).removeprefix("The ")


def telling_stems(name: str) -> list[str]:
    """The starts of the words that could not be anyone's: "scri" of "C. Scribner's Sons". With none, of all."""
    words = match_key(bare_name(name).partition(" (")[0]).split()
    words = [word for word in words if len(word) > 2 or word.isdigit() or not word.isascii()]
    return [word[:_STEM] for word in [word for word in words if word not in _generic_words()] or words]


@cache
def _generic_words() -> frozenset[str]:
    return frozenset(map(match_key, Vocabulary((), {}).table("generic-words", Layout({"word": ()}, ("word",))))) | {
        *_OF_THE_TRADE
    }


def legal_form(name: str) -> str:
    """Equal for "& Co." and "and Company"."""
    words = match_key(ending[0]).split() if (ending := _ENDING.search(name)) else []
    return "".join(_SHORT.get(word, word) for word in words if word not in _NO_FORM)
