"""What the stores and the output folders of formats 1 and 2 have in common."""

from typing import Any

import orjson

from marc2la.basics.mention import Mention, mention_json
from marc2la.basics.node import Node
from marc2la.identity.identify import Draft
from marc2la.identity.identify.register.record_links import Listing, Target


def pinned_mention(fragment_json: bytes, base: str) -> bytes:
    """Format 1 had no mentions, so what its records refer to stays at its IRI until they are converted again."""
    fragment = orjson.loads(fragment_json)
    return mention_json(Mention(fragment["type"], "path", (fragment.pop("id").removeprefix(base),)), {}, fragment)


def draft_of_documents(documents: list[bytes]) -> Draft:
    """Format 1 had no drafts. A record's finished documents stand for one."""
    nodes: list[Node] = list(map(orjson.loads, documents))
    return Draft.from_nodes([{key: value for key, value in node.items() if key != "@context"} for node in nodes])


def draft_of_format_2(documents: list[Node], listing: list[Any] | None) -> Draft:
    has_spellings = documents[0].pop("_has_repeats", False)
    return Draft.from_nodes(documents, Listing(Target(*listing[:5]), *listing[5:]) if listing else None, has_spellings)
