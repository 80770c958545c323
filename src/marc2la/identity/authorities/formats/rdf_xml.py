"""RDF/XML. Where indentation shows the outermost elements, each is parsed by itself, so that damage costs only one."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from pyoxigraph import RdfFormat, parse

from marc2la.identity.authorities.formats.piece import HEAD, TOO_LONG, cut_at, damaged
from marc2la.identity.authorities.formats.triples import BASE, Parts, cause, graph_of, streamed
from marc2la.intake.read.sources import Source

ROOT = re.compile(rb"<((?:[\w.-]+:)?RDF)\s[^>]*>")

_FIRST_TWO_LEVELS = re.compile(rb"\s*?(\n[ \t]*)<[^!?/][^\n]*\1[ \t]+<")
_NESTED_ENTITY = re.compile(rb"<!ENTITY[^>]*&[^#]")


def graphs(source: Source) -> Parts:
    head = source.stream.head(HEAD)
    root = ROOT.search(head)
    if not root or _NESTED_ENTITY.search(head, 0, root.start()):
        yield damaged(None, "the XML defines entities within entities, which could expand without limit")
        return
    levels = _FIRST_TWO_LEVELS.match(head, root.end())
    if not levels:
        yield from streamed(RdfFormat.RDF_XML, source)
        return
    start, end = source.stream.read(root.end()), b"</%s>" % root[1]
    for position, element in enumerate(_elements(source.stream.blocks(), levels[1] + b"<"), 1):
        try:
            yield graph_of(parse(start + element.partition(end)[0] + end, RdfFormat.RDF_XML, base_iri=BASE))
        except (SyntaxError, MemoryError) as error:
            yield damaged(position, f"the description is not valid RDF/XML: {cause(error)}")


def _elements(blocks: Iterable[bytes], opening: bytes) -> Iterator[bytes]:
    held: list[bytes] = []
    for part in chain(islice(cut_at(blocks, opening), 1, None), [b"end"]):
        if held and part[:1] not in (b"/", b"!") and not _is_in_comment(held):
            yield opening + opening.join(held)
            held = []
        held.append(b"too-long" if part is TOO_LONG else part)


def _is_in_comment(parts: list[bytes]) -> bool:
    for part in reversed(parts[-100:]):
        if b"-->" in part or b"!--" in part:
            return part.rfind(b"!--") > part.rfind(b"-->")
    return False
