"""From a path to the files in it: folders, archives and compression, all told by content."""

import bz2
import gzip
import io
import lzma
import os
import shutil
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any, NamedTuple

from marc2la.basics.errors import Marc2LaError
from marc2la.intake.read.raw import FREE_EXPANSION, MAX_ARCHIVE_DEPTH, MAX_EXPANSION, MAX_RECORD_BYTES
from marc2la.intake.read.zstd import ZstdFile

DAMAGE = (EOFError, zlib.error, lzma.LZMAError, gzip.BadGzipFile, zipfile.BadZipFile, tarfile.TarError)

BLOCK = 1 << 20
_BLANK = b" \t\r\n\0"
_DECOMPRESSORS: dict[bytes, Any] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\0": lzma.open,
    b"\x28\xb5\x2f\xfd": ZstdFile,
    b"\x50\x2a\x4d\x18": ZstdFile,  # as pzstd begins
}


class Source(NamedTuple):
    name: str
    stream: "Stream"


class _Allowance:
    """How many bytes may come out of what has been read of one file on disk, however its archives are nested."""

    def __init__(self, name: str, file: IO[bytes]) -> None:
        self._name = name
        self._file = file
        self._read = self._spent = 0

    def spend(self, count: int) -> None:
        self._spent += count
        if self._spent <= FREE_EXPANSION:
            return
        self._read = max(self._read, self._file.tell())
        if self._spent > FREE_EXPANSION + MAX_EXPANSION * self._read:
            raise Marc2LaError(
                f"{self._name}: expands past the limit of {MAX_EXPANSION} times its size; unpack it first"
            )


class Stream(io.RawIOBase):
    """A file that can be peeked at, and that ends where its compression is damaged, keeping what came before."""

    def __init__(self, file: Any, allowance: _Allowance) -> None:
        self._file = file
        self._ahead = b""
        self.allowance = allowance
        self.damage: str | None = None

    def head(self, size: int) -> bytes:
        blocks, missing = [self._ahead] if self._ahead else [], size - len(self._ahead)
        while missing > 0 and (block := self._next(size)):
            blocks.append(block)
            missing -= len(block)
        self._ahead = b"".join(blocks)
        return self._ahead[:size]

    def read(self, size: int = -1) -> bytes:
        data = self.head(size if size >= 0 else BLOCK)
        self._ahead = self._ahead[len(data) :]
        return data

    def blocks(self) -> Iterator[bytes]:
        return without_long_blanks(iter(lambda: self.read(BLOCK), b""))

    def _next(self, size: int) -> bytes:
        try:
            block: bytes = b"" if self.damage else self._file.read1(size)
        except (*DAMAGE, OSError) as error:
            self.damage = str(error) or type(error).__name__
            return b""
        self.allowance.spend(len(block))
        return block


def without_long_blanks(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """White space is left out once there is more of it in a row than any record may hold."""
    blank = 0
    for block in blocks:
        blank = 0 if block[:64].strip(_BLANK) or block.translate(None, _BLANK) else blank + len(block)
        if blank <= MAX_RECORD_BYTES + BLOCK:
            yield block


def sources(
    path: Path, name: str, leave_out: Path | None = None, opened: Callable[[IO[bytes]], None] | None = None
) -> Iterator[Source]:
    """Each plain file, in a fixed order. Read one to its end before asking for the next."""
    for file_path in _files(path, leave_out) if path.is_dir() else [path]:
        file_name = name if file_path == path else (Path(name) / file_path.relative_to(path)).as_posix()
        try:
            file = file_path.open("rb")
        except OSError as error:
            raise Marc2LaError(f"{file_name}: {error.strerror}") from None
        with file:
            if opened:
                opened(file)
            yield from _unpack(file_name, file, _Allowance(file_name, file), 0)


def _files(folder: Path, leave_out: Path | None) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise Marc2LaError(f"{error.filename}: {error.strerror}")

    for parent, folders, files in os.walk(folder, onerror=refuse):
        folders[:] = sorted(f for f in folders if not _is_hidden(f) and Path(parent, f).resolve() != leave_out)
        yield from (path for f in sorted(files) if not _is_hidden(f) and (path := Path(parent, f)).is_file())


def _is_hidden(name: str) -> bool:
    return any(part == "__MACOSX" or (part.startswith(".") and part.strip(".")) for part in name.split("/"))


def _unpack(name: str, file: Any, allowance: _Allowance, depth: int) -> Iterator[Source]:
    if depth > MAX_ARCHIVE_DEPTH:
        raise Marc2LaError(f"{name}: archives are nested past the limit of {MAX_ARCHIVE_DEPTH}")
    stream = Stream(file, allowance)
    head = stream.head(512)
    decompress = next((opener for magic, opener in _DECOMPRESSORS.items() if head.startswith(magic)), None)
    try:
        if decompress:
            yield from _unpack(name, decompress(stream), allowance, depth + 1)
        elif head.startswith(b"PK\x03\x04") and depth == 0:
            yield from _zip_members(name, file, allowance, depth)
        elif head.startswith(b"PK\x03\x04"):
            with tempfile.TemporaryFile() as copy:  # a zip file is read from its end
                shutil.copyfileobj(stream, copy)
                yield from _zip_members(name, copy, allowance, depth)
        elif head[257:262] == b"ustar":
            yield from _tar_members(name, stream, depth)
        else:
            yield Source(name, stream)
    except (*DAMAGE, NotImplementedError, UnicodeDecodeError) as error:
        raise Marc2LaError(f"{name}: the archive is damaged or cut short: {error}") from None


def _zip_members(name: str, file: IO[bytes], allowance: _Allowance, depth: int) -> Iterator[Source]:
    with zipfile.ZipFile(file) as archive:
        for member in archive.infolist():
            if member.flag_bits & 1:
                raise Marc2LaError(f"{name}: the archive has a password; unpack it first")
            if not member.is_dir() and not _is_hidden(member.filename):
                with archive.open(member) as content:
                    yield from _unpack(f"{name}/{member.filename}", content, allowance, depth + 1)


def _tar_members(name: str, stream: Stream, depth: int) -> Iterator[Source]:
    with tarfile.open(fileobj=stream, mode="r|") as archive:
        for member in archive:
            if member.isfile() and not _is_hidden(member.name):
                yield from _unpack(f"{name}/{member.name}", archive.extractfile(member), stream.allowance, depth + 1)
    if stream.damage:
        raise EOFError(stream.damage)
