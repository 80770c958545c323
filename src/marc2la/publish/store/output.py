"""An output folder as a load reads it, in either of its formats."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import orjson

from marc2la.basics.compressed import decompressed
from marc2la.basics.errors import Marc2LaError
from marc2la.basics.iri import digest
from marc2la.basics.mention import Mention, mention_json
from marc2la.publish.write.output_folder import FORMAT_VERSION, IDENTITY, read_summary
from marc2la.publish.write.parts import MENTIONS, files_of

_FRAGMENTS = "fragments.jsonl"  # format 1 had these in place of mentions


class Run:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.summary = read_summary(path)
        if self.summary["format"] not in range(1, FORMAT_VERSION + 1):
            raise Marc2LaError(f"{path}: the output has format {self.summary['format']}, which needs a newer marc2la")
        self.base: str = self.summary["base"]
        self.has_drafts = self.summary["format"] > 1

    def identity(self) -> dict[str, Any]:
        """The settings, indexes and decisions of the run."""
        if not self.has_drafts:
            return {"settings": None, "indexes": [], "decisions": None}
        with self.reading(IDENTITY):
            found: dict[str, Any] = orjson.loads((self.path / IDENTITY).read_bytes())
        return found

    def check_sizes(self, *names: str) -> None:
        """A copy that was cut short is refused before anything is loaded."""
        for name in names if self.has_drafts else ():
            for path in files_of(self.path, self.summary["files"], name):
                if path.stat().st_size < self.summary["bytes"][path.name]:
                    raise self.damaged(path.name)

    def lines(self, name: str) -> Iterator[bytes]:
        for path in files_of(self.path, self.summary["files"], name):
            with path.open("rb") as file:
                try:
                    yield from map(bytes.rstrip, decompressed(file))
                except OSError as error:
                    raise Marc2LaError(f"{path}: {error.strerror or error}; convert again") from None

    def mentions(self) -> Iterator[tuple[str, bytes]]:
        """Each with its digest."""
        if self.has_drafts:
            return ((digest(line), line) for line in self.lines(MENTIONS))
        return ((digest(line), pinned_mention(line, self.base)) for line in self.lines(_FRAGMENTS))

    @contextmanager
    def reading(self, name: str) -> Iterator[None]:
        try:
            yield
        except ValueError:
            raise self.damaged(name) from None

    def damaged(self, name: str) -> Marc2LaError:
        name = _FRAGMENTS if name == MENTIONS and not self.has_drafts else name
        return Marc2LaError(f"{self.path / name}: damaged or cut short, or lines are missing; convert again")


def pinned_mention(fragment_json: bytes, base: str) -> bytes:
    """Format 1 kept no drafts, so what its records refer to stays at its IRI until they are converted again."""
    fragment = orjson.loads(fragment_json)
    return mention_json(Mention(fragment["type"], "path", (fragment.pop("id").removeprefix(base),)), {}, fragment)
