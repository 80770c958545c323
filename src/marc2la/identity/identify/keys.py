"""The key of each kind of mention, and the IRI that it gives. IRIs are published, so no recipe may ever change."""

from collections.abc import Callable
from functools import lru_cache

from marc2la.basics.iri import PATH_OF_CLASS, digest
from marc2la.basics.mention import Mention
from marc2la.basics.text import match_key

# Each makes a key of a mention's parts.
_RECIPES: dict[str, Callable[[tuple[str, ...]], str]] = {
    "bib": lambda key: f"bib\t{key[0]}",
    "carrier": "\t".join,
    "heading": lambda parts: " -- ".join(map(match_key, parts)),
    "work": lambda name_and_title: match_key(" ".join(name_and_title)),
    "area": lambda levels_and_shape: " -- ".join(map(match_key, levels_and_shape[:-1])) + f"\t{levels_and_shape[-1]}",
    "class": lambda scheme_and_number: f"{scheme_and_number[0]}\t{scheme_and_number[1].upper().replace(' ', '')}",
    "term": lambda source_and_term: f"term\t{source_and_term[0]}\t{match_key(source_and_term[1])}",
    "language": lambda code: f"code\t{code[0]}",
    "citation": lambda iri: f"citation\t{iri[0]}",
    "role": lambda term: f"role\t{match_key(term[0])}",
    "activity": lambda term: f"activity\t{match_key(term[0])}",
    "collection": lambda name_and_source: "\t".join(
        ("collection", match_key(name_and_source[0]), *name_and_source[1:])
    ),
}


def text_path(mention: Mention) -> str:
    """The IRI by text alone, less the base."""
    class_, kind, parts = mention
    return parts[0] if kind == "path" else _path(class_, _RECIPES[kind](parts))


@lru_cache(maxsize=1024)
def text_iri(base: str, mention: Mention) -> str:
    return base + text_path(mention)


def parted_path(class_: str, mark: str) -> str:
    """For one of several entities that share a text. `mark` is what tells it from the others."""
    return _path(class_, f"parted\t{mark}")


def _path(class_: str, key: str) -> str:
    return f"{PATH_OF_CLASS[class_]}/{digest(f'{class_} {key}'.encode())}"
