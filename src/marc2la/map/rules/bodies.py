"""The bodies above a subordinate one.

`$aUnited States.$bCongress.$bSenate` is a member of "United States. Congress", which is a member of nothing: a bare
jurisdiction is no Group.
"""

from marc2la.basics.node import Node
from marc2la.map.conversion import Conversion

Parts = tuple[tuple[str, str], ...]  # the subfields of a body's name

_MOST_PARTS = 20  # a longer heading is a mistake


def bodies_above(conversion: Conversion, parts: Parts, is_under_a_jurisdiction: bool) -> list[Node]:
    """A reference to the next one up, if there is any. Those above it are mentioned with it."""
    codes = "".join([code for code, _ in parts])
    above = parts[: max(codes.rfind("b"), 0)]
    if not above or codes[0] != "a" or len(parts) > _MOST_PARTS:
        return []
    if is_under_a_jurisdiction and "b" not in codes[: len(above)]:
        return []
    token = above, is_under_a_jurisdiction
    return conversion.mentions.recall(token, _body, conversion, above, is_under_a_jurisdiction)


def _body(conversion: Conversion, parts: Parts, is_under_a_jurisdiction: bool) -> list[Node]:
    mentions = conversion.mentions
    name = conversion.profile.trim(mentions.cues.without_aside(" ".join([text for _, text in parts])))
    if not any(map(str.isalnum, name)) or (len(parts) == 1 and _may_be_a_place(conversion, name)):
        return []
    above = bodies_above(conversion, parts, is_under_a_jurisdiction)
    return [mentions.add("Group", name, classified_as=[conversion.terms["organization"]], member_of=above)]


def _may_be_a_place(conversion: Conversion, name: str) -> bool:
    """Not every cataloguer marks a jurisdiction in the indicator, and no table has them all: one word is doubtful."""
    gazetteer, words = conversion.mentions.gazetteer, name.partition(" (")[0]
    return (" " not in words and words.istitle()) or bool(gazetteer and gazetteer.of_heading([name], 1).kind)
