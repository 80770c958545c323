"""From the pieces of a file to rows of the index, in this process or in several."""

import zlib
from collections.abc import Iterable, Iterator
from functools import cache, partial
from itertools import chain, islice

import orjson
import zstandard

from marc2la.basics.identifiers import Identifiers
from marc2la.basics.profile import Profile
from marc2la.basics.record import Problem
from marc2la.basics.workers import start_workers
from marc2la.identity.authorities.formats import Cut, parsed
from marc2la.identity.authorities.formats.piece import Reading
from marc2la.identity.authorities.index import key_hash, packing_dictionary

Row = tuple[int, str, int, bytes, str]  # key, version, checksum, data, and the hashes of its keys as a JSON array
Made = tuple[list[Row], list[Problem], set[str]]  # with the names of the formats

_BATCH_BYTES = 1 << 20
_BATCH_PIECES = 2000
_BEFORE_WORKERS = 8  # batches; starting workers is not worth it for fewer


class RowMaker:
    def __init__(self, profile: Profile, dictionary: bytes) -> None:
        self._reading = Reading(Identifiers(profile.vocabulary, profile.source), profile.trim)
        self._pack = zstandard.ZstdCompressor(1, packing_dictionary(dictionary), write_dict_id=False).compress

    def __call__(self, batch: list[Cut]) -> Made:
        made: Made = [], [], set()
        rows, problems, formats = made
        for cut in batch:
            found, noted = parsed(cut, self._reading)
            problems += noted
            for authority in found:
                formats.add(cut[1])
                json = authority.to_json()
                hashes = list(map(key_hash, authority.lookup_keys()))
                version = authority.version + "!" * authority.is_deleted  # of one version, the deletion is later
                keys = orjson.dumps(hashes).decode()
                rows.append((key_hash(authority.key), version, zlib.crc32(json), self._pack(json), keys))
        return made


def rows_of(cuts: Iterable[Cut], profile: Profile, dictionary: bytes, jobs: int) -> Iterator[Made]:
    """In the file's order, with only a few batches in memory."""
    batches = _batches(cuts)
    yield from map(RowMaker(profile, dictionary), islice(batches, _BEFORE_WORKERS if jobs > 1 else None))
    for batch in batches:
        with start_workers(jobs) as workers:
            yield from workers.run(partial(_in_worker, profile.name, dictionary), chain([batch], batches))


def _batches(cuts: Iterable[Cut]) -> Iterator[list[Cut]]:
    batch, size = [], 0
    for cut in cuts:
        batch.append(cut)
        size += cut[2].size
        if size >= _BATCH_BYTES or len(batch) == _BATCH_PIECES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _in_worker(profile: str, dictionary: bytes, batch: list[Cut]) -> Made:
    return _maker(profile, dictionary)(batch)


@cache
def _maker(profile: str, dictionary: bytes) -> RowMaker:
    return RowMaker(Profile(profile), dictionary)
