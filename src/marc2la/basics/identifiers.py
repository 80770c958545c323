"""The one spelling of an authority's number, and what the number alone says.

vocab/authorities.csv turns a $0 into an address. vocab/authority-files.csv lists the known files, each with the other
ways in which its numbers are written.
"""

import re
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from marc2la.basics import data_folders
from marc2la.basics.errors import Marc2LaError
from marc2la.basics.iri import web_address
from marc2la.basics.profile.vocabulary import Layout, Vocabulary
from marc2la.basics.tables import Row, read_table

LOCAL = "local:"
AT_SOURCE = "@"  # between a local number and the profile's `source`, if it has one

_FILES = Layout(
    dict.fromkeys(("file", "iri", "number", "sources", "addresses", "kinds", "wikidata"), ()), ("file", "iri")
)
_PATTERNS = Layout({"pattern": (), "iri": ()}, ("pattern", "iri"))
_SCHEME = re.compile(r"(?:https?://)?(?:www\.)?", re.IGNORECASE)
_IS_ADDRESS = re.compile(r"(?:https?|ftp)://|[\w.-]+\.[a-z]{2,4}/", re.IGNORECASE).match
_NUMBER_IN_ADDRESS = re.compile(r"[^/.#?]*")
_LCCN = re.compile(r"(\(dlc\)|\(lccn\)|)(n[a-z]?|s[hj]|gf|dg|mp)(?:(\d{8}|\d{10})|(\d\d|\d{4})-(\d{1,6}))(?:/.*)?")
_NO_NUMBER = frozenset(("", "none", "null", "na", "n/a", "unknown"))


class AuthorityFile(NamedTuple):
    name: str  # its code in $2
    before: str  # the IRI is `before`, the number, `after`
    after: str
    number: re.Pattern[str]
    kinds: frozenset[str]  # empty if it has all

    def iri(self, written: str) -> str | None:
        fits = self.number.fullmatch
        match = fits(written) or fits(written.lower()) or fits(written.upper())
        if not match and written.count("-") == 3:  # an ISNI written as an ORCID is
            match = fits(written.replace("-", ""))
        return self.before + match[match.lastindex or 0] + self.after if match else None


class Identifiers:
    def __init__(self, vocabulary: Vocabulary, source: str = "") -> None:
        self._local_ending = source and AT_SOURCE + source
        self._patterns = [(pattern, _expander(pattern, iri)) for pattern, iri in vocabulary.authorities]
        turned_off = [key for key, row in vocabulary.table("authorities", _PATTERNS).items() if not row["iri"]]
        self._turned_off = [_regex(pattern, re.IGNORECASE) for pattern in turned_off]
        self._by_source: dict[str, list[AuthorityFile]] = {}
        self._by_folder: dict[str, list[AuthorityFile]] = {}
        self.wikidata_properties: dict[str, list[AuthorityFile]] = {}
        rows = [row for row in vocabulary.table("authority-files", _FILES).values() if row["iri"]]
        self._files = _Files(rows)
        for row in rows:
            file = _file(row)
            for source in (file.name, *row["sources"].casefold().split()):
                self._by_source.setdefault(source, []).append(file)
            for address in (file.before, *row["addresses"].split()):
                self._by_folder.setdefault(_folder(_SCHEME.sub("", address, 1)).lower(), []).append(file)
            if row["wikidata"]:
                self.wikidata_properties.setdefault(row["wikidata"], []).append(file)
        self.spelled = lru_cache(maxsize=8192)(self._spelled)

    def thesaurus_of(self, identifier: str) -> str:
        """As `file_of`, but with the files that a profile adds."""
        file = self._files.having(identifier)
        return file.name if file else ""

    def own(self, local: str) -> str:
        """A local number or an authority record's key, as this source's unless it names one."""
        return local if AT_SOURCE in local else local + self._local_ending

    def is_malformed(self, iri: str) -> bool:
        """Whether an address, as `spelled` gives it, is where a known file's are, without a number of that file."""
        folder = _folder(_SCHEME.sub("", iri, 1)).lower()
        while folder and folder not in self._by_folder:
            folder = _folder(folder[:-1])
        files = self._by_folder.get(folder, ())
        return bool(files) and all(
            file.iri(iri.removeprefix(file.before).removesuffix(file.after)) != iri for file in files
        )

    def _spelled(self, text: str) -> str | None:
        """An IRI; or, for a local number, `local:organization:number`, with no organization if none was named."""
        text = text.strip()
        if text[:5].lower() == "(uri)":
            text = text[5:].lstrip()
        text = text.rstrip(" .,;")
        if _IS_ADDRESS(text):
            return self._address(text)
        text = text.replace(" ", "")
        if lccn := _LCCN.fullmatch(text.lower()):
            text = f"(DLC){lccn[2]}{lccn[3] or lccn[4] + lccn[5].zfill(6)}"
        elif text[:3] == "fst":
            text = "(OCoLC)" + text
        for pattern, expand in self._patterns:
            if match := pattern.fullmatch(text):
                return self._address(expand(match))
        source, _, number = text[1:].partition(")") if text[:1] == "(" else ("", "", text)
        source = source.lower()
        if _IS_ADDRESS(number):
            return self._address(number)
        if not any(pattern.fullmatch(text) for pattern in self._turned_off):
            for file in self._by_source.get(source, ()):
                if iri := file.iri(number):
                    return iri
        number = number.lower().lstrip("0")
        if number in _NO_NUMBER or len(number) > 64 or not any(map(str.isdigit, number)):
            return None
        return f"{LOCAL}{source.replace(':', '-')}:{number}{self._local_ending}"

    def _address(self, text: str) -> str | None:
        bare = _SCHEME.sub("", text, 1).replace(" ", "").replace("%20", "")
        folder = _folder(bare)
        while folder:
            for file in self._by_folder.get(folder.lower(), ()):
                number = _NUMBER_IN_ADDRESS.match(bare, len(folder))
                if number and (iri := file.iri(number[0])):
                    return iri
            folder = _folder(folder[:-1])
        return web_address(text)


def is_local(identifier: str) -> bool:
    return identifier.startswith(LOCAL)


def source_ending(local: str) -> str:
    """Empty for a number of no source, and for one that stands for a whole authority record."""
    return "" if local.endswith(":") else "".join(local.partition(AT_SOURCE)[1:])


@lru_cache(maxsize=256)
def file_of(identifier: str) -> str:
    """The authority file that a number belongs to, or "". Two different numbers of one file are two entities."""
    if identifier.startswith(LOCAL):
        return identifier[: identifier.find(":", len(LOCAL))] + source_ending(identifier)
    file = _known_files().having(identifier)
    return file.name if file else ""


@lru_cache(maxsize=256)
def could_name(identifier: str, kind: str) -> bool:
    """False where the number's file has no things of that kind."""
    file = _known_files().having(identifier)
    return not file or not file.kinds or kind in file.kinds


class _Files:
    def __init__(self, rows: Iterable[Row]) -> None:
        self._by_folder = {_folder(file.before): file for file in map(_file, rows)}

    def having(self, identifier: str) -> AuthorityFile | None:
        folder = _folder(identifier)
        if file := self._by_folder.get(folder):
            return file
        file = self._by_folder.get(_folder(folder[:-1]))
        return file if file and file.after else None


@cache
def _known_files() -> _Files:
    return _Files(row for _, row in read_table(data_folders.VOCAB / "authority-files.csv", *_FILES, lambda _: None))


def _file(row: Row) -> AuthorityFile:
    before, has_number, after = row["iri"].partition("{id}")
    if not has_number or not web_address(before):
        raise Marc2LaError(f"authority-files table: the iri of '{row['file']}' must be a web address with {{id}} in it")
    number = _regex(row["number"] or r"[\w-]+", re.ASCII)
    return AuthorityFile(row["file"].casefold(), before, after, number, frozenset(row["kinds"].split()))


def _expander(pattern: re.Pattern[str], template: str) -> Callable[[re.Match[str]], str]:
    """Python 3.11 parses a template anew for each match, which would double the cost of a number."""
    try:
        pattern.sub(template, "")
    except (re.error, IndexError) as error:
        raise Marc2LaError(f"authorities table: '{template}' does not fit '{pattern.pattern}': {error}") from None
    start = template.removesuffix("\\1")
    if start == template or "\\" in start:
        return lambda match: match.expand(template)
    return lambda match: start + (match[1] or "")


def _folder(address: str) -> str:
    return address[: address.rfind("/") + 1]


def _regex(pattern: str, flags: re.RegexFlag) -> re.Pattern[str]:
    try:
        return re.compile(pattern, flags)
    except re.error as error:
        raise Marc2LaError(f"authority table: '{pattern}' is not a regular expression: {error}") from None
