"""A set of shapes, ready to check documents and graphs."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

import pyoxigraph

from marc2la.basics import data_folders
from marc2la.basics.errors import Marc2LaError, nearest
from marc2la.basics.iri import MINTED
from marc2la.basics.node import Node
from marc2la.basics.profile import Profile
from marc2la.basics.textfiles import read_text
from marc2la.linked_art.graph import Literal, Resource, Resources, context, document_triples
from marc2la.linked_art.graph.context import XSD
from marc2la.linked_art.validate.own_documents import QuickCheck
from marc2la.linked_art.validate.patterns import translate_patterns
from marc2la.linked_art.validate.results import OUR_SHAPES, SH, Violation, shape_name
from marc2la.linked_art.validate.shapes import Shape, Unsupported, compile_shape, is_active_alone

if TYPE_CHECKING:
    import rdflib

_SERVICE = re.compile(r"(?<![\w?$:/#-])(?:SERVICE|FROM)(?![\w:-])|\\u00[0-7]", re.IGNORECASE)
_FOR_OTHER_TOOLS = f"<{OUR_SHAPES}before-year-one>"


class Validator:
    """Without a profile, only the shapes that bind anyone's Linked Art. With `only_own`, none that are built in."""

    def __init__(
        self,
        profile: Profile | None = None,
        files: Iterable["Path | rdflib.Graph"] = (),
        engine: str = "fast",
        only_own: bool = False,
        base: str = " ",
    ) -> None:
        folders = [] if only_own else ["*.ttl", "output/*.ttl"] if profile else ["*.ttl"]
        built_in = [path for folder in folders for path in sorted(data_folders.SHAPES.glob(folder))]
        sources: list[Path | rdflib.Graph] = [*built_in, *(profile.layers.shapes if profile else ()), *files]
        if not sources:
            raise Marc2LaError("no shapes are left to check against; name a file of your own")
        self.source = Resources(quad for source in sources for quad in read_shapes(source))
        self._patterns = {k: v for r in self.source.by_label.values() for k, v in translate_patterns(r).items()}
        if allowance := self.source.by_label.get(_FOR_OTHER_TOOLS):  # both engines read any year, so need none
            allowance.properties = {SH + "in": [Resource("<http://www.w3.org/1999/02/22-rdf-syntax-ns#nil>")]}
        if profile:
            self._turn_off(profile, only_own)
        self._shapes: dict[Resource, Shape] = {}
        is_whole = engine == "fast" and not any(SH + "parameter" in r.properties for r in self.source.by_label.values())
        for source in filter(is_active_alone, self.source.by_label.values()) if is_whole else ():
            try:
                self._shapes[source] = compile_shape(source)
            except Unsupported:
                is_whole = False
        self._pyshacl = None
        if not is_whole:
            from marc2la.linked_art.validate.with_pyshacl import PyShacl

            self._pyshacl = PyShacl(self.source, self._shapes)
            self._pyshacl.violations(Resources([]))  # a faulty shape is reported before any record is read
        self._shapes_for = lru_cache(maxsize=4096)(self._find_shapes)
        self._quick_check = QuickCheck(self._shapes_for, profile.base if profile else base)

    @property
    def uses_pyshacl(self) -> bool:
        return self._pyshacl is not None

    def check_document(self, document: Node) -> list[Violation]:
        """One of our own."""
        if not self._pyshacl and self._quick_check.passes(document):
            return []
        return self.check_description(Resources.from_ntriples(document_triples([document])), document["id"])

    def check_description(self, data: Resources, iri: str) -> list[Violation]:
        """A document of ours that this one only refers to is checked by itself, and not here."""
        return [found for found in self.check(data) if found.focus == f"<{iri}>" or not MINTED.search(found.focus[:-1])]

    def check(self, data: Resources) -> list[Violation]:
        if self._pyshacl:
            data = data.in_memory()
        found: list[Violation] = []
        for part in data.parts():
            violations = [
                violation
                for resource in part
                for shape in self._shapes_for(resource.classes, frozenset(resource.properties))
                for violation in shape.violations(resource)
            ]
            violations += map(self._with_own_patterns, self._pyshacl.violations(data)) if self._pyshacl else ()
            places = _places(data, part) if violations else {}
            found += [violation._replace(place=places.get(violation.focus, "")) for violation in violations]
        return sorted(found)

    def _with_own_patterns(self, violation: Violation) -> Violation:
        """pySHACL quotes a pattern in its message, and a translated one can run to pages."""
        for translated, original in self._patterns.items():
            violation = violation._replace(message=violation.message.replace(f"'{translated}'", f"'{original}'"))
        return violation

    def _find_shapes(self, classes: frozenset[str], predicates: frozenset[str]) -> list[Shape]:
        return [s for s in self._shapes.values() if s.target_classes & classes or s.target_subjects_of & predicates]

    def _turn_off(self, profile: Profile, only_own: bool) -> None:
        named = {shape_name(r.label): r for r in self.source.by_label.values() if r.iri and r.properties}
        for name in profile.shapes_off:
            if name in named:
                named[name].properties[SH + "deactivated"] = [Literal("true", XSD + "boolean")]
            elif not only_own:
                raise profile.layers.settings.error("disableShapes", f"no shape '{name}'{nearest(name, named)}")


def _places(data: Resources, part: list[Resource]) -> dict[str, str]:
    """Where each blank node hangs, in the terms of the JSON: <iri> created_by part."""
    places: dict[str, str] = {}
    above = list(part)
    while above and not above[-1].iri and (holder := data.referrer(above[-1])) and holder not in above:
        above.append(holder)
    waiting = [(resource, resource.label) for resource in above if resource.iri]
    for resource, place in waiting:
        terms = context.properties_by_iri(context.class_terms().get(min(resource.classes, default=""), ""))
        for predicate, values in resource.properties.items():
            for value in values:
                if isinstance(value, Resource) and not value.iri and value.label not in places:
                    places[value.label] = f"{place[:500]} {terms[predicate].term if predicate in terms else predicate}"
                    waiting.append((value, places[value.label]))
    return places


def read_shapes(source: "Path | rdflib.Graph") -> Iterator[pyoxigraph.Quad]:
    if isinstance(source, Path):
        path, text, base = str(source), read_text(source), source.absolute().as_uri()
    else:
        from marc2la.linked_art.graph.rdf_libraries import from_rdflib

        path, text, base = "the graph of shapes", from_rdflib(source).ntriples(), None
    try:
        quads = list(pyoxigraph.parse(text, pyoxigraph.RdfFormat.TURTLE, base_iri=base, rename_blank_nodes=True))
    except SyntaxError as error:
        raise Marc2LaError(f"{path}: not valid Turtle: {error.msg}") from None
    if not any(quad.predicate.value.startswith(SH) for quad in quads):
        raise Marc2LaError(f"{path}: the file holds no SHACL shapes")
    for quad in quads:
        if quad.predicate.value in (SH + "select", SH + "ask") and _SERVICE.search(getattr(quad.object, "value", "")):
            raise Marc2LaError(f"{path}: a shape's query may not use SERVICE or FROM, since nothing is fetched")
    return iter(quads)
