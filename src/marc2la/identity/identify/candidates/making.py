"""Making a mention's candidate: its keys, and what its decisions and authorities add.

    100 1_ $aScribe, Annie.   with an authority "Writer, Ann" that has it as a 400

gives a candidate with the label "Scribe, Annie", that authority's identifier, and "Writer, Ann" as its preferred name.
"""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple, Protocol

import msgspec

from marc2la.basics.identifiers import LOCAL, could_name, file_of, is_local
from marc2la.basics.mention import Mention, Mentioned
from marc2la.basics.node import Node
from marc2la.identity.authorities import Authority, Match
from marc2la.identity.identify.candidates.authority_choice import AuthorityChoice
from marc2la.identity.identify.candidates.authority_facts import AuthorityFacts
from marc2la.identity.identify.candidates.candidate import Candidate, Doubt, SameWork, readable
from marc2la.identity.identify.candidates.characters import characters_of
from marc2la.identity.identify.candidates.firms import bare_name
from marc2la.identity.identify.decisions import Decision
from marc2la.identity.identify.editions.edition import EDITION, Edition, edition_key
from marc2la.identity.identify.keys import text_path
from marc2la.identity.identify.settings import Settings
from marc2la.map.record_numbers import Number

_FORMER_CLASS = {"Place": "Type", "Person": "Group"}
# Signs that a personal name is not punctuated as the rules have it: AUSTEN, Jane (1775-1817)
_UNUSUAL = re.compile(r"\(\d|[^,] \d{3,4}\??-|[,;:] ?[,;:]| [,.]|,\w|[\[\]<>]|\d -|- \d|^[A-Z]{3}")
_NO_MATCH = Match()


class Creator(NamedTuple):
    candidate: Candidate
    entity: str


class Lookups(Protocol):
    """All that a candidate may depend on besides its mention."""

    def authorities(self, key: str) -> Sequence[Authority]: ...

    def decisions(self, heading_key: str) -> list[Decision]: ...

    def creator(self, digest: str) -> Creator: ...

    def is_on_a_person(self, identifier: str) -> bool: ...

    def works_found_by(self, numbers: list[Number], level: str) -> list[SameWork]: ...


class CandidateMaker:
    def __init__(self, settings: Settings, lookups: Lookups) -> None:
        self._choice = AuthorityChoice(lookups.authorities, near=settings.switches["nearMatches"])
        self.facts = AuthorityFacts(settings, self._choice.match)
        self._switches = settings.switches
        self._lookups = lookups

    def make(self, mentioned: Mentioned) -> Candidate:
        mention, clues, fragment = mentioned
        class_, label = mention.class_, fragment["_label"]
        if class_ == EDITION:
            return self._edition(mentioned)
        candidate = Candidate(
            class_,
            label,
            text_path(mention),
            identifiers=clues.get("numbers", []),
            thesaurus=clues.get("thesaurus", ""),
            is_genre=clues.get("is_genre", False),
            district=clues.get("district", ""),
            is_listed=clues.get("is_listed", False),
            is_publisher=clues.get("is_publisher", False),
            is_tentative=clues.get("is_tentative", False),
        )
        heading = clues.get("heading") or (list(mention.parts) if class_ == "Type" else [label])
        if candidate.is_work:
            heading = self._describe_work(candidate, mentioned)
        elif class_ == "Place" and "name" in clues:
            candidate.name = "place " + "\t".join(clues["name"])
            candidate.preferred = _path(class_, label)
        elif class_ == "Group":
            self._describe_group(candidate, mentioned)
        elif class_ == "Person":
            candidate.is_unusual = bool(self._switches["facts"] and _UNUSUAL.search(label))
            if len(fragment.get("identified_by", ())) > 1 and self._switches["identifiers"]:
                _add_characters(candidate, fragment)
        elif class_ == "Type" and len(heading) > 1:
            candidate.parts, candidate.facets = heading, _facets(fragment)
        if "formerly" in clues:
            candidate.formerly = text_path(Mention(_FORMER_CLASS[class_], "heading", tuple(clues["formerly"])))
        if self._switches["decisions"] and (decisions := self._lookups.decisions(candidate.heading_key)):
            _add_decisions(candidate, decisions)
        if self._switches["authorities"]:
            self._add_authorities(candidate, () if clues.get("is_unmatched") else tuple(heading))
        if candidate.identifiers:
            _drop_implausible_identifiers(candidate)
        return candidate

    def _edition(self, mentioned: Mentioned) -> Candidate:
        edition = msgspec.convert(mentioned.clues["edition"], Edition)
        candidate = Candidate(EDITION, mentioned.fragment["_label"], edition_key(edition.path), edition=edition)
        candidate.traits = edition.traits
        candidate.decisions = self._lookups.decisions(candidate.heading_key)
        return candidate

    def _describe_group(self, candidate: Candidate, mentioned: Mentioned) -> None:
        label = candidate.label
        if "name" in mentioned.clues and mentioned.mention.parts != (label,):
            candidate.name = candidate.preferred = _path("Group", label)
        if self._switches["publishers"] and (bare := bare_name(label)) not in (label, ""):
            candidate.firm = _path("Group", bare)

    def _describe_work(self, candidate: Candidate, mentioned: Mentioned) -> list[str]:
        """Returns its heading for an authority."""
        (class_, kind, _), clues, _ = mentioned
        title, *must_agree = clues.get("name") or [candidate.label]
        names = []
        if "creator" in clues:
            creator, candidate.creator = self._lookups.creator(clues["creator"])
            names = [creator.authority or creator.label]
            # An identifier at the end of a name and title is often only the name's.
            others = (one for one in candidate.identifiers if one not in creator.identifiers)
            candidate.identifiers = [one for one in others if not self._lookups.is_on_a_person(one)]
        candidate.parts = [*names, candidate.label, *(" ".join(text.split()) for text in must_agree if text)]
        if "name" in clues:
            title_path = text_path(Mention(class_, kind, (title.replace("&", " and "),)))
            candidate.name = "\t".join([title_path, candidate.creator, *must_agree])
            candidate.preferred = "" if must_agree else text_path(Mention(class_, kind, (*names, title)))
        if "issn" in clues:
            candidate.traits = {"issn": clues["issn"]}
        for numbers in clues.get("same_work", ()):
            candidate.same_works += self._lookups.works_found_by(numbers, clues.get("level", ""))
        return [*names, title]

    def _add_authorities(self, candidate: Candidate, heading: tuple[str, ...]) -> None:
        found = self._choice.of(candidate, heading) if heading or candidate.identifiers else _NO_MATCH
        if found == _NO_MATCH:
            return
        authorities = found.authorities
        given = [each for one in authorities for each in (*one.identifiers, f"{LOCAL}{one.key.replace(':', '-')}:")]
        lost = {*found.foreign, *(each for one in authorities for each in one.replaces)}.difference(given)
        if found.evidence == "undifferentiated":
            lost.update(candidate.identifiers)
        kept = [identifier for identifier in candidate.identifiers if identifier not in lost]
        candidate.identifiers = list(dict.fromkeys([*kept, *given]))
        candidate.vouched = list(dict.fromkeys([*candidate.vouched, *given]))
        candidate.faults = [f"the authority for {readable(one)} is something else" for one in found.foreign]
        candidate.doubts = [
            Doubt((one.identifiers or (one.key,))[0], reason, " -- ".join(one.parts))
            for one, reason in found.candidates
        ]
        if authorities:
            self._add_facts(candidate, authorities, found.evidence)

    def _add_facts(self, candidate: Candidate, authorities: tuple[Authority, ...], evidence: str) -> None:
        first, *others = authorities
        if candidate.is_listed and first.parts[-1].isupper():  # as some local files write all their headings
            first = first._replace(parts=(candidate.label,))
        candidate.facts = [self.facts.fragment(candidate.class_, one, candidate.label) for one in (first, *others)]
        candidate.evidence = evidence
        if not first.gives_label:
            return
        candidate.authority, candidate.is_tentative = candidate.facts[0]["_label"], False
        kind = "work" if candidate.is_work else "heading"
        candidate.preferred = text_path(Mention(candidate.class_, kind, first.parts))
        if candidate.kind == "concept" and evidence != "number":
            candidate.name = candidate.preferred  # a see-from form must not draw in another thesaurus's same words


def _path(class_: str, heading: str) -> str:
    return text_path(Mention(class_, "heading", (heading,)))


def _add_characters(candidate: Candidate, fragment: Node) -> None:
    if not any(map(str.isdigit, candidate.label)) and (characters := characters_of(fragment)):
        candidate.traits = {"characters": characters}


def _facets(fragment: Node) -> str:
    classes = [facet["type"] for facet in fragment.get("created_by", {}).get("influenced_by", ())]
    return " ".join(classes) if classes.count("Type") < len(classes) else ""


def _add_decisions(candidate: Candidate, decisions: list[Decision]) -> None:
    identifiers, vouched = candidate.identifiers, []
    for given in (decision.other for decision in decisions if decision.gives_identifier):
        identifiers = [identifier for identifier in identifiers if identifier != given]
        file = file_of(given)
        if not (file and file in map(file_of, identifiers)):
            vouched.append(given)
    candidate.identifiers, candidate.vouched, candidate.decisions = identifiers + vouched, vouched, decisions


def _drop_implausible_identifiers(candidate: Candidate) -> None:
    files = Counter(map(file_of, candidate.identifiers))
    kept = []
    for identifier in candidate.identifiers:
        if identifier in candidate.vouched or is_local(identifier):
            kept.append(identifier)
        elif not could_name(identifier, candidate.kind):
            candidate.faults.append(f"{identifier} cannot be the number of a {candidate.kind}")
        elif file_of(identifier) and files[file_of(identifier)] > 1:
            candidate.faults.append(f"{identifier} is one of several numbers of one file on it")
        else:
            kept.append(identifier)
    candidate.identifiers = kept
