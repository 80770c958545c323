"""A process that answers SPARQL queries one after another, until it is killed or its standard input ends.

A question is a line of JSON. An answer is a line with its status, length and media type, and then its body.
"""

import io
import math
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from typing import Any

import orjson
import pyoxigraph as ox

from marc2la.basics.errors import Marc2LaError, disk_errors
from marc2la.publish.serve.negotiation import negotiate
from marc2la.publish.store.folder import Busy, Store
from marc2la.publish.store.query import GraphReader, csv_lines, rows_of

_MEMORY_BYTES = 2 * 2**30
_IDLE_SECONDS = 1  # for which the graph stays open, since opening it takes longer than a simple query
_RESULT_BYTES = 32 * 2**20
_RESULTS, _RDF = ox.QueryResultsFormat, ox.RdfFormat
_TABLES = {
    "application/sparql-results+json": _RESULTS.JSON,
    "application/json": _RESULTS.JSON,
    "application/sparql-results+xml": _RESULTS.XML,
    "application/xml": _RESULTS.XML,
    "text/csv": _RESULTS.CSV,
    "text/tab-separated-values": _RESULTS.TSV,
    "text/xml": _RESULTS.XML,
    "text/plain": _RESULTS.TSV,
}
_GRAPHS = {
    "text/turtle": _RDF.TURTLE,
    "application/n-triples": _RDF.N_TRIPLES,
    "application/ld+json": _RDF.JSON_LD,
    "application/rdf+xml": _RDF.RDF_XML,
    "application/json": _RDF.JSON_LD,
    "application/xml": _RDF.RDF_XML,
    "text/xml": _RDF.RDF_XML,
    "text/plain": _RDF.N_TRIPLES,
}


class _Bounded(io.BytesIO):
    """Takes a result of one row a line, up to the limits."""

    def __init__(self, rows: int, header_lines: int) -> None:
        super().__init__()
        self._rows = rows
        self._lines = -header_lines

    def write(self, data: Any) -> int:
        self._lines += bytes(data).count(b"\n")
        if self._lines > self._rows:
            raise Marc2LaError(f"the result has more than the limit of {self._rows:,} rows; add a LIMIT")
        if self.tell() + len(data) > _RESULT_BYTES:
            raise Marc2LaError(f"the result is larger than the limit of {_RESULT_BYTES >> 20} MB; add a LIMIT")
        return super().write(data)


def _respond(reader: GraphReader, question: dict[str, Any]) -> tuple[int, str, bytes]:
    with reader.answer(question["query"], question["seconds"] / 2, None, **_dataset(question)) as result:
        is_graph = isinstance(result, ox.QueryTriples)
        # A result can be read only once, and only whole by the writers; lines of text can be counted as they come.
        syntax: Any = _RDF.N_TRIPLES if is_graph else _RESULTS.TSV
        kept = _Bounded(question["rows"], 0 if is_graph else 1)
        result.serialize(kept, syntax)
    text = kept.getvalue()
    again: Any = ox.parse(text, syntax, lenient=True) if is_graph else ox.parse_query_results(text, syntax)
    rows = (quad.triple for quad in again) if is_graph else again
    if question["form"] == "page":
        return 200, "application/json", orjson.dumps(list(rows_of(rows)))
    if question["form"] == "csv":
        return 200, "text/csv", "\N{BYTE ORDER MARK}".encode() + b"".join(csv_lines(rows))  # or Excel misreads it
    offered: dict[str, Any] = _GRAPHS if is_graph else _TABLES
    media_type = "application/json" if question["form"] == "json" else negotiate(question["accept"], tuple(offered))
    if media_type is None:
        return 406, "text/plain", f"Ask for one of {', '.join(offered)}.".encode()
    if is_graph:
        return 200, media_type, ox.serialize(again, format=offered[media_type]) or b""
    if media_type == "text/csv":
        return 200, media_type, b"".join(csv_lines(rows, for_spreadsheet=False))
    return 200, media_type, again.serialize(format=offered[media_type])


def _dataset(question: dict[str, Any]) -> dict[str, list[ox.NamedNode]]:
    """To name any graph is to describe the whole dataset."""
    try:
        dataset = {name: list(map(ox.NamedNode, question[name])) for name in ("default_graph", "named_graphs")}
    except ValueError as error:
        raise Marc2LaError(f"not the IRI of a graph: {error}") from None
    return dataset if any(dataset.values()) else {}


def _limit_resources(seconds: float) -> None:
    """The limit on time ends a query whose server has died."""
    if sys.platform == "linux":
        import resource

        for kind, most in (
            (resource.RLIMIT_DATA, _MEMORY_BYTES),
            (resource.RLIMIT_CPU, math.ceil(time.process_time() + 2 * seconds) + 5),
            (resource.RLIMIT_CORE, 0),
        ):
            with suppress(ValueError):  # it is lower already
                resource.setrlimit(kind, (most, resource.getrlimit(kind)[1]))


def main() -> None:
    reader, listener = None, ThreadPoolExecutor(1)
    while True:
        coming = listener.submit(sys.stdin.buffer.readline)
        if reader and not wait([coming], _IDLE_SECONDS).done:
            reader.close()
        if not coming.result():
            return
        question = orjson.loads(coming.result())
        _limit_resources(question["seconds"])
        try:
            with disk_errors("the store"):
                reader = reader or GraphReader(Store(Path(question["store"])), stays_open=True)
                status, media_type, body = _respond(reader, question)
        except Marc2LaError as error:
            status, media_type, body = 503 if isinstance(error, Busy) else 400, "text/plain", str(error).encode()
        sys.stdout.buffer.write(f"{status} {len(body)} {media_type}\n".encode() + body)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main()
