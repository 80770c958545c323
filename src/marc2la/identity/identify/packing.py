"""How a register's texts are kept. A store compresses them, and so does a conversion whose output is compressed."""

from typing import Protocol

from marc2la.basics.mention import Mentioned, is_work
from marc2la.basics.packing import Packer, Unpacker
from marc2la.identity.identify.keys import text_path

_OWN_PATH = b"\1"  # stands for the path by text, which is a hash and so would not compress


class Packing(Protocol):
    def pack(self, text: bytes, kind: str) -> bytes: ...

    def unpack(self, packed: bytes) -> bytes: ...

    def pack_mention(self, json: bytes, claim: bytes | None) -> tuple[bytes, bytes | None]:
        """The columns `json` and `claim`."""

    def unpack_mention(self, json: bytes, claim: bytes | None) -> tuple[bytes, bytes]:
        """From those columns. The claim is empty until one is made."""

    def mention_in(self, json: bytes) -> bytes:
        """From that column, without the claim."""


class _Plain:
    def pack(self, text: bytes, kind: str) -> bytes:
        return text

    def unpack(self, packed: bytes) -> bytes:
        return packed

    def pack_mention(self, json: bytes, claim: bytes | None) -> tuple[bytes, bytes | None]:
        return json, claim

    def unpack_mention(self, json: bytes, claim: bytes | None) -> tuple[bytes, bytes]:
        return json, claim or b""

    def mention_in(self, json: bytes) -> bytes:
        return json


PLAIN: Packing = _Plain()


class Compressed:
    """A claim says much that its mention does, so the two are packed as one."""

    def __init__(self, packer: Packer, unpacker: Unpacker) -> None:
        self.pack, self._unpacked = packer.pack, unpacker

    def unpack(self, packed: bytes) -> bytes:
        return self._unpacked(packed) or b""

    def pack_mention(self, json: bytes, claim: bytes | None) -> tuple[bytes, bytes | None]:
        if not claim:
            return self.pack(json, "mention"), None
        claim = claim.replace(_path_of(json), _OWN_PATH)
        return self.pack(b"%s\n%s" % (json, claim), "work's claim" if is_work(json) else "claim"), None

    def unpack_mention(self, json: bytes, claim: bytes | None) -> tuple[bytes, bytes]:
        json, _, claim = self.unpack(json).partition(b"\n")
        return json, claim and claim.replace(_OWN_PATH, _path_of(json))

    def mention_in(self, json: bytes) -> bytes:
        return self.unpack(json).partition(b"\n")[0]


def _path_of(json: bytes) -> bytes:
    return text_path(Mentioned.from_json(json).mention).encode()
