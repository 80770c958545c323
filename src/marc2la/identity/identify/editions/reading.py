"""Reading a record's edition out of its draft.

    The tides : a history. 2nd ed. New York : Macmillan Co., 1990. xii, 200 p.

has the title "tides a history", the publisher "macm", the extent "200 p", the year 1990 and the edition 2.
"""

import re
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import msgspec

from marc2la.basics.mention import Mention, mention_json
from marc2la.basics.node import Node, as_list, is_classified
from marc2la.basics.profile.vocabulary import Layout, Vocabulary, builtin_term
from marc2la.basics.text import match_key
from marc2la.identity.authorities.names import personal_name
from marc2la.identity.identify.candidates.firms import telling_stems
from marc2la.identity.identify.editions.edition import EDITION, Edition, is_number
from marc2la.identity.identify.finishing.drafts import Draft, parsed
from marc2la.identity.identify.register.record_links import SHARED_ISSUERS
from marc2la.map.conversion import UNTITLED
from marc2la.map.cues import Cue
from marc2la.map.record_numbers import issuer_of

_SORTING, _STATEMENT, _PHYSICAL, _PUBLISHING = map(
    builtin_term, ("sorting_name", "edition_statement", "physical_statement", "publishing")
)
_MOST_CARRIERS, _MOST_NUMBERS, _MOST_NAMES = 20, 20, 5
_FORMS = ("microform", "online", "braille")
_MEDIUM = re.compile(r" \[([^\]]*)\](?= [:;=/]|\.|$)")  # 245 $h
_SUBTITLE = re.compile(r" ?[:;=/]|, | \(|--| ?\.\.\.|(?<=\w{4})\. ")
_VOLUMES = re.compile(r"\W*(\d+) ?(?:v\b|vol)")
_NOT_PAGES = re.compile(r"\d+ ?(?:cm|mm|in\b|online).*?(?=\(|$)|\b\d+ p\. ?[l1]\.|\([^()]*\b(?:h|hrs?|min)\b.*")
_DIGITS = re.compile(r"\d{1,5}")


class _Tables(NamedTuple):
    meanings: dict[str, str]
    generic_titles: frozenset[str]
    pieces: frozenset[str]  # volume, part and the like


@cache
def _tables() -> _Tables:
    """The built-in ones, since records of several profiles are compared."""
    table = Vocabulary((), {}).table
    words = table("edition-words", Layout({"word": (), "means": ()}, ("word", "means")))
    titles = table("generic-titles", Layout({"title": ()}, ("title",)))
    cues = table("cues", Layout({"words": (), "cue": ()}, ("words", "cue")))
    return _Tables(
        {match_key(word): row["means"] for word, row in words.items()},
        frozenset(map(match_key, titles)),
        frozenset(match_key(word) for word, row in cues.items() if Cue.PIECE.value in row["cue"]),
    )


def edition_mention(draft: Draft, source: str, number: str) -> bytes | None:
    """As JSON. An archive, or a record whose profile has no rule for its numbers, has none."""
    if not draft.listing or draft.listing.target.class_ == "Set":
        return None
    target = draft.listing.target
    content, *carriers = map(parsed, draft.documents[: _MOST_CARRIERS + 1])
    issuers = set(SHARED_ISSUERS) - (set() if target.level == "serial" else {"issn"})  # a book has its series' ISSN
    numbers = [f"{issuer_of(one)} {one[1]}" for one in draft.listing.numbers if issuer_of(one) in issuers]
    edition = Edition(target.path, target.class_, target.label, source, sorted(numbers)[:_MOST_NUMBERS])
    physical = " ".join(_texts([content, *carriers], "referred_to_by", _PHYSICAL)[:1])
    title = " ".join(_texts([content], "identified_by", _SORTING)[:1]) or target.label
    if target.label != UNTITLED:
        _add_title(edition, _MEDIUM.sub("", title), draft.listing.part)
    publications = [one for one in content.get("used_for", ()) if is_classified(one, _PUBLISHING)]
    events = [*as_list(content.get("created_by")), *(one["produced_by"] for one in carriers if "produced_by" in one)]
    edition.creators = list(dict.fromkeys(map(_name, _agents(events))))[:_MOST_NAMES]
    edition.publishers = sorted({stem for one in _agents(publications) for stem in telling_stems(one["_label"])})
    edition.extent = _extent(physical)
    forms = [one for one in _meanings(f"{' '.join(_MEDIUM.findall(title))} {physical}") if one in _FORMS]
    is_digital = bool(carriers) and all(one["type"] == "DigitalObject" for one in carriers)
    traits = {
        "year": _year([*publications, *events]),
        "edition": _edition(" ".join(_texts([content], "referred_to_by", _STATEMENT)[:1])),
        "language": next((one["id"][-12:] for one in content.get("language", ())[:1] if one["_label"] != "und"), ""),
        "form": draft.listing.form or next(iter(forms), "online" if is_digital else "print"),
        "kind": f"{target.level} {content['classified_as'][0].get('id', '')[-9:]}",
    }
    edition.traits = {name: value for name, value in traits.items() if value}
    heading = f"{source} record {number}".lstrip()
    mention = Mention(EDITION, "edition", (target.path,))
    return mention_json(mention, {"edition": msgspec.to_builtins(edition)}, {"_label": heading})


def _texts(nodes: list[Node], key: str, term: str) -> list[str]:
    return [one.get("content", "") for node in nodes for one in node.get(key, ()) if is_classified(one, term)]


def _agents(events: list[Node]) -> Iterator[Node]:
    parts = (part for event in events for part in (event, *event.get("part", ())))
    return (agent for part in parts for agent in part.get("carried_out_by", ()) if agent.get("_label"))


def _name(agent: Node) -> str:
    """Libraries give a person's name more or less fully."""
    label: str = agent["_label"]
    if agent["type"] != "Person" or "," not in label:
        return personal_name(label).name if agent["type"] == "Person" else match_key(label)
    surname, _, rest = label.partition(",")
    return f"{match_key(surname)} {match_key(rest)[:1]}"


def _add_title(edition: Edition, title: str, part: str) -> None:
    """`part` is 245 $n and $p. Many records have a part's number in $a or $b instead."""
    title = title.replace("&", " and ").lstrip(". ")
    if not any(map(str.isalnum, title)):
        return
    edition.title, edition.proper = match_key(title), match_key(_SUBTITLE.split(title, 1)[0] or title)
    words, pieces = edition.title.split(), _tables().pieces
    numbered = [word for before, word in pairwise(words) if before in pieces and is_number(word)]
    named = [word for word in match_key(part.replace("&", " and ")).split() if word not in pieces]
    edition.part = " ".join(dict.fromkeys([*numbered, *named]))
    edition.is_generic = edition.proper in _tables().generic_titles


def _meanings(text: str) -> list[str]:
    meanings = _tables().meanings
    return [meanings[word] for word in match_key(text).split() if word in meanings]


def _edition(statement: str) -> str:
    """Its number, or else how it differs from the first. Other words, such as the publisher's name, say nothing."""
    statement = statement.partition(" /")[0]
    meanings = [one for one in _meanings(statement) if one not in _FORMS]
    numbers = [one for one in (*_DIGITS.findall(statement), *meanings) if one.isdigit() and len(one) < 4]
    others = sorted({one for one in meanings if not one.isdigit() and not (numbers and one == "revised")})
    return " ".join([*numbers[:1], *others])


def _extent(physical: str) -> str:
    """The number of volumes, or the highest number of pages or leaves."""
    extent = _NOT_PAGES.sub("", re.split(r"[:;]| \+ ", physical)[0])
    if (volumes := _VOLUMES.match(extent)) and volumes[1] != "1":
        return f"{volumes[1]} v"
    pages = max(map(int, _DIGITS.findall(extent)), default=0)
    return f"{pages} p" if pages > 1 else ""


def _year(events: list[Node]) -> str:
    """None for a guess at a decade or a century."""
    for span in (event["timespan"] for event in events if "timespan" in event):
        year: str = span.get("begin_of_the_begin", "")[:4]
        is_vague = year.endswith("0") and span.get("end_of_the_end", "")[:4] in (f"{year[:3]}9", f"{year[:2]}99")
        return "" if is_vague else year
    return ""
