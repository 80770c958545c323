"""What an IRI may look like. Those of documents are made in identify/keys.py."""

import re
from hashlib import blake2b
from urllib.parse import quote

from marc2la.basics.errors import Marc2LaError

AAT = "http://vocab.getty.edu/aat/"
DEFAULT_BASE = "http://localhost:8000/"

PATH_OF_CLASS = {
    "LinguisticObject": "text",
    "VisualItem": "visual",
    "Set": "set",
    "HumanMadeObject": "object",
    "DigitalObject": "digital",
    "Person": "person",
    "Group": "group",
    "Place": "place",
    "Type": "concept",
    "Language": "concept",
    "Material": "concept",
    "Currency": "concept",
    "MeasurementUnit": "concept",
    "Period": "event",
    "Event": "event",
    "Activity": "event",
}

MINTED = re.compile(rf"/(?:{'|'.join(dict.fromkeys(PATH_OF_CLASS.values()))})/[0-9a-f]{{20}}$")

_WEB_ADDRESS = re.compile(
    r"((?i:https?|ftp)://(?:[\w.~%:-]+@)?(?:[\w.~-]+|\[[0-9A-Fa-f:]+\])(?::\d*)?)([/?][^#]*)?(?:#(.*))?", re.DOTALL
)
_LONE_PERCENT = re.compile(r"%(?![0-9A-Fa-f]{2})")
_NEEDS_NO_ESCAPES = re.compile(r"[\w.~/?:&=-]+", re.ASCII)
_SAFE = "/?:@!$&'()*+,;=%"


def digest(data: bytes) -> str:
    """Eighty bits: a collision among a hundred million keys has a chance of four in a billion."""
    return blake2b(data, digest_size=10).hexdigest()


def web_address(text: str) -> str | None:
    """The text as a valid http, https or ftp URI, or None if it is anything else."""
    match = _WEB_ADDRESS.fullmatch(text)
    if not match:
        return None
    if _NEEDS_NO_ESCAPES.fullmatch(text):
        return text
    authority, path, fragment = match.groups()
    address = quote(authority, _SAFE + "[]") + quote(path or "", _SAFE)
    if fragment is not None:
        address += "#" + quote(fragment, _SAFE)
    return _LONE_PERCENT.sub("%25", address)


def with_number(template: str, number: str) -> str:
    return template.replace("{id}", quote(number, ""))


def checked_base(base: str) -> str:
    if not base.startswith(("http://", "https://")) or web_address(base) != base or "?" in base or "#" in base:
        raise Marc2LaError(f"the base IRI must be like https://data.example.org/, with no spaces, ? or #, not {base!r}")
    return base if base.endswith("/") else base + "/"
