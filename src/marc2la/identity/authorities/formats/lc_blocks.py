"""id.loc.gov's N-Triples downloads: each record lies between `# BEGIN /authorities/...` and `# END`."""

import re
from collections.abc import Iterator
from itertools import chain

from marc2la.basics.errors import RecordError
from marc2la.identity.authorities.authority import Authority
from marc2la.identity.authorities.formats.piece import TOO_LONG, Piece, Reading, Warn, cut_at, damaged
from marc2la.identity.authorities.formats.triples import graph_of_lines
from marc2la.identity.authorities.models.rdf import from_rdf
from marc2la.intake.read.sources import Source

NAME = "N-Triples in blocks"

_BEGIN = b"\n# BEGIN "
_IS_TURTLE = re.compile(rb"^(?:@prefix|PREFIX) |;\r?$", re.MULTILINE).search
# These show a record, as opposed to a heading that it refers to.
_IN_FULL = frozenset(("madsrdf:adminMetadata", "skos:changeNote"))


def recognizes(head: bytes) -> bool:
    return _BEGIN + b"/" in b"\n" + head and not _IS_TURTLE(head)


def split(source: Source) -> Iterator[Piece]:
    line = 0
    for position, block in enumerate(cut_at(chain([b"\n"], source.stream.blocks()), _BEGIN)):
        if block is TOO_LONG:
            yield damaged(position or None, f"the record at line {line} has no end")
        elif block.strip():
            yield Piece(position or None, (line, block), len(block))
        line += block.count(b"\n") + 1


def parse(piece: Piece, reading: Reading, warn: Warn) -> list[Authority]:
    line, block = piece.data
    path, _, lines = block.partition(b"\n")
    about = "http://id.loc.gov" + path.decode(errors="replace").strip()
    graph = graph_of_lines(lines, line + 1, lambda _, reason: warn(reason))
    # If a BEGIN line is damaged, its record has run into this one.
    others = [iri for iri, statements in graph.items() if iri != about and not _IN_FULL.isdisjoint(statements)]
    if lines.count(b"\n# END ") < 2 and about in graph:
        others = []
    found = [one for subject in (about, *others) if (one := from_rdf(graph, subject, *reading))]
    if not found and piece.position and "/collection_" not in about and about.count("/") > 4 and about[-4:] != "-781":
        raise RecordError(f"{about}, at line {line}, has no heading")
    return found
