"""What the register keeps of a mention."""

from zlib import crc32

import msgspec

from marc2la.basics.mention import OPEN_KINDS, Mention, Mentioned
from marc2la.basics.packing import Packer
from marc2la.identity.identify.candidates.candidate import Candidate
from marc2la.identity.identify.decisions import KINDS
from marc2la.identity.identify.keys import text_path

# The columns digest, is_work, uses, entity, origin and row. A plain tuple goes between processes fastest.
NewMention = tuple[bytes, bool, int, str | None, int | None, bytes]


class MentionRow(msgspec.Struct, array_like=True, omit_defaults=True, gc=False):
    json: msgspec.Raw  # the mention as mapping wrote it
    references: list[str] = []  # the digests of the mentions that it, or its authorities, name
    watched: list[int] = []  # its keys in the table `watch`
    candidate: Candidate | None = None  # until it is prepared, and for a kind whose entity is never in doubt

    @property
    def mentioned(self) -> Mentioned:
        return Mentioned.from_json(bytes(self.json))


class _Start(msgspec.Struct, array_like=True, gc=False):
    """The first fields of a mention, which can be read without the rest."""

    class_: str
    kind: str
    parts: tuple[str, ...]


encode_row = msgspec.json.Encoder().encode
decode_row = msgspec.json.Decoder(MentionRow).decode
_decode_start = msgspec.json.Decoder(_Start).decode


def unprepared_row(json: bytes) -> bytes:
    return encode_row(MentionRow(msgspec.Raw(json)))


def new_mention(packer: Packer, digest: str, json: bytes, uses: int = 0, origin: int | None = None) -> NewMention:
    start = _decode_start(json)
    is_open = start.kind in OPEN_KINDS
    entity = None if is_open else text_path(Mention(start.class_, start.kind, start.parts))
    is_work = is_open and start.class_ == "LinguisticObject"
    return bytes.fromhex(digest), is_work, uses, entity, origin, packer.pack(unprepared_row(json), "mention")


def watch_hash(key: str) -> int:
    """Of four bytes, and the same for a heading's key among authorities and among decisions, which saves a row.

    A collision only has a candidate made again.
    """
    kind, _, rest = key.partition(" ")
    return crc32((rest if kind in KINDS else key.lstrip("=~")).encode()) - 2**31
