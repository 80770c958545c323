"""The JSON-LD frames as files: those in context/, and a user's own."""

from functools import cache
from pathlib import Path

import orjson

from marc2la.basics import data_folders
from marc2la.basics.errors import Marc2LaError
from marc2la.basics.iri import PATH_OF_CLASS
from marc2la.basics.node import Node
from marc2la.basics.textfiles import read_text

FRAME_OF_CLASS = PATH_OF_CLASS | {"PropositionalObject": "text"}


def read_frame(path: Path) -> Node:
    try:
        frame = orjson.loads(read_text(path))
    except ValueError as error:
        raise Marc2LaError(f"{path}: not valid JSON: {error}") from None
    if not isinstance(frame, dict):
        raise Marc2LaError(f"{path}: a frame is a JSON object")
    return frame


@cache
def builtin_frame(kind: str) -> Node:
    return read_frame(data_folders.FRAMES / f"{kind}.jsonld")
