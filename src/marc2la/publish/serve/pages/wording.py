"""The data's words in a reader's, by vocab/labels.csv and vocab/relationships.csv."""

import calendar
import csv
import re
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import urlsplit

from marc2la.basics.data_folders import VOCAB
from marc2la.basics.iri import web_address
from marc2la.basics.node import Node
from marc2la.basics.profile.vocabulary import builtin_term
from marc2la.publish.search.description import contents_of, kind_of, names_of, year_of
from marc2la.publish.serve.site import Site

_CAPITAL_WITHIN = re.compile(r"(?<= )[A-Z](?=[a-z]{2})")
_JARGON = re.compile(r"(?<=\w) Statement$|,? Etc\.")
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
    plain = _JARGON.sub("", said[0].upper() + said[1:])
    return _LABELS.get(said.casefold()) or _CAPITAL_WITHIN.sub(lambda capital: capital[0].lower(), plain)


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
    return label(document["type"] if kind in ("carrier", "event") or document["type"] == "Language" else f"kind {kind}")


def authority(iri: str) -> Text:
    address = web_address(iri)
    host = (urlsplit(address).hostname or "").removeprefix("www.") if address else ""
    return Text(_LABELS.get(host, host or iri), address, iri.rstrip("/").rpartition("/")[2] if host else "")


def heading(node: Node) -> str:
    return next(iter(contents_of(names_of(node))), "")


def linked(site: Site, node: Node, detail: str = "") -> Text:
    path = site.path_of(node)
    return Text(node.get("_label") or heading(node) or node.get("id", ""), path and site.prefix + path, detail)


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
