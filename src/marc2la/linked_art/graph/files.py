"""Anyone's Linked Art, read from JSON-LD, JSON Lines or an RDF syntax. Nothing is fetched."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

import orjson
import pyoxigraph

from marc2la.basics.compressed import decompressed
from marc2la.basics.errors import Marc2LaError
from marc2la.basics.iri import digest, web_address
from marc2la.basics.node import CONTEXT_IRI, as_list, walk
from marc2la.basics.textfiles import text_lines
from marc2la.linked_art.graph import context
from marc2la.linked_art.graph.on_disk import ResourcesOnDisk
from marc2la.linked_art.graph.resources import Resources
from marc2la.linked_art.graph.triples import document_triples

Warn = Callable[[str], None]

LINES_IN_MEMORY = 20_000


class Piece(NamedTuple):
    """A JSON document, or a whole RDF file."""

    where: str
    resources: Resources
    root: str | None = None  # the IRI of the one document that it is
    has_linked_art: bool = True


def read_linked_art(path: Path, warn: Warn) -> Iterator[Piece]:
    try:
        with ExitStack() as stack:
            lines = _lines(sys.stdin.buffer if str(path) == "-" else stack.enter_context(path.open("rb")), path)
            head = list(islice((line for line in lines if line.strip()), 1))
            if not head:
                raise Marc2LaError(f"{path}: the file is empty")
            if re.match(rb"\s*(?:\{|\[\s*(?:\{|\]\s*$|$))", head[0]):
                for where, document in _json_documents(path, head[0], lines):
                    yield resources_of(document, where, warn)
            else:
                yield _rdf(path, chain(head, lines))
    except OSError as error:
        raise Marc2LaError(f"{path}: {error.strerror or error}") from None


def _lines(file: Any, path: Path) -> Iterator[bytes]:
    return (line.encode() for line in text_lines(decompressed(file), path))


def _json_documents(path: Path, first: bytes, rest: Iterator[bytes]) -> Iterator[tuple[str, Any]]:
    try:
        orjson.loads(first)
        texts = ((f"{path}, line {n}", line) for n, line in enumerate(chain([first], rest), 1) if line.strip())
    except orjson.JSONDecodeError:
        texts = (pair for pair in [(str(path), b"".join(chain([first], rest)))])
    for where, text in texts:
        try:
            value = orjson.loads(text)
        except orjson.JSONDecodeError as error:
            raise Marc2LaError(f"{where}: not valid JSON: {error}") from None
        is_documents = isinstance(value, list) and all(isinstance(v, dict) and "@context" in v for v in value)
        yield from ((f"{where}, document {n}", v) for n, v in enumerate(value, 1)) if is_documents else [(where, value)]


def resources_of(document: Any, where: str, warn: Warn) -> Piece:
    if not isinstance(document, list) and not (
        isinstance(document, dict) and document.keys() & {"@context", "type", "id"}
    ):
        raise Marc2LaError(f"{where}: not a JSON-LD document")
    try:
        if isinstance(document, dict):
            document = {"@context": CONTEXT_IRI} | {key: value for key, value in document.items() if key != "_links"}
            if document["@context"] == CONTEXT_IRI and _is_plain(document, lambda reason: warn(f"{where}: {reason}")):
                return Piece(where, Resources.from_ntriples(document_triples([document])), document["id"])
        from marc2la.linked_art.graph.rdf_libraries import pyld_triples

        resources = Resources.from_ntriples(pyld_triples(document, f"b{digest(where.encode(errors='replace'))[:12]}"))
    except RecursionError:
        raise Marc2LaError(f"{where}: the JSON is nested too deeply") from None
    except (Marc2LaError, SyntaxError) as error:
        raise Marc2LaError(f"{where}: {error}") from None
    if not resources.by_label:
        raise Marc2LaError(f"{where}: the document says nothing in Linked Art's terms")
    root = document.get("id") if isinstance(document, dict) else None
    return Piece(where, resources, root if isinstance(root, str) else None)


def _is_plain(document: dict[str, Any], warn: Warn) -> bool:
    """Whether it is laid out as our own documents are, so that it can be read without a JSON-LD processor."""
    is_plain = "id" in document
    for node in (document, *(node for _, node in walk(document))):
        class_ = node.get("type")
        if not isinstance(class_, str) or class_ not in context.classes():
            is_plain = False
            continue
        properties = context.properties(class_)
        for key, value in node.items():
            if key == "id":
                is_plain &= isinstance(value, str) and web_address(value) == value
            elif key in properties and properties[key].coercion == "@id":
                is_plain &= value is not None and all(isinstance(member, dict) for member in as_list(value))
            elif key in properties:
                coercion = properties[key].coercion
                is_plain &= (type(value) is str and coercion != "@vocab") or (type(value) is int and not coercion)
            elif key != "type" and not (key == "@context" and node is document):
                is_plain = False
                if not key.startswith("@") and ":" not in key:
                    warn(f"'{key}' on a {class_} is not in the Linked Art context, so JSON-LD drops it unchecked")
    return is_plain


def _rdf(path: Path, lines: Iterator[bytes]) -> Piece:
    """A long file of N-Triples or N-Quads stays on disk."""
    start = list(islice(lines, LINES_IN_MEMORY))
    if len(start) == LINES_IN_MEMORY:
        on_disk = ResourcesOnDisk()
        while start and on_disk.take(b"".join(start)):
            start = list(islice(lines, LINES_IN_MEMORY))
        if not start:
            return Piece(str(path), on_disk, None, not on_disk.types.isdisjoint(context.class_terms()))
        start = _before_other_syntax(path, on_disk, start)
    resources = _parsed(path, b"".join(chain(start, lines)))
    classes = (resource.classes for resource in resources.by_label.values())
    return Piece(str(path), resources, None, any(one & context.class_terms().keys() for one in classes))


def _before_other_syntax(path: Path, on_disk: ResourcesOnDisk, rest: list[bytes]) -> list[bytes]:
    """Turtle may start as N-Triples do. A broken line is reported here, without the whole file in memory."""
    taken = on_disk.lines_taken
    if taken and path.name.removesuffix(".gz").removesuffix(".zst").endswith((".nt", ".nq")):
        _parsed(path, b"".join(rest), taken)
    text = on_disk.text()
    return [text, b"\n" * (taken - text.count(b"\n")), *rest]


def _parsed(path: Path, data: bytes, lines_before: int = 0) -> Resources:
    formats = pyoxigraph.RdfFormat
    is_xml = re.match(rb"\s*<(?:\?xml|!DOCTYPE|!--|rdf:RDF)", data)
    if is_xml and b"<!ENTITY" in data:
        raise Marc2LaError(f"{path}: the XML declares entities, which are never expanded")
    errors = []
    for syntax in [formats.RDF_XML] if is_xml else [formats.TRIG, formats.N_QUADS]:  # TriG includes Turtle
        try:
            return Resources(pyoxigraph.parse(data, syntax, base_iri=path.absolute().as_uri()))
        except SyntaxError as error:
            errors.append(error)
    reason = str(max(errors, key=lambda error: error.lineno or 0).msg)
    reason = re.sub(r"(?<=line )\d+", lambda number: str(int(number[0]) + lines_before), reason)
    raise Marc2LaError(f"{path}: neither JSON-LD nor RDF: {reason}")
