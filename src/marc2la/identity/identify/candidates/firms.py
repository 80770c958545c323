"""A firm's name, and the words around it that an imprint and a heading may each have or lack."""

import re

from marc2la.basics.text import match_key

_ENDING = re.compile(
    r"(?: \(firm\)|, publishers?|,? (?:inc|incorporated|ltd|limited|llc|l\.l\.c|plc|gmbh|pty|pvt"
    r"|(?:(?:&|and) )?(?:co|company))\.?)+$",
    re.IGNORECASE,
)
_SHORT = {"incorporated": "inc", "limited": "ltd", "company": "co"}
_NO_FORM = ("firm", "publisher", "publishers", "and", "&")


def bare_name(name: str) -> str:
    return _ENDING.sub("", name).removeprefix("The ")


def legal_form(name: str) -> str:
    """Equal for "& Co." and "and Company"."""
    words = match_key(ending[0]).split() if (ending := _ENDING.search(name)) else []
    return "".join(_SHORT.get(word, word) for word in words if word not in _NO_FORM)
