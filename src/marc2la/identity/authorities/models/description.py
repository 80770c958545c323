"""RDF as the models read it: the few statements that they use, by subject."""

from collections.abc import Iterable, Iterator

from marc2la.basics.identifiers import Identifiers, is_local
from marc2la.basics.text import clean
from marc2la.identity.authorities.authority import Parts

Value = str | list[str]  # an IRI or a blank node; or a literal's text and language
Statements = dict[str, list[Value]]  # by predicate, written with its usual prefix
Graph = dict[str, Statements]

TYPE = "rdf:type"
NAMESPACES = {
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "skosxl": "http://www.w3.org/2008/05/skos-xl#",
    "dcterms": "http://purl.org/dc/terms/",
    "madsrdf": "http://www.loc.gov/mads/rdf/v1#",
    "ri": "http://id.loc.gov/ontologies/RecordInfo#",
    "cs": "http://purl.org/vocab/changeset/schema#",
    "gndo": "https://d-nb.info/standards/elementset/gnd#",
    "dnbt": "https://d-nb.info/standards/elementset/dnb#",
    "geo": "http://www.opengis.net/ont/geosparql#",
}

_NOTHING: Statements = {}


class Described:
    """One subject of a graph."""

    __slots__ = ("_graph", "iri", "statements")

    def __init__(self, graph: Graph, iri: str) -> None:
        self._graph = graph
        self.iri = iri
        self.statements = graph.get(iri, _NOTHING)

    def values(self, *predicates: str) -> list[Value]:
        if len(predicates) == 1:
            return self.statements.get(predicates[0], [])
        return [value for predicate in predicates for value in self.statements.get(predicate, ())]

    def links(self, *predicates: str) -> list[str]:
        values = self.values(*predicates)
        return sorted({value for value in values if isinstance(value, str)}) if values else []

    def follow(self, *predicates: str) -> list["Described"]:
        return [Described(self._graph, iri) for iri in self.links(*predicates)]

    def members(self, predicate: str) -> Iterator["Described"]:
        """Of an RDF list, which a damaged file may have made a ring."""
        cells, seen = self.follow(predicate), set()
        while cells and cells[0].iri not in seen:
            seen.add(cells[0].iri)
            yield from cells[0].follow("rdf:first")
            cells = cells[0].follow("rdf:rest")

    def literals(self, *predicates: str) -> list[tuple[str, str]]:
        """Text and language, in an order that does not depend on the file's."""
        values = self.values(*predicates)
        if not values:
            return []
        found = [(text, value[1]) for value in values if not isinstance(value, str) and (text := clean(value[0]))]
        return in_order(found) if len(found) > 1 else found

    def texts(self, *predicates: str) -> list[str]:
        return [text for text, _ in self.literals(*predicates)]

    def text(self, *predicates: str) -> str:
        found = self.literals(*predicates)
        return found[0][0] if found else ""

    def types(self) -> set[str]:
        """By their local names."""
        return {iri[max(iri.rfind("#"), iri.rfind(":")) + 1 :] for iri in self.values(TYPE) if isinstance(iri, str)}


def in_order(literals: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """Those with no language first, then English, and other scripts last."""
    return sorted(literals, key=lambda pair: (bool(pair[1]), pair[1][:3] not in ("en", "en-"), "-" in pair[1], pair))


def divided(label: str) -> Parts:
    return tuple(filter(None, map(str.strip, label.split("--")))) if "--" in label else (label,)


def numbers(iris: Iterable[str], identifiers: Identifiers) -> tuple[str, ...]:
    """Those that are web addresses. A search of VIAF by another file's number is no identifier."""
    spelled = [identifiers.spelled(iri) for iri in iris if iri[:4] == "http" and "%7C" not in iri and "|" not in iri]
    return tuple(dict.fromkeys(number for number in spelled if number and not is_local(number)))


def as_version(dates: Iterable[str]) -> str:
    """The latest, written as an 005 is, so that a record's versions in two formats compare."""
    digits = "".join(filter(str.isdigit, max((date for date in dates if date[:4].isdigit()), default="")[:19]))
    return digits and digits.ljust(14, "0") + ".0"
