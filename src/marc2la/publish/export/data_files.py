"""The tasks that write a store's documents, triples and violations, with the writers of a conversion."""

from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from marc2la.basics.iri import digest
from marc2la.basics.profile import Profile
from marc2la.basics.workers import batched
from marc2la.intake.join import Spool
from marc2la.linked_art.validate import Validator, Violation
from marc2la.publish.export.source import Share, units_in
from marc2la.publish.store import Store
from marc2la.publish.write import Layout, PartWriter
from marc2la.publish.write.engines import FastEngine
from marc2la.publish.write.parts import RECORDS
from marc2la.publish.write.record_rows import line_of
from marc2la.publish.write.void import Imprint

_UNITS_AT_ONCE = 64


class DataFiles(NamedTuple):
    store: Store
    work: Path
    layout: Layout
    partitions: int  # of the shared triples
    checking: "Checking | None"

    @property
    def shared(self) -> Spool:
        return Spool(self.work / "shared", self.partitions)

    @property
    def violations(self) -> Spool:
        return Spool(self.work / "violations", 1)

    def write_share(self, share: Share) -> Counter[str]:
        counts: Counter[str] = Counter()
        engine = FastEngine(self.store.base, self.checking.validator() if self.checking else None)
        with (
            closing(self.store.ledger()) as ledger,
            PartWriter(self.work, share.name, self.layout) as parts,
            self.shared.writer(share.name) as shared,
            self.violations.writer(share.name) as violations,
        ):
            for units in batched(units_in(ledger, share), _UNITS_AT_ONCE):
                for bib, documents in units:
                    checked = engine.render(documents)
                    parts.add_documents([rendered for rendered, _ in checked])
                    counts["documents"] += len(documents)
                    counts["triples"] += sum(rendered.triple_count for rendered, _ in checked)
                    for violation in (one for _, found in checked for one in found):
                        source = f"record {bib.number}" if bib else documents[0]["id"]
                        violations.add(violation.focus, violation._replace(source=source))
                    if bib:  # even an unpublished one, since the catalogue knows each record by its place
                        # A copy that has since moved to another record is not among them.
                        paths = [document["id"].removeprefix(self.store.base) for document in documents]
                        parts.write(RECORDS, line_of(replace(bib, documents=paths, fingerprint=0)))
                        counts["ledger_lines"] += 1
                for line in engine.take_shared():
                    shared.add(line, None)
        return counts

    def each_violation(self, counts: Counter[str]) -> Iterator[Violation]:
        """A fault in a shared term is found in every document that uses it, and is reported once."""
        for _, found in self.violations.groups(0):
            distinct = {violation._replace(source=""): violation for violation in sorted(found, reverse=True)}
            counts["violations"] += len(distinct)
            yield from distinct.values()

    def write_shared(self, partition: int) -> Counter[str]:
        counts: Counter[str] = Counter()
        with PartWriter(self.work, f"shared-{partition:05}", self.layout) as parts:
            for line, _ in self.shared.groups(partition):
                parts.add_triples(line.encode())
                counts["triples"] += 1
        return counts


class Checking(NamedTuple):
    """The shapes of the profile that the store was last loaded with."""

    base: str
    files: tuple[str, ...]
    shapes_off: tuple[str, ...]

    @classmethod
    def of(cls, imprint: Imprint, base: str, folder: Path) -> "Checking":
        files = [folder / f"shapes-{digest(text.encode())}.ttl" for text in imprint.shapes]
        for file, text in zip(files, imprint.shapes, strict=True):
            file.write_bytes(text.encode())
        return cls(base, tuple(map(str, files)), tuple(imprint.shapes_off))

    def validator(self) -> Validator:
        return _validator(self)


@lru_cache(maxsize=1)
def _validator(checking: Checking) -> Validator:
    settings = {"shapes": checking.files, "disableShapes": checking.shapes_off}
    return Validator(Profile({key: list(names) for key, names in settings.items() if names}, checking.base))
