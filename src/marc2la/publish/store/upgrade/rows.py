"""What the stores and the output folders of formats 1 and 2 have in common."""

from typing import Any

import orjson

from marc2la.basics.mention import Mention, mention_json
from marc2la.basics.node import Node
from marc2la.identity.identify import Draft
from marc2la.identity.identify.finishing.drafts import parsed
from marc2la.identity.identify.register.record_links import Listing, Target
from marc2la.intake.join.versions import Version, plausible_time
from marc2la.map.conversion import UNTITLED
from marc2la.publish.write.record_rows import Bib, Held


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


def old_bib(number: str, scope: str, time: str, own_number: str, *, is_deleted: bool) -> Bib:
    """Until it is given its draft, it is known by its key alone."""
    time = plausible_time(time)
    version = Version(scope, scope.partition(" #")[0], own_number, time, bool(time), is_deleted=is_deleted)
    return Bib(number, version, is_hidden=is_deleted)


def add_draft(bib: Bib, draft: Draft) -> None:
    """With the title and numbers by which a twin is known, which those formats did not keep apart."""
    bib.draft, content = draft, parsed(draft.documents[0])
    names = [one["content"] for one in content.get("identified_by", ()) if one["type"] == "Name"]
    numbers = [(source, value) for source, value in draft.listing.numbers] if draft.listing else []
    others = [pair for pair in numbers if pair[0] not in ("", "isbn", "issn")]
    bib.version.described("" if names[:1] in ([], [UNTITLED]) else names[0], others)


def old_holdings(versions: dict[str, str], carriers: dict[str, list[str]]) -> list[Held]:
    """`versions` had a key for each part of a holdings record, and `carriers` one for each whole."""
    found: dict[str, Held] = {}
    for part, time in versions.items():
        key = part if part in carriers or part.rpartition(".")[0] not in carriers else part.rpartition(".")[0]
        held = found.setdefault(key, old_held(key, ""))
        held.time, held.carriers = max(held.time, plausible_time(time)), carriers.get(key)
    return list(found.values())


def old_held(key: str, time: str) -> Held:
    scope, _, number = key.partition("\t")
    return Held(key, number, scope.partition(" #")[0], plausible_time(time))
