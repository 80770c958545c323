"""RDF in any order, as N-Triples, Turtle, RDF/XML or JSON-LD: the GND, and SKOS vocabularies.

What is said of one subject may lie anywhere in the file, so the statements first go to a temporary database.
"""

import re
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from itertools import groupby

import orjson
from pyoxigraph import RdfFormat

from marc2la.identity.authorities.authority import Authority
from marc2la.identity.authorities.formats import rdf_xml, triples, turtle
from marc2la.identity.authorities.formats.piece import HEAD, Piece, Reading, Warn, passed_over
from marc2la.identity.authorities.models.description import Graph, Statements
from marc2la.identity.authorities.models.rdf import FOLLOWED, MARKS, from_rdf
from marc2la.intake.read.sources import Source

NAME = "RDF"

_IS_ADDRESS = re.compile("https?://").match
_MOST_NODES = 2000  # around one subject
_TRIPLE = re.compile(rb"^(?:<[^<> ]+>|_:\S+)[ \t]+<[^<> ]+>[ \t]+[<_\"].*\.\s*?$", re.MULTILINE)
_PREFIX = re.compile(rb"^[ \t]*(?:@prefix|@base|prefix|base)\s+\S*\s*<", re.MULTILINE | re.IGNORECASE)
_ABBREVIATED = re.compile(rb"^<[^<> ]+>\s+(?:a\s|<[^<> ]+>\s[^\n]*[;,]\s*?$)", re.MULTILINE)


def recognizes(head: bytes) -> bool:
    return _reader_for(head) is not None


def split(source: Source) -> Iterator[Piece]:
    with closing(sqlite3.connect("")) as spool:
        spool.execute("CREATE TABLE said (subject TEXT, is_marked INTEGER, statements BLOB)")
        reader = _reader_for(source.stream.head(HEAD).lstrip())
        for read in reader(source) if reader else ():
            if isinstance(read, Piece):
                yield read
            else:
                rows = [(iri, not MARKS.isdisjoint(said), orjson.dumps(said)) for iri, said in read.items()]
                spool.executemany("INSERT INTO said VALUES (?, ?, ?)", rows)
                yield Piece(None, None, 300 * len(rows))  # so that the progress bar moves
        spool.execute("CREATE INDEX by_subject ON said (subject, is_marked)")
        marked = spool.execute("SELECT subject FROM said INDEXED BY by_subject WHERE is_marked ORDER BY subject")
        subject = None
        for (subject,), _ in groupby(marked):
            if _IS_ADDRESS(subject):
                graph = _around(spool, subject)
                yield Piece(None, (graph, subject), 500 * len(graph))
        if not subject:
            yield passed_over()


def parse(piece: Piece, reading: Reading, warn: Warn) -> list[Authority]:
    if not piece.data:
        return []
    graph, subject = piece.data
    found = from_rdf(graph, subject, *reading)
    return [found] if found else []


def _reader_for(head: bytes) -> Callable[[Source], triples.Parts] | None:
    if b"\x1e" in head:
        return None  # ISO 2709, whatever its notes may quote
    if head.startswith((b"{", b"[")) and re.search(rb'"@(?:context|id|graph)"', head):
        return partial(triples.streamed, RdfFormat.JSON_LD)
    if re.match(rb"<[?!]|<[\w.:-]+[\s>]", head):
        return rdf_xml.graphs if rdf_xml.ROOT.search(head) and b"MARC21/slim" not in head else None
    if _PREFIX.search(head) or _ABBREVIATED.search(head):
        return turtle.graphs
    return triples.in_lines if _TRIPLE.search(head) else None


def _around(spool: sqlite3.Connection, subject: str) -> Graph:
    """The subject, and what it leads to. Of another authority only the label is wanted, not all that it leads to."""
    graph: Graph = {}
    waiting = [subject]
    while waiting and len(graph) < _MOST_NODES:
        iri = waiting.pop()
        if iri not in graph:
            statements = graph[iri] = _said(spool, iri)
            is_other = iri != subject and not MARKS.isdisjoint(statements) and _IS_ADDRESS(iri)
            for predicate in statements.keys() & (("skosxl:prefLabel",) if is_other else FOLLOWED):
                waiting += [value for value in statements[predicate] if isinstance(value, str)]
    return graph


def _said(spool: sqlite3.Connection, iri: str) -> Statements:
    statements: Statements = {}
    for (row,) in spool.execute("SELECT statements FROM said WHERE subject = ?", (iri,)):
        for predicate, values in orjson.loads(row).items():
            statements.setdefault(predicate, []).extend(values)
    return statements
