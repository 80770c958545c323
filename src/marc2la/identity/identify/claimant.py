"""Making a mention's claim: its keys, and what its decisions and authorities add."""

import re
from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

from marc2la.basics.identifiers import LOCAL, could_name, file_of, is_local
from marc2la.basics.mention import Mention, Mentioned
from marc2la.identity.authorities import Match, Query, match
from marc2la.identity.identify.authority_facts import AuthorityFacts
from marc2la.identity.identify.claims import Claim, readable, review_kind
from marc2la.identity.identify.decisions import Decision, handle
from marc2la.identity.identify.firms import bare_name
from marc2la.identity.identify.keys import text_path
from marc2la.identity.identify.record_links import RecordLinks, watch_key
from marc2la.identity.identify.settings import Settings
from marc2la.identity.identify.sources import Sources

_TAKEN_OVER = frozenset(("numbers", "thesaurus", "is_genre", "district", "is_listed", "is_publisher", "is_tentative"))
_FORMER_CLASS = {"Place": "Type", "Person": "Group"}
# Signs that a personal name is not punctuated as the rules have it: AUSTEN, Jane (1775-1817)
_UNUSUAL = re.compile(r"\(\d|[^,] \d{3,4}\??-|[,;:] ?[,;:]| [,.]|,\w|[\[\]<>]|\d -|- \d|^[A-Z]{3}")


class Decided(NamedTuple):
    """Another mention, as far as it has been decided."""

    claim: Claim
    entity: str


class Claimant:
    def __init__(
        self,
        settings: Settings,
        sources: Sources,
        links: RecordLinks,
        other: Callable[[str], Decided],
        text_of: Callable[[str], str],
    ) -> None:
        """`other` and `text_of` take the digest of a mention. The second gives its path by text."""
        self._text_of = text_of
        self.facts = AuthorityFacts(settings, self._match)
        self._switches = settings.switches
        self._sources = sources
        self._links = links
        self._other = other

    def claim(self, mentioned: Mentioned) -> Claim:
        mention, clues, fragment = mentioned
        class_ = mention.class_
        own: dict[str, Any] = {name: value for name, value in clues.items() if name in _TAKEN_OVER}
        parts = clues.get("heading") or (list(mention.parts) if class_ == "Type" else [fragment["_label"]])
        if class_ == "LinguisticObject":
            parts = self._as_work(mentioned, own)
        elif class_ == "Place" and "name" in clues:
            own["name"] = "place " + "\t".join(clues["name"])
            own["preferred"] = _path(class_, fragment["_label"])
        elif class_ == "Group":
            self._as_group(mentioned, own)
        elif class_ == "Person" and self._switches["facts"] and _UNUSUAL.search(fragment["_label"]):
            own["is_unusual"] = True
        if "formerly" in clues:
            own["formerly"] = text_path(Mention(_FORMER_CLASS[class_], "heading", tuple(clues["formerly"])))
        if class_ == "Type" and len(parts) > 1:
            own["parts"] = parts
        claim = Claim(class_, fragment["_label"], text_path(mention), **own)
        if self._switches["decisions"] and (decisions := self._sources.decisions(claim.handle)):
            claim = _with_decisions(claim, decisions)
        if self._switches["authorities"] and self._sources.is_worth_asking:
            claim = self._with_authorities(claim, () if clues.get("is_unmatched") else tuple(parts))
        return _with_plausible_numbers(claim) if claim.numbers else claim

    def _as_group(self, mentioned: Mentioned, own: dict[str, Any]) -> None:
        label = mentioned.fragment["_label"]
        if "name" in mentioned.clues and mentioned.mention.parts != (label,):
            own["name"] = own["preferred"] = _path("Group", label)
        if self._switches["publishers"] and (bare := bare_name(label)) not in (label, ""):
            own["firm"] = _path("Group", bare)

    def _as_work(self, mentioned: Mentioned, own: dict[str, Any]) -> list[str]:
        """Returns its heading for an authority."""
        mention, clues, fragment = mentioned
        title, *apart = clues.get("name") or [fragment["_label"]]
        names = []
        if "creator" in clues:
            creator, own["creator"] = self._other(clues["creator"])
            names = [creator.authority or creator.label]
            # A number at the end of a name and title is often only the name's.
            own["numbers"] = [number for number in own.get("numbers", ()) if number not in creator.numbers]
        own["parts"] = [*names, fragment["_label"], *(" ".join(text.split()) for text in apart if text)]
        if "name" in clues:
            own["name"] = "\t".join(
                [text_path(Mention(*mention[:2], (title.replace("&", " and "),))), own.get("creator", ""), *apart]
            )
            own["preferred"] = "" if apart else text_path(Mention(*mention[:2], (*names, title)))
        own["joins"] = []
        for numbers in clues.get("same_work", ()):
            self._sources.asked.update(map(watch_key, numbers))
            for record in self._links.find(numbers).records:
                # One book and the serial that it came out in are no editions of each other.
                if record.work and record.level == clues.get("level"):
                    own["joins"].append([record.work, self._text_of(record.work)])
        return [*names, title]

    def _match(self, query: Query) -> Match:
        return match(query, self._sources.authorities, self._switches["nearMatches"])

    def _with_authorities(self, claim: Claim, parts: tuple[str, ...]) -> Claim:
        found = self._best_match(claim, parts) if parts or claim.numbers else Match()
        if found == _NOTHING:
            return claim
        refused = {other for heading, is_same, other, *_ in claim.decisions if not is_same and heading == claim.handle}
        refused.difference_update(claim.numbers)
        kind = review_kind(claim.kind)
        authorities = found.authorities
        if any(refused & {*one.identifiers, handle(kind, " ".join(one.parts))} for one in authorities):
            authorities = ()
        given = [number for one in authorities for number in (*one.identifiers, f"{LOCAL}{_flat(one.key)}:")]
        lost = {*found.foreign, *(number for one in authorities for number in one.replaces)}.difference(given)
        if found.evidence == "undifferentiated":
            lost.update(claim.numbers)
        claim = claim._replace(
            numbers=list(dict.fromkeys([*(n for n in claim.numbers if n not in lost), *given])),
            sure=list(dict.fromkeys([*claim.sure, *given])),
            faults=[f"the authority for {readable(number)} is something else" for number in found.foreign],
            doubts=[
                ((one.identifiers or (one.key,))[0], f"{reason}: {' -- '.join(one.parts)}")
                for one, reason in found.candidates
                if refused.isdisjoint((*one.identifiers, one.key))
            ],
        )
        if not authorities:
            return claim
        if claim.is_listed and authorities[0].parts[-1].isupper():  # as some local files write all their headings
            authorities = (authorities[0]._replace(parts=(claim.label,)), *authorities[1:])
        facts = [self.facts.fragment(claim.class_, one, claim.label) for one in authorities]
        claim = claim._replace(facts=facts, evidence=found.evidence)
        if not authorities[0].gives_label:
            return claim
        path = text_path(Mention(claim.class_, "work" if claim.kind == "work" else "heading", authorities[0].parts))
        # One thesaurus's see-from form must not draw in the same words of another.
        name = path if claim.kind == "concept" and found.evidence != "number" else claim.name
        return claim._replace(authority=facts[0]["_label"], preferred=path, name=name, is_tentative=False)

    def _best_match(self, claim: Claim, parts: tuple[str, ...]) -> Match:
        """A number that the librarian gave is right, however unlike the authority's heading is."""
        is_genre = claim.is_genre if claim.kind == "concept" else None
        query = Query(claim.kind, parts, claim.thesaurus, tuple(claim.numbers), is_genre=is_genre)
        if claim.sure:
            return self._match(query._replace(parts=(), identifiers=tuple(claim.sure)))
        for heading, is_same, _, is_number, text in claim.decisions:
            if is_same and not is_number and heading == claim.handle:
                stays = self._match(query._replace(parts=tuple(text.split(" -- ")), identifiers=()))
                if stays.authorities:
                    return stays._replace(evidence="decision")
        found = self._match(query)
        if not claim.is_publisher:
            return found
        if not found.authorities and parts:
            as_firm = self._match(query._replace(parts=(f"{bare_name(parts[0])} (Firm)",)))
            found = as_firm if as_firm.evidence == "heading" else found
        if found.authorities and found.evidence != "heading":  # an imprint is transcribed, and often cut short
            return Match(candidates=((found.authorities[0], "a publisher's name is only a see-from form"),))
        return found


_NOTHING = Match()


def _path(class_: str, heading: str) -> str:
    return text_path(Mention(class_, "heading", (heading,)))


def _flat(key: str) -> str:
    return key.replace(":", "-")


def _with_decisions(claim: Claim, decisions: list[Decision]) -> Claim:
    """To take a number from a heading is left to the cluster, which can see its namesakes."""
    numbers, sure = list(claim.numbers), []
    for decision in (one for one in decisions if one.is_same and one.is_number):
        numbers = [number for number in numbers if number != decision.other]
        file = file_of(decision.other)
        if not (file and file in map(file_of, numbers)):
            sure.append(decision.other)
    return claim._replace(numbers=numbers + sure, sure=sure, decisions=[list(decision) for decision in decisions])


def _with_plausible_numbers(claim: Claim) -> Claim:
    files = Counter(map(file_of, claim.numbers))
    numbers, faults = [], list(claim.faults)
    for number in claim.numbers:
        if number in claim.sure or is_local(number):
            numbers.append(number)
        elif not could_name(number, claim.kind):
            faults.append(f"{number} cannot be the number of a {claim.kind}")
        elif file_of(number) and files[file_of(number)] > 1:
            faults.append(f"{number} is one of several numbers of one file on it")
        else:
            numbers.append(number)
    return claim._replace(numbers=numbers, faults=faults)
