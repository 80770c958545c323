"""Why a query cannot be read, in words that help to mend it.

SELECT * { ?s ?p ?o } LIMT 5    ->    not a valid SPARQL query at line 1: SELECT * { ?s ?p ?o } ▶LIMT 5
"""

import re
from collections.abc import Collection

from marc2la.basics.errors import nearest

MARK = "▶"

_POSITION = re.compile(r"error at (\d+):(\d+): expected (?:one of )?(.*)", re.DOTALL)
_KEYWORDS = re.compile(r"[A-Z_]+(?:, [A-Z_]+)*")
_SENTENCE = re.compile(r"(?:^|, )([A-Z][a-z]* [^,\[\]]+)")
_NOT_SYNTAX = re.compile(r"""<[^<>\s]*>|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|#.*""")
_PREFIX = re.compile(r"(PREFIX\s+)?(?<![\w?$:.-])([A-Za-z][\w-]*|):", re.IGNORECASE)
_UPDATE = re.compile(r"(?<![\w?$:-])(?:INSERT|DELETE|LOAD|CLEAR|CREATE|DROP|COPY|MOVE|ADD)(?![\w:-])", re.IGNORECASE)
_SHOWN = 60  # characters on each side of the mark


def explained(query: str, error: str, known_prefixes: Collection[str]) -> str:
    syntax = _NOT_SYNTAX.sub(lambda text: " " * len(text[0]), query)
    if _UPDATE.search(syntax.partition("{")[0]):
        return "updates are not allowed: the store is changed only by loading"
    prefixes = list(_PREFIX.finditer(syntax))
    known = {*known_prefixes, *(prefix[2] for prefix in prefixes if prefix[1])}
    if unknown := next((prefix for prefix in prefixes if prefix[2] not in known), None):
        advice = nearest(unknown[2], known) or "; declare it with PREFIX"
        return f"unknown prefix '{unknown[2]}' ({advice.removeprefix('; ')}) at {_marked(query, unknown.start())}"
    if not (position := _POSITION.match(error)):
        return f"not a valid SPARQL query: {' '.join(error.split())[:300]}"
    line, column, expected = int(position[1]), int(position[2]), position[3].strip()
    offset = sum(len(one) + 1 for one in query.split("\n")[: line - 1]) + column - 1
    if _KEYWORDS.fullmatch(expected):  # the parser reads as many characters as a keyword has before it gives up
        offset = max(offset - min(map(len, expected.split(", "))), 0)
    reasons = "".join(f" ({reason})" for reason in _SENTENCE.findall(expected)[:1])
    return f"not a valid SPARQL query{reasons} at {_marked(query, offset)}"


def _marked(query: str, offset: int) -> str:
    offset = min(offset, len(query.rstrip()))
    before, after = query[:offset].rpartition("\n")[2], query[offset:].partition("\n")[0]
    number = query.count("\n", 0, offset) + 1
    return f"line {number}: {before.lstrip()[-_SHOWN:]}{MARK}{after.rstrip()[:_SHOWN]}"
