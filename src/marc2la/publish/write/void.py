"""void.ttl, which describes the data as a whole: its size by class, its links to authority files, and its licence."""

import csv
import sqlite3
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import closing
from functools import cache
from importlib.metadata import version
from pathlib import Path

import msgspec

from marc2la.basics.data_folders import VOCAB
from marc2la.basics.database import connect
from marc2la.basics.identifiers import file_of
from marc2la.basics.node import Node
from marc2la.basics.profile import Profile
from marc2la.basics.textfiles import read_text
from marc2la.identity.identify.register.sources import store_setting, stored_setting
from marc2la.linked_art.graph import Literal, context

VOID = "void.ttl"
LINK_COUNTS = "link counts"  # a setting of the catalogue: how many links lead to each authority file

_IMPRINT = "imprint"
_PREFIXES = {
    "dcterms": "http://purl.org/dc/terms/",
    "la": "https://linked.art/ns/terms/",
    "pav": "http://purl.org/pav/",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "void": "http://rdfs.org/ns/void#",
}
_CODE_LISTS = "http://id.loc.gov/vocabulary/"  # each folder of it is one list


class Imprint(msgspec.Struct):
    """What a profile says of the data as a whole. It travels in the catalogue, since a store has no profile."""

    profile: str | None = None
    institution: str = ""
    licence: str = ""
    shapes: list[str] = []  # the profile's own, in Turtle
    shapes_off: list[str] = []

    @classmethod
    def of(cls, profile: Profile) -> "Imprint":
        shapes = list(map(read_text, profile.layers.shapes))
        return cls(Path(profile.name).name, profile.institution, profile.licence, shapes, profile.shapes_off)

    @classmethod
    def kept_in(cls, catalogue: sqlite3.Connection) -> "Imprint":
        return stored_setting(catalogue, _IMPRINT, cls) or cls()


def take_imprint(given: sqlite3.Connection, ledger: sqlite3.Connection) -> None:
    """A store takes that of each run, if the run has one."""
    if imprint := stored_setting(given, _IMPRINT, Imprint):
        store_setting(ledger, _IMPRINT, imprint)


def linked_files(document: Node) -> Iterator[str]:
    """For each link to an authority file, what all the IRIs of that file begin with."""
    for other in document.get("equivalent", ()):
        iri = other.get("id", "")
        if space := _spaces().get(file_of(iri)):
            yield space
        elif iri.startswith(_CODE_LISTS):
            yield iri.rpartition("/")[0] + "/"


def void_turtle(
    base: str, imprint: Imprint, classes: Mapping[str, int], links: Mapping[str, int], triples: int | None = None
) -> str:
    """`classes` counts documents, and `links` counts by `linked_files`."""
    here, release = f"{base}{VOID}#", Literal(version("marc2la"))
    spaces = sorted(space for space, count in links.items() if count)
    names = {space: space.partition("//")[2].strip("/") for space in spaces}
    about = ["a void:Dataset", f"void:uriSpace {Literal(base)}", f"void:entities {sum(classes.values())}"]
    about += [f"void:triples {triples}"] if triples is not None else []
    about += [f"dcterms:publisher [ rdfs:label {Literal(imprint.institution)} ]"] if imprint.institution else []
    about += [f"dcterms:license <{imprint.licence}>"] if imprint.licence else []
    about += [
        "dcterms:conformsTo <https://linked.art/model/1.0/>",
        f'pav:createdWith [ rdfs:label "marc2la" ; pav:version {release} ]',
    ]
    about += [
        f"void:classPartition [ void:class <{context.classes()[class_]}> ; void:entities {count} ]"
        for class_, count in sorted(classes.items())
        if count
    ]
    about += [f"void:subset <{here}links-to-{name}>" for name in names.values()]
    blocks = ["".join(f"@prefix {name}: <{iri}> .\n" for name, iri in _PREFIXES.items()), _block(f"{here}data", about)]
    for space, name in names.items():
        ends = [f"void:subjectsTarget <{here}data>", f"void:objectsTarget <{here}{name}>"]
        linkset = ["a void:Linkset", *ends, "void:linkPredicate la:equivalent", f"void:triples {links[space]}"]
        blocks.append(_block(f"{here}links-to-{name}", linkset))
        blocks.append(_block(here + name, ["a void:Dataset", f"void:uriSpace {Literal(space)}"]))
    return "\n".join(blocks)


def describe_conversion(
    catalogue: Path, profile: Profile, classes: Counter[str], links: Counter[str], triples: int
) -> None:
    """Writes void.ttl beside a finished catalogue, and into it what a store needs to say the same."""
    imprint = Imprint.of(profile)
    catalogue.with_name(VOID).write_bytes(void_turtle(profile.base, imprint, classes, links, triples).encode())
    with closing(connect(catalogue)) as database:
        store_setting(database, _IMPRINT, imprint)
        store_setting(database, LINK_COUNTS, dict(sorted(links.items())))


def _block(subject: str, statements: list[str]) -> str:
    return f"<{subject}>\n    " + " ;\n    ".join(statements) + " .\n"


@cache
def _spaces() -> dict[str, str]:
    rows = csv.DictReader(read_text(VOCAB / "authority-files.csv").splitlines())
    return {row["file"]: row["iri"].partition("{id}")[0] for row in rows}
