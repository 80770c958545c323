"""From pyoxigraph's triples to the statements that the models use."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import IO, cast

import pyoxigraph

from marc2la.basics.compressed import PieceReader
from marc2la.basics.json_depth import TooDeep, within_depth
from marc2la.identity.authorities.formats.piece import Piece, cut_at, damaged
from marc2la.identity.authorities.models.description import Graph
from marc2la.identity.authorities.models.rdf import PREDICATES
from marc2la.intake.read.sources import Source

Parts = Iterator[Graph | Piece]  # of a file; a Piece tells of damage

BASE = "urn:relative:"

_AT_ONCE = 20_000  # lines or triples
# A Quad's parts are made anew on each use, so those of an unused predicate are never asked for.
_USED = {pyoxigraph.NamedNode(iri): predicate for iri, predicate in PREDICATES.items()}
_PLACE_IN_MESSAGE = re.compile(r"^Parser error [^:]*: ")


def graph_of(triples: Iterable[pyoxigraph.Quad]) -> Graph:
    graph: Graph = {}
    for triple in triples:
        if predicate := _USED.get(triple.predicate):
            subject, value = triple.subject, triple.object
            if not isinstance(subject, pyoxigraph.Triple) and not isinstance(value, pyoxigraph.Triple):
                graph.setdefault(subject.value, {}).setdefault(predicate, []).append(
                    [value.value, value.language or ""] if isinstance(value, pyoxigraph.Literal) else value.value
                )
    return graph


def graph_of_lines(data: bytes, first_line: int, damage: Callable[[int, str], None]) -> Graph:
    """Of N-Triples or N-Quads. A damaged line costs only itself."""
    try:
        return graph_of(pyoxigraph.parse(data, pyoxigraph.RdfFormat.N_QUADS))
    except (SyntaxError, MemoryError):  # the second is for a token that is too long
        triples: list[pyoxigraph.Quad] = []
    for number, line in enumerate(data.split(b"\n"), first_line):
        try:
            triples += list(pyoxigraph.parse(line, pyoxigraph.RdfFormat.N_QUADS))
        except (SyntaxError, MemoryError) as error:
            damage(number, f"line {number} is not a triple: {cause(error)}")
    return graph_of(triples)


def in_lines(source: Source) -> Parts:
    lines, first = cut_at(source.stream.blocks(), b"\n"), 1
    damage: list[Piece] = []
    while some := list(islice(lines, _AT_ONCE)):
        yield graph_of_lines(b"\n".join(some), first, lambda line, reason: damage.append(damaged(line, reason)))
        yield from damage
        damage.clear()
        first += len(some)


def streamed(syntax: pyoxigraph.RdfFormat, source: Source) -> Parts:
    """Up to the first error, after which a parser may give one subject's statements to another."""
    triples: list[pyoxigraph.Quad] = []
    blocks = source.stream.blocks()
    stream = PieceReader(within_depth(blocks) if syntax == pyoxigraph.RdfFormat.JSON_LD else blocks)
    try:
        for triple in pyoxigraph.parse(cast(IO[bytes], stream), syntax, base_iri=BASE):
            triples.append(triple)
            if len(triples) == _AT_ONCE:
                yield graph_of(triples)
                triples.clear()
    except (SyntaxError, MemoryError, TooDeep) as error:
        reason = cause(error)
        if "LoadDocumentCallback" in reason:
            reason = "its @context is an address, and nothing is fetched; use the vocabulary's Turtle or RDF/XML"
        yield damaged(None, f"the {syntax.name} is not valid, and the rest of the file is lost: {reason}")
    yield graph_of(triples)


def cause(error: Exception) -> str:
    return _PLACE_IN_MESSAGE.sub("", error.msg if isinstance(error, SyntaxError) else str(error))[:200]
