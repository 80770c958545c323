"""Texts as a catalogue keeps them: compressed one by one, with a dictionary that is trained on others of their kind.

A packed text is the number of its dictionary in one byte, 0 for none, and then a Zstandard frame. A dictionary never
changes, so no row depends on another.
"""

import sqlite3
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import zstandard

# A kind has a dictionary from its first few texts, and a better one from its first many.
FEW_SAMPLES, MANY_SAMPLES = 50, 700

_LARGEST_SAMPLE = 10_000
_LARGEST_DICTIONARY = 160_000
_SAMPLE_BYTES_PER_BYTE = 4  # of a dictionary
_LEVEL = 5
_SHORTEST_MATCH = 6  # shorter ones are mostly chance, in digests, and cost more than they save
_TRAINING: dict[str, Any] = {"k": 3000, "d": 8, "f": 18, "accel": 3, "steps": 1, "split_point": 1.0}  # for speed
_FORMAT = zstandard.FORMAT_ZSTD1_MAGICLESS


class Dictionary(NamedTuple):
    number: int = 0
    samples: int = 0  # how many it was trained on
    content: bytes = b""  # itself compressed


class Packer:
    """Needs no database, and so can be sent to a worker."""

    def __init__(self, dictionaries: dict[str, Dictionary]) -> None:
        self.dictionaries = dictionaries
        self._compressors: dict[str, tuple[bytes, zstandard.ZstdCompressor]] = {}

    @classmethod
    def of(cls, database: sqlite3.Connection) -> "Packer":
        rows = database.execute("SELECT kind, id, samples, content FROM dictionary ORDER BY id")
        return cls({kind: Dictionary(*values) for kind, *values in rows})

    def __reduce__(self) -> tuple[type["Packer"], tuple[dict[str, Dictionary]]]:
        return Packer, (self.dictionaries,)

    def pack(self, text: bytes, kind: str) -> bytes:
        if kind not in self._compressors:
            number, _, content = self.dictionaries.get(kind, Dictionary())
            parameters = zstandard.ZstdCompressionParameters(
                format=_FORMAT, compression_level=_LEVEL, min_match=_SHORTEST_MATCH, write_dict_id=False
            )
            compressor = zstandard.ZstdCompressor(dict_data=_loaded(content), compression_params=parameters)
            self._compressors[kind] = bytes([number]), compressor
        mark, compressor = self._compressors[kind]
        return mark + compressor.compress(text)


class TrainingPacker(Packer):
    """For the process that writes the catalogue: it adds dictionaries as it meets enough texts."""

    def __init__(self, database: sqlite3.Connection) -> None:
        super().__init__(Packer.of(database).dictionaries)
        self._sql = database.execute
        self._samples: defaultdict[str, list[bytes]] = defaultdict(list)

    def pack(self, text: bytes, kind: str) -> bytes:
        if self.wants_samples(kind):
            samples = self._samples[kind]
            samples.append(text[:_LARGEST_SAMPLE])
            if len(samples) in (FEW_SAMPLES, MANY_SAMPLES):
                self.train(kind, samples)
        return super().pack(text, kind)

    def wants_samples(self, kind: str, count: int = MANY_SAMPLES) -> bool:
        """Whether that many would give the kind a better dictionary than it has."""
        known = self.dictionaries.get(kind)
        return count >= FEW_SAMPLES if known is None else known.samples < MANY_SAMPLES <= count

    def train(self, kind: str, texts: Sequence[bytes]) -> None:
        samples: list[bytes | bytearray | memoryview] = [text[:_LARGEST_SAMPLE] for text in texts[:MANY_SAMPLES]]
        if not self.wants_samples(kind, len(samples)):
            return
        size = min(_LARGEST_DICTIONARY, sum(map(len, samples)) // _SAMPLE_BYTES_PER_BYTE)
        try:
            trained = zstandard.train_dictionary(size, samples, **_TRAINING)
        except zstandard.ZstdError:
            return  # they were too short to learn from
        row = kind, len(samples), zstandard.compress(trained.as_bytes())
        number = self._sql("INSERT INTO dictionary (kind, samples, content) VALUES (?, ?, ?)", row).lastrowid or 0
        self.dictionaries[kind] = Dictionary(number, *row[1:])
        self._compressors.pop(kind, None)


class Unpacker:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._sql = database.execute
        self._decompressors: dict[int, zstandard.ZstdDecompressor] = {}

    def __call__(self, packed: bytes) -> bytes:
        number = packed[0]
        if number not in self._decompressors:
            rows = self._sql("SELECT content FROM dictionary WHERE id = ?", (number,)).fetchall() if number else [[b""]]
            self._decompressors[number] = zstandard.ZstdDecompressor(_loaded(rows[0][0]), format=_FORMAT)
        return self._decompressors[number].decompress(packed[1:])


@lru_cache(maxsize=64)
def _loaded(content: bytes) -> zstandard.ZstdCompressionDict:
    return zstandard.ZstdCompressionDict(content and zstandard.decompress(content))
