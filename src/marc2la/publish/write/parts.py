"""Each task writes its own part of every output file. A part appears by renaming, so a task may be run again."""

import gzip
import os
import shutil
import sys
from collections import Counter
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, BinaryIO, NamedTuple, Self

import orjson
import pyoxigraph

from marc2la.basics.node import Node
from marc2la.intake.join.spool import temporary_name
from marc2la.linked_art.graph import TripleWriter, context
from marc2la.publish.write.void import linked_files

DOCUMENTS, TRIPLES = "documents.jsonl", "graph.nt"
RECORDS = "records.jsonl"
FORMATS = {"turtle": "graph.ttl", "nquads": "graph.nq", "json": "json"}
ONLY = {"documents": DOCUMENTS, "triples": TRIPLES}
COMPRESSIONS = {"zstd": ".zst", "gzip": ".gz"}

_TURTLE_BATCH = 5000


class Layout(NamedTuple):
    """Which of the large files a run writes, and how."""

    formats: tuple[str, ...] = ()
    only: str | None = None
    compression: str | None = None

    @property
    def names(self) -> list[str]:
        main = [name for kind, name in ONLY.items() if self.only in (None, kind)]
        return [*main, RECORDS, *(FORMATS[name] for name in self.formats if name != "json")]

    @property
    def ending(self) -> str:
        return COMPRESSIONS.get(self.compression or "", "")

    def compressing(self, file: BinaryIO) -> IO[bytes]:
        """Compressed parts can be joined end to end."""
        if self.compression == "zstd":
            import zstandard

            return zstandard.ZstdCompressor(4, write_checksum=True).stream_writer(file)
        return gzip.GzipFile("", "wb", 7, file, mtime=0) if self.compression else file  # type: ignore[return-value]


class Rendered(NamedTuple):
    document: Node
    json: bytes
    triples: bytes
    triple_count: int


def part_path(work: Path, name: str, task: str) -> Path:
    return work / "parts" / name / f"{task}.part"


class PartWriter:
    def __init__(self, work: Path, task: str, layout: Layout) -> None:
        self.links: Counter[str] = Counter()  # of the documents, by authority file
        self._work = work
        self._task = task
        self._layout = layout
        self._files: dict[str, tuple[Path, IO[bytes]]] = {}
        self._open = ExitStack()
        self._for_turtle: list[bytes] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: object, *_: object) -> None:
        with self._open:
            if error is None and self._for_turtle:
                self.write(FORMATS["turtle"], turtle(self._for_turtle))
        for name, (path, _file) in self._files.items() if error is None else ():
            path.replace(part_path(self._work, name, self._task))

    def write(self, name: str, data: bytes) -> None:
        if name not in self._files:
            path = temporary_name(part_path(self._work, name, self._task))
            path.parent.mkdir(parents=True, exist_ok=True)
            file = self._open.enter_context(path.open("wb", buffering=2**17))
            self._files[name] = path, self._open.enter_context(self._layout.compressing(file))
        self._files[name][1].write(data)

    def add_triples(self, triples: bytes) -> None:
        if self._layout.only != "documents":
            self.write(TRIPLES, triples)
        if "turtle" in self._layout.formats:
            self._for_turtle += triples.splitlines(keepends=True)
            if len(self._for_turtle) >= _TURTLE_BATCH:
                self.write(FORMATS["turtle"], turtle(self._for_turtle))
                self._for_turtle.clear()

    def add_documents(self, batch: list[Rendered]) -> None:
        if self._layout.only != "triples":
            self.write(DOCUMENTS, b"".join([rendered.json for rendered in batch]))
        self.add_triples(b"".join([rendered.triples for rendered in batch]))
        self.links.update(file for rendered in batch for file in linked_files(rendered.document))
        for rendered in batch if self._layout.formats else ():
            self._add_further_formats(rendered)

    def _add_further_formats(self, rendered: Rendered) -> None:
        iri = rendered.document["id"]
        if "nquads" in self._layout.formats:
            writer = TripleWriter(iri.rsplit("/", 2)[0] + "/")
            lines = writer.lines(rendered.document) + sorted(writer.shared)
            self.write(FORMATS["nquads"], "".join(f"{line[:-3]} <{iri}> .\n" for line in lines).encode())
        if "json" in self._layout.formats:
            kind, name = iri.split("/")[-2:]
            folder = self._work / "ready" / FORMATS["json"] / kind
            folder.mkdir(parents=True, exist_ok=True)
            (folder / f"{name}.json").write_bytes(
                orjson.dumps(orjson.loads(rendered.json), option=orjson.OPT_INDENT_2) + b"\n"
            )


def turtle(lines: list[bytes]) -> bytes:
    by_subject: dict[bytes, list[bytes]] = {}
    for line in lines:
        by_subject.setdefault(line.partition(b" ")[0], []).append(line)
    triples = pyoxigraph.parse(
        b"".join(line for own in by_subject.values() for line in own), pyoxigraph.RdfFormat.N_TRIPLES
    )
    prefixes = {name: context.prefixes()[name] for name in ("crm", "dig", "la", "rdfs", "xsd")}
    return pyoxigraph.serialize(triples, format=pyoxigraph.RdfFormat.TURTLE, prefixes=prefixes) or b""


def assemble(work: Path, layout: Layout, *, numbered: bool) -> None:
    """Join the parts of each file, or with `numbered` leave the large ones in parts, so that none is copied."""
    ready = work / "ready"
    for name in layout.names:
        parts = sorted((work / "parts" / name).glob("*.part"))
        if numbered and parts:
            stem, suffix = name.split(".")
            for number, part in enumerate(parts):
                part.replace(ready / f"{stem}-{number:05}.{suffix}{layout.ending}")
        elif parts:
            with parts[0].replace(ready / f"{name}{layout.ending}").open("r+b") as whole:
                whole.seek(0, os.SEEK_END)
                for part in parts[1:]:
                    with part.open("rb") as file:
                        _append(file, whole)
                    part.unlink()
        else:
            with (ready / f"{name}{layout.ending}").open("wb") as new, layout.compressing(new) as empty:
                empty.write(b"")


def _append(part: BinaryIO, whole: BinaryIO) -> None:
    if sys.platform == "linux":
        with suppress(OSError):  # not every file system can; a real fault comes again below
            while os.sendfile(whole.fileno(), part.fileno(), None, 2**30):
                pass
    shutil.copyfileobj(part, whole, 2**20)
    whole.flush()


def files_of(folder: Path, listed: Iterable[str], name: str) -> list[Path]:
    """One output file, or its numbered parts, compressed or not."""
    stem, suffix = name.split(".")
    return [folder / n for n in sorted(listed) if n.startswith((f"{stem}.", f"{stem}-")) and n.split(".")[1] == suffix]
