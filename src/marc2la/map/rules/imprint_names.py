"""The names in the words of an imprint, by way of vocab/stand-ins.csv and vocab/imprint-words.csv."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from itertools import takewhile
from typing import NamedTuple

from marc2la.basics.profile import Profile
from marc2la.basics.text import match_key
from marc2la.map.cues import Cue, Cues, cues_of

_BRACKETS = re.compile(r"[\[\]?]")
_ISBD = re.compile(r" ([:;]) (?![^(]*\))")
_ARTICLE = re.compile(r"the (?=\S+ )|(?:der|den|dem) ")
_SHORT_FORM = re.compile(r"[Tt]he [\w.]+")  # "The Survey" points back to a name elsewhere in the record
_DEBRIS = re.compile(
    r"(?:, ?| ?\[)(?:c|ca\. |©)?(?:1[4-9]|20)[\d-]{2}[\d\Wc]*$|, (?:1[4-9]|20) +-\W*$|,? ?(?:\.\.\.|…).*"
)
_SUPPLIED_QUALIFIER = re.compile(r"(?<=[^\W\d]{2}) \[(?=[A-Z][^\[\]]*\]?\W*$)")  # Chichester [West Sussex]
_UNKNOWN_FUNCTION = re.compile(r"\w \[[a-zà-ÿ]{5,}\]?\W*$")  # what the firm did, in a word that the table lacks
_LEFT_OVER_MARK = re.compile(r"[^(]*(?:: |;)")
_TWO_BODIES = re.compile(r"(?<=[a-z]),? and (?=the [A-Z]\w+ \w+ \w+)")
_QUOTED = re.compile(r'"([^"]+?),?"')
_FOR_A_BODY = re.compile(r",? for (?=the [A-Z]|\w*Institut)")
_DATE = re.compile(r"(?:[\W\d_]|between|and|ca|c|A\.[HD]\.)*")
_BY = re.compile(r",? \[?by\]? ")
_BY_OR_FOR = re.compile(r", (?:and )?(by|for) | (for) (?=[A-Z]\.|the author)")

# IRIs are made from what these two leave of an imprint, so they are no table: they must never change.
_PLAINLY_UNKNOWN = re.compile(
    r"(?:s ?l|s ?n|n ?p|o ?o|sine (?:loco|nomine)|.*not identified.*|.*nicht ermittelbar|unknown|etc|\W*)"
)
_PLAIN_LEAD_IN = re.compile(
    r"^(?:for sale|sold|published|printed|distributed|available) (?:by|for|from) (?=.*\w)(?:the (?=\S+ ))?",
    re.IGNORECASE,
)


class Party(NamedTuple):
    code: str  # a for a place, b for an agent
    name: str  # empty where the words name no one
    function: str = ""  # where the words say that it did something other than publish
    written: str = ""  # all the words, which its IRI is made from


class ImprintReader:
    def __init__(self, profile: Profile) -> None:
        self._trim = profile.trim
        vocabulary = profile.vocabulary
        self._stand_in = re.compile("|".join(map(_stand_in_pattern, vocabulary.stand_ins)) or "(?!)")
        rows = sorted(vocabulary.imprint_words.values(), key=lambda row: -len(row["words"]))
        self._rows = {
            stand: [row for row in rows if row["stand"] in (stand, "a name" if "before" in stand else stand)]
            for stand in ("before a place", "before a name", "after a name")
        }
        place, name, after = (_choices(row["words"] for row in rows) for rows in self._rows.values())
        self._before = {"a": re.compile(place, re.IGNORECASE), "b": re.compile(name, re.IGNORECASE)}
        self._after = re.compile(rf"(?:, ?[\[(]?| ?[\[(]|(?<=[一-鿿]{{2}})(?=[一-鿿]))(?:{after})[\W]*$", re.IGNORECASE)
        cues = self._cues = cues_of(profile)
        self._corrected = re.compile(rf".*?\b{cues.choices(Cue.CORRECTION)},? ")
        self._address, self._street = _address_patterns(cues)
        self._and_others = re.compile(rf"[,;]?(?: {cues.choices(Cue.AND_OTHERS)}\.?[,;]?)+$")
        self._between = re.compile(rf",? {cues.choices(Cue.BETWEEN_NAMES)} ")
        self._or = re.compile(rf" {cues.choices(Cue.OR)} ")
        self._phrase = re.compile(rf"\b{cues.choices(Cue.PHRASE)}\b")
        self.parties = lru_cache(maxsize=4096)(self._parties)

    def as_written(self, text: str) -> str:
        """Empty for the commonest words that stand in for a name."""
        name = self._bare(text)
        return "" if _PLAINLY_UNKNOWN.fullmatch(match_key(name)) else name

    def _bare(self, text: str) -> str:
        return self._trim(" ".join(_BRACKETS.sub("", text).split()))

    def _parties(self, code: str, text: str) -> tuple[Party, ...]:
        """One subfield may hold several, where its marks stand for subfield codes that were left out."""
        written = _PLAIN_LEAD_IN.sub("", self.as_written(text))
        pieces = _ISBD.split(text.partition(" = ")[0].replace(". <", " : ").rstrip(" :;,"))
        last_mark = text.rstrip()[-1:]
        found = []
        for at in range(0, len(pieces), 2):
            before, after = pieces[at - 1] if at else "", "".join(pieces[at + 1 : at + 2]) or last_mark
            own = code if not at else "b" if before == ":" or (code == "b" and after != ":") else "a"
            for words, function in self._clauses(own, pieces[at]):
                name, said_after = self._name(own, words)
                found.append(Party(own, name, said_after or function, written if own == code != name else ""))
        return tuple(found)

    def _clauses(self, code: str, text: str) -> Iterator[tuple[str, str]]:
        """The words of each party without those that lead to it, and the function that those give it."""
        text = text.strip("[]<> ")
        if self._is_stand_in(text):
            yield "", ""
            return
        lead, function, text = self._lead_in(code, text)
        if code == "b":
            for mark in re.finditer(r"[,;.] [\[(]?| [\[(]| (?=(?:in|en|em) )", text):
                if self._lead_in(code, text[mark.end() :])[0].count(" ") > 1:
                    yield from self._by_and_for(lead, function, text[: mark.start() + mark[0].startswith(".")])
                    yield from self._clauses(code, text[mark.end() :]) if len(text) < 1000 else ()
                    return
        yield from self._by_and_for(lead, function, text)

    def _by_and_for(self, lead: str, function: str, text: str) -> Iterator[tuple[str, str]]:
        """There is a publisher and a printer in "Printed for A, by B", as in "Printed by B, for A"."""
        mark = lead and (_BY if lead.endswith(("for ", "of ", "with ")) else _BY_OR_FOR).search(text)
        mark = mark or self._for_a_body(text) or self._between.search(text) or _TWO_BODIES.search(text)
        if not mark:
            yield text, function
            return
        yield text[: mark.start()], function
        by = "manufacture" if "print" in lead.casefold() else function
        yield text[mark.end() :], by if "by" in mark[0] else ""

    def _for_a_body(self, text: str) -> re.Match[str] | None:
        """As in Aire Press for the Harbour Trust, but not in Society for the Study of Tides."""
        mark = _FOR_A_BODY.search(text)
        before = text[: mark.start()] if mark else ""
        return mark if " " in before and self._cues.ends(Cue.PUBLISHES_FOR_OTHERS, before) else None

    def _lead_in(self, code: str, text: str) -> tuple[str, str, str]:
        match = self._before[code].match(text)
        if not match:
            return "", "", text
        row = self._rows["before a place" if code == "a" else "before a name"][(match.lastindex or 1) - 1]
        rest = text[match.end() :].lstrip("[ ")
        is_a_word_of_the_name = len(row["words"]) <= 3 and rest[:1].islower() and not _ARTICLE.match(rest)
        if row["stand"] == "a name" or is_a_word_of_the_name or not rest:
            return "", "", text
        return match[0], row["activity"], rest

    def _name(self, code: str, words: str) -> tuple[str, str]:
        function = ""
        words = _DEBRIS.sub("", words[wrong.end() :] if (wrong := self._corrected.match(words)) else words)
        if match := self._after.search(words):
            row = self._rows["after a name"][(match.lastindex or 1) - 1]
            words, function = words[: match.start()], row["activity"]
        if self._is_stand_in(words) or (code == "b" and _UNKNOWN_FUNCTION.search(words)):
            return "", function
        words = self._address.sub("", words)
        words = _SUPPLIED_QUALIFIER.sub(", ", words) if code == "a" else self._street.sub("", words)
        article = _ARTICLE.match(words)
        name = self._bare(words[article.end() if article else 0 :].strip("<> "))
        name = self._and_others.sub("", name)
        name = self._without_firm(name) if code == "a" else name
        if quoted := _QUOTED.fullmatch(name):
            name = self._trim(quoted[1])
        if name.count("(") != name.count(")"):
            name = self._trim(name.strip("() "))
        if code == "b" and self._cues.ends(Cue.DISTRIBUTOR, name):
            function = function or "distribution"
        is_nobody = (code == "b" and _SHORT_FORM.fullmatch(name)) or _DATE.fullmatch(name)
        return "" if is_nobody or self._is_a_phrase(code, name) else name, function

    def _without_firm(self, place: str) -> str:
        """Older records run the publisher on after the place."""
        first, *rest = place.split(", ")
        is_firm = partial(self._cues.is_in, Cue.FIRM)
        # One word after a town is its state (CO), and "Co." is also a county.
        return ", ".join([first, *takewhile(lambda part: len(part.split()) < 3 or not is_firm(part), rest)])

    def _is_a_phrase(self, code: str, text: str) -> bool:
        """No list of the words around a name is whole, so what is left must itself read as a name."""
        first, *rest = text.split() or [""]
        is_running_text = first.rstrip(".").isalpha() and first.islower() and len(rest) > (code == "b")
        if is_running_text and first not in self._cues.keys[Cue.PARTICLE]:
            return True
        if code == "a" and (self._or.search(text) or (first.islower() and any(map(str.isdigit, text)))):
            return True
        return (
            bool(_LEFT_OVER_MARK.match(text)) or self._cues.begins(Cue.PHRASE, text) or bool(self._phrase.search(text))
        )

    def _is_stand_in(self, text: str) -> bool:
        return bool(self._stand_in.fullmatch(match_key(text[:200])))


@lru_cache(maxsize=8)
def reader_of(profile: Profile) -> ImprintReader:
    return ImprintReader(profile)


def _address_patterns(cues: Cues) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """Of an address in parentheses, and of one that follows a name after a comma."""
    after, before, ending = map(cues.choices, (Cue.STREET_AFTER, Cue.STREET_BEFORE, Cue.STREET_ENDING))
    enclosed = rf" \((?=[^()]*(?:Box \d|\b(?:{after}|{before})\b[.,)]|\d\w*,? \w[^()]*,))[^()]*\)"
    street = rf"(?:[Nn]o\.? )?\d+,? (?:{before}|[\w. ]+ {after}\b)|{before} |\w+ {after}\.?(?:,|$)|\w+{ending},? \d"
    return re.compile(enclosed), re.compile(rf", (?:{street}).*|, \([^()]+\)\W*$")


def _stand_in_pattern(words: str) -> str:
    """Of a match key. Initials may be run together, and * is any words or none."""
    core = re.sub(r"(?<=\b\w)\\ (?=\w\b)", " ?", re.escape(match_key(words.strip("* "))))
    ends = {"* ": "(?:.* )?", " *": "(?: .*)?"}
    start, end = (ends.get(edge, ".*") if "*" in edge else "" for edge in (words[:2], words[-2:]))
    return start + core + end


def _choices(phrases: Iterable[str]) -> str:
    """A group for each phrase, so that the match says which it was."""
    patterns = []
    for words in phrases:
        pattern = re.escape(words).replace(r"\ \*\ ,", " [^,]{1,60},").replace(r"\ \*", r"[\] ].{0,60}?")
        patterns.append(f"({pattern})" + ("" if words.endswith(("'", "*")) else r"(?:[\]) ]+|$)"))
    return "|".join(patterns) or "(?!)"
