"""Which authorities are a candidate's, once the librarian's decisions have been heard.

An authority that gives no label, such as Wikidata or a museum, only adds to the one that does. So a decision about it
leaves the other as it is.
"""

from collections.abc import Callable, Sequence
from urllib.parse import urlsplit

from marc2la.basics.identifiers import file_of
from marc2la.identity.authorities import Authority, Match, Query, match
from marc2la.identity.authorities.authority import WIKIDATA, number_key
from marc2la.identity.authorities.matching.fit import has_other_number
from marc2la.identity.identify.candidates.candidate import Candidate, review_kind
from marc2la.identity.identify.candidates.firms import bare_name
from marc2la.identity.identify.decisions import heading_key


class AuthorityChoice:
    def __init__(self, lookup: Callable[[str], Sequence[Authority]], *, near: bool) -> None:
        self._lookup, self._near = lookup, near

    def match(self, query: Query) -> Match:
        return match(query, self._lookup, self._near)

    def of(self, candidate: Candidate, heading: tuple[str, ...]) -> Match:
        is_genre = candidate.is_genre if candidate.kind == "concept" else None
        query = Query(candidate.kind, heading, candidate.thesaurus, tuple(candidate.identifiers), is_genre=is_genre)
        if not candidate.decisions:
            return self._as_written(candidate, query)
        refused = {one.other for one in candidate.own_decisions() if not one.is_same}
        additions = set(filter(self._gives_no_label, refused))
        query = query._replace(identifiers=tuple(one for one in query.identifiers if one not in additions))
        # To take an identifier from a heading is left to the cluster, which can see its namesakes.
        refused.difference_update(query.identifiers)
        return _without(self._as_decided(candidate, query), refused, additions, review_kind(candidate.kind))

    def _gives_no_label(self, identifier: str) -> bool:
        owners = (one for one in self._lookup(number_key(identifier)) if one.key == identifier)
        return file_of(identifier) == WIKIDATA or any(not one.gives_label for one in owners)

    def _as_decided(self, candidate: Candidate, query: Query) -> Match:
        """An identifier that the librarian gave is right, however unlike the authority's heading is."""
        given = Match()
        if candidate.vouched:
            given = self.match(query._replace(parts=(), identifiers=tuple(candidate.vouched)))
            if any(one.gives_label for one in given.authorities):
                return given
        for decision in candidate.own_decisions():
            if decision.joins_headings and not candidate.vouched:
                canonical = self.match(query._replace(parts=tuple(decision.other_text.split(" -- ")), identifiers=()))
                if canonical.authorities:
                    return canonical._replace(evidence="decision")
        found = self._as_written(candidate, query)
        if not candidate.vouched:
            return found
        numbers = [*candidate.vouched, *(number for one in given.authorities for number in one.identifiers)]
        hosts = {urlsplit(number).netloc for number in candidate.vouched}
        others = tuple(one for one in found.authorities if one.gives_label or urlsplit(one.key).netloc not in hosts)
        if not others or any(has_other_number(numbers, one) for one in others):
            return given
        return Match((*others, *(one for one in given.authorities if one not in others)), found.evidence)

    def _as_written(self, candidate: Candidate, query: Query) -> Match:
        found = self.match(query)
        if not candidate.is_publisher:
            return found
        if not found.authorities and query.parts:
            as_firm = self.match(query._replace(parts=(f"{bare_name(query.parts[0])} (Firm)",)))
            found = as_firm if as_firm.evidence == "heading" else found
        if found.authorities and found.evidence != "heading":  # an imprint is transcribed, and often cut short
            return Match(candidates=((found.authorities[0], "a publisher's name is only a see-from form"),))
        return found


def _without(found: Match, refused: set[str], additions: set[str], kind: str) -> Match:
    """`additions` are those of the refused that give no label."""

    def is_refused(one: Authority) -> bool:
        return not (refused - additions).isdisjoint({*one.identifiers, heading_key(kind, " ".join(one.parts))})

    kept = [one for one in found.authorities if one.key not in additions and not is_refused(one)]
    if any(one.gives_label and is_refused(one) for one in found.authorities):
        kept = []
    return found._replace(
        authorities=tuple(
            one._replace(identifiers=tuple(number for number in one.identifiers if number not in additions))
            for one in kept
        ),
        candidates=tuple(pair for pair in found.candidates if refused.isdisjoint((*pair[0].identifiers, pair[0].key))),
    )
