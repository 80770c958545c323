"""Read-only SPARQL on the store's graph."""

import csv
import io
import re
import secrets
import string
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

import pyoxigraph as ox

from marc2la.basics.errors import Marc2LaError, nearest
from marc2la.basics.iri import AAT
from marc2la.basics.tables import spreadsheet_safe
from marc2la.linked_art.graph import Literal, context
from marc2la.publish.store.folder import Busy, Store
from marc2la.publish.store.graph import is_made, is_up_to_date
from marc2la.publish.store.query_errors import explained

Result = ox.QuerySolutions | ox.QueryBoolean | ox.QueryTriples

NO_GRAPH = "has no graph to query, since it was loaded with --no-graph; load a new store without that"

_BEHIND = "the graph is behind the documents: a load is under way, or it did not finish and must be run again"
_WAIT_FOR_A_LOAD_TO_START = 1  # seconds, from its change to the ledger until it locks the graph
_QUERIES = Path(__file__).parent / "queries"
_FOR_THE_PAGE = "#page: "  # in a shipped query, a comment with a limit that only the query page applies
_ESCAPED_LETTER = re.compile(r"\\(?:u00|U000000)([4-7][0-9A-Fa-f])")
_LIKE_THE_KEYWORD = re.compile(
    r"(?<![?$:/_a-z])service(?:\s*silent)?\s*(?:#|(?:<[^>]*>|[?$]\w+|[\w-]*:\S*)\s*[{#])", re.IGNORECASE
)


def prefixes() -> dict[str, str]:
    return context.prefixes() | {"aat": AAT, "owl": "http://www.w3.org/2002/07/owl#"}


def shipped_queries() -> dict[str, str]:
    return {path.stem: path.read_text(encoding="utf-8") for path in sorted(_QUERIES.glob("*.rq"))}


def shipped_query(name: str, text: str = "") -> str:
    """`text` narrows it, and goes in as a literal."""
    queries = shipped_queries()
    if name not in queries:
        raise Marc2LaError(f"no query '{name}'; there are {', '.join(queries)}{nearest(name, queries)}")
    return queries[name].replace("?text", str(Literal(text)))


def example_query(name: str) -> str:
    """A shipped query with its limit, so that it is quick in a catalogue of any size."""
    title, _, rest = shipped_query(name).partition("\n")
    advice = '# The inner LIMIT makes this a sample: raise it as time allows. To narrow it, put a word between "".'
    return "\n".join((title, advice, rest.replace(_FOR_THE_PAGE, "")))


def refuse_unless_local(query: str) -> None:
    """The parser itself decides whether SERVICE is there as a keyword: only then does spoiling the word break it."""
    if "service" not in (plain := _ESCAPED_LETTER.sub(_letter, query)).lower():
        return
    other = "".join(secrets.choice(string.ascii_lowercase) for _ in "service")

    def spoiled(word: re.Match[str]) -> str:
        """?Service and ?service must stay two variables."""
        return "".join(new.upper() if old.isupper() else new for old, new in zip(word[0], other, strict=True))

    try:
        _evaluate(ox.Store(), re.sub("service", spoiled, plain, flags=re.IGNORECASE), written=plain)
    except Marc2LaError:
        if _LIKE_THE_KEYWORD.search(plain):
            raise Marc2LaError(
                "SERVICE is not allowed, since nothing is fetched (or the query has a syntax error)"
            ) from None
        raise


def _letter(escape: re.Match[str]) -> str:
    character = chr(int(escape[1], 16))
    return character if character.isalpha() else escape[0]


def _evaluate(graph: ox.Store, query: str, written: str = "", **dataset: Any) -> Result:
    try:
        return graph.query(query, prefixes=prefixes(), **dataset)
    except (SyntaxError, ValueError) as error:
        raise Marc2LaError(explained(written or query, str(error), prefixes())) from None
    except RuntimeError as error:
        raise Marc2LaError(f"the query failed: {error}") from None


class GraphReader:
    """A load waits while the graph is open. With `stays_open` it is left so after a query, until `close` is called."""

    def __init__(self, store: Store, *, stays_open: bool = False) -> None:
        if not store.has_graph:
            raise Marc2LaError(f"{store.path}: the store {NO_GRAPH}")
        self._store, self._stays_open = store, stays_open
        self._graph: ox.Store | None = None
        self._lock = ExitStack()

    def close(self) -> None:
        self._graph = None
        self._lock.close()

    @contextmanager
    def answer(
        self, query: str, wait: float, if_behind: Callable[[str], None] | None = None, **dataset: Any
    ) -> Iterator[Result]:
        """The result must be read before the block ends. Without `if_behind`, a graph that is behind is Busy."""
        refuse_unless_local(query)
        try:
            if self._graph is None or not self._is_up_to_date():
                self._graph = self._open(wait, if_behind)
            yield _evaluate(self._graph, query, **dataset)
        except RuntimeError as error:
            raise Marc2LaError(f"the query failed: {error}") from None
        finally:
            if self._graph is None or not self._stays_open:
                self.close()

    def _open(self, wait: float, if_behind: Callable[[str], None] | None) -> ox.Store:
        self.close()  # or the load that is awaited could not begin
        end = time.monotonic() + min(wait, _WAIT_FOR_A_LOAD_TO_START)
        while not self._is_up_to_date() and time.monotonic() < end:
            time.sleep(0.05)
        self._lock.enter_context(self._store.graph_lock(writing=False, wait=wait))
        if not self._is_up_to_date():
            if not if_behind:
                raise Busy(_BEHIND)
            if_behind(_BEHIND)
        return ox.Store.read_only(str(self._store.graph_path)) if is_made(self._store) else ox.Store()

    def _is_up_to_date(self) -> bool:
        with closing(self._store.ledger()) as ledger:
            return is_up_to_date(self._store, ledger)


def rows_of(result: Result | Iterable[ox.Triple]) -> Iterator[list[str]]:
    """The column names, then the rows, as text."""
    if isinstance(result, ox.QueryBoolean):
        yield from (["answer"], [str(bool(result)).lower()])
        return
    rows: Iterable[Any] = result
    yield (
        [v.value for v in result.variables]
        if isinstance(result, ox.QuerySolutions)
        else ["subject", "predicate", "object"]
    )
    for row in rows:
        yield [term.value if isinstance(term, ox.Literal | ox.NamedNode) else str(term or "") for term in row]


def csv_lines(result: Result | Iterable[ox.Triple], *, for_spreadsheet: bool = True) -> Iterator[bytes]:
    for row in rows_of(result):
        line = io.StringIO()
        csv.writer(line).writerow(map(spreadsheet_safe, row) if for_spreadsheet else row)
        yield line.getvalue().encode()


def json_of(result: Result) -> bytes:
    if isinstance(result, ox.QueryTriples):
        return result.serialize(format=ox.RdfFormat.JSON_LD) or b""
    return result.serialize(format=ox.QueryResultsFormat.JSON) or b""
