"""Authorities: what authority files know, from any of their formats or from an index, and which one a heading is."""

from marc2la.identity.authorities.authority import Authority, Related
from marc2la.identity.authorities.formats import read_authorities
from marc2la.identity.authorities.index import Index, is_index
from marc2la.identity.authorities.matching import Match, match
from marc2la.identity.authorities.matching.fit import Query
from marc2la.identity.authorities.models.marc21 import from_marc

__all__ = ["Authority", "Index", "Match", "Query", "Related", "from_marc", "is_index", "match", "read_authorities"]
