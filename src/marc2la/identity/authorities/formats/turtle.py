"""Turtle, cut where its statements end, since one lost quotation mark would lead a parser astray for good."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from pyoxigraph import RdfFormat, parse

from marc2la.identity.authorities.formats.piece import cut_at, damaged
from marc2la.identity.authorities.formats.triples import BASE, Parts, cause, graph_of
from marc2la.intake.read.sources import Source

_AT_ONCE = 2000  # statements
_MOST_LINES = 200_000  # of one statement
_DIRECTIVE = re.compile(rb"(?:^|(?<=\.))[ \t]*((?:@(?:prefix|base)|(?i:prefix|base))\s+(?:[^\s<]*:\s*)?<[^<>\s]*>)")
_LONG_QUOTES = re.compile(rb"\\.|\"\"\"|'''")
_COMMENT = re.compile(rb"^\s*#|[;,]\s*#")


def graphs(source: Source) -> Parts:
    statements = _statements(cut_at(source.stream.blocks(), b"\n"))
    directives: dict[bytes, None] = {}
    while some := list(islice(statements, _AT_ONCE)):
        try:
            yield graph_of(parse(b"".join([*directives, *(text for _, text in some)]), RdfFormat.TURTLE, base_iri=BASE))
            is_sound = True
        except (SyntaxError, MemoryError):  # the second is for a token that is too long
            is_sound = False
        for line, text in some:
            try:
                if not is_sound:
                    yield graph_of(parse(b"".join([*directives, text]), RdfFormat.TURTLE, base_iri=BASE))
            except (SyntaxError, MemoryError) as error:
                at = line + max((getattr(error, "lineno", None) or 0) - len(directives) - 1, 0)
                at = min(at, line + text.count(b"\n") - 1)
                yield damaged(at, f"the statement at line {at} is not Turtle: {cause(error)}")
            _note_directives(text, directives)


def _note_directives(statement: bytes, directives: dict[bytes, None]) -> None:
    """Each on a line of its own, in the order in which they last came."""
    for line in statement.splitlines():
        if _DIRECTIVE.match(line):
            for found in _DIRECTIVE.findall(line):
                written = found + (b" .\n" if found.startswith(b"@") else b"\n")
                directives.pop(written, None)
                directives[written] = None
        elif line.strip() and not line.lstrip().startswith(b"#"):
            return


def _statements(lines: Iterable[bytes]) -> Iterator[tuple[int, bytes]]:
    """Each run of lines up to one that ends a statement, with the number of its first."""
    held: list[bytes] = []
    first, open_quotes = 1, b""
    for line in lines:
        held.append(line + b"\n")
        if b'"""' in line or b"'''" in line:
            for quotes in _LONG_QUOTES.findall(line):
                if quotes[:1] != b"\\" and open_quotes in (b"", quotes):
                    open_quotes = b"" if open_quotes else quotes
        is_end = line.rstrip().endswith(b".") and not open_quotes and not _COMMENT.search(line)
        if is_end or len(held) == _MOST_LINES:
            yield first, b"".join(held)
            held, first, open_quotes = [], first + len(held), b""
    if held:
        yield first, b"".join(held)
