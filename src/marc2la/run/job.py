"""What every task is told, and what it tells back."""

import threading
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, NamedTuple, Self

from marc2la.basics.identifiers import Identifiers
from marc2la.basics.profile import Profile
from marc2la.identity.identify import text_iri
from marc2la.intake.join import Spool
from marc2la.linked_art.frame import ProfileFrames
from marc2la.linked_art.validate import Validator
from marc2la.map import Mapper
from marc2la.publish.store import Store
from marc2la.publish.write import Layout
from marc2la.run.corrections import Checks

_kept = threading.local()


class Tools(NamedTuple):
    profile: Profile
    mapper: Mapper
    validator: Validator | None
    identifiers: Identifiers
    checks: Checks
    frames: ProfileFrames


class Job(NamedTuple):
    work: Path
    run_id: str
    profile: str | Mapping[str, Any]
    base: str | None
    engine: str
    validate: bool
    layout: Layout
    partitions: int = 1
    rules: str = ""  # their digest
    store: Store | None = None  # that the run is for; what it has unchanged is not mapped, unless `maps_all`
    maps_all: bool = False
    may_be_empty: bool = False  # whether an input with nothing in it is a quiet night, and no mistake

    def spool(self, name: str) -> Spool:
        """Problems, violations and moved IRIs have one partition each, to come out sorted."""
        return Spool(self.work / name, 1 if name in ("problems", "violations", "moved") else self.partitions)

    @property
    def catalogue(self) -> Path:
        return self.work / "catalogue.sqlite"

    def tools(self) -> Tools:
        """Compiled once for each run and worker."""
        if getattr(_kept, "run_id", None) != self.run_id:
            profile = Profile(self.profile, self.base)
            validator = Validator(profile, engine=self.engine) if self.validate else None
            identifiers = Identifiers(profile.vocabulary, profile.source)
            _kept.tools = Tools(
                profile, Mapper(profile, text_iri), validator, identifiers, Checks(profile), ProfileFrames(profile)
            )
            _kept.run_id = self.run_id
        tools: Tools = _kept.tools
        return tools


@dataclass
class Counts:
    totals: Counter[str] = field(default_factory=Counter)  # read, converted, deletions, ledger_lines and triples
    document_types: Counter[str] = field(default_factory=Counter)
    supertypes: Counter[str] = field(default_factory=Counter)
    identity: Counter[tuple[str, str]] = field(default_factory=Counter)  # entities, by class and by what is so of them
    merges: Counter[tuple[str, str]] = field(default_factory=Counter)  # the headings of the largest, by class and label
    links: Counter[str] = field(default_factory=Counter)  # by authority file
    subfields: Counter[tuple[str, str, str]] = field(default_factory=Counter)

    def __iadd__(self, other: Self) -> Self:
        for counter in fields(self):
            getattr(self, counter.name).update(getattr(other, counter.name))
        return self
