"""The data's words in a reader's, by vocab/labels.csv and vocab/relationships.csv."""

import calendar
import csv
import re
import unicodedata
from contextlib import suppress
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from marc2la.basics.data_folders import VOCAB
from marc2la.basics.iri import web_address
from marc2la.basics.node import Node
from marc2la.basics.profile.vocabulary import builtin_term
from marc2la.publish.search.description import (
    contents_of,
    creators,
    follow,
    is_class_number,
    kind_of,
    licence_key,
    names_of,
    year_of,
)
from marc2la.publish.serve.site import Site

_CAPITAL_WITHIN = re.compile(r"(?<= )[A-Z](?=[a-z]{2})")
_JARGON = re.compile(r"(?<=\w) Statement$|,? Etc\.")
_CREATIVE_COMMONS = re.compile(r"creativecommons\.org/licenses/([a-z-]+)/([0-9.]+)(?:/([a-z]+))?")
_ISO_DAY = re.compile(r"([1-9][0-9]{3})-(0[1-9]|1[0-2])-([0-3][0-9])")
_ISO_YEAR_BEFORE_ONE = re.compile(r"-[0-9]{4}|0000")


class Text(NamedTuple):
    text: str
    link: str | None = None
    detail: str = ""


def _table(name: str) -> list[list[str]]:
    return [*csv.reader((VOCAB / f"{name}.csv").read_text(encoding="utf-8-sig").splitlines())][1:]


def _labels() -> dict[str, str]:
    labels = {}
    for said, label in _table("labels"):
        labels[said.casefold()] = label
        with suppress(KeyError):
            labels[builtin_term(said).casefold()] = label
    return labels


_LABELS = _labels()
_RANKS = {label: rank for rank, label in enumerate(dict.fromkeys(_LABELS.values()))}
_RELATIONSHIPS = {said.casefold(): (label, inverse) for said, label, inverse in _table("relationships")}


def label(said: str) -> str:
    """Words that the table lacks stand much as they are."""
    said = said.strip().rstrip(":").strip() or "Note"
    plain = _JARGON.sub("", said[0].upper() + said[1:].replace("_", " "))
    return _LABELS.get(said.casefold()) or _CAPITAL_WITHIN.sub(lambda capital: capital[0].lower(), plain)


def in_a_phrase(label: str) -> str:
    return label if label[:2].isupper() else label[0].lower() + label[1:]


def unit_label(unit: Node) -> str:
    name: str = unit.get("_label", "")
    return _LABELS.get(unit.get("id", "").casefold()) or (name and in_a_phrase(name))


def number_text(value: Any) -> str:
    return str(int(value) if type(value) is float and value.is_integer() else value)


def licence(term: Node) -> Text:
    address = term.get("id", "")
    key = licence_key(address)
    name = licence_label(key)
    return Text(term.get("_label") or name if name == key else name, web_address(address))


def licence_label(key: str) -> str:
    if parts := _CREATIVE_COMMONS.fullmatch(key):
        return " ".join(["CC", *filter(None, parts.groups())]).upper()
    return _LABELS.get(key.casefold(), key)


def type_label(node: Node, otherwise: str) -> str:
    terms = node.get("classified_as", ())
    known = (_LABELS[iri] for term in terms if (iri := term.get("id", "").casefold()) in _LABELS)
    return next(known, "") or label(next((term["_label"] for term in terms if "_label" in term), otherwise))


def rank(label: str) -> int:
    """Rows stand in the order of the table, and those that it lacks with the notes."""
    return _RANKS.get(label, _RANKS["Note"])


def relationship(said: str) -> tuple[str, str]:
    """What it is called from the end that states it, and from the other."""
    key = said.partition(" (")[0].strip(" :").casefold()
    return _RELATIONSHIPS.get(key) or (label(said or "Related to"), "Related to")


def is_relationship(name: str) -> bool:
    return name.partition(" (")[0].casefold() in _RELATIONSHIPS


def kind_label(document: Node) -> str:
    kind = kind_of(document)
    if kind in ("carrier", "event") or (kind == "subject" and document["type"] != "Type"):
        return label(document["type"])
    return label("kind class" if is_class_number(document) else f"kind {kind}")


def authority(site: Site, other: Node) -> Text:
    """What something is `equivalent` to: in an authority file, in a museum's data, or in this catalogue."""
    if site.path_of(other):
        return linked(site, other)
    iri = other["id"]
    address = web_address(iri)
    host = (urlsplit(address).hostname or "").removeprefix("www.") if address else ""
    return Text(_LABELS.get(host, host or iri), address, iri.rstrip("/").rpartition("/")[2] if host else "")


def heading(node: Node) -> str:
    return next(iter(contents_of(names_of(node))), "")


def parallel_names(entity: Node) -> list[str]:
    """Its name in each other script, as an 880 gives it."""
    if kind_of(entity) in ("record", "carrier"):
        return []
    names = (name for name in names_of(entity) if any(one.get("_label") == "und" for one in follow(name, "language")))
    by_script = {script_of(name): name for name in reversed(contents_of(names)) if " -- " not in name}
    return [name for script, name in sorted(by_script.items()) if script != script_of(entity["_label"])]


def script_of(text: str) -> str:
    letter = next((one for one in text if unicodedata.category(one) in ("Lu", "Ll", "Lo")), "a")
    return unicodedata.name(letter, "").partition(" ")[0]


def linked(site: Site, node: Node, detail: str = "") -> Text:
    """A title such as "Poems" says little, so a work has its author as its detail."""
    path, name = site.path_of(node), node.get("_label") or heading(node)
    if not path:
        is_a_term = name and node.get("type") in ("Type", "Language", "Material")
        return Text(name or node.get("id", ""), None if is_a_term else web_address(node.get("id", "")), detail)
    if not detail and node.get("type") == "LinguisticObject":
        detail = author_of(site.read(path))
    return Text(name or path, site.prefix + path, detail)


def author_of(work: Node | None) -> str:
    is_a_work = work is not None and kind_of(work) in ("work", "series")
    return "; ".join(agent.get("_label", "") for agent in creators(work)[:2]) if work and is_a_work else ""


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def year_text(year: int) -> str:
    return f"{-year} BCE" if year < 0 else str(year)


def years_text(first: int | None, last: int | None) -> str:
    if first is None or last is None:
        return f"From {year_text(first)}" if first is not None else f"To {year_text(last or 0)}"
    if first == last:
        return year_text(first)
    return f"{-first if last < 0 else year_text(first)}–{year_text(last)}{' CE' * (first < 0 < last)}"


def date_text(timespan: Node | None) -> str:
    """The record's own words, if it has any."""
    if not timespan:
        return ""
    first, last = (year_of(timespan.get(bound)) for bound in ("begin_of_the_begin", "end_of_the_end"))
    words = heading(timespan)
    if day := _ISO_DAY.fullmatch(words):
        return f"{int(day[3])} {calendar.month_name[int(day[2])]} {day[1]}"
    if (words and not _ISO_YEAR_BEFORE_ONE.match(words)) or (first, last) == (None, None):
        return words
    is_before_the_era = first is not None and first < 0
    return years_text(first, last) if is_before_the_era or not words else words
