"""Reconcile: asks a service about the entities of an output folder that link to nothing, and lists its candidates."""

import sqlite3
from collections.abc import Callable, Collection
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from marc2la.basics.errors import disk_errors
from marc2la.basics.identifiers import Identifiers
from marc2la.basics.profile import Profile
from marc2la.identity.reconcile.cache import Cache
from marc2la.identity.reconcile.review_rows import ReviewRows
from marc2la.identity.reconcile.service import Service
from marc2la.identity.reconcile.unlinked import Unlinked


class Reconciled(NamedTuple):
    entities: int
    cached: int
    with_candidates: int
    rows: int  # those that are new
    unanswered: int


def reconcile(
    folder: Path,
    address: str,
    warn: Callable[[str], None],
    *,
    kinds: Collection[str] = (),
    limit: int | None = None,
    cache: Path | None = None,
    progress: bool = False,
) -> Reconciled:
    """The most used entities are asked about first. Nothing but review.csv changes, and only at the end."""
    # The cache lies beside the folder, since a new conversion replaces what is in it.
    cache = cache or folder.resolve().with_name(f"{folder.resolve().name}.reconcile-cache")
    cached = with_candidates = unanswered = 0
    with disk_errors(folder), closing(sqlite3.connect("")) as scratch:
        unlinked = Unlinked(folder, scratch, kinds, limit)
        review = ReviewRows(folder / "review.csv", scratch)
        with (
            closing(Service(address, Identifiers(Profile().vocabulary), warn)) as service,
            closing(Cache(cache, address)) as answers,
            tqdm(desc="Asking", total=unlinked.count, leave=False, disable=not progress) as bar,
        ):
            for entities in unlinked.batches(service.batch_size):
                queries = [service.query(entity.kind, entity.heading) for entity in entities]
                known = answers.get(queries)
                cached += sum(query in known for query in queries)
                fresh = service.ask([query for query in dict.fromkeys(queries) if query not in known])
                answers.put(fresh)
                known |= fresh
                for entity, query in zip(entities, queries, strict=True):
                    unanswered += query not in known
                    with_candidates += bool(known.get(query))
                    for candidate in known.get(query, ()):
                        review.add(entity, candidate.iri, f"{service.name}: {candidate.evidence}", candidate.label)
                bar.update(len(entities))
        return Reconciled(unlinked.count, cached, with_candidates, review.write(), unanswered)
